//! `keyloom encrypt`.

use std::path::{Path, PathBuf};

use keyloom::ckks::{Level, Params};
use keyloom::files::NumberOptions;
use keyloom::keys::PublicKey;
use keyloom::{
    Data, Diagnostic, Encrypted, Encryptor, Layout, ProgramFile, Shape, Source, TableReader,
};
use keyloom_input::Batch;
use serde::Serialize;
use serde_json::json;

use super::given::input_file;
use super::numbers::NumberArgs;
use super::options::SeedArg;
use super::program;
use super::progress::Stage;
use super::report::warn;
use super::{Claims, ParamsArg, Report};

/// Encrypt a file of numbers, one to a slot, or all of a program's inputs from a table
#[derive(clap::Args)]
pub struct Args {
    /// The numbers. Slots past the last one hold zero
    #[arg(value_name = "FILE")]
    numbers: PathBuf,

    #[command(flatten)]
    params: ParamsArg,

    /// The public key, or TenSEAL's context
    #[arg(long, value_name = "FILE")]
    key: PathBuf,

    /// Where to write the ciphertext. With --for, the folder for each input's NAME.ct
    #[arg(long, value_name = "PATH")]
    out: PathBuf,

    /// Take each of this program's inputs from the column of its name, or a tensor from the whole file, and check its shape and range
    #[arg(long = "for", value_name = "PROGRAM", conflicts_with_all = ["level", "scale_bits"])]
    program: Option<PathBuf>,

    /// With --for, encrypt only this input or table
    #[arg(long = "input", value_name = "NAME", requires = "program")]
    inputs: Vec<String>,

    /// The level to encrypt at [default: the top, or where a bootstrap ends]
    #[arg(long, value_name = "L")]
    level: Option<usize>,

    /// log2 of the scale [default: that of the parameters]
    #[arg(long, value_name = "BITS", value_parser = clap::value_parser!(u32).range(1..=256))]
    scale_bits: Option<u32>,

    #[command(flatten)]
    reading: NumberArgs,

    #[command(flatten)]
    seed: SeedArg,
}

/// What is reported of each ciphertext.
#[derive(Serialize)]
struct Written {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    out: String,
    format: String,
    count: usize,
    slots: usize,
    level: Level,
    scale: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    shape: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ciphertexts: Option<usize>,
}

impl Written {
    fn new(name: Option<String>, path: &Path, encrypted: &Encrypted, key: &PublicKey) -> Self {
        let (params, layout) = (key.setup().params(), encrypted.layout());
        let Shape { level, scale } = encrypted.level_and_scale();
        let (format, count) = match layout {
            Some(layout) => ("keyloom".to_owned(), layout.shape().iter().product()),
            None => (
                key.setup().provenance().format_name(params),
                encrypted.lengths().encrypted.unwrap_or(0),
            ),
        };
        Self {
            name,
            out: path.display().to_string(),
            format,
            count,
            slots: params.slots(),
            level,
            scale,
            shape: layout.map(|layout| layout.shape().to_vec()),
            ciphertexts: layout.map(Layout::ciphertexts),
        }
    }

    fn line(&self) -> String {
        let Self {
            out,
            count,
            slots,
            level,
            ..
        } = self;
        let contents = match (&self.shape, self.ciphertexts) {
            (Some(shape), Some(ciphertexts)) => keyloom::names::tensor(shape, ciphertexts),
            _ => format!("{count} of {slots} slots filled"),
        };
        format!("{out}: {contents}, at level {level}\n")
    }
}

impl Args {
    pub fn run(self, claims: &mut Claims) -> anyhow::Result<Report> {
        let setup = self
            .params
            .load_for(std::slice::from_ref(&self.key), claims)?;
        let key = PublicKey::read(&self.key, &setup)?;
        claims.read("the numbers", &self.numbers);
        match &self.program {
            Some(program) => self.for_program(program, &key, claims),
            None => self.single(&key, claims),
        }
    }

    fn single(&self, key: &PublicKey, claims: &mut Claims) -> anyhow::Result<Report> {
        let shape = self.shape(key.setup().params())?;
        claims.write("the output", &self.out)?;
        let data = Data::from(self.reading.read(&self.numbers)?);
        let encrypted = key.encrypt(&data, shape, &self.seed.entropy()?)?;
        keyloom::files::save(&self.out, |out| encrypted.write(out))?;
        let written = Written::new(None, &self.out, &encrypted, key);
        Report::new(&written, written.line())
    }

    fn shape(&self, params: &Params) -> Result<Shape, Diagnostic> {
        let level = self.level.map_or(params.fresh_level(), Level);
        params.check_level(level)?;
        let scale = self
            .scale_bits
            .map_or(params.scale_at(level), |bits| f64::from(bits).exp2());
        if params.scaling().is_some() && scale != params.scale_at(level) {
            return Err(
                Diagnostic::new("OpenFHE's context sets the scale of each level")
                    .help("leave out --scale-bits"),
            );
        }
        Ok(Shape { level, scale })
    }

    fn for_program(
        &self,
        path: &Path,
        key: &PublicKey,
        claims: &mut Claims,
    ) -> anyhow::Result<Report> {
        let source = Source::read(path)?;
        // The options are meant for the data. The program's own files get them only if they need them.
        let parse = |options: NumberOptions| ProgramFile::parse(&source, path, &options);
        let file = parse(NumberOptions::default()).or_else(|_| parse(self.reading.options()))?;
        let program = program::accept(file, path, claims).program(key.setup().params())?;
        let encryptor = Encryptor::new(program, key.clone(), self.seed.entropy()?)?;
        let mut reader = TableReader::new(encryptor.program(), &self.inputs)
            .map_err(|fault| fault.in_file(path.display()))?;
        let data = reader.read(&self.numbers, &self.reading.options())?;
        warn(reader.warnings());
        let encryption = encryptor.encrypt(&data)?;
        warn(encryption.warnings());

        let (mut batch, mut written) = (Batch::default(), Vec::new());
        batch.make_folder(&self.out)?;
        for (name, _) in &data {
            claims.write(&format!("the input `{name}`"), &input_file(&self.out, name))?;
        }
        let mut stage = (data.len() > 1)
            .then(|| Stage::counting("Encrypting", "inputs", Some(data.len() as u64)));
        for input in encryption {
            let (name, encrypted) = input?;
            let path = input_file(&self.out, &name);
            batch.replace(&path, |out| encrypted.write(out))?;
            written.push(Written::new(Some(name), &path, &encrypted, key));
            if let Some(stage) = &mut stage {
                stage.reach(written.len() as u64);
            }
        }
        batch.commit()?;
        let text: String = written.iter().map(Written::line).collect();
        Report::new(
            &json!({ "out": self.out.to_string_lossy(), "inputs": written }),
            text,
        )
    }
}

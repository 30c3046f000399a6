//! `keyloom encrypt`.

mod columns;

use std::path::{Path, PathBuf};

use keyloom::ckks::{Context, Level, Params};
use keyloom::files::{Lengths, Numbers};
use keyloom::{Diagnostic, Program, Shape, Source, check_values};
use keyloom_input::Batch;
use serde::Serialize;
use serde_json::json;

use self::columns::Input;
use super::given::input_file;
use super::numbers::NumberArgs;
use super::options::SeedArg;
use super::program::Folder;
use super::progress::Stage;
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

    /// Take each of this program's inputs from the column of its name, and check its length and range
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
}

/// A ciphertext that is to be made.
struct Job {
    /// The input that it is for, if there is a program.
    name: Option<String>,
    path: PathBuf,
    numbers: Numbers,
    shape: Shape,
    declared_length: Option<usize>,
}

impl Args {
    pub fn run(self, claims: &mut Claims) -> anyhow::Result<Report> {
        let (params, mut files) = self
            .params
            .load_for(std::slice::from_ref(&self.key), claims)?;
        let key = files.read_public_key(&self.key, &params)?;
        claims.read("the numbers", &self.numbers);
        let mut batch = Batch::default();
        let jobs = match &self.program {
            Some(program) => self.for_program(program, &params, &mut batch, claims)?,
            None => vec![self.single(&params, claims)?],
        };

        let (context, mut randomness) = (Context::new(params.clone()), self.seed.randomness()?);
        let mut stage = (jobs.len() > 1)
            .then(|| Stage::counting("Encrypting", "inputs", Some(jobs.len() as u64)));
        let mut written = Vec::new();
        for job in jobs {
            let (Shape { level, scale }, count) = (job.shape, job.numbers.values.len());
            let plaintext = context
                .encode_input(&job.numbers.values, level, scale)
                .map_err(|refusal| job.numbers.locate(refusal, context.params().slots()))?;
            let ciphertext = context.encrypt(&key, &plaintext, &mut randomness);
            let lengths = Lengths::new(Some(count), job.declared_length);
            files.stage_ciphertext(&mut batch, &job.path, &params, &ciphertext, lengths)?;
            written.push(Written {
                name: job.name,
                out: job.path.display().to_string(),
                format: files.format_name(&params),
                count,
                slots: params.slots(),
                level,
                scale,
            });
            if let Some(stage) = &mut stage {
                stage.reach(written.len() as u64);
            }
        }
        batch.commit()?;

        let lines = written.iter().map(
            |Written {
                 out,
                 count,
                 slots,
                 level,
                 ..
             }| {
                format!("{out}: {count} of {slots} slots filled, at level {level}\n")
            },
        );
        let text: String = lines.collect();
        match self.program {
            Some(_) => Report::new(
                &json!({ "out": self.out.to_string_lossy(), "inputs": written }),
                text,
            ),
            None => Report::new(&written[0], text),
        }
    }

    fn single(&self, params: &Params, claims: &mut Claims) -> Result<Job, Diagnostic> {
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
        claims.write("the output", &self.out)?;
        Ok(Job {
            name: None,
            path: self.out.clone(),
            numbers: self.reading.read(&self.numbers)?,
            shape: Shape { level, scale },
            declared_length: None,
        })
    }

    fn for_program(
        &self,
        path: &Path,
        params: &Params,
        batch: &mut Batch,
        claims: &mut Claims,
    ) -> Result<Vec<Job>, Diagnostic> {
        let source = Source::read(path)?;
        claims.read("the program", path);
        // The options are meant for the data. The program's own files get them only if they need them.
        let mut parse = |options| -> Result<Program, Diagnostic> {
            let mut folder = Folder::beside(path, options);
            let program = Program::new(params).parse(&source, &mut folder)?;
            folder.claim(claims);
            Ok(program)
        };
        let no_options = NumberArgs::default();
        let program = parse(&no_options).or_else(|_| parse(&self.reading))?;
        let inputs = columns::select(&program, &self.inputs)
            .map_err(|fault| fault.in_file(source.name()))?;
        let columns = columns::read(&self.numbers, &self.reading.options(), &inputs)?;

        batch.make_folder(&self.out)?;
        let job = |((name, declaration), numbers): (Input, Numbers)| {
            check_values(name, &declaration, &numbers.values, numbers.lines())
                .map_err(|fault| fault.in_file(numbers.file()))?;
            let path = input_file(&self.out, name);
            claims.write(&format!("the input `{name}`"), &path)?;
            Ok(Job {
                name: Some(name.to_owned()),
                path,
                numbers,
                shape: declaration.shape.unwrap_or(Shape::fresh(params)),
                declared_length: declaration.length,
            })
        };
        inputs.into_iter().zip(columns).map(job).collect()
    }
}

//! A program's file, and the files that it refers to.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use keyloom::files;
use keyloom_ckks::{Ciphertext, HybridKey, KeyId, Params};
use keyloom_compiler::{Plain, Program, Shape, Surroundings};
use keyloom_input::{Diagnostic, Source};

use super::Claims;
use super::binding::{Binding, binding, check_bindings};
use super::numbers::NumberArgs;

#[derive(clap::Args)]
pub struct ProgramArgs {
    /// The program, one operation a line
    #[arg(value_name = "PROGRAM")]
    pub path: PathBuf,

    /// Relinearisation and rotation keys, Keyloom's or SEAL's
    #[arg(long, value_name = "FILE")]
    keys: Vec<PathBuf>,

    /// A ciphertext for one of the program's inputs
    #[arg(long = "input", value_name = "NAME=FILE", value_parser = binding)]
    inputs: Vec<Binding>,

    #[command(flatten)]
    numbers: NumberArgs,
}

pub struct Loaded {
    pub program: Program,
    pub keys: BTreeMap<KeyId, HybridKey>,
    pub inputs: BTreeMap<String, Ciphertext>,
}

impl ProgramArgs {
    /// Unless it `must_run`, inputs may be missing, and so may the keys if none at all are given.
    pub fn load(
        &self,
        params: &Params,
        must_run: bool,
        claims: &mut Claims,
    ) -> Result<Loaded, Diagnostic> {
        let source = Source::read(&self.path)?;
        let keys = files::read_keys(&self.keys, params)?;
        let mut inputs = BTreeMap::new();
        for Binding { name, path } in &self.inputs {
            inputs.insert(name.clone(), files::read_ciphertext(path, params)?);
        }
        let program = if must_run || !self.keys.is_empty() {
            Program::with_keys(params, keys.keys().copied())
        } else {
            Program::new(params)
        };
        let mut folder = Folder::beside(&self.path, &inputs, &self.numbers);
        let program = program.parse(&source, &mut folder)?;
        claims.read("the program", &self.path);
        for path in folder.plaintexts.keys() {
            claims.read("a plaintext", folder.folder.join(path));
        }
        check_bindings(
            "input",
            &self.inputs,
            program.inputs().map(|(name, _)| name),
        )
        .map_err(|fault| fault.in_file(source.name()))?;
        if let Some((name, _)) = program
            .inputs()
            .find(|(name, _)| must_run && !inputs.contains_key(*name))
        {
            let missing = Diagnostic::new(format!("no ciphertext is given for the input `{name}`"));
            return Err(missing
                .in_file(source.name())
                .help(format!("add --input {name}=FILE")));
        }
        Ok(Loaded {
            program,
            keys,
            inputs,
        })
    }

    /// This is apart from `load`, because a result may replace an input.
    pub fn claim_inputs(&self, claims: &mut Claims) {
        for Binding { name, path } in &self.inputs {
            claims.read(&format!("the input `{name}`"), path);
        }
    }
}

/// Paths in a program start from its own folder.
pub struct Folder<'a> {
    folder: &'a Path,
    inputs: &'a BTreeMap<String, Ciphertext>,
    options: &'a NumberArgs,
    plaintexts: HashMap<String, Plain>,
}

impl<'a> Folder<'a> {
    pub fn beside(
        program: &'a Path,
        inputs: &'a BTreeMap<String, Ciphertext>,
        options: &'a NumberArgs,
    ) -> Self {
        Self {
            folder: program.parent().unwrap_or(Path::new("")),
            inputs,
            options,
            plaintexts: HashMap::new(),
        }
    }
}

impl Surroundings for Folder<'_> {
    fn input(&mut self, name: &str) -> Result<Option<Shape>, Diagnostic> {
        Ok(self.inputs.get(name).map(Shape::of))
    }

    fn plaintext(&mut self, path: &str) -> Result<Plain, Diagnostic> {
        if !self.plaintexts.contains_key(path) {
            let file = self.folder.join(path);
            if matches!(file.try_exists(), Ok(false)) {
                let missing = Diagnostic::new(format!("there is no file {}", file.display()));
                return Err(missing.help("paths start from the program's own folder"));
            }
            let numbers = self.options.read(&file)?;
            self.plaintexts
                .insert(path.to_owned(), numbers.values.into_iter().collect());
        }
        Ok(self.plaintexts[path].clone())
    }
}

//! A program's file, and the files that it refers to.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use keyloom::files::{Provenance, beside_program};
use keyloom_ckks::{Complex64, Params};
use keyloom_compiler::{Plain, Program, Shape, Surroundings};
use keyloom_input::{Diagnostic, Source};

use super::given::{Given, GivenArgs};
use super::numbers::NumberArgs;
use super::report::warn;
use super::{Claims, ParamsArg};

#[derive(clap::Args)]
pub struct ProgramArgs {
    /// The program: a formula or an operation on each line
    #[arg(value_name = "PROGRAM")]
    pub path: PathBuf,

    #[command(flatten)]
    given: GivenArgs,

    #[command(flatten)]
    numbers: NumberArgs,
}

/// A program's text, and its parameters as its keys and ciphertexts show them to be.
pub struct Unparsed {
    pub params: Params,
    /// What its results inherit from the parameters' file.
    pub files: Provenance,
    source: Source,
}

pub struct Loaded {
    pub program: Program,
    pub given: Given,
}

impl ProgramArgs {
    pub fn open(&self, params: &ParamsArg, claims: &mut Claims) -> Result<Unparsed, Diagnostic> {
        let source = Source::read(&self.path)?;
        let (params, files) = params.load_for(&self.given.paths(&source), claims)?;
        Ok(Unparsed {
            params,
            files,
            source,
        })
    }

    /// Unless it `must_run`, inputs may be missing, and so may the keys if none at all are given.
    pub fn load(
        &self,
        Unparsed {
            params,
            files,
            source,
        }: &Unparsed,
        must_run: bool,
        claims: &mut Claims,
    ) -> Result<Loaded, Diagnostic> {
        let mut given = self.given.read(params, files.clone())?;
        let program = if must_run || self.given.has_keys() {
            Program::with_keys(params, given.keys.keys().copied())
        } else {
            Program::new(params)
        };
        let mut folder = Folder::beside(&self.path, &self.numbers);
        folder.given = Some(&mut given);
        let program = program.parse(source, &mut folder)?;
        claims.read("the program", &self.path);
        folder.claim(claims);
        self.given
            .check(&mut given, (&program, source.name()), must_run)?;
        warn(&program.check()?);
        Ok(Loaded { program, given })
    }
}

/// Paths in a program start from its own folder.
pub struct Folder<'a> {
    program: &'a Path,
    given: Option<&'a mut Given>,
    options: &'a NumberArgs,
    plaintexts: HashMap<String, Plain>,
    matrices: HashMap<String, Vec<Vec<Complex64>>>,
}

impl<'a> Folder<'a> {
    pub fn beside(program: &'a Path, options: &'a NumberArgs) -> Self {
        Self {
            program,
            given: None,
            options,
            plaintexts: HashMap::new(),
            matrices: HashMap::new(),
        }
    }

    /// Keeps a command's output from replacing a file that the program read.
    pub fn claim(&self, claims: &mut Claims) {
        for path in self.plaintexts.keys().chain(self.matrices.keys()) {
            self.file(path)
                .iter()
                .for_each(|file| claims.read("a plaintext", file));
        }
    }

    fn file(&self, path: &str) -> Result<PathBuf, Diagnostic> {
        beside_program(self.program, path)
    }
}

impl Surroundings for Folder<'_> {
    fn input(&mut self, name: &str) -> Result<Option<Shape>, Diagnostic> {
        self.given
            .as_mut()
            .map_or(Ok(None), |given| given.shape(name))
    }

    fn length(&self, name: &str) -> Option<usize> {
        self.given.as_ref()?.length(name)
    }

    fn plaintext(&mut self, path: &str) -> Result<Plain, Diagnostic> {
        if !self.plaintexts.contains_key(path) {
            let numbers = self.options.read(&self.file(path)?)?;
            let plain = numbers.values.into_iter().collect();
            self.plaintexts.insert(path.to_owned(), plain);
        }
        Ok(self.plaintexts[path].clone())
    }

    fn matrix(&mut self, path: &str) -> Result<Vec<Vec<Complex64>>, Diagnostic> {
        if !self.matrices.contains_key(path) {
            let rows = self.options.read_matrix(&self.file(path)?)?;
            self.matrices.insert(path.to_owned(), rows);
        }
        Ok(self.matrices[path].clone())
    }
}

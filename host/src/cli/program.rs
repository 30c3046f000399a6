//! A program's file, and the files that it refers to.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use keyloom::files::beside_program;
use keyloom::{Arguments, Setup};
use keyloom_ckks::Complex64;
use keyloom_compiler::{Plain, Program, Shape, Surroundings};
use keyloom_input::{Diagnostic, Source};

use super::given::GivenArgs;
use super::numbers::NumberArgs;
use super::report::warn;
use super::{Claims, ParamsArg};

#[derive(clap::Args)]
pub struct ProgramArgs {
    /// The program: a formula or an operation on each line
    #[arg(value_name = "PROGRAM")]
    pub path: PathBuf,

    #[command(flatten)]
    pub given: GivenArgs,

    #[command(flatten)]
    numbers: NumberArgs,
}

/// A program's text, and its parameters as its keys and ciphertexts show them to be.
pub struct Unparsed {
    pub setup: Setup,
    source: Source,
}

impl ProgramArgs {
    pub fn open(&self, params: &ParamsArg, claims: &mut Claims) -> Result<Unparsed, Diagnostic> {
        let source = Source::read(&self.path)?;
        let setup = params.load_for(&self.given.paths(&source), claims)?;
        Ok(Unparsed { setup, source })
    }

    pub fn graph(&self, unparsed: &Unparsed) -> Result<keyloom::Graph, Diagnostic> {
        keyloom::Graph::parse(
            &unparsed.source,
            &mut Folder::beside(&self.path, &self.numbers),
        )
    }

    /// The program, fitted to what it is given. Unless it `must_run`, inputs and keys may be missing.
    pub fn load(
        &self,
        Unparsed { setup, source }: &Unparsed,
        must_run: bool,
        claims: &mut Claims,
    ) -> Result<(Program, Arguments), Diagnostic> {
        let mut arguments = self.given.read(setup, must_run)?;
        let program = match &arguments.keys {
            Some(keys) => Program::with_keys(setup.params(), keys.ids().iter().copied()),
            None => Program::new(setup.params()),
        };
        let mut folder = Folder::beside(&self.path, &self.numbers);
        folder.given = Some((&self.given, setup, &mut arguments));
        let program = program.parse(source, &mut folder)?;
        claims.read("the program", &self.path);
        folder.claim(claims);
        let names = self.given.check_names(&arguments, &program, must_run);
        names.map_err(|fault| fault.in_file(source.name()))?;
        warn(&arguments.check(&program)?);
        warn(&program.check()?);
        Ok((program, arguments))
    }
}

/// Paths in a program start from its own folder.
pub struct Folder<'a> {
    program: &'a Path,
    given: Option<(&'a GivenArgs, &'a Setup, &'a mut Arguments)>,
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
        let Some((given, setup, arguments)) = &mut self.given else {
            return Ok(None);
        };
        given.read_from_folder(name, setup, arguments)?;
        Ok(arguments
            .input(name)
            .map(|input| Shape::of(input.ciphertext())))
    }

    fn length(&self, name: &str) -> Option<usize> {
        self.given.as_ref()?.2.input(name)?.lengths().known()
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

//! A program's file, and the files that it refers to.

use std::path::{Path, PathBuf};

use keyloom::{Arguments, Diagnostic, Graph, Program, ProgramFile, Setup};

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

/// A program, and its parameters as its keys and ciphertexts show them to be.
pub struct Opened {
    pub graph: Graph,
    pub setup: Setup,
}

impl ProgramArgs {
    pub fn open(&self, params: &ParamsArg, claims: &mut Claims) -> Result<Opened, Diagnostic> {
        let graph = read(&self.path, &self.numbers, claims)?;
        let setup = params.load_for(&self.given.paths(&graph), claims)?;
        Ok(Opened { graph, setup })
    }

    /// The program, fitted to what it is given. Unless it `must_run`, inputs and keys may be missing.
    pub fn load(
        &self,
        Opened { graph, setup }: &Opened,
        must_run: bool,
    ) -> Result<(Program, Arguments), Diagnostic> {
        let arguments = self.given.read(graph, setup, must_run)?;
        let program = arguments.fit(graph, setup.params())?;
        let names = self.given.check_names(&arguments, &program, must_run);
        names.map_err(|fault| fault.in_file(self.path.display()))?;
        warn(&arguments.check(&program)?);
        warn(&program.check()?);
        Ok((program, arguments))
    }
}

pub fn read(path: &Path, numbers: &NumberArgs, claims: &mut Claims) -> Result<Graph, Diagnostic> {
    Ok(accept(
        ProgramFile::read(path, &numbers.options())?,
        path,
        claims,
    ))
}

/// Prints a program's warnings, and keeps the command's outputs from replacing its files.
pub fn accept(program: ProgramFile, path: &Path, claims: &mut Claims) -> Graph {
    warn(&program.warnings);
    claims.read("the program", path);
    for file in &program.files {
        claims.read("a plaintext", file);
    }
    program.graph
}

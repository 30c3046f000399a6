//! The keys and ciphertexts that a program is given.

use std::path::{Path, PathBuf};

use keyloom::keys::EvalKeys;
use keyloom::{Arguments, Diagnostic, Encrypted, Graph, Program, Setup, names};

use super::Claims;
use super::binding::{Binding, binding, check_bindings};

#[derive(clap::Args)]
pub struct GivenArgs {
    /// Relinearisation and rotation keys, Keyloom's, SEAL's or OpenFHE's; or TenSEAL's context
    #[arg(long, value_name = "FILE")]
    keys: Vec<PathBuf>,

    /// A ciphertext for one of the program's inputs
    #[arg(long = "input", value_name = "NAME=FILE", value_parser = binding)]
    inputs: Vec<Binding>,

    /// A folder with NAME.ct for each other input, as `encrypt --for` writes it
    #[arg(long = "inputs", value_name = "DIR")]
    input_folder: Option<PathBuf>,
}

/// Where a folder of inputs keeps the one of this name.
pub fn input_file(folder: &Path, name: &str) -> PathBuf {
    folder.join(format!("{name}.ct"))
}

impl GivenArgs {
    /// The files that may show what the parameters leave open: the inputs that are named, one from the folder, and the keys.
    pub fn paths(&self, graph: &Graph) -> Vec<PathBuf> {
        let named = self.inputs.iter().map(|input| input.path.clone());
        let first = self.in_folder(graph).map(|(_, path)| path).next();
        named.chain(first).chain(self.keys.clone()).collect()
    }

    /// Reads the keys and the inputs. Unless it `must_run`, a program that is given no keys may use any.
    pub fn read(
        &self,
        graph: &Graph,
        setup: &Setup,
        must_run: bool,
    ) -> Result<Arguments, Diagnostic> {
        if let Some(folder) = self.input_folder.as_ref().filter(|folder| !folder.is_dir()) {
            return Err(
                Diagnostic::new("--inputs takes a folder, and there is none here")
                    .in_file(folder.display())
                    .help("give the --out of `encrypt --for`, or one file with --input NAME=FILE"),
            );
        }
        let keys = (must_run || !self.keys.is_empty()).then(|| EvalKeys::read(&self.keys, setup));
        let keys = keys.transpose()?;
        let named = self
            .inputs
            .iter()
            .map(|input| (input.name.clone(), input.path.clone()));
        let inputs = named
            .chain(self.in_folder(graph))
            .map(|(name, path)| Ok((name, Encrypted::read(path, setup)?)));
        Ok(Arguments::new(
            keys,
            inputs.collect::<Result<Vec<_>, Diagnostic>>()?,
        ))
    }

    /// The other inputs that the folder has. Whatever else it holds is never read.
    fn in_folder(&self, graph: &Graph) -> impl Iterator<Item = (String, PathBuf)> {
        let is_unnamed = |name: &&String| self.inputs.iter().all(|input| input.name != **name);
        let names = graph.inputs().map(|input| &input.name).filter(is_unnamed);
        names.filter_map(|name| Some((name.clone(), self.file(name).filter(|path| path.exists())?)))
    }

    /// Refuses names that aren't the program's. If it `must_run`, none may be missing.
    pub fn check_names(
        &self,
        arguments: &Arguments,
        program: &Program,
        must_run: bool,
    ) -> Result<(), Diagnostic> {
        let inputs = names::inputs(program);
        let mut names = inputs.iter().map(|&(name, _)| name);
        check_bindings("input", &self.inputs, names.clone())?;
        let Some(name) = names.find(|name| must_run && arguments.input(name).is_none()) else {
            return Ok(());
        };
        let help = match self.file(name) {
            Some(path) => format!(
                "make {} with `encrypt --for`, or add --input {name}=FILE",
                path.display()
            ),
            None => format!("add --input {name}=FILE, or --inputs DIR"),
        };
        arguments
            .check_complete(program)
            .map_err(|missing| missing.help(help))
    }

    /// Call this after the results are claimed, because one of those may replace an input.
    pub fn claim_inputs(&self, program: &Program, claims: &mut Claims) {
        for (name, _) in names::inputs(program) {
            if let Some(path) = self.file(name) {
                claims.read(&format!("the input `{name}`"), path);
            }
        }
    }

    fn file(&self, name: &str) -> Option<PathBuf> {
        let named = self.inputs.iter().find(|input| input.name == name);
        let in_folder = || Some(input_file(self.input_folder.as_ref()?, name));
        named.map(|input| input.path.clone()).or_else(in_folder)
    }
}

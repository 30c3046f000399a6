//! The keys and ciphertexts that a program is given.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use keyloom::keys::EvalKeys;
use keyloom::{Arguments, Diagnostic, Encrypted, Program, Setup, Source};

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
    /// The inputs that are named, one from the folder, and then the keys.
    ///
    /// The program can't be parsed before these have shown its parameters. The folder may hold
    /// strangers too, so its file must have a name that one of the program's `input` lines has.
    pub fn paths(&self, program: &Source) -> Vec<PathBuf> {
        let named = self.inputs.iter().map(|input| input.path.clone());
        let declared = program.text().lines().filter_map(|line| {
            let mut words = line.split_whitespace();
            words
                .next()?
                .eq_ignore_ascii_case("input")
                .then(|| words.next())?
        });
        let declared: BTreeSet<&str> = declared.collect();
        let is_input = |path: &PathBuf| {
            let name = path
                .file_name()
                .and_then(|name| name.to_str()?.strip_suffix(".ct"));
            name.and_then(|name| name.split('.').next())
                .is_some_and(|name| declared.contains(name))
        };
        let entries = self
            .input_folder
            .iter()
            .flat_map(std::fs::read_dir)
            .flatten()
            .flatten();
        let first = entries.map(|entry| entry.path()).filter(is_input).min();
        named.chain(first).chain(self.keys.clone()).collect()
    }

    /// Reads the keys, and the inputs that are named one by one. Unless it `must_run`, no keys stand for any.
    pub fn read(&self, setup: &Setup, must_run: bool) -> Result<Arguments, Diagnostic> {
        if let Some(folder) = self.input_folder.as_ref().filter(|folder| !folder.is_dir()) {
            return Err(
                Diagnostic::new("--inputs takes a folder, and there is none here")
                    .in_file(folder.display())
                    .help("give the --out of `encrypt --for`, or one file with --input NAME=FILE"),
            );
        }
        let keys = (must_run || !self.keys.is_empty()).then(|| EvalKeys::read(&self.keys, setup));
        let mut arguments = Arguments::new(keys.transpose()?, []);
        for Binding { name, path } in &self.inputs {
            arguments
                .inputs
                .push((name.clone(), Encrypted::read(path, setup)?));
        }
        Ok(arguments)
    }

    /// Reads an input from the folder, unless it was named or isn't there.
    pub fn read_from_folder(
        &self,
        name: &str,
        setup: &Setup,
        arguments: &mut Arguments,
    ) -> Result<(), Diagnostic> {
        if let Some(path) = self
            .file(name)
            .filter(|path| arguments.input(name).is_none() && path.exists())
        {
            arguments
                .inputs
                .push((name.to_owned(), Encrypted::read(path, setup)?));
        }
        Ok(())
    }

    /// Refuses names that aren't the program's. If it `must_run`, none may be missing.
    pub fn check_names(
        &self,
        arguments: &Arguments,
        program: &Program,
        must_run: bool,
    ) -> Result<(), Diagnostic> {
        let mut names = program.inputs().map(|(name, _)| name);
        check_bindings(
            "input",
            &self.inputs,
            program.inputs().map(|(name, _)| name),
        )?;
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
        for (name, _) in program.inputs() {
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

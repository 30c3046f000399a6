//! The keys and ciphertexts that a program is given.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use keyloom::ckks::{Ciphertext, HybridKey, KeyId, Params};
use keyloom::files::{Lengths, Provenance};
use keyloom::{Diagnostic, Program, Shape, Source, check_lengths};

use super::Claims;
use super::binding::{Binding, binding, check_bindings};
use super::report::warn;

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

pub struct Given {
    pub keys: BTreeMap<KeyId, HybridKey>,
    pub inputs: BTreeMap<String, Ciphertext>,
    /// What the results inherit.
    pub provenance: Provenance,
    /// This joins the rest once the program is known to use a key.
    key_provenance: Provenance,
    /// Each input's file, and what that says of its length.
    files: BTreeMap<String, (PathBuf, Lengths)>,
    folder: Option<PathBuf>,
    params: Params,
}

/// Where a folder of inputs keeps the one of this name.
pub fn input_file(folder: &Path, name: &str) -> PathBuf {
    folder.join(format!("{name}.ct"))
}

impl GivenArgs {
    pub fn has_keys(&self) -> bool {
        !self.keys.is_empty()
    }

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

    /// Reads the files that are named one by one. The folder's wait until the program asks for them.
    pub fn read(&self, params: &Params, files: Provenance) -> Result<Given, Diagnostic> {
        if let Some(folder) = self.input_folder.as_ref().filter(|folder| !folder.is_dir()) {
            return Err(
                Diagnostic::new("--inputs takes a folder, and there is none here")
                    .in_file(folder.display())
                    .help("give the --out of `encrypt --for`, or one file with --input NAME=FILE"),
            );
        }
        let mut key_provenance = files.clone();
        let mut given = Given {
            keys: key_provenance.read_keys(&self.keys, params)?,
            inputs: BTreeMap::new(),
            provenance: files,
            key_provenance,
            files: BTreeMap::new(),
            folder: self.input_folder.clone(),
            params: params.clone(),
        };
        for Binding { name, path } in &self.inputs {
            given.read_input(name, path.clone())?;
        }
        Ok(given)
    }

    /// Refuses files that don't suit the program in `file`. If it `must_run`, none may be missing.
    pub fn check(
        &self,
        given: &mut Given,
        (program, file): (&Program, &str),
        must_run: bool,
    ) -> Result<(), Diagnostic> {
        let names = program.inputs().map(|(name, _)| name);
        check_bindings("input", &self.inputs, names).map_err(|fault| fault.in_file(file))?;
        for (name, declaration) in program.declared_inputs() {
            match given.files.get(name) {
                Some((path, lengths)) => {
                    let here = |fault: Diagnostic| fault.in_file(path.display());
                    let doubt = check_lengths(name, &declaration, *lengths, program.params());
                    warn(doubt.map_err(here)?.map(here).as_slice());
                }
                None if must_run => return Err(self.missing(name).in_file(file)),
                None => {}
            }
        }
        let keys = std::mem::take(&mut given.key_provenance);
        if !program.keys().is_empty() {
            return given.provenance.join(keys);
        }
        // Keys that nothing reads can't spoil the result.
        if let Err(mismatch) = given.provenance.clone().join(keys) {
            warn(&[mismatch.help("this program uses no key, so leave out --keys")]);
        }
        Ok(())
    }

    fn missing(&self, name: &str) -> Diagnostic {
        let help = match &self.input_folder {
            Some(folder) => format!(
                "make {} with `encrypt --for`, or add --input {name}=FILE",
                input_file(folder, name).display()
            ),
            None => format!("add --input {name}=FILE, or --inputs DIR"),
        };
        Diagnostic::new(format!("no ciphertext is given for the input `{name}`")).help(help)
    }
}

impl Given {
    /// The level and scale of an input, if it has a ciphertext.
    pub fn shape(&mut self, name: &str) -> Result<Option<Shape>, Diagnostic> {
        let in_folder = self.folder.as_ref().map(|folder| input_file(folder, name));
        if let Some(path) =
            in_folder.filter(|path| !self.inputs.contains_key(name) && path.exists())
        {
            self.read_input(name, path)?;
        }
        Ok(self.inputs.get(name).map(Shape::of))
    }

    /// The length that an input's file records.
    pub fn length(&self, name: &str) -> Option<usize> {
        let (_, lengths) = self.files.get(name)?;
        lengths.declared.or(lengths.encrypted)
    }

    /// Call this after the results are claimed, because one of those may replace an input.
    pub fn claim_inputs(&self, claims: &mut Claims) {
        for (name, (path, _)) in &self.files {
            claims.read(&format!("the input `{name}`"), path);
        }
    }

    fn read_input(&mut self, name: &str, path: PathBuf) -> Result<(), Diagnostic> {
        let (ciphertext, lengths) = self.provenance.read_ciphertext(&path, &self.params)?;
        self.inputs.insert(name.to_owned(), ciphertext);
        self.files.insert(name.to_owned(), (path, lengths));
        Ok(())
    }
}

//! The keys and ciphertexts that a program is given.

use std::collections::BTreeMap;
use std::path::PathBuf;

use keyloom::ckks::{Ciphertext, HybridKey, KeyId, Params};
use keyloom::files::Provenance;
use keyloom::{Diagnostic, Program};

use super::Claims;
use super::binding::{Binding, binding, check_bindings};
use super::report::warn;

#[derive(clap::Args)]
pub struct GivenArgs {
    /// Relinearisation and rotation keys, Keyloom's or SEAL's
    #[arg(long, value_name = "FILE")]
    keys: Vec<PathBuf>,

    /// A ciphertext for one of the program's inputs
    #[arg(long = "input", value_name = "NAME=FILE", value_parser = binding)]
    inputs: Vec<Binding>,
}

pub struct Given {
    pub keys: BTreeMap<KeyId, HybridKey>,
    pub inputs: BTreeMap<String, Ciphertext>,
    /// What the results inherit.
    pub provenance: Provenance,
    /// This joins the rest once the program is known to use a key.
    key_provenance: Provenance,
}

impl GivenArgs {
    pub fn has_keys(&self) -> bool {
        !self.keys.is_empty()
    }

    pub fn read(&self, params: &Params) -> Result<Given, Diagnostic> {
        let (mut provenance, mut key_provenance) = <(Provenance, Provenance)>::default();
        let keys = key_provenance.read_keys(&self.keys, params)?;
        let mut inputs = BTreeMap::new();
        for Binding { name, path } in &self.inputs {
            inputs.insert(name.clone(), provenance.read_ciphertext(path, params)?.0);
        }
        Ok(Given {
            keys,
            inputs,
            provenance,
            key_provenance,
        })
    }

    /// Refuses files that don't suit the program in `file`. If it `must_run`, none may be missing.
    pub fn check(
        &self,
        given: &mut Given,
        (program, file): (&Program, &str),
        must_run: bool,
    ) -> Result<(), Diagnostic> {
        let names = || program.inputs().map(|(name, _)| name);
        check_bindings("input", &self.inputs, names()).map_err(|fault| fault.in_file(file))?;
        if let Some(name) = names().find(|name| must_run && !given.inputs.contains_key(*name)) {
            let missing = Diagnostic::new(format!("no ciphertext is given for the input `{name}`"));
            return Err(missing
                .in_file(file)
                .help(format!("add --input {name}=FILE")));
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

    pub fn claim_inputs(&self, claims: &mut Claims) {
        for Binding { name, path } in &self.inputs {
            claims.read(&format!("the input `{name}`"), path);
        }
    }
}

//! A program whose levels and scales are placed, and the checks of what it is given.

use std::collections::BTreeMap;
use std::sync::Arc;

use keyloom::files::Provenance;
use keyloom::{Diagnostic, check_lengths, unknown_name};
use pyo3::prelude::*;

use crate::ciphertext::{Ciphertext, Given};
use crate::errors::guard;
use crate::job::{Job, Watch};
use crate::keys::EvalKeys;

pub type Inputs = BTreeMap<String, Ciphertext>;

#[pyclass(frozen, from_py_object, module = "keyloom._native")]
#[derive(Clone)]
pub struct Program(pub Arc<keyloom::Program>);

#[pymethods]
impl Program {
    /// Each input's name, and its table and heading if it is a column, as they were declared.
    fn inputs(&self) -> Vec<(String, Option<(String, String)>)> {
        let input = |(name, declaration): (&str, keyloom::Declaration)| {
            let column = declaration.column;
            (
                name.to_owned(),
                column.map(|column| (column.table, column.heading)),
            )
        };
        self.0.inputs_as_declared().into_iter().map(input).collect()
    }

    /// Whether it needs no key but these.
    fn suits_keys(&self, py: Python<'_>, keys: EvalKeys) -> PyResult<bool> {
        guard(py, || {
            keys.params
                .require(self.0.params(), "each evaluation key")?;
            Ok(self.0.keys().is_subset(&keys.ids))
        })
    }

    /// Refuses ciphertexts that it can't take in any shape. Says whether it was built for theirs.
    fn admit(&self, keys: EvalKeys, inputs: Inputs) -> Job {
        let this = self.clone();
        Job::spawn(move |watch| {
            admit(&this.0, &keys, &inputs, watch)?;
            Ok(this.0.declared_inputs().all(|(name, declared)| {
                let Given { shape, length } = inputs[name].given();
                declared.shape == Some(shape) && declared.length.or(length) == declared.length
            }))
        })
    }
}

/// Gives what the results inherit from the keys and the inputs.
pub fn admit(
    program: &keyloom::Program,
    keys: &EvalKeys,
    inputs: &Inputs,
    watch: &Watch,
) -> Result<Provenance, Diagnostic> {
    let names: Vec<&str> = program.inputs().map(|(name, _)| name).collect();
    if let Some(name) = inputs.keys().find(|name| !names.contains(&name.as_str())) {
        return Err(unknown_name("input", name, &names));
    }
    let mut files = Provenance::default();
    for (name, declaration) in program.declared_inputs() {
        let input = inputs.get(name).ok_or_else(|| {
            Diagnostic::new(format!("no ciphertext is given for the input `{name}`"))
                .help(format!("its inputs are {}", names.join(", ")))
        })?;
        input
            .params
            .require(program.params(), &format!("the input `{name}`"))?;
        if let Some(objection) = input.objections.get(name) {
            return Err(objection.clone());
        }
        watch.warn(check_lengths(
            name,
            &declaration,
            input.lengths,
            program.params(),
        )?);
        files.join(input.files.clone())?;
    }
    // Keys that nothing reads can't spoil the result.
    if !program.keys().is_empty() {
        files.join(keys.files.clone())?;
    }
    Ok(files)
}

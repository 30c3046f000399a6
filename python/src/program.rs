//! A program whose levels and scales are placed, and the checks of what it is given.

use std::collections::BTreeMap;
use std::sync::Arc;

use keyloom::Arguments;
use pyo3::prelude::*;

use crate::ciphertext::Ciphertext;
use crate::errors::guard;
use crate::job::Job;
use crate::keys::EvalKeys;

pub type Inputs = BTreeMap<String, Ciphertext>;

pub fn arguments(keys: Option<EvalKeys>, inputs: Inputs) -> Arguments {
    let inputs = inputs.into_iter().map(|(name, input)| (name, input.0));
    Arguments::new(keys.map(|keys| keys.0), inputs)
}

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
        let inputs = keyloom::names::inputs_as_declared(&self.0);
        inputs.into_iter().map(input).collect()
    }

    /// The shape of each input that is a tensor.
    fn shapes(&self) -> BTreeMap<&str, &[usize]> {
        let tensors = self.0.tensor_inputs().iter();
        tensors
            .map(|(name, tensor)| (name.as_str(), tensor.layout.shape()))
            .collect()
    }

    /// Whether it needs no key but these.
    fn suits_keys(&self, py: Python<'_>, keys: EvalKeys) -> PyResult<bool> {
        guard(py, || {
            let arguments = arguments(Some(keys), Inputs::new());
            Ok(arguments.check(&self.0).map(|_| arguments.suit(&self.0))?)
        })
    }

    /// Refuses ciphertexts that it can't take in any shape. Says whether it was built for theirs.
    fn admit(&self, keys: EvalKeys, inputs: Inputs) -> Job {
        let (program, arguments) = (self.0.clone(), arguments(Some(keys), inputs));
        Job::spawn(move |watch| {
            watch.warn(arguments.check(&program)?);
            arguments.check_complete(&program)?;
            Ok(arguments.suit(&program))
        })
    }
}

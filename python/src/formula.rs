//! Formulas. Each operation is refused, or marked, with the line of Python that asked for it.

use anyhow::{Result, bail};
use keyloom::Function;
use pyo3::prelude::*;

use crate::errors::guard;
use crate::numbers::Values;

/// A file and a line in it.
#[derive(FromPyObject)]
pub struct Place(pub String, pub usize);

#[pyclass(frozen, from_py_object, module = "keyloom._native")]
#[derive(Clone)]
pub struct Formula(pub keyloom::Formula);

impl Place {
    pub fn refusal(&self, fault: keyloom::Diagnostic) -> keyloom::Diagnostic {
        fault.in_file(&self.0).at_line(self.1)
    }

    pub fn wrote(&self, formula: keyloom::Formula) -> Result<Formula> {
        formula.check().map_err(|fault| self.refusal(fault))?;
        formula.written_at(&self.0, self.1);
        Ok(Formula(formula))
    }
}

#[pymethods]
impl Formula {
    /// `argument` is whatever the operation takes that is no formula.
    #[staticmethod]
    fn of(
        operation: &str,
        operands: Vec<Self>,
        argument: Bound<'_, PyAny>,
        place: Place,
    ) -> PyResult<Self> {
        let operands: Vec<keyloom::Formula> =
            operands.into_iter().map(|operand| operand.0).collect();
        guard(argument.py(), || {
            place.wrote(apply(operation, &operands, &argument)?)
        })
    }

    #[getter]
    fn length(&self) -> Option<usize> {
        self.0.length()
    }

    /// The number of columns, if it is a table.
    #[getter]
    fn width(&self) -> Option<usize> {
        self.0.columns().map(<[_]>::len)
    }

    fn column(&self, index: usize) -> Option<Self> {
        self.0.columns()?.get(index).cloned().map(Self)
    }
}

fn apply(
    operation: &str,
    operands: &[keyloom::Formula],
    argument: &Bound<'_, PyAny>,
) -> Result<keyloom::Formula> {
    let numbers = |Values(values): Values| values.to_vec();
    let function = Function::ALL
        .into_iter()
        .find(|function| function.name() == operation);
    Ok(match (operation, operands, function) {
        ("vector", [], _) => keyloom::Formula::vector(numbers(argument.extract()?)),
        ("matrix", [], _) => {
            keyloom::Formula::matrix(argument.extract::<Vec<Values>>()?.into_iter().map(numbers))
        }
        ("list", ..) => keyloom::Formula::list(operands.iter().cloned()),
        ("negate", [a], _) => -a,
        ("+", [a, b], _) => a + b,
        ("-", [a, b], _) => a - b,
        ("*", [a, b], _) => a * b,
        ("/", [a, b], _) => a / b,
        ("@", [a, b], _) => a.matmul(b),
        ("**", [a, b], _) => a.pow(b),
        // Unlike the text's `mean`, this refuses a vector with no length at once.
        ("mean", [a], _) => a.mean(),
        ("rotate", [a], _) => a.rotate(argument.extract()?),
        ("within", [a], _) => argument.extract().map(|(low, high)| a.within(low..=high))?,
        (_, [a], Some(function)) => a.apply(function, argument.extract()?),
        _ => match keyloom::Formula::call(operation, operands) {
            Some(result) => result,
            None => bail!("this Keyloom has no operation `{operation}`"),
        },
    })
}

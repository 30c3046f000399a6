//! Formulas. Each operation is refused, or marked, with the line of Python that asked for it.

use anyhow::{Result, bail};
use keyloom::Index;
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
    /// `argument` is whatever the operation takes that is no operand: for most, a list of options by name.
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

    #[getter]
    fn shape(&self) -> Option<Vec<usize>> {
        self.0.shape()
    }

    #[getter]
    fn is_tensor(&self) -> bool {
        self.0.is_tensor()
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
    Ok(match (operation, operands) {
        ("array", []) => {
            let (shape, Values(values)): (Vec<usize>, _) = argument.extract()?;
            keyloom::Formula::array(&shape, values.iter().copied())
        }
        ("sparse", []) => {
            let (height, width, rows, columns, Values(weights)): (_, _, Vec<usize>, Vec<usize>, _) =
                argument.extract()?;
            // A complex weight is refused as one that is not finite.
            let weights = weights.iter().map(|weight| {
                if weight.im == 0.0 {
                    weight.re
                } else {
                    f64::NAN
                }
            });
            let entries = rows.into_iter().zip(columns).zip(weights);
            keyloom::Formula::sparse(
                height,
                width,
                entries.map(|((row, column), weight)| (row, column, weight)),
            )
        }
        ("list", _) => keyloom::Formula::list(operands.iter().cloned()),
        ("negate", [a]) => -a,
        ("+", [a, b]) => a + b,
        ("-", [a, b]) => a - b,
        ("*", [a, b]) => a * b,
        ("/", [a, b]) => a / b,
        ("@", [a, b]) => a.matmul(b),
        ("**", [a, b]) => a.pow(b),
        ("rotate", [a]) => a.rotate(argument.extract()?),
        ("within", [a]) => argument.extract().map(|(low, high)| a.within(low..=high))?,
        ("index", [a]) => a.index(
            &argument
                .extract::<Vec<_>>()?
                .into_iter()
                .map(index)
                .collect::<Result<Vec<_>>>()?,
        ),
        ("approximate", [a]) => approximate(a, argument)?,
        // Unlike the text's `mean`, this refuses a vector with no length at once.
        ("mean", [a]) if argument.is_empty()? => a.mean(),
        _ => {
            let options: Vec<(String, Formula)> = argument.extract()?;
            let options = options
                .iter()
                .map(|(name, value)| (Some(name.as_str()), value.0.clone()));
            let given: Vec<_> = operands
                .iter()
                .map(|operand| (None, operand.clone()))
                .chain(options)
                .collect();
            keyloom::Formula::call(operation, &given).unwrap_or_else(Into::into)
        }
    })
}

fn index((kind, numbers): (String, Vec<Option<i64>>)) -> Result<Index> {
    Ok(match (kind.as_str(), &numbers[..]) {
        ("at", &[Some(position)]) => Index::At(position),
        ("slice", &[start, stop, step]) => Index::Slice(start, stop, step),
        ("each", _) => Index::Each(numbers.into_iter().flatten().collect()),
        ("new", _) => Index::NewAxis,
        ("rest", _) => Index::Rest,
        _ => bail!("this Keyloom has no index `{kind}`"),
    })
}

/// An exception that the user's function raises goes back to the user.
fn approximate(
    operand: &keyloom::Formula,
    argument: &Bound<'_, PyAny>,
) -> Result<keyloom::Formula> {
    let (function, degree): (Bound<'_, PyAny>, _) = argument.extract()?;
    let raised = std::cell::OnceCell::new();
    let at = |x: f64| {
        function
            .call1((x,))
            .and_then(|value| value.extract())
            .map_err(|error| raised.set(error))
            .unwrap_or(f64::NAN)
    };
    let result = operand.approximate(at, degree);
    raised
        .into_inner()
        .map_or(Ok(result), |error| Err(error.into()))
}

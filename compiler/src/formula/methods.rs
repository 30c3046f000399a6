//! The operations on formulas that have names: totals, matrix products, rotations and functions.

use std::ops::RangeInclusive;

use keyloom_ckks::Complex64;
use keyloom_input::Diagnostic;

use super::expression::{Extent, Kind, Operation, Rows};
use super::{Formula, Function};
use crate::placement::Clear;
use crate::program::interval;

/// A table times a matrix takes an operation for each entry.
const MOST_ENTRIES_FOR_A_TABLE: usize = 1 << 18;

impl Formula {
    /// The total of a vector's values, or of each of a table's columns. It acts as a number.
    #[must_use]
    pub fn sum(&self) -> Self {
        if let Some(clear) = self.as_clear() {
            return clear.values().iter().sum::<Complex64>().into();
        }
        self.each_column(|vector| {
            let node = vector.node("a sum")?;
            Ok(match node.extent {
                Extent::Number => vector.clone(),
                _ => Self::cipher(Operation::Total, &[node], Extent::Number),
            })
        })
    }

    /// That total over the length, which must be known.
    #[must_use]
    pub fn mean(&self) -> Self {
        self.each_column(|vector| {
            let total = vector.sum();
            total.check()?;
            let length = vector.length().ok_or_else(|| {
                Diagnostic::new("a mean needs the vector's length")
                    .help("declare it, as in `input x length 30`, or write `sum(x) / 30`")
            })?;
            Ok(total / length as f64)
        })
    }

    /// The sum of the products of two vectors' values, or of each row of a table and a vector.
    #[must_use]
    pub fn dot(&self, other: impl Into<Self>) -> Self {
        self.matmul(other)
    }

    /// What `@` means: a matrix times a vector, a vector or a table times either, or a dot product.
    #[must_use]
    pub fn matmul(&self, other: impl Into<Self>) -> Self {
        self.try_matmul(&other.into()).unwrap_or_else(Self::from)
    }

    /// Moves slot `i + steps` to slot `i`, around all the slots. The result has no length.
    #[must_use]
    pub fn rotate(&self, steps: i64) -> Self {
        self.each_column(|vector| {
            let node = vector.node("a rotation")?;
            if steps == 0 || node.extent == Extent::Number {
                return Ok(vector.clone());
            }
            Ok(Self::cipher(
                Operation::Rotate(steps),
                &[node],
                Extent::Open,
            ))
        })
    }

    /// The complex conjugate of each value.
    #[must_use]
    pub fn conj(&self) -> Self {
        self.each(
            |value| value.conj(),
            |vector| vector.wrap(Operation::Conjugate),
        )
    }

    /// A function of each value. For a ciphertext, a polynomial approximates it over the values' range.
    ///
    /// With no degree, it takes the least of 1, 3, 7, ..., 127 that comes within 2^-14 of the function's
    /// largest value. If none does, it warns.
    #[must_use]
    pub fn apply(&self, function: Function, degree: Option<usize>) -> Self {
        if let Some(degree) =
            degree.filter(|degree| !(1..=Function::HIGHEST_DEGREE).contains(degree))
        {
            let most = Function::HIGHEST_DEGREE;
            return Diagnostic::new(format!("the degree {degree} is not from 1 to {most}")).into();
        }
        let exact = |value: Complex64| match value.im {
            0.0 => function.at(value.re).into(),
            _ => f64::NAN.into(),
        };
        self.each(exact, |vector| {
            vector.wrap(Operation::Apply(function, degree))
        })
    }

    /// The same values, with the promise that they are real and lie in this range.
    #[must_use]
    pub fn within(&self, range: RangeInclusive<f64>) -> Self {
        self.each_column(|vector| {
            vector.node("a range")?;
            vector.wrap(Operation::Within(interval(&range)?))
        })
    }

    fn wrap(&self, operation: Operation) -> Result<Self, Diagnostic> {
        let node = self.node("this")?;
        Ok(Self::cipher(operation, &[node], node.extent))
    }

    fn try_matmul(&self, other: &Self) -> Result<Self, Diagnostic> {
        self.check().and(other.check())?;
        let is_vector = |formula: &Self| formula.is_ciphertext() || formula.as_clear().is_some();
        let product = match (&self.0, &other.0) {
            (Kind::Table(columns), Kind::Clear(weights)) => {
                weigh(columns, weights.values().iter().copied())
            }
            (Kind::Table(columns), Kind::Matrix(rows)) => {
                let width = rows[0].len();
                if rows.len() * width > MOST_ENTRIES_FOR_A_TABLE {
                    return Err(Diagnostic::new(format!(
                        "a table can be multiplied by a matrix of up to {MOST_ENTRIES_FOR_A_TABLE} entries"
                    )));
                }
                let column = |index| {
                    weigh(
                        columns,
                        rows.iter().map(move |row: &Vec<Complex64>| row[index]),
                    )
                };
                (0..width)
                    .map(column)
                    .collect::<Option<Vec<_>>>()
                    .map(Self::list)
            }
            (Kind::Matrix(rows), _) => multiply(rows, other),
            (_, Kind::Matrix(rows)) => {
                let column = |index| rows.iter().map(|row: &Vec<Complex64>| row[index]).collect();
                multiply(&(0..rows[0].len()).map(column).collect(), self)
            }
            _ => {
                let lengths = self.length().zip(other.length());
                let match_up =
                    is_vector(self) && is_vector(other) && lengths.is_none_or(|(a, b)| a == b);
                match_up.then(|| (self * other).sum())
            }
        };
        product.ok_or_else(|| {
            let help = "the left side needs as many columns, or values, as the right side has rows";
            self.mismatch(other).help(help)
        })
    }
}

fn weigh(
    columns: &[Formula],
    weights: impl ExactSizeIterator<Item = Complex64>,
) -> Option<Formula> {
    let matches = columns.len() == weights.len();
    let terms = columns
        .iter()
        .zip(weights)
        .map(|(column, weight)| column * weight);
    terms.reduce(|sum, term| sum + term).filter(|_| matches)
}

fn multiply(rows: &Rows, vector: &Formula) -> Option<Formula> {
    let is_long_enough = vector.length().is_none_or(|length| length == rows[0].len());
    let times = |row: &Vec<Complex64>, clear: &Clear| -> Complex64 {
        row.iter().zip(clear.values()).map(|(a, b)| a * b).sum()
    };
    match &vector.0 {
        Kind::Clear(clear) if is_long_enough => {
            Some(Formula::vector(rows.iter().map(|row| times(row, clear))))
        }
        // One row gives a number, which combines with a vector of any length.
        Kind::Cipher(_) if is_long_enough && rows.len() == 1 && rows[0].len() > 1 => {
            Some(vector.dot(Formula::vector(rows[0].iter().copied())))
        }
        Kind::Cipher(node) if is_long_enough => Some(Formula::cipher(
            Operation::Matrix(rows.clone()),
            &[node],
            Extent::Vector(rows.len()),
        )),
        _ => None,
    }
}

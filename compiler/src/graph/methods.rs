//! The operations on formulas that have names: totals, matrix products, rotations and functions.

use std::ops::RangeInclusive;

use keyloom_ckks::Complex64;
use keyloom_input::Diagnostic;

use super::formula::Kind;
use super::operation::{MATCH_THE_SIDES, Rows};
use super::{Extent, Formula, Function, Operation};
use crate::clear::Clear;
use crate::range::Interval;

/// A table times a matrix takes an operation for each entry.
const MOST_ENTRIES_FOR_A_TABLE: usize = 1 << 18;

/// The name of a function in a program's text, the number of its operands, and what it makes of them.
type Named = (&'static str, usize, fn(&[Formula]) -> Formula);

/// The functions that take only formulas. `rotate` and each [`Function`] take other arguments too.
pub(crate) const NAMED: [Named; 4] = [
    ("sum", 1, |operands| operands[0].sum()),
    ("mean", 1, |operands| operands[0].mean_of_any_length()),
    ("dot", 2, |operands| operands[0].dot(&operands[1])),
    ("conj", 1, |operands| operands[0].conj()),
];

impl Formula {
    /// The function that a program's text calls by this name, if there is one for so many operands.
    #[doc(hidden)]
    pub fn call(name: &str, operands: &[Self]) -> Option<Self> {
        let (.., function) = NAMED
            .iter()
            .find(|named| (named.0, named.1) == (name, operands.len()))?;
        Some(function(operands))
    }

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
                _ => Self::cipher(Operation::Total, &[node]),
            })
        })
    }

    /// That total over the length, which must be known.
    #[must_use]
    pub fn mean(&self) -> Self {
        self.each_column(|vector| {
            let total = vector.sum();
            total.check()?;
            Ok(total / Self::length_for_mean(vector.length())? as f64)
        })
    }

    /// The same, where a ciphertext's file may still give the length.
    fn mean_of_any_length(&self) -> Self {
        self.each_column(|vector| match &vector.0 {
            Kind::Cipher(node) if node.extent == Extent::Open => vector.wrap(Operation::Mean),
            _ => Ok(vector.mean()),
        })
    }

    pub(crate) fn length_for_mean(length: Option<usize>) -> Result<usize, Diagnostic> {
        length.ok_or_else(|| {
            Diagnostic::new("a mean needs the vector's length")
                .help("declare it, as in `input x length 30`, or write `sum(x) / 30`")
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
            vector.wrap(Operation::Rotate(steps))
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
        if let Err(refusal) = Function::check_degree(degree) {
            return refusal.into();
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
            vector.wrap(Operation::Within(Interval::stated(&range)?))
        })
    }

    fn wrap(&self, operation: Operation) -> Result<Self, Diagnostic> {
        Ok(Self::cipher(operation, &[self.node("this")?]))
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
            match (&self.0, &other.0) {
                (Kind::Table(_), Kind::Table(_) | Kind::Cipher(_)) | (_, Kind::Table(_)) | (Kind::Matrix(_), Kind::Matrix(_)) => Diagnostic::new(format!(
                    "`@` can't multiply {} by {}", self.describe(), other.describe()
                ))
                .help("a table takes a vector or a matrix in the clear on its right. For products of encrypted columns, write `dot` for each pair"),
                _ => self.mismatch(other).help(MATCH_THE_SIDES),
            }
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
        Kind::Cipher(node) if is_long_enough => {
            Some(Formula::cipher(Operation::Matrix(rows.clone()), &[node]))
        }
        _ => None,
    }
}

//! Formulas as they are written: a graph of operations that knows nothing of levels or scales.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use keyloom_ckks::Complex64;
use keyloom_input::Diagnostic;

use super::Function;
use crate::placement::Clear;
use crate::program::{Interval, Numbers, Place, Plain, Value};

/// A number, a vector, a matrix or a table, encrypted or not. Cloning is cheap.
///
/// Formulas combine by `+ - * /` and by their methods. One that makes no sense, such as a sum of vectors
/// of different lengths, carries its refusal to [`Formula::check`], or to the builder that is given it.
#[derive(Clone, Debug)]
pub struct Formula(pub(super) Kind);

pub(super) type Rows = Arc<[Vec<Complex64>]>;

#[derive(Clone, Debug)]
pub(super) enum Kind {
    Clear(Clear),
    Matrix(Rows),
    Cipher(Arc<Node>),
    /// Its columns, which are ciphertexts.
    Table(Arc<[Formula]>),
    Refused(Arc<Diagnostic>),
}

/// Which slots of a ciphertext count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Extent {
    /// Slot 0, and as many more as a vector that it meets has values. The rest hold leftovers.
    Number,
    /// So many, with zeros after them.
    Vector(usize),
    /// All of them, since the length isn't known.
    Open,
}

#[derive(Clone, Debug)]
pub(super) enum Operation {
    Given(Value),
    Add,
    Multiply,
    Offset(Clear),
    Scale(Clear),
    Power(u32),
    Total,
    Rotate(i64),
    Conjugate,
    Matrix(Rows),
    Apply(Function, Option<usize>),
    Within(Interval),
}

pub(super) struct Node {
    /// Greater than its operands'.
    pub serial: u64,
    pub operation: Operation,
    pub operands: Vec<Arc<Node>>,
    pub extent: Extent,
    pub place: OnceLock<Place>,
}

impl fmt::Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} as {:?}", self.operation, self.extent)
    }
}

/// Without recursion, which a long chain would overflow the stack with.
impl Drop for Node {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.operands);
        while let Some(operand) = pending.pop() {
            if let Some(mut last) = Arc::into_inner(operand) {
                pending.append(&mut last.operands);
            }
        }
    }
}

impl Formula {
    /// A vector in the clear. One of a single value acts as a number.
    pub fn vector(values: impl IntoIterator<Item = impl Into<Complex64>>) -> Self {
        Self::clear(Clear::Vector(values.into_iter().map(Into::into).collect()))
    }

    /// A matrix in the clear, from its rows.
    pub fn matrix<T: Into<Complex64>>(
        rows: impl IntoIterator<Item = impl IntoIterator<Item = T>>,
    ) -> Self {
        let rows = rows
            .into_iter()
            .map(|row| row.into_iter().map(Into::into).collect());
        let rows: Rows = rows.collect();
        let width = rows.first().map_or(0, Vec::len);
        if let Some(row) = rows.iter().position(|row| row.len() != width) {
            let (row, length) = (row + 1, rows[row].len());
            let message =
                format!("row {row} of the matrix has a length of {length}, and row 1 of {width}");
            return Diagnostic::new(message).into();
        }
        if width == 0 || !rows.iter().flatten().all(|entry| entry.is_finite()) {
            return Diagnostic::new("the matrix is empty, or has an entry that is not finite")
                .into();
        }
        Self(Kind::Matrix(rows))
    }

    /// What `[a, b, c]` means: a vector of numbers, a matrix of rows, or a table of encrypted columns.
    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        let items: Vec<Self> = items.into_iter().collect();
        if let Some(refusal) = items.iter().find_map(|item| item.check().err()) {
            return refusal.into();
        }
        let clear = items.iter().map(|item| match &item.0 {
            Kind::Clear(clear) => Some(clear),
            _ => None,
        });
        match clear.collect::<Option<Vec<&Clear>>>() {
            Some(rows) if rows.iter().all(|row| row.values().len() == 1) => {
                Self::vector(rows.iter().map(|row| row.at(0)))
            }
            Some(rows) => Self::matrix(rows.iter().map(|row| row.values().to_vec())),
            None if items.iter().all(Self::is_ciphertext) => Self(Kind::Table(items.into())),
            None => Diagnostic::new(
                "a list holds only numbers, only rows of numbers, or only ciphertexts",
            )
            .into(),
        }
    }

    /// The refusal that it carries, if any.
    pub fn check(&self) -> Result<(), Diagnostic> {
        match &self.0 {
            Kind::Refused(refusal) => Err(Diagnostic::clone(refusal)),
            _ => Ok(()),
        }
    }

    /// How many values it has, if it is a number, or a vector of a known length.
    pub fn length(&self) -> Option<usize> {
        match &self.0 {
            Kind::Clear(clear) => Some(clear.values().len()),
            Kind::Cipher(node) => node.extent.length(),
            _ => None,
        }
    }

    /// The columns, if it is a table.
    pub fn columns(&self) -> Option<&[Self]> {
        match &self.0 {
            Kind::Table(columns) => Some(columns),
            _ => None,
        }
    }

    pub(crate) fn is_ciphertext(&self) -> bool {
        matches!(self.0, Kind::Cipher(_))
    }

    pub(crate) fn as_clear(&self) -> Option<&Clear> {
        match &self.0 {
            Kind::Clear(clear) => Some(clear),
            _ => None,
        }
    }

    /// Says that what has no line yet was written on this one, and gives the number of such operations.
    pub(crate) fn stamp(&self, place: &Place) -> usize {
        let roots = self.columns().unwrap_or(std::slice::from_ref(self));
        let roots = roots.iter().filter_map(|root| root.node("").ok());
        let (mut pending, mut count) = (roots.collect::<Vec<_>>(), 0);
        while let Some(node) = pending.pop() {
            if node.place.set(place.clone()).is_ok() {
                pending.extend(&node.operands);
                count += 1;
            }
        }
        count
    }

    /// `user` needs it to be one ciphertext.
    pub(super) fn node(&self, user: &str) -> Result<&Arc<Node>, Diagnostic> {
        self.check()?;
        match &self.0 {
            Kind::Cipher(node) => Ok(node),
            _ => Err(Diagnostic::new(format!(
                "{user} needs a ciphertext, and this is {}",
                self.describe()
            ))),
        }
    }

    pub(crate) fn describe(&self) -> String {
        match (&self.0, self.length()) {
            (Kind::Clear(_), Some(1)) => "a number".to_owned(),
            (Kind::Clear(_), Some(length)) => format!("a plaintext of {length} values"),
            (Kind::Matrix(rows), _) => format!("a {} by {} matrix", rows.len(), rows[0].len()),
            (Kind::Table(columns), _) => format!("a table of {} columns", columns.len()),
            (_, Some(length)) => format!("a ciphertext of length {length}"),
            _ => "a ciphertext".to_owned(),
        }
    }

    pub(super) fn clear(clear: Clear) -> Self {
        match *clear.values() {
            [] => Diagnostic::new("the vector has no values").into(),
            ref values if !values.iter().all(|value| value.is_finite()) => {
                Diagnostic::new("a constant here is not a finite number").into()
            }
            [value] => Self(Kind::Clear(Clear::Number(value))),
            _ => Self(Kind::Clear(clear)),
        }
    }

    pub(super) fn cipher(operation: Operation, operands: &[&Arc<Node>], extent: Extent) -> Self {
        static SERIALS: AtomicU64 = AtomicU64::new(0);
        Self(Kind::Cipher(Arc::new(Node {
            serial: SERIALS.fetch_add(1, Ordering::Relaxed),
            operation,
            operands: operands.iter().copied().cloned().collect(),
            extent,
            place: OnceLock::new(),
        })))
    }
}

impl Extent {
    pub fn length(self) -> Option<usize> {
        match self {
            Self::Number => Some(1),
            Self::Vector(length) => Some(length),
            Self::Open => None,
        }
    }

    pub fn of(clear: &Clear) -> Self {
        match clear {
            Clear::Number(_) => Self::Number,
            Clear::Vector(values) => Self::Vector(values.len()),
        }
    }
}

impl From<f64> for Formula {
    fn from(value: f64) -> Self {
        Self::clear(value.into())
    }
}

impl From<Complex64> for Formula {
    fn from(value: Complex64) -> Self {
        Self::clear(Clear::Number(value))
    }
}

/// The compiler chooses the scale, whatever the plaintext asks for.
impl From<Plain> for Formula {
    fn from(plain: Plain) -> Self {
        match plain.numbers {
            Numbers::Constant(value) => value.into(),
            Numbers::Slots(values) => Self::clear(Clear::Vector(values)),
        }
    }
}

impl From<&Self> for Formula {
    fn from(formula: &Self) -> Self {
        formula.clone()
    }
}

impl From<Diagnostic> for Formula {
    fn from(refusal: Diagnostic) -> Self {
        Self(Kind::Refused(refusal.into()))
    }
}

//! Formulas: the handles by which a graph is written.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use keyloom_ckks::Complex64;
use keyloom_input::Diagnostic;

use super::operation::{Rows, check_constant, check_matrix};
use super::{Extent, Operation, Sparse};
use crate::clear::Clear;
use crate::place::Place;
use crate::program::Plain;

/// A number, a vector, a matrix or a table, encrypted or not. Cloning is cheap.
///
/// Formulas combine by `+ - * /` and by their methods. One that makes no sense, such as a sum of vectors
/// of different lengths, carries its refusal to [`Formula::check`], or to the builder that is given it.
#[derive(Clone, Debug)]
pub struct Formula(pub(super) Kind);

#[derive(Clone, Debug)]
pub(super) enum Kind {
    Clear(Clear),
    Matrix(Rows),
    /// A constant of any other shape, as a flat vector.
    Array(Arc<[usize]>, Clear),
    Sparse(Arc<Sparse>),
    Cipher(Arc<Node>),
    /// Its columns, which are ciphertexts.
    Table(Arc<[Formula]>),
    Refused(Arc<Diagnostic>),
}

/// An operation on ciphertexts.
pub(crate) struct Node {
    /// Greater than its operands'.
    pub serial: u64,
    pub operation: Operation,
    pub operands: Vec<Arc<Node>>,
    pub extent: Extent,
    /// Its shape, if it is a tensor.
    pub shape: Option<Arc<[usize]>>,
    pub place: OnceLock<Place>,
}

impl Node {
    pub fn new(operation: Operation, operands: &[&Arc<Self>]) -> Result<Arc<Self>, Diagnostic> {
        static SERIALS: AtomicU64 = AtomicU64::new(0);
        let extents: Vec<Extent> = operands.iter().map(|operand| operand.extent).collect();
        let shapes = operands
            .iter()
            .map(|operand| (operand.extent, operand.shape.clone()));
        Ok(Arc::new(Self {
            shape: operation.shape(&shapes.collect::<Vec<_>>())?,
            serial: SERIALS.fetch_add(1, Ordering::Relaxed),
            extent: operation.extent(&extents)?,
            operation,
            operands: operands.iter().copied().cloned().collect(),
            place: OnceLock::new(),
        }))
    }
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
        check_matrix(&rows).map_or_else(Self::from, |_| Self(Kind::Matrix(rows)))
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
            None if items.iter().all(|item| item.flat_constant().is_some()) => {
                Self::stack(&items, 0)
            }
            None if items.iter().all(Self::is_ciphertext) => Self(Kind::Table(items.into())),
            None => Diagnostic::new(
                "a list holds only numbers, only rows of numbers, or only ciphertexts",
            )
            .into(),
        }
    }

    /// The table of these columns, which are those of the input `name`.
    #[doc(hidden)]
    pub fn table(name: &str, columns: Vec<Self>) -> Self {
        if columns.is_empty() {
            return Diagnostic::new(format!("the table `{name}` has no columns")).into();
        }
        Self::list(columns)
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

    /// Says that its operations were written on this line, but for those that have a line already.
    #[doc(hidden)]
    pub fn written_at(&self, file: &str, line: usize) {
        self.stamp(&Place {
            file: file.into(),
            line,
        });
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
    pub(crate) fn node(&self, user: &str) -> Result<&Arc<Node>, Diagnostic> {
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
            (Kind::Array(..) | Kind::Sparse(_), _) => format!(
                "an array of the shape {:?}",
                self.shape().unwrap_or_default()
            ),
            (Kind::Cipher(node), _) if node.shape.is_some() => format!(
                "a tensor of the shape {:?}",
                self.shape().unwrap_or_default()
            ),
            (Kind::Table(columns), _) => format!("a table of {} columns", columns.len()),
            (_, Some(length)) => format!("a ciphertext of length {length}"),
            _ => "a ciphertext".to_owned(),
        }
    }

    pub(super) fn clear(clear: Clear) -> Self {
        match check_constant(&clear).map(Clear::values) {
            Err(refusal) => refusal.into(),
            Ok(&[value]) => Self(Kind::Clear(Clear::Number(value))),
            Ok(_) => Self(Kind::Clear(clear)),
        }
    }

    pub(crate) fn cipher(operation: Operation, operands: &[&Arc<Node>]) -> Self {
        Node::new(operation, operands).map_or_else(Self::from, Self::from)
    }
}

impl From<Arc<Node>> for Formula {
    fn from(node: Arc<Node>) -> Self {
        Self(Kind::Cipher(node))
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
        Self::clear(plain.numbers)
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

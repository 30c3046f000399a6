//! The operations of a graph, and the extents of their results.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use keyloom_ckks::Complex64;
use keyloom_input::Diagnostic;
use serde::{Deserialize, Serialize};

use super::{Approximation, ByHand, Declared, Function, Input, Map};
use crate::clear::Clear;
use crate::program::Value;
use crate::range::{Bounds, Interval};

pub(crate) type Rows = Arc<[Vec<Complex64>]>;

/// Twenty levels of squaring.
pub(crate) const LARGEST_EXPONENT: u32 = 1 << 20;

/// The shape of a ciphertext's data: which slots count, and what the others hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    /// Slot 0, and as many more as a vector that it meets has values. The rest hold leftovers.
    Number,
    /// So many, with zeros after them.
    Vector(usize),
    /// So many, with copies of them or with leftovers after them. Only the pass `padding` gives this.
    Unpadded { length: usize, has_copies: bool },
    /// All of them, since the length isn't known.
    Open,
}

/// A ciphertext that a program has already.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Computed {
    pub value: Value,
    pub bounds: Bounds,
    pub extent: Extent,
}

/// Those that serde skips depend on parameters, so only passes make them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Operation {
    Input(Arc<Input>),
    ByHand(ByHand),
    Add,
    Multiply,
    Offset(Clear),
    Scale(Clear),
    Power(u32),
    Total,
    /// The mean of a vector whose length only its ciphertext's file may give.
    Mean,
    Rotate(i64),
    Conjugate,
    Matrix(Rows),
    Apply(Function, Option<usize>),
    Within(Interval),
    Series(Arc<Approximation>),
    /// 1 above this gap round zero, and 0 below it.
    Step(Option<f64>),
    /// `max(x, 0)`, within this error.
    Ramp(Option<f64>),
    /// Its first operand, which is known to be the larger of the other two.
    Larger,
    Bootstrap,
    Map(Arc<Map>),
    #[serde(skip)]
    Computed(Arc<Computed>),
    #[serde(skip)]
    Declared(Arc<Declared>),
    /// Adds to a value its rotation by each of these in turn.
    #[serde(skip)]
    Fold(Arc<[i64]>),
    /// Puts copies of a vector in place of the zeros after it.
    #[serde(skip)]
    Repeat,
}

impl Operation {
    /// What messages and the graph's text call it.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Input(_) | Self::Computed(_) | Self::Declared(_) => "input",
            Self::ByHand(operation) => operation.name(),
            Self::Add | Self::Offset(_) => "+",
            Self::Multiply | Self::Scale(_) => "*",
            Self::Power(_) => "^",
            Self::Total | Self::Fold(_) => "sum",
            Self::Mean => "mean",
            Self::Rotate(_) => "rotate",
            Self::Conjugate => "conj",
            Self::Matrix(_) => "@",
            Self::Apply(function, _) => function.name(),
            Self::Series(fit) => fit.known_name(),
            Self::Step(_) => "greater",
            Self::Ramp(_) => "relu",
            Self::Larger => "maximum",
            Self::Bootstrap => "bootstrap",
            Self::Map(map) => map.name(),
            Self::Within(_) => "range",
            Self::Repeat => "repeat",
        }
    }

    /// The constant that acts slot by slot, if there is one.
    pub fn constant(&self) -> Option<&Clear> {
        match self {
            Self::Offset(clear) | Self::Scale(clear) => Some(clear),
            _ => None,
        }
    }

    /// Whether its result is a ciphertext of the program before any formula is placed on it.
    pub fn is_leaf(&self) -> bool {
        matches!(
            self,
            Self::Input(_) | Self::Computed(_) | Self::Declared(_) | Self::ByHand(_)
        )
    }

    /// The shape of the result, if it is a tensor. Each operand is its extent, and its shape if it is a tensor.
    pub fn shape(
        &self,
        operands: &[(Extent, Option<Arc<[usize]>>)],
    ) -> Result<Option<Arc<[usize]>>, Diagnostic> {
        let mut shapes = operands.iter().map(|(_, shape)| shape);
        let refusal = match (self, shapes.clone().flatten().next()) {
            (Self::Input(input), _) => return Ok(input.shape.as_deref().map(Into::into)),
            (Self::Map(map), _) => return Ok(Some(map.shape().into())),
            (_, None) => return Ok(None),
            (Self::Larger, _) => return Ok(operands[0].1.clone()),
            (Self::ByHand(_) | Self::Rotate(_) | Self::Total | Self::Mean | Self::Matrix(_), _) => {
                Diagnostic::new(format!(
                    "`{}` acts on slots, and the compiler chooses where a tensor's values lie",
                    self.name()
                ))
                .help("write it as a formula. Slices and `concatenate` move a tensor's values")
            }
            (_, Some(shape)) => {
                let size = shape.iter().product();
                let fits = self
                    .constant()
                    .is_none_or(|clear| [1, size].contains(&clear.values().len()));
                if fits && shapes.all(|other| other.as_ref() == Some(shape)) {
                    return Ok(Some(shape.clone()));
                }
                Diagnostic::new(format!("`{}` can't take these operands", self.name()))
            }
        };
        Err(refusal)
    }

    /// The extent of the result. It refuses operands and arguments that make no sense.
    pub fn extent(&self, operands: &[Extent]) -> Result<Extent, Diagnostic> {
        Ok(match (self, operands) {
            (Self::Input(input), []) => input.extent()?,
            (Self::Computed(computed), []) => computed.extent,
            // Whether zeros still follow the values depends on the parameters.
            (Self::ByHand(operation), _) if operation.operands() == operands.len() => Extent::Open,
            (Self::Add, &[a, b]) => a.plus(b)?,
            (Self::Multiply, &[a, b]) => a.times(b)?,
            (Self::Offset(clear), &[a]) => a.plus(Extent::of(check_constant(clear)?))?,
            (Self::Scale(clear), &[a]) => a.times(Extent::of(check_constant(clear)?))?,
            (Self::Total | Self::Mean, [_]) => Extent::Number,
            (Self::Rotate(_), &[a]) if a != Extent::Number => Extent::Open,
            (Self::Matrix(rows), &[a]) => {
                let (height, width) = check_matrix(rows)?;
                if let Some(length) = a.length().filter(|&length| length != width) {
                    return Err(Diagnostic::new(format!(
                        "a {height} by {width} matrix doesn't go with a ciphertext of length {length}"
                    ))
                    .help(MATCH_THE_SIDES));
                }
                Extent::Vector(height)
            }
            (Self::Apply(_, degree), &[a]) => Function::check_degree(*degree).map(|()| a)?,
            (Self::Within(range), &[a]) => {
                Interval::stated(&(range.low..=range.high)).map(|_| a)?
            }
            (Self::Power(1..=LARGEST_EXPONENT) | Self::Conjugate | Self::Bootstrap, &[a])
            | (Self::Larger, &[a, _, _]) => a,
            (Self::Series(fit), &[a]) if fit.is_finite() => a,
            (Self::Step(width) | Self::Ramp(width), &[a]) => {
                match width.filter(|width| !(*width > 0.0 && width.is_finite())) {
                    Some(width) => {
                        return Err(Diagnostic::new(format!(
                            "a gap or an error must be a positive number, and this is {width}"
                        )));
                    }
                    None => a,
                }
            }
            (Self::Map(map), &[a]) => Extent::Vector(map.size(a.length().unwrap_or(0))?),
            _ => {
                return Err(Diagnostic::new(format!(
                    "`{}` can't take these operands",
                    self.name()
                )));
            }
        })
    }
}

pub(super) const MATCH_THE_SIDES: &str =
    "the left side needs as many columns, or values, as the right side has rows";

pub(super) fn check_constant(clear: &Clear) -> Result<&Clear, Diagnostic> {
    match clear.values() {
        [] => Err(Diagnostic::new("the vector has no values")),
        values if !values.iter().all(|value| value.is_finite()) => {
            Err(Diagnostic::new("a constant here is not a finite number"))
        }
        _ => Ok(clear),
    }
}

/// Its height and its width.
pub(super) fn check_matrix(rows: &Rows) -> Result<(usize, usize), Diagnostic> {
    let width = rows.first().map_or(0, Vec::len);
    if let Some(row) = rows.iter().position(|row| row.len() != width) {
        let (row, length) = (row + 1, rows[row].len());
        return Err(Diagnostic::new(format!(
            "row {row} of the matrix has a length of {length}, and row 1 of {width}"
        )));
    }
    if width == 0 || !rows.iter().flatten().all(|entry| entry.is_finite()) {
        return Err(Diagnostic::new(
            "the matrix is empty, or has an entry that is not finite",
        ));
    }
    Ok((rows.len(), width))
}

/// An operation with a NaN in it equals none, not even itself. That only keeps it from being shared.
impl Eq for Operation {}

impl Hash for Operation {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // Adding zero turns -0 into 0, which it equals.
        let mut numbers = |values: &[Complex64]| {
            for value in values {
                state.write_u64(
                    (value.re + 0.0).to_bits() ^ (value.im + 0.0).to_bits().rotate_left(32),
                );
            }
        };
        match self {
            Self::Offset(clear) | Self::Scale(clear) => numbers(clear.values()),
            Self::ByHand(operation) => numbers(operation.plaintext().map_or(&[], Clear::values)),
            Self::Matrix(rows) => rows.iter().for_each(|row| numbers(row)),
            Self::Within(range) => numbers(&[Complex64::new(range.low, range.high)]),
            Self::Input(input) => input.name.hash(state),
            Self::Computed(computed) => computed.value.id.hash(state),
            Self::Rotate(steps) => steps.hash(state),
            Self::Declared(declared) => declared.name.hash(state),
            Self::Map(map) => match &**map {
                Map::Gather(table) | Map::Sum(table, _) => table.hash(state),
                Map::Linear(linear) => linear.matrix.entries().hash(state),
            },
            Self::Power(exponent) => exponent.hash(state),
            _ => self.name().hash(state),
        }
    }
}

impl Extent {
    pub fn of(clear: &Clear) -> Self {
        match clear {
            Clear::Number(_) => Self::Number,
            Clear::Vector(values) => Self::Vector(values.len()),
        }
    }

    /// That of a ciphertext with these bounds. It keeps its length if zeros follow its values, or the library has none.
    pub fn within(bounds: Bounds, slots: usize, repeats_vectors: bool) -> Self {
        let is_padded = bounds.padding == Interval::ZERO || repeats_vectors;
        let length = bounds.length.filter(|&length| length == slots || is_padded);
        length.map_or(Self::Open, Self::Vector)
    }

    pub fn length(self) -> Option<usize> {
        match self {
            Self::Number => Some(1),
            Self::Vector(length) | Self::Unpadded { length, .. } => Some(length),
            Self::Open => None,
        }
    }

    /// A vector of one value is broadcast over a longer one.
    pub fn plus(self, other: Self) -> Result<Self, Diagnostic> {
        match (self, other) {
            (Self::Number, other) | (other, Self::Number) => Ok(other),
            (Self::Open, _) | (_, Self::Open) => Ok(Self::Open),
            (Self::Vector(1), other) | (other, Self::Vector(1)) => Ok(other),
            (Self::Vector(a), Self::Vector(b)) if a != b => Err(Diagnostic::new(format!(
                "a vector of {a} values meets one of {b}"
            ))
            .help("give them the same length; a `sum` or a `mean` combines with any")),
            _ => Ok(self),
        }
    }

    pub fn times(self, other: Self) -> Result<Self, Diagnostic> {
        match (self, other) {
            // The zeros after a vector clear the rest of the other factor.
            (Self::Open, vector @ Self::Vector(_)) | (vector @ Self::Vector(_), Self::Open) => {
                Ok(vector)
            }
            _ => self.plus(other),
        }
    }
}

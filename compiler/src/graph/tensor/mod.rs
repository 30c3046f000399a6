//! Formulas with NumPy's shapes: broadcasting, views and sums along axes.

mod comparisons;
mod map;
mod products;
mod statistics;

use std::sync::Arc;

use keyloom_ckks::Complex64;
use keyloom_input::Diagnostic;

pub(crate) use self::map::{Linear, Map, Sparse, Table};
pub use self::products::Window;
use super::formula::Kind;
use super::{Extent, Formula, Operation};
use crate::clear::Clear;
use crate::layout::{NONE, size_of_shape};

type Built = Result<Formula, Diagnostic>;

/// What NumPy takes between the square brackets for one axis. Negative positions count from the end.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Index {
    /// One position, which removes the axis.
    At(i64),
    /// `start:stop:step`.
    Slice(Option<i64>, Option<i64>, Option<i64>),
    /// These positions, in this order.
    Each(Vec<i64>),
    /// A new axis of length 1.
    NewAxis,
    /// All of as many axes as the other indices leave.
    Rest,
}

impl Formula {
    /// An array in the clear, from its values in row-major order.
    pub fn array(shape: &[usize], values: impl IntoIterator<Item = impl Into<Complex64>>) -> Self {
        let values: Vec<Complex64> = values.into_iter().map(Into::into).collect();
        attempt(|| match (shape, size_of_shape(shape)?) {
            (_, size) if size != values.len() => Err(Diagnostic::new(format!(
                "{} values don't fill the shape {shape:?}",
                values.len()
            ))),
            (&[_, width], _) => Ok(Self::matrix(
                values.chunks(width).map(|row| row.iter().copied()),
            )),
            _ => Self::vector(values).with_shape(shape),
        })
    }

    /// Its shape as NumPy would give it. A vector with no length has none.
    pub fn shape(&self) -> Option<Vec<usize>> {
        match &self.0 {
            Kind::Clear(Clear::Number(_)) => Some(Vec::new()),
            Kind::Clear(Clear::Vector(values)) => Some(vec![values.len()]),
            Kind::Matrix(rows) => Some(vec![rows.len(), rows[0].len()]),
            Kind::Array(shape, _) => Some(shape.to_vec()),
            Kind::Sparse(matrix) => Some(vec![matrix.height(), matrix.width]),
            Kind::Cipher(node) => node
                .shape
                .as_deref()
                .map(<[_]>::to_vec)
                .or(node.extent.shape()),
            Kind::Table(columns) => Some([columns[0].shape()?, vec![columns.len()]].concat()),
            Kind::Refused(_) => None,
        }
    }

    /// Whether the compiler chooses where its values lie. An input with a shape is a tensor, and so is whatever
    /// comes from a tensor or from an operation on shapes.
    pub fn is_tensor(&self) -> bool {
        matches!(&self.0, Kind::Cipher(node) if node.shape.is_some())
    }

    /// The same values in another shape. One length may be -1, for whatever the others leave.
    #[must_use]
    pub fn reshape(&self, shape: &[i64]) -> Self {
        attempt(|| {
            let old = self.known_shape()?;
            let size: usize = old.iter().product();
            let stated = shape
                .iter()
                .filter(|&&length| length != -1)
                .fold(1_usize, |size, &length| {
                    size.saturating_mul(length as usize)
                });
            let new: Vec<usize> = shape
                .iter()
                .map(|&length| {
                    if length == -1 {
                        size / stated.max(1)
                    } else {
                        length as usize
                    }
                })
                .collect();
            if size_of_shape(&new).ok() != Some(size)
                || shape.iter().filter(|&&length| length == -1).count() > 1
            {
                return Err(Diagnostic::new(format!(
                    "the shape {old:?} can't become {shape:?}"
                )));
            }
            self.gather(Table::identity(&new))
        })
    }

    /// The axes in this order, or with none in the reverse of theirs.
    #[must_use]
    pub fn transpose(&self, axes: Option<&[i64]>) -> Self {
        attempt(|| {
            let shape = self.known_shape()?;
            let order = axes.map_or(Ok((0..shape.len()).rev().collect()), |axes| {
                distinct_axes(axes, &shape)
            })?;
            if order.len() != shape.len() {
                return Err(Diagnostic::new(format!(
                    "a transposition of the shape {shape:?} must name each of its axes"
                )));
            }
            let whole = Table::identity(&shape);
            self.gather(Table(
                order
                    .into_iter()
                    .map(|axis| whole.0[axis].clone())
                    .collect(),
            ))
        })
    }

    /// What `a[i, j:k]` means. Unlike NumPy, it takes each list of positions along its own axis.
    #[must_use]
    pub fn index(&self, indices: &[Index]) -> Self {
        attempt(|| {
            let shape = self.known_shape()?;
            let taken = indices
                .iter()
                .filter(|index| !matches!(index, Index::NewAxis | Index::Rest))
                .count();
            if taken > shape.len()
                || indices
                    .iter()
                    .filter(|&index| *index == Index::Rest)
                    .count()
                    > 1
            {
                return Err(Diagnostic::new(format!(
                    "there are too many indices for the shape {shape:?}"
                )));
            }
            let (mut axes, mut table, mut start) =
                (Table::identity(&shape).0.into_iter(), Vec::new(), 0);
            for index in indices {
                match index {
                    Index::NewAxis => table.push(vec![0]),
                    Index::Rest => table.extend(axes.by_ref().take(shape.len() - taken)),
                    _ => {
                        let offsets = axes.next().expect("the indices were counted");
                        let chosen: Vec<u32> = positions(index, offsets.len())?
                            .into_iter()
                            .map(|at| offsets[at])
                            .collect();
                        match index {
                            Index::At(_) => start += chosen[0],
                            _ => table.push(chosen),
                        }
                    }
                }
            }
            table.extend(axes);
            let result = Table(table.clone()).shape();
            size_of_shape(&result)?;
            // A table needs an axis to add the start to.
            table.push(vec![start]);
            self.gather(Table(table))?.gather(Table::identity(&result))
        })
    }

    /// The same values with zeros around them: for each axis, so many before and so many after.
    #[must_use]
    pub fn pad(&self, widths: &[[usize; 2]]) -> Self {
        attempt(|| {
            let shape = self.known_shape()?;
            if widths.len() != shape.len() {
                return Err(Diagnostic::new(format!(
                    "the padding must have a pair of widths for each axis of the shape {shape:?}"
                )));
            }
            let padded = shape.iter().zip(widths).map(|(length, [before, after])| {
                length.saturating_add(*before).saturating_add(*after)
            });
            size_of_shape(&padded.collect::<Vec<_>>())?;
            let axes = Table::identity(&shape).0.into_iter().zip(widths);
            self.gather(Table(
                axes.map(|(offsets, &[before, after])| {
                    [vec![NONE; before], offsets, vec![NONE; after]].concat()
                })
                .collect(),
            ))
        })
    }

    /// Joins tensors along an axis that they have.
    pub fn concatenate(parts: &[Self], axis: i64) -> Self {
        attempt(|| match parts {
            [] => Err(Diagnostic::new("there is nothing to join")),
            [part] => Ok(part.clone()),
            _ => {
                let [a, b] = <[_; 2]>::from(parts.split_at(parts.len() / 2))
                    .map(|half| Self::concatenate(half, axis));
                let (first, second) = (a.known_shape()?, b.known_shape()?);
                let axis = distinct_axes(&[axis], &first)?[0];
                if first.len() != second.len()
                    || (0..first.len()).any(|other| other != axis && first[other] != second[other])
                {
                    return Err(Diagnostic::new(format!(
                        "the shapes {first:?} and {second:?} can't be joined along axis {axis}"
                    )));
                }
                let around = |widths| {
                    Vec::from_iter(
                        (0..first.len()).map(|other| if other == axis { widths } else { [0; 2] }),
                    )
                };
                Ok(a.pad(&around([0, second[axis]])) + b.pad(&around([first[axis], 0])))
            }
        })
    }

    /// Joins tensors of one shape along a new axis.
    pub fn stack(parts: &[Self], axis: i64) -> Self {
        let widen = |part: &Self| {
            let mut shape = part.known_shape()?;
            shape.insert(distinct_axes(&[axis], &[&shape[..], &[1]].concat())?[0], 1);
            part.gather(Table::identity(&shape))
        };
        attempt(|| {
            Ok(Self::concatenate(
                &parts.iter().map(widen).collect::<Result<Vec<_>, _>>()?,
                axis,
            ))
        })
    }

    /// Whether arithmetic on these two follows NumPy's rules for shapes.
    pub(super) fn broadcasts_with(&self, other: &Self) -> bool {
        let is_array = |formula: &Self| formula.is_tensor() || matches!(formula.0, Kind::Array(..));
        is_array(self)
            || is_array(other)
            || matches!(
                (&self.0, &other.0),
                (
                    Kind::Matrix(_),
                    Kind::Matrix(_) | Kind::Clear(Clear::Vector(_))
                )
            )
    }

    /// The two in one shape, with those in the clear as flat vectors, and that shape.
    pub(super) fn broadcast(&self, other: &Self) -> Result<([Self; 2], Vec<usize>), Diagnostic> {
        let shape = broadcast_shapes(&self.known_shape()?, &other.known_shape()?)?;
        let widen = |operand: &Self| match operand.as_clear() {
            Some(Clear::Number(_)) => Ok(operand.clone()),
            _ => operand
                .broadcast_to(&shape)
                .map(|wide| wide.flat_constant().map_or(wide, Self::clear)),
        };
        Ok(([widen(self)?, widen(other)?], shape))
    }

    /// A flat vector in the clear, in this shape. Anything else is left as it is.
    pub(super) fn with_shape(self, shape: &[usize]) -> Built {
        self.check()?;
        Ok(match (self.as_clear(), shape) {
            (Some(clear), &[_, _]) => Self::array(
                shape,
                clear.in_slots(shape.iter().product()).iter().copied(),
            ),
            (Some(clear), [_, _, ..] | [1]) => Self(Kind::Array(shape.into(), clear.clone())),
            _ => self,
        })
    }

    fn broadcast_to(&self, shape: &[usize]) -> Built {
        let own = self.known_shape()?;
        size_of_shape(shape)?;
        let mut axes = Table::identity(&own).0;
        axes.splice(..0, vec![vec![0]; shape.len() - own.len()]);
        let repeat = |(offsets, &length): (Vec<u32>, &usize)| {
            if offsets.len() == length {
                offsets
            } else {
                vec![0; length]
            }
        };
        self.gather(Table(axes.into_iter().zip(shape).map(repeat).collect()))
    }

    fn known_shape(&self) -> Result<Vec<usize>, Diagnostic> {
        self.check()?;
        self.shape().ok_or_else(|| {
            Diagnostic::new("this needs its operand's shape, and the operand has no length")
                .help("declare each input's length, as in `input x length 30`; after a rotation, multiply by a plaintext of ones")
        })
    }

    pub(super) fn flat_constant(&self) -> Option<Clear> {
        match &self.0 {
            Kind::Clear(clear) | Kind::Array(_, clear) => Some(clear.clone()),
            Kind::Matrix(rows) => Some(Clear::Vector(rows.concat().into())),
            _ => None,
        }
    }

    fn gather(&self, table: Table) -> Built {
        let (shape, size) = (table.shape(), size_of_shape(&table.shape())?);
        if self.is_tensor() && table == Table::identity(&self.known_shape()?) {
            return Ok(self.clone());
        }
        match self.flat_constant() {
            Some(clear) => {
                let value = |index| {
                    Some(table.at(index))
                        .filter(|&at| at != NONE)
                        .map_or(Complex64::ZERO, |at| clear.at(at as usize))
                };
                Ok(Self::array(&shape, (0..size as u32).map(value)))
            }
            None => self.map(Map::Gather(table)),
        }
    }

    fn map(&self, map: Map) -> Built {
        let operand = self
            .columns()
            .map_or_else(|| self.clone(), |columns| Self::stack(columns, -1));
        let result = Self::cipher(Operation::Map(Arc::new(map)), &[operand.node("this")?]);
        result.check().map(|()| result)
    }
}

impl Extent {
    pub(crate) fn shape(self) -> Option<Vec<usize>> {
        match self {
            Self::Number => Some(Vec::new()),
            _ => Some(vec![self.length()?]),
        }
    }
}

fn attempt(build: impl FnOnce() -> Built) -> Formula {
    build().unwrap_or_else(Formula::from)
}

fn broadcast_shapes(a: &[usize], b: &[usize]) -> Result<Vec<usize>, Diagnostic> {
    let from_end =
        |shape: &[usize], axis: usize| shape.len().checked_sub(axis).map_or(1, |axis| shape[axis]);
    let length = |axis: usize| match (from_end(a, axis), from_end(b, axis)) {
        (first, second) if first == second || first == 1 || second == 1 => Ok(first.max(second)),
        _ => Err(Diagnostic::new(format!(
            "the shapes {a:?} and {b:?} can't be broadcast together"
        ))
        .help("from the last axis on, two lengths must be equal, or one of them 1")),
    };
    (1..=a.len().max(b.len())).rev().map(length).collect()
}

/// The axes as positions from 0.
fn distinct_axes(axes: &[i64], shape: &[usize]) -> Result<Vec<usize>, Diagnostic> {
    let mut found = Vec::new();
    for &axis in axes {
        match from_start(axis, shape.len()) {
            Some(position) if !found.contains(&position) => found.push(position),
            Some(_) => return Err(Diagnostic::new(format!("axis {axis} is named twice"))),
            None => {
                return Err(Diagnostic::new(format!(
                    "the shape {shape:?} has no axis {axis}"
                )));
            }
        }
    }
    Ok(found)
}

fn from_start(position: i64, length: usize) -> Option<usize> {
    let length = length as i64;
    (-length..length)
        .contains(&position)
        .then(|| position.rem_euclid(length) as usize)
}

/// The positions that an index takes along an axis of this length.
fn positions(index: &Index, length: usize) -> Result<Vec<usize>, Diagnostic> {
    let one = |&position: &i64| {
        from_start(position, length).ok_or_else(|| {
            Diagnostic::new(format!(
                "the index {position} is beyond an axis of length {length}"
            ))
        })
    };
    match *index {
        Index::At(position) => Ok(vec![one(&position)?]),
        Index::Each(ref positions) => positions.iter().map(one).collect(),
        Index::Slice(_, _, Some(0)) => Err(Diagnostic::new("a slice's step can't be 0")),
        Index::Slice(start, stop, step) => {
            let (step, length) = (step.unwrap_or(1), length as i64);
            let (first, last) = if step > 0 {
                (0, length)
            } else {
                (-1, length - 1)
            };
            let end = |end: i64| {
                if end < 0 {
                    end.saturating_add(length)
                } else {
                    end
                }
                .clamp(first, last)
            };
            let (start, stop, stride) =
                (start.map(end), stop.map(end), step.unsigned_abs() as usize);
            let chosen: Vec<i64> = match step > 0 {
                true => (start.unwrap_or(first)..stop.unwrap_or(last))
                    .step_by(stride)
                    .collect(),
                false => (stop.unwrap_or(first) + 1..=start.unwrap_or(last))
                    .rev()
                    .step_by(stride)
                    .collect(),
            };
            Ok(chosen
                .into_iter()
                .map(|position| position as usize)
                .collect())
        }
        Index::NewAxis | Index::Rest => Ok((0..length).collect()),
    }
}

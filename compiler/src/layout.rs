//! Where a tensor's values lie in the slots of its ciphertexts.

use std::ops::RangeInclusive;
use std::sync::Arc;

use keyloom_input::Diagnostic;
use serde::{Deserialize, Serialize};

/// Stands for no value: a slot that holds zero.
pub(crate) const NONE: u32 = u32::MAX;
/// The most values in a tensor. The smallest ciphertexts for so many fill 8 GiB.
pub(crate) const MOST_VALUES: usize = 1 << 28;
const MOST_AXES: usize = 16;

/// For each slot of a ciphertext, the row-major index of the tensor's value that it holds.
pub(crate) type Packing = Arc<[u32]>;

pub(crate) fn size_of_shape(shape: &[usize]) -> Result<usize, Diagnostic> {
    let size = shape
        .iter()
        .try_fold(1_usize, |size, &length| size.checked_mul(length));
    match size {
        Some(size @ 1..=MOST_VALUES) if shape.len() <= MOST_AXES => Ok(size),
        Some(0) => Err(Diagnostic::new(format!("a tensor of the shape {shape:?} has no values"))),
        _ => Err(Diagnostic::new(format!(
            "a tensor of the shape {shape:?} is past the limit of {MOST_VALUES} values and {MOST_AXES} axes"
        ))
        .help("split the data, and run the program on each part")),
    }
}

/// A tensor's shape, and the value that each slot of each of its ciphertexts holds.
///
/// The compiler chooses it. A value may stand in several slots, and an input's value that the program never reads in none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    pub(crate) shape: Vec<usize>,
    pub(crate) parts: Vec<Packing>,
}

impl Layout {
    /// From each ciphertext's slots, as row-major indices into the tensor. A slot with none holds zero.
    pub fn new(
        shape: &[usize],
        ciphertexts: impl IntoIterator<Item = impl IntoIterator<Item = Option<usize>>>,
    ) -> Result<Self, Diagnostic> {
        let size = size_of_shape(shape)?;
        let index = |index: Option<usize>| {
            index.map_or(Some(NONE), |index| (index < size).then_some(index as u32))
        };
        let parts: Option<Vec<Packing>> = ciphertexts
            .into_iter()
            .map(|slots| slots.into_iter().map(index).collect())
            .collect();
        let is_even = |parts: &Vec<Packing>| {
            !parts.is_empty() && parts.iter().all(|part| part.len() == parts[0].len())
        };
        match parts.filter(is_even) {
            Some(parts) => Ok(Self {
                shape: shape.to_vec(),
                parts,
            }),
            None => Err(Diagnostic::new(format!(
                "the layout is not that of a tensor of the shape {shape:?}"
            ))),
        }
    }

    /// The tensor's shape. That of a single number is empty.
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// How many ciphertexts hold it.
    pub fn ciphertexts(&self) -> usize {
        self.parts.len()
    }

    /// The name under which a [`Program`](crate::Program) has one of the ciphertexts of the tensor `name`.
    pub fn ciphertext_name(name: &str, ciphertext: usize) -> String {
        format!("{name}[{ciphertext}]")
    }

    /// What each slot of one ciphertext holds, as [`Layout::new`] takes it.
    pub fn slots(&self, ciphertext: usize) -> impl ExactSizeIterator<Item = Option<usize>> {
        self.parts[ciphertext]
            .iter()
            .map(|&index| (index != NONE).then_some(index as usize))
    }

    /// The slots of one ciphertext, from all the tensor's values in row-major order.
    pub fn pack<T: Copy + Default>(&self, values: &[T], ciphertext: usize) -> Vec<T> {
        self.slots(ciphertext)
            .map(|index| index.map_or(T::default(), |index| values[index]))
            .collect()
    }

    /// The tensor's values in row-major order, from the slots of each ciphertext. Each comes from its first slot.
    pub fn unpack<T: Copy + Default>(&self, ciphertexts: &[Vec<T>]) -> Vec<T> {
        let mut values = vec![T::default(); self.shape.iter().product()];
        for (part, slots) in self.parts.iter().zip(ciphertexts).rev() {
            for (&index, &value) in part
                .iter()
                .zip(slots)
                .rev()
                .filter(|(index, _)| **index != NONE)
            {
                values[index as usize] = value;
            }
        }
        values
    }
}

/// A range for each value of a tensor, as an array that is broadcast over it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RangeArray {
    shape: Vec<usize>,
    ranges: Arc<[RangeInclusive<f64>]>,
}

impl RangeArray {
    /// The ranges of an array of this shape, in row-major order.
    pub fn new(shape: &[usize], ranges: impl IntoIterator<Item = RangeInclusive<f64>>) -> Self {
        Self {
            shape: shape.to_vec(),
            ranges: ranges.into_iter().collect(),
        }
    }

    /// The range of the value with this row-major index, in a tensor of this shape.
    pub fn at(&self, tensor: &[usize], mut index: usize) -> &RangeInclusive<f64> {
        let (mut own, mut stride) = (0, 1);
        for (&length, &own_length) in tensor.iter().rev().zip(self.shape.iter().rev()) {
            own += index % length % own_length * stride;
            (index, stride) = (index / length, stride * own_length);
        }
        &self.ranges[own]
    }

    pub(crate) fn all(&self) -> &[RangeInclusive<f64>] {
        &self.ranges
    }

    pub(crate) fn check(&self, tensor: &[usize]) -> Result<(), Diagnostic> {
        let fits = tensor
            .iter()
            .rev()
            .zip(self.shape.iter().rev())
            .all(|(length, own)| own == length || *own == 1);
        if fits
            && self.shape.len() <= tensor.len()
            && size_of_shape(&self.shape)? == self.ranges.len()
        {
            return Ok(());
        }
        Err(Diagnostic::new(format!(
            "ranges of the shape {:?} can't be broadcast over the shape {tensor:?}",
            self.shape
        )))
    }
}

/// An input or an output of a [`Program`](crate::Program) that is a tensor.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tensor {
    /// Where its values lie.
    pub layout: Layout,
    /// What an input declares of its values.
    pub ranges: Option<RangeArray>,
}

//! The linear maps that move and mix a tensor's values. A tensor is a flat vector, in row-major order.

use std::sync::Arc;

use keyloom_input::Diagnostic;
use serde::{Deserialize, Serialize};

use crate::layout::{MOST_VALUES, NONE, size_of_shape};

/// Takes each index of a tensor to an index of another, or to none: the sum of an offset for each axis.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Table(pub Vec<Vec<u32>>);

impl Table {
    /// The table that leaves a tensor of this shape as it is.
    pub fn identity(shape: &[usize]) -> Self {
        let stride = |axis: usize| shape[axis + 1..].iter().product::<usize>();
        let offsets = |(axis, &length): (usize, &usize)| {
            (0..length)
                .map(|index| (index * stride(axis)) as u32)
                .collect()
        };
        Self(shape.iter().enumerate().map(offsets).collect())
    }

    pub fn shape(&self) -> Vec<usize> {
        self.0.iter().map(Vec::len).collect()
    }

    /// `NONE` stays `NONE`.
    pub fn at(&self, mut index: u32) -> u32 {
        if index == NONE {
            return NONE;
        }
        let mut sum = 0_u32;
        for offsets in self.0.iter().rev() {
            sum = sum.saturating_add(offsets[index as usize % offsets.len()]);
            index /= offsets.len() as u32;
        }
        sum
    }

    pub fn has_gaps(&self) -> bool {
        self.0.iter().flatten().any(|&offset| offset == NONE)
    }

    fn stays_below(&self, size: usize) -> bool {
        let largest = |offsets: &Vec<u32>| {
            offsets
                .iter()
                .filter(|&&offset| offset != NONE)
                .max()
                .map_or(0, |&offset| offset as usize)
        };
        self.0.iter().map(largest).sum::<usize>() < size
    }
}

/// A matrix in the clear, by the entries of each row that are not zero.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sparse {
    pub width: usize,
    /// Where each row's entries end.
    ends: Vec<usize>,
    columns: Vec<u32>,
    weights: Vec<f64>,
}

impl Sparse {
    pub fn new(width: usize) -> Self {
        Self {
            width,
            ..Self::default()
        }
    }

    pub fn push_row(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) {
        for (column, weight) in entries.into_iter().filter(|&(_, weight)| weight != 0.0) {
            self.columns.push(column as u32);
            self.weights.push(weight);
        }
        self.ends.push(self.columns.len());
    }

    /// From entries in any order, as row, column and weight.
    pub fn from_entries(
        height: usize,
        width: usize,
        mut entries: Vec<(usize, usize, f64)>,
    ) -> Self {
        entries.sort_by_key(|&(row, ..)| row);
        let (mut matrix, mut rest) = (Self::new(width), &entries[..]);
        for index in 0..height {
            let row;
            (row, rest) = rest.split_at(rest.partition_point(|&(row, ..)| row == index));
            matrix.push_row(row.iter().map(|&(_, column, weight)| (column, weight)));
        }
        matrix
    }

    pub fn height(&self) -> usize {
        self.ends.len()
    }

    pub fn entries(&self) -> usize {
        self.columns.len()
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, f64)> {
        let run = row.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[row];
        run.map(|at| (self.columns[at] as usize, self.weights[at]))
    }

    pub fn transposed(&self) -> Self {
        let rows = (0..self.height()).flat_map(|row| {
            self.row(row)
                .map(move |(column, weight)| (column, row, weight))
        });
        Self::from_entries(self.width, self.height(), rows.collect())
    }

    fn is_sound(&self) -> bool {
        self.ends.is_sorted()
            && self.ends.last() == Some(&self.columns.len())
            && self.columns.len() == self.weights.len()
            && self
                .columns
                .iter()
                .all(|&column| (column as usize) < self.width)
            && self.weights.iter().all(|weight| weight.is_finite())
    }
}

/// A matrix that acts on the middle axis of a tensor of the shape `[any, width, inner]`.
///
/// Its rows and its columns each run through channels of an image. A plain matrix has images of one pixel.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Linear {
    pub matrix: Arc<Sparse>,
    pub inner: usize,
    /// The pixels in a channel of the operand.
    pub area: usize,
    /// For each pixel of the result, the pixel of the operand whose slot it should take.
    pub anchors: Vec<u32>,
    pub shape: Vec<usize>,
}

impl Linear {
    /// The operand's values that go into one of the result, and their weights.
    pub fn terms(&self, index: u32) -> impl Iterator<Item = (u32, f64)> {
        let (rest, inner) = (index as usize / self.inner, index as usize % self.inner);
        let (outer, row) = (rest / self.matrix.height(), rest % self.matrix.height());
        let index =
            move |column: usize| ((outer * self.matrix.width + column) * self.inner + inner) as u32;
        self.matrix
            .row(row)
            .map(move |(column, weight)| (index(column), weight))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Map {
    /// Each value of the result is the operand's that the table names, or zero. It slices, pads, transposes and broadcasts.
    Gather(Table),
    /// Each value of the operand is added to the result's that the table names.
    Sum(Table, Vec<usize>),
    Linear(Linear),
}

impl Map {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Gather(_) => "gather",
            Self::Sum(..) => "sum",
            Self::Linear(_) => "@",
        }
    }

    pub fn shape(&self) -> Vec<usize> {
        match self {
            Self::Gather(table) => table.shape(),
            Self::Sum(_, shape) | Self::Linear(Linear { shape, .. }) => shape.clone(),
        }
    }

    /// The size of the result, unless the map doesn't suit an operand of this size.
    pub fn size(&self, operand: usize) -> Result<usize, Diagnostic> {
        let size = size_of_shape(&self.shape())?;
        let is_sound = match self {
            Self::Gather(table) => table.stays_below(operand),
            Self::Sum(table, _) => {
                size_of_shape(&table.shape())? == operand
                    && table.stays_below(size)
                    && !table.has_gaps()
            }
            Self::Linear(Linear {
                matrix,
                inner,
                area,
                anchors,
                ..
            }) => {
                let (height, width) = (matrix.height(), matrix.width);
                matrix.is_sound()
                    && [width, *inner, *area, anchors.len()]
                        .iter()
                        .all(|count| (1..=MOST_VALUES).contains(count))
                    && operand.is_multiple_of(width * inner)
                    && operand / width * height == size
                    && width.is_multiple_of(*area)
                    && height.is_multiple_of(anchors.len())
                    && anchors
                        .iter()
                        .all(|&anchor| anchor == NONE || (anchor as usize) < *area)
            }
        };
        is_sound
            .then_some(size)
            .ok_or_else(|| Diagnostic::new(format!("`{}` can't take these operands", self.name())))
    }
}

//! A graph's inputs, and the ciphertexts that stand for them in a run.

use std::ops::RangeInclusive;

use keyloom_ckks::{Level, Params};
use keyloom_input::Diagnostic;
use serde::{Deserialize, Serialize};

use super::Extent;
use crate::layout::{Layout, RangeArray, size_of_shape};
use crate::library::Library;
use crate::program::{Column, Declaration};
use crate::range::{Bounds, Interval};
use crate::steps::Shape;

/// What a [`Graph`](super::Graph) says of an input. Whatever is left open comes from its ciphertext, or from the parameters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Input {
    /// Its name.
    pub name: String,
    /// How many values it has.
    pub length: Option<usize>,
    /// Its shape, if it is a tensor. It then has no `length`.
    pub shape: Option<Vec<usize>>,
    /// Where they all lie.
    pub range: Option<RangeInclusive<f64>>,
    /// Where each value of a tensor lies, in place of `range`.
    pub ranges: Option<RangeArray>,
    /// The table and the heading, if it is a column of a table.
    pub column: Option<Column>,
    /// The level that its ciphertext must have.
    pub level: Option<usize>,
    /// The scale that its ciphertext must have.
    pub scale: Option<f64>,
}

/// What is known of the data that an input will get.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Given {
    /// The ciphertext's level and scale.
    pub shape: Option<Shape>,
    /// The length that its file records. Only one of TenSEAL's vectors takes that length.
    pub length: Option<usize>,
    /// Where its values lie. This counts only for an input that declares no range.
    pub range: Option<RangeInclusive<f64>>,
    /// The layout of a tensor's ciphertexts. With none, the compiler chooses the fastest.
    pub layout: Option<Layout>,
    /// The level and the scale of each of a tensor's ciphertexts, in place of `shape`.
    pub shapes: Vec<Shape>,
}

/// An input under given parameters.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Declared {
    pub name: String,
    pub declaration: Declaration,
    pub bounds: Bounds,
    /// Whether the compiler may choose its level.
    pub is_free: bool,
}

impl Given {
    /// A ciphertext of this shape, whose file records this length.
    pub fn ciphertext(shape: Shape, length: Option<usize>) -> Self {
        Self {
            shape: Some(shape),
            length,
            ..Self::default()
        }
    }
}

impl Input {
    /// An input of which only the name is known.
    pub fn new(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            length: None,
            shape: None,
            range: None,
            ranges: None,
            column: None,
            level: None,
            scale: None,
        }
    }

    /// The same, with this many values.
    #[must_use]
    pub fn with_length(self, length: usize) -> Self {
        Self {
            length: Some(length),
            ..self
        }
    }

    /// The same, as a tensor of this shape.
    #[must_use]
    pub fn with_shape(self, shape: &[usize]) -> Self {
        Self {
            shape: Some(shape.to_vec()),
            ..self
        }
    }

    /// The same, with values in this range.
    #[must_use]
    pub fn with_range(self, range: RangeInclusive<f64>) -> Self {
        Self {
            range: Some(range),
            ..self
        }
    }

    /// The column with this heading, in the table that has this input's name.
    #[must_use]
    pub fn column(&self, heading: &str) -> Self {
        let column = Column::new(&self.name, heading);
        Self {
            name: column.input_name(),
            column: Some(column),
            ..self.clone()
        }
    }

    /// What a program under these parameters declares for it. Refuses what they can't hold.
    pub fn declaration(&self, params: &Params, given: &Given) -> Result<Declaration, Diagnostic> {
        let level = self.level.map_or(params.fresh_level(), Level);
        params.check_level(level)?;
        let shape = given.shape.unwrap_or_else(|| Shape {
            level,
            scale: self.scale.unwrap_or(params.scale_at(level)),
        });
        let other_scale = self
            .scale
            .is_some_and(|scale| (scale / shape.scale - 1.0).abs() > 1e-6);
        if self.level.is_some_and(|level| level != shape.level.0) || other_scale {
            return Err(Diagnostic::new(format!(
                "the ciphertext for `{}` has level {} and scale 2^{:.6}, unlike this line",
                self.name,
                shape.level,
                shape.scale.log2()
            )));
        }
        let declaration = Declaration {
            length: self
                .length
                .or(given.length.filter(|_| Library::of(params).repeats_vectors)),
            range: self.range.clone().or_else(|| given.range.clone()),
            column: self.column.clone(),
            shape: Some(shape),
        };
        declaration.bounds(&self.name, params).map(|_| declaration)
    }

    pub(crate) fn declare(&self, params: &Params, given: &Given) -> Result<Declared, Diagnostic> {
        let declaration = self.declaration(params, given)?;
        Ok(Declared {
            name: self.name.clone(),
            bounds: declaration.bounds(&self.name, params)?,
            declaration,
            is_free: given.shape.is_none() && self.level.is_none() && self.scale.is_none(),
        })
    }

    pub(crate) fn range_array(&self) -> Option<RangeArray> {
        self.ranges
            .clone()
            .or_else(|| Some(RangeArray::new(&[], [self.range.clone()?])))
    }

    pub(super) fn extent(&self) -> Result<Extent, Diagnostic> {
        self.range.as_ref().map(Interval::stated).transpose()?;
        if let Some(ranges) = &self.ranges {
            ranges.check(self.shape.as_deref().unwrap_or_default())?;
            ranges
                .all()
                .iter()
                .try_for_each(|range| Interval::stated(range).map(drop))?;
        }
        if let Some(shape) = &self.shape {
            if self.length.is_some() || self.column.is_some() {
                return Err(Diagnostic::new(format!(
                    "`{}` has a shape, so it can have no length and no columns",
                    self.name
                )));
            }
            return size_of_shape(shape).map(Extent::Vector);
        }
        Ok(self.length.map_or(Extent::Open, Extent::Vector))
    }
}

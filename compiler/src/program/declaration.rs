//! What a program says of its inputs: their lengths and their ranges.

use std::ops::RangeInclusive;

use keyloom_ckks::Params;
use keyloom_input::Diagnostic;
use serde::{Deserialize, Serialize};

use super::{Program, Value, check_scale};
use crate::library::Library;
use crate::range::{Bounds, Interval};
use crate::steps::{Note, Shape};

/// What an input's data will be. The compiler relies on it, and can't check it on a ciphertext.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Declaration {
    /// How many values there are. The slots after them hold zeros, or under TenSEAL's context copies.
    pub length: Option<usize>,
    /// Where they all lie.
    pub range: Option<RangeInclusive<f64>>,
    /// The table and the heading, if the input is a column of a table.
    pub column: Option<Column>,
    /// The ciphertext's level and scale, if it isn't fresh.
    pub shape: Option<Shape>,
}

/// A column of an input that is a table.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Column {
    /// The table's name in the program.
    pub table: String,
    /// The column's heading in the table's file.
    pub heading: String,
}

impl Declaration {
    /// The same, with this many values.
    #[must_use]
    pub fn with_length(self, length: usize) -> Self {
        Self {
            length: Some(length),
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

    /// The same, at this level and scale.
    #[must_use]
    pub fn with_shape(self, shape: Shape) -> Self {
        Self {
            shape: Some(shape),
            ..self
        }
    }

    /// Where the slots of the input `name` lie. Refuses what the parameters can't hold.
    pub(crate) fn bounds(&self, name: &str, params: &Params) -> Result<Bounds, Diagnostic> {
        let (slots, library) = (params.slots(), Library::of(params));
        if let Some(length) = self.length.filter(|n| !(1..=slots).contains(n)) {
            return Err(Diagnostic::new(format!(
                "`{name}` has a length of {length}, and these parameters hold 1 to {slots} values"
            ))
            .help(library.remedies.slots));
        }
        let range = self.range.as_ref().map(Interval::stated).transpose()?;
        if let Some(shape) = self.shape {
            params
                .check_level(shape.level)
                .and(check_scale(shape.scale))?;
        }
        let bounds = Bounds::vector(range.unwrap_or(Interval::UNIT), self.length, slots);
        Ok(Bounds {
            padding: if library.repeats_vectors {
                bounds.all()
            } else {
                bounds.padding
            },
            is_assumed: range.is_none(),
            ..bounds
        })
    }
}

impl Column {
    /// The column with this heading in the table of this name.
    pub fn new(table: &str, heading: &str) -> Self {
        Self {
            table: table.to_owned(),
            heading: heading.to_owned(),
        }
    }

    /// The name of its ciphertext: `TABLE.HEADING`, with `_` for whatever can't stand in a name.
    pub fn input_name(&self) -> String {
        let heading = self.heading.replace(|c: char| !c.is_alphanumeric(), "_");
        format!("{}.{heading}", self.table)
    }
}

impl Program {
    /// Adds an input of which this much is known.
    pub fn declare(&mut self, name: &str, declaration: Declaration) -> Result<Value, Diagnostic> {
        let bounds = declaration.bounds(name, self.params())?;
        let value = self.input_of(
            name,
            declaration.shape.unwrap_or(Shape::fresh(self.params())),
        )?;
        self.note(value, Note::Range(bounds));
        self.declarations.insert(name.to_owned(), declaration);
        Ok(value)
    }

    /// Each input's name and declaration, in the order of their names. Every one has its shape.
    pub fn declared_inputs(&self) -> impl Iterator<Item = (&str, Declaration)> {
        self.inputs().map(|(name, shape)| {
            let declaration = self.declarations.get(name).cloned().unwrap_or_default();
            (name, declaration.with_shape(shape))
        })
    }

    /// The same in the order in which they were added, which is that of a table's columns.
    #[doc(hidden)]
    pub fn inputs_as_declared(&self) -> Vec<(&str, Declaration)> {
        let mut inputs: Vec<_> = self.declared_inputs().collect();
        inputs.sort_by_key(|(name, _)| self.steps.inputs[*name].0);
        inputs
    }
}

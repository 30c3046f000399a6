//! What a program says of its inputs: their lengths and their ranges.

use std::ops::RangeInclusive;

use keyloom_input::Diagnostic;

use super::{Bounds, Interval, Program, Shape, Value};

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
#[derive(Clone, Debug, PartialEq, Eq)]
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
        let slots = self.params().slots();
        if let Some(length) = declaration.length.filter(|n| !(1..=slots).contains(n)) {
            return Err(Diagnostic::new(format!(
                "`{name}` has a length of {length}, and these parameters hold 1 to {slots} values"
            ))
            .help(self.remedy(
                "`keyloom params --for PROGRAM` finds parameters with enough slots, up to 32768",
                "SetBatchSize",
            )));
        }
        let range = declaration.range.as_ref().map(interval).transpose()?;
        let shape = declaration.shape.unwrap_or(Shape::fresh(self.params()));
        let value = self.input_of(name, shape)?;
        let mut bounds = Bounds {
            is_assumed: range.is_none(),
            ..Bounds::vector(range.unwrap_or(Interval::UNIT), declaration.length, slots)
        };
        if self.params().is_for_vectors() {
            bounds.padding = bounds.all();
        }
        self.set_bounds(value, bounds);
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
        inputs.sort_by_key(|(name, _)| self.inputs[*name].0);
        inputs
    }

    /// How many of an output's slots hold its values, if that follows from the inputs' lengths.
    pub fn output_length(&self, name: &str) -> Option<usize> {
        self.estimates[self.outputs.get(name)?.0].bounds.length
    }
}

pub(crate) fn interval(range: &RangeInclusive<f64>) -> Result<Interval, Diagnostic> {
    let (low, high) = (*range.start(), *range.end());
    if low.is_finite() && high.is_finite() && low <= high {
        return Ok(Interval::new(low, high));
    }
    Err(Diagnostic::new(format!("{low} to {high} is not a range"))
        .help("give two finite numbers, the lower first, as in `range -1 1`"))
}

//! Numbers that are to be encrypted.

use keyloom_ckks::Complex64;
use keyloom_input::Diagnostic;
use keyloom_tables::Numbers;

/// The numbers for one input. If they come from a file, a refusal names the line at fault.
#[derive(Clone, Debug)]
pub struct Data {
    contents: Contents,
    /// With none, any tensor of as many values takes them.
    pub(super) shape: Option<Vec<usize>>,
}

#[derive(Clone, Debug)]
enum Contents {
    Values(Vec<Complex64>),
    File(Numbers),
}

impl Data {
    /// These values, one to a slot, or those of a tensor in row-major order.
    pub fn new(values: impl IntoIterator<Item = impl Into<Complex64>>) -> Self {
        Self {
            contents: Contents::Values(values.into_iter().map(Into::into).collect()),
            shape: None,
        }
    }

    /// The same values as an array of this shape, which a tensor of another shape refuses.
    #[must_use]
    pub fn with_shape(self, shape: &[usize]) -> Self {
        Self {
            shape: Some(shape.to_vec()),
            ..self
        }
    }

    /// The values.
    pub fn values(&self) -> &[Complex64] {
        match &self.contents {
            Contents::Values(values) => values,
            Contents::File(numbers) => &numbers.values,
        }
    }

    /// Names the file, and the line of the value at `index` if there is such a value.
    pub(super) fn locate(&self, diagnostic: Diagnostic, index: usize) -> Diagnostic {
        let Contents::File(numbers) = &self.contents else {
            return diagnostic;
        };
        match numbers.lines().get(index) {
            Some(&line) => diagnostic.in_file(numbers.file()).at_line(line),
            None => diagnostic.in_file(numbers.file()),
        }
    }

    /// Names the first value that is beyond the `slots`, or else the largest.
    pub(crate) fn locate_excess(&self, diagnostic: Diagnostic, slots: usize) -> Diagnostic {
        match &self.contents {
            Contents::Values(_) => diagnostic,
            Contents::File(numbers) => numbers.locate(diagnostic, slots),
        }
    }
}

impl From<Numbers> for Data {
    fn from(numbers: Numbers) -> Self {
        Self {
            contents: Contents::File(numbers),
            shape: None,
        }
    }
}

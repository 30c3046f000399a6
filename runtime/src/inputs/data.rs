//! Numbers that are to be encrypted.

use keyloom_ckks::Complex64;
use keyloom_input::Diagnostic;
use keyloom_tables::Numbers;

/// The numbers for one ciphertext. If they come from a file, a refusal names the line at fault.
#[derive(Clone, Debug)]
pub struct Data(Contents);

#[derive(Clone, Debug)]
enum Contents {
    Values(Vec<Complex64>),
    File(Numbers),
}

impl Data {
    /// These values, one to a slot.
    pub fn new(values: impl IntoIterator<Item = impl Into<Complex64>>) -> Self {
        Self(Contents::Values(
            values.into_iter().map(Into::into).collect(),
        ))
    }

    /// The values.
    pub fn values(&self) -> &[Complex64] {
        match &self.0 {
            Contents::Values(values) => values,
            Contents::File(numbers) => &numbers.values,
        }
    }

    /// Names the file, and the line of the value at `index` if there is such a value.
    pub(super) fn locate(&self, diagnostic: Diagnostic, index: usize) -> Diagnostic {
        let Contents::File(numbers) = &self.0 else {
            return diagnostic;
        };
        match numbers.lines().get(index) {
            Some(&line) => diagnostic.in_file(numbers.file()).at_line(line),
            None => diagnostic.in_file(numbers.file()),
        }
    }

    /// Names the first value that is beyond the `slots`, or else the largest.
    pub(crate) fn locate_excess(&self, diagnostic: Diagnostic, slots: usize) -> Diagnostic {
        match &self.0 {
            Contents::Values(_) => diagnostic,
            Contents::File(numbers) => numbers.locate(diagnostic, slots),
        }
    }
}

impl From<Numbers> for Data {
    fn from(numbers: Numbers) -> Self {
        Self(Contents::File(numbers))
    }
}

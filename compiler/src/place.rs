//! The lines of a user's source that messages point to.

use std::fmt;
use std::sync::Arc;

use keyloom_input::Diagnostic;

/// A line of a program's text, or of the Python that built the program.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub file: Arc<str>,
    pub line: usize,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file.escape_debug(), self.line)
    }
}

/// Names the place in a diagnostic, unless it has one: a fault in a plaintext's file names that file.
pub(crate) fn locate(diagnostic: Diagnostic, place: Option<&Place>) -> Diagnostic {
    match place.filter(|_| diagnostic.file().is_none()) {
        Some(place) => diagnostic.in_file(&place.file).at_line(place.line),
        None => diagnostic,
    }
}

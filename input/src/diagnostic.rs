//! The error for input that is refused.

use std::fmt::{self, Write};
use std::io;

/// Why an input was refused, where, and the way out. A command that meets one exits with status 2.
///
/// ```
/// # use keyloom_input::Diagnostic;
/// let error = Diagnostic::new("dnum is 0").in_file("a.toml").at_line(4).help("set it to 3");
/// assert_eq!(error.to_string(), "dnum is 0\n  --> a.toml:4\nhelp: set it to 3");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    message: String,
    file: Option<String>,
    line: Option<usize>,
    help: Option<String>,
    is_refusal: bool,
}

impl Diagnostic {
    /// A diagnostic that states only the cause.
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            file: None,
            line: None,
            help: None,
            is_refusal: true,
        }
    }

    /// Names the file at fault.
    #[must_use]
    pub fn in_file(mut self, name: impl fmt::Display) -> Self {
        self.file = Some(name.to_string());
        self
    }

    /// Names the line at fault, counting from 1.
    #[must_use]
    pub fn at_line(mut self, line: usize) -> Self {
        self.line = Some(line);
        self
    }

    /// Adds the way out.
    #[must_use]
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help = Some(text.into());
        self
    }

    /// Replaces the cause, and keeps the place and the way out.
    #[doc(hidden)]
    #[must_use]
    pub fn reworded(mut self, message: impl Into<String>) -> Self {
        self.message = message.into();
        self
    }

    /// Notes the system's error. A full disk or memory is not the input's fault, so the
    /// advice about the input is dropped and the command exits with status 1.
    #[doc(hidden)]
    #[must_use]
    pub fn caused_by(mut self, error: &io::Error) -> Self {
        use io::ErrorKind::{FileTooLarge, OutOfMemory, QuotaExceeded, StorageFull};
        if matches!(
            error.kind(),
            StorageFull | QuotaExceeded | FileTooLarge | OutOfMemory
        ) {
            self.is_refusal = false;
            self.help = None;
        }
        self
    }

    /// Whether the input is at fault, and not the machine.
    #[doc(hidden)]
    pub fn is_refusal(&self) -> bool {
        self.is_refusal
    }

    /// The cause.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The file at fault.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// The line at fault, counting from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The way out.
    pub fn help_text(&self) -> Option<&str> {
        self.help.as_deref()
    }
}

/// As much of a user's text as a message should quote.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

/// Text that may quote a user's file, whose control characters must not reach the terminal.
struct Printable<'a>(&'a str);

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '\n' | '\t' => f.write_char(c),
            _ if c.is_control() => write!(f, "{}", c.escape_default()),
            _ => f.write_char(c),
        })
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", Printable(&self.message))?;
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, "\n  --> {}:{line}", Printable(file))?,
            (Some(file), None) => write!(f, "\n  --> {}", Printable(file))?,
            (None, Some(line)) => write!(f, "\n  --> line {line}")?,
            (None, None) => {}
        }
        match &self.help {
            Some(help) => write!(f, "\nhelp: {}", Printable(help)),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Diagnostic {}

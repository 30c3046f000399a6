//! The options that settle how a file of numbers is read.

use std::path::Path;

use keyloom::Diagnostic;
use keyloom::files::{DecimalMark, NumberOptions, Numbers};

use super::report::warn;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Mark {
    /// 1.5
    Point,
    /// 1,5
    Comma,
}

#[derive(clap::Args)]
pub struct NumberArgs {
    /// Read only this column: its name in the header row, or its position from 1
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// The decimal mark, where the file leaves it open
    #[arg(long, value_name = "MARK")]
    decimal: Option<Mark>,
}

impl NumberArgs {
    /// Reads a file, and prints its warnings.
    pub fn read(&self, path: &Path) -> Result<Numbers, Diagnostic> {
        let mut options = NumberOptions::default();
        options.column.clone_from(&self.column);
        options.decimal = self.decimal.map(|mark| match mark {
            Mark::Point => DecimalMark::Point,
            Mark::Comma => DecimalMark::Comma,
        });
        Numbers::read(path, &options).inspect(|numbers| warn(&numbers.warnings))
    }
}

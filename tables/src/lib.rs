//! Files of numbers, as editors, spreadsheets and scripts save them.
//!
//! `formats` and `text` cut a file into a `sheet` of cells. `layout` finds its header and the cells
//! that hold values, and `notation` reads those.

mod formats;
mod layout;
mod notation;
mod options;
mod sheet;
mod table;
mod text;
mod truths;
mod words;

use std::path::Path;

use keyloom_input::{Diagnostic, Source};
use num_complex::Complex64;

pub use self::formats::write_npy;
pub use self::options::{DecimalMark, EmptyRows, Header, NumberOptions};
pub use self::table::{Columns, Rows, Table};

/// The contents of a file of numbers.
#[derive(Clone, Debug, PartialEq)]
pub struct Numbers {
    /// The values in reading order, row by row. There is at least one, and all are finite.
    pub values: Vec<Complex64>,
    /// What the user should be told about how the file was understood.
    pub warnings: Vec<Diagnostic>,
    file: String,
    lines: Vec<usize>,
}

impl Numbers {
    /// Reads text, CSV, .xlsx, .npy or .npz, compressed or not.
    pub fn read(path: &Path, options: &NumberOptions) -> Result<Self, Diagnostic> {
        Table::read(path, options)?.numbers()
    }

    /// Reads text that is already in memory.
    ///
    /// ```
    /// # use keyloom_tables::{NumberOptions, Numbers};
    /// # use keyloom_input::Source;
    /// let source = Source::new("prices.csv", "net;gross\r\n1,5;1.200,25\r\n");
    /// let numbers = Numbers::parse(&source, &NumberOptions::default())?;
    /// assert_eq!(numbers.values, [1.5.into(), 1200.25.into()]);
    /// # Ok::<(), keyloom_input::Diagnostic>(())
    /// ```
    pub fn parse(source: &Source, options: &NumberOptions) -> Result<Self, Diagnostic> {
        Table::parse(source, options)?.numbers()
    }

    /// The file's name, for a message about one of its values.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line of each value, from 1. In a workbook or an array, it is the row.
    pub fn lines(&self) -> &[usize] {
        &self.lines
    }

    /// Places a refusal to encode the values at the first one beyond `slots`, or else at the largest.
    #[doc(hidden)]
    pub fn locate(&self, refusal: Diagnostic, slots: usize) -> Diagnostic {
        let magnitudes = self
            .values
            .iter()
            .map(|value| value.norm())
            .zip(&self.lines);
        let largest = magnitudes
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, line)| line);
        match self.lines.get(slots).or(largest) {
            Some(&line) => refusal.in_file(&self.file).at_line(line),
            None => refusal.in_file(&self.file),
        }
    }
}

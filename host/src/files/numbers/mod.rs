//! Text and CSV files of numbers, as editors, spreadsheets and scripts save them.

mod notation;
mod split;
mod table;

use std::path::Path;

use keyloom_ckks::{Complex64, Context, Level, Plaintext};
use keyloom_input::{Diagnostic, Source, excerpt};

pub use self::notation::DecimalMark;
use self::notation::Notation;
use self::table::Table;
use super::kind::Kind;
use super::naming;
use super::opened::Opened;

/// The size of the largest file of numbers.
const MAX_BYTES: u64 = 16 << 20;

/// What settles a file that could be read in more than one way.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct NumberOptions {
    /// Read only this column: its name in the header row, or its position from 1.
    pub column: Option<String>,

    /// The decimal mark, where the file leaves it open.
    pub decimal: Option<DecimalMark>,
}

/// The contents of a file of numbers.
#[derive(Clone, Debug, PartialEq)]
pub struct Numbers {
    /// The values in reading order, row by row. There is at least one, and all are finite.
    pub values: Vec<Complex64>,
    /// What the user should be told about how the file was understood.
    pub warnings: Vec<Diagnostic>,
    file: String,
    /// The line of each value.
    lines: Vec<usize>,
}

impl Numbers {
    /// Reads a file.
    pub fn read(path: &Path, options: &NumberOptions) -> Result<Self, Diagnostic> {
        let source = naming(path, || {
            Opened::new(path, None)?.text(path, Kind::Numbers, MAX_BYTES)
        })?;
        Self::parse(&source, options)
    }

    /// Reads text that is already in memory.
    ///
    /// ```
    /// # use keyloom::files::{NumberOptions, Numbers};
    /// # use keyloom_input::Source;
    /// let source = Source::new("prices.csv", "net;gross\r\n1,5;1.200,25\r\n");
    /// let numbers = Numbers::parse(&source, &NumberOptions::default())?;
    /// assert_eq!(numbers.values, [1.5.into(), 1200.25.into()]);
    /// # Ok::<(), keyloom_input::Diagnostic>(())
    /// ```
    pub fn parse(source: &Source, options: &NumberOptions) -> Result<Self, Diagnostic> {
        naming(Path::new(source.name()), || {
            let (separator, rows) = split::rows(source.text(), options.decimal)?;
            let table = Table::new(rows, options.column.as_deref())?;
            let notation = Notation::infer(&table.cells, separator, options.decimal)?;
            let values = table.cells.iter().map(|cell| notation.parse(cell));
            Ok(Self {
                values: values.collect::<Result<_, _>>()?,
                file: source.name().to_owned(),
                lines: table.cells.iter().map(|cell| cell.line).collect(),
                warnings: table
                    .warnings
                    .into_iter()
                    .map(|warning| warning.in_file(source.name()))
                    .collect(),
            })
        })
    }

    /// The values of each row, as for a matrix.
    pub fn rows(&self) -> Vec<Vec<Complex64>> {
        let mut values = self.values.iter().copied();
        let rows = self.lines.chunk_by(|a, b| a == b);
        rows.map(|row| values.by_ref().take(row.len()).collect())
            .collect()
    }

    /// The values as a plaintext. A refusal names the line that is too large, or the first too many.
    #[doc(hidden)]
    pub fn encode(
        &self,
        context: &Context,
        level: Level,
        scale: f64,
    ) -> Result<Plaintext, Diagnostic> {
        context
            .encode_complex(&self.values, level, scale)
            .map_err(|error| {
                let magnitudes = self
                    .values
                    .iter()
                    .map(|value| value.norm())
                    .zip(&self.lines);
                let largest = magnitudes
                    .max_by(|a, b| a.0.total_cmp(&b.0))
                    .map(|(_, line)| line);
                match self.lines.get(context.params().slots()).or(largest) {
                    Some(&line) => error.in_file(&self.file).at_line(line),
                    None => error.in_file(&self.file),
                }
            })
    }
}

/// One field of a row, without its quotes and the spaces around it.
#[derive(Clone, Debug)]
struct Cell {
    text: String,
    line: usize,
}

impl Cell {
    /// A refusal that quotes the cell.
    fn refuse(&self, complaint: &str) -> Diagnostic {
        let quoted = excerpt(&self.text);
        Diagnostic::new(format!("`{quoted}` {complaint}")).at_line(self.line)
    }
}

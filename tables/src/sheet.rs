//! Rows of cells: what a file of any format is read into.

use keyloom_input::{Diagnostic, check_memory, excerpt};
use num_complex::Complex64;

use crate::notation::is_number;
use crate::words::{looks_numeric, truth};

pub(super) const MAX_CELLS: usize = 1 << 24;
/// A cell and the smallest allocation for its text, which any number fits.
pub(super) const CELL_BYTES: usize = size_of::<Cell>() + 32;

#[derive(Clone, Debug, Default)]
pub(super) struct Sheet {
    /// Those that have something in them.
    pub rows: Vec<Row>,
    /// The lines with nothing in them after the last row.
    pub gap_below: Gap,
    /// The separator of a text file.
    pub separator: Option<Separator>,
    /// The comment just above the first row. NumPy writes a header as one.
    pub comment_above: Option<Row>,
    /// An array holds only values, so no row of it is a header.
    pub is_array: bool,
    /// An array's shape.
    pub shape: Vec<usize>,
    /// Set if the commas that were taken as separators could all be decimal marks.
    pub ambiguity: Option<Diagnostic>,
    /// Set if a workbook has other sheets, and none was chosen. Its help lists them.
    pub other_sheets: Option<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Character(u8),
    Spaces,
}

/// At least one cell.
#[derive(Clone, Debug)]
pub(super) struct Row {
    pub cells: Vec<Cell>,
    pub gap_above: Gap,
}

/// The lines with nothing in them that stand between two rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Gap {
    /// The first of them.
    pub line: usize,
    /// Lines that have separators, and only empty cells.
    pub empty_rows: usize,
    /// Lines with nothing at all. In a single column, an empty cell is saved as one.
    pub blank_lines: usize,
}

/// One field of a row, without its quotes and the spaces around it.
#[derive(Clone, Debug, Default)]
pub(super) struct Cell {
    pub text: String,
    pub line: usize,
    /// The value, where the file stores a number rather than its spelling.
    pub stored: Option<Complex64>,
    /// A `]` follows it, which ends a row of a matrix that is written as nested lists.
    pub ends_list: bool,
}

impl Sheet {
    /// Whether spaces separate the cells, and so also cut a title or a name into words.
    pub fn splits_words(&self) -> bool {
        self.separator == Some(Separator::Spaces)
    }
}

impl Row {
    pub fn new(cells: Vec<Cell>) -> Self {
        Self {
            cells,
            gap_above: Gap::default(),
        }
    }

    pub fn line(&self) -> usize {
        self.cells[0].line
    }

    /// A cell's text, which is empty past the row's end.
    pub fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    pub fn looks_numeric(&self, column: usize) -> bool {
        self.cells.get(column).is_some_and(Cell::looks_numeric)
    }

    pub fn filled(&self) -> impl Iterator<Item = &Cell> + Clone {
        self.cells.iter().filter(|cell| !cell.text.is_empty())
    }

    /// The number of cells, without the empty ones at the end.
    pub fn width(&self) -> usize {
        let last = self.cells.iter().rposition(|cell| !cell.text.is_empty());
        last.map_or(0, |last| last + 1)
    }

    pub fn has_number(&self) -> bool {
        self.cells.iter().any(Cell::is_number)
    }

    /// A message that quotes the row's first text.
    pub fn remark(&self, words: &str) -> Diagnostic {
        self.filled().next().unwrap_or(&self.cells[0]).remark(words)
    }
}

impl Cell {
    pub fn new(text: impl Into<String>, line: usize) -> Self {
        Self {
            text: text.into(),
            line,
            ..Self::default()
        }
    }

    pub fn of_value(value: Complex64, line: usize) -> Self {
        // Headers and messages go by the text, so a year is spelt without a fraction.
        let real = format!("{:?}", value.re);
        let text = match value.im == 0.0 {
            true => real.trim_end_matches(".0").to_owned(),
            false => format!("{real}{:+?}i", value.im),
        };
        Self {
            stored: Some(value),
            ..Self::new(text, line)
        }
    }

    pub fn is_number(&self) -> bool {
        self.stored.is_some() || is_number(&self.text)
    }

    /// Whether the cell is meant as a value, though it may be a misspelt or missing one.
    pub fn looks_numeric(&self) -> bool {
        self.stored.is_some() || looks_numeric(&self.text)
    }

    /// Whether the cell is a number that is not written as a whole one: `1.5`, `5.0` or `1e-3`.
    pub fn is_fraction(&self) -> bool {
        self.text.contains(['.', ',', 'e', 'E']) && is_number(&self.text)
    }

    pub fn is_bit(&self) -> bool {
        self.text == "0" || self.text == "1" || self.stored.is_some() && truth(&self.text).is_some()
    }

    /// A message that quotes the cell.
    pub fn remark(&self, words: &str) -> Diagnostic {
        let quoted = excerpt(&self.text).replace('\n', " ");
        Diagnostic::new(format!("`{quoted}` {words}")).at_line(self.line)
    }
}

/// Fails unless the system has these `bytes` for that many cells.
pub(super) fn check_room(cells: usize, bytes: usize) -> Result<(), Diagnostic> {
    // The allocator grows its heap in steps.
    const SPARE: usize = 1 << 20;
    check_memory(
        format_args!("a table of about {cells} cells"),
        bytes + SPARE,
    )
    .map_err(|failure| failure.help("keep only the rows and columns that you need"))
}

pub(super) fn too_many_cells() -> Diagnostic {
    Diagnostic::new(format!("the file has over {MAX_CELLS} cells"))
        .help("keep only the rows and columns that you need")
}

pub(super) fn missing(line: usize, column: usize) -> Diagnostic {
    Diagnostic::new(format!("the value in column {} is missing", column + 1))
        .at_line(line)
        .help("fill it in, with 0 if the slot is unused")
}

/// The first of several warnings of one kind, with a count of the others.
pub(super) fn first_of(warnings: impl IntoIterator<Item = Diagnostic>) -> Option<Diagnostic> {
    let mut warnings = warnings.into_iter();
    let (first, others) = (warnings.next()?, warnings.count());
    if others == 0 {
        return Some(first);
    }
    let mut counted = Diagnostic::new(format!("{} (and {others} more like it)", first.message()));
    if let Some(line) = first.line() {
        counted = counted.at_line(line);
    }
    if let Some(help) = first.help_text() {
        counted = counted.help(help);
    }
    Some(counted)
}

pub(super) fn add_help(refusal: Diagnostic, more: &str) -> Diagnostic {
    match refusal.help_text().map(|help| format!("{help}; {more}")) {
        Some(both) => refusal.help(both),
        None => refusal.help(more),
    }
}

//! What a user can say about a file that could be read in more than one way.

/// What settles a file that could be read in more than one way.
///
/// Where a field is `None`, the file's contents decide, and a doubt draws a warning.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct NumberOptions {
    /// Read only this column: its name in the header row, or its position from 1.
    pub column: Option<String>,

    /// The decimal mark, where the file leaves it open.
    pub decimal: Option<DecimalMark>,

    /// Where the header row is.
    pub header: Option<Header>,

    /// Whether `#` begins a comment.
    pub comments: Option<bool>,

    /// Whether rows of totals are read as the others are.
    pub keep_totals: Option<bool>,

    /// What an empty row among the values stands for.
    pub empty_rows: Option<EmptyRows>,

    /// The sheet of a workbook, or the array of an `.npz`: its name, or its position from 1.
    pub sheet: Option<String>,

    /// Whether the first column labels the rows, as pandas' index does, and holds no values.
    pub index: Option<bool>,

    /// The ASCII character between the cells of a text file. With `'\n'`, each line is one cell.
    pub separator: Option<char>,
}

/// What stands between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// 1.5
    Point,
    /// 1,5
    Comma,
}

/// Where a table's header row is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Header {
    /// There is none, and no title either: every row holds values.
    None,
    /// Its last row begins on this line, counting from 1. The values follow it.
    Line(usize),
}

/// What an empty row among the values stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EmptyRows {
    /// Nothing: the next row takes its slots.
    Skip,
    /// A zero in each column.
    Zero,
}

//! The options that settle how a file of numbers is read.

use std::path::Path;

use clap::builder::BoolishValueParser;
use keyloom::Diagnostic;
use keyloom::files::{DecimalMark, EmptyRows, Header, NumberOptions, Numbers, read_table};

use super::report::warn;

const HEADING: &str = "Files of numbers";

#[derive(Clone, Copy, clap::ValueEnum)]
enum Mark {
    Point,
    Comma,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Totals {
    Keep,
    Skip,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Empty {
    Skip,
    Zero,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Separator {
    Comma,
    Semicolon,
    Tab,
    Space,
    None,
}

#[derive(Default, clap::Args)]
pub struct NumberArgs {
    /// Read only this column: its name in the header row, or its position from 1
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    column: Option<String>,

    /// The decimal mark, where the file leaves it open
    #[arg(long, value_name = "MARK", help_heading = HEADING)]
    decimal: Option<Mark>,

    /// The line of the header's last row, from 1, or `none` if every row holds values
    #[arg(long, value_name = "LINE", value_parser = header, help_heading = HEADING)]
    header: Option<Header>,

    /// Whether `#` begins a comment
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true, help_heading = HEADING)]
    comments: Option<bool>,

    /// What to do with a row of totals
    #[arg(long, value_name = "WHAT", help_heading = HEADING)]
    totals: Option<Totals>,

    /// What to do with an empty row among the values
    #[arg(long, value_name = "WHAT", help_heading = HEADING)]
    empty_rows: Option<Empty>,

    /// Whether the first column labels the rows, as pandas' index does
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true, help_heading = HEADING)]
    index: Option<bool>,

    /// What stands between cells, or `none` if each line is one number
    #[arg(long, value_name = "WHAT", help_heading = HEADING)]
    separator: Option<Separator>,

    /// The sheet of a workbook, or the array of an .npz: its name, or its position from 1
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    sheet: Option<String>,
}

fn header(text: &str) -> Result<Header, &'static str> {
    match text.parse() {
        Ok(line @ 1..) => Ok(Header::Line(line)),
        _ if text == "none" => Ok(Header::None),
        _ => Err("expected a line's number from 1, or `none`"),
    }
}

impl NumberArgs {
    /// For `read_table`.
    pub fn options(&self) -> NumberOptions {
        let mut options = NumberOptions::default();
        options.column.clone_from(&self.column);
        options.decimal = self.decimal.map(|mark| match mark {
            Mark::Point => DecimalMark::Point,
            Mark::Comma => DecimalMark::Comma,
        });
        options.header = self.header;
        options.comments = self.comments;
        options.keep_totals = self.totals.map(|totals| totals == Totals::Keep);
        options.empty_rows = self.empty_rows.map(|empty| match empty {
            Empty::Skip => EmptyRows::Skip,
            Empty::Zero => EmptyRows::Zero,
        });
        options.index = self.index;
        options.separator = self.separator.map(|separator| match separator {
            Separator::Comma => ',',
            Separator::Semicolon => ';',
            Separator::Tab => '\t',
            Separator::Space => ' ',
            Separator::None => '\n',
        });
        options.sheet.clone_from(&self.sheet);
        options
    }

    /// Reads a file as a list, and prints its warnings.
    pub fn read(&self, path: &Path) -> Result<Numbers, Diagnostic> {
        read_table(path, &self.options())?
            .numbers()
            .inspect(|numbers| warn(&numbers.warnings))
    }
}

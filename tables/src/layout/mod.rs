//! From rows to the cells that hold values: titles, the header, and the choice of columns.

mod header;
mod names;
mod rows;

use std::borrow::Cow;

use keyloom_input::{Diagnostic, excerpt};

use self::header::Headings;
use self::names::position_of;
use crate::sheet::{Cell, Row, Sheet, add_help, first_of, missing};
use crate::words::looks_numeric;
use crate::{Header, NumberOptions};

/// A sheet as a table.
pub(super) struct Layout<'a> {
    /// The last row above the values.
    header: Option<&'a Row>,
    /// What the columns are called: the header, or a comment in its place.
    names: Option<Cow<'a, Row>>,
    pub rows: Vec<Cow<'a, Row>>,
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Layout<'a> {
    /// The names of the columns that are `wanted` help to find the header.
    pub fn new(
        sheet: &'a Sheet,
        options: &NumberOptions,
        wanted: &[&str],
    ) -> Result<Self, Diagnostic> {
        let is_named = |row: &Row| {
            !wanted.is_empty() && wanted.iter().all(|name| position_of(row, name).is_some())
        };
        let given = options.header.or(sheet.is_array.then_some(Header::None));
        if let Some(header) = given {
            let mut headings = Headings::given(&sheet.rows, header)?;
            // The header's last line may hold units, under the names.
            let named = sheet.rows[..headings.end].iter().rposition(is_named);
            headings.header = named.or(headings.header);
            return Self::under(headings, sheet, options);
        }
        let guess = Headings::guessed(sheet, is_named);
        let other = Headings::naming(sheet, wanted, &guess);
        let layout = Self::under(guess, sheet, options)?;
        let is_there = |name: &&str| {
            layout
                .column(name)
                .is_some_and(|column| column < layout.width())
        };
        match other {
            Some(other) if !wanted.iter().all(is_there) => Self::under(other, sheet, options),
            _ => Ok(layout),
        }
    }

    fn under(
        headings: Headings,
        sheet: &'a Sheet,
        options: &NumberOptions,
    ) -> Result<Self, Diagnostic> {
        let header = headings.header.map(|index| &sheet.rows[index]);
        let mut warnings = Vec::from_iter(sheet.other_sheets.clone());
        warnings.extend(sheet.warnings.iter().cloned().chain(headings.warnings));
        let values = &sheet.rows[headings.end..];
        let rows = rows::of_values(values, header.is_some(), options, &mut warnings)?;
        let mut layout = Self {
            header,
            names: None,
            rows,
            warnings,
        };
        let width = layout.width();
        let comment = (sheet.comment_above.as_ref())
            .filter(|comment| !comment.has_number() && comment.width() == width);
        layout.names = header.or(comment).map(Cow::Borrowed);
        if let Some(header) = header.filter(|_| sheet.splits_words() && width == 1) {
            // The one column goes by its whole name, and by its first word.
            let words: Vec<_> = header.cells.iter().map(|cell| cell.text.as_str()).collect();
            layout.names = Some(Cow::Owned(Row::new(vec![Cell::new(
                words.join(" "),
                header.line(),
            )])));
        }
        Ok(layout)
    }

    fn width(&self) -> usize {
        self.rows.iter().map(|row| row.width()).max().unwrap_or(0)
    }

    /// The column's name, or its position from 1 if it has none.
    pub fn name(&self, column: usize) -> String {
        match self.names.as_ref().map_or("", |names| names.text(column)) {
            "" => (column + 1).to_string(),
            name => name.to_owned(),
        }
    }

    pub fn names(&self) -> Vec<String> {
        let named = self.names.iter().flat_map(|names| names.filled());
        named.map(|cell| cell.text.clone()).collect()
    }

    fn column(&self, wanted: &str) -> Option<usize> {
        let mut rows = self.names.as_deref().into_iter().chain(self.header);
        let by_name = rows.find_map(|names| position_of(names, wanted));
        by_name.or_else(|| wanted.parse::<usize>().ok()?.checked_sub(1))
    }

    /// The column with that name, or at that position from 1.
    pub fn find(&mut self, wanted: &str) -> Result<usize, Diagnostic> {
        let column = self.column(wanted).ok_or_else(|| {
            Diagnostic::new(format!("there is no column `{wanted}`"))
                .help("give a name from the header row, or a position from 1")
                .suggest(wanted, self.names())
        })?;
        let Some(names) = self
            .names
            .as_deref()
            .filter(|names| position_of(names, wanted).is_some())
        else {
            return Ok(column);
        };
        let is_shared = names
            .filled()
            .filter(|cell| cell.text == names.text(column))
            .count()
            > 1;
        let is_also_position = (wanted.parse::<usize>())
            .is_ok_and(|position| position != column + 1 && (1..=self.width()).contains(&position));
        if is_shared || is_also_position {
            let words = format!(
                "could mean more than one column, and column {} is read",
                column + 1
            );
            let warning = names.cells[column].remark(&words);
            self.warnings
                .push(warning.help("give each column a name of its own, with a letter in it"));
        }
        Ok(column)
    }

    /// All columns but the empty ones, row labels, and named columns of text.
    pub fn value_columns(&mut self) -> Vec<usize> {
        let width = self.width();
        let (mut filled, mut numeric) = (vec![false; width], vec![false; width]);
        for (index, cell) in self
            .rows
            .iter()
            .flat_map(|row| row.cells.iter().take(width).enumerate())
        {
            filled[index] |= !cell.text.is_empty();
            numeric[index] |= looks_numeric(&cell.text);
        }
        let names = self.header.map_or(&[][..], |header| &header.cells);
        let is_kept = |&index: &usize| match names.get(index) {
            // pandas and R leave the column of row labels without a name.
            Some(name) if index == 0 && name.text.is_empty() => false,
            Some(name) if !numeric[index] && (filled[index] || !name.text.is_empty()) => {
                let what = if filled[index] {
                    "a column of text"
                } else {
                    "an empty column"
                };
                self.warnings
                    .push(name.remark(&format!("is {what}, and is skipped")));
                false
            }
            _ => filled[index],
        };
        (0..width).filter(is_kept).collect()
    }

    /// Every value in these columns, in reading order.
    pub fn list(&self, columns: &[usize]) -> Result<Vec<&Cell>, Diagnostic> {
        let is_table = columns.len() > 1
            && self
                .header
                .is_some_and(|header| header.cells.len() >= columns.len());
        let mut cells = Vec::new();
        for (number, row) in self.rows.iter().enumerate() {
            // A list that is wrapped over lines may have short ones. In a table, only the last may be.
            let length = match is_table {
                _ if number + 1 == self.rows.len() => row.width(),
                false => row.cells.len(),
                true => usize::MAX,
            };
            for &column in columns.iter().take_while(|&&column| column < length) {
                cells.push(cell(row, column)?);
            }
        }
        Ok(cells)
    }

    /// A cell of each of these columns from every row, in reading order.
    pub fn grid(&self, columns: &[usize]) -> Result<Vec<&Cell>, Diagnostic> {
        let rows = self.rows.iter();
        rows.flat_map(|row| columns.iter().map(move |&column| cell(row, column)))
            .collect()
    }

    /// A refusal of the first row under a header, which may be a row of units, says how to skip it.
    pub fn explain(&self, refusal: Diagnostic) -> Diagnostic {
        let first = self
            .rows
            .first()
            .filter(|row| self.header.is_some() && !row.has_number());
        match first
            .map(|row| row.line())
            .filter(|&line| refusal.line() == Some(line))
        {
            Some(line) => add_help(
                refusal,
                &format!("if this row belongs to the header, pass --header {line}"),
            ),
            None => refusal,
        }
    }

    /// For a list from several named columns, which may not be what was meant.
    pub fn warn_of_flattening(&mut self, columns: usize) {
        if let Some(header) = self.header.filter(|_| columns > 1 && self.rows.len() > 1) {
            let message = format!("the table has {columns} columns, which are read row by row");
            let warning = Diagnostic::new(message).at_line(header.line());
            self.warnings
                .push(warning.help("to read just one, pass --column NAME"));
        }
    }

    /// A cell too many or too few puts another in a column's place, as an unquoted `1,234` does.
    pub fn warn_of_uneven_rows(&mut self, columns: &[usize]) {
        // A single cell above other columns than those that are read is a title.
        let names = self
            .names
            .as_deref()
            .filter(|names| names.width() > 1 || columns == [0]);
        let Some(model) = names.or(self.rows.first().map(|row| &**row)) else {
            return;
        };
        let is_uneven =
            |row: &&Cow<Row>| row.width() > model.cells.len() || row.cells.len() < model.width();
        let warning = |row: &Cow<Row>| {
            Diagnostic::new(format!(
                "the row has {} cells, where the one that starts with `{}` has {}",
                row.width(),
                excerpt(model.text(0)),
                model.width()
            ))
            .at_line(row.line())
            .help("check that its values are in the right columns, and quote a cell that holds a separator")
        };
        let uneven = first_of(self.rows.iter().filter(is_uneven).map(warning));
        self.warnings.extend(uneven);
    }
}

fn cell(row: &Row, column: usize) -> Result<&Cell, Diagnostic> {
    let cell = row.cells.get(column).filter(|cell| !cell.text.is_empty());
    cell.ok_or_else(|| missing(row.line(), column))
}

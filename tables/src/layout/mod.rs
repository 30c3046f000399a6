//! From rows to the cells that hold values: titles, the header, and the choice of columns.

mod header;
mod index;
mod names;
mod rows;

use std::borrow::Cow;

use keyloom_input::{Diagnostic, excerpt};

use self::header::Headings;
use self::index::without_index;
use self::names::{find, position_of};
use crate::sheet::{Cell, Row, Sheet, add_help, check_room, first_of, missing};
use crate::{Header, NumberOptions};

/// A sheet as a table.
pub(super) struct Layout<'a> {
    /// The last row above the values.
    header: Option<&'a Row>,
    /// What the columns are called: the header, or a comment in its place.
    names: Option<Cow<'a, Row>>,
    /// Whether the first column labels the rows, if that is known.
    index: Option<bool>,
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
        // Choosing cells and reading them takes a few words for each, and more for each column.
        let widths = sheet.rows.iter().map(|row| row.cells.len());
        let (cells, width) = (widths.clone().sum::<usize>(), widths.max().unwrap_or(0));
        check_room(
            cells,
            64 * cells + 256 * width + 3 * size_of::<Row>() * sheet.rows.len(),
        )?;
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
        let rows = rows::of_values(sheet, headings.end, options, &mut warnings)?;
        let mut layout = Self {
            header,
            names: None,
            // An array holds only values.
            index: options.index.or(sheet.is_array.then_some(false)),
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
        let names = self.names.as_deref();
        let Some((names, found)) = names.and_then(|names| Some((names, find(names, wanted)?)))
        else {
            return Ok(column);
        };
        if found.lacks_symbol {
            let words = format!("is read for `{wanted}`, which lacks its sign or symbol");
            let warning = names.cells[column].remark(&words);
            self.warnings
                .push(warning.help("spell the name as the header does, or rename the column"));
        }
        let is_shared = found.columns.len() > 1;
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
            numeric[index] |= cell.looks_numeric();
        }
        let name = |column: usize| self.header.and_then(|header| header.cells.get(column));
        let is_used = |&column: &usize| {
            filled[column] || name(column).is_some_and(|name| !name.text.is_empty())
        };
        let used = (0..width).filter(is_used).collect();
        let mut columns = without_index(
            used,
            (self.header, &self.rows),
            self.index,
            &mut self.warnings,
        );
        columns.retain(|&column| match name(column).filter(|_| !numeric[column]) {
            Some(name) => {
                let what = match filled[column] {
                    true => "a column of text",
                    false => "an empty column",
                };
                self.warnings
                    .push(name.remark(&format!("is {what}, and is skipped")));
                false
            }
            None => true,
        });
        columns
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

    /// A refusal of the first row says how to skip it, if it may be units or pandas' numbered header.
    pub fn explain(&self, refusal: Diagnostic) -> Diagnostic {
        let first = self.rows.first().filter(|row| match self.header {
            Some(_) => !row.has_number(),
            None => row.text(0).is_empty(),
        });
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

    /// A list may end before its last row does. Empty cells there may also be missing values.
    pub fn warn_of_empty_end(&mut self, columns: &[usize]) {
        let [first, .., last] = &self.rows[..] else {
            return;
        };
        let is_table = self
            .header
            .is_some_and(|header| header.width() == first.width());
        if (is_table || last.cells.len() == first.cells.len())
            && let Some(column) = columns
                .iter()
                .find(|&&column| (last.width()..first.width()).contains(&column))
        {
            let message = format!(
                "the list ends early, since column {} of its last row is empty",
                column + 1
            );
            let help = "fill it in, with 0 if the slot is unused";
            self.warnings
                .push(Diagnostic::new(message).at_line(last.line()).help(help));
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

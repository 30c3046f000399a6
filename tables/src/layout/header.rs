//! Where a table's titles and header end, and its values begin.

use keyloom_input::{Diagnostic, excerpt};

use super::names::position_of;
use crate::Header;
use crate::sheet::{Cell, Row, Sheet, first_of};
use crate::words::{is_bound, is_placeholder, is_rule, looks_numeric, truth};

const YEARS: std::ops::RangeInclusive<i64> = 1900..=2100;

/// The rows above the values.
pub(super) struct Headings {
    /// The index of the header among the rows.
    pub header: Option<usize>,
    /// The index of the first row of values.
    pub end: usize,
    pub warnings: Vec<Diagnostic>,
}

impl Headings {
    pub fn given(rows: &[Row], header: Header) -> Result<Self, Diagnostic> {
        let header = match header {
            Header::None => None,
            Header::Line(line) => Some(rows.iter().position(|row| row.line() == line).ok_or_else(|| {
                Diagnostic::new(format!("no row begins on line {line}, so it can't be the header"))
                    .help("give --header the number of the line that has the columns' names, or `none`")
            })?),
        };
        Ok(Self {
            header,
            end: header.map_or(0, |header| header + 1),
            warnings: Vec::new(),
        })
    }

    /// From the contents alone. With `is_named`, the user has confirmed a name in the header.
    pub fn guessed(sheet: &Sheet, is_named: impl Fn(&Row) -> bool) -> Self {
        let rows = &sheet.rows[..];
        let mut end = count_headings(rows);
        let numeric = numeric_columns(&rows[end..]);
        while end > 0 && has_only_placeholders(&rows[end - 1], &numeric, end > 1) {
            end -= 1;
        }
        let header = rows[..end].iter().rposition(|row| !is_underline(row));
        let mut headings = Self {
            header,
            end,
            warnings: Vec::new(),
        };
        let first = rows.get(end);
        let has_header = header.zip(first).is_some_and(|(header, first)| {
            let (names, width) = (rows[header].filled().count(), first.filled().count());
            let has_corner =
                rows[header].text(0).is_empty() && rows[header].width() == first.width();
            has_corner || names + 1 >= width.max(2) && names >= width.min(2)
        });
        if !has_header && names_years(&rows[end..]) {
            (headings.header, headings.end) = (Some(end), end + 1);
            headings.warn_of_titles(&rows[..end]);
            if !is_named(&rows[end]) {
                headings.warnings.push(taken_as_header(&rows[end]));
            }
            return headings;
        }
        headings.warn_of_titles(&rows[..end]);
        if !has_header {
            headings.warnings.extend(may_be_header(&rows[end..]));
        }
        if let Some(header) = header.filter(|&header| !is_named(&rows[header])) {
            headings
                .warnings
                .extend(may_be_values(&rows[..=header], &numeric));
        }
        headings.warn_of_short_rules(rows, &numeric);
        headings
    }

    /// With the first row that has all these names as the header, if the guess has missed it.
    pub fn naming(sheet: &Sheet, wanted: &[&str], guess: &Self) -> Option<Self> {
        let rows = &sheet.rows[..];
        let has_names = |row: &Row| wanted.iter().all(|name| position_of(row, name).is_some());
        let candidates = rows.iter().enumerate();
        let (header, row) = candidates
            .filter(|&(index, row)| index <= guess.end || is_words(row))
            .find(|(_, row)| has_names(row))?;
        let underlines = rows[header + 1..]
            .iter()
            .take_while(|row| is_underline(row));
        let mut headings = Self {
            header: Some(header),
            end: header + 1 + underlines.count(),
            warnings: Vec::new(),
        };
        headings.warn_of_titles(&rows[..header]);
        headings.warn_of_short_rules(rows, &numeric_columns(&rows[headings.end..]));
        if wanted.iter().all(|name| looks_numeric(name)) && may_be_header(&rows[header..]).is_none()
        {
            headings.warnings.push(taken_as_header(row));
        }
        Some(headings)
    }

    fn warn_of_titles(&mut self, titles: &[Row]) {
        let warning = |row: &Row| {
            row.remark("starts a line that is skipped as a title, numbers and all")
                .help("pass --header with the number of the last line to skip, or with `none`")
        };
        self.warnings.extend(first_of(
            titles.iter().filter(|row| !is_words(row)).map(warning),
        ));
    }

    /// `---` underlines a header, but people also write it for a missing value.
    fn warn_of_short_rules(&mut self, rows: &[Row], numeric: &[usize]) {
        let Some(header) = self.header else { return };
        let is_short = |row: &&Row| {
            row.filled().all(|cell| cell.text.len() <= 3) && row.filled().count() >= numeric.len()
        };
        let doubt = rows[header + 1..self.end]
            .iter()
            .find(is_short)
            .map(|rule| {
                rule.remark(
                    "is skipped as a line under the header, and may stand for a missing value",
                )
                .help(format!("fill it in, or pass --header {}", rule.line()))
            });
        self.warnings.extend(doubt);
    }
}

/// Words only, or the column numbers that pandas puts after an empty corner.
fn is_words(row: &Row) -> bool {
    let numbered = |(index, cell): (usize, &Cell)| cell.text == index.to_string();
    let names = row.cells.iter().skip_while(|cell| cell.text.is_empty());
    !row.cells.iter().any(Cell::looks_numeric)
        || row.text(0).is_empty() && names.enumerate().all(numbered)
}

fn is_underline(row: &Row) -> bool {
    let is_dashes = |cell: &Cell| cell.text.bytes().all(|byte| byte == b'-');
    row.filled().all(|cell| is_rule(&cell.text))
        || row.filled().count() > 1 && row.filled().all(is_dashes)
}

/// The titles and the header. A title such as "Run 7" is told from data by the rows after it.
fn count_headings(rows: &[Row]) -> usize {
    let words = rows.iter().take_while(|row| is_words(row)).count();
    let starts_with_word =
        |row: &Row| row.text(0).starts_with(char::is_alphabetic) && !row.looks_numeric(0);
    let titles = words
        + rows[words..]
            .iter()
            .take_while(|row| starts_with_word(row))
            .count();
    // A label such as `7up` or `#2 pencil` doesn't show that the rows above it were titles.
    let is_unlabelled = |row: &Row| row.text(0).is_empty() || row.cells[0].is_number();
    let rest = &rows[titles..];
    let has_totals_only = |rest: &[Row]| rest.iter().all(|row| row.text(0).is_empty());
    let is_table_with_totals = words > 0 && rest.len() == 1 && has_totals_only(rest);
    match rest.first().is_some_and(is_unlabelled) && !rest.iter().any(starts_with_word) {
        true if !is_table_with_totals => titles,
        _ => words,
    }
}

/// The columns that have a value in one of the first rows.
fn numeric_columns(rows: &[Row]) -> Vec<usize> {
    let rows = &rows[..rows.len().min(20)];
    let width = rows.iter().map(Row::width).max().unwrap_or(0);
    let is_numeric = |&column: &usize| rows.iter().any(|row| row.looks_numeric(column));
    (0..width).filter(is_numeric).collect()
}

/// Whether a row that has no number is a row of values all the same, with each of them unknown.
fn has_only_placeholders(row: &Row, numeric: &[usize], has_heading_above: bool) -> bool {
    let texts = || {
        numeric
            .iter()
            .map(|&column| row.text(column))
            .filter(|text| !text.is_empty())
    };
    // `<5,>=5` names two ranges.
    let names_ranges = !has_heading_above && texts().count() > 1 && texts().all(is_bound);
    let is_title = !has_heading_above && row.width() < numeric.len();
    let has_words_elsewhere =
        row.width() > numeric.last().map_or(0, |last| last + 1) && !has_heading_above;
    texts().next().is_some()
        && texts().all(is_placeholder)
        && !(is_underline(row) || names_ranges || is_title || has_words_elsewhere)
}

/// A row's numbers, if all are whole.
fn whole_numbers(row: &Row) -> Option<Vec<i64>> {
    let numbers = row.filled().filter(|cell| cell.looks_numeric());
    numbers.map(|cell| cell.text.parse().ok()).collect()
}

/// The row's numbers, if all are years and those of the rows below are not.
fn years(rows: &[Row]) -> Option<Vec<i64>> {
    let of_row = |row: &Row| {
        whole_numbers(row)
            .filter(|years| !years.is_empty() && years.iter().all(|year| YEARS.contains(year)))
    };
    let (first, others) = rows
        .split_first()
        .filter(|(_, others)| !others.is_empty())?;
    of_row(first).filter(|_| others.iter().all(|row| of_row(row).is_none()))
}

/// Whether the first row is a label and evenly spaced years, as in `region,2023,2024`.
fn names_years(rows: &[Row]) -> bool {
    years(rows).is_some_and(|years| {
        let step = years.get(1).map_or(0, |second| second - years[0]);
        !rows[0].looks_numeric(0)
            && (1..=10).contains(&step.abs())
            && years.windows(2).all(|pair| pair[1] - pair[0] == step)
    })
}

/// A warning if the first row of values could be the columns' names.
fn may_be_header(rows: &[Row]) -> Option<Diagnostic> {
    let [first, second, ..] = rows else {
        return None;
    };
    let has_label = !first.looks_numeric(0);
    let counts_columns = whole_numbers(first).is_some_and(|numbers| {
        let counts_from = |start: i64| {
            numbers
                .iter()
                .copied()
                .eq(start..start + numbers.len() as i64)
        };
        match numbers.len() {
            // pandas calls a single column 0.
            0 | 1 => first.filled().count() == 1 && numbers == [0],
            _ => counts_from(0) || counts_from(1) && (has_label || whole_numbers(second).is_none()),
        }
    });
    let is_word = |cell: &Cell| cell.text.starts_with(char::is_alphabetic) && !cell.is_number();
    let has_word_over_number = (first.cells.iter().zip(&second.cells))
        .any(|(above, below)| is_word(above) && below.is_number());
    // `get_dummies` names its columns after the values of the column that it is given.
    let names_truths = first
        .filled()
        .map(|cell| truth(&cell.text))
        .eq([Some(false), Some(true)]);
    let is_doubtful = !first.cells.iter().any(|cell| cell.ends_list)
        && (counts_columns
            || has_word_over_number
            || names_truths
            || is_alone_whole(first, &rows[1..])
            || first.width() > 1 && years(rows).is_some());
    is_doubtful.then(|| {
        first
            .remark("starts a row that is read as values, and may be a header")
            .help(format!(
                "pass --header {} if it is one, or --header none",
                first.line()
            ))
    })
}

/// Whether the row has whole numbers, as pandas' labels are, and the rows below have another kind.
fn is_alone_whole(row: &Row, below: &[Row]) -> bool {
    let labels = row.filled().map(|cell| cell.text.parse::<u32>().ok());
    let Some(labels) = labels.collect::<Option<Vec<_>>>() else {
        return false;
    };
    let values = || {
        below
            .iter()
            .flat_map(Row::filled)
            .filter(|cell| cell.looks_numeric())
    };
    // What writes `5.0` would not have written a value as `5`.
    let spells_out = |cell: &Cell| cell.text.ends_with('0') && !cell.text.contains(['e', 'E']);
    let is_over_fractions =
        values().all(Cell::is_fraction) && (values().any(spells_out) || values().count() >= 8);
    let names_dummies = below.len() > 1
        && labels.len() > 1
        && labels.is_sorted_by(|a, b| a < b)
        && values().all(Cell::is_bit);
    is_over_fractions || names_dummies
}

/// A warning if the last of these rows, taken as the header, could be values under the one above.
fn may_be_values(rows: &[Row], numeric: &[usize]) -> Option<Diagnostic> {
    let [.., above, header] = rows else {
        return None;
    };
    let names_columns = numeric.iter().all(|&column| !above.text(column).is_empty());
    let is_adjacent = header.gap_above.blank_lines + header.gap_above.empty_rows == 0;
    let is_doubtful = names_columns && is_adjacent && is_words(above) && !is_underline(above);
    is_doubtful.then(|| {
        let title = excerpt(above.filled().next().map_or("", |cell| &cell.text));
        header
            .remark(&format!(
                "is taken as the start of the header, and `{title}` above it as a title"
            ))
            .help(format!(
                "pass --header {} if that is right; if a value is missing here, fill it in",
                header.line()
            ))
    })
}

fn taken_as_header(row: &Row) -> Diagnostic {
    row.remark("starts a row that is taken as the header, though it has numbers")
        .help(format!(
            "pass --header {} if that is right, or --header none",
            row.line()
        ))
}

//! The columns that label the rows, as pandas' index and R's row names do.

use std::borrow::Cow;

use keyloom_input::Diagnostic;

use crate::sheet::{Cell, Row};

/// What pandas and R call an index once it has been read back, and what people call one.
const INDEX_NAMES: [&str; 7] = ["unnamed: 0", "index", "level_0", "...1", "id", "idx", "row"];
const SETTLE: &str = "pass --index yes if it labels the rows, or --index no if it holds values";

/// The `columns` without those that label the rows. `given` is what the user said.
pub(super) fn without_index(
    mut columns: Vec<usize>,
    (header, rows): (Option<&Row>, &[Cow<Row>]),
    given: Option<bool>,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<usize> {
    let name = |column: usize| header.map_or("", |header| header.text(column));
    let is_named = |column: &usize| !name(*column).is_empty();
    // Both libraries leave the index without a name.
    let unnamed = columns.iter().position(is_named).unwrap_or(0);
    let index: Vec<usize> = match given {
        Some(false) => Vec::new(),
        Some(true) => columns.drain(..unnamed.max(1).min(columns.len())).collect(),
        None => columns.drain(..unnamed).collect(),
    };
    if given.is_some() || columns.is_empty() {
        return columns;
    }

    let doubt = |column: usize, words: &str| {
        let message = format!("column {} {words}", column + 1);
        Diagnostic::new(message)
            .at_line(rows[0].line())
            .help(SETTLE)
    };
    let has_numbers = |&column: &usize| cells(rows, column).any(Cell::is_number);
    if let Some(first) = index.iter().copied().find(has_numbers) {
        // A title that is centred above a table leaves the first columns without a name too.
        let has_fraction = cells(rows, first).any(Cell::is_fraction);
        if index.len() > 1 || has_fraction || !columns.iter().all(is_named) {
            let words = "has no name, so it is skipped as the rows' index, and may hold values";
            warnings.push(doubt(first, words));
        }
    } else if let [first, others @ ..] = &columns[..]
        && (INDEX_NAMES.contains(&&*name(*first).to_lowercase()) || !others.iter().all(is_named))
        && numbers_the_rows(rows, *first, others)
    {
        warnings.push(doubt(
            *first,
            "is read as values, and may be the rows' index",
        ));
    }
    columns
}

fn cells<'a>(rows: &'a [Cow<Row>], column: usize) -> impl Iterator<Item = &'a Cell> {
    rows.iter().filter_map(move |row| row.cells.get(column))
}

/// Whether the column counts the rows, perhaps after they were filtered or sorted.
fn numbers_the_rows(rows: &[Cow<Row>], column: usize, others: &[usize]) -> bool {
    let labels = rows.iter().map(|row| row.text(column).parse::<u32>().ok());
    let Some(mut labels) = labels.collect::<Option<Vec<_>>>() else {
        return false;
    };
    let values = || others.iter().flat_map(|&other| cells(rows, other));
    if others.is_empty() || values().any(|cell| cell.ends_list) {
        return false;
    }
    let is_run = |labels: &[u32]| labels.is_sorted_by(|a, b| a.checked_add(1) == Some(*b));
    let is_counting = is_run(&labels);
    labels.sort_unstable();
    let is_distinct = labels.is_sorted_by(|a, b| a < b);
    let has_fraction = values().any(Cell::is_fraction);
    // The fewer the rows, the more must speak for an index.
    match rows.len() {
        0 | 1 => false,
        2 if has_fraction => is_counting && labels[0] <= 1,
        2 => is_counting && labels[0] == 0 && !values().all(Cell::is_bit),
        count => {
            is_counting
                || count >= 4 && labels[0] == 0 && is_run(&labels)
                || is_distinct && values().all(Cell::is_fraction)
                || is_distinct && count >= 8 && has_fraction
        }
    }
}

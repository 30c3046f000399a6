//! `True` and `False` as 1 and 0, except where they are a heading or a word among others.

use crate::sheet::{Cell, Row};
use crate::words::{is_placeholder, truth};

/// Gives each such cell its value.
pub(super) fn store(rows: &mut [Row]) {
    let is_truth = |cell: &Cell| truth(&cell.text).is_some();
    let is_word = |cell: &Cell| {
        !(cell.text.is_empty()
            || cell.looks_numeric()
            || is_placeholder(&cell.text)
            || is_truth(cell))
    };
    let has_value = |row: &Row| (row.cells.iter()).any(|cell| is_truth(cell) || cell.is_number());
    let Some(mut first) = rows.iter().position(has_value) else {
        return;
    };
    // As in the header `true,predicted`.
    if let [row, below, ..] = &rows[first..]
        && !row.has_number()
        && row.cells.iter().zip(&below.cells).any(|(above, below)| {
            is_truth(above) && below.is_number() || is_word(above) && is_truth(below)
        })
    {
        first += 1;
    }

    let rows = &mut rows[first..];
    if !rows.iter().flat_map(|row| &row.cells).any(is_truth) {
        return;
    }
    // By how many each column's truths outnumber its other words.
    let mut lead = vec![0_i32; rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)];
    for (column, cell) in rows.iter().flat_map(|row| row.cells.iter().enumerate()) {
        lead[column] += i32::from(is_truth(cell)) - i32::from(is_word(cell));
    }
    for (cell, &lead) in rows
        .iter_mut()
        .flat_map(|row| row.cells.iter_mut().zip(&lead))
    {
        if let Some(truth) = truth(&cell.text).filter(|_| lead >= 0) {
            cell.stored = Some(f64::from(truth).into());
        }
    }
}

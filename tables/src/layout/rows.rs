//! The rows that may not be values: totals, and empty ones.

use std::borrow::Cow;

use keyloom_input::Diagnostic;

use crate::sheet::{Cell, Gap, MAX_CELLS, Row, first_of, too_many_cells};
use crate::words::{is_total, looks_numeric};
use crate::{EmptyRows, NumberOptions};

/// The rows to take values from. `follows_header` says that a gap above the first is in the table.
pub(super) fn of_values<'a>(
    rows: &'a [Row],
    follows_header: bool,
    options: &NumberOptions,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Cow<'a, Row>>, Diagnostic> {
    let width = rows.iter().map(Row::width).max().unwrap_or(0);
    // Between several columns, or between all rows alike, blank lines are only spacing.
    let is_spaced = rows.len() > 2 && rows[1..].iter().all(|row| row.gap_above.blank_lines > 0);
    let (mut kept, mut totals, mut gaps) = (Vec::new(), Vec::new(), Vec::new());
    let mut room = MAX_CELLS;
    for (index, row) in rows.iter().enumerate() {
        let is_summary = is_summary(rows, index);
        if is_summary && options.keep_totals == Some(false) {
            continue;
        }
        totals.extend(is_summary.then_some(row));
        let Gap {
            line,
            empty_rows,
            blank_lines,
        } = row.gap_above;
        let count = match index > 0 || follows_header {
            true if width == 1 && !is_spaced => empty_rows + blank_lines,
            true => empty_rows,
            // A first line `""` is an empty cell. A workbook's table just begins further down.
            false if width == 1 && row.cells[0].stored.is_none() => empty_rows,
            false => 0,
        };
        gaps.extend((count > 0).then_some(line));
        if options.empty_rows == Some(EmptyRows::Zero) {
            room = room
                .checked_sub(count * row.cells.len())
                .ok_or_else(too_many_cells)?;
            kept.extend((line..line + count).map(|line| Cow::Owned(zeros_like(row, line))));
        }
        kept.push(Cow::Borrowed(row));
    }
    if options.keep_totals.is_none() {
        warnings.extend(first_of(totals.into_iter().map(|row| {
            row.remark("starts a row that looks like a total, and is read as the others are")
                .help("pass --totals skip to leave it out, or --totals keep")
        })));
    }
    if options.empty_rows.is_none() {
        warnings.extend(first_of(gaps.into_iter().map(|line| {
            Diagnostic::new("an empty row is skipped, so the values after it move up")
                .at_line(line)
                .help("pass --empty-rows zero to keep its place, or --empty-rows skip")
        })));
    }
    Ok(kept)
}

/// A row that is labelled as a total, or a last row that alone has no label.
fn is_summary(rows: &[Row], index: usize) -> bool {
    let row = &rows[index];
    let label = row.filled().next().map_or("", |cell| &cell.text);
    let has_label = |row: &Row| !row.text(0).is_empty() && !row.cells[0].is_number();
    let lacks_label = index + 1 == rows.len() && row.text(0).is_empty();
    index > 0
        && (is_total(label) || lacks_label && index > 1 && rows[..index].iter().all(has_label))
}

/// Zeros under the row's values, and nothing under its text.
fn zeros_like(row: &Row, line: usize) -> Row {
    let zero = |cell: &Cell| match looks_numeric(&cell.text) {
        true => Cell::of_value(0.0.into(), line),
        false => Cell::new("", line),
    };
    Row::new(row.cells.iter().map(zero).collect())
}

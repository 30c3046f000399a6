//! The rows that may not be values: totals, and empty ones.

use std::borrow::Cow;

use keyloom_input::Diagnostic;

use crate::sheet::{
    CELL_BYTES, Cell, Gap, MAX_CELLS, Row, Sheet, check_room, first_of, too_many_cells,
};
use crate::words::is_total;
use crate::{EmptyRows, NumberOptions};

/// The rows to take values from: those of the sheet from `first` on.
pub(super) fn of_values<'a>(
    sheet: &'a Sheet,
    first: usize,
    options: &NumberOptions,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Cow<'a, Row>>, Diagnostic> {
    let rows = &sheet.rows[first..];
    let width = rows.iter().map(Row::width).max().unwrap_or(0);
    // Between several columns, or between all rows alike, blank lines are only spacing.
    let is_spaced = rows.len() > 2 && rows[1..].iter().all(|row| row.gap_above.blank_lines > 0);
    let (mut kept, mut totals, mut gaps) = (Vec::with_capacity(rows.len()), Vec::new(), Vec::new());
    let mut room = MAX_CELLS;
    // Editors leave blank lines around a bare list. Under a header, they are more likely cells.
    let mut pass = |gap: Gap, is_at_edge: bool, beside: &Row, kept: &mut Vec<Cow<Row>>| {
        let has_blank_cells = width == 1 && !is_spaced && (first > 0 || !is_at_edge);
        let count = gap.empty_rows + if has_blank_cells { gap.blank_lines } else { 0 };
        gaps.extend((count > 0).then_some(gap.line));
        if options.empty_rows == Some(EmptyRows::Zero) && count > 0 {
            let cells = count.saturating_mul(beside.cells.len());
            room = room.checked_sub(cells).ok_or_else(too_many_cells)?;
            check_room(
                cells,
                cells * CELL_BYTES + 3 * (kept.len() + count) * size_of::<Row>(),
            )?;
            let lines = gap.line..gap.line + count;
            kept.extend(lines.map(|line| Cow::Owned(zeros_like(beside, line))));
        }
        Ok::<(), Diagnostic>(())
    };
    for (index, row) in rows.iter().enumerate() {
        let is_summary = is_summary(rows, index);
        if is_summary && options.keep_totals == Some(false) {
            continue;
        }
        totals.extend(is_summary.then_some(row));
        pass(row.gap_above, index == 0, row, &mut kept)?;
        kept.push(Cow::Borrowed(row));
    }
    if let Some(last) = rows.last().filter(|_| !is_summary(rows, rows.len() - 1)) {
        pass(sheet.gap_below, true, last, &mut kept)?;
    }
    if options.keep_totals.is_none() {
        warnings.extend(first_of(totals.into_iter().map(|row| {
            row.remark("starts a row that looks like a total, and is read as the others are")
                .help("pass --totals skip to leave it out, or --totals keep")
        })));
    }
    if options.empty_rows.is_none() {
        warnings.extend(first_of(gaps.into_iter().map(|line| {
            let is_last = rows.last().is_some_and(|last| line > last.line());
            Diagnostic::new(match is_last {
                true => "an empty row at the end is skipped, and may stand for a missing value",
                false => "an empty row is skipped, so the values after it move up",
            })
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
    let zero = |cell: &Cell| match cell.looks_numeric() {
        true => Cell::of_value(0.0.into(), line),
        false => Cell::new("", line),
    };
    Row::new(row.cells.iter().map(zero).collect())
}

//! Excel's workbooks. A cell gives the value that is stored, whatever its format shows.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use keyloom_input::{Diagnostic, check_memory, excerpt, out_of_memory};

use super::archive::Archive;
use super::{choose_among, find_sheet};
use crate::sheet::{CELL_BYTES, Cell, Gap, MAX_CELLS, Row, Sheet, check_room, too_many_cells};
use crate::text::unify;

/// Room for the most cells that a file may have, at about 60 bytes of XML each, and their strings.
const MAX_UNPACKED_BYTES: u64 = 1 << 30;
/// Cells can share one long string, so a small file could otherwise fill the memory.
const MAX_CELL_CHARACTERS: usize = 200;
const LAST_COLUMN: u32 = 16_383;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

#[derive(Default)]
struct Cells {
    /// Those that have something in them, each with its column.
    filled: Vec<(usize, Cell)>,
    /// The lines of each column's first and last cell that is stored and empty, as pandas stores `NaN`.
    blanks: BTreeMap<u32, (usize, usize)>,
}

/// The sheet that is `wanted`, or else the first visible one with something in it.
pub(super) fn sheet(
    bytes: &[u8],
    archive: Archive,
    wanted: Option<&str>,
) -> Result<Sheet, Diagnostic> {
    check_archive(archive)?;
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = workbook.sheets_metadata().iter();
    let names: Vec<String> = sheets
        .filter(|sheet| sheet.typ == SheetType::WorkSheet)
        .filter(|sheet| sheet.visible == SheetVisible::Visible || Some(&*sheet.name) == wanted)
        .map(|sheet| sheet.name.clone())
        .collect();
    if let Some(wanted) = wanted {
        return into_sheet(cells(
            &mut workbook,
            &names[find_sheet(&names, wanted)?],
            usize::MAX,
        )?);
    }

    let mut filled = Vec::new();
    for name in &names {
        if filled.len() < 2 && !cells(&mut workbook, name, 1)?.filled.is_empty() {
            filled.push(name);
        }
    }
    let Some(first) = filled.first() else {
        return Ok(Sheet::default());
    };
    let mut sheet = into_sheet(cells(&mut workbook, first, usize::MAX)?)?;
    if filled.len() > 1 {
        let message = format!(
            "the workbook has several sheets, and `{}` is read",
            excerpt(first)
        );
        sheet.other_sheets = Some(Diagnostic::new(message).help(choose_among(&names)));
    }
    Ok(sheet)
}

/// Unpacks every part once, to check its checksum and its true size.
fn check_archive(mut archive: Archive) -> Result<(), Diagnostic> {
    let (mut room, mut held) = (MAX_UNPACKED_BYTES, 0);
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        // The library keeps strings and styles, and of a sheet it buffers what one cell has.
        let is_sheet = part.name_raw().starts_with(b"xl/worksheets/");
        let size = io::copy(&mut part.take(room), &mut io::sink()).map_err(damaged)?;
        held += size * if is_sheet { 2 } else { 6 };
        room -= size;
        if room == 0 {
            let most = MAX_UNPACKED_BYTES >> 20;
            return Err(
                Diagnostic::new(format!("the workbook unpacks to {most} MiB or more"))
                    .help("save the sheet that you need as CSV"),
            );
        }
    }
    check_memory("the workbook", held as usize)
}

/// Up to `most` cells. They are read one by one, since a whole range is sized by its corners.
fn cells(workbook: &mut Workbook, name: &str, most: usize) -> Result<Cells, Diagnostic> {
    const BATCH: usize = 1024;
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let mut cells = Cells::default();
    while let Some(stored) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        let ((row, column), has_formula) = (stored.pos, stored.formula.is_some());
        let cell = cell(stored.value, has_formula, row as usize + 1);
        if cell.text.is_empty() {
            let lines = cells.blanks.entry(column.min(LAST_COLUMN));
            lines.or_insert((cell.line, 0)).1 = cell.line;
            continue;
        }
        let count = cells.filled.len();
        if count == MAX_CELLS {
            return Err(too_many_cells());
        }
        if count % BATCH == 0 {
            let failure = || out_of_memory("the sheet", 2 * count * CELL_BYTES);
            cells.filled.try_reserve(BATCH).map_err(|_| failure())?;
            check_room(count, BATCH * 4 * MAX_CELL_CHARACTERS).map_err(|_| failure())?;
        }
        cells.filled.push((column as usize, cell));
        if count + 1 == most {
            break;
        }
    }
    Ok(cells)
}

fn cell(value: DataRef, has_formula: bool, line: usize) -> Cell {
    let of_text = |text: &str| {
        let start: String = text.trim().chars().take(MAX_CELL_CHARACTERS).collect();
        let cut = if start.len() < text.trim().len() {
            "..."
        } else {
            ""
        };
        Cell::new(unify(&start) + cut, line)
    };
    match value {
        DataRef::Float(number) => Cell::of_value(number.into(), line),
        DataRef::Int(number) => Cell::of_value((number as f64).into(), line),
        DataRef::SharedString(text) => of_text(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            of_text(&text)
        }
        DataRef::Bool(truth) => of_text(if truth { "TRUE" } else { "FALSE" }),
        DataRef::DateTime(time) => of_text(&format!("{} (a date or a time)", time.as_f64())),
        DataRef::Error(error) => of_text(&error.to_string()),
        // Scripts write formulas without their results.
        DataRef::Empty if has_formula => of_text("#N/A (a formula with no saved result)"),
        DataRef::Empty => of_text(""),
    }
}

/// Every row is as wide as the widest, as it would be in CSV.
fn into_sheet(cells: Cells) -> Result<Sheet, Diagnostic> {
    let mut filled = cells.filled;
    filled.sort_unstable_by_key(|(column, cell)| (cell.line, *column));
    let columns = filled.iter().map(|&(column, _)| column);
    let (left, width) = (
        columns.clone().min().unwrap_or(0),
        columns.max().map_or(0, |last| last + 1),
    );
    let is_same_row = |a: &(usize, Cell), b: &(usize, Cell)| a.1.line == b.1.line;
    let height = filled.chunk_by(is_same_row).count();
    let count = width.saturating_mul(height);
    if count > MAX_CELLS {
        return Err(too_many_cells());
    }
    check_room(
        count,
        count * size_of::<Cell>() + height * (size_of::<Row>() + 16),
    )?;

    let gap = |line: usize, end: usize| Gap {
        line,
        empty_rows: end.saturating_sub(line),
        blank_lines: 0,
    };
    let blanks =
        (cells.blanks.iter()).filter(|&(&column, _)| (left..width).contains(&(column as usize)));
    let first_blank = blanks.clone().map(|(_, lines)| lines.0).min();
    let last_blank = blanks.map(|(_, lines)| lines.1).max().unwrap_or(0);
    // A table that is set off from the left edge may be set off from the top too.
    let mut next_line = if left == 0 {
        1
    } else {
        first_blank.unwrap_or(usize::MAX)
    };
    let mut rows = Vec::with_capacity(height);
    for stored in filled.chunk_by_mut(is_same_row) {
        let line = stored[0].1.line;
        let mut row = Row::new(vec![Cell::new("", line); width]);
        for (column, cell) in stored {
            row.cells[*column] = std::mem::take(cell);
        }
        row.gap_above = gap(next_line, line);
        rows.push(row);
        next_line = line + 1;
    }
    Ok(Sheet {
        rows,
        gap_below: gap(next_line, last_blank + 1),
        ..Sheet::default()
    })
}

fn damaged(why: impl Display) -> Diagnostic {
    Diagnostic::new(format!("the workbook can't be read: {why}"))
        .help("save it again, as .xlsx or CSV")
}

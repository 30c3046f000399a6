//! Excel's workbooks. A cell gives the value that is stored, whatever its format shows.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use keyloom_input::{Diagnostic, excerpt};
use zip::ZipArchive;

use crate::sheet::{Cell, Gap, MAX_CELLS, Row, Sheet, too_many_cells};
use crate::text::unify;

/// Room for the most cells that a file may have, at about 60 bytes of XML each, and their strings.
const MAX_UNPACKED_BYTES: u64 = 128 << 20;
/// Cells can share one long string, so a small file could otherwise fill the memory.
const MAX_CELL_CHARACTERS: usize = 200;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;
/// The cells that have something in them, by row and column.
type Cells = BTreeMap<u32, BTreeMap<u32, Cell>>;

/// The sheet that is `wanted`, or else the first visible one with something in it.
pub(super) fn sheet(bytes: &[u8], wanted: Option<&str>) -> Result<Sheet, Diagnostic> {
    check_archive(bytes)?;
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = workbook.sheets_metadata().iter();
    let names: Vec<String> = sheets
        .filter(|sheet| sheet.typ == SheetType::WorkSheet)
        .filter(|sheet| sheet.visible == SheetVisible::Visible || Some(&*sheet.name) == wanted)
        .map(|sheet| sheet.name.clone())
        .collect();
    if let Some(wanted) = wanted {
        return into_sheet(cells(&mut workbook, find(&names, wanted)?, usize::MAX)?);
    }

    let mut filled = Vec::new();
    for name in &names {
        if filled.len() < 2 && !cells(&mut workbook, name, 1)?.is_empty() {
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
fn check_archive(bytes: &[u8]) -> Result<(), Diagnostic> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.index_for_name("xl/workbook.xml").is_none() {
        return Err(
            Diagnostic::new("the file is a ZIP archive, and not an .xlsx workbook")
                .help("unpack it, or save the numbers as .xlsx, CSV or .npy"),
        );
    }
    let mut room = MAX_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        room -= io::copy(&mut part.take(room), &mut io::sink()).map_err(damaged)?;
        if room == 0 {
            let most = MAX_UNPACKED_BYTES >> 20;
            return Err(
                Diagnostic::new(format!("the workbook unpacks to {most} MiB or more"))
                    .help("save the sheet that you need as CSV"),
            );
        }
    }
    Ok(())
}

fn find<'a>(names: &'a [String], wanted: &str) -> Result<&'a String, Diagnostic> {
    let by_position = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
    let by_name = names
        .iter()
        .find(|name| name.to_lowercase() == wanted.to_lowercase());
    by_name.or_else(by_position).ok_or_else(|| {
        Diagnostic::new(format!("there is no sheet `{wanted}`")).help(choose_among(names))
    })
}

fn choose_among(names: &[String]) -> String {
    let names: Vec<_> = names.iter().take(20).map(|name| excerpt(name)).collect();
    format!("pass --sheet with one of: {}", names.join(", "))
}

/// Up to `most` cells. They are read one by one, since a whole range is sized by its corners.
fn cells(workbook: &mut Workbook, name: &str, most: usize) -> Result<Cells, Diagnostic> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut cells, mut count) = (Cells::new(), 0);
    while let Some(stored) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        let ((row, column), has_formula) = (stored.pos, stored.formula.is_some());
        let cell = cell(stored.value, has_formula, row as usize + 1);
        if cell.text.is_empty() {
            continue;
        }
        cells.entry(row).or_default().insert(column, cell);
        count += 1;
        if count > MAX_CELLS {
            return Err(too_many_cells());
        }
        if count == most {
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
    let last_columns = cells.values().filter_map(|row| row.keys().next_back());
    let width = last_columns.max().map_or(0, |&last| last as usize + 1);
    if width.saturating_mul(cells.len()) > MAX_CELLS {
        return Err(too_many_cells());
    }
    let (mut rows, mut next_line) = (Vec::new(), 1);
    for (index, mut row) in cells {
        let line = index as usize + 1;
        let cell = |column| {
            row.remove(&(column as u32))
                .unwrap_or_else(|| Cell::new("", line))
        };
        rows.push(Row {
            cells: (0..width).map(cell).collect(),
            gap_above: Gap {
                line: next_line,
                empty_rows: line - next_line,
                blank_lines: 0,
            },
        });
        next_line = line + 1;
    }
    Ok(Sheet {
        rows,
        ..Sheet::default()
    })
}

fn damaged(why: impl Display) -> Diagnostic {
    Diagnostic::new(format!("the workbook can't be read: {why}"))
        .help("save it again, as .xlsx or CSV")
}

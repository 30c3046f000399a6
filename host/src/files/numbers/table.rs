//! From rows to the cells that hold values: titles, the header, and the choice of columns.

use keyloom_input::Diagnostic;

use super::Cell;
use super::notation::looks_numeric;

pub(super) struct Table {
    /// In reading order.
    pub cells: Vec<Cell>,
    pub warnings: Vec<Diagnostic>,
}

impl Table {
    pub fn new(mut rows: Vec<Vec<Cell>>, column: Option<&str>) -> Result<Self, Diagnostic> {
        let data = rows.split_off(count_headings(&rows));
        let mut warnings: Vec<_> = (rows.iter())
            .filter(|row| !is_header(row))
            .map(|row| row[0].refuse("starts a line that is skipped as a title, numbers and all"))
            .collect();
        let header = rows.pop().unwrap_or_default();
        let columns = match column {
            Some(column) => vec![find_column(&header, column)?],
            None => value_columns(&header, &data, &mut warnings),
        };

        let mut cells = Vec::new();
        for (number, row) in data.iter().enumerate() {
            let filled = row
                .iter()
                .rposition(|cell| !cell.text.is_empty())
                .map_or(0, |last| last + 1);
            // A list that is wrapped over lines may have short ones. In a table, only the last may be.
            let length = match column {
                None if number + 1 == data.len() => filled,
                None if header.len() < columns.len() || columns.len() == 1 => row.len(),
                _ => usize::MAX,
            };
            for &index in columns.iter().take_while(|&&index| index < length) {
                let cell = row.get(index).filter(|cell| !cell.text.is_empty());
                cells.push(cell.ok_or_else(|| missing(row[0].line, index))?.clone());
            }
        }
        if cells.is_empty() {
            return Err(Diagnostic::new("the file has no numbers")
                .help("list them one a line, or separated by commas, semicolons, tabs or spaces"));
        }
        Ok(Self { cells, warnings })
    }
}

pub(super) fn missing(line: usize, index: usize) -> Diagnostic {
    Diagnostic::new(format!("the value in column {} is missing", index + 1))
        .at_line(line)
        .help("fill it in, with 0 if the slot is unused")
}

/// Words only, or the column numbers that pandas puts after an empty corner.
fn is_header(row: &[Cell]) -> bool {
    let numbered = |(index, cell): (usize, &Cell)| cell.text == index.to_string();
    !row.iter().any(|cell| looks_numeric(&cell.text))
        || row[0].text.is_empty() && row[1..].iter().enumerate().all(numbered)
}

/// The titles and the header. A title such as "Run 7" is told from data by the rows after it.
fn count_headings(rows: &[Vec<Cell>]) -> usize {
    let headers = rows.iter().take_while(|row| is_header(row)).count();
    let starts_with_word = |row: &&Vec<Cell>| {
        row[0].text.starts_with(char::is_alphabetic) && !looks_numeric(&row[0].text)
    };
    match headers + rows[headers..].iter().take_while(starts_with_word).count() {
        titles
            if titles < rows.len() && !rows[titles..].iter().any(|row| starts_with_word(&row)) =>
        {
            titles
        }
        _ => headers,
    }
}

/// All columns but the empty ones, row labels, and named columns of text.
fn value_columns(
    header: &[Cell],
    data: &[Vec<Cell>],
    warnings: &mut Vec<Diagnostic>,
) -> Vec<usize> {
    let width = data.iter().map(Vec::len).max().unwrap_or(0);
    let (mut filled, mut numeric) = (vec![false; width], vec![false; width]);
    for (index, cell) in data.iter().flat_map(|row| row.iter().enumerate()) {
        filled[index] |= !cell.text.is_empty();
        numeric[index] |= looks_numeric(&cell.text);
    }
    let mut texts = Vec::new();
    let mut columns: Vec<usize> = (0..width).filter(|&index| filled[index]).collect();
    columns.retain(|&index| match header.get(index) {
        // pandas and R leave the column of row labels without a name.
        Some(name) if index == 0 && name.text.is_empty() => false,
        Some(name) if !numeric[index] => {
            texts.push(name);
            false
        }
        _ => true,
    });
    warnings.extend(
        texts
            .iter()
            .map(|name| name.refuse("is a column of text, and is skipped")),
    );
    if let Some(corner) = header
        .first()
        .filter(|_| columns.len() > 1 && data.len() > 1)
    {
        let message = format!(
            "the table has {} columns, which are read row by row",
            columns.len()
        );
        warnings.push(
            Diagnostic::new(message)
                .at_line(corner.line)
                .help("to read just one, pass --column NAME"),
        );
    }
    columns
}

fn find_column(header: &[Cell], wanted: &str) -> Result<usize, Diagnostic> {
    let names = || header.iter().map(|cell| cell.text.as_str());
    let lower_case = wanted.trim().to_lowercase();
    let position = wanted
        .parse::<usize>()
        .ok()
        .and_then(|position| position.checked_sub(1));
    (names().position(|name| name == wanted))
        .or_else(|| names().position(|name| name.to_lowercase() == lower_case))
        .or(position)
        .ok_or_else(|| {
            Diagnostic::new(format!("there is no column `{wanted}`"))
                .help("give a name from the header row, or a position from 1")
                .suggest(wanted, names())
        })
}

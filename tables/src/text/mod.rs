//! From text to rows of cells.

mod comments;
mod records;
mod separator;

use keyloom_input::Diagnostic;

use self::comments::{Comments, Neighbours};
use self::records::{Record, Splitter, end_list};
use crate::NumberOptions;
use crate::sheet::{Cell, Gap, MAX_CELLS, Row, Separator, Sheet, missing, too_many_cells};
use crate::words::looks_numeric;

pub(super) fn sheet(text: &str, options: &NumberOptions) -> Result<Sheet, Diagnostic> {
    let mut text = unify(text);
    let (separator, ambiguity) = match take_declared_separator(&mut text) {
        Some(separator) => (separator, None),
        None => separator::detect(&text, options.decimal)?,
    };
    let mut splitter = Splitter::new(separator);
    let records = splitter.records(&text)?;
    let mut comments = Comments::new(&records, options.comments);
    let mut rows = Rows::default();
    // The next record that does not begin with `#`.
    let mut next_plain = 0;
    for (index, record) in records.iter().enumerate() {
        let above = index.checked_sub(1).map(|above| &records[above]);
        rows.pass_blank_lines(above.map_or(1, |above| above.last_line() + 1), record.line);
        if record.starts_with_hash() {
            next_plain = next_plain.max(index);
            while records
                .get(next_plain)
                .is_some_and(Record::starts_with_hash)
            {
                next_plain += 1;
            }
            let is_words =
                |record: &Record| !record.cells.iter().any(|cell| looks_numeric(&cell.text));
            let around = Neighbours {
                above,
                below: records.get(index + 1),
                header_follows: !rows.has_numbers
                    && next_plain + 1 < records.len()
                    && is_words(&records[next_plain]),
            };
            if comments.is_comment(record, around, separator) {
                rows.pass_comment(record);
                continue;
            }
        }
        // CSV writers tell an empty cell from a blank line by quoting it.
        let is_empty_cell = record.text.trim() == "\"\"" && options.empty_rows.is_none();
        let is_among_values = |next: &Record| rows.has_numbers || next.has_number();
        if is_empty_cell
            && !rows.rows.is_empty()
            && records.get(index + 1).is_some_and(is_among_values)
        {
            let help = "fill it in, or pass --empty-rows zero or --empty-rows skip";
            return Err(missing(record.line, 0).help(help));
        }
        let cells = comments.cut(record, &mut splitter);
        rows.push(record, cells.unwrap_or_else(|| record.cells.clone()))?;
    }
    let warnings = comments
        .warnings()
        .chain(split_thousands(&rows.rows, separator))
        .collect();
    Ok(Sheet {
        rows: rows.rows,
        separator: Some(separator),
        comment_above: rows.comment_above,
        is_array: false,
        ambiguity,
        other_sheets: None,
        warnings,
    })
}

/// A warning if the file could be one column, in which the separator stands between thousands.
fn split_thousands(rows: &[Row], separator: Separator) -> Option<Diagnostic> {
    let mark = match separator {
        Separator::Spaces => " ",
        Separator::Character(b',') => ",",
        Separator::Character(_) => return None,
    };
    let joined = |row: &Row| {
        let texts: Vec<_> = row.filled().map(|cell| cell.text.as_str()).collect();
        Cell::new(texts.join(mark), row.line())
    };
    let values = || rows.iter().filter(|row| row.has_number());
    let split = joined(values().find(|row| row.width() > 1)?);
    // Rows of equal length are more likely a table, unless decimal commas show a French habit.
    let is_likely = values().any(|row| row.width() == 1) || mark == " " && split.text.contains(',');
    (is_likely && values().all(|row| joined(row).is_number())).then(|| {
        split
            .remark("is read as several numbers, and may be one")
            .help(
                "if each line is one number, add the first line `sep=;`; if not, separate by tabs",
            )
    })
}

/// The rows so far, and what has been passed since the last.
#[derive(Default)]
struct Rows {
    rows: Vec<Row>,
    cells: usize,
    has_numbers: bool,
    comment_above: Option<Row>,
    gap: Gap,
    gap_has_comment: bool,
}

impl Rows {
    fn pass_blank_lines(&mut self, first: usize, end: usize) {
        if self.gap.blank_lines + self.gap.empty_rows == 0 {
            self.gap.line = first;
        }
        self.gap.blank_lines += end - first;
    }

    fn pass_comment(&mut self, record: &Record) {
        self.gap_has_comment = true;
        if self.rows.is_empty() {
            let words = record.cells.iter().filter(|cell| cell.text != "#");
            let cells: Vec<Cell> = words.cloned().collect();
            self.comment_above = (!cells.is_empty()).then(|| Row::new(cells));
        }
    }

    fn push(&mut self, record: &Record, cells: Vec<Cell>) -> Result<(), Diagnostic> {
        self.cells += cells.len();
        if self.cells > MAX_CELLS {
            return Err(too_many_cells().at_line(record.line));
        }
        if cells.iter().any(|cell| !cell.text.is_empty()) {
            let mut gap_above = std::mem::take(&mut self.gap);
            // Blank lines around a comment only set it off.
            if std::mem::take(&mut self.gap_has_comment) {
                gap_above.blank_lines = 0;
            }
            self.has_numbers |= record.has_number();
            self.rows.push(Row { cells, gap_above });
        } else if !record.text.contains(['[', ']']) {
            self.gap.empty_rows += 1;
        } else if let Some(last) = self.rows.last_mut().filter(|_| record.text.contains(']')) {
            end_list(&mut last.cells);
        }
        Ok(())
    }
}

/// Replaces typographic minus signs and quotes, and drops invisible characters.
pub(super) fn unify(text: &str) -> String {
    // Where a file has plain quotes, typographic ones are part of its cells.
    let has_plain_quotes = text.contains('"');
    let plain = |character| match character {
        '\u{2212}' | '\u{2010}'..='\u{2013}' => Some('-'),
        '\u{201C}'..='\u{201E}' if !has_plain_quotes => Some('"'),
        '\u{2018}' | '\u{2019}' => Some('\''),
        '\u{200B}'..='\u{200F}' | '\u{2060}' => None,
        other => Some(other),
    };
    text.chars().filter_map(plain).collect()
}

/// Excel's first line `sep=;`. It is left blank, so that the others keep their numbers.
fn take_declared_separator(text: &mut String) -> Option<Separator> {
    let mut start = 0;
    for line in text.split('\n') {
        if line.trim().is_empty() || line.trim_start().starts_with('#') {
            start += line.len() + 1;
            continue;
        }
        let [word @ .., b'=', separator] = line.trim_matches([' ', '"']).as_bytes() else {
            return None;
        };
        let (is_declared, separator) = (word.eq_ignore_ascii_case(b"sep"), *separator);
        let end = start + line.len();
        return is_declared.then(|| {
            text.replace_range(start..end, "");
            Separator::Character(separator)
        });
    }
    None
}

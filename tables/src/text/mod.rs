//! From text to rows of cells.

mod comments;
mod records;
mod separator;
mod thousands;

use keyloom_input::Diagnostic;

use self::comments::{Comments, Neighbours};
use self::records::{Record, Splitter, end_list};
use crate::NumberOptions;
use crate::sheet::{
    CELL_BYTES, Cell, Gap, MAX_CELLS, Row, Separator, Sheet, check_room, missing, too_many_cells,
};
use crate::words::looks_numeric;

pub(super) fn sheet(text: &str, options: &NumberOptions) -> Result<Sheet, Diagnostic> {
    check_room_for(text)?;
    let mut text = unify(text);
    let declared = take_declared_separator(&mut text);
    let declared = options
        .separator
        .map(given_separator)
        .transpose()?
        .or(declared);
    let (separator, ambiguity) = match declared {
        Some(separator) => (separator, None),
        None => separator::detect(&text, options.decimal)?,
    };
    let mut splitter = Splitter::new(separator);
    let mut records = splitter.records(&text)?;
    let mut comments = Comments::new(&records, options.comments);
    let mut rows = Rows::default();
    // The next record that does not begin with `#`.
    let mut next_plain = 0;
    let split_number = (declared.is_none()).then(|| thousands::doubt(&records, separator));
    for index in 0..records.len() {
        // A large file's cells are held only once.
        if let Some(passed) = index.checked_sub(2) {
            records[passed].cells = Vec::new();
        }
        let record = &records[index];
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
                header_width: rows.header_width,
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
        let precedes_value = || records.get(index + 1).is_some_and(Record::has_number);
        if is_empty_cell && (rows.has_numbers || !rows.rows.is_empty() && precedes_value()) {
            let help = "fill it in, or pass --empty-rows zero or --empty-rows skip";
            return Err(missing(record.line, 0).help(help));
        }
        let cells = comments.cut(record, &mut splitter);
        rows.push(record, cells.unwrap_or_else(|| record.cells.clone()))?;
    }
    let after_last = records.last().map_or(1, |last| last.last_line() + 1);
    rows.pass_blank_lines(after_last, after_last.max(text.matches('\n').count() + 1));
    let warnings = comments.warnings().chain(split_number.flatten()).collect();
    Ok(Sheet {
        gap_below: rows.take_gap(),
        rows: rows.rows,
        separator: Some(separator),
        comment_above: rows.comment_above,
        is_array: false,
        shape: Vec::new(),
        ambiguity,
        other_sheets: None,
        warnings,
    })
}

/// Fails unless the system has room for the text's records, whichever character separates them.
fn check_room_for(text: &str) -> Result<(), Diagnostic> {
    let mut counts = [0_usize; 256];
    text.bytes().for_each(|byte| counts[usize::from(byte)] += 1);
    let of = |byte: u8| counts[usize::from(byte)];
    let lines = (of(b'\n') + 1).min(Splitter::MAX_FIELDS);
    let can_separate =
        |byte: &u8| given_separator(char::from(*byte)).is_ok() && !b" \n".contains(byte);
    let by_character = (0..128).filter(can_separate).map(of);
    let by_words = text.split(' ').filter(|word| !word.is_empty()).count();
    let cells = (by_character.fold(by_words, usize::max) + lines).min(Splitter::MAX_FIELDS);
    // Lists grow by doubling, and a record's cells are copied into its row.
    let of_lines = lines * 2 * (size_of::<Record>() + size_of::<Row>() + 32);
    let longest = text.split('\n').map(str::len).max().unwrap_or(0).min(cells);
    check_room(
        cells,
        (cells + 2 * longest) * CELL_BYTES + of_lines + 4 * text.len(),
    )
}

/// The rows so far, and what has been passed since the last.
#[derive(Default)]
struct Rows {
    rows: Vec<Row>,
    cells: usize,
    has_numbers: bool,
    /// The number of cells in the last row above the values.
    header_width: Option<usize>,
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

    fn take_gap(&mut self) -> Gap {
        let mut gap = std::mem::take(&mut self.gap);
        // Blank lines around a comment only set it off.
        if std::mem::take(&mut self.gap_has_comment) {
            gap.blank_lines = 0;
        }
        gap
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
            let gap_above = self.take_gap();
            if !self.has_numbers && record.may_be_header() {
                self.header_width = Some(cells.len());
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

fn given_separator(character: char) -> Result<Separator, Diagnostic> {
    /// ASCII's unit separator, which no line of numbers has.
    const ABSENT: u8 = 0x1F;
    match character {
        ' ' => Ok(Separator::Spaces),
        '\n' => Ok(Separator::Character(ABSENT)),
        _ if character == '\t'
            || character.is_ascii_punctuation() && !"\"#[]+-.".contains(character) =>
        {
            Ok(Separator::Character(character as u8))
        }
        _ => Err(
            Diagnostic::new(format!("{character:?} can't separate cells"))
                .help("use a comma, a semicolon, a tab or a space"),
        ),
    }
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

//! From text to records, by the rules of CSV: quotes may hold separators, quotes and line breaks.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};
use keyloom_input::Diagnostic;

use crate::sheet::{Cell, MAX_CELLS, Separator, too_many_cells};
use crate::words::starts_with_error;

/// A line that is not blank, or several if a quoted cell has line breaks.
pub(super) struct Record<'a> {
    pub line: usize,
    pub text: &'a str,
    pub cells: Vec<Cell>,
    /// The places in `text` where a `#` could begin a comment.
    pub hashes: Vec<usize>,
    /// Its last cell opens a quote that `text` does not close.
    is_open: bool,
}

impl Record<'_> {
    pub fn last_line(&self) -> usize {
        self.line + self.text.matches('\n').count()
    }

    pub fn starts_with_hash(&self) -> bool {
        let indent = self.text.len() - self.text.trim_start().len();
        self.hashes.first() == Some(&indent)
    }

    /// It has no number, or starts with the empty corner that pandas puts before numbered columns.
    pub fn may_be_header(&self) -> bool {
        !self.has_number() || self.cells[0].text.is_empty()
    }

    pub fn has_number(&self) -> bool {
        self.cells.iter().any(Cell::is_number)
    }
}

pub(super) struct Splitter {
    pub separator: Separator,
    csv: Reader,
}

impl Splitter {
    /// Comments are cut into cells too, before anyone knows that they are comments.
    pub const MAX_FIELDS: usize = MAX_CELLS + (1 << 20);
    /// Each is tried in turn, at the cost of splitting the record again.
    const MAX_HASHES: usize = 8;

    pub fn new(separator: Separator) -> Self {
        let delimiter = match separator {
            Separator::Character(character) => character,
            Separator::Spaces => b' ',
        };
        Self {
            separator,
            csv: ReaderBuilder::new().delimiter(delimiter).build(),
        }
    }

    pub fn records<'a>(&mut self, text: &'a str) -> Result<Vec<Record<'a>>, Diagnostic> {
        let (mut records, mut count) = (Vec::new(), 0);
        let (mut rest, mut line) = (text, 1);
        // A quote that is never closed shows that the file is not CSV, and has a row on each line.
        let mut follows_quotes = true;
        while !rest.is_empty() {
            let first_line = rest.split('\n').next().unwrap_or(rest);
            let mut length = first_line.len();
            if !self.is_blank(first_line) {
                let mut record = self.record(first_line, line);
                if follows_quotes && record.is_open && !self.has_plain_comment(&record) {
                    let whole = self.record(rest, line);
                    follows_quotes = !whole.is_open;
                    if follows_quotes {
                        record = whole;
                    }
                }
                count += record.cells.len();
                if count > Self::MAX_FIELDS {
                    return Err(too_many_cells().at_line(line));
                }
                (length, line) = (record.text.len(), record.last_line());
                records.push(record);
            }
            (rest, line) = (rest.get(length + 1..).unwrap_or_default(), line + 1);
        }
        Ok(records)
    }

    /// The record at the start of `text`, which is on that line.
    pub fn record<'a>(&mut self, text: &'a str, line: usize) -> Record<'a> {
        let mut record = Record {
            line,
            text,
            cells: Vec::new(),
            hashes: Vec::new(),
            is_open: false,
        };
        let mut end = 0;
        self.csv.reset();
        while record.cells.len() <= Self::MAX_FIELDS {
            let start = end + self.lead_in(&text[end..]);
            let (contents, length, is_last) = self.field(&text[start..]);
            end = start + length;
            let raw = &text[start..end];
            let (quoted_length, is_closed) = quoted_part(raw);
            record.is_open |= !is_closed;
            let hashes = hashes(text, start + quoted_length, end);
            let room = Self::MAX_HASHES - record.hashes.len();
            record.hashes.extend(hashes.take(room));

            let trimmed = contents.trim_matches(|c: char| c.is_whitespace() || "\"'[]".contains(c));
            if !trimmed.is_empty() || self.separator != Separator::Spaces {
                record.cells.push(Cell::new(trimmed, line));
            }
            if raw[quoted_length..].contains(']') {
                end_list(&mut record.cells);
            }
            if is_last {
                break;
            }
        }
        record.cells.shrink_to_fit();
        record.text = text[..end].trim_end_matches('\n');
        record
    }

    /// A field's contents, the length of its text with its separator, and whether it ends a record.
    fn field(&mut self, text: &str) -> (String, usize, bool) {
        let (mut contents, mut length, mut buffer) = (Vec::new(), 0, [0; 64]);
        let is_last = loop {
            let (result, read, written) =
                self.csv.read_field(&text.as_bytes()[length..], &mut buffer);
            contents.extend_from_slice(&buffer[..written]);
            length += read;
            match result {
                ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => {}
                ReadFieldResult::Field { record_end } => break record_end,
                ReadFieldResult::End => break true,
            }
        };
        (String::from_utf8_lossy(&contents).into(), length, is_last)
    }

    /// The length of the spaces and brackets before an opening quote, as in `["1,5", "2,5"]`.
    fn lead_in(&self, text: &str) -> usize {
        let rest = match self.separator {
            Separator::Spaces => text.trim_start_matches('['),
            Separator::Character(_) => text.trim_start_matches([' ', '[']),
        };
        match rest.starts_with('"') {
            true => text.len() - rest.len(),
            false => 0,
        }
    }

    /// Tabs alone are an empty row, if tabs separate.
    fn is_blank(&self, line: &str) -> bool {
        let has_cells = self.separator == Separator::Character(b'\t') && line.contains('\t');
        line.trim().is_empty() && !has_cells
    }

    /// A quote in such a comment opens no cell.
    fn has_plain_comment(&self, record: &Record) -> bool {
        let is_plain = |&at: &usize| {
            self.separator == Separator::Spaces || record.text[at..].starts_with("# ")
        };
        record.hashes.iter().any(is_plain)
    }
}

/// Notes that a `]` follows the last of these cells that has something in it.
pub(super) fn end_list(cells: &mut [Cell]) {
    // There may be a separator before the bracket, as in `[1, 2, ]`.
    let mut last_two = cells.iter_mut().rev().take(2);
    if let Some(cell) = last_two.find(|cell| !cell.text.is_empty()) {
        cell.ends_list = true;
    }
}

/// How much of a field's text is in quotes, and whether they are closed.
/// Quotes that span lines count as closed only where the cell ends with them.
fn quoted_part(raw: &str) -> (usize, bool) {
    let Some(mut rest) = raw.strip_prefix('"') else {
        return (0, true);
    };
    while let Some((_, after)) = rest.split_once('"') {
        match after.strip_prefix('"') {
            Some(after_pair) => rest = after_pair,
            None => {
                let length = raw.len() - after.len();
                let ends_cell =
                    !after.starts_with(|c: char| !c.is_whitespace() && !",;|]".contains(c));
                return (length, ends_cell || !raw[..length].contains('\n'));
            }
        }
    }
    (raw.len(), false)
}

/// Each `#` from `start` to `end` that begins a word, and is not a spreadsheet's error.
pub(super) fn hashes(text: &str, start: usize, end: usize) -> impl Iterator<Item = usize> {
    let places = text[start..end].match_indices('#');
    places.map(move |(at, _)| start + at).filter(|&at| {
        let begins_word = match text[..at].chars().next_back() {
            None | Some(' ') => true,
            Some('\t') => text[at..].starts_with("# "),
            Some(_) => false,
        };
        begins_word && !starts_with_error(&text[at..])
    })
}

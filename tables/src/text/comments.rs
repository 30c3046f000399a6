//! Telling a comment from a cell that has a `#`, as `#2 pencil`, `Room #2` and `#####` do.

use std::collections::BTreeMap;

use keyloom_input::Diagnostic;

use super::records::{Record, Splitter};
use crate::sheet::{Cell, Separator, first_of};
use crate::words::{is_hashes, is_placeholder, looks_numeric, truth};

/// A longer run of `#` is more likely drawn by hand than shown for a number that is too wide.
const WIDEST_COLUMN: usize = 12;
const KEPT: &str = "begins a row that is read, and may be a comment";
const SKIPPED: &str = "begins a line that is skipped as a comment, and may be a row";
const SETTLE: &str = "pass --comments yes if `#` begins a comment, or --comments no if it is text";

pub(super) struct Comments {
    /// What the user said.
    given: Option<bool>,
    /// The number of cells in most records.
    width: usize,
    /// The first column holds labels, not numbers, so one of them may begin with `#`.
    has_labels: bool,
    /// Some row with a number does not begin with `#`.
    has_plain_rows: bool,
    kept: Vec<Diagnostic>,
    skipped: Vec<Diagnostic>,
}

/// The records next to a line that begins with `#`.
pub(super) struct Neighbours<'a> {
    pub above: Option<&'a Record<'a>>,
    pub below: Option<&'a Record<'a>>,
    /// The number of cells in the header, if one is above.
    pub header_width: Option<usize>,
    /// The next record that does not begin with `#` is words only, as a header is.
    pub header_follows: bool,
}

impl Comments {
    pub fn new(records: &[Record], given: Option<bool>) -> Self {
        let plain = || records.iter().filter(|record| record.hashes.is_empty());
        let others = records.iter().filter(|record| !record.starts_with_hash());
        Self {
            given,
            width: usual_width(plain()).or(usual_width(others)).unwrap_or(0),
            has_labels: !plain().any(|record| record.cells.first().is_some_and(Cell::is_number)),
            has_plain_rows: records
                .iter()
                .any(|record| !record.starts_with_hash() && record.has_number()),
            kept: Vec::new(),
            skipped: Vec::new(),
        }
    }

    /// Whether a record that begins with `#` is a comment.
    pub fn is_comment(
        &mut self,
        record: &Record,
        around: Neighbours,
        separator: Separator,
    ) -> bool {
        if let Some(given) = self.given {
            return given;
        }
        let (first, is_whole) = (&record.cells[0], record.cells.len() == self.width);
        if self.is_row_under_header(record, &around, separator) {
            self.kept.push(first.remark(KEPT).help(SETTLE));
            return false;
        }
        if !is_whole || around.header_follows {
            return true;
        }
        if self.width == 1 || separator == Separator::Spaces {
            return self.is_comment_among_numbers(record, &around);
        }
        if first.text == "#" && around.above.is_none_or(|above| !above.has_number()) {
            // The header `#,price`.
            return record.has_number();
        }
        let is_prose = first.text.starts_with("# ");
        let follows_values = around.above.is_some_and(Record::has_number);
        if is_hashes(&first.text) {
            return record.cells[1..].iter().all(|cell| cell.text.is_empty());
        }
        if !record.has_number() && (is_prose || !follows_values) {
            return true;
        }
        // `#2 pencil` is a label, whereas `#Bo` among other names was more likely commented out.
        let is_label = first.text.chars().nth(1).is_some_and(char::is_numeric)
            || !self.has_plain_rows && !is_prose;
        let is_row = self.has_labels && is_label && record.has_number();
        let (doubts, words) = match is_row {
            true => (&mut self.kept, KEPT),
            false => (&mut self.skipped, SKIPPED),
        };
        doubts.push(first.remark(words).help(SETTLE));
        !is_row
    }

    /// Below a header, a line that fills its columns is a row, unless it begins as prose does.
    fn is_row_under_header(
        &self,
        record: &Record,
        around: &Neighbours,
        separator: Separator,
    ) -> bool {
        let (first, rest) = (&record.cells[0], &record.cells[1..]);
        let is_prose =
            first.text == "#" || first.text.starts_with("# ") || first.text.starts_with("##");
        // A row whose value is missing must be refused, and not skipped.
        let is_value = |cell: &Cell| {
            cell.text.is_empty()
                || cell.looks_numeric()
                || is_placeholder(&cell.text)
                || truth(&cell.text).is_some()
        };
        around.header_width == Some(record.cells.len())
            && !is_prose
            && rest.iter().any(is_value)
            && (self.has_labels || separator != Separator::Spaces)
    }

    /// Where no column holds text, only a spreadsheet's `#####` or error could be a cell.
    fn is_comment_among_numbers(&mut self, record: &Record, around: &Neighbours) -> bool {
        let (first, rest) = (&record.cells[0], &record.cells[1..]);
        let frames_a_comment = [around.above, around.below]
            .into_iter()
            .flatten()
            .any(|other| other.starts_with_hash() && other.text.contains(char::is_alphanumeric));
        if frames_a_comment || !rest.iter().all(|cell| looks_numeric(&cell.text)) {
            return true;
        }
        let is_bar = is_hashes(&first.text);
        if is_bar && first.text.len() <= WIDEST_COLUMN && around.above.is_some() {
            return false;
        }
        let is_capitals =
            first.text.contains(char::is_uppercase) && !first.text.contains(char::is_lowercase);
        if !rest.is_empty() && first.text != "#" && around.header_width == Some(self.width) {
            self.skipped.push(first.remark(SKIPPED).help(SETTLE));
        } else if is_bar || is_capitals {
            let words = "is skipped as a comment, and may stand for a missing value";
            self.skipped.push(first.remark(words).help(SETTLE));
        }
        true
    }

    /// The cells of a record that is not a comment, without one at its end.
    pub fn cut(&self, record: &Record, splitter: &mut Splitter) -> Option<Vec<Cell>> {
        let skipped = usize::from(record.starts_with_hash());
        record.hashes[skipped..].iter().find_map(|&at| {
            let before = splitter.record(&record.text[..at], record.line).cells;
            let is_comment = self.given.unwrap_or_else(|| {
                self.ends_in_comment(record, &before, &record.text[at..], splitter.separator)
            });
            is_comment.then_some(before)
        })
    }

    fn ends_in_comment(
        &self,
        record: &Record,
        before: &[Cell],
        rest: &str,
        separator: Separator,
    ) -> bool {
        let last = before.last().map_or("", |cell| &cell.text);
        let mut words = rest
            .split([' ', '\t', ',', ';', '|'])
            .filter(|word| !word.is_empty());
        let is_bar = words.next().is_some_and(is_hashes) && words.all(looks_numeric);
        let fills_the_row = before.len() < self.width && record.cells.len() == self.width;
        if separator == Separator::Spaces {
            return !(is_bar && fills_the_row);
        }
        if before.last().is_some_and(Cell::is_number) {
            return true;
        }
        let has_words = rest.starts_with("# ") && !rest[1..].trim().is_empty();
        !fills_the_row && (has_words || last.is_empty() && !is_bar)
    }

    pub fn warnings(self) -> impl Iterator<Item = Diagnostic> {
        [self.kept, self.skipped].into_iter().filter_map(first_of)
    }
}

/// The commonest number of cells, and the larger of two that are as common.
fn usual_width<'a>(records: impl Iterator<Item = &'a Record<'a>>) -> Option<usize> {
    // A title is narrower or wider than the rows, and must not outvote a single one of them.
    let mut counts = BTreeMap::<usize, usize>::new();
    for record in records {
        *counts.entry(record.cells.len()).or_default() += 1 + usize::from(record.has_number());
    }
    let commonest = counts.into_iter().max_by_key(|&(_, count)| count);
    commonest.map(|(width, _)| width)
}

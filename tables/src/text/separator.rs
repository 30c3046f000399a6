//! Finding what separates the cells of a text file.

use keyloom_input::Diagnostic;

use super::records::{Record, Splitter, hashes};
use crate::DecimalMark;
use crate::notation::is_number;
use crate::sheet::{Cell, Separator};
use crate::words::{is_rule, looks_numeric};

/// In the order of preference. Commas come last, since they also occur within numbers.
const CANDIDATES: [u8; 4] = *b";\t|,";

/// The separator, and a doubt if it is a comma that could be a decimal mark throughout.
pub(super) fn detect(
    text: &str,
    decimal: Option<DecimalMark>,
) -> Result<(Separator, Option<Diagnostic>), Diagnostic> {
    let (first_guess, ambiguity) = by_characters(text, decimal)?;
    let mut rivals: Vec<u8> = (CANDIDATES.into_iter())
        .filter(|&rival| Separator::Character(rival) != first_guess)
        .filter(|&rival| text.contains(char::from(rival)))
        .collect();
    if rivals.is_empty() {
        return Ok((first_guess, ambiguity));
    }

    // The first guess may come from a cell of text, such as `a;b` between commas.
    let records = Splitter::new(first_guess).records(text)?;
    let (mut best, mut best_fit) = (first_guess, Fit::of(&records));
    rivals.retain(|&rival| is_left_over(rival, &records));
    drop(records);
    for rival in rivals {
        let rival = Separator::Character(rival);
        let fit = Splitter::new(rival)
            .records(text)
            .map(|records| Fit::of(&records));
        if let Some(fit) = fit.ok().filter(|&fit| fit > best_fit) {
            (best, best_fit) = (rival, fit);
        }
    }
    Ok((best, ambiguity.filter(|_| best == first_guess)))
}

/// How well a separator makes a table of a file. The first field weighs more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    /// The first row with a number has several cells, and so has the row above it.
    has_header: bool,
    rows_with_numbers: usize,
}

impl Fit {
    fn of(records: &[Record]) -> Self {
        // Lines that begin with `#` count only if no others have numbers.
        let has_plain_rows = records
            .iter()
            .any(|record| !record.starts_with_hash() && record.has_number());
        let is_comment = |record: &Record| {
            record.starts_with_hash() && (has_plain_rows || record.text.starts_with("# "))
        };
        let rows: Vec<_> = records
            .iter()
            .filter(|record| !is_comment(record))
            .collect();
        let first = rows.iter().position(|row| row.has_number()).unwrap_or(0);
        let is_as_wide_as = |above: usize| rows[above].cells.len() == rows[first].cells.len();
        Self {
            has_header: first > 0 && rows[first].cells.len() > 1 && is_as_wide_as(first - 1),
            rows_with_numbers: rows.iter().filter(|row| row.has_number()).count(),
        }
    }
}

/// Whether this character is still within a cell of the data, other than as part of a number.
fn is_left_over(character: u8, records: &[Record]) -> bool {
    let first = records.iter().position(Record::has_number).unwrap_or(0);
    // A row that the guess splits badly has no number, so the data may begin before the first.
    let earlier = records[..first].iter().filter(|record| {
        let mut pieces = record.text.split(char::from(character));
        pieces.any(|piece| Cell::new(piece.trim(), record.line).is_number())
    });
    earlier.chain(&records[first..]).any(|record| {
        let cells = record.cells.iter();
        let mut cells = cells.take_while(|cell| cell.text != "#" && !cell.text.starts_with("# "));
        cells.any(|cell| cell.text.contains(char::from(character)) && !cell.is_number())
    })
}

/// A guess from the characters that the lines of data have outside quotes and comments.
fn by_characters(
    text: &str,
    decimal: Option<DecimalMark>,
) -> Result<(Separator, Option<Diagnostic>), Diagnostic> {
    let comma = Separator::Character(b',');
    let lines: Vec<(usize, String)> = (Splitter::new(comma).records(text)?.iter())
        .map(|record| (record.line, bare(record.text)))
        .filter(|(_, line)| !line.trim().is_empty())
        .collect();
    let breaks = [';', '\t', '|', ',', ' '];
    let has_number = |line: &str| line.split(breaks).any(looks_numeric);
    let starts_with_number = |line: &str| {
        line.split(breaks)
            .find(|word| !word.is_empty())
            .is_some_and(looks_numeric)
    };
    // A title may hold any punctuation, so only the data decide.
    let first = (lines.iter().position(|(_, line)| starts_with_number(line)))
        .or_else(|| lines.iter().position(|(_, line)| has_number(line)))
        .unwrap_or(0);
    let data = || lines[first..].iter().map(|(_, line)| line.trim());
    let has = |separator: u8| data().any(|line| line.contains(char::from(separator)));
    let tabs_follow_commas = data().any(|line| line.contains(",\t"));
    let mut candidates =
        (CANDIDATES.into_iter()).filter(|&separator| separator != b'\t' || !tabs_follow_commas);
    match candidates.find(|&separator| has(separator)) {
        Some(b',') => {}
        Some(separator) => return Ok((Separator::Character(separator), None)),
        None => return Ok((Separator::Spaces, None)),
    }

    let mut headings = lines[..first].iter().map(|(_, line)| line);
    let heading = headings.rfind(|line| !is_rule(line));
    let commas_separate = match (decimal, heading) {
        (Some(DecimalMark::Comma), _) if data().all(is_grouped) => false,
        _ if !data()
            .flat_map(str::split_whitespace)
            .all(may_be_one_number) =>
        {
            true
        }
        (Some(mark), _) => mark == DecimalMark::Point,
        (None, Some(heading)) => heading.contains(','),
        // Nobody separates some numbers by commas and others by spaces.
        (None, None) if data().any(|line| line.contains(' ')) => false,
        (None, None) => {
            let doubtful = lines.iter().find(|(_, text)| text.contains(','));
            return Ok((comma, doubtful.map(|(line, text)| ambiguity(text, *line))));
        }
    };
    Ok((
        if commas_separate {
            comma
        } else {
            Separator::Spaces
        },
        None,
    ))
}

fn ambiguity(text: &str, line: usize) -> Diagnostic {
    Cell::new(text.trim(), line)
        .remark("is ambiguous: its comma may be a decimal mark, or may separate two numbers")
        .help("add a header row, or pass --decimal comma or --decimal point")
}

/// The line without its comment, and with only the start of each quotation, where separators don't count.
fn bare(line: &str) -> String {
    let pieces = line
        .split('"')
        .enumerate()
        .map(|(index, piece)| match index % 2 {
            0 => piece,
            _ if looks_numeric(piece) => "\"0\"",
            _ => "\"\"",
        });
    let mut line: String = pieces.collect();
    // `#,price` is a header.
    let comment = hashes(&line, 0, line.len()).find(|&at| at > 0 || !line.starts_with("#,"));
    line.truncate(comment.unwrap_or(line.len()));
    line
}

/// Whether the line is one number with a decimal comma, and points between any thousands.
fn is_grouped(line: &str) -> bool {
    is_number(line)
        && may_be_one_number(&line.replace('.', ""))
        && !line
            .split(',')
            .skip(1)
            .any(|fraction| fraction.contains('.'))
}

/// Whether the word's comma, if it has one, could be a decimal mark.
fn may_be_one_number(word: &str) -> bool {
    let Some((whole, fraction)) = word.split_once(',') else {
        return true;
    };
    let digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let fraction = fraction.split(['e', 'E']).next().unwrap_or_default();
    digits(whole.trim_start_matches(['+', '-']))
        && digits(fraction)
        && word.matches(',').count() == 1
}

//! Noticing a separator that may stand within a number, as the comma of `1,234.50` does.

use keyloom_input::Diagnostic;

use super::records::Record;
use crate::notation::is_number;
use crate::sheet::{Cell, Separator};

/// A warning if the file could be a list of numbers that the separator cuts into pieces.
pub(super) fn doubt(records: &[Record], separator: Separator) -> Option<Diagnostic> {
    let (mark, name) = match separator {
        Separator::Spaces => (' ', "space"),
        Separator::Character(b',') => (',', "comma"),
        Separator::Character(_) => return None,
    };
    let plain = || records.iter().filter(|record| !record.starts_with_hash());
    let values = || plain().filter(|record| !record.may_be_header());
    let numbers = || values().flat_map(|record| pieces(record).map(move |piece| (record, piece)));
    if !numbers().all(|(_, piece)| is_one_number(piece)) {
        return None;
    }
    // A lone `1,5` on each line may have a decimal comma, which is another doubt.
    let is_pair = |record: &Record, piece: &str| {
        record.cells.len() == 2
            && mark == ','
            && !piece.contains('.')
            && record.cells[1].text.len() != 3
    };
    let (record, split) =
        numbers().find(|&(record, piece)| piece.contains(mark) && !is_pair(record, piece))?;

    let header = plain().take_while(|record| record.may_be_header()).last();
    // Between spaces, two words may well be one name.
    let has_names = header.is_some_and(|header| {
        mark == ',' && values().all(|row| row.cells.len() == header.cells.len())
    });
    let is_whole = |group: &str| group.parse::<i32>().is_ok() && !group.starts_with('0');
    let is_short_list = numbers().nth(1).is_none() && split.split(mark).all(is_whole);
    let is_nested = values().any(|record| record.text.contains("[["));
    (!has_names && !is_short_list && !is_nested).then(|| {
        Cell::new(split, record.line)
            .remark("is read as several numbers, and may be one")
            .help(format!(
                "pass --separator none if each line is one number, or else --separator {name}"
            ))
    })
}

/// The line, cut only at the commas that have a space after them, as in `1,234.50, 2,500.00`.
fn pieces<'a>(record: &Record<'a>) -> impl Iterator<Item = &'a str> + use<'a> {
    let end = record.hashes.first().copied().unwrap_or(record.text.len());
    let line = record.text[..end].trim_matches([' ', '\t', '[', ']', ',']);
    line.split(", ").map(str::trim)
}

/// Also with India's groups of two digits, as in `12,34,567.50`.
fn is_one_number(text: &str) -> bool {
    let groups: Vec<&str> = text.trim_start_matches('-').splitn(8, ',').collect();
    let [first, pairs @ .., last] = &groups[..] else {
        return is_number(text);
    };
    let is_pair = |group: &&str| group.len() == 2 && group.parse::<u8>().is_ok();
    let ends_in_thousands = last.split('.').next().is_some_and(|whole| whole.len() == 3);
    is_number(text)
        || first.len() <= 2
            && pairs.iter().all(is_pair)
            && ends_in_thousands
            && is_number(&format!("{first},{last}"))
}

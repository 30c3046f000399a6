//! Finding a column by the name that a user gives it.

use crate::sheet::Row;
use crate::text::unify;

/// The columns of a header that a name could mean.
pub(super) struct Found {
    /// At least one, from left to right.
    pub columns: Vec<usize>,
    /// The heading has a sign or a symbol that the name lacks, as `Price ($)` has for `price`.
    pub lacks_symbol: bool,
}

/// The columns of that name. Failing that, those that differ in case, and then in how words are
/// joined, so that a program's `unit_price` finds `Unit Price`. `t-1` never finds `t+1`.
pub(super) fn find(header: &Row, wanted: &str) -> Option<Found> {
    let wanted = unify(wanted);
    let matching = |spell: fn(&str) -> String, wanted: String| {
        let is_match = |&column: &usize| spell(header.text(column)) == wanted;
        let columns: Vec<usize> = (0..header.cells.len()).filter(is_match).collect();
        Some(columns).filter(|columns| !wanted.is_empty() && !columns.is_empty())
    };
    let spellings: [fn(&str) -> String; 3] =
        [str::to_owned, |name| name.trim().to_lowercase(), joined];
    let same = (spellings.into_iter()).find_map(|spell| matching(spell, spell(&wanted)));
    let lacks_symbol = same.is_none();
    // An input's name can't have symbols, so it may stand for the one heading that has them.
    let is_identifier = wanted.chars().all(|c| c.is_alphanumeric() || c == '_');
    let bare = || {
        matching(without_symbols, joined(&wanted))
            .filter(|columns| is_identifier && columns.len() == 1)
    };
    Some(Found {
        columns: same.or_else(bare)?,
        lacks_symbol,
    })
}

pub(super) fn position_of(header: &Row, wanted: &str) -> Option<usize> {
    find(header, wanted).map(|found| found.columns[0])
}

/// The name in lower case, without what only sets its words apart. A number is no name.
fn joined(name: &str) -> String {
    if !name.contains(char::is_alphabetic) {
        return String::new();
    }
    let characters: Vec<char> = name.to_lowercase().chars().collect();
    let is_letter = |at: usize| characters.get(at).is_some_and(|c| c.is_alphabetic());
    let (mut kept, mut follows_break) = (String::new(), false);
    for (at, &character) in characters.iter().enumerate() {
        let is_between = |kind: fn(char) -> bool| {
            at > 0 && kind(characters[at - 1]) && characters.get(at + 1).copied().is_some_and(kind)
        };
        let is_break = match character {
            // `x-axis` has a hyphen, and `x-y` a minus.
            '-' => {
                is_between(char::is_alphabetic)
                    && (is_letter(at.wrapping_sub(2)) || is_letter(at + 2))
            }
            '\'' => is_between(char::is_alphabetic),
            '.' | ',' | ':' => !is_between(char::is_numeric),
            _ => character.is_whitespace() || "_()[]{}\"?".contains(character),
        };
        if !is_break {
            // `w_1_11` is not `w_11_1`.
            if follows_break && character.is_numeric() && kept.ends_with(char::is_numeric) {
                kept.push('_');
            }
            kept.push(character);
        }
        follows_break = is_break;
    }
    kept
}

fn without_symbols(name: &str) -> String {
    joined(&name.replace(|c: char| !c.is_alphanumeric(), " "))
}

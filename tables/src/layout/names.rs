//! Finding a column by the name that a user gives it.

use crate::sheet::Row;

/// The column of that name. Failing that, of one that differs in case, and then in punctuation, so
/// that a program's `unit_price` finds `Unit Price`.
pub(super) fn position_of(header: &Row, wanted: &str) -> Option<usize> {
    let spellings: [fn(&str) -> String; 3] =
        [str::to_owned, |name| name.trim().to_lowercase(), words];
    spellings.into_iter().find_map(|spell| {
        let wanted = Some(spell(wanted)).filter(|wanted| !wanted.is_empty())?;
        header
            .cells
            .iter()
            .position(|cell| spell(&cell.text) == wanted)
    })
}

/// The letters and digits of a name. A number has none, so that `1` does not find `-1`.
fn words(name: &str) -> String {
    let kept = name
        .chars()
        .filter(|c| c.is_alphanumeric() && name.contains(char::is_alphabetic));
    kept.flat_map(char::to_lowercase).collect()
}

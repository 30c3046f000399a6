//! What the text of a cell is meant as, where it is not a number.

/// Whether this is meant as a value. A misspelt or missing one must not pass for a header.
pub(super) fn looks_numeric(text: &str) -> bool {
    const MISSING: [&str; 7] = ["nan", "na", "n/a", "inf", "infinity", "null", "none"];
    let text = text.trim_start_matches(|c: char| c.is_whitespace() || "\"'[(+-.,$€£".contains(c));
    text.starts_with(char::is_numeric)
        || starts_with_error(text)
        || is_hashes(text)
        || is_one_of(text, &MISSING)
}

/// The truth value that the text spells, as Python, R, JSON or a spreadsheet in several languages does.
pub(super) fn truth(text: &str) -> Option<bool> {
    const TRUE: [&str; 7] = [
        "true",
        "wahr",
        "vrai",
        "verdadero",
        "verdadeiro",
        "vero",
        "waar",
    ];
    const FALSE: [&str; 5] = ["false", "falsch", "faux", "falso", "onwaar"];
    let is_true = is_one_of(text, &TRUE);
    (is_true || is_one_of(text, &FALSE)).then_some(is_true)
}

/// Whether the text begins with a spreadsheet's error, in any language: `#N/A`, `#SPILL!`, `#NV`.
pub(super) fn starts_with_error(text: &str) -> bool {
    // The others have a slash, or end in `!` or `?`.
    const BARE: [&str; 7] = [
        "NV",
        "YOK",
        "BRAK",
        "HIÁNYZIK",
        "GETTING_DATA",
        "NEDOSTUPNÝ",
        "NENÍ_K_DISPOZICI",
    ];
    let Some(rest) = text.strip_prefix('#') else {
        return false;
    };
    let ends_word = |c: char| c.is_whitespace() || ",;|\"]".contains(c);
    let word: String = rest
        .chars()
        .take(32)
        .take_while(|&c| !ends_word(c))
        .collect();
    let is_capitals = word.contains(char::is_uppercase) && !word.contains(char::is_lowercase);
    is_capitals && (word.contains('/') || word.ends_with(['!', '?']) || BARE.contains(&&*word))
}

/// What a spreadsheet shows for a number that is wider than its column.
pub(super) fn is_hashes(text: &str) -> bool {
    text.len() >= 3 && text.bytes().all(|byte| byte == b'#')
}

/// Whether the text stands where a value is unknown or out of range: `?`, `-`, `<5`, `n.a.`.
pub(super) fn is_placeholder(text: &str) -> bool {
    const WORDS: [&str; 7] = ["n.a.", "n.d.", "n/d", "<na>", "nat", "\\n", "undefined"];
    let is_mark = |c: char| "?-—*._/…".contains(c);
    is_bound(text) || !text.is_empty() && text.chars().all(is_mark) || is_one_of(text, &WORDS)
}

/// `<5`, `>= 100` or `~3`.
pub(super) fn is_bound(text: &str) -> bool {
    let rest = text.trim_start_matches(['<', '>', '≤', '≥', '=', '~', '≈', '±', ' ']);
    rest.len() < text.len() && looks_numeric(rest)
}

/// A line that is drawn under a header.
pub(super) fn is_rule(text: &str) -> bool {
    text.len() >= 3 && text.chars().all(|c| "-=_*~+:|─═ ".contains(c))
}

/// The label of a row that sums up the others.
pub(super) fn is_total(text: &str) -> bool {
    const LABELS: &str = "total totals subtotal subtotals sum average avg mean overall summe gesamt \
        gesamtergebnis insgesamt somme moyenne totale totaal suma soma summa razem итого всего 合计 总计 合計";
    let words = text.split(|c: char| !c.is_alphanumeric());
    let mut words = words.filter(|word| !word.is_empty()).map(str::to_lowercase);
    let is_label = |word: String| LABELS.split(' ').any(|label| label == word);
    // As in "Total sales" and "Grand total".
    words.next().is_some_and(is_label) || words.next_back().is_some_and(is_label)
}

fn is_one_of(text: &str, words: &[&str]) -> bool {
    words.iter().any(|word| text.eq_ignore_ascii_case(word))
}

//! How a file spells its numbers: the decimal mark, and marks between thousands.

use keyloom_ckks::Complex64;
use keyloom_input::Diagnostic;

use super::Cell;
use super::split::Separator;

/// What stands between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// 1.5
    Point,
    /// 1,5
    Comma,
}

impl DecimalMark {
    fn of(character: char) -> Self {
        if character == ',' {
            Self::Comma
        } else {
            Self::Point
        }
    }

    fn character(self) -> char {
        if self == Self::Comma { ',' } else { '.' }
    }

    fn other(self) -> Self {
        if self == Self::Comma {
            Self::Point
        } else {
            Self::Comma
        }
    }
}

/// Replaces typographic minus signs and quotes, and drops invisible characters.
pub(super) fn unify(text: &str) -> String {
    let plain = |character| match character {
        '\u{2212}' | '\u{2010}'..='\u{2013}' => Some('-'),
        '\u{201C}'..='\u{201E}' => Some('"'),
        '\u{2018}' | '\u{2019}' => Some('\''),
        '\u{200B}'..='\u{200F}' | '\u{2060}' => None,
        other => Some(other),
    };
    text.chars().filter_map(plain).collect()
}

/// Whether this is meant as a value. A misspelt or missing one must not pass for a header.
pub(super) fn looks_numeric(text: &str) -> bool {
    let text = text.trim_start_matches(|c: char| c.is_whitespace() || "\"'[(+-.,$€£".contains(c));
    let missing = ["nan", "na", "n/a", "inf", "infinity", "null", "none"];
    text.starts_with(char::is_numeric)
        || text.starts_with('#') && text.len() > 1
        || missing.iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// What one number says of the file's decimal mark.
enum Evidence {
    None,
    /// As in 1,234: the mark may be between thousands.
    Weak(DecimalMark),
    Strong(DecimalMark),
}

fn evidence(text: &str) -> Evidence {
    let Some((at, mark)) = text.char_indices().rfind(|(_, c)| matches!(c, '.' | ',')) else {
        return Evidence::None;
    };
    let (whole, fraction) = (text[..at].trim_start_matches(['+', '-']), &text[at + 1..]);
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let ends_in_group = fraction.len() == 3 && digits(fraction);
    if ends_in_group && whole.contains(mark) && !text.ends_with(['i', 'j', ')']) {
        Evidence::Strong(DecimalMark::of(mark).other())
    } else if ends_in_group
        && (1..=3).contains(&whole.len())
        && digits(whole)
        && !whole.starts_with('0')
    {
        Evidence::Weak(DecimalMark::of(mark))
    } else {
        Evidence::Strong(DecimalMark::of(mark))
    }
}

pub(super) struct Notation {
    decimal: DecimalMark,
}

impl Notation {
    pub fn infer(
        cells: &[Cell],
        separator: Separator,
        given: Option<DecimalMark>,
    ) -> Result<Self, Diagnostic> {
        if let Some(decimal) = given {
            return Ok(Self { decimal });
        }
        let strong = cells.iter().find_map(|cell| match evidence(&cell.text) {
            Evidence::Strong(mark) if looks_numeric(&cell.text) => Some(mark),
            _ => None,
        });
        // Spreadsheets separate by semicolons where the comma is the decimal mark.
        let usual = match separator {
            Separator::Character(b';') => DecimalMark::Comma,
            _ => DecimalMark::Point,
        };
        let decimal = strong.unwrap_or(usual);
        let groups_thousands = cells.iter().any(|cell| {
            cell.text.contains(decimal.other().character())
                && matches!(evidence(&cell.text), Evidence::Strong(mark) if mark == decimal)
        });
        let doubtful =
            |cell: &&Cell| matches!(evidence(&cell.text), Evidence::Weak(mark) if mark != decimal);
        match cells.iter().find(doubtful) {
            Some(cell) if !groups_thousands => Err(cell
                .refuse(
                    "is ambiguous: its mark may be a decimal mark, or may stand between thousands",
                )
                .help("pass --decimal point or --decimal comma")),
            _ => Ok(Self { decimal }),
        }
    }

    pub fn parse(&self, cell: &Cell) -> Result<Complex64, Diagnostic> {
        let value = self.ungrouped(&cell.text).and_then(|text| {
            let text = text.replace(self.decimal.character(), ".");
            text.parse::<f64>()
                .map(Complex64::from)
                .ok()
                .or_else(|| complex(&text))
        });
        match value {
            Some(value) if value.is_finite() => Ok(value),
            Some(_) => Err(cell.refuse("is not a finite number")),
            None if looks_numeric(&cell.text)
                && cell.text.contains(self.decimal.other().character()) =>
            {
                Err(cell
                    .refuse(&format!(
                        "is not a number whose decimal mark is `{}`",
                        self.decimal.character()
                    ))
                    .help("use one decimal mark and one separator throughout the file"))
            }
            None => Err(cell.refuse("is not a number").help(
                "write numbers as in -1.5, 2e-3 or 1+2i; to skip other columns, pass --column NAME",
            )),
        }
    }

    /// The text without its marks between thousands, if they are where such marks belong.
    fn ungrouped(&self, text: &str) -> Option<String> {
        let marks = [
            self.decimal.other().character(),
            '\'',
            ' ',
            '\u{A0}',
            '\u{2009}',
            '\u{202F}',
        ];
        if !text.contains(marks) {
            return Some(text.to_owned());
        }
        let (whole, fraction) = text
            .split_once(self.decimal.character())
            .unwrap_or((text, ""));
        let mut groups = whole.trim_start_matches(['+', '-']).split(marks);
        let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
        let first = groups.next()?;
        let well_placed = (1..=3).contains(&first.len())
            && digits(first)
            && !first.starts_with('0')
            && groups.all(|group| group.len() == 3 && digits(group))
            && !fraction.contains(marks);
        well_placed.then(|| text.replace(marks, ""))
    }
}

/// `1+2i`, or Python's `(1+2j)`.
fn complex(text: &str) -> Option<Complex64> {
    let inner = text
        .strip_prefix('(')
        .and_then(|text| text.strip_suffix(')'))
        .unwrap_or(text);
    let written_out = inner.ends_with(['i', 'j']) && inner.contains(|c: char| c.is_ascii_digit());
    inner.parse().ok().filter(|_| written_out)
}

//! How a file spells its numbers: the decimal mark, and marks between thousands.

use keyloom_input::{Diagnostic, excerpt};
use num_complex::Complex64;

use crate::DecimalMark;
use crate::sheet::{Cell, Separator};
use crate::words::{is_placeholder, looks_numeric, starts_with_error};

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

/// Whether the text is a number, with one decimal mark or the other.
pub(super) fn is_number(text: &str) -> bool {
    let reads = |decimal| Notation { decimal }.value(text).is_some();
    text.contains(|c: char| c.is_ascii_digit())
        && (reads(DecimalMark::Point) || reads(DecimalMark::Comma))
}

/// What one number says of the file's decimal mark.
enum Evidence {
    None,
    /// As in 1,234: the mark may be between thousands.
    Weak(DecimalMark),
    Strong(DecimalMark),
}

fn evidence(cell: &Cell) -> Evidence {
    let text = if cell.stored.is_some() {
        ""
    } else {
        &cell.text
    };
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
        cells: &[&Cell],
        separator: Option<Separator>,
        given: Option<DecimalMark>,
    ) -> Result<Self, Diagnostic> {
        if let Some(decimal) = given {
            return Ok(Self { decimal });
        }
        let strong = cells.iter().find_map(|cell| match evidence(cell) {
            Evidence::Strong(mark) if looks_numeric(&cell.text) => Some(mark),
            _ => None,
        });
        // Spreadsheets separate by semicolons where the comma is the decimal mark.
        let usual = match separator {
            Some(Separator::Character(b';')) => DecimalMark::Comma,
            _ => DecimalMark::Point,
        };
        let decimal = strong.unwrap_or(usual);
        let groups_thousands = cells.iter().any(|cell| {
            cell.text.contains(decimal.other().character())
                && matches!(evidence(cell), Evidence::Strong(mark) if mark == decimal)
        });
        let doubtful =
            |cell: &&&Cell| matches!(evidence(cell), Evidence::Weak(mark) if mark != decimal);
        match cells.iter().find(doubtful) {
            Some(cell) if !groups_thousands => Err(cell
                .remark(
                    "is ambiguous: its mark may be a decimal mark, or may stand between thousands",
                )
                .help("pass --decimal point or --decimal comma")),
            _ => Ok(Self { decimal }),
        }
    }

    /// A warning if the chosen cells leave their mark open, and another cell has the other mark.
    pub fn doubt<'a>(
        &self,
        chosen: &[&Cell],
        mut all: impl Iterator<Item = &'a Cell>,
    ) -> Option<Diagnostic> {
        if chosen
            .iter()
            .any(|cell| matches!(evidence(cell), Evidence::Strong(_)))
        {
            return None;
        }
        let weak = chosen
            .iter()
            .find(|cell| matches!(evidence(cell), Evidence::Weak(_)))?;
        let other = all.find(|cell| {
            matches!(evidence(cell), Evidence::Strong(mark) if mark != self.decimal)
                && cell.is_number()
        })?;
        let words = format!(
            "is read as a fraction, though `{}` has the other decimal mark",
            excerpt(&other.text)
        );
        Some(
            weak.remark(&words)
                .help("pass --decimal point or --decimal comma"),
        )
    }

    fn value(&self, text: &str) -> Option<Complex64> {
        let text = self.ungrouped(text)?.replace(self.decimal.character(), ".");
        let real = text.parse::<f64>().map(Complex64::from);
        real.ok().or_else(|| complex(&text))
    }

    pub fn parse(&self, cell: &Cell) -> Result<Complex64, Diagnostic> {
        match cell.stored.or_else(|| self.value(&cell.text)) {
            Some(value) if value.is_finite() => Ok(value),
            Some(_) => Err(cell.remark("is not a finite number")),
            None if is_placeholder(&cell.text) || starts_with_error(&cell.text) => Err(cell
                .remark("is not a number")
                .help("put the value in its place, or 0 if the slot is unused")),
            None if cell.text.starts_with('#') => Err(cell.remark("is not a number").help(
                "a spreadsheet shows ##### in a column that is too narrow; if this is a comment, pass --comments yes",
            )),
            None if looks_numeric(&cell.text)
                && cell.text.contains(self.decimal.other().character()) =>
            {
                Err(cell
                    .remark(&format!(
                        "is not a number whose decimal mark is `{}`",
                        self.decimal.character()
                    ))
                    .help("use one decimal mark and one separator throughout the file"))
            }
            None => Err(cell.remark("is not a number").help(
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

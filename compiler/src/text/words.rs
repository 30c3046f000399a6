//! The words of one line of a program.

use std::collections::VecDeque;
use std::ops::RangeInclusive;
use std::str::FromStr;

use keyloom_ckks::Complex64;
use keyloom_input::Diagnostic;

pub(super) struct Words<'a>(VecDeque<&'a str>);

impl<'a> Words<'a> {
    /// Splits at blanks and around `=`, up to a `#`. A word in quotes may hold any of those.
    pub fn split(line: &'a str) -> Result<Self, Diagnostic> {
        let (mut words, mut rest) = (VecDeque::new(), line.trim_start());
        while !rest.is_empty() && !rest.starts_with('#') {
            let (word, after) = if let Some(quoted) = rest.strip_prefix(['"', '“']) {
                let parts = quoted.split_once(['"', '”']);
                parts.ok_or_else(|| Diagnostic::new("a quotation mark is never closed"))?
            } else {
                let end = rest.find(|c: char| c.is_whitespace() || c == '=' || c == '#');
                let (word, after) = rest.split_at(end.unwrap_or(rest.len()).max(1));
                // People put commas between operands, and semicolons after lines.
                (word.trim_end_matches([',', ';']), after)
            };
            words.extend(Some(word).filter(|word| !word.is_empty()));
            rest = after.trim_start();
        }
        Ok(Self(words))
    }

    pub fn take(&mut self) -> Option<&'a str> {
        self.0.pop_front()
    }

    pub fn peek(&self, ahead: usize) -> Option<&'a str> {
        self.0.get(ahead).copied()
    }

    pub fn take_keyword(&mut self, keyword: &str) -> bool {
        let found = self
            .0
            .front()
            .is_some_and(|word| word.eq_ignore_ascii_case(keyword));
        found && self.take().is_some()
    }

    pub fn expect(&mut self, what: &str) -> Result<&'a str, Diagnostic> {
        self.take()
            .ok_or_else(|| Diagnostic::new(format!("the line ends where it needs {what}")))
    }

    pub fn integer<T: FromStr>(&mut self, what: &str) -> Result<T, Diagnostic> {
        let word = self.expect(what)?;
        let parsed = word.replace('−', "-").parse();
        parsed.map_err(|_| {
            Diagnostic::new(format!("`{word}` is not {what}"))
                .help("write a whole number, such as 3")
        })
    }

    /// An optional `scale NUMBER`.
    pub fn scale(&mut self) -> Result<Option<f64>, Diagnostic> {
        self.take_keyword("scale")
            .then(|| number(self.expect("a scale")?))
            .transpose()
    }

    /// An optional `range LOW HIGH`.
    pub fn range(&mut self) -> Result<Option<RangeInclusive<f64>>, Diagnostic> {
        if !self.take_keyword("range") {
            return Ok(None);
        }
        let mut end = |what| {
            number(self.expect(what)?)
                .map_err(|fault| fault.help("write a range as two numbers, such as `range -1 1`"))
        };
        Ok(Some(end("the lowest value")?..=end("the highest value")?))
    }

    pub fn finish(mut self) -> Result<(), Diagnostic> {
        match self.take() {
            Some(word) => Err(Diagnostic::new(format!("`{word}` is one word too many"))
                .help("write one operation or one formula a line; begin a comment with `#`, and put a path with blanks in quotes")),
            None => Ok(()),
        }
    }
}

pub(super) fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| !c.is_numeric())
        && word.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// A number that may be complex, such as `1-2i`.
pub(super) fn complex(word: &str) -> Result<Complex64, Diagnostic> {
    let parsed = word.replace('−', "-").parse::<Complex64>().ok();
    match parsed.filter(|parsed| word.ends_with(['i', 'j']) && parsed.is_finite()) {
        Some(parsed) => Ok(parsed),
        None => number(word).map(Complex64::from),
    }
}

/// A finite decimal number, or a power of two such as `2^30` or `-2^30`.
pub(super) fn number(word: &str) -> Result<f64, Diagnostic> {
    let text = word.replace('−', "-");
    let parsed = match text.split_once('^') {
        Some(("2", exponent)) => exponent.parse().map(f64::exp2),
        Some(("-2", exponent)) => exponent.parse().map(|exponent: f64| -exponent.exp2()),
        _ => text.parse(),
    };
    match parsed {
        Ok(number) if number.is_finite() => Ok(number),
        Ok(_) => Err(Diagnostic::new(format!("`{word}` is not a finite number"))),
        Err(_) if word.contains(',') => Err(Diagnostic::new(format!(
            "`{word}` is ambiguous: its comma may be a decimal mark or a separator"
        ))
        .help("write numbers with a decimal point, and put blanks between operands")),
        Err(_) => Err(
            Diagnostic::new(format!("`{word}` is neither a name nor a number"))
                .help("write numbers as 0.5, -3e-2, 2^30 or 1+2i"),
        ),
    }
}

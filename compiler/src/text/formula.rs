//! The syntax of formulas, by recursive descent.
//!
//! ```text
//! formula = sum [ ("<" | ">") sum ]
//! sum     = product { ("+" | "-") product }
//! product = signed { ("*" | "/" | "@") signed }
//! signed  = ("+" | "-") signed | atom { "[" indices "]" } [ ("^" | "**") signed ]
//! atom    = number | name | name "(" arguments ")" | "(" formula ")" | "[" formula { "," formula } "]"
//! ```

use keyloom_ckks::Complex64;
use keyloom_input::{Diagnostic, excerpt};

use super::operation::OPERATIONS;
use super::words::number;
use crate::clear::Clear;
use crate::graph::{Formula, Index, function_names, whole};

/// Brackets, calls, signs and exponents within each other.
const DEEPEST: usize = 64;

type Names<'a> = &'a dyn Fn(&str) -> Result<Formula, Diagnostic>;

/// A formula, and the text after it: nothing, a `range` or a comment.
pub(super) fn parse<'a>(text: &'a str, names: Names) -> Result<(Formula, &'a str), Diagnostic> {
    let mut reader = Reader {
        rest: text.trim_start(),
        names,
        depth: 0,
    };
    let formula = reader.comparison()?;
    let rest = reader.rest.trim_start_matches([';', ' ']);
    if rest.is_empty() || rest.starts_with('#') || reader.peek_name().eq_ignore_ascii_case("range")
    {
        return Ok((formula, rest));
    }
    Err(reader.unexpected("an operator"))
}

struct Reader<'a, 'n> {
    rest: &'a str,
    names: Names<'n>,
    depth: usize,
}

impl<'a> Reader<'a, '_> {
    fn sum(&mut self) -> Result<Formula, Diagnostic> {
        let mut sum = self.product()?;
        loop {
            sum = match self.take(&["+", "-", "−"]) {
                Some("+") => sum + self.product()?,
                Some(_) => sum - self.product()?,
                None => return Ok(sum),
            };
        }
    }

    fn product(&mut self) -> Result<Formula, Diagnostic> {
        let mut product = self.signed()?;
        loop {
            product = match self.take(&["*", "×", "·", "/", "@"]) {
                Some("/") => product / self.signed()?,
                Some("@") => product.matmul(self.signed()?),
                Some(_) => product * self.signed()?,
                None => return Ok(product),
            };
        }
    }

    /// Every path of recursion comes through here.
    fn signed(&mut self) -> Result<Formula, Diagnostic> {
        if self.depth > DEEPEST {
            return Err(
                Diagnostic::new(format!("the formula is nested more than {DEEPEST} deep"))
                    .help("give its inner parts names, on lines of their own"),
            );
        }
        self.depth += 1;
        let formula = match self.take(&["+", "-", "−"]) {
            Some("+") => self.signed()?,
            Some(_) => -self.signed()?,
            None => match (self.indexed()?, self.take(&["^", "**"])) {
                (base, Some(_)) => base.pow(self.signed()?),
                (atom, None) => atom,
            },
        };
        self.depth -= 1;
        Ok(formula)
    }

    fn atom(&mut self) -> Result<Formula, Diagnostic> {
        if self.take(&["("]).is_some() {
            let inner = self.comparison()?;
            return self.expect(")").map(|()| inner);
        }
        if self.take(&["["]).is_some() {
            let mut items = vec![self.comparison()?];
            while self.take(&[","]).is_some() {
                items.push(self.comparison()?);
            }
            return self.expect("]").map(|()| Formula::list(items));
        }
        if self
            .rest
            .starts_with(|c: char| c.is_ascii_digit() || c == '.')
        {
            return self.number();
        }
        let name = self.peek_name();
        if name.is_empty() {
            return Err(self.unexpected("a name, a number or a bracket"));
        }
        self.skip(name.len());
        if self.take(&["("]).is_some() {
            return self.call(name);
        }
        let has_operand = self
            .rest
            .starts_with(|c: char| c.is_alphanumeric() || c == '"');
        (self.names)(name).map_err(|undefined| {
            if has_operand && !self.peek_name().eq_ignore_ascii_case("range") {
                unknown_operation(name)
            } else {
                undefined
            }
        })
    }

    fn number(&mut self) -> Result<Formula, Diagnostic> {
        let digits = |text: &str| {
            text.find(|c: char| !c.is_ascii_digit() && c != '.')
                .unwrap_or(text.len())
        };
        let mut end = digits(self.rest);
        if let Some(exponent) = self.rest[end..].strip_prefix(['e', 'E']) {
            let unsigned = exponent.strip_prefix(['+', '-', '−']).unwrap_or(exponent);
            if digits(unsigned) > 0 {
                end = self.rest.len() - unsigned.len() + digits(unsigned);
            }
        }
        let value = number(&self.rest[..end])?;
        self.rest = &self.rest[end..];
        let is_imaginary = ["i", "j"].contains(&self.peek_name());
        self.skip(is_imaginary.into());
        Ok(if is_imaginary {
            Complex64::new(0.0, value).into()
        } else {
            value.into()
        })
    }

    /// After the opening bracket.
    fn call(&mut self, name: &str) -> Result<Formula, Diagnostic> {
        let mut arguments = Vec::new();
        loop {
            let word = self.peek_name();
            let is_named =
                !word.is_empty() && self.rest[word.len()..].trim_start().starts_with('=');
            if is_named {
                self.skip(word.len());
                self.skip(1);
            }
            let flag = ["false", "true"]
                .iter()
                .position(|flag| is_named && self.peek_name().eq_ignore_ascii_case(flag));
            let value = match flag {
                Some(flag) => {
                    self.skip(self.peek_name().len());
                    (flag as f64).into()
                }
                None => self.comparison()?,
            };
            arguments.push((is_named.then_some(word), value));
            if self.take(&[","]).is_none() {
                let result = Formula::call(name, &arguments)?;
                return self.expect(")").map(|()| result);
            }
        }
    }

    fn comparison(&mut self) -> Result<Formula, Diagnostic> {
        let left = self.sum()?;
        Ok(match self.take(&["<=", ">=", "<", ">"]) {
            Some("<" | "<=") => self.sum()?.greater(left, None),
            Some(_) => left.greater(self.sum()?, None),
            None => left,
        })
    }

    fn indexed(&mut self) -> Result<Formula, Diagnostic> {
        let mut formula = self.atom()?;
        while self.take(&["["]).is_some() {
            let mut indices = vec![self.index()?];
            while self.take(&[","]).is_some() {
                indices.push(self.index()?);
            }
            self.expect("]")?;
            formula = formula.index(&indices);
        }
        Ok(formula)
    }

    fn index(&mut self) -> Result<Index, Diagnostic> {
        if self.take(&["..."]).is_some() {
            return Ok(Index::Rest);
        }
        let mut parts = vec![self.position()?];
        while parts.len() < 3 && self.take(&[":"]).is_some() {
            parts.push(self.position()?);
        }
        match parts[..] {
            [Some(position)] => Ok(Index::At(position)),
            [None] => Err(self.unexpected("an index")),
            _ => Ok(Index::Slice(
                parts[0],
                parts[1],
                parts.get(2).copied().flatten(),
            )),
        }
    }

    fn position(&mut self) -> Result<Option<i64>, Diagnostic> {
        if self.rest.starts_with([':', ',', ']']) {
            return Ok(None);
        }
        let formula = self.sum()?;
        formula.check()?;
        let position = formula.as_clear().and_then(Clear::real).and_then(whole);
        position
            .map(Some)
            .ok_or_else(|| Diagnostic::new("an index must be a whole number"))
    }

    /// The name that comes next, which is empty if none does. That of a table's column has a dot.
    fn peek_name(&self) -> &'a str {
        let end = self
            .rest
            .find(|c: char| !c.is_alphanumeric() && c != '_' && c != '.');
        &self.rest[..end.unwrap_or(self.rest.len())]
    }

    fn skip(&mut self, bytes: usize) {
        self.rest = self.rest[bytes..].trim_start();
    }

    fn take(&mut self, symbols: &[&'static str]) -> Option<&'static str> {
        let found = symbols
            .iter()
            .find(|symbol| self.rest.starts_with(**symbol))?;
        self.skip(found.len());
        Some(found)
    }

    fn expect(&mut self, symbol: &'static str) -> Result<(), Diagnostic> {
        match self.take(&[symbol]) {
            Some(_) => Ok(()),
            None => Err(self.unexpected(&format!("`{symbol}`"))),
        }
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let rest = self.rest.split('#').next().unwrap_or_default().trim_end();
        if rest.is_empty() {
            return Diagnostic::new(format!("the formula ends where it needs {wanted}"));
        }
        let fault = Diagnostic::new(format!("the formula needs {wanted} at `{}`", excerpt(rest)));
        match rest.chars().next() {
            Some(',') => fault
                .help("write numbers with a decimal point; commas only part arguments and lists"),
            Some(next) if next.is_alphanumeric() || next == '(' => {
                fault.help("write a product with `*`, as in `2 * x`")
            }
            _ => fault.help("the operators are + - * / ^ and @"),
        }
    }
}

fn unknown_operation(word: &str) -> Diagnostic {
    let fault = Diagnostic::new(format!("unknown operation `{}`", excerpt(word)));
    if function_names().contains(&word) {
        return fault.help(format!(
            "a function's arguments go in brackets, as in `{word}(x)`"
        ));
    }
    fault
        .help(format!("the operations are {}", OPERATIONS.join(", ")))
        .suggest(word, OPERATIONS)
}

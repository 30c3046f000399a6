//! The syntax of formulas, by recursive descent.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = signed { ("*" | "/" | "@") signed }
//! signed  = ("+" | "-") signed | atom [ ("^" | "**") signed ]
//! atom    = number | name | name "(" arguments ")" | "(" sum ")" | "[" sum { "," sum } "]"
//! ```

use keyloom_ckks::Complex64;
use keyloom_input::{Diagnostic, excerpt};

use super::operation::OPERATIONS;
use super::words::number;
use crate::clear::Clear;
use crate::graph::{Formula, Function, NAMED};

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
    let formula = reader.sum()?;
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
            None => match (self.atom()?, self.take(&["^", "**"])) {
                (base, Some(_)) => base.pow(self.signed()?),
                (atom, None) => atom,
            },
        };
        self.depth -= 1;
        Ok(formula)
    }

    fn atom(&mut self) -> Result<Formula, Diagnostic> {
        if self.take(&["("]).is_some() {
            let inner = self.sum()?;
            return self.expect(")").map(|()| inner);
        }
        if self.take(&["["]).is_some() {
            let mut items = vec![self.sum()?];
            while self.take(&[","]).is_some() {
                items.push(self.sum()?);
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

    fn call(&mut self, name: &str) -> Result<Formula, Diagnostic> {
        let lower = name.to_lowercase();
        let function = Function::ALL
            .into_iter()
            .find(|function| function.name() == lower);
        let known = function_names();
        if !known.contains(&lower.as_str()) {
            return Err(
                Diagnostic::new(format!("unknown function `{}`", excerpt(name)))
                    .help(format!(
                        "the functions are {}; a product needs its `*`",
                        known.join(", ")
                    ))
                    .suggest(name, known),
            );
        }
        let x = self.sum()?;
        let result = match (function, NAMED.iter().find(|named| named.0 == lower)) {
            (Some(function), _) => x.apply(function, self.degree()?),
            (_, Some(&(_, count, function))) => {
                let mut operands = vec![x];
                while operands.len() < count {
                    operands.push(self.expect(",").and_then(|()| self.sum())?);
                }
                function(&operands)
            }
            _ => x.rotate(
                self.expect(",")
                    .and_then(|()| self.whole("a rotation's steps"))?,
            ),
        };
        self.expect(")").map(|()| result)
    }

    /// An optional `, degree=N`.
    fn degree(&mut self) -> Result<Option<usize>, Diagnostic> {
        if self.take(&[","]).is_none() {
            return Ok(None);
        }
        self.expect("degree").and_then(|()| self.expect("="))?;
        let degree = self.whole("a degree")?;
        let degree =
            usize::try_from(degree).map_err(|_| Diagnostic::new("a degree can't be negative"));
        degree.map(Some)
    }

    fn whole(&mut self, what: &str) -> Result<i64, Diagnostic> {
        let formula = self.sum()?;
        formula.check()?;
        let value = formula.as_clear().and_then(Clear::real);
        let value = value.filter(|value| value.fract() == 0.0 && value.abs() < 1e15);
        value
            .map(|value| value as i64)
            .ok_or_else(|| Diagnostic::new(format!("{what} must be a whole number")))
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

fn function_names() -> Vec<&'static str> {
    let named = NAMED.iter().map(|named| named.0).chain(["rotate"]);
    named.chain(Function::ALL.map(Function::name)).collect()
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

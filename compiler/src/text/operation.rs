//! Lines of one operation, whose levels and scales are the user's to manage.

use keyloom_input::Diagnostic;

use super::words::{Words, complex, is_name};
use super::{Meaning, Parser};
use crate::formula::Formula;
use crate::placement::Clear;
use crate::program::{Operand, Plain, Program, Value};

pub(super) const OPERATIONS: [&str; 13] = [
    "add",
    "sub",
    "neg",
    "mul",
    "square",
    "rescale",
    "drop",
    "rotate",
    "conjugate",
    "bootstrap",
    "const",
    "plain",
    "matrix",
];

impl Parser<'_> {
    /// Whether the words after `=` are an operation. A formula may begin with a name that spells one.
    pub(super) fn is_operation(&self, words: &Words) -> bool {
        let (Some(first), next) = (words.peek(0), words.peek(1)) else {
            return true;
        };
        let is_call =
            first.eq_ignore_ascii_case("rotate") && next.is_some_and(|next| next.starts_with('('));
        let ends_a_name = |next: &str| {
            ["+", "-", "−", "*", "/", "@", "^", "**"].contains(&next)
                || next == "range" && !self.names.contains_key(next)
        };
        let is_name = self.names.contains_key(first) && next.is_none_or(ends_a_name);
        OPERATIONS.contains(&first.to_lowercase().as_str()) && !is_call && !is_name
    }

    pub(super) fn operation(&mut self, words: &mut Words) -> Result<Meaning, Diagnostic> {
        let operation = words.expect("an operation or a formula")?.to_lowercase();
        let value = match operation.as_str() {
            "const" | "plain" => return self.plain(&operation, words).map(Meaning::Plain),
            "matrix" => {
                let rows = self
                    .surroundings
                    .matrix(words.expect("a file of numbers")?)?;
                return Ok(Meaning::Formula(Formula::matrix(rows)));
            }
            "add" | "sub" | "mul" => self.binary(&operation, words),
            "bootstrap" => self.bootstrap(words),
            _ => {
                let a = self.cipher(words.expect("a ciphertext")?)?;
                let program = self.builder.program();
                match operation.as_str() {
                    "rotate" => program.rotate(a, words.integer("a number of steps")?),
                    "neg" => Program::neg(program, a),
                    "square" => program.square(a),
                    "rescale" => program.rescale(a),
                    "drop" => program.drop_level(a),
                    _ => program.conjugate(a),
                }
            }
        };
        Ok(Meaning::Formula(self.builder.formula(value?)))
    }

    fn bootstrap(&mut self, words: &mut Words) -> Result<Value, Diagnostic> {
        let a = self.cipher(words.expect("a ciphertext")?)?;
        let slots = words
            .take_keyword("slots")
            .then(|| words.integer("a number of slots"));
        let slots = slots
            .transpose()?
            .unwrap_or(self.builder.program().params().slots());
        let is_real = words.take_keyword("real");
        let bound = words
            .take_keyword("within")
            .then(|| words.integer("a whole number that bounds the values"));
        let (bound, program) = (bound.transpose()?.unwrap_or(1), self.builder.program());
        match is_real {
            true => program.bootstrap_real_within(a, slots, bound),
            false => program.bootstrap_within(a, slots, bound),
        }
    }

    fn plain(&mut self, kind: &str, words: &mut Words) -> Result<Plain, Diagnostic> {
        let plain = match kind {
            "const" => self.constant(words.expect("a number")?)?,
            _ => self
                .surroundings
                .plaintext(words.expect("a file of numbers")?)?,
        };
        Ok(words.scale()?.into_iter().fold(plain, Plain::at_scale))
    }

    fn binary(&mut self, operation: &str, words: &mut Words) -> Result<Value, Diagnostic> {
        let a = self.operand(words.expect("two operands")?)?;
        let b = self.operand(words.expect("a second operand")?)?;
        let (a, b, operation) = match (a, b) {
            (Operand::Cipher(a), b) => (a, b, operation),
            (plain, Operand::Cipher(b)) if operation == "sub" => {
                (self.builder.program().neg(b)?, plain, "add")
            }
            (plain, Operand::Cipher(b)) => (b, plain, operation),
            _ => {
                return Err(Diagnostic::new(format!(
                    "`{operation}` needs a ciphertext, and has two plaintexts"
                )));
            }
        };
        let b = match b {
            Operand::Plain(plain) => words
                .scale()?
                .into_iter()
                .fold(plain, Plain::at_scale)
                .into(),
            cipher => cipher,
        };
        match operation {
            "add" => self.builder.program().add(a, b),
            "sub" => self.builder.program().sub(a, b),
            _ => self.builder.program().mul(a, b),
        }
    }

    fn constant(&mut self, word: &str) -> Result<Plain, Diagnostic> {
        let slots = self.builder.program().params().slots();
        Ok(Clear::Number(complex(word)?).plain(slots))
    }

    fn operand(&mut self, word: &str) -> Result<Operand, Diagnostic> {
        if !is_name(word) && !self.names.contains_key(word) {
            return self.constant(word).map(Operand::Plain);
        }
        let slots = self.builder.program().params().slots();
        match self.meaning(word)?.clone() {
            Meaning::Plain(plain) => Ok(plain.into()),
            Meaning::Formula(formula) => match formula.as_clear() {
                Some(clear) => Ok(clear.plain(slots).into()),
                None => self.builder.value(&formula).map(Operand::Cipher),
            },
        }
    }

    fn cipher(&mut self, word: &str) -> Result<Value, Diagnostic> {
        match self.operand(word)? {
            Operand::Cipher(value) => Ok(value),
            Operand::Plain(_) => Err(not_encrypted(word)),
        }
    }
}

pub(super) fn not_encrypted(word: &str) -> Diagnostic {
    Diagnostic::new(format!(
        "`{word}` is a plaintext, and this needs a ciphertext"
    ))
}

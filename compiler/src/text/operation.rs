//! Lines of one operation, whose levels and scales are the user's to manage.

use std::sync::Arc;

use keyloom_input::Diagnostic;

use super::words::{Words, complex, is_name};
use super::{Meaning, Parser};
use crate::clear::Clear;
use crate::graph::{ByHand, Formula, Node, Operation};
use crate::program::Plain;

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
        let is_call = ["rotate", "bootstrap"].contains(&first.to_lowercase().as_str())
            && next.is_some_and(|next| next.starts_with('('));
        let ends_a_name = |next: &str| {
            ["+", "-", "−", "*", "/", "@", "^", "**", "<", ">"].contains(&next)
                || next == "range" && !self.names.contains_key(next)
        };
        let is_name = self.names.contains_key(first) && next.is_none_or(ends_a_name);
        OPERATIONS.contains(&first.to_lowercase().as_str()) && !is_call && !is_name
    }

    pub(super) fn operation(&mut self, words: &mut Words) -> Result<Meaning, Diagnostic> {
        let operation = words.expect("an operation or a formula")?.to_lowercase();
        let formula = match operation.as_str() {
            "const" | "plain" => return self.plain(&operation, words).map(Meaning::Plain),
            "matrix" => Formula::matrix(
                self.surroundings
                    .matrix(words.expect("a file of numbers")?)?,
            ),
            "add" | "sub" | "mul" => self.binary(&operation, words)?,
            _ => {
                let word = words.expect("a ciphertext")?;
                let Operand::Cipher(a) = self.operand(word)? else {
                    return Err(not_encrypted(word));
                };
                let operation = match operation.as_str() {
                    "rotate" => ByHand::Rotate(words.integer("a number of steps")?),
                    "bootstrap" => bootstrap(words)?,
                    "neg" => ByHand::Neg,
                    "square" => ByHand::Square,
                    "rescale" => ByHand::Rescale,
                    "drop" => ByHand::Drop,
                    _ => ByHand::Conjugate,
                };
                self.graph.leaf(Operation::ByHand(operation), &[&a])?
            }
        };
        Ok(Meaning::Formula(formula))
    }

    fn plain(&mut self, kind: &str, words: &mut Words) -> Result<Plain, Diagnostic> {
        let plain = match kind {
            "const" => constant(words.expect("a number")?)?,
            _ => self
                .surroundings
                .plaintext(words.expect("a file of numbers")?)?,
        };
        Ok(words.scale()?.into_iter().fold(plain, Plain::at_scale))
    }

    fn binary(&mut self, name: &str, words: &mut Words) -> Result<Formula, Diagnostic> {
        let a = self.operand(words.expect("two operands")?)?;
        let b = self.operand(words.expect("a second operand")?)?;
        let (a, b, name) = match (a, b) {
            (Operand::Cipher(a), b) => (a, b, name),
            (plain, Operand::Cipher(b)) if name == "sub" => {
                let negated = self.graph.leaf(Operation::ByHand(ByHand::Neg), &[&b])?;
                (negated.node("")?.clone(), plain, "add")
            }
            (plain, Operand::Cipher(b)) => (b, plain, name),
            _ => {
                return Err(Diagnostic::new(format!(
                    "`{name}` needs a ciphertext, and has two plaintexts"
                )));
            }
        };
        let (operands, plain) = match &b {
            Operand::Cipher(b) => (vec![&a, b], None),
            Operand::Plain(plain) => (
                vec![&a],
                Some((plain.numbers.clone(), words.scale()?.or(plain.scale))),
            ),
        };
        let operation = match name {
            "add" => ByHand::Add(plain),
            "sub" => ByHand::Sub(plain),
            _ => ByHand::Mul(plain),
        };
        self.graph.leaf(Operation::ByHand(operation), &operands)
    }

    fn operand(&self, word: &str) -> Result<Operand, Diagnostic> {
        if !is_name(word) && !self.names.contains_key(word) {
            return constant(word).map(Operand::Plain);
        }
        Ok(match self.meaning(word)? {
            Meaning::Plain(plain) => Operand::Plain(plain.clone()),
            Meaning::Formula(formula) => match formula.as_clear() {
                Some(clear) => Operand::Plain(Plain::of(clear.clone())),
                None => Operand::Cipher(formula.node("an operation")?.clone()),
            },
        })
    }
}

enum Operand {
    Cipher(Arc<Node>),
    Plain(Plain),
}

fn constant(word: &str) -> Result<Plain, Diagnostic> {
    Ok(Plain::of(Clear::Number(complex(word)?)))
}

/// The words after a bootstrap's operand.
fn bootstrap(words: &mut Words) -> Result<ByHand, Diagnostic> {
    let slots = words
        .take_keyword("slots")
        .then(|| words.integer("a number of slots"));
    let (slots, is_real) = (slots.transpose()?, words.take_keyword("real"));
    let bound = words
        .take_keyword("within")
        .then(|| words.integer("a whole number that bounds the values"));
    Ok(ByHand::Bootstrap {
        slots,
        is_real,
        bound: bound.transpose()?.unwrap_or(1),
    })
}

pub(super) fn not_encrypted(word: &str) -> Diagnostic {
    Diagnostic::new(format!(
        "`{word}` is a plaintext, and this needs a ciphertext"
    ))
}

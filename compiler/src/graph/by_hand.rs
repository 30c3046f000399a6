//! The single operations of a program's text, whose levels and scales are the user's to manage.

use std::ops::{Add, Mul};

use keyloom_input::Diagnostic;
use serde::{Deserialize, Serialize};

use crate::clear::Clear;
use crate::program::{Operand, Plain, Program, Value};
use crate::range::{Bounds, Interval};

/// A plaintext, and the scale that it asks for.
pub(crate) type Plaintext = (Clear, Option<f64>);

/// Those with no plaintext take a second ciphertext.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum ByHand {
    Add(Option<Plaintext>),
    Sub(Option<Plaintext>),
    Mul(Option<Plaintext>),
    Neg,
    Square,
    Rescale,
    Drop,
    Rotate(i64),
    Conjugate,
    Bootstrap {
        slots: Option<usize>,
        is_real: bool,
        bound: u32,
    },
}

impl ByHand {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Add(_) => "add",
            Self::Sub(_) => "sub",
            Self::Mul(_) => "mul",
            Self::Neg => "neg",
            Self::Square => "square",
            Self::Rescale => "rescale",
            Self::Drop => "drop",
            Self::Rotate(_) => "rotate",
            Self::Conjugate => "conjugate",
            Self::Bootstrap { .. } => "bootstrap",
        }
    }

    /// How many ciphertexts it takes.
    pub fn operands(&self) -> usize {
        1 + usize::from(matches!(
            self,
            Self::Add(None) | Self::Sub(None) | Self::Mul(None)
        ))
    }

    pub fn plaintext(&self) -> Option<&Clear> {
        match self {
            Self::Add(plain) | Self::Sub(plain) | Self::Mul(plain) => Some(&plain.as_ref()?.0),
            _ => None,
        }
    }

    /// Whether it leaves zeros after so many values, whatever was there.
    pub fn clears_padding(&self, length: usize) -> bool {
        matches!(self, Self::Mul(Some((Clear::Vector(weights), _))) if weights.len() <= length)
    }

    /// The bounds of the result, from those of the first operand and of a different second one.
    pub fn bounds(&self, a: Bounds, b: Option<Bounds>, slots: usize) -> Bounds {
        let negated = |bounds: Bounds| bounds.map(|part| part * (-1.0).into());
        let plain = self.plaintext().map(|clear| match clear.real() {
            Some(value) => Bounds {
                is_assumed: false,
                ..a.map(|_| value.into())
            },
            None => {
                let values = clear.in_slots(slots);
                Bounds::vector(
                    Interval::around(values.iter().copied()),
                    Some(values.len()),
                    slots,
                )
            }
        });
        match (self, plain.or(b)) {
            (Self::Add(_), b) => a.zip(b.unwrap_or(a), Add::add),
            (Self::Sub(_), Some(b)) => a.zip(negated(b), Add::add),
            (Self::Sub(_), None) => a.map(|_| Interval::ZERO),
            (Self::Mul(Some(_)), Some(b)) => a.times_plain(b),
            (Self::Mul(None), Some(b)) => a.zip(b, Mul::mul),
            (Self::Mul(_) | Self::Square, _) => a.map(|part| part.power(2)),
            (Self::Neg, _) => negated(a),
            (Self::Rotate(steps), _) if steps % slots as i64 != 0 => a.rotated(slots),
            _ => a,
        }
    }

    pub fn append_to(
        &self,
        program: &mut Program,
        operands: &[Value],
    ) -> Result<Value, Diagnostic> {
        let a = operands[0];
        let second = |plain: &Option<Plaintext>| match plain.clone() {
            Some((numbers, scale)) => Operand::Plain(Plain { numbers, scale }),
            None => Operand::Cipher(operands[1]),
        };
        match *self {
            Self::Add(ref b) => program.add(a, second(b)),
            Self::Sub(ref b) => program.sub(a, second(b)),
            Self::Mul(ref b) => program.mul(a, second(b)),
            Self::Neg => program.neg(a),
            Self::Square => program.square(a),
            Self::Rescale => program.rescale(a),
            Self::Drop => program.drop_level(a),
            Self::Rotate(steps) => program.rotate(a, steps),
            Self::Conjugate => program.conjugate(a),
            Self::Bootstrap {
                slots,
                is_real,
                bound,
            } => program.refresh_within(
                a,
                slots.unwrap_or(program.params().slots()),
                !is_real,
                bound,
            ),
        }
    }
}

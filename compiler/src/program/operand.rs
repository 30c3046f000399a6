//! What a program's operations take.

use keyloom_ckks::{Complex64, Level};

use crate::clear::Clear;
use crate::steps::{Id, Shape};

/// A ciphertext in a [`Program`](super::Program).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Value {
    pub(super) program: u64,
    pub(crate) id: Id,
    pub(crate) shape: Shape,
}

impl Value {
    /// The level that it will have.
    pub fn level(self) -> Level {
        self.shape.level
    }

    /// The scale that it will have.
    pub fn scale(self) -> f64 {
        self.shape.scale
    }
}

/// Numbers in the clear: one for all slots, or one each, with zeros after the last.
///
/// They are encoded at the level and scale of the ciphertext that they meet. So a product with a
/// plaintext has the same scale as a product of two ciphertexts, and the two can be added.
#[derive(Clone, Debug)]
pub struct Plain {
    pub(crate) numbers: Clear,
    pub(crate) scale: Option<f64>,
}

impl Plain {
    pub(crate) fn of(numbers: Clear) -> Self {
        Self {
            numbers,
            scale: None,
        }
    }

    /// The same numbers, to be encoded at this scale.
    pub fn at_scale(self, scale: f64) -> Self {
        Self {
            scale: Some(scale),
            ..self
        }
    }
}

impl From<f64> for Plain {
    fn from(constant: f64) -> Self {
        Self::of(constant.into())
    }
}

impl<T: Into<Complex64>> FromIterator<T> for Plain {
    fn from_iter<I: IntoIterator<Item = T>>(slots: I) -> Self {
        Self::of(Clear::Vector(slots.into_iter().map(Into::into).collect()))
    }
}

/// The second operand of a sum or a product.
#[derive(Clone, Debug)]
pub enum Operand {
    /// A ciphertext.
    Cipher(Value),
    /// A plaintext.
    Plain(Plain),
}

impl From<Value> for Operand {
    fn from(value: Value) -> Self {
        Self::Cipher(value)
    }
}

impl From<Plain> for Operand {
    fn from(plain: Plain) -> Self {
        Self::Plain(plain)
    }
}

impl From<f64> for Operand {
    fn from(constant: f64) -> Self {
        Self::Plain(constant.into())
    }
}

impl From<&[f64]> for Operand {
    fn from(slots: &[f64]) -> Self {
        Self::Plain(slots.iter().collect())
    }
}

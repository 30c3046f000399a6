//! What a program's operations take.

use std::sync::Arc;

use keyloom_ckks::{Ciphertext, Complex64, Level, Params};

use super::Id;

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

/// All that a program needs to know of a ciphertext.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shape {
    /// Its level.
    pub level: Level,
    /// Its scale.
    pub scale: f64,
}

impl Shape {
    /// The shape of a ciphertext that has just been encrypted or bootstrapped.
    pub fn fresh(params: &Params) -> Self {
        Self {
            level: params.fresh_level(),
            scale: params.scale(),
        }
    }

    /// The shape of this ciphertext.
    pub fn of(ciphertext: &Ciphertext) -> Self {
        Self {
            level: ciphertext.level(),
            scale: ciphertext.scale(),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Numbers {
    Constant(f64),
    Slots(Arc<[Complex64]>),
}

/// Numbers in the clear: one for all slots, or one each, with zeros after the last.
///
/// They are encoded at the level and scale of the ciphertext that they meet. So a product with a
/// plaintext has the same scale as a product of two ciphertexts, and the two can be added.
#[derive(Clone, Debug)]
pub struct Plain {
    pub(crate) numbers: Numbers,
    pub(super) scale: Option<f64>,
}

impl Plain {
    pub(crate) fn of(numbers: Numbers) -> Self {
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
        Self::of(Numbers::Constant(constant))
    }
}

impl<T: Into<Complex64>> FromIterator<T> for Plain {
    fn from_iter<I: IntoIterator<Item = T>>(slots: I) -> Self {
        Self::of(Numbers::Slots(slots.into_iter().map(Into::into).collect()))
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

//! Numbers in the clear, as the weights and constants of a sum.

use std::sync::Arc;

use keyloom_ckks::Complex64;
use serde::{Deserialize, Serialize};

/// A float this near a whole number, in proportion, differs from it only by rounding.
const TOLERANCE: f64 = 1e-13;

pub(crate) fn is_whole(value: f64) -> bool {
    (value - value.round()).abs() <= TOLERANCE * value.abs()
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Clear {
    /// The same in every slot.
    Number(Complex64),
    /// One for each of the first slots, then zeros.
    Vector(Arc<[Complex64]>),
}

impl From<f64> for Clear {
    fn from(value: f64) -> Self {
        Self::Number(value.into())
    }
}

impl Clear {
    /// Ones in the first `length` slots.
    pub fn mask(length: usize, slots: usize) -> Self {
        if length >= slots {
            return 1.0.into();
        }
        Self::Vector(vec![Complex64::ONE; length].into())
    }

    pub fn values(&self) -> &[Complex64] {
        match self {
            Self::Number(value) => std::slice::from_ref(value),
            Self::Vector(values) => values,
        }
    }

    /// Its values up to the last that may not be zero.
    pub fn in_slots(&self, slots: usize) -> Arc<[Complex64]> {
        match self {
            Self::Number(value) => vec![*value; slots].into(),
            Self::Vector(values) => values.clone(),
        }
    }

    /// A vector's values again and again, through all the slots.
    pub fn repeated(&self, slots: usize) -> Self {
        match self {
            Self::Number(_) => self.clone(),
            Self::Vector(values) => {
                Self::Vector(values.iter().copied().cycle().take(slots).collect())
            }
        }
    }

    pub fn at(&self, slot: usize) -> Complex64 {
        match self {
            Self::Number(value) => *value,
            Self::Vector(values) => values.get(slot).copied().unwrap_or_default(),
        }
    }

    /// Its value, if it is one real number.
    pub fn real(&self) -> Option<f64> {
        match self {
            Self::Number(value) if value.im == 0.0 => Some(value.re),
            _ => None,
        }
    }

    /// Whether a product with it needs no rescale.
    pub fn is_whole(&self) -> bool {
        self.real().is_some_and(is_whole)
    }

    pub fn is_zero(&self) -> bool {
        self.values().iter().all(|&value| value == Complex64::ZERO)
    }

    pub fn largest(&self) -> f64 {
        let squares = self.values().iter().map(Complex64::norm_sqr);
        match squares.fold(0.0, f64::max) {
            square if square.is_normal() => square.sqrt(),
            // Squares leave a float's range sooner than magnitudes do, which take longer to find.
            _ => self
                .values()
                .iter()
                .map(|value| value.norm())
                .fold(0.0, f64::max),
        }
    }

    pub fn map(&self, function: impl Fn(Complex64) -> Complex64) -> Self {
        match self {
            Self::Number(value) => Self::Number(function(*value)),
            Self::Vector(values) => Self::Vector(values.iter().copied().map(function).collect()),
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        match (self, other) {
            // A vector that is left as it is shares its plaintext with its other uses.
            (one, same) | (same, one) if one.real() == Some(1.0) => same.clone(),
            (zero, _) | (_, zero) if zero.real() == Some(0.0) => zero.clone(),
            (Self::Number(factor), rest) | (rest, Self::Number(factor)) => {
                rest.map(|value| value * factor)
            }
            (Self::Vector(a), Self::Vector(b)) => {
                Self::Vector(a.iter().zip(b.iter()).map(|(a, b)| a * b).collect())
            }
        }
    }

    pub fn plus(&self, other: &Self, slots: usize) -> Self {
        let length = match (self, other) {
            (zero, same) | (same, zero) if zero.real() == Some(0.0) => return same.clone(),
            (Self::Number(a), Self::Number(b)) => return Self::Number(a + b),
            (Self::Vector(a), Self::Vector(b)) => a.len().max(b.len()),
            _ => slots,
        };
        Self::Vector(
            (0..length)
                .map(|slot| self.at(slot) + other.at(slot))
                .collect(),
        )
    }
}

//! Where the values in a ciphertext's slots lie.

use super::Interval;

/// The values of a vector, and of the slots after it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub data: Interval,
    pub padding: Interval,
    /// None if the vector may end anywhere.
    pub length: Option<usize>,
    /// Whether it rests on an input with no declared range, which is taken to lie in [-1, 1].
    pub is_assumed: bool,
}

impl Bounds {
    /// A vector with zeros after it, if `slots` leaves room for any.
    pub fn vector(data: Interval, length: Option<usize>, slots: usize) -> Self {
        let is_full = length == Some(slots);
        Self {
            data,
            padding: if is_full { data } else { Interval::ZERO },
            length,
            is_assumed: false,
        }
    }

    /// What any slot may hold.
    pub fn all(self) -> Interval {
        self.data.hull(self.padding)
    }

    pub fn map(self, function: impl Fn(Interval) -> Interval) -> Self {
        Self {
            data: function(self.data),
            padding: function(self.padding),
            ..self
        }
    }

    /// Slot by slot. Where the lengths differ, data meets padding.
    pub fn zip(self, other: Self, function: impl Fn(Interval, Interval) -> Interval) -> Self {
        let (data, length) = if self.length == other.length {
            (function(self.data, other.data), self.length)
        } else {
            let longer = self.length.zip(other.length).map(|(a, b)| a.max(b));
            (function(self.all(), other.all()), longer)
        };
        Self {
            data,
            padding: function(self.padding, other.padding),
            length,
            is_assumed: self.is_assumed || other.is_assumed,
        }
    }

    /// The product with a plaintext, which keeps the vector's length.
    pub fn times_plain(self, weights: Self) -> Self {
        let after_values = if self.length >= weights.length {
            weights.padding
        } else {
            weights.all()
        };
        Self {
            padding: self.padding * after_values,
            length: self.length,
            ..self.zip(weights, |value, weight| value * weight)
        }
    }

    /// After the slots have moved.
    pub fn rotated(self, slots: usize) -> Self {
        Self {
            data: self.all(),
            length: self.length.filter(|&length| length == slots),
            ..self
        }
    }
}

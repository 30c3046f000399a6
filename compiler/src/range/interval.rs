//! Interval arithmetic, for real and complex values.

use std::fmt;
use std::ops::{Add, Mul, RangeInclusive};

use keyloom_ckks::Complex64;
use keyloom_input::Diagnostic;
use serde::{Deserialize, Serialize};

/// The real numbers from `low` to `high`, or else the complex disc with that diameter around zero.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Interval {
    pub low: f64,
    pub high: f64,
    pub is_real: bool,
}

impl Interval {
    pub const ZERO: Self = Self::new(0.0, 0.0);
    pub const UNIT: Self = Self::new(-1.0, 1.0);

    pub const fn new(low: f64, high: f64) -> Self {
        Self {
            low,
            high,
            is_real: true,
        }
    }

    /// A range that a user gave.
    pub fn stated(range: &RangeInclusive<f64>) -> Result<Self, Diagnostic> {
        let (low, high) = (*range.start(), *range.end());
        if low.is_finite() && high.is_finite() && low <= high {
            return Ok(Self::new(low, high));
        }
        Err(Diagnostic::new(format!("{low} to {high} is not a range"))
            .help("give two finite numbers, the lower first, as in `range -1 1`"))
    }

    /// All values up to this magnitude.
    pub fn within(magnitude: f64, is_real: bool) -> Self {
        Self {
            low: -magnitude,
            high: magnitude,
            is_real,
        }
    }

    /// The smallest that holds all of these, or zero if there are none.
    pub fn around(parts: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        let parts = parts.into_iter().map(Into::into);
        parts.reduce(Self::hull).unwrap_or(Self::ZERO)
    }

    pub fn magnitude(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    /// The magnitude that every value in it has at least.
    pub fn least_magnitude(self) -> f64 {
        self.low.max(-self.high).max(0.0)
    }

    pub fn contains(self, other: Self) -> bool {
        self.low <= other.low && other.high <= self.high && (other.is_real || !self.is_real)
    }

    pub fn hull(self, other: Self) -> Self {
        if self.is_real && other.is_real {
            return Self::new(self.low.min(other.low), self.high.max(other.high));
        }
        Self::within(self.magnitude().max(other.magnitude()), false)
    }

    /// What both allow, if there is any such value.
    pub fn overlap(self, other: Self) -> Option<Self> {
        let both = Self {
            low: self.low.max(other.low),
            high: self.high.min(other.high),
            is_real: self.is_real || other.is_real,
        };
        (both.low <= both.high).then_some(both)
    }

    /// The same as the product with a number, but faster.
    pub fn scaled(self, factor: f64) -> Self {
        let [a, b] = [self.low, self.high].map(|end| times(end, factor));
        Self {
            low: a.min(b),
            high: a.max(b),
            ..self
        }
    }

    pub fn power(self, exponent: u32) -> Self {
        let raise = |value: f64| value.powf(exponent.into());
        match (self.is_real, exponent.is_multiple_of(2)) {
            (false, _) => Self::within(raise(self.magnitude()), false),
            (true, true) => Self::new(raise(self.least_magnitude()), raise(self.magnitude())),
            (true, false) => Self::new(raise(self.low), raise(self.high)),
        }
    }
}

/// A product in which zero wins over a bound that has grown to infinity.
pub(crate) fn times(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { 0.0 } else { a * b }
}

impl From<f64> for Interval {
    fn from(value: f64) -> Self {
        Self::new(value, value)
    }
}

impl From<Complex64> for Interval {
    fn from(value: Complex64) -> Self {
        if value.im == 0.0 {
            return value.re.into();
        }
        Self::within(value.norm(), false)
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        if !(self.is_real && other.is_real) {
            return Self::within(self.magnitude() + other.magnitude(), false);
        }
        // Opposite infinities give NaN, for which `max` and `min` take their other argument.
        Self::new(
            (self.low + other.low).max(f64::NEG_INFINITY),
            (self.high + other.high).min(f64::INFINITY),
        )
    }
}

impl Mul for Interval {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        if !(self.is_real && other.is_real) {
            let radius = times(self.magnitude(), other.magnitude());
            return Self::within(radius, radius == 0.0);
        }
        let corners = [self.low, self.high].map(|a| [other.low, other.high].map(|b| times(a, b)));
        Self::around(corners.as_flattened().iter().copied())
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} to {}", Rounded(self.low), Rounded(self.high))
    }
}

/// Shows a number to three digits, for messages.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Rounded(pub f64);

impl fmt::Display for Rounded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let short = format!("{:.2e}", self.0);
        let value = short.parse().unwrap_or(self.0) + 0.0;
        if value == 0.0 || (1e-3..1e6).contains(&value.abs()) {
            write!(f, "{value}")
        } else if value.is_infinite() {
            f.write_str(&short)
        } else {
            write!(f, "{value:e}")
        }
    }
}

//! Comparisons, and the functions that are built on them or on the user's own polynomials.

use std::ops::RangeInclusive;

use keyloom_input::Diagnostic;

use super::attempt;
use crate::graph::{Approximation, Formula, Operation};
use crate::range::Interval;

impl Formula {
    /// 1 where this exceeds `other` by at least `gap`, and 0 where it is smaller by as much.
    ///
    /// Inside the gap the result rises from 0 to 1, and equal values give 0.5. With no gap, it takes a 256th of the
    /// largest difference, and warns.
    #[must_use]
    pub fn greater(&self, other: impl Into<Self>, gap: Option<f64>) -> Self {
        let exact = |value: keyloom_ckks::Complex64| {
            (if value.re == 0.0 {
                0.5
            } else {
                f64::from(value.re > 0.0)
            })
            .into()
        };
        (self - other).each(exact, |difference| difference.wrap(Operation::Step(gap)))
    }

    /// `a` where this is 1, and `b` where it is 0.
    #[must_use]
    pub fn select(&self, a: impl Into<Self>, b: impl Into<Self>) -> Self {
        let (a, b) = (a.into(), b.into());
        match b.as_clear().and_then(crate::clear::Clear::real) {
            Some(0.0) => self * a,
            _ => self * (a - &b) + b,
        }
    }

    /// `max(x, 0)`, off by at most `error`. By default, that is a 1,024th of the largest magnitude.
    #[must_use]
    pub fn precise_relu(&self, error: Option<f64>) -> Self {
        self.each(
            |value| value.re.max(0.0).into(),
            |vector| vector.wrap(Operation::Ramp(error)),
        )
    }

    /// The larger of each two values, as precisely as [`Formula::precise_relu`] takes their difference.
    #[must_use]
    pub fn maximum(&self, other: impl Into<Self>, error: Option<f64>) -> Self {
        let other = other.into();
        // With the constant second, the result's range is exact.
        let (a, b) = if other.is_ciphertext() {
            (&other, self)
        } else {
            (self, &other)
        };
        let larger = (a - b).precise_relu(error) + b;
        match [&larger, a, b].map(|operand| operand.node("")) {
            [Ok(larger), Ok(a), Ok(b)] => Self::cipher(Operation::Larger, &[larger, a, b]),
            _ => larger,
        }
    }

    /// The smaller of each two values, as [`Formula::maximum`] finds the larger.
    #[must_use]
    pub fn minimum(&self, other: impl Into<Self>, error: Option<f64>) -> Self {
        -(-self).maximum(-other.into(), error)
    }

    /// The magnitude of each real value, off by at most `error`.
    #[must_use]
    pub fn abs(&self, error: Option<f64>) -> Self {
        self.maximum(-self, error).bounded(0.0..=f64::MAX)
    }

    /// Each value, or the nearer end of the range if it lies outside. It is off by at most `error`.
    #[must_use]
    pub fn clip(&self, range: RangeInclusive<f64>, error: Option<f64>) -> Self {
        attempt(|| {
            let Interval { low, high, .. } = Interval::stated(&range)?;
            let [above_low, above_high] =
                [low, high].map(|end| (self - end).precise_relu(error.map(|error| error / 2.0)));
            Ok((above_low - above_high + low).bounded(range))
        })
    }

    /// The sum of `coefficients[k] * T_k(t)`, where `t` goes from -1 to 1 as the values go through `domain`.
    #[must_use]
    pub fn chebyshev(&self, coefficients: &[f64], domain: RangeInclusive<f64>) -> Self {
        attempt(|| {
            Ok(self.series(Approximation::exact(
                coefficients,
                Interval::stated(&domain)?,
            )?))
        })
    }

    /// A polynomial that stands in for `function` over the values' range, as [`Formula::apply`] makes for a known one.
    #[must_use]
    pub fn approximate(&self, function: impl Fn(f64) -> f64, degree: Option<usize>) -> Self {
        self.each_column(|vector| {
            let range = Interval::stated(&vector.range()?)?;
            crate::graph::Function::check_degree(degree)?;
            let fit = Approximation::of("approximate", &function, range, degree, false);
            if !fit.is_finite() {
                return Err(Diagnostic::new(format!("the function has no finite value somewhere from {range}, where its argument may lie"))
                    .help(crate::graph::STATE_THE_RANGE));
            }
            Ok(vector.series(fit))
        })
    }

    /// The same values at a fresh level, under parameters that allow a bootstrap.
    #[must_use]
    pub fn bootstrap(&self) -> Self {
        self.each_column(|vector| vector.wrap(Operation::Bootstrap))
    }

    fn series(&self, fit: Approximation) -> Self {
        let fit = std::sync::Arc::new(fit);
        self.each(
            |value| fit.at((value.re - fit.centre) / fit.radius).into(),
            |vector| vector.wrap(Operation::Series(fit.clone())),
        )
    }

    /// The same as `within`, but for a constant too.
    fn bounded(&self, range: RangeInclusive<f64>) -> Self {
        self.each(|value| value, |vector| Ok(vector.within(range.clone())))
    }
}

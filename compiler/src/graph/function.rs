//! The functions that formulas approximate.

use std::f64::consts::{PI, SQRT_2};
use std::fmt;

use keyloom_input::Diagnostic;
use serde::{Deserialize, Serialize};

use super::Approximation;
use crate::range::{Bounds, Interval};

/// Outside its range, a Chebyshev polynomial may grow to this before its noise matters.
const LARGEST_POWER: f64 = (1 << 30) as f64;

/// A function of real numbers, for [`Formula::apply`](super::Formula::apply).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Function {
    /// `1 / (1 + exp(-x))`.
    Sigmoid,
    /// The hyperbolic tangent.
    Tanh,
    /// `e^x`.
    Exp,
    /// The square root, of values that aren't negative.
    Sqrt,
    /// `1 / x`, over a range that zero is not in.
    Inverse,
    /// `max(x, 0)`.
    Relu,
    /// `1 / sqrt(x)`, of positive values.
    Rsqrt,
    /// The natural logarithm, of positive values.
    Log,
    /// The sine.
    Sin,
    /// The cosine.
    Cos,
    /// `x` times the normal distribution's share below `x`.
    Gelu,
    /// `x * sigmoid(x)`.
    Silu,
}

impl Function {
    /// The first six functions. [`Function::every`] has them all.
    pub const ALL: [Self; 6] = [
        Self::Sigmoid,
        Self::Tanh,
        Self::Exp,
        Self::Sqrt,
        Self::Inverse,
        Self::Relu,
    ];

    /// The highest degree of an approximation.
    pub const HIGHEST_DEGREE: usize = 1023;

    /// Every function.
    pub fn every() -> &'static [Self] {
        use Function::{Cos, Exp, Gelu, Inverse, Log, Relu, Rsqrt, Sigmoid, Silu, Sin, Sqrt, Tanh};
        &[
            Sigmoid, Tanh, Exp, Sqrt, Inverse, Relu, Rsqrt, Log, Sin, Cos, Gelu, Silu,
        ]
    }

    /// Its name in a program's text.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sigmoid => "sigmoid",
            Self::Tanh => "tanh",
            Self::Exp => "exp",
            Self::Sqrt => "sqrt",
            Self::Inverse => "inverse",
            Self::Relu => "relu",
            Self::Rsqrt => "rsqrt",
            Self::Log => "log",
            Self::Sin => "sin",
            Self::Cos => "cos",
            Self::Gelu => "gelu",
            Self::Silu => "silu",
        }
    }

    /// Its exact value.
    pub fn at(self, x: f64) -> f64 {
        match self {
            Self::Sigmoid => 1.0 / (1.0 + (-x).exp()),
            Self::Tanh => x.tanh(),
            Self::Exp => x.exp(),
            Self::Sqrt => x.sqrt(),
            Self::Inverse => x.recip(),
            Self::Relu => x.max(0.0),
            Self::Rsqrt => x.sqrt().recip(),
            Self::Log => x.ln(),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Gelu => x * libm::erfc(-x / SQRT_2) / 2.0,
            Self::Silu => x * Self::Sigmoid.at(x),
        }
    }

    /// The least and the greatest of its values. They lie at the ends, or where it turns.
    pub(crate) fn image(self, interval: Interval) -> Interval {
        let next_two = |phase: f64| {
            let first = ((interval.low - phase) / PI).ceil() * PI + phase;
            vec![first, first + PI]
        };
        let turns = match self {
            Self::Sin => next_two(PI / 2.0),
            Self::Cos => next_two(0.0),
            Self::Gelu => vec![-0.751_791_524_693_564_5],
            Self::Silu => vec![-1.278_464_542_761_074],
            _ => Vec::new(),
        };
        let inside = turns
            .into_iter()
            .filter(|&turn| interval.low < turn && turn < interval.high);
        Interval::around(
            inside
                .chain([interval.low, interval.high])
                .map(|x| self.at(x)),
        )
    }

    fn is_defined_on(self, range: Interval) -> bool {
        let is_inside = match self {
            Self::Sqrt => range.low >= 0.0,
            Self::Rsqrt | Self::Log => range.low > 0.0,
            Self::Inverse => range.least_magnitude() > 0.0,
            _ => true,
        };
        is_inside && range.is_real && range.magnitude().max(self.image(range).magnitude()) < 1e100
    }

    pub(super) fn check_degree(degree: Option<usize>) -> Result<(), Diagnostic> {
        let most = Self::HIGHEST_DEGREE;
        match degree.filter(|degree| !(1..=most).contains(degree)) {
            Some(degree) => Err(Diagnostic::new(format!(
                "the degree {degree} is not from 1 to {most}"
            ))),
            None => Ok(()),
        }
    }

    /// The range over which it must be approximated. If the argument has no length, any slot may be padding.
    pub(crate) fn domain(
        self,
        argument: Bounds,
        has_no_length: bool,
    ) -> Result<Interval, Diagnostic> {
        let range = argument.data;
        check_known(self.name(), argument)?;
        if !self.is_defined_on(range) {
            let message =
                format!("`{self}` can't be approximated from {range}, where its argument may lie");
            return Err(Diagnostic::new(message).help(STATE_THE_RANGE));
        }
        Ok(if has_no_length && self.is_defined_on(argument.all()) {
            argument.all()
        } else {
            range
        })
    }

    /// What its polynomial makes of the slots after the data, in an argument with no length.
    pub(crate) fn of_padding(
        self,
        argument: Bounds,
        degree: Option<usize>,
    ) -> Result<Interval, Diagnostic> {
        if self.is_defined_on(argument.all()) {
            return Ok(self.image(argument.padding));
        }
        // The polynomial has a value where the function has none, and that does no harm if it is moderate.
        let fit = Approximation::new(self, self.domain(argument, true)?, degree);
        let farthest =
            ((argument.padding + (-fit.centre).into()).magnitude() / fit.radius).max(1.0);
        let power = |k: usize| (k as f64 * farthest.acosh()).cosh();
        if argument.padding.is_real && power(fit.degree()) < LARGEST_POWER {
            let terms = fit
                .coefficients
                .iter()
                .enumerate()
                .map(|(k, coefficient)| coefficient.abs() * power(k));
            return Ok(Interval::within(terms.sum(), true));
        }
        Err(Diagnostic::new(format!(
            "`{self}` would also be taken of the slots after the data, where it isn't defined"
        ))
        .help("declare each input's length, as in `input x length 30`"))
    }
}

/// Refuses an argument that no polynomial can be fitted to: one whose range is only assumed, or that may be complex.
pub(crate) fn check_known(function: &str, argument: Bounds) -> Result<(), Diagnostic> {
    if argument.is_assumed {
        return Err(Diagnostic::new(format!("`{function}` is approximated over its argument's range, and that isn't known"))
            .help("give each input a range, as in `input x range -1 1`, or compute the argument on a line that ends with `range LOW HIGH`"));
    }
    if !argument.data.is_real {
        return Err(Diagnostic::new(format!(
            "`{function}` takes real values, and its argument may be complex"
        ))
        .help(STATE_THE_RANGE));
    }
    Ok(())
}

pub(crate) const STATE_THE_RANGE: &str = "if the argument keeps to a narrower range, compute it on a line of its own that ends with `range LOW HIGH`";

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

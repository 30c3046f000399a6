//! The functions that formulas approximate, and the polynomials that stand in for them.

use std::f64::consts::PI;
use std::fmt;
use std::sync::Arc;

use keyloom_input::Diagnostic;
use serde::{Deserialize, Serialize};

use crate::circuits::interpolate;
use crate::range::{Bounds, Interval};

/// With no degree given, the error should be below this share of the function's largest value.
const TOLERANCE: f64 = 1.0 / 16384.0;
/// The degrees that are tried. Each is the highest of its depth.
const DEGREES: [usize; 7] = [1, 3, 7, 15, 31, 63, 127];
/// The degree for a function with a corner, whose error only halves with each level.
const DEGREE_FOR_CORNERS: usize = 31;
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
}

impl Function {
    /// Every function.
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

    /// Its name in a program's text.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sigmoid => "sigmoid",
            Self::Tanh => "tanh",
            Self::Exp => "exp",
            Self::Sqrt => "sqrt",
            Self::Inverse => "inverse",
            Self::Relu => "relu",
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
        }
    }

    /// Each function is monotonic wherever it is defined.
    pub(crate) fn image(self, interval: Interval) -> Interval {
        Interval::around([self.at(interval.low), self.at(interval.high)])
    }

    fn is_defined_on(self, range: Interval) -> bool {
        let is_inside = match self {
            Self::Sqrt => range.low >= 0.0,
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
        if argument.is_assumed {
            return Err(Diagnostic::new(format!(
                "`{self}` is approximated over its argument's range, and that isn't known"
            ))
            .help("give each input a range, as in `input x range -1 1`, or compute the argument on a line that ends with `range LOW HIGH`"));
        }
        if !self.is_defined_on(range) {
            let message = match range.is_real {
                true => format!(
                    "`{self}` can't be approximated from {range}, where its argument may lie"
                ),
                false => format!("`{self}` takes real values, and its argument may be complex"),
            };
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

pub(crate) const STATE_THE_RANGE: &str = "if the argument keeps to a narrower range, compute it on a line of its own that ends with `range LOW HIGH`";

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A sum of Chebyshev polynomials in `(x - centre) / radius`.
#[derive(Debug, PartialEq)]
pub(crate) struct Approximation {
    pub function: Function,
    pub domain: Interval,
    pub centre: f64,
    pub radius: f64,
    pub coefficients: Arc<[f64]>,
    pub error: f64,
    /// The steepest that it gets, as a function of that quotient.
    pub slope: f64,
    /// Whether it is close, or has the degree that the user asked for.
    pub is_accepted: bool,
}

impl Approximation {
    pub fn new(function: Function, range: Interval, degree: Option<usize>) -> Self {
        let fit = |degree| Self::of_degree(function, range, degree);
        if let Some(degree) = degree {
            return Self {
                is_accepted: true,
                ..fit(degree)
            };
        }
        let mut fits = Vec::new();
        for degree in DEGREES {
            match fit(degree) {
                close if close.is_accepted => return close,
                far => fits.push(far),
            }
        }
        let has_corner =
            function == Function::Relu || function == Function::Sqrt && range.low == 0.0;
        fits.retain(|fit| !has_corner || fit.degree() <= DEGREE_FOR_CORNERS);
        fits.pop().expect("some degree is low enough")
    }

    fn of_degree(function: Function, range: Interval, degree: usize) -> Self {
        let (centre, radius) = (
            range.low.midpoint(range.high),
            (range.high - range.low) / 2.0,
        );
        let exact = |t: f64| function.at((centre + radius * t).clamp(range.low, range.high));
        let largest = function.image(range).magnitude();
        let mut coefficients = interpolate(exact, degree + 1);
        // What symmetry makes zero is left as a speck by rounding, and would cost a product.
        for coefficient in &mut coefficients {
            if coefficient.abs() < 1e-13 * largest {
                *coefficient = 0.0;
            }
        }
        let mut fit = Self {
            function,
            domain: range,
            centre,
            radius: if radius > 0.0 { radius } else { 1.0 },
            coefficients: coefficients.into(),
            error: 0.0,
            slope: 0.0,
            is_accepted: false,
        };
        let count = 16 * (degree + 1);
        let points = (0..=count).map(|point| (PI * point as f64 / count as f64).cos());
        let samples: Vec<(f64, f64)> = points.map(|t| (t, fit.at(t))).collect();
        let errors = samples.iter().map(|&(t, value)| (value - exact(t)).abs());
        let slopes = samples
            .windows(2)
            .map(|pair| ((pair[0].1 - pair[1].1) / (pair[0].0 - pair[1].0)).abs());
        (fit.error, fit.slope) = (errors.fold(0.0, f64::max), slopes.fold(0.0, f64::max));
        fit.is_accepted = fit.error <= TOLERANCE * largest;
        fit
    }

    pub fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// By Clenshaw's recurrence.
    pub fn at(&self, t: f64) -> f64 {
        let step = |(next, after): (f64, f64), coefficient: &f64| {
            (coefficient + 2.0 * t * next - after, next)
        };
        let (next, after) = self.coefficients[1..].iter().rfold((0.0, 0.0), step);
        self.coefficients[0] + t * next - after
    }
}

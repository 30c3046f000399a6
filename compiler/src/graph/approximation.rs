//! The polynomials that stand in for functions.

use std::f64::consts::PI;
use std::sync::Arc;

use keyloom_input::Diagnostic;
use serde::{Deserialize, Serialize};

use super::Function;
use crate::circuits::interpolate;
use crate::range::Interval;

/// With no degree given, the error should be below this share of the function's largest value.
const TOLERANCE: f64 = 1.0 / 16384.0;
/// The degrees that are tried. Each is the highest of its depth.
const DEGREES: [usize; 7] = [1, 3, 7, 15, 31, 63, 127];
/// The degree for a function with a corner, whose error only halves with each level.
const DEGREE_FOR_CORNERS: usize = 31;

/// A sum of Chebyshev polynomials in `(x - centre) / radius`.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Approximation {
    /// That of the function.
    pub name: String,
    pub domain: Interval,
    /// Where its values lie.
    pub image: Interval,
    pub centre: f64,
    pub radius: f64,
    pub coefficients: Arc<[f64]>,
    pub error: f64,
    /// The steepest that it gets, as a function of that quotient.
    pub slope: f64,
    /// An error up to this in that quotient does no harm, because a comparison has allowed for it.
    pub tolerance: f64,
    /// Whether it is close, or has the degree that the user asked for.
    pub is_accepted: bool,
}

impl Approximation {
    pub fn new(function: Function, range: Interval, degree: Option<usize>) -> Self {
        let has_corner =
            function == Function::Relu || function == Function::Sqrt && range.low == 0.0;
        Self::of(
            function.name(),
            &|x| function.at(x),
            range,
            degree,
            has_corner,
        )
    }

    pub fn of(
        name: &'static str,
        function: &dyn Fn(f64) -> f64,
        range: Interval,
        degree: Option<usize>,
        has_corner: bool,
    ) -> Self {
        let fit = |degree| Self::of_degree(name, function, range, degree);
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
        fits.retain(|fit| !has_corner || fit.degree() <= DEGREE_FOR_CORNERS);
        fits.pop().expect("some degree is low enough")
    }

    /// A polynomial that is meant as it is.
    pub fn exact(coefficients: &[f64], domain: Interval) -> Result<Self, Diagnostic> {
        if !(1..=Function::HIGHEST_DEGREE + 1).contains(&coefficients.len())
            || !coefficients.iter().all(|c| c.is_finite())
        {
            let most = Function::HIGHEST_DEGREE + 1;
            return Err(Diagnostic::new(format!(
                "a polynomial needs 1 to {most} finite coefficients"
            )));
        }
        Ok(Self::measured("chebyshev", coefficients.into(), domain))
    }

    pub fn measured(name: &'static str, coefficients: Arc<[f64]>, domain: Interval) -> Self {
        let radius = (domain.high - domain.low) / 2.0;
        let mut fit = Self {
            name: name.into(),
            domain,
            image: Interval::ZERO,
            centre: domain.low.midpoint(domain.high),
            radius: if radius > 0.0 { radius } else { 1.0 },
            coefficients,
            error: 0.0,
            slope: 0.0,
            tolerance: 0.0,
            is_accepted: true,
        };
        let samples: Vec<(f64, f64)> = fit.points().map(|t| (t, fit.at(t))).collect();
        let slopes = samples
            .windows(2)
            .map(|pair| ((pair[0].1 - pair[1].1) / (pair[0].0 - pair[1].0)).abs());
        fit.slope = slopes.fold(0.0, f64::max);
        fit.image = Interval::around(samples.iter().map(|&(_, value)| value));
        fit
    }

    fn of_degree(
        name: &'static str,
        function: &dyn Fn(f64) -> f64,
        range: Interval,
        degree: usize,
    ) -> Self {
        let (centre, radius) = (
            range.low.midpoint(range.high),
            (range.high - range.low) / 2.0,
        );
        let exact = |t: f64| function((centre + radius * t).clamp(range.low, range.high));
        let values: Vec<f64> = points(degree).map(exact).collect();
        let largest = values
            .iter()
            .fold(0.0, |largest, value| value.abs().max(largest));
        let mut coefficients = interpolate(exact, degree + 1);
        // What symmetry makes zero is left as a speck by rounding, and would cost a product.
        for coefficient in &mut coefficients {
            if coefficient.abs() < 1e-13 * largest {
                *coefficient = 0.0;
            }
        }
        let mut fit = Self::measured(name, coefficients.into(), range);
        let errors = fit
            .points()
            .zip(&values)
            .map(|(t, value)| (fit.at(t) - value).abs());
        fit.error = errors.max_by(f64::total_cmp).unwrap_or(0.0);
        fit.image = Interval::around(values);
        fit.is_accepted = fit.error <= TOLERANCE * largest;
        fit
    }

    /// Its name, unless a stored graph has one that this release doesn't know.
    pub fn known_name(&self) -> &'static str {
        let mut names = super::function_names().into_iter().chain(["approximate"]);
        names.find(|&name| name == self.name).unwrap_or("chebyshev")
    }

    fn points(&self) -> impl Iterator<Item = f64> + use<> {
        points(self.degree())
    }

    /// Whether its numbers make sense. A stored graph's may not.
    pub fn is_finite(&self) -> bool {
        let numbers = [
            self.centre,
            self.radius.recip(),
            self.error,
            self.slope,
            self.image.magnitude(),
            self.domain.magnitude(),
        ];
        (1..=Function::HIGHEST_DEGREE + 1).contains(&self.coefficients.len())
            && numbers
                .iter()
                .chain(&*self.coefficients)
                .all(|number| number.is_finite())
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

/// Enough points from 1 to -1 to see every turn of a polynomial of this degree.
fn points(degree: usize) -> impl Iterator<Item = f64> {
    let count = 16 * (degree + 1);
    (0..=count).map(move |point| (PI * point as f64 / count as f64).cos())
}

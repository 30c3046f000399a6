//! Values that are polynomials in one other value, whose range and slope can be found exactly.
//!
//! Interval arithmetic takes `1.5 x - 0.5 x^3` from ±1 to ±2, and in a loop to infinity. It stays in ±1.

use super::expression::Operation;
use crate::program::Interval;

/// Above this, a polynomial's coefficients cancel too much for floats.
const HIGHEST_DEGREE: usize = 32;

/// A polynomial in t, where the argument is `centre + radius * t` for t in [-1, 1].
#[derive(Clone, Debug)]
pub(super) struct Curve {
    /// The serial number of the argument's node.
    pub argument: u64,
    radius: f64,
    coefficients: Vec<f64>,
    /// Whether it is a multiple of a power of the argument.
    is_monomial: bool,
}

impl Curve {
    /// The argument itself.
    pub fn identity(argument: u64, range: Interval) -> Option<Self> {
        let radius = (range.high - range.low) / 2.0;
        (range.is_real && radius > 0.0 && radius.is_finite()).then(|| Self {
            argument,
            radius,
            coefficients: vec![range.low.midpoint(range.high), radius],
            is_monomial: true,
        })
    }

    /// The result of an operation on these, if it is such a polynomial too.
    pub fn of(operation: &Operation, operands: &[&Self]) -> Option<Self> {
        let (first, last) = (*operands.first()?, *operands.last()?);
        if first.argument != last.argument {
            return None;
        }
        let (a, b) = (&first.coefficients, &last.coefficients);
        let (coefficients, is_product) = match operation {
            Operation::Add => (add(a, b), false),
            Operation::Offset(constant) => (add(a, &[constant.real()?]), false),
            Operation::Multiply => (multiply(a, b)?, true),
            Operation::Scale(factor) => (multiply(a, &[factor.real()?])?, true),
            Operation::Power(exponent) => (
                (1..*exponent).try_fold(a.clone(), |power, _| multiply(&power, a))?,
                true,
            ),
            _ => return None,
        };
        coefficients.iter().all(|c| c.is_finite()).then_some(Self {
            coefficients,
            is_monomial: is_product && first.is_monomial && last.is_monomial,
            ..*first
        })
    }

    /// Whether later polynomials are better seen as polynomials in this value, as a loop's are.
    pub fn is_a_fresh_start(&self) -> bool {
        !self.is_monomial && self.coefficients.len() > 2
    }

    pub fn range(&self) -> Interval {
        range(&self.coefficients)
    }

    /// The steepest that it gets, as a function of the argument.
    pub fn slope(&self) -> f64 {
        range(&derivative(&self.coefficients)).magnitude() / self.radius
    }
}

fn add(a: &[f64], b: &[f64]) -> Vec<f64> {
    let at = |coefficients: &[f64], power: usize| coefficients.get(power).copied().unwrap_or(0.0);
    (0..a.len().max(b.len()))
        .map(|power| at(a, power) + at(b, power))
        .collect()
}

fn multiply(a: &[f64], b: &[f64]) -> Option<Vec<f64>> {
    let degree = Some(a.len() + b.len() - 2).filter(|&degree| degree <= HIGHEST_DEGREE)?;
    let mut product = vec![0.0; degree + 1];
    for (power, a) in a.iter().enumerate() {
        product[power..]
            .iter_mut()
            .zip(b)
            .for_each(|(sum, b)| *sum += a * b);
    }
    Some(product)
}

fn derivative(coefficients: &[f64]) -> Vec<f64> {
    let terms = coefficients.iter().enumerate().skip(1);
    terms
        .map(|(power, coefficient)| power as f64 * coefficient)
        .collect()
}

fn at(coefficients: &[f64], t: f64) -> f64 {
    coefficients
        .iter()
        .rfold(0.0, |sum, coefficient| sum * t + coefficient)
}

fn range(coefficients: &[f64]) -> Interval {
    Interval::around(
        turning_points(coefficients)
            .into_iter()
            .map(|t| at(coefficients, t)),
    )
}

/// -1, the points where the polynomial turns, and 1. Its slope is monotonic between that slope's own.
fn turning_points(coefficients: &[f64]) -> Vec<f64> {
    let mut points = vec![-1.0];
    if coefficients.len() > 2 {
        let slope = derivative(coefficients);
        let rises = |t: f64| at(&slope, t) > 0.0;
        for pair in turning_points(&slope).windows(2) {
            let (mut low, mut high, at_first) = (pair[0], pair[1], rises(pair[0]));
            if at_first != rises(high) {
                for _ in 0..40 {
                    let middle = low.midpoint(high);
                    *(if rises(middle) == at_first {
                        &mut low
                    } else {
                        &mut high
                    }) = middle;
                }
                points.push(low);
            }
        }
    }
    points.push(1.0);
    points
}

//! Values that are polynomials in one other value, whose range and slope can be found exactly.
//!
//! Interval arithmetic takes `1.5 x - 0.5 x^3` from ±1 to ±2, and in a loop to infinity. It stays in ±1.

use crate::graph::Operation;
use crate::range::Interval;

/// Above this, a polynomial's coefficients cancel too much for floats.
const HIGHEST_DEGREE: usize = 32;

/// A value keeps no more curves than this: that in the earliest argument, and those in the latest.
const MOST_CURVES: usize = 4;

/// A polynomial in t, where the argument is `centre + radius * t` for t in [-1, 1].
#[derive(Clone, Debug)]
struct Curve {
    /// The class of the argument's entry.
    argument: usize,
    radius: f64,
    coefficients: Vec<f64>,
}

/// The ways to see one value as a polynomial. In a loop, it is one in each earlier round's result.
#[derive(Clone, Debug, Default)]
pub(super) struct Curves(Vec<Curve>);

impl Curves {
    /// Those of an operation's result, in the arguments that all its operands have.
    pub fn of(operation: &Operation, operands: &[&Self]) -> Self {
        let (Some(first), Some(last)) = (operands.first(), operands.last()) else {
            return Self::default();
        };
        let curves = first.0.iter().filter_map(|a| {
            let b = last.0.iter().find(|b| b.argument == a.argument)?;
            let coefficients = apply(operation, &a.coefficients, &b.coefficients)?;
            let is_finite = coefficients.iter().all(|c| c.is_finite());
            is_finite.then_some(Curve { coefficients, ..*a })
        });
        Self(curves.collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Lets later values be polynomials in this one, whose entry has this class.
    pub fn start(&mut self, argument: usize, range: Interval) {
        let radius = (range.high - range.low) / 2.0;
        if range.is_real && radius > 0.0 && radius.is_finite() {
            let coefficients = vec![range.low.midpoint(range.high), radius];
            self.0.push(Curve {
                argument,
                radius,
                coefficients,
            });
        }
        if self.0.len() > MOST_CURVES {
            self.0.remove(1);
        }
    }

    pub fn range(&self) -> Option<Interval> {
        let ranges = self.0.iter().map(|curve| range(&curve.coefficients));
        ranges.reduce(|a, b| a.overlap(b).unwrap_or(b))
    }

    /// Each argument, and the steepest that the value gets as a function of it.
    pub fn slopes(&self) -> impl Iterator<Item = (usize, f64)> {
        let slope =
            |curve: &Curve| range(&derivative(&curve.coefficients)).magnitude() / curve.radius;
        self.0
            .iter()
            .map(move |curve| (curve.argument, slope(curve)))
    }
}

fn apply(operation: &Operation, a: &[f64], b: &[f64]) -> Option<Vec<f64>> {
    match operation {
        Operation::Add => Some(add(a, b)),
        Operation::Offset(constant) => Some(add(a, &[constant.real()?])),
        Operation::Multiply => multiply(a, b),
        Operation::Scale(factor) => multiply(a, &[factor.real()?]),
        Operation::Power(exponent) => {
            (1..*exponent).try_fold(a.to_vec(), |power, _| multiply(&power, a))
        }
        _ => None,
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

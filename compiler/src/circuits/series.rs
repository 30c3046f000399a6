//! Chebyshev series in the clear: fitting one, and cutting it into parts of the least depth.

use std::f64::consts::PI;

/// The polynomial with `count` coefficients that agrees with `function` at the Chebyshev nodes.
pub(crate) fn interpolate(function: impl Fn(f64) -> f64, count: usize) -> Vec<f64> {
    let angles = (0..count).map(|node| PI * (node as f64 + 0.5) / count as f64);
    let samples: Vec<(f64, f64)> = angles.map(|angle| (angle, function(angle.cos()))).collect();
    let coefficient = |k: usize| {
        let terms = samples
            .iter()
            .map(|(angle, value)| value * (k as f64 * angle).cos());
        terms.sum::<f64>() / count as f64 * if k == 0 { 1.0 } else { 2.0 }
    };
    (0..count).map(coefficient).collect()
}

/// The levels that a series spends: d for a degree below 2^d, and at least one.
pub(crate) fn series_depth(coefficients: &[f64]) -> usize {
    (degree(coefficients) + 1)
        .max(2)
        .next_power_of_two()
        .ilog2() as usize
}

fn degree(coefficients: &[f64]) -> usize {
    let last = coefficients
        .iter()
        .rposition(|&coefficient| coefficient != 0.0);
    last.unwrap_or(0)
}

/// A multiple of `T_degree`.
pub(crate) enum Cut {
    /// By a number.
    Multiple { degree: usize, factor: f64 },
    /// By a series that is one level shallower.
    Product { degree: usize, quotient: Vec<f64> },
}

/// The terms and the constant of a part of this `depth`, within a series of `whole_depth`.
///
/// The only `T_k` that they use are the powers of two, and those below about the degree's square root.
pub(crate) fn cut_series(
    mut coefficients: Vec<f64>,
    depth: usize,
    whole_depth: usize,
) -> (Vec<Cut>, f64) {
    let babies = 1 << (whole_depth / 2).max(1).min(depth - 1);
    let mut cuts = Vec::new();
    while let degree @ 1.. = degree(&coefficients) {
        if degree.is_power_of_two() || degree < babies {
            let factor = coefficients[degree];
            cuts.push(Cut::Multiple { degree, factor });
            coefficients.truncate(degree);
        } else {
            let giant = 1 << degree.ilog2();
            let quotient = divide(&mut coefficients, degree, giant);
            cuts.push(Cut::Product {
                degree: giant,
                quotient,
            });
        }
    }
    (cuts, coefficients.first().copied().unwrap_or(0.0))
}

/// The quotient by `T_giant`, for a degree below twice that. The remainder is left in `coefficients`.
fn divide(coefficients: &mut Vec<f64>, degree: usize, giant: usize) -> Vec<f64> {
    coefficients.truncate(degree + 1);
    let mut quotient = coefficients.split_off(giant);
    for (k, coefficient) in quotient.iter_mut().enumerate().skip(1) {
        coefficients[giant - k] -= *coefficient;
        *coefficient *= 2.0;
    }
    quotient
}

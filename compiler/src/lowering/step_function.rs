//! A step from 0 to 1, as a composition of small odd polynomials.
//!
//! The first stages are minimax polynomials, which widen the gap round zero as fast as their degree allows.
//! The last are flat at 1, so they shrink the error and the noise alike.

use std::f64::consts::PI;

use crate::circuits::interpolate;
use crate::graph::Approximation;
use crate::range::Interval;

/// Once every value outside the gap is this near to ±1, the flat stages take over.
const NEAR: f64 = 0.1;
/// A stage's values stay this far below 1, so that noise can't take them out of the next stage's domain.
const MARGIN: f64 = 1.0 / 1024.0;
/// The argument may be off by this share of its largest value, and by this share of the gap.
const ARGUMENT_MARGIN: f64 = 1.0 / 32.0;
const GAP_MARGIN: f64 = 1.0 / 8.0;
const GRID: usize = 256;

/// The stages for values up to `largest`. Outside ±`gap`, the last one's result is within its `error` of 0 or 1.
pub(super) fn stages(
    name: &'static str,
    largest: f64,
    gap: f64,
    tolerance: f64,
) -> Vec<Approximation> {
    // Each stage's coefficients, and the interval in which it gets the values that are outside the gap.
    let mut stages: Vec<(Vec<f64>, [f64; 2])> = Vec::new();
    let radius = largest.max(gap) / (1.0 - ARGUMENT_MARGIN);
    let mut low = ((1.0 - GAP_MARGIN) * gap / radius).min(0.5);
    let mut distance = loop {
        // A lower degree can only be enough where the highest is.
        let mut fits = [15, 7, 3].into_iter().map(|degree| minimax(degree, low));
        let highest = fits.next().expect("there is a degree");
        let is_near = |(_, distance): &(Vec<f64>, f64)| *distance <= NEAR;
        let lowest = is_near(&highest)
            .then(|| fits.take_while(is_near).last())
            .flatten();
        let (mut coefficients, distance) = lowest.unwrap_or(highest);
        let factor = if distance <= NEAR {
            1.0
        } else {
            (1.0 - MARGIN) / (1.0 + distance)
        };
        coefficients
            .iter_mut()
            .for_each(|coefficient| *coefficient *= factor);

        stages.push((coefficients, [low, 1.0]));
        if distance <= NEAR {
            break distance;
        }
        low = (1.0 - distance) * factor * (1.0 - MARGIN);
    };
    while distance / 2.0 > tolerance {
        let after_cubic = (1.5 + distance / 2.0) * distance.powi(2);
        let flat: fn(f64) -> f64 = match after_cubic / 2.0 <= tolerance {
            true => |x| (3.0 * x - x.powi(3)) / 2.0,
            false => |x| (35.0 * x - 35.0 * x.powi(3) + 21.0 * x.powi(5) - 5.0 * x.powi(7)) / 16.0,
        };
        let count = if after_cubic / 2.0 <= tolerance { 4 } else { 8 };
        let odd = interpolate(flat, count)
            .into_iter()
            .skip(1)
            .step_by(2)
            .collect();
        stages.push((odd, [1.0 - distance - MARGIN, 1.0 + distance + MARGIN]));
        distance = if count == 4 {
            after_cubic
        } else {
            35.0 / 8.0 * distance.powi(4) * (1.0 + distance).powi(2)
        };
    }
    let last = stages.len() - 1;
    let build = |(index, (odd, [low, high])): (usize, (Vec<f64>, [f64; 2]))| {
        let (factor, constant) = if index == last {
            (0.5, 0.5)
        } else {
            (1.0, 0.0)
        };
        let mut coefficients: Vec<f64> = odd
            .iter()
            .flat_map(|coefficient| [0.0, coefficient * factor])
            .collect();
        coefficients[0] = constant;
        let domain = Interval::within(if index == 0 { radius } else { 1.0 }, true);
        let mut fit = Approximation::measured(name, coefficients.into(), domain);
        let points: Vec<f64> = grid(low, high).collect();
        let slopes = points
            .windows(2)
            .map(|pair| ((fit.at(pair[1]) - fit.at(pair[0])) / (pair[1] - pair[0])).abs());
        fit.slope = slopes.fold(0.0, f64::max);
        if index == 0 {
            fit.tolerance = ARGUMENT_MARGIN.min(GAP_MARGIN * gap / radius);
        }
        (fit.image, fit.error) = if index == last {
            (Interval::new(0.0, 1.0), distance / 2.0)
        } else {
            (Interval::UNIT, 0.0)
        };
        fit
    };
    stages.into_iter().enumerate().map(build).collect()
}

/// The stages of a step whose product with its argument is within `error` of `max(x, 0)`.
pub(super) fn stages_for_ramp(largest: f64, error: f64) -> Vec<Approximation> {
    let (largest, mut gap) = (largest.max(error), 16.0 * error);
    loop {
        let mut stages = stages("relu", largest, gap, error / largest);
        let step = |x: f64| stages.iter().fold(x, |x, stage| stage.at(x / stage.radius));
        let worst = grid(0.0, gap.min(largest))
            .chain(grid(0.0, largest))
            .map(|x| (x - x * step(x)).abs())
            .fold(0.0, f64::max);
        if worst <= error {
            // The product with the argument multiplies this by the largest value.
            stages.last_mut().expect("there is a stage").error = worst / largest;
            // That product also passes on the argument's error, wherever the argument lies.
            stages[0].tolerance = ARGUMENT_MARGIN;
            return stages;
        }
        gap *= 0.8;
    }
}

/// Points from `low` to `high`, closer together near the ends.
fn grid(low: f64, high: f64) -> impl Iterator<Item = f64> {
    (0..=GRID).map(move |point| {
        low + (high - low) * (1.0 - (PI * point as f64 / GRID as f64).cos()) / 2.0
    })
}

/// `T_1`, `T_3` and so on, for a value from 0 to 1. The sine keeps the digits of a tiny one.
fn odd_power(index: usize, x: f64) -> f64 {
    ((2 * index + 1) as f64 * x.min(1.0).asin()).sin()
        * if index.is_multiple_of(2) { 1.0 } else { -1.0 }
}

fn odd_series(coefficients: &[f64], x: f64) -> f64 {
    coefficients
        .iter()
        .enumerate()
        .map(|(index, coefficient)| coefficient * odd_power(index, x))
        .sum()
}

/// By Remez's exchange, the odd polynomial that is nearest to 1 from `low` to 1, and its largest distance.
fn minimax(degree: usize, low: f64) -> (Vec<f64>, f64) {
    let count = degree.div_ceil(2);
    // An odd polynomial is x times one in x^2, so these are the Chebyshev points of x^2.
    let start = |point: usize| {
        (low * low + (1.0 - low * low) * (1.0 - (PI * point as f64 / count as f64).cos()) / 2.0)
            .sqrt()
    };
    let mut points: Vec<f64> = (0..=count).map(start).collect();
    let (grid, mut coefficients): (Vec<f64>, _) = (grid(low, 1.0).collect(), Vec::new());
    for _ in 0..12 {
        let row = |(index, &x): (usize, &f64)| {
            let sign = if index % 2 == 0 { 1.0 } else { -1.0 };
            (0..count)
                .map(|index| odd_power(index, x))
                .chain([sign, 1.0])
                .collect()
        };
        coefficients = solve(points.iter().enumerate().map(row).collect());
        coefficients.truncate(count);
        let values: Vec<f64> = grid.iter().map(|&x| odd_series(&coefficients, x)).collect();
        let turns = (1..GRID)
            .filter(|&at| (values[at] - values[at - 1]) * (values[at + 1] - values[at]) < 0.0);
        let next: Vec<f64> = [low]
            .into_iter()
            .chain(turns.map(|at| turning_point(&coefficients, grid[at - 1], grid[at + 1])))
            .chain([1.0])
            .collect();
        if next.len() != points.len() {
            break;
        }
        let has_settled = next.iter().zip(&points).all(|(a, b)| (a - b).abs() < 1e-7);
        points = next;
        if has_settled {
            break;
        }
    }
    let distance = grid
        .iter()
        .chain(&points)
        .map(|&x| (odd_series(&coefficients, x) - 1.0).abs())
        .fold(0.0, f64::max);
    (coefficients, distance)
}

/// Where the series is farthest from 1 between two points, by a ternary search.
fn turning_point(coefficients: &[f64], mut low: f64, mut high: f64) -> f64 {
    let distance = |x: f64| (odd_series(coefficients, x) - 1.0).abs();
    for _ in 0..36 {
        let third = (high - low) / 3.0;
        match distance(low + third) < distance(high - third) {
            true => low += third,
            false => high -= third,
        }
    }
    low.midpoint(high)
}

/// Gauss-Jordan elimination. Each row ends with its right-hand side.
fn solve(mut rows: Vec<Vec<f64>>) -> Vec<f64> {
    let count = rows.len();
    for column in 0..count {
        let largest = (column..count)
            .max_by(|&a, &b| rows[a][column].abs().total_cmp(&rows[b][column].abs()));
        rows.swap(column, largest.unwrap_or(column));
        let pivot = rows[column].clone();
        for (_, row) in rows
            .iter_mut()
            .enumerate()
            .filter(|&(index, _)| index != column)
        {
            let factor = row[column] / pivot[column];
            row.iter_mut()
                .zip(&pivot)
                .for_each(|(entry, pivot)| *entry -= factor * pivot);
        }
    }
    rows.iter()
        .enumerate()
        .map(|(index, row)| row[count] / row[index])
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_is_within_its_error_outside_the_gap_and_between_its_ends_inside() {
        for gap in [3.0, 0.7, 0.1, 1.0 / 119.0, 1e-3, 1e-5, 1e-9] {
            for tolerance in [1e-2, 1e-6, 1e-12] {
                let stages = stages("greater", 2.0, gap, tolerance);
                let step = |x: f64| stages.iter().fold(x, |x, stage| stage.at(x / stage.radius));
                let error = stages.last().unwrap().error;
                let is_right =
                    |x: f64| (step(x) - 1.0).abs().max(step(-x).abs()) <= 1.01 * error + 1e-13;
                assert!(
                    error <= tolerance && grid(gap, gap.max(2.0)).all(is_right),
                    "{gap} {tolerance}"
                );
                assert!(
                    grid(0.0, gap).all(|x| (0.5 - 1e-9..=1.0 + 2.0 * tolerance).contains(&step(x)))
                );
            }
        }
    }
}

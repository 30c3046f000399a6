//! ReLU on [-1, 1] as `(x + |x|) / 2`, where `|x|` is its Chebyshev series.
//!
//! That has only even terms, so to the degree `2^depth - 2` it is a polynomial in `T_2(x)`.

use std::f64::consts::PI;

/// The series of `|x|` in `T_2(x)`, for a ReLU that spends `depth` levels.
pub(super) fn magnitude_series(depth: usize) -> Vec<f64> {
    let coefficient = |k: i32| match k {
        0 => 2.0 / PI,
        _ => -4.0 / PI * (-1.0_f64).powi(k) / f64::from(4 * k * k - 1),
    };
    (0..1 << (depth - 1)).map(coefficient).collect()
}

/// That ReLU in floating point, by Clenshaw's recurrence.
pub(super) fn apply(series: &[f64], values: &mut [f64]) {
    let doubled: Vec<f64> = values.iter().map(|x| 4.0 * x * x - 2.0).collect();
    let (mut last, mut earlier) = (vec![0.0; values.len()], vec![0.0; values.len()]);
    for coefficient in series[1..].iter().rev() {
        for ((earlier, last), doubled) in earlier.iter_mut().zip(&last).zip(&doubled) {
            *earlier = coefficient + doubled * last - *earlier;
        }
        std::mem::swap(&mut last, &mut earlier);
    }
    for (index, x) in values.iter_mut().enumerate() {
        *x = (*x + series[0] + doubled[index] / 2.0 * last[index] - earlier[index]) / 2.0;
    }
}

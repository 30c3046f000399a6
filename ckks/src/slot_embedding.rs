//! From slots to coefficients by a transform of only the slots in use, as OpenFHE encodes.
//!
//! The floating-point operations are OpenFHE's, in its order, so the same values give the same plaintext.

use std::f64::consts::PI;

use num_complex::Complex64;

/// Coefficients keep this many bits of the largest, which is what fits OpenFHE's word.
const KEPT_BITS: f64 = 61.0;

/// The `n` whole coefficients of the polynomial whose slots are `scale` times `values`, then zeros
/// up to `slots`, and then the same again.
pub(crate) fn interpolate(values: &[Complex64], slots: usize, n: usize, scale: f64) -> Vec<f64> {
    let mut values = values.to_vec();
    values.resize(slots, Complex64::ZERO);
    for length in (1..=slots.ilog2()).rev().map(|bits| 1 << bits) {
        let twiddles = twiddles(length, 2 * n);
        for block in values.chunks_exact_mut(length) {
            let (xs, ys) = block.split_at_mut(length / 2);
            for ((x, y), twiddle) in xs.iter_mut().zip(ys).zip(&twiddles) {
                (*x, *y) = (*x + *y, (*x - *y) * twiddle);
            }
        }
    }
    let (mut coefficients, gap) = (vec![0.0; n], n / 2 / slots);
    for (index, value) in values.iter().enumerate() {
        let reversed = index
            .reverse_bits()
            .unbounded_shr(usize::BITS - slots.ilog2());
        let value = value / slots as f64 * scale;
        coefficients[reversed * gap] = value.re;
        coefficients[n / 2 + reversed * gap] = value.im;
    }
    let largest = coefficients.iter().fold(0.0, |most, c| c.abs().max(most));
    let unit = (largest.log2().ceil() - KEPT_BITS).max(0.0).exp2();
    coefficients
        .into_iter()
        .map(|c| (c / unit).round() * unit)
        .collect()
}

/// Those of a stage whose blocks have this length, as roots of unity of this order.
fn twiddles(length: usize, order: usize) -> Vec<Complex64> {
    let period = 4 * length;
    let powers = std::iter::successors(Some(1), |power| Some(power * 5 % period));
    let angle = |power| 2.0 * PI * ((period - power) * (order / period)) as f64 / order as f64;
    powers
        .take(length / 2)
        .map(angle)
        .map(Complex64::cis)
        .collect()
}

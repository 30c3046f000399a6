//! The errors that ciphertexts carry, and the noise that each kind of step adds.
//!
//! Noise is the rms error in a slot's real part. Here it is in units of the scale's reciprocal.

use std::f64::consts::{PI, SQRT_2};

use keyloom_ckks::{Level, Params};

use crate::range::times;

/// The standard deviation of a coefficient of the noise in a key.
const SIGMA: f64 = 3.24;

/// How far a slot may be from its true value.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Error {
    /// The rms of the random part.
    pub noise: f64,
    /// A bound on the rest, such as that from rounded constants and approximations.
    pub bias: f64,
}

impl Error {
    pub fn noise(noise: f64) -> Self {
        Self { noise, bias: 0.0 }
    }

    pub fn bias(bias: f64) -> Self {
        Self { noise: 0.0, bias }
    }

    pub fn times(self, gain: f64) -> Self {
        Self {
            noise: times(self.noise, gain.abs()),
            bias: times(self.bias, gain.abs()),
        }
    }

    /// The sum with an error whose noise is independent of this one's.
    pub fn and(self, other: Self) -> Self {
        Self {
            noise: self.noise.hypot(other.noise),
            bias: self.bias + other.bias,
        }
    }

    /// The sum with an error that may have the same sign in every slot.
    pub fn plus(self, other: Self) -> Self {
        Self {
            noise: self.noise + other.noise,
            bias: self.bias + other.bias,
        }
    }

    /// What the worst of so many slots seldom exceeds.
    ///
    /// A slot's noise is a product of two Gaussians, one of them the secret's, so its tail is exponential.
    pub fn worst(self, slots: usize) -> f64 {
        self.bias + self.noise * ((slots as f64).ln() + 3.0) / SQRT_2
    }
}

/// From rounding a plaintext's coefficients.
pub(crate) fn of_encoding(params: &Params) -> f64 {
    (params.n() as f64 / 24.0).sqrt()
}

/// From rounding both polynomials of a ciphertext, as a rescale and a ModDown do.
pub(crate) fn of_rounding(params: &Params) -> f64 {
    let dense = 2.0 * params.n() as f64 / 3.0;
    let weight = params
        .hamming_weight()
        .map_or(dense, |weight| weight as f64);
    of_encoding(params) * (weight + 1.0).sqrt()
}

/// Encryption divides its noise by P, which leaves only that of rounding, unless it uses no P.
pub(crate) fn of_encryption(params: &Params) -> f64 {
    if params.wide_p().is_empty() || !params.rules().encrypts_over_p {
        return SIGMA * params.n() as f64 * (2.0_f64 / 3.0).sqrt();
    }
    of_rounding(params)
}

/// From the product of the digits and the noise in a key, over the last `special` primes of P.
pub(crate) fn of_key(params: &Params, level: Level, special: usize) -> f64 {
    let (dropped, p) = params.wide_p().split_at(params.wide_p().len() - special);
    // A trimmed key's noise is that of rounding.
    let sigma = match dropped {
        [] => SIGMA,
        _ => of_rounding(params) / (params.n() as f64 / 2.0).sqrt(),
    };
    let bits = |primes: &[u64]| -> f64 { primes.iter().map(|&prime| (prime as f64).log2()).sum() };
    let (n, p_bits) = (params.n() as f64, bits(p));
    // Digits that aren't centred have a mean, and all its noise falls in a few slots, slot 0 first.
    // That peak is Gaussian, so half of it stands in for an rms with the usual tail.
    let peak = if params.centres_digits() {
        0.0
    } else {
        n / (4.0 * PI * PI)
    };
    let digits = params.digits(level).into_iter().map(|digit| {
        let terms = digit.len() as f64;
        let size = (2.0 * (bits(&params.wide_q()[digit]) - p_bits)).exp2();
        terms * size * (1.0 / 12.0 + terms * peak)
    });
    let of_digits = sigma * n * (digits.sum::<f64>() / 2.0).sqrt();
    if params.rules().rounds_mod_down {
        return of_digits;
    }
    // A ModDown that doesn't round is off by the sum of a fraction for each prime of P, which has a mean too.
    let terms = params.wide_p().len() as f64;
    of_digits.hypot(of_rounding(params) * (terms * (1.0 + 12.0 * terms * peak)).sqrt())
}

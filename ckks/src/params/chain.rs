//! The primes and digits of a set, and the noise that follows from them.

use super::primes::log_product;
use super::scaling::Scaling;
use super::security::Standard;
use crate::random::NOISE_VARIANCE;
use crate::{BootstrapLayout, Conventions};

/// A set is refused if a key switch is predicted to leave fewer bits of the scale than this.
pub(super) const LEAST_PRECISION: f64 = 4.0;
/// Below this, it draws a warning.
pub(super) const GOOD_PRECISION: f64 = 10.0;

#[derive(Clone, Debug)]
pub(super) struct Chain {
    pub log_n: u32,
    pub q: Vec<u64>,
    pub p: Vec<u64>,
    /// The number of primes in a whole digit.
    pub alpha: usize,
    pub scale_bits: u32,
    pub hamming_weight: Option<usize>,
    pub standard: Standard,
    pub conventions: Conventions,
    pub slots: usize,
    pub scaling: Option<Scaling>,
    pub is_for_vectors: bool,
    pub is_for_real_numbers: bool,
    pub bootstrap: Option<BootstrapLayout>,
}

impl Chain {
    pub fn key_primes(&self) -> Vec<u64> {
        [&self.p[..], &self.q[..]].concat()
    }

    pub fn is_narrow(&self) -> bool {
        self.p.iter().chain(&self.q).all(|&prime| prime < 1 << 32)
    }

    pub fn centres_digits(&self) -> bool {
        self.conventions.rules().centres_digits
    }

    /// Files carry this hash, so its recipe must never change.
    ///
    /// Its words have 4 bytes for a narrow set, and otherwise 8. No two sets give the same bytes,
    /// since those of a wide set would read as a narrow one's with no prime in Q.
    pub fn identity(&self) -> [u8; 32] {
        let shape = [
            self.log_n.into(),
            self.q.len() as u64,
            self.alpha as u64,
            self.conventions.rules().file_code,
        ];
        let word_bytes = if self.is_narrow() { 4 } else { 8 };
        let mut state = blake2b_simd::Params::new().hash_length(32).to_state();
        for word in shape.iter().chain(&self.q).chain(&self.p) {
            state.update(&word.to_le_bytes()[..word_bytes]);
        }
        let mut identity = [0; 32];
        identity.copy_from_slice(state.finalize().as_bytes());
        identity
    }

    pub fn largest_digit_bits(&self) -> f64 {
        self.q
            .chunks(self.alpha)
            .map(log_product)
            .fold(0.0, f64::max)
    }

    /// log2 of the sum over the digits of `(primes in it) * (its modulus)^power`.
    pub fn log_digit_sum(&self, power: f64) -> f64 {
        log_sum(
            self.q
                .chunks(self.alpha)
                .map(|digit| (digit.len() as f64).log2() + power * log_product(digit)),
        )
    }

    /// log2 of the rms error in a slot from the key's noise, which P divides down.
    fn key_noise_bits(&self) -> f64 {
        let uniform_moment = if self.centres_digits() {
            1.0 / 12.0
        } else {
            1.0 / 3.0
        };
        let log_variance = (NOISE_VARIANCE * uniform_moment).log2() + self.log_digit_sum(2.0);
        f64::from(self.log_n) + log_variance / 2.0 - log_product(&self.p)
    }

    /// log2 of the rms error in a slot from rounding, which no P can lower.
    fn rounding_noise_bits(&self) -> f64 {
        (self.n() * (self.secret_weight() + 1.0) / 12.0).log2() / 2.0
    }

    /// log2 of the rms error in a slot of a fresh ciphertext, if there is no P to divide it down.
    fn encryption_noise_bits(&self) -> f64 {
        let terms = 2.0 * self.n() / 3.0 + self.secret_weight() + 1.0;
        (self.n() * terms * NOISE_VARIANCE).log2() / 2.0
    }

    fn n(&self) -> f64 {
        f64::from(self.log_n).exp2()
    }

    fn secret_weight(&self) -> f64 {
        self.hamming_weight
            .map_or(2.0 * self.n() / 3.0, |weight| weight as f64)
    }

    /// The noise of one top-level key switch, or that of encryption where no key can be switched.
    pub fn noise_bits(&self) -> f64 {
        if self.p.is_empty() {
            return self.encryption_noise_bits();
        }
        log_sum(
            [
                2.0 * self.key_noise_bits(),
                2.0 * self.rounding_noise_bits(),
            ]
            .into_iter(),
        ) / 2.0
    }

    /// The bits of the scale that [`Chain::noise_bits`] leaves in a typical slot.
    pub fn precision_bits(&self) -> f64 {
        f64::from(self.scale_bits) - self.noise_bits()
    }

    /// Whether P is to blame for the noise. One about as large as a digit is normal.
    pub fn has_small_p(&self) -> bool {
        !self.p.is_empty() && log_product(&self.p) + 1.0 < self.largest_digit_bits()
    }

    pub fn describe_noise(&self) -> String {
        let cause = if self.has_small_p() {
            format!(
                "P has {:.0} bits against a digit of {:.0}",
                log_product(&self.p).ceil(),
                self.largest_digit_bits().ceil()
            )
        } else {
            format!("the scale is small for N = 2^{}", self.log_n)
        };
        format!(
            "{cause}, so a key switch adds noise of 2^{:.1} to a scale of 2^{}",
            self.noise_bits(),
            self.scale_bits
        )
    }
}

/// `log2(sum of 2^x)`, for terms that would overflow a float.
fn log_sum(logs: impl Iterator<Item = f64> + Clone) -> f64 {
    let largest = logs.clone().fold(f64::MIN, f64::max);
    largest + logs.map(|log| (log - largest).exp2()).sum::<f64>().log2()
}

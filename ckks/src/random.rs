//! Sampling, from ChaCha20.

use std::{fmt, io};

use rand_chacha::ChaCha20Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::Params;

/// The noise is the difference of two sums of this many coin flips.
const FLIPS: u32 = 21;

/// The variance of the noise: its standard deviation is 3.24.
pub(crate) const NOISE_VARIANCE: f64 = FLIPS as f64 / 2.0;

/// The source of every random choice.
///
/// Each key has a stream of its own, so keys don't depend on the order in which they are made.
/// Encryptions are numbered, so no two share a stream.
pub struct Randomness {
    seed: [u8; 32],
    encryptions: u64,
}

impl Randomness {
    /// Seeded by the operating system.
    pub fn from_os() -> io::Result<Self> {
        let mut seed = [0; 32];
        getrandom::fill(&mut seed).map_err(|error| {
            io::Error::other(format!("the system gave no random bytes: {error}"))
        })?;
        Ok(Self {
            seed,
            encryptions: 0,
        })
    }

    /// Reproducible, for tests and benchmarks. Anyone who guesses the seed can decrypt.
    pub fn from_seed(seed: u64) -> Self {
        let mut bytes = [0; 32];
        bytes[..8].copy_from_slice(&seed.to_le_bytes());
        Self {
            seed: bytes,
            encryptions: 0,
        }
    }

    /// Seeded by `seed` if there is one, and otherwise by the operating system.
    pub fn new(seed: Option<u64>) -> io::Result<Self> {
        seed.map_or_else(Self::from_os, |seed| Ok(Self::from_seed(seed)))
    }

    pub(crate) fn stream(&self, params: &Params, purpose: &str) -> Stream {
        let mut state = blake2b_simd::Params::new()
            .hash_length(32)
            .key(&self.seed)
            .to_state();
        let mut key = [0; 32];
        key.copy_from_slice(
            state
                .update(&params.identity())
                .update(purpose.as_bytes())
                .finalize()
                .as_bytes(),
        );
        Stream(ChaCha20Rng::from_seed(key))
    }

    pub(crate) fn next_encryption(&mut self, params: &Params) -> Stream {
        self.encryptions += 1;
        self.stream(params, &format!("encryption {}", self.encryptions))
    }
}

impl fmt::Debug for Randomness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Randomness").finish_non_exhaustive()
    }
}

pub(crate) struct Stream(ChaCha20Rng);

impl Stream {
    /// Uniform in `[0, bound)`, by rejection. A candidate takes 32 bits of the stream if those suffice.
    fn below(&mut self, bound: u64) -> u64 {
        let mask = u64::MAX >> bound.leading_zeros();
        loop {
            let bits = match u32::try_from(bound) {
                Ok(_) => self.0.next_u32().into(),
                Err(_) => self.0.next_u64(),
            };
            if bits & mask < bound {
                return bits & mask;
            }
        }
    }

    pub fn uniform(&mut self, n: usize, bound: u64) -> impl Iterator<Item = u64> {
        (0..n).map(move |_| self.below(bound))
    }

    pub fn ternary(&mut self, n: usize) -> Vec<i64> {
        (0..n).map(|_| self.below(3) as i64 - 1).collect()
    }

    /// Exactly `weight` coefficients are 1 or -1.
    pub fn sparse(&mut self, n: usize, weight: usize) -> Vec<i64> {
        let mut values = vec![0; n];
        values[..weight].fill_with(|| 2 * self.below(2) as i64 - 1);
        for last in 1..n {
            values.swap(last, self.below(last as u64 + 1) as usize);
        }
        values
    }

    pub fn noise(&mut self, n: usize) -> Vec<i64> {
        let mut heads = || i64::from((self.0.next_u32() >> (32 - FLIPS)).count_ones());
        (0..n).map(|_| heads() - heads()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn samples_have_the_stated_moments() {
        const N: usize = 1 << 16;
        let mut stream = Randomness::from_seed(1).stream(&Params::load("toy").unwrap(), "test");
        let moment = |values: &[i64], power| {
            values.iter().map(|&v| (v as f64).powi(power)).sum::<f64>() / N as f64
        };
        for (values, variance) in [
            (stream.noise(N), NOISE_VARIANCE),
            (stream.ternary(N), 2.0 / 3.0),
            (stream.sparse(N, N / 4), 0.25),
        ] {
            assert!(moment(&values, 1).abs() < 0.02 * variance.sqrt());
            assert!((moment(&values, 2) / variance - 1.0).abs() < 0.02);
            assert!((2.0 * moment(&values[..N / 2], 2) / variance - 1.0).abs() < 0.04);
        }
        for bound in [12_289, 3 << 30, (1 << 32) + 1, 3 << 59] {
            let uniform: Vec<i64> = stream.uniform(N, bound).map(|value| value as i64).collect();
            assert!((2.0 * moment(&uniform, 1) / bound as f64 - 1.0).abs() < 0.01);
        }
    }

    #[test]
    fn the_system_never_repeats_a_seed() {
        assert_ne!(
            Randomness::new(None).unwrap().seed,
            Randomness::new(None).unwrap().seed
        );
    }
}

//! How a parameter set shares out its primes for bootstrapping.
//!
//! From the bottom: q_0, the matrices that move slots to coefficients, the application's levels, the
//! reduction modulo q_0, and the matrices that move coefficients back to slots.

use serde::Deserialize;

use super::chain::Chain;
use super::primes::{bit_length, log_product};
use crate::{Level, Params};

/// The weight of the secret under which a ciphertext is raised.
pub(crate) const SPARSE_WEIGHT: usize = 32;
/// The key to that secret exists only modulo the lowest primes of Q and this many of P.
pub(crate) const SPARSE_P_PRIMES: usize = 2;
/// With a smaller ratio, the sine is no straight line at all.
const LEAST_RATIO: u64 = 16;
/// A larger ratio magnifies the reduction's noise by more than primes of 61 bits can make up for.
const LARGEST_USUAL_RATIO_BITS: u32 = 13;
/// A coefficient's scale must stand this far above 1, or rounding leaves nothing of it.
const LEAST_COEFFICIENT_BITS: u32 = 12;

/// The primes that each step of a bootstrap spends, in the order of the steps.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a table with to_coefficients, to_slots and reduction"
)]
#[non_exhaustive]
pub struct BootstrapLayout {
    /// One entry for each matrix that moves the slots into the coefficients.
    pub to_coefficients: Vec<usize>,
    /// One entry for each matrix that moves them back, after the raise.
    pub to_slots: Vec<usize>,
    /// One entry for each level of the polynomial that reduces modulo q_0.
    pub reduction: Vec<usize>,
    /// Whether the matrix products are to use the fewest keys, rather than the fewest cycles.
    #[serde(default)]
    pub fewest_keys: bool,
    /// q_0 over the scale of a coefficient, if it is not to follow from q_0.
    pub ratio: Option<u32>,
    /// Whether the last rescale before ModRaise is under the sparse secret, where it adds less noise.
    #[serde(default)]
    pub sparse_rescale: bool,
}

impl Params {
    /// q_0 over the scale at which a bootstrap puts values into coefficients, if the set bootstraps.
    #[doc(hidden)]
    pub fn bootstrap_ratio(&self) -> Option<f64> {
        Some(self.bootstrap()?.ratio_under(self.wide_q()[0]).into())
    }
}

/// Why a layout can't work.
#[derive(Debug)]
pub(super) struct Objection {
    pub key: &'static str,
    pub cause: String,
    pub help: String,
}

impl BootstrapLayout {
    /// The lowest level that can still be bootstrapped.
    pub fn input_level(&self) -> Level {
        Level(self.to_coefficients.iter().sum())
    }

    /// Noise grows with the ratio over q_0, and the sine's error falls with its square. The default balances them.
    fn ratio_under(&self, q0: u64) -> u32 {
        let balanced = (bit_length(q0) - 5) / 3;
        self.ratio
            .unwrap_or(1 << balanced.min(LARGEST_USUAL_RATIO_BITS))
    }

    /// The level at which a bootstrap switches to the sparse secret. The key for that works up to there.
    #[doc(hidden)]
    pub fn sparse_level(&self) -> Level {
        let last = self.to_coefficients.last().filter(|_| self.sparse_rescale);
        Level(last.copied().unwrap_or(0))
    }

    /// The primes that lie above a bootstrap's result.
    pub(super) fn upper_primes(&self) -> usize {
        self.to_slots.iter().chain(&self.reduction).sum()
    }

    pub(super) fn check(&self, chain: &Chain) -> Result<(), Objection> {
        let object = |key, cause: String, help: &str| {
            Err(Objection {
                key,
                cause,
                help: help.to_owned(),
            })
        };
        let like_boot = "follow the preset `boot`: to_coefficients = [1, 1, 1], to_slots = [1, 1, 1, 2], \
                         and eight levels of two 24-bit primes for the reduction";
        let (base_bits, ratio) = (bit_length(chain.q[0]), self.ratio_under(chain.q[0]));
        let most = chain.q[0] >> LEAST_COEFFICIENT_BITS;
        if most < LEAST_RATIO {
            let cause = format!("a first prime of {base_bits} bits is too small to bootstrap from");
            return object("q_bits", cause, "begin q_bits with 32");
        }
        if !(LEAST_RATIO..=most).contains(&ratio.into()) {
            let cause = format!(
                "ratio = {ratio} is outside {LEAST_RATIO} to {most}, for a first prime of {base_bits} bits"
            );
            return object("bootstrap.ratio", cause, "remove ratio");
        }
        let above_ratio = |bits: u32| f64::from(ratio.ilog2() + bits);
        let parts = [
            ("bootstrap.to_slots", &self.to_slots, 2..=8, above_ratio(25)),
            (
                "bootstrap.reduction",
                &self.reduction,
                8..=9,
                above_ratio(32),
            ),
            (
                "bootstrap.to_coefficients",
                &self.to_coefficients,
                2..=8,
                26.0,
            ),
        ];
        for (key, counts, lengths, _) in &parts {
            if !lengths.contains(&counts.len())
                || counts.iter().any(|count| !(1..=3).contains(count))
            {
                let (least, most) = lengths.clone().into_inner();
                return object(
                    key,
                    format!("{key} must have {least} to {most} entries, each from 1 to 3"),
                    like_boot,
                );
            }
        }
        let needed = self.input_level().limbs() + self.upper_primes();
        if chain.q.len() <= needed {
            let cause = format!(
                "bootstrapping takes {needed} primes, and Q has only {}",
                chain.q.len()
            );
            return object(
                "q_bits",
                cause,
                "add a prime for each level that the application needs",
            );
        }
        let (below, above) = chain.q.split_at(chain.q.len() - self.upper_primes());
        let (reduction, to_slots) = above.split_at(self.reduction.iter().sum());
        let spent = [to_slots, reduction, &below[1..self.input_level().limbs()]];
        for ((key, counts, _, least), primes) in parts.iter().zip(spent) {
            let mean = log_product(primes) / counts.len() as f64;
            if mean < *least {
                let cause = format!(
                    "noise would drown a bootstrap: {key} has {mean:.0} bits a level, and needs {least}"
                );
                return object(key, cause, like_boot);
            }
        }
        if self.sparse_level().limbs() > chain.alpha {
            let cause = "sparse_rescale needs q_0 and the primes of the last matrix in one digit";
            return object(
                "bootstrap.sparse_rescale",
                cause.to_owned(),
                "remove sparse_rescale",
            );
        }
        let sparse_p = chain.p.get(..SPARSE_P_PRIMES);
        if sparse_p.is_none_or(|primes| log_product(primes) < f64::from(base_bits)) {
            let cause = "bootstrapping needs two or more primes in P, and the first two must exceed q_0 together";
            let help = format!("begin p_bits with {base_bits}, {base_bits}");
            return object("p_bits", cause.to_owned(), &help);
        }
        Ok(())
    }
}

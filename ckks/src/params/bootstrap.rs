//! How a parameter set shares out its primes for bootstrapping.
//!
//! From the bottom: q_0, the matrices that move slots to coefficients, the application's levels, the
//! reduction modulo q_0, and the matrices that move coefficients back to slots.

use serde::Deserialize;

use super::chain::Chain;
use super::primes::{bit_length, log_product};
use crate::Level;

/// The weight of the secret under which a ciphertext is raised.
pub(crate) const SPARSE_WEIGHT: usize = 32;
/// The key to that secret exists only modulo q_0 and this many primes of P.
pub(crate) const SPARSE_P_PRIMES: usize = 2;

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
}

/// Why a layout can't work.
#[derive(Debug)]
pub(super) struct Objection {
    pub key: &'static str,
    pub cause: String,
    pub help: String,
}

impl BootstrapLayout {
    /// The depth of the polynomial that reduces modulo q_0.
    #[doc(hidden)]
    pub const REDUCTION_DEPTH: usize = 8;

    /// The lowest level that can still be bootstrapped.
    pub fn input_level(&self) -> Level {
        Level(self.to_coefficients.iter().sum())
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
        let parts = [
            ("bootstrap.to_slots", &self.to_slots, 2..=8, 38.0),
            (
                "bootstrap.reduction",
                &self.reduction,
                Self::REDUCTION_DEPTH..=Self::REDUCTION_DEPTH,
                44.0,
            ),
            (
                "bootstrap.to_coefficients",
                &self.to_coefficients,
                2..=8,
                28.0,
            ),
        ];
        for (key, counts, lengths, _) in &parts {
            if !lengths.contains(&counts.len())
                || counts.iter().any(|count| !(1..=3).contains(count))
            {
                let entries = match lengths.clone().into_inner() {
                    (least, most) if least == most => least.to_string(),
                    (least, most) => format!("{least} to {most}"),
                };
                return object(
                    key,
                    format!("{key} must have {entries} entries, each from 1 to 3"),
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
        if bit_length(chain.q[0]) != 32 || chain.p.len() < SPARSE_P_PRIMES {
            let cause = "bootstrapping needs a first prime of 32 bits, and two or more primes in P";
            return object(
                "q_bits",
                cause.to_owned(),
                "begin q_bits with 32, and give p_bits two entries or more",
            );
        }
        Ok(())
    }
}

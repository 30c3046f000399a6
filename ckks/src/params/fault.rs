//! What can be wrong with a parameter file.

use super::bootstrap::Objection;
use super::chain::Chain;
use super::primes::{BITS, auxiliary};
use super::spec::{MAX_PRIMES, Modulus, Spec};

#[derive(Debug)]
pub(super) enum Fault {
    LogN,
    TooManyPrimes,
    Missing(Modulus),
    GivenTwice(Modulus),
    Size {
        modulus: Modulus,
        bits: u32,
    },
    Prime {
        modulus: Modulus,
        value: u64,
        objection: String,
    },
    Scarce {
        bits: u32,
        available: usize,
    },
    Dnum(usize),
    Scale {
        scale_bits: u32,
        most: u32,
    },
    HammingWeight(usize),
    Bootstrap(Objection),
    Noise(Box<Chain>),
    Insecure(Box<Chain>),
    Gamma {
        gamma: usize,
        limbs: usize,
    },
    AlphaPrime(usize),
    Overflow {
        needed_bits: f64,
    },
}

impl Fault {
    /// How many groups of checks passed before this one failed.
    pub fn stage(&self) -> u32 {
        match self {
            Self::LogN => 0,
            Self::TooManyPrimes | Self::Missing(_) | Self::GivenTwice(_) => 1,
            Self::Size { .. } | Self::Prime { .. } => 2,
            Self::Scarce { .. } => 3,
            Self::Dnum(_) => 4,
            Self::Scale { .. } => 5,
            Self::HammingWeight(_) | Self::Bootstrap(_) => 6,
            Self::Noise(_) => 7,
            Self::Insecure(_) => 8,
            Self::Gamma { .. } | Self::AlphaPrime(_) | Self::Overflow { .. } => 9,
        }
    }

    /// The key whose line is at fault.
    pub fn key(&self, spec: &Spec) -> &'static str {
        match self {
            Self::LogN => "log_n",
            Self::TooManyPrimes | Self::Insecure(_) => spec.key(Modulus::Q),
            Self::Missing(modulus)
            | Self::GivenTwice(modulus)
            | Self::Size { modulus, .. }
            | Self::Prime { modulus, .. } => spec.key(*modulus),
            Self::Scarce { bits, .. } if spec.lists(Modulus::Q).0.contains(bits) => "q_bits",
            Self::Scarce { .. } => "p_bits",
            Self::Dnum(_) => "dnum",
            Self::Scale { .. } => "scale_bits",
            Self::HammingWeight(_) => "hamming_weight",
            Self::Bootstrap(objection) => objection.key,
            Self::Noise(chain) if !chain.has_small_p() => "scale_bits",
            Self::Noise(chain) if chain.alpha > 1 && spec.dnum.is_some() => "dnum",
            Self::Noise(_) => spec.key(Modulus::P),
            Self::Gamma { .. } => "klss.gamma",
            Self::AlphaPrime(_) => "klss.alpha_prime",
            Self::Overflow { .. } if spec.klss.alpha_prime.is_some() => "klss.alpha_prime",
            Self::Overflow { .. } if spec.klss.gamma.is_some() => "klss.gamma",
            Self::Overflow { .. } => "dnum",
        }
    }

    pub fn describe(&self, spec: &Spec) -> String {
        let (log_n, q_count) = (spec.log_n, spec.count(Modulus::Q));
        match self {
            Self::LogN => format!("log_n = {log_n} is outside 10 to 16"),
            Self::TooManyPrimes => format!(
                "Q and P have {} primes, and the limit is {MAX_PRIMES}",
                q_count + spec.count(Modulus::P)
            ),
            Self::Missing(modulus) => format!(
                "{modulus:?} has no primes: {} is missing or empty",
                modulus.sizes_key()
            ),
            Self::GivenTwice(modulus) => format!(
                "both {} and {} are set",
                modulus.primes_key(),
                modulus.sizes_key()
            ),
            Self::Size { modulus, bits } => format!(
                "{} asks for a prime of {bits} bits, and primes must have {} to {}",
                modulus.sizes_key(),
                BITS.start(),
                BITS.end()
            ),
            Self::Prime {
                modulus,
                value,
                objection,
            } => format!("{value} in {} {objection}", modulus.primes_key()),
            Self::Scarce { bits, available } => format!(
                "too few primes of {bits} bits suit N = 2^{log_n}: only {available} to choose from"
            ),
            Self::Dnum(dnum) => {
                format!("dnum = {dnum} is outside 1 to {q_count}, the number of primes in Q")
            }
            Self::Scale { scale_bits, most } => {
                format!("scale_bits = {scale_bits} is over {most}, the most that this Q can carry")
            }
            Self::HammingWeight(weight) => format!(
                "hamming_weight = {weight} is outside 1 to N = {}",
                1 << log_n
            ),
            Self::Bootstrap(objection) => objection.cause.clone(),
            Self::Noise(chain) => {
                format!("noise would drown the values: {}", chain.describe_noise())
            }
            Self::Insecure(chain) => format!("the set is {}", chain.describe_insecurity()),
            Self::Gamma { gamma, limbs } => {
                format!("gamma = {gamma} is outside 1 to {limbs}, the number of primes in Q and P")
            }
            Self::AlphaPrime(count) => format!(
                "alpha_prime = {count} is over {}, the number of primes that T can have",
                auxiliary().len()
            ),
            Self::Overflow { needed_bits } => {
                let supply = match spec.klss.alpha_prime {
                    Some(count) => format!("alpha_prime = {count} gives T {} bits", 62 * count),
                    None => format!("T has at most {} bits", 62 * auxiliary().len()),
                };
                let proviso = if spec.klss.gamma.is_none() {
                    " even with gamma = 1"
                } else {
                    ""
                };
                format!(
                    "KLSS would overflow: {supply}, and these digits need {}{proviso}",
                    needed_bits.ceil()
                )
            }
        }
    }
}

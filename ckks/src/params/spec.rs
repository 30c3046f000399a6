//! A parameter file as written, and the checks that turn it into a set.

use std::ops::RangeInclusive;

use serde::Deserialize;

use super::chain::{Chain, LEAST_PRECISION};
use super::fault::Fault;
use super::klss::{Cut, Klss};
use super::primes::{self, bit_length, log_product, product_bits};
use super::security::Standard;
use crate::{BootstrapLayout, Conventions};

pub(super) const LOG_N: RangeInclusive<u32> = 10..=16;
/// The most primes in Q and P together.
pub(super) const MAX_PRIMES: usize = 96;
/// Keeps the product of two scales far inside a float's range.
const MAX_SCALE_BITS: u32 = 256;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Spec {
    pub log_n: u32,
    pub q_bits: Option<Vec<u32>>,
    pub p_bits: Option<Vec<u32>>,
    pub q: Option<Vec<u64>>,
    pub p: Option<Vec<u64>>,
    pub dnum: Option<usize>,
    pub scale_bits: Option<u32>,
    pub hamming_weight: Option<usize>,
    #[serde(default)]
    pub trim_p: bool,
    #[serde(default)]
    pub security_standard: Standard,
    #[serde(default)]
    pub insecure: bool,
    #[serde(default)]
    pub klss: KlssSpec,
    pub bootstrap: Option<BootstrapLayout>,
    #[serde(skip)]
    pub conventions: Conventions,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with gamma and alpha_prime")]
pub(crate) struct KlssSpec {
    pub gamma: Option<usize>,
    pub alpha_prime: Option<usize>,
}

/// One of the two moduli that a file describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Modulus {
    Q,
    P,
}

impl Modulus {
    pub fn primes_key(self) -> &'static str {
        match self {
            Self::Q => "q",
            Self::P => "p",
        }
    }

    pub fn sizes_key(self) -> &'static str {
        match self {
            Self::Q => "q_bits",
            Self::P => "p_bits",
        }
    }
}

impl Spec {
    pub(super) fn check(&self) -> Result<(Chain, Klss), Fault> {
        if !LOG_N.contains(&self.log_n) {
            return Err(Fault::LogN);
        }
        let chain = self.chain()?;
        if let Some(layout) = &chain.bootstrap {
            layout.check(&chain).map_err(Fault::Bootstrap)?;
        }
        if chain.precision_bits() < LEAST_PRECISION {
            return Err(Fault::Noise(chain.into()));
        }
        if chain.is_insecure() && !self.insecure {
            return Err(Fault::Insecure(chain.into()));
        }
        let klss = Klss::choose(&chain, self.klss, Cut::of(&chain, self.klss))?;
        Ok((chain, klss))
    }

    pub(super) fn chain(&self) -> Result<Chain, Fault> {
        let (q, p) = self.primes()?;
        let dnum = self.dnum.unwrap_or(q.len().div_ceil(p.len().max(1)));
        if !(1..=q.len()).contains(&dnum) {
            return Err(Fault::Dnum(dnum));
        }
        let scale_bits = self.scale_bits.unwrap_or(default_scale_bits(&q, &p));
        let most = MAX_SCALE_BITS.min(product_bits(&q));
        if scale_bits > most {
            return Err(Fault::Scale { scale_bits, most });
        }
        if let Some(weight) = self
            .hamming_weight
            .filter(|weight| !(1..=1 << self.log_n).contains(weight))
        {
            return Err(Fault::HammingWeight(weight));
        }
        Ok(Chain {
            log_n: self.log_n,
            alpha: q.len().div_ceil(dnum),
            q,
            p,
            scale_bits,
            hamming_weight: self.hamming_weight,
            standard: self.security_standard,
            conventions: self.conventions,
            slots: (1 << self.log_n) / 2,
            scaling: None,
            is_for_vectors: false,
            is_for_real_numbers: false,
            bootstrap: self.bootstrap.clone(),
        })
    }

    /// The sizes of the primes to find, and the primes that are listed. A sound file has one of the two.
    pub(super) fn lists(&self, modulus: Modulus) -> (&[u32], &[u64]) {
        let (sizes, listed) = match modulus {
            Modulus::Q => (&self.q_bits, &self.q),
            Modulus::P => (&self.p_bits, &self.p),
        };
        (
            sizes.as_deref().unwrap_or_default(),
            listed.as_deref().unwrap_or_default(),
        )
    }

    pub(super) fn count(&self, modulus: Modulus) -> usize {
        let (sizes, listed) = self.lists(modulus);
        sizes.len() + listed.len()
    }

    /// The size of each prime, whether the file lists it or asks for it.
    pub(super) fn sizes(&self, modulus: Modulus) -> Vec<u32> {
        let (sizes, listed) = self.lists(modulus);
        let listed = listed.iter().map(|&prime| bit_length(prime));
        sizes.iter().copied().chain(listed).collect()
    }

    /// The key that describes `modulus` in this file.
    pub(super) fn key(&self, modulus: Modulus) -> &'static str {
        if self.lists(modulus).1.is_empty() {
            modulus.sizes_key()
        } else {
            modulus.primes_key()
        }
    }

    fn primes(&self) -> Result<(Vec<u64>, Vec<u64>), Fault> {
        if self.count(Modulus::Q) + self.count(Modulus::P) > MAX_PRIMES {
            return Err(Fault::TooManyPrimes);
        }
        let mut taken = Vec::new();
        let (mut q, mut p) = (
            self.listed(Modulus::Q, &mut taken)?,
            self.listed(Modulus::P, &mut taken)?,
        );
        // P comes first, to take the largest primes of each size.
        let (p_sizes, q_sizes) = (self.lists(Modulus::P).0, self.lists(Modulus::Q).0);
        let found = primes::search(&[p_sizes, q_sizes].concat(), self.log_n, &taken)
            .map_err(|(bits, available)| Fault::Scarce { bits, available })?;
        p.extend(&found[..p_sizes.len()]);
        q.extend(&found[p_sizes.len()..]);
        Ok((q, p))
    }

    fn listed(&self, modulus: Modulus, taken: &mut Vec<u64>) -> Result<Vec<u64>, Fault> {
        let (sizes, listed) = self.lists(modulus);
        match (sizes, listed) {
            // SEAL takes a chain of one prime, which has no P.
            ([], []) if modulus == Modulus::P && self.conventions.rules().may_lack_p => {}
            ([], []) => return Err(Fault::Missing(modulus)),
            ([_, ..], [_, ..]) => return Err(Fault::GivenTwice(modulus)),
            _ => {}
        }
        if let Some(&bits) = sizes.iter().find(|bits| !primes::BITS.contains(bits)) {
            return Err(Fault::Size { modulus, bits });
        }
        let start = taken.len();
        for &value in listed {
            let repeated = || taken.contains(&value).then(|| "appears twice".to_owned());
            if let Some(objection) = primes::objection(value, self.log_n).or_else(repeated) {
                return Err(Fault::Prime {
                    modulus,
                    value,
                    objection,
                });
            }
            taken.push(value);
        }
        Ok(taken[start..].to_vec())
    }
}

/// The size of the prime that the first rescale drops.
fn default_scale_bits(q: &[u64], p: &[u64]) -> u32 {
    let last = q[q.len() - 1];
    match bit_length(last) {
        bits @ 20..=32 if !p.is_empty() => bits,
        // There is no rescale, and the values need room beside the scale.
        bits if q.len() == 1 => 2 * bits / 3,
        // Some libraries' primes lie just above the scale.
        _ => log_product([&last]).round() as u32,
    }
}

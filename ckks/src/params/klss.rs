//! KLSS's parameters: the key's chunks of up to γ primes, and the α' primes in T.

use std::ops::{Range, RangeInclusive};

use super::chain::Chain;
use super::fault::Fault;
use super::primes::{auxiliary, log_product, narrow_auxiliary};
use super::spec::KlssSpec;

#[derive(Clone, Debug)]
pub(super) struct Klss {
    /// Those of the top level, as indices into `[P..., Q...]`.
    pub chunks: Vec<Range<usize>>,
    pub alpha_prime: usize,
}

/// How the primes are cut into chunks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cut {
    /// Every chunk but the last has γ primes.
    Even,
    /// Each chunk takes as many primes as T can hold, up to γ. It pays where sizes differ much.
    Greedy,
}

impl Cut {
    pub fn of(chain: &Chain, file: KlssSpec) -> Self {
        if chain.is_narrow() || file.gamma.is_some() {
            Self::Even
        } else {
            Self::Greedy
        }
    }

    /// The chunks of primes with these sizes, unless one would reach `limit` bits.
    fn chunks(self, sizes: &[f64], gamma: usize, limit: f64) -> Option<Vec<Range<usize>>> {
        let (mut chunks, mut start) = (Vec::new(), 0);
        while start < sizes.len() {
            let longest = gamma.min(sizes.len() - start);
            let totals = sizes[start..start + longest]
                .iter()
                .scan(0.0, |total, size| {
                    *total += size;
                    Some(*total)
                });
            let length = totals.take_while(|&total| total < limit).count();
            if length == 0 || (self == Self::Even && length < longest) {
                return None;
            }
            chunks.push(start..start + length);
            start += length;
        }
        Some(chunks)
    }
}

impl Klss {
    /// Fills in what `wanted` leaves open, for the fewest modular products at the top level.
    pub fn choose(chain: &Chain, wanted: KlssSpec, cut: Cut) -> Result<Self, Fault> {
        let sizes: Vec<f64> = chain
            .key_primes()
            .iter()
            .map(|prime| log_product([prime]))
            .collect();
        let limbs = sizes.len();
        let gammas = fixed_or_up_to(wanted.gamma, limbs);
        if let Some(gamma) = wanted.gamma.filter(|gamma| !(1..=limbs).contains(gamma)) {
            return Err(Fault::Gamma { gamma, limbs });
        }
        if let Some(alpha_prime) = wanted
            .alpha_prime
            .filter(|&count| count > auxiliary().len())
        {
            return Err(Fault::AlphaPrime(alpha_prime));
        }
        let (sizes, digit_bits) = (&sizes, digit_bits(chain));
        let candidates = gammas.clone().flat_map(|gamma| {
            fixed_or_up_to(wanted.alpha_prime, auxiliary().len()).filter_map(move |alpha_prime| {
                let chunks = cut.chunks(sizes, gamma, capacity_bits(alpha_prime) - digit_bits)?;
                Some(Self {
                    chunks,
                    alpha_prime,
                })
            })
        });
        candidates
            .min_by_key(|klss| klss.products(chain))
            .ok_or_else(|| {
                let shortest = if cut == Cut::Even { *gammas.start() } else { 1 };
                Fault::Overflow {
                    needed_bits: needed_bits(chain, &super::runs(limbs, shortest)),
                }
            })
    }

    /// The most primes in a chunk.
    pub fn gamma(&self) -> usize {
        self.chunks.iter().map(Range::len).fold(0, usize::max)
    }

    /// The fewest of the largest narrow primes that hold an inner product, with [`capacity_bits`]'s margin.
    /// The chain's own primes make up for those that there is no room for.
    pub fn narrow_primes(&self, chain: &Chain, most_new: usize) -> Vec<u64> {
        let mut candidates = chain.key_primes();
        let new = narrow_auxiliary()
            .iter()
            .filter(|prime| !candidates.contains(prime));
        let new: Vec<u64> = new.copied().take(most_new).collect();
        candidates.extend(new);
        candidates.sort_by_key(|&prime| std::cmp::Reverse(prime));
        let needed = needed_bits(chain, &self.chunks);
        let holds =
            |&count: &usize| log_product(&candidates[..count]) + margin_bits(count) > needed;
        let count = (1..=candidates.len()).find(holds);
        candidates.truncate(count.expect("all of them are more than a wide T can be"));
        candidates
    }

    /// The modular products before ModDown, in units of N/2. A narrow one counts half.
    fn products(&self, chain: &Chain) -> usize {
        let (limbs, log_n) = (chain.p.len() + chain.q.len(), chain.log_n as usize);
        let digits = chain.q.len().div_ceil(chain.alpha);
        let raising = 2 * chain.q.len() + digits * log_n;
        let chunk = 2 * digits + log_n + 2;
        self.alpha_prime * (raising + 2 * self.chunks.len() * chunk + 4 * limbs)
    }
}

fn fixed_or_up_to(fixed: Option<usize>, most: usize) -> RangeInclusive<usize> {
    fixed.map_or(1..=most, |value| value..=value)
}

/// log2 of twice the largest inner product: N terms a digit, each a raised digit times a centred chunk.
pub(super) fn needed_bits(chain: &Chain, chunks: &[Range<usize>]) -> f64 {
    let primes = chain.key_primes();
    let sizes = chunks
        .iter()
        .map(|chunk| log_product(&primes[chunk.clone()]));
    digit_bits(chain) + sizes.fold(0.0, f64::max)
}

/// The part of [`needed_bits`] that doesn't depend on the chunks.
fn digit_bits(chain: &Chain) -> f64 {
    f64::from(chain.log_n) + chain.log_digit_sum(1.0) - f64::from(u8::from(chain.centres_digits()))
}

/// Recovery is exact below `T (1/2 - α' 2^-17)`. That margin also covers T's shortfall from `2^(62 α')`.
fn capacity_bits(alpha_prime: usize) -> f64 {
    62.0 * alpha_prime as f64 + margin_bits(alpha_prime)
}

fn margin_bits(primes: usize) -> f64 {
    (1.0 - primes as f64 / 65536.0).log2()
}

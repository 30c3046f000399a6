//! The search for NTT-friendly primes.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use num_bigint::BigUint;
use primal_check::miller_rabin as is_prime;

/// The sizes of the primes of Q and P. The smallest prime that suits any ring is 12289.
pub(super) const BITS: RangeInclusive<u32> = 14..=61;

/// Primes that are 1 mod 2N for this N serve every ring degree.
const LARGEST_LOG_N: u32 = 16;

pub(super) fn bit_length(value: u64) -> u32 {
    u64::BITS - value.leading_zeros()
}

/// log2 of the primes' product.
pub(super) fn log_product<'a>(primes: impl IntoIterator<Item = &'a u64>) -> f64 {
    primes.into_iter().map(|&prime| (prime as f64).log2()).sum()
}

/// The bit length of the primes' product. A float can't tell which side of a power of two it is on.
pub(super) fn product_bits<'a>(primes: impl IntoIterator<Item = &'a u64>) -> u32 {
    primes.into_iter().product::<BigUint>().bits() as u32
}

/// The primes of exactly `bits` bits that are 1 mod 2N, largest first.
pub(super) fn friendly(bits: u32, log_n: u32) -> impl Iterator<Item = u64> {
    let step = 2u64 << log_n;
    let multiples = (1 << (bits - 1)) / step..(1 << bits) / step;
    multiples
        .rev()
        .map(move |k| k * step + 1)
        .filter(|&q| is_prime(q))
}

/// Why `value` can't be a prime of Q or P, if it can't.
pub(super) fn objection(value: u64, log_n: u32) -> Option<String> {
    if bit_length(value) > *BITS.end() {
        Some(format!(
            "has {} bits, and primes may have at most {}",
            bit_length(value),
            BITS.end()
        ))
    } else if !is_prime(value) {
        Some("is not prime".to_owned())
    } else if value % (2 << log_n) != 1 {
        Some(format!(
            "is not 1 mod 2N = {}, so it has no NTT",
            2 << log_n
        ))
    } else {
        None
    }
}

/// Distinct primes of the given sizes, largest first within a size, avoiding `taken`.
///
/// A size takes primes that are 1 mod 2^17 if it has enough. On failure, gives a size and how many it has.
pub(super) fn search(sizes: &[u32], log_n: u32, taken: &[u64]) -> Result<Vec<u64>, (u32, usize)> {
    let mut found = vec![0; sizes.len()];
    for bits in BITS {
        let places: Vec<usize> = (0..sizes.len())
            .filter(|&place| sizes[place] == bits)
            .collect();
        let take = |log_n| -> Vec<u64> {
            friendly(bits, log_n)
                .filter(|q| !taken.contains(q))
                .take(places.len())
                .collect()
        };
        let mut primes = take(LARGEST_LOG_N);
        if primes.len() < places.len() {
            primes = take(log_n);
        }
        if primes.len() < places.len() {
            return Err((bits, primes.len()));
        }
        places
            .into_iter()
            .zip(primes)
            .for_each(|(place, prime)| found[place] = prime);
    }
    Ok(found)
}

/// The largest primes of 32 bits that are 1 modulo 2^17: more than any T needs.
pub(super) fn narrow_auxiliary() -> &'static [u64] {
    static PRIMES: LazyLock<Vec<u64>> = LazyLock::new(|| {
        let candidates = (1..).map(|c| (1 << 32) - (c << 17) + 1);
        candidates
            .filter(|&t| is_prime(t))
            .take(2 * auxiliary().len())
            .collect()
    });
    &PRIMES
}

/// The primes of T, which the Solinas cores take: `2^62 - c 2^17 + 1` with `c` below 512.
pub(super) fn auxiliary() -> &'static [u64] {
    static PRIMES: LazyLock<Vec<u64>> = LazyLock::new(|| {
        (1..512)
            .map(|c| (1 << 62) - (c << 17) + 1)
            .filter(|&t| is_prime(t))
            .collect()
    });
    &PRIMES
}

//! How many times a sum of CRT terms passes its modulus, estimated as the hardware does it.

use super::Limb;

const MOST_FRACTION_BITS: u32 = 19;

/// The fixed-point format of the overflow count in a division by a product B of several primes.
///
/// With the terms `y_i = x_i (B/b_i)^-1 mod b_i`, F fraction bits and the shift S, the count is
/// `(2^(F-1) + sum of ((y_i * floor(2^(S+F) / b_i)) >> S)) >> F`: the sum of `y_i / b_i`, rounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OverflowCount {
    /// F. It is smaller for tiny primes, so that every reciprocal stays below `2^S`.
    pub fraction_bits: u32,
    /// S. Every term is below `2^S`.
    pub shift: u32,
}

impl OverflowCount {
    /// The format of KLSS's recovery. T's primes are so near 2^62 that a shift divides by them.
    pub(super) const RECOVERY: Self = Self {
        fraction_bits: MOST_FRACTION_BITS,
        shift: 62,
    };

    /// The format for a division by the product of these primes.
    pub fn of(divisors: &[u64]) -> Self {
        let narrow = divisors.iter().all(|&prime| prime < 1 << 32);
        Self {
            fraction_bits: divisors
                .iter()
                .map(|prime| prime.ilog2())
                .fold(MOST_FRACTION_BITS, u32::min),
            shift: if narrow { 32 } else { 62 },
        }
    }

    /// `floor(2^(S+F) / prime)`, for one of the divisors.
    pub fn reciprocal(&self, prime: u64) -> u64 {
        ((1u128 << (self.shift + self.fraction_bits)) / u128::from(prime)) as u64
    }

    /// The count for each of `n` coefficients, from the rows `y_i` with their reciprocals.
    pub(super) fn counts<'a>(
        &self,
        n: usize,
        terms: impl Iterator<Item = (&'a Limb, u64)>,
    ) -> Vec<u32> {
        let mut sums = vec![1 << (self.fraction_bits - 1); n];
        for (y, reciprocal) in terms {
            match y {
                Limb::Narrow(y) => {
                    for (sum, &y) in sums.iter_mut().zip(y) {
                        *sum +=
                            ((u64::from(y) * u64::from(reciprocal as u32)) >> self.shift) as u32;
                    }
                }
                Limb::Wide(y) => {
                    for (sum, &y) in sums.iter_mut().zip(y) {
                        *sum += ((u128::from(y) * u128::from(reciprocal)) >> self.shift) as u32;
                    }
                }
            }
        }
        sums.iter_mut().for_each(|sum| *sum >>= self.fraction_bits);
        sums
    }
}

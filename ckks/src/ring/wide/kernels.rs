//! The pointwise loops over wide limbs.

use super::lanes::{Factor, Kernel, Lanes, Modulus};
use crate::modular::word_inverse;
use crate::ring::limb::Word;

/// `values = values * factor`, for values below 2q.
pub(super) struct Scale<'a> {
    pub q: u64,
    pub factor: u64,
    pub values: &'a mut [u64],
}

impl Kernel for Scale<'_> {
    fn largest_operand(&self) -> u64 {
        2 * self.q
    }

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let (m, factor) = (
            Modulus::new(self.q),
            Factor::new(self.factor, self.q).splat(),
        );
        for values in self.values.chunks_exact_mut(V::COUNT) {
            V::load(values).mul(factor, m).reduce(m.q).store(values);
        }
    }
}

/// `values = values + other`, or their difference. A shorter `other` is repeated.
pub(super) struct Sum<'a, const SUBTRACT: bool> {
    pub q: u64,
    pub values: &'a mut [u64],
    pub other: &'a [u64],
}

impl<const SUBTRACT: bool> Kernel for Sum<'_, SUBTRACT> {
    fn largest_operand(&self) -> u64 {
        0
    }

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let q = V::splat(self.q);
        for values in self.values.chunks_exact_mut(self.other.len()) {
            let other = self.other.chunks_exact(V::COUNT);
            for (value, other) in values.chunks_exact_mut(V::COUNT).zip(other) {
                let term = if SUBTRACT {
                    q.sub(V::load(other))
                } else {
                    V::load(other)
                };
                V::load(value).add(term).reduce(q).store(value);
            }
        }
    }
}

/// `out = offset + sum of row * weight`, for rows of any values.
pub(super) struct Combination<'a, W> {
    pub q: u64,
    pub terms: &'a [(&'a [W], u64)],
    pub offset: u64,
    pub out: &'a mut [u64],
}

impl<W: Word> Kernel for Combination<'_, W> {
    fn largest_operand(&self) -> u64 {
        u64::MAX
    }

    #[inline(always)]
    fn run<V: Lanes>(self) {
        /// So many sums stay in the first-level cache while the rows pass by.
        const BLOCK: usize = 1 << 10;
        let m = Modulus::new(self.q);
        for (start, sums) in (0..).step_by(BLOCK).zip(self.out.chunks_mut(BLOCK)) {
            sums.fill(self.offset);
            for &(row, weight) in self.terms {
                let weight = Factor::new(weight, self.q).splat();
                let row = row[start..start + sums.len()].chunks_exact(V::COUNT);
                for (sum, words) in sums.chunks_exact_mut(V::COUNT).zip(row) {
                    let term = V::load(words).mul(weight, m).reduce(m.q);
                    V::load(sum).add(term).reduce(m.q).store(sum);
                }
            }
        }
    }
}

/// `sums += (sum of a * b) / 2^64`, by Montgomery's reduction.
///
/// One reduction serves `K` products, and is exact up to four.
pub(super) fn add_products<const K: usize>(
    q: u64,
    pairs: &[(&[u64], &[u64]); K],
    sums: &mut [u64],
) {
    let (inverse, n) = (word_inverse(q), sums.len());
    let pairs = pairs.map(|(a, b)| (&a[..n], &b[..n]));
    for (i, sum) in sums.iter_mut().enumerate() {
        let products = pairs
            .iter()
            .map(|(a, b)| u128::from(a[i]) * u128::from(b[i]));
        let total: u128 = products.sum();
        let multiple = u128::from((total as u64).wrapping_mul(inverse)) * u128::from(q);
        let below_2q = (total >> 64) as u64 + q - (multiple >> 64) as u64;
        *sum = (*sum + below_2q.reduce(q)).reduce(q);
    }
}

//! Limbs of 64-bit words, modulo a prime below 2^62.

#[cfg(target_arch = "x86_64")]
mod avx512;
mod kernels;
mod lanes;
mod transform;

use std::array;
use std::sync::OnceLock;

use self::kernels::{Combination, Scale, Sum, add_products};
use self::lanes::run;
use self::transform::{Transform, Twiddles};
use super::limb::Word;

/// A prime, with twiddles that are computed on first use. [`Prime`](super::Prime) explains its methods.
#[derive(Debug)]
pub(super) struct Wide {
    q: u64,
    log_n: u32,
    twiddles: [OnceLock<Twiddles>; 2],
}

impl Wide {
    pub fn new(q: u64, log_n: u32) -> Self {
        Self {
            q,
            log_n,
            twiddles: Default::default(),
        }
    }

    fn transform<'a, const INVERSE: bool>(
        &'a self,
        values: &'a mut [u64],
    ) -> Transform<'a, INVERSE> {
        let twiddles = &self.twiddles[usize::from(INVERSE)];
        Transform {
            q: self.q,
            twiddles: twiddles.get_or_init(|| Twiddles::new(self.q, self.log_n, INVERSE)),
            values,
        }
    }

    pub fn forward(&self, values: &mut [u64]) {
        run(self.transform::<false>(values));
    }

    /// The inverse NTT, times N and `factor`.
    pub fn backward(&self, values: &mut [u64], factor: u64) {
        run(self.transform::<true>(values));
        self.scale(values, factor);
    }

    pub fn scale(&self, values: &mut [u64], factor: u64) {
        let q = self.q;
        run(Scale { q, factor, values });
    }

    pub fn combine<W: Word>(&self, terms: &[(&[W], u64)], offset: u64, out: &mut [u64]) {
        run(Combination {
            q: self.q,
            terms,
            offset,
            out,
        });
    }

    /// `out` starts as zeros.
    pub fn products(&self, pairs: &[(&[u64], &[u64])], out: &mut [u64]) {
        let (fours, rest) = pairs.as_chunks::<4>();
        for pairs in fours {
            add_products(self.q, pairs, out);
        }
        for pair in rest {
            add_products(self.q, array::from_ref(pair), out);
        }
        self.scale(out, ((1u128 << 64) % u128::from(self.q)) as u64);
    }

    pub fn add(&self, values: &mut [u64], other: &[u64]) {
        let q = self.q;
        run(Sum::<false> { q, values, other });
    }

    pub fn sub(&self, values: &mut [u64], other: &[u64]) {
        let q = self.q;
        run(Sum::<true> { q, values, other });
    }

    pub fn add_constant(&self, values: &mut [u64], constant: u64) {
        // No ring is smaller.
        self.add(values, &[constant; 16]);
    }
}

#[cfg(test)]
mod tests {
    use super::lanes::Kernel;
    use super::*;
    use crate::modular;

    /// The smallest prime, and those on either side of where IFMA ends, and the largest of Q and of T.
    fn primes(log_n: u32) -> Vec<u64> {
        let step = 2 << log_n;
        let is_prime = |q: &u64| primal_check::miller_rabin(*q);
        let above = |bits: u32| ((1 << bits) + 1..).step_by(step).find(is_prime);
        let below = |bits: u32| {
            (1..)
                .map(|k| (1 << bits) + 1 - k * step as u64)
                .find(is_prime)
        };
        let sides = [50, 51, 52].map(|bits| [below(bits), above(bits)]);
        let ends = [above(log_n + 1), below(61), below(62)];
        sides.into_iter().flatten().chain(ends).flatten().collect()
    }

    fn awkward_values(q: u64, n: usize) -> Vec<u64> {
        let mut random = fastrand::Rng::with_seed(q);
        let value = |_| [q - 1, q - 1, 0, random.u64(..q)][random.usize(..4)];
        (0..n).map(value).collect()
    }

    /// The sizes take odd and even numbers of stages, inside the cached blocks and above them.
    #[test]
    fn the_transform_evaluates_at_odd_powers_of_the_root() {
        for log_n in [4, 5, 6, 12, 13, 14] {
            for q in primes(log_n) {
                let n = 1 << log_n;
                let (prime, input) = (Wide::new(q, log_n), awkward_values(q, n));
                let (mut native, mut portable) = (input.clone(), input.clone());
                prime.forward(&mut native);
                prime.transform::<false>(&mut portable).run::<u64>();
                assert_eq!(native, portable);

                let psi = modular::root_powers(q, log_n, false)[n / 2];
                for i in (0..n).step_by(n / 32 + 1) {
                    let x = modular::pow(psi, 2 * modular::reverse(i, log_n) as u64 + 1, q);
                    let horner = |sum, &c| (modular::mul(sum, x, q) + c) % q;
                    assert_eq!(native[i], input.iter().rfold(0, horner), "{i} modulo {q}");
                }

                let factor = modular::inverse(n as u64, q);
                prime.backward(&mut native, factor);
                let values = &mut portable[..];
                prime.transform::<true>(values).run::<u64>();
                Scale { q, factor, values }.run::<u64>();
                assert_eq!((&native, &portable), (&input, &input));
            }
        }
    }

    #[test]
    fn sums_and_differences_are_reduced() {
        for q in primes(6) {
            let values = awkward_values(q, 128);
            let (prime, (a, other)) = (Wide::new(q, 6), values.split_at(64));
            let (mut native, mut portable) = (a.to_vec(), a.to_vec());
            prime.add(&mut native, other);
            let values = &mut portable[..];
            Sum::<false> { q, values, other }.run::<u64>();
            let sums: Vec<u64> = a.iter().zip(other).map(|(a, b)| (a + b) % q).collect();
            assert_eq!([&native[..], values], [&sums[..]; 2]);
            prime.sub(&mut native, other);
            Sum::<true> { q, values, other }.run::<u64>();
            assert_eq!([&native[..], values], [a; 2]);
        }
    }

    #[test]
    fn long_sums_of_the_largest_terms_are_exact() {
        for q in primes(6) {
            let (prime, row) = (Wide::new(q, 6), awkward_values(u64::MAX, 64));
            let (terms, mut native, mut portable) = ([(&row[..], q - 1); 99], [0; 64], [0; 64]);
            prime.combine(&terms, 5, &mut native);
            Combination {
                q,
                terms: &terms,
                offset: 5,
                out: &mut portable,
            }
            .run::<u64>();
            let sum = |a, b| modular::mul(modular::mul(a, b, q), 99, q);
            let exact: Vec<u64> = row.iter().map(|&x| (sum(x, q - 1) + 5) % q).collect();
            assert_eq!([&native[..], &portable[..]], [&exact[..]; 2]);

            let (row, mut out) = (awkward_values(q, 64), [0; 64]);
            prime.products(&[(&row[..], &row[..]); 99], &mut out);
            assert!(out.iter().zip(row).all(|(&out, x)| out == sum(x, x)));
        }
    }
}

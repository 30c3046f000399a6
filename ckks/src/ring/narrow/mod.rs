//! Limbs of 32-bit words.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod kernels;
mod vector;

use std::sync::OnceLock;

use self::kernels::{Combination, Products, Scale, Transform};
use self::vector::{difference, run};
use crate::modular;

/// A prime, with twiddles that are computed on first use. [`Prime`](super::Prime) explains its methods.
#[derive(Debug)]
pub(super) struct Narrow {
    q: u32,
    log_n: u32,
    twiddles: [OnceLock<Vec<u32>>; 2],
}

impl Narrow {
    pub fn new(q: u32, log_n: u32) -> Self {
        Self {
            q,
            log_n,
            twiddles: Default::default(),
        }
    }

    fn modulus(&self) -> u64 {
        self.q.into()
    }

    /// `value * R^power`, which cancels the kernels' divisions by R.
    fn raise(&self, value: u64, power: u32) -> u32 {
        let q = self.modulus();
        (0..power).fold(value, |value, _| (value << 32) % q) as u32
    }

    fn twiddles(&self, inverse: bool) -> &[u32] {
        self.twiddles[usize::from(inverse)].get_or_init(|| {
            let powers = modular::root_powers(self.modulus(), self.log_n, inverse);
            powers
                .into_iter()
                .map(|power| self.raise(power, 1))
                .collect()
        })
    }

    pub fn forward(&self, values: &mut [u32]) {
        run(Transform::<false> {
            q: self.q,
            twiddles: self.twiddles(false),
            values,
        });
    }

    /// The inverse NTT, times N and `factor`.
    pub fn backward(&self, values: &mut [u32], factor: u64) {
        run(Transform::<true> {
            q: self.q,
            twiddles: self.twiddles(true),
            values,
        });
        self.scale(values, factor);
    }

    pub fn scale(&self, values: &mut [u32], factor: u64) {
        run(Scale {
            q: self.q,
            factor: self.raise(factor, 1),
            values,
        });
    }

    pub fn combine(&self, terms: &[(&[u32], u64)], offset: u64, out: &mut [u32]) {
        let terms: Vec<_> = terms
            .iter()
            .map(|&(row, weight)| (row, self.raise(weight, 2)))
            .collect();
        run(Combination {
            q: self.q,
            terms: &terms,
            offset: self.raise(offset, 2),
            out,
        });
    }

    pub fn products(&self, pairs: &[(&[u32], &[u32])], out: &mut [u32]) {
        run(Products {
            q: self.q,
            pairs,
            factor: self.raise(1, 3),
            out,
        });
    }

    pub fn add(&self, values: &mut [u32], other: &[u32]) {
        values
            .iter_mut()
            .zip(other)
            .for_each(|(a, &b)| *a = difference(*a, self.q - b, self.q));
    }

    pub fn sub(&self, values: &mut [u32], other: &[u32]) {
        values
            .iter_mut()
            .zip(other)
            .for_each(|(a, &b)| *a = difference(*a, b, self.q));
    }

    pub fn add_constant(&self, values: &mut [u32], constant: u64) {
        values
            .iter_mut()
            .for_each(|a| *a = difference(*a, self.q - constant as u32, self.q));
    }
}

#[cfg(test)]
mod tests {
    use super::vector::{Kernel, Portable};
    use super::*;

    /// The smallest and largest primes in use, and those on either side of the sign bit.
    const PRIMES: [u32; 4] = [12_289, 2_147_473_409, 2_147_493_889, 4_294_957_057];

    fn awkward_values(q: u32) -> Vec<u32> {
        let scattered = (4..64).map(|i| modular::pow(7, i * i, q.into()) as u32);
        [q - 1, 0, 1, q / 2].into_iter().chain(scattered).collect()
    }

    #[test]
    fn the_transform_evaluates_at_odd_powers_of_the_root() {
        for q in PRIMES {
            let (prime, input, modulus) = (Narrow::new(q, 6), awkward_values(q), u64::from(q));
            let psi = modular::root_powers(modulus, 6, false)[32];
            let evaluate = |x| {
                input
                    .iter()
                    .rfold(0, |sum, &c| (sum * x + u64::from(c)) % modulus) as u32
            };
            let expected: Vec<u32> = (0..64)
                .map(|i| {
                    evaluate(modular::pow(
                        psi,
                        2 * modular::reverse(i, 6) as u64 + 1,
                        modulus,
                    ))
                })
                .collect();

            let (mut native, mut portable) = (input.clone(), input.clone());
            prime.forward(&mut native);
            Transform::<false> {
                q,
                twiddles: prime.twiddles(false),
                values: &mut portable,
            }
            .run::<Portable>();
            assert_eq!((&native, &portable), (&expected, &expected));

            prime.backward(&mut native, modular::inverse(64, modulus));
            assert_eq!(native, input);
            Transform::<true> {
                q,
                twiddles: prime.twiddles(true),
                values: &mut portable,
            }
            .run::<Portable>();
            prime.scale(&mut portable, modular::inverse(64, modulus));
            assert_eq!(portable, input);
        }
    }

    #[test]
    fn long_sums_of_the_largest_terms_are_exact() {
        for q in PRIMES {
            let (prime, row) = (Narrow::new(q, 6), awkward_values(u32::MAX));
            let exact =
                |x: u32| ((200 * u128::from(x) * u128::from(q - 1) + 5) % u128::from(q)) as u32;
            let (terms, mut native, mut portable) =
                ([(&row[..], q - 1); 200], vec![0; 64], vec![0; 64]);
            run(Combination {
                q,
                terms: &terms,
                offset: 5,
                out: &mut native,
            });
            Combination {
                q,
                terms: &terms,
                offset: 5,
                out: &mut portable,
            }
            .run::<Portable>();
            assert_eq!(native, portable);
            prime.scale(&mut native, prime.raise(1, 2).into());
            assert_eq!(native, row.iter().map(|&x| exact(x)).collect::<Vec<_>>());
        }
    }

    #[test]
    fn the_transform_of_x_is_seals() {
        let prime = Narrow::new(1_073_651_713, 12);
        let mut x = vec![0; 1 << 12];
        x[1] = 1;
        prime.forward(&mut x);
        assert_eq!(x[..4], [43_832, 1_073_607_881, 90_557_006, 983_094_707]);
    }
}

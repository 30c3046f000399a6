//! From residues to integers. Every rounding of the scheme is defined here.

use std::borrow::Borrow;

use num_bigint::BigInt;
use num_traits::{Euclid, One, ToPrimitive};
use rayon::prelude::*;

use super::{Limb, OverflowCount, Prime, Width};
use crate::modular;

pub(crate) fn product(primes: &[impl Borrow<Prime>]) -> BigInt {
    primes
        .iter()
        .map(|prime| prime.borrow().modulus())
        .product()
}

pub(crate) fn residue(value: &BigInt, modulus: u64) -> u64 {
    value
        .rem_euclid(&modulus.into())
        .to_u64()
        .expect("a residue is below its modulus")
}

/// A polynomial over the integers, `offset + sum of row * weight`, ready to be reduced by any prime.
pub(crate) struct Lifted {
    /// That of every row.
    width: Width,
    terms: Vec<(Limb, BigInt)>,
    offset: BigInt,
}

impl Lifted {
    /// Where [`Lifted::centred_floats`] saturates.
    pub const LARGEST_FLOAT: f64 = 1e290;

    fn zero(width: Width) -> Self {
        Self {
            width,
            terms: Vec::new(),
            offset: BigInt::ZERO,
        }
    }

    /// The polynomial with these coefficients, for primes of this width.
    pub fn from_integers(width: Width, coefficients: &[i64]) -> Self {
        let mut lifted = Self::zero(width);
        lifted.add_integers(coefficients, &BigInt::one());
        lifted
    }

    /// The polynomial with these coefficients, which are finite whole numbers of any size.
    pub fn from_floats(width: Width, mut coefficients: Vec<f64>) -> Self {
        const RADIX: i64 = 1 << 62;
        let (mut lifted, mut weight) = (Self::zero(width), BigInt::one());
        while coefficients.iter().any(|&c| c != 0.0) {
            let split = |c: &mut f64| {
                let high = (*c / RADIX as f64).trunc();
                (std::mem::replace(c, high) - high * RADIX as f64) as i64
            };
            lifted.add_integers(
                &coefficients.iter_mut().map(split).collect::<Vec<_>>(),
                &weight,
            );
            weight *= RADIX;
        }
        lifted
    }

    /// ModUp: the sum of `y_i D/q_i`, where `y_i = x_i (D/q_i)^-1 mod q_i`, centred or not.
    pub fn digit(primes: &[Prime], limbs: &[Limb], centred: bool) -> Self {
        let mut lifted = Self::zero(primes[0].width());
        for (prime, (y, cofactor)) in primes.iter().zip(crt_terms(primes, limbs.to_vec())) {
            if centred {
                lifted.add_centred(prime, y, cofactor);
            } else {
                lifted.terms.push((y, cofactor));
            }
        }
        lifted
    }

    /// What a division by the product of `primes` subtracts: the centred residue, or for several
    /// primes the one that the fixed-point overflow count selects.
    pub fn remainder(primes: &[impl Borrow<Prime> + Sync], limbs: Vec<Limb>) -> Self {
        if let [prime] = primes {
            return Self::centred(std::slice::from_ref(prime.borrow()), &limbs);
        }
        let divisors: Vec<u64> = primes
            .iter()
            .map(|prime| prime.borrow().modulus())
            .collect();
        let (format, n) = (OverflowCount::of(&divisors), limbs[0].len());
        let mut lifted = Self::zero(limbs[0].width());
        lifted.terms = crt_terms(primes, limbs);
        let rows = lifted.terms.iter().zip(divisors);
        let counts = format.counts(n, rows.map(|((y, _), prime)| (y, format.reciprocal(prime))));
        lifted
            .terms
            .push((lifted.width.hold(counts), -product(primes)));
        lifted
    }

    /// The exactly centred value of limbs in NTT form, in a mixed radix with centred digits.
    pub fn centred(primes: &[Prime], limbs: &[Limb]) -> Self {
        let (mut lifted, mut weight) = (Self::zero(primes[0].width()), BigInt::one());
        for (prime, limb) in primes.iter().zip(limbs) {
            let q = prime.modulus();
            let mut digit = prime.inverse(limb.clone(), 1);
            prime.sub(&mut digit, &lifted.coefficients(prime));
            prime.scale(&mut digit, modular::inverse(residue(&weight, q), q));
            lifted.add_centred(prime, digit, weight.clone());
            weight *= q;
        }
        lifted
    }

    /// The coefficients of [`Lifted::centred`] as floats. They saturate, so that garbage stays finite.
    pub fn centred_floats(primes: &[Prime], limbs: &[Limb]) -> Vec<f64> {
        let mut values = vec![0.0; limbs[0].len()];
        for (prime, (digits, _)) in primes.iter().zip(Self::centred(primes, limbs).terms).rev() {
            let (q, half) = (prime.modulus() as f64, (prime.modulus() / 2) as i64);
            for (value, &digit) in values.iter_mut().zip(digits.values().iter()) {
                *value = (*value * q + (digit as i64 - half) as f64)
                    .clamp(-Self::LARGEST_FLOAT, Self::LARGEST_FLOAT);
            }
        }
        values
    }

    /// KLSS's recovery of the centred value from its limbs modulo T, for primes of this width.
    pub fn recovered(width: Width, t: &[Prime], limbs: Vec<Limb>) -> Self {
        let (format, n) = (OverflowCount::RECOVERY, limbs[0].len());
        let terms = crt_terms(t, limbs);
        let counts = format.counts(n, terms.iter().map(|(y, _)| (y, 1 << format.fraction_bits)));
        let mut lifted = Self::zero(width);
        for (y, cofactor) in terms {
            lifted.add_words(y.into_values(), &cofactor);
        }
        lifted.terms.push((width.hold(counts), -product(t)));
        lifted
    }

    /// The coefficients modulo `prime`.
    pub fn coefficients(&self, prime: &Prime) -> Limb {
        let mut out = prime.zeros();
        self.write_coefficients(prime, &mut out);
        out
    }

    /// The limb modulo `prime`, in NTT form.
    pub fn limb(&self, prime: &Prime) -> Limb {
        let mut out = prime.zeros();
        self.write_limb(prime, &mut out);
        out
    }

    /// As [`Lifted::limb`], into a limb that is at hand.
    pub fn write_limb(&self, prime: &Prime, out: &mut Limb) {
        self.write_coefficients(prime, out);
        prime.forward(out);
    }

    fn write_coefficients(&self, prime: &Prime, out: &mut Limb) {
        let q = prime.modulus();
        let terms = self
            .terms
            .iter()
            .map(|(row, weight)| (row, residue(weight, q)));
        prime.combine(&terms.collect::<Vec<_>>(), residue(&self.offset, q), out);
    }

    /// The centred value of `y` is `(y + h mod q) - h`, with `h = (q - 1) / 2`.
    fn add_centred(&mut self, prime: &Prime, mut y: Limb, weight: BigInt) {
        let half = prime.modulus() / 2;
        prime.add_constant(&mut y, half);
        self.offset -= &weight * half;
        self.terms.push((y, weight));
    }

    fn add_integers(&mut self, values: &[i64], weight: &BigInt) {
        let words = values.iter().map(|&value| value.abs_diff(i64::MIN));
        self.add_words(words.collect(), weight);
        self.offset += weight * i64::MIN;
    }

    fn add_words(&mut self, words: Vec<u64>, weight: &BigInt) {
        let rows = self.width.split(words).into_iter();
        self.terms
            .extend(rows.map(|(row, place)| (row, weight << place)));
    }
}

/// For each limb in NTT form, the coefficients `x_i (D/q_i)^-1 mod q_i` and their weight `D/q_i`.
fn crt_terms(primes: &[impl Borrow<Prime> + Sync], limbs: Vec<Limb>) -> Vec<(Limb, BigInt)> {
    let modulus = product(primes);
    (primes, limbs)
        .into_par_iter()
        .map(|(prime, limb)| {
            let prime: &Prime = prime.borrow();
            let (q, cofactor) = (prime.modulus(), &modulus / prime.modulus());
            (
                prime.inverse(limb, modular::inverse(residue(&cofactor, q), q)),
                cofactor,
            )
        })
        .collect()
}

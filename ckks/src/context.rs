//! A parameter set's tables, and the polynomial arithmetic that every operation shares.

use std::borrow::Borrow;
use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;
use rayon::prelude::*;

use crate::embedding::Embedding;
use crate::ring::{Lifted, Limb, Prime, Width, product, residue};
use crate::{Level, Params, Poly, modular};

/// The scheme's operations under one parameter set. Tables are built on first use.
///
/// Keys, plaintexts and ciphertexts must come from the same parameters; operations panic on other shapes.
#[derive(Debug)]
pub struct Context {
    params: Params,
    /// `[P..., Q...]`, so that every level's extended basis is a prefix.
    key_primes: Arc<[Prime]>,
    /// The first primes of P, which the parameters leave out if they are trimmed.
    skipped: usize,
    t: Arc<[Prime]>,
    embedding: Arc<OnceLock<Embedding>>,
}

impl Context {
    /// The context of `params`.
    pub fn new(params: Params) -> Self {
        let primes = |moduli: &[u64], width| {
            let prime = |&modulus| Prime::new(modulus, params.log_n(), width);
            moduli.iter().map(prime).collect()
        };
        Self {
            key_primes: primes(&params.wide_key_primes(), params.width()),
            t: primes(params.t(), Width::Wide),
            skipped: 0,
            embedding: Arc::default(),
            params,
        }
    }

    /// The context of [`Params::with_last_of_p`], which shares this one's tables.
    #[doc(hidden)]
    pub fn with_last_of_p(&self, count: usize) -> Self {
        Self {
            params: self.params.with_last_of_p(count),
            key_primes: Arc::clone(&self.key_primes),
            skipped: self.skipped + self.p().len() - count,
            t: Arc::clone(&self.t),
            embedding: Arc::clone(&self.embedding),
        }
    }

    /// The parameters.
    pub fn params(&self) -> &Params {
        &self.params
    }

    /// The coefficients of a value's polynomial, a limb for each of its primes.
    #[doc(hidden)]
    pub fn coefficients(&self, poly: &Poly) -> Vec<Vec<u64>> {
        let limbs = self.q(Level(poly.limb_count() - 1)).iter().zip(&poly.limbs);
        limbs
            .map(|(prime, limb)| prime.inverse(limb.clone(), 1).into_values())
            .collect()
    }

    /// The polynomial with these coefficients.
    pub(crate) fn lift(&self, coefficients: &[i64]) -> Lifted {
        Lifted::from_integers(self.params.width(), coefficients)
    }

    pub(crate) fn p(&self) -> &[Prime] {
        &self.key_primes()[..self.params.wide_p().len()]
    }

    pub(crate) fn q(&self, level: Level) -> &[Prime] {
        &self.pq(level)[self.p().len()..]
    }

    pub(crate) fn pq(&self, level: Level) -> &[Prime] {
        &self.key_primes()[..self.p().len() + level.limbs()]
    }

    pub(crate) fn key_primes(&self) -> &[Prime] {
        &self.key_primes[self.skipped..]
    }

    pub(crate) fn t(&self) -> &[Prime] {
        &self.t
    }

    pub(crate) fn embedding(&self) -> &Embedding {
        self.embedding
            .get_or_init(|| Embedding::new(self.params.log_n(), self.params.generator()))
    }

    /// ModDown: from the primes `[P..., Q...]` to Q, dividing by P.
    pub(crate) fn mod_down(&self, mut poly: Poly) -> Poly {
        let kept = poly.limbs.split_off(self.p().len());
        divide(
            (self.q(Level(kept.len() - 1)), kept),
            (self.p(), poly.limbs),
        )
    }

    /// The ModDown of a key switch, which some libraries don't round.
    pub(crate) fn finish_switch(&self, mut poly: Poly) -> Poly {
        if self.params.rules().rounds_mod_down {
            return self.mod_down(poly);
        }
        let kept = poly.limbs.split_off(self.p().len());
        let remainder = Lifted::digit(self.p(), &poly.limbs, false);
        let primes = self.q(Level(kept.len() - 1));
        divide_exactly((primes, kept), &remainder, &product(self.p()))
    }
}

/// The polynomial whose limb for each prime is `limb(index, prime)`.
pub(crate) fn build(primes: &[Prime], limb: impl Fn(usize, &Prime) -> Limb + Sync) -> Poly {
    Poly {
        limbs: primes
            .par_iter()
            .enumerate()
            .map(|(index, prime)| limb(index, prime))
            .collect(),
    }
}

/// The sum of the pairs' products.
pub(crate) fn products(primes: &[Prime], pairs: &[(&Poly, &Poly)]) -> Poly {
    build(primes, |i, prime| {
        prime.products(pairs.iter().map(|(a, b)| (&a.limbs[i], &b.limbs[i])))
    })
}

/// Applies [`Prime::add`] or [`Prime::sub`] to every limb of `poly`.
pub(crate) fn update(
    primes: &[Prime],
    mut poly: Poly,
    operation: fn(&Prime, &mut Limb, &Limb),
    other: &Poly,
) -> Poly {
    for (index, limb) in poly.limbs.iter_mut().enumerate() {
        operation(&primes[index], limb, &other.limbs[index]);
    }
    poly
}

/// Divides by the product of the dropped primes, and rounds.
pub(crate) fn divide(
    (kept_primes, kept): (&[Prime], Vec<Limb>),
    (dropped_primes, dropped): (&[impl Borrow<Prime> + Sync], Vec<Limb>),
) -> Poly {
    if dropped.is_empty() {
        return Poly { limbs: kept };
    }
    let remainder = Lifted::remainder(dropped_primes, dropped);
    divide_exactly((kept_primes, kept), &remainder, &product(dropped_primes))
}

/// Subtracts the remainder, which leaves a multiple of the divisor, and divides.
fn divide_exactly(
    (kept_primes, mut kept): (&[Prime], Vec<Limb>),
    remainder: &Lifted,
    divisor: &BigInt,
) -> Poly {
    (kept_primes, &mut kept)
        .into_par_iter()
        .for_each(|(prime, limb)| {
            let q = prime.modulus();
            prime.sub(limb, &remainder.limb(prime));
            prime.scale(limb, modular::inverse(residue(divisor, q), q));
        });
    Poly { limbs: kept }
}

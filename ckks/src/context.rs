//! A parameter set's tables, and the polynomial arithmetic that every operation shares.

use std::borrow::Borrow;
use std::sync::OnceLock;

use rayon::prelude::*;

use crate::embedding::Embedding;
use crate::ring::{Lifted, Narrow, Wide, product, residue};
use crate::{Level, Params, Poly, modular};

/// The scheme's operations under one parameter set. Tables are built on first use.
///
/// Keys, plaintexts and ciphertexts must come from the same parameters; operations panic on other shapes.
#[derive(Debug)]
pub struct Context {
    params: Params,
    /// `[P..., Q...]`, so that every level's extended basis is a prefix.
    narrow: Vec<Narrow>,
    wide: Vec<Wide>,
    embedding: OnceLock<Embedding>,
}

impl Context {
    /// The context of `params`.
    pub fn new(params: Params) -> Self {
        let log_n = params.log_n();
        Self {
            narrow: params
                .p()
                .iter()
                .chain(params.q())
                .map(|&q| Narrow::new(q, log_n))
                .collect(),
            wide: params.t().iter().map(|&t| Wide::new(t, log_n)).collect(),
            embedding: OnceLock::new(),
            params,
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
            .map(|(prime, limb)| {
                prime
                    .inverse(limb.clone(), 1)
                    .into_iter()
                    .map(u64::from)
                    .collect()
            })
            .collect()
    }

    pub(crate) fn p(&self) -> &[Narrow] {
        &self.narrow[..self.params.p().len()]
    }

    pub(crate) fn q(&self, level: Level) -> &[Narrow] {
        &self.pq(level)[self.p().len()..]
    }

    pub(crate) fn pq(&self, level: Level) -> &[Narrow] {
        &self.narrow[..self.p().len() + level.limbs()]
    }

    pub(crate) fn key_primes(&self) -> &[Narrow] {
        &self.narrow
    }

    pub(crate) fn t(&self) -> &[Wide] {
        &self.wide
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
}

/// The polynomial whose limb for each prime is `limb(index, prime)`.
pub(crate) fn build(primes: &[Narrow], limb: impl Fn(usize, &Narrow) -> Vec<u32> + Sync) -> Poly {
    Poly {
        limbs: primes
            .par_iter()
            .enumerate()
            .map(|(index, prime)| limb(index, prime))
            .collect(),
    }
}

/// The sum of the pairs' products.
pub(crate) fn products(primes: &[Narrow], pairs: &[(&Poly, &Poly)]) -> Poly {
    build(primes, |i, prime| {
        prime.products(
            &pairs
                .iter()
                .map(|(a, b)| (a.limb(i), b.limb(i)))
                .collect::<Vec<_>>(),
        )
    })
}

/// Applies [`Narrow::add`] or [`Narrow::sub`] to every limb of `poly`.
pub(crate) fn update(
    primes: &[Narrow],
    mut poly: Poly,
    operation: fn(&Narrow, &mut [u32], &[u32]),
    other: &Poly,
) -> Poly {
    for (index, limb) in poly.limbs.iter_mut().enumerate() {
        operation(&primes[index], limb, other.limb(index));
    }
    poly
}

/// Divides by the product of the dropped primes, and rounds.
pub(crate) fn divide(
    (kept_primes, mut kept): (&[Narrow], Vec<Vec<u32>>),
    (dropped_primes, dropped): (&[impl Borrow<Narrow> + Sync], Vec<Vec<u32>>),
) -> Poly {
    let divisor = product(dropped_primes);
    let remainder = Lifted::remainder(dropped_primes, dropped);
    (kept_primes, &mut kept)
        .into_par_iter()
        .for_each(|(prime, limb)| {
            let q = prime.modulus();
            prime.sub(limb, &remainder.limb(prime));
            prime.scale(limb, modular::inverse(residue(&divisor, q), q));
        });
    Poly { limbs: kept }
}

//! Key switching. Both methods compute the same inner product of the raised digits and the key.

use rayon::prelude::*;

use crate::ring::Lifted;
use crate::{Context, HybridKey, Level, Poly};

/// A hybrid key cut into chunks of γ primes, each lifted to the auxiliary modulus T.
#[derive(Clone)]
pub struct KlssKey {
    /// Indexed by chunk, digit, polynomial and prime of T.
    chunks: Vec<Vec<[Vec<Vec<u64>>; 2]>>,
}

impl KlssKey {
    /// The same key in KLSS's form. This needs no secret.
    pub fn derive(context: &Context, key: &HybridKey) -> Self {
        let params = context.params();
        let level = Level(key.digits()[0][0].limb_count() - params.p().len() - 1);
        let chunks = params.chunks(level).into_par_iter().map(|chunk| {
            let lift = |poly: &Poly| {
                let lifted = Lifted::centred(
                    &context.key_primes()[chunk.clone()],
                    &poly.limbs[chunk.clone()],
                );
                context
                    .t()
                    .iter()
                    .map(|prime| lifted.wide_limb(prime))
                    .collect()
            };
            key.digits()
                .par_iter()
                .map(|digit| digit.each_ref().map(lift))
                .collect()
        });
        Self {
            chunks: chunks.collect(),
        }
    }

    /// One limb in NTT form, modulo prime `t_index` of T.
    #[doc(hidden)]
    pub fn limb(&self, chunk: usize, digit: usize, poly: usize, t_index: usize) -> &[u64] {
        &self.chunks[chunk][digit][poly][t_index]
    }
}

impl std::fmt::Debug for KlssKey {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "KlssKey({} chunks)", self.chunks.len())
    }
}

/// A key in either form. The form chooses the method.
#[derive(Clone, Copy, Debug)]
pub enum SwitchingKey<'a> {
    /// Switch by HKS.
    Hks(&'a HybridKey),
    /// Switch by KLSS.
    Klss(&'a KlssKey),
}

impl<'a> From<&'a HybridKey> for SwitchingKey<'a> {
    fn from(key: &'a HybridKey) -> Self {
        Self::Hks(key)
    }
}

impl<'a> From<&'a KlssKey> for SwitchingKey<'a> {
    fn from(key: &'a KlssKey) -> Self {
        Self::Klss(key)
    }
}

impl Context {
    /// `[u0, u1]` such that `u0 + u1 s` is close to `poly` times the key's target.
    pub(crate) fn switch(&self, poly: &Poly, key: SwitchingKey<'_>) -> [Poly; 2] {
        self.key_products(poly, key).map(|sum| self.mod_down(sum))
    }

    /// The same before ModDown: P times as large, over the primes `[P..., Q...]`.
    pub(crate) fn key_products(&self, poly: &Poly, key: SwitchingKey<'_>) -> [Poly; 2] {
        let (digits, level) = (self.digits(poly), Level(poly.limb_count() - 1));
        match key {
            SwitchingKey::Hks(key) => self.hybrid_product(poly, &digits, key, level),
            SwitchingKey::Klss(key) => self.klss_product(&digits, key, level),
        }
    }

    pub(crate) fn digits(&self, poly: &Poly) -> Vec<Lifted> {
        let (params, level) = (self.params(), Level(poly.limb_count() - 1));
        let digits = params.digits(level).into_par_iter().map(|digit| {
            Lifted::digit(
                &self.q(level)[digit.clone()],
                &poly.limbs[digit],
                params.centres_digits(),
            )
        });
        digits.collect()
    }

    /// Works by output limb, so that no raised digit is ever stored whole.
    fn hybrid_product(
        &self,
        poly: &Poly,
        digits: &[Lifted],
        key: &HybridKey,
        level: Level,
    ) -> [Poly; 2] {
        let ranges = self.params().digits(level);
        let limbs = self.pq(level).par_iter().enumerate().map(|(index, prime)| {
            let raised = digits.iter().zip(&ranges).map(|(digit, range)| {
                match index.checked_sub(self.p().len()) {
                    Some(own) if range.contains(&own) => poly.limb(own).to_vec(),
                    _ => digit.limb(prime),
                }
            });
            let raised: Vec<Vec<u32>> = raised.collect();
            let sum = |half| {
                let pairs = raised
                    .iter()
                    .enumerate()
                    .map(|(digit, limb)| (&limb[..], key.limb(digit, half, index)));
                prime.products(&pairs.collect::<Vec<_>>())
            };
            (sum(0), sum(1))
        });
        let (first, second) = limbs.unzip();
        [first, second].map(Poly::from_limbs)
    }

    /// Takes each chunk's inner product over the integers, inside T, and reduces it by the chunk's primes.
    fn klss_product(&self, digits: &[Lifted], key: &KlssKey, level: Level) -> [Poly; 2] {
        let raised: Vec<Vec<Vec<u64>>> = self
            .t()
            .par_iter()
            .map(|prime| digits.iter().map(|digit| digit.wide_limb(prime)).collect())
            .collect();
        [0, 1].map(|half| {
            let chunks = self.params().chunks(level).into_par_iter().enumerate();
            let limbs =
                chunks.flat_map_iter(|(chunk, primes)| {
                    let sums =
                        self.t()
                            .iter()
                            .zip(&raised)
                            .enumerate()
                            .map(|(t, (prime, limbs))| {
                                prime.products(limbs.iter().enumerate().map(|(digit, limb)| {
                                    (&limb[..], key.limb(chunk, digit, half, t))
                                }))
                            });
                    let sum = Lifted::recovered(self.t(), sums.collect());
                    self.pq(level)[primes]
                        .iter()
                        .map(move |prime| sum.limb(prime))
                });
            Poly::from_limbs(limbs.collect())
        })
    }
}

//! Key switching. Both methods compute the same inner product of the raised digits and the key.

use std::borrow::Cow;

use rayon::prelude::*;

use crate::context::divide;
use crate::ring::{Lifted, Limb, Prime};
use crate::{Context, HybridKey, Level, Poly};

/// A hybrid key cut into chunks of up to γ primes, each lifted to the auxiliary modulus T.
#[derive(Clone)]
pub struct KlssKey {
    /// Indexed by chunk, digit, polynomial and prime of T.
    chunks: Vec<Vec<[Vec<Limb>; 2]>>,
}

impl KlssKey {
    /// The same key in KLSS's form. This needs no secret.
    pub fn derive(context: &Context, key: &HybridKey) -> Self {
        Self::over(context.t(), context, key)
    }

    /// The same for an accelerator that has a T of its own, of NTT primes as narrow as the key's.
    /// Only [`KlssKey::limb`] can use the result.
    #[doc(hidden)]
    pub fn derive_narrow(t: &[u64], context: &Context, key: &HybridKey) -> Self {
        let params = context.params();
        let prime = |&modulus| Prime::new(modulus, params.log_n(), params.width());
        Self::over(&t.iter().map(prime).collect::<Vec<_>>(), context, key)
    }

    fn over(t: &[Prime], context: &Context, key: &HybridKey) -> Self {
        let params = context.params();
        let level = Level(key.digits()[0][0].limb_count() - params.wide_p().len() - 1);
        let chunks = params.chunks(level).into_par_iter().map(|chunk| {
            let lift = |poly: &Poly| {
                let lifted = Lifted::centred(
                    &context.key_primes()[chunk.clone()],
                    &poly.limbs[chunk.clone()],
                );
                t.iter().map(|prime| lifted.limb(prime)).collect()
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
    pub fn limb(&self, chunk: usize, digit: usize, poly: usize, t_index: usize) -> Cow<'_, [u64]> {
        self.chunks[chunk][digit][poly][t_index].values()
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
    /// `key` for the last `count` primes of P, up to `level`. It is divided by the others, which needs no secret.
    #[doc(hidden)]
    pub fn trim_key<'k>(
        &self,
        key: Cow<'k, HybridKey>,
        level: Level,
        count: usize,
    ) -> Cow<'k, HybridKey> {
        let (dropped, kept) = self.pq(level).split_at(self.p().len() - count);
        if dropped.is_empty() {
            return key;
        }
        let trim = |poly: &Poly| {
            let (remainder, rest) = poly.limbs.split_at(dropped.len());
            divide(
                (kept, rest[..kept.len()].to_vec()),
                (dropped, remainder.to_vec()),
            )
        };
        let digits = key.digits()[..self.params().digits(level).len()].iter();
        let digits = digits.map(|digit| digit.each_ref().map(trim));
        Cow::Owned(HybridKey::new(digits.collect()))
    }

    /// `[u0, u1]` such that `u0 + u1 s` is close to `poly` times the key's target.
    pub(crate) fn switch(&self, poly: &Poly, key: SwitchingKey<'_>) -> [Poly; 2] {
        self.key_products(poly, key)
            .map(|sum| self.finish_switch(sum))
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
        // Fresh memory for each prime's digits would cost about as much as their transforms.
        let buffers = || vec![self.p()[0].zeros(); digits.len()];
        let primes = self.pq(level).par_iter().enumerate();
        let limbs = primes.map_init(buffers, |buffers, (index, prime)| {
            let own = index.checked_sub(self.p().len());
            let raised: Vec<&Limb> = (digits.iter().zip(&ranges).zip(buffers))
                .map(|((digit, range), buffer)| match own {
                    Some(own) if range.contains(&own) => &poly.limbs[own],
                    _ => {
                        digit.write_limb(prime, buffer);
                        buffer
                    }
                })
                .collect();
            let sum = |half: usize| {
                let key = (0..raised.len()).map(|digit| &key.digits()[digit][half].limbs[index]);
                prime.products(raised.iter().copied().zip(key))
            };
            (sum(0), sum(1))
        });
        let (first, second) = limbs.unzip();
        [first, second].map(|limbs| Poly { limbs })
    }

    /// Takes each chunk's inner product over the integers, inside T, and reduces it by the chunk's primes.
    fn klss_product(&self, digits: &[Lifted], key: &KlssKey, level: Level) -> [Poly; 2] {
        let raised: Vec<Vec<Limb>> = self
            .t()
            .par_iter()
            .map(|prime| digits.iter().map(|digit| digit.limb(prime)).collect())
            .collect();
        let inner_product = |chunk: usize, half: usize| {
            let sums = self.t().iter().enumerate().map(|(t, prime)| {
                let key = (0..digits.len()).map(|digit| &key.chunks[chunk][digit][half][t]);
                prime.products(raised[t].iter().zip(key))
            });
            Lifted::recovered(self.params().width(), self.t(), sums.collect())
        };
        [0, 1].map(|half| {
            let chunks = self.params().chunks(level).into_par_iter().enumerate();
            let limbs = chunks.flat_map_iter(|(chunk, primes)| {
                let sum = inner_product(chunk, half);
                self.pq(level)[primes]
                    .iter()
                    .map(move |prime| sum.limb(prime))
            });
            Poly {
                limbs: limbs.collect(),
            }
        })
    }
}

//! Keys and their generation. Every key is held over the primes `[P..., Q...]`.

use std::ops::Range;

use rayon::prelude::*;

use crate::context::{build, products};
use crate::params::{SPARSE_P_PRIMES, SPARSE_WEIGHT};
use crate::ring::{Lifted, product, residue};
use crate::{BootstrapLayout, Context, KeyId, Level, Poly, Randomness, modular};

/// The ternary secret `s`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SecretKey(Poly);

impl SecretKey {
    /// The secret with these residues.
    pub fn new(poly: Poly) -> Self {
        Self(poly)
    }

    /// `s`, over the primes `[P..., Q...]`.
    pub fn poly(&self) -> &Poly {
        &self.0
    }
}

/// An encryption of zero, `[b, a]` with `b + a s = e`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PublicKey([Poly; 2]);

impl PublicKey {
    /// The key `[b, a]`.
    pub fn new(polys: [Poly; 2]) -> Self {
        Self(polys)
    }

    /// `[b, a]`, over the primes `[P..., Q...]`. OpenFHE's conventions ignore the limbs of P.
    pub fn polys(&self) -> &[Poly; 2] {
        &self.0
    }
}

/// A switching key: for each digit, `[b, a]` with `b + a s = e`, plus `P * target` on that digit's primes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HybridKey(Vec<[Poly; 2]>);

impl HybridKey {
    /// The key with these digits.
    pub fn new(digits: Vec<[Poly; 2]>) -> Self {
        Self(digits)
    }

    /// `[b, a]` for each digit.
    pub fn digits(&self) -> &[[Poly; 2]] {
        &self.0
    }

    /// The key that `X -> X^element` takes to this one. With it, the automorphism can follow the inner product.
    #[doc(hidden)]
    pub fn before_automorphism(&self, element: u32, n: usize) -> Self {
        // The odd numbers modulo 2N are a group of order N.
        let inverse = modular::pow(element.into(), n as u64 - 1, 2 * n as u64) as u32;
        let digits = self.0.par_iter();
        Self(
            digits
                .map(|digit| digit.each_ref().map(|poly| poly.automorphism(inverse)))
                .collect(),
        )
    }
}

/// The secret that a key switches from, and the name of that key's random streams.
struct Target {
    poly: Poly,
    /// The secret that it switches to.
    under: SecretKey,
    purpose: String,
}

impl Context {
    /// A uniform ternary secret, or a sparse one if the parameters set a Hamming weight.
    pub fn secret_key(&self, randomness: &Randomness) -> SecretKey {
        let (n, mut stream) = (
            self.params().n(),
            randomness.stream(self.params(), "secret"),
        );
        let secret = self.lift(&match self.params().hamming_weight() {
            Some(weight) => stream.sparse(n, weight),
            None => stream.ternary(n),
        });
        SecretKey(build(self.key_primes(), |_, prime| secret.limb(prime)))
    }

    /// The key that encrypts for `secret`.
    pub fn public_key(&self, secret: &SecretKey, randomness: &Randomness) -> PublicKey {
        PublicKey(self.encrypt_zero(self.params().top_level(), secret, randomness, "public"))
    }

    /// A switching key.
    ///
    /// # Panics
    /// If the Galois element is even, or if P is empty, as it is in a SEAL chain of one prime.
    pub fn hybrid_key(&self, secret: &SecretKey, id: KeyId, randomness: &Randomness) -> HybridKey {
        self.hybrid_key_up_to(self.params().top_level(), secret, id, randomness)
    }

    /// Only the digits and limbs of that key that the levels up to `level` use.
    pub fn hybrid_key_up_to(
        &self,
        level: Level,
        secret: &SecretKey,
        id: KeyId,
        randomness: &Randomness,
    ) -> HybridKey {
        let Some(target) = self.target(secret, id, randomness) else {
            return self.key_to_sparse(level, secret, randomness);
        };
        let digits = (0..self.params().digits(level).len()).into_par_iter();
        let digits = digits.map(|digit| self.digit(level, digit, &target, randomness));
        HybridKey(digits.collect())
    }

    /// The digits of [`Context::hybrid_key`], each made when it is asked for.
    #[doc(hidden)]
    pub fn hybrid_key_digits<'a>(
        &'a self,
        secret: &'a SecretKey,
        id: KeyId,
        randomness: &'a Randomness,
    ) -> Box<dyn Iterator<Item = [Poly; 2]> + 'a> {
        let level = self.params().top_level();
        let Some(target) = self.target(secret, id, randomness) else {
            return Box::new(self.key_to_sparse(level, secret, randomness).0.into_iter());
        };
        let digits = 0..self.params().digits(level).len();
        Box::new(digits.map(move |digit| self.digit(level, digit, &target, randomness)))
    }

    /// What a key under `secret` switches from. The key to the sparse secret is not such a key.
    fn target(&self, secret: &SecretKey, id: KeyId, randomness: &Randomness) -> Option<Target> {
        assert!(
            !self.p().is_empty(),
            "a chain of one prime has no switching keys"
        );
        let (poly, purpose) = match id {
            KeyId::Relinearise => (
                products(self.key_primes(), &[(&secret.0, &secret.0)]),
                "square".to_owned(),
            ),
            KeyId::Galois(element) => {
                let [before, _] = self.params().rules().around_key(element);
                (secret.0.automorphism(before), format!("galois {element}"))
            }
            KeyId::ToSparse => return None,
            KeyId::FromSparse => (self.sparse_secret(randomness).0, "from sparse".to_owned()),
        };
        Some(Target {
            poly,
            under: self.secret_under(secret, id),
            purpose,
        })
    }

    /// The secret that the key `id` switches to. It is another only where rotations permute after the switch.
    #[doc(hidden)]
    pub fn secret_under(&self, secret: &SecretKey, id: KeyId) -> SecretKey {
        let KeyId::Galois(element) = id else {
            return secret.clone();
        };
        let [_, after] = self.params().rules().around_key(element);
        // The odd numbers modulo 2N are a group of order N.
        let n = self.params().n() as u64;
        let inverse = modular::pow(after.into(), n - 1, 2 * n);
        SecretKey(secret.0.automorphism(inverse as u32))
    }

    /// The secret that has these residues modulo the primes of Q. None if it isn't small.
    #[doc(hidden)]
    pub fn secret_from_q(&self, residues: &Poly) -> Option<SecretKey> {
        let lifted = Lifted::centred(self.q(Level(0)), &residues.limbs[..1]);
        let poly = build(self.key_primes(), |_, prime| lifted.limb(prime));
        (poly.limbs[self.p().len()..] == residues.limbs).then_some(SecretKey(poly))
    }

    fn sparse_secret(&self, randomness: &Randomness) -> SecretKey {
        let mut stream = randomness.stream(self.params(), "sparse secret");
        let secret = self.lift(&stream.sparse(self.params().n(), SPARSE_WEIGHT));
        SecretKey(build(self.key_primes(), |_, prime| secret.limb(prime)))
    }

    /// So sparse a secret is safe only under a small modulus, so this key is made modulo the lowest
    /// primes of Q and the first of P. Times the rest of P, and zero elsewhere, it has every other key's shape.
    fn key_to_sparse(
        &self,
        level: Level,
        secret: &SecretKey,
        randomness: &Randomness,
    ) -> HybridKey {
        let (small_p, rest) = self.p().split_at(SPARSE_P_PRIMES.min(self.p().len()));
        let layout = self.params().bootstrap();
        let bottom = level.min(layout.map_or(Level(0), BootstrapLayout::sparse_level));
        let (of_q, rest) = (self.p().len()..self.pq(bottom).len(), product(rest));
        let pair = self.encrypt_zero(
            bottom,
            &self.sparse_secret(randomness),
            randomness,
            "to sparse",
        );
        let [mut b, a] = pair.map(|poly| {
            build(self.pq(level), |index, prime| {
                if index >= small_p.len() && !of_q.contains(&index) {
                    return prime.zeros();
                }
                let mut limb = poly.limbs[index].clone();
                prime.scale(&mut limb, residue(&rest, prime.modulus()));
                limb
            })
        });
        self.add_target(&mut b, &secret.0, 0..bottom.limbs());
        let zero = build(self.pq(level), |_, prime| prime.zeros());
        let mut digits = vec![[b, a]];
        digits.resize(self.params().digits(level).len(), [zero.clone(), zero]);
        HybridKey(digits)
    }

    /// Adds `P * target` on these primes of Q.
    fn add_target(&self, b: &mut Poly, target: &Poly, primes: Range<usize>) {
        let p = product(self.p());
        for index in primes.map(|index| self.p().len() + index) {
            let (prime, mut term) = (&self.key_primes()[index], target.limbs[index].clone());
            prime.scale(&mut term, residue(&p, prime.modulus()));
            prime.add(&mut b.limbs[index], &term);
        }
    }

    fn digit(
        &self,
        level: Level,
        digit: usize,
        target: &Target,
        randomness: &Randomness,
    ) -> [Poly; 2] {
        let purpose = format!("{}, digit {digit}", target.purpose);
        let [mut b, a] = self.encrypt_zero(level, &target.under, randomness, &purpose);
        let primes = self.params().digits(level).swap_remove(digit);
        self.add_target(&mut b, &target.poly, primes);
        [b, a]
    }

    fn encrypt_zero(
        &self,
        level: Level,
        secret: &SecretKey,
        randomness: &Randomness,
        purpose: &str,
    ) -> [Poly; 2] {
        let n = self.params().n();
        let stream = |part: &str| randomness.stream(self.params(), &format!("{purpose}, {part}"));
        let noise = self.lift(&stream("noise").noise(n));
        let a = build(self.pq(level), |i, prime| {
            let mut stream = stream(&format!("mask {i}"));
            prime.width().collect(stream.uniform(n, prime.modulus()))
        });
        let b = build(self.pq(level), |i, prime| {
            let mut b = noise.limb(prime);
            prime.sub(&mut b, &prime.products([(&a.limbs[i], &secret.0.limbs[i])]));
            b
        });
        [b, a]
    }
}

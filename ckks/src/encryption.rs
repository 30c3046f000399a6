//! Public-key encryption, and decryption.

use crate::context::{build, products, update};
use crate::ring::Prime;
use crate::{Ciphertext, Context, Plaintext, PublicKey, Randomness, SecretKey};

impl Context {
    /// Encrypts at the plaintext's level.
    ///
    /// Zero is encrypted modulo PQ and divided by P, which leaves only rounding noise if there is a P.
    pub fn encrypt(
        &self,
        key: &PublicKey,
        plaintext: &Plaintext,
        randomness: &mut Randomness,
    ) -> Ciphertext {
        let (n, level) = (self.params().n(), plaintext.level());
        let (primes, mut stream) = (self.pq(level), randomness.next_encryption(self.params()));
        let small = |coefficients: Vec<i64>| {
            let lifted = self.lift(&coefficients);
            build(primes, |_, prime| lifted.limb(prime))
        };
        let u = small(stream.ternary(n));
        let [c0, c1] = key.polys().each_ref().map(|key| {
            let masked = products(primes, &[(key, &u)]);
            self.mod_down(update(primes, masked, Prime::add, &small(stream.noise(n))))
        });
        Ciphertext::new(
            [update(self.q(level), c0, Prime::add, &plaintext.poly), c1],
            plaintext.scale,
        )
    }

    /// `c0 + c1 s`.
    pub fn decrypt(&self, key: &SecretKey, ciphertext: &Ciphertext) -> Plaintext {
        let [c0, c1] = &ciphertext.polys;
        let poly = build(self.q(ciphertext.level()), |i, prime| {
            let mut limb = prime.products([(&c1.limbs[i], &key.poly().limbs[self.p().len() + i])]);
            prime.add(&mut limb, &c0.limbs[i]);
            limb
        });
        Plaintext::new(poly, ciphertext.scale)
    }
}

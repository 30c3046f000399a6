//! Public-key encryption, and decryption.

use crate::context::{build, products, update};
use crate::ring::Prime;
use crate::{Ciphertext, Context, Plaintext, Poly, PublicKey, Randomness, SecretKey};

impl Context {
    /// Encrypts at the plaintext's level.
    ///
    /// Zero is encrypted modulo PQ and divided by P, which leaves only rounding noise if there is a P.
    /// OpenFHE's conventions encrypt it modulo Q.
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
            let mut zero = update(primes, masked, Prime::add, &small(stream.noise(n)));
            if self.params().rules().encrypts_over_p {
                return self.mod_down(zero);
            }
            zero.limbs.drain(..self.p().len());
            zero
        });
        Ciphertext::new(
            [update(self.q(level), c0, Prime::add, &plaintext.poly), c1],
            plaintext.scale,
        )
    }

    /// Two polynomials that decrypt as these do, which may be more: `c0`, and `c1 + c2 s + ...`.
    ///
    /// # Panics
    /// If there are fewer than two.
    #[doc(hidden)]
    pub fn fold(&self, key: &SecretKey, mut polys: Vec<Poly>, scale: f64) -> Ciphertext {
        loop {
            let pair = polys.split_off(polys.len() - 2).try_into();
            let last = Ciphertext::new(pair.expect("two were split off"), scale);
            if polys.is_empty() {
                return last;
            }
            polys.push(self.decrypt(key, &last).poly);
        }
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

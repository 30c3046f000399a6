//! Operations on ciphertexts.
//!
//! Operands at different levels meet at the lower one. A sum takes the scale of its first operand:
//! it is for the caller to keep the scales equal.

use keyloom_input::Diagnostic;

use crate::context::{build, divide, products, update};
use crate::ring::{Lifted, Limb, Prime};
use crate::{Ciphertext, Context, Level, Permutes, Plaintext, Poly, SwitchingKey};

type Operation = fn(&Prime, &mut Limb, &Limb);

impl Context {
    /// `a + b`, at the lower of their levels and the scale of `a`.
    pub fn add(&self, a: &Ciphertext, b: &Ciphertext) -> Ciphertext {
        self.termwise(a, Prime::add, &b.polys)
    }

    /// `a - b`, at the lower of their levels and the scale of `a`.
    pub fn sub(&self, a: &Ciphertext, b: &Ciphertext) -> Ciphertext {
        self.termwise(a, Prime::sub, &b.polys)
    }

    /// `a + b`, at the lower of their levels and the scale of `a`.
    pub fn add_plain(&self, a: &Ciphertext, b: &Plaintext) -> Ciphertext {
        self.termwise(a, Prime::add, std::slice::from_ref(&b.poly))
    }

    /// `a - b`, at the lower of their levels and the scale of `a`.
    pub fn sub_plain(&self, a: &Ciphertext, b: &Plaintext) -> Ciphertext {
        self.termwise(a, Prime::sub, std::slice::from_ref(&b.poly))
    }

    /// `-a`.
    pub fn neg(&self, a: &Ciphertext) -> Ciphertext {
        let primes = self.q(a.level());
        let negate = |poly| {
            update(
                primes,
                build(primes, |_, prime| prime.zeros()),
                Prime::sub,
                poly,
            )
        };
        Ciphertext::new(a.polys.each_ref().map(negate), a.scale)
    }

    /// `a * b`, at the lower of their levels. The scales multiply.
    pub fn mul_plain(&self, a: &Ciphertext, b: &Plaintext) -> Ciphertext {
        let primes = self.q(a.level().min(b.level()));
        Ciphertext::new(
            a.polys
                .each_ref()
                .map(|poly| products(primes, &[(poly, &b.poly)])),
            a.scale * b.scale,
        )
    }

    /// `a * b`, relinearised but not rescaled, at the lower of their levels. The scales multiply.
    pub fn mul<'k>(
        &self,
        a: &Ciphertext,
        b: &Ciphertext,
        key: impl Into<SwitchingKey<'k>>,
    ) -> Ciphertext {
        let primes = self.q(a.level().min(b.level()));
        let ([a0, a1], [b0, b1]) = (&a.polys, &b.polys);
        let [u0, u1] = self.switch(&products(primes, &[(a1, b1)]), key.into());
        let c0 = update(primes, u0, Prime::add, &products(primes, &[(a0, b0)]));
        let c1 = update(
            primes,
            u1,
            Prime::add,
            &products(primes, &[(a0, b1), (a1, b0)]),
        );
        Ciphertext::new([c0, c1], a.scale * b.scale)
    }

    /// Divides by the last prime and rounds, which spends a level.
    pub fn rescale(&self, a: &Ciphertext) -> Result<Ciphertext, Diagnostic> {
        self.rescale_by(a, 1)
    }

    /// Divides by the product of the last `count` primes, rounding once.
    pub fn rescale_by(&self, a: &Ciphertext, count: usize) -> Result<Ciphertext, Diagnostic> {
        let limbs = a.level().spend(count, "a rescale")?.limbs();
        if count == 0 {
            return Ok(a.clone());
        }
        let (kept, dropped) = self.q(a.level()).split_at(limbs);
        let rescale = |poly: &Poly| {
            divide(
                (kept, poly.limbs[..limbs].to_vec()),
                (dropped, poly.limbs[limbs..].to_vec()),
            )
        };
        let scale = dropped
            .iter()
            .rfold(a.scale, |scale, prime| scale / prime.modulus() as f64);
        Ok(Ciphertext::new(a.polys.each_ref().map(rescale), scale))
    }

    /// Forgets the last prime, and keeps the scale.
    pub fn drop_level(&self, a: &Ciphertext) -> Result<Ciphertext, Diagnostic> {
        let limbs = a.level().spend(1, "a drop")?.limbs();
        Ok(Ciphertext::new(
            a.polys.each_ref().map(|poly| poly.truncated(limbs)),
            a.scale,
        ))
    }

    /// Takes the centred residues modulo q_0 up to the top level, and keeps the scale.
    ///
    /// The result decrypts to the same plaintext plus q_0 times a polynomial of small integers.
    pub fn raise(&self, a: &Ciphertext) -> Ciphertext {
        let raise = |poly: &Poly| {
            let lifted = Lifted::centred(self.q(Level(0)), &poly.limbs[..1]);
            build(self.q(self.params().top_level()), |_, prime| {
                lifted.limb(prime)
            })
        };
        Ciphertext::new(a.polys.each_ref().map(raise), a.scale)
    }

    /// Applies `X -> X^element`. The result decrypts under `s(X^element)` until its key is switched.
    ///
    /// # Panics
    /// If the element is even.
    pub fn automorphism(&self, a: &Ciphertext, element: u32) -> Ciphertext {
        Ciphertext::new(
            a.polys.each_ref().map(|poly| poly.automorphism(element)),
            a.scale,
        )
    }

    /// Turns a ciphertext under the key's target into one under `s`.
    pub fn key_switch<'k>(&self, a: &Ciphertext, key: impl Into<SwitchingKey<'k>>) -> Ciphertext {
        let [u0, u1] = self.switch(&a.polys[1], key.into());
        Ciphertext::new(
            [update(self.q(a.level()), u0, Prime::add, &a.polys[0]), u1],
            a.scale,
        )
    }

    /// [`Context::automorphism`], and [`Context::key_switch`] with that element's key, in the
    /// order that the conventions give them.
    pub fn apply_galois<'k>(
        &self,
        a: &Ciphertext,
        element: u32,
        key: impl Into<SwitchingKey<'k>>,
    ) -> Ciphertext {
        match self.params().rules().permutes {
            Permutes::First => self.key_switch(&self.automorphism(a, element), key),
            Permutes::Last => self.automorphism(&self.key_switch(a, key), element),
            Permutes::Sums => {
                let sums = self.key_products(&a.polys[1], key.into());
                let [u0, u1] = sums.map(|sum| self.finish_switch(sum.automorphism(element)));
                let c0 = a.polys[0].automorphism(element);
                let c0 = update(self.q(a.level()), u0, Prime::add, &c0);
                Ciphertext::new([c0, u1], a.scale)
            }
        }
    }

    /// Moves slot `i + steps` to slot `i`, cyclically.
    pub fn rotate<'k>(
        &self,
        a: &Ciphertext,
        steps: i64,
        key: impl Into<SwitchingKey<'k>>,
    ) -> Ciphertext {
        self.apply_galois(a, self.params().rotation_element(steps), key)
    }

    /// Conjugates every slot.
    pub fn conjugate<'k>(&self, a: &Ciphertext, key: impl Into<SwitchingKey<'k>>) -> Ciphertext {
        self.apply_galois(a, self.params().conjugation_element(), key)
    }

    fn termwise(&self, a: &Ciphertext, operation: Operation, terms: &[Poly]) -> Ciphertext {
        let primes = self.q(a.level().min(Level(terms[0].limb_count() - 1)));
        let polys = [0, 1].map(|index| {
            let poly = a.polys[index].truncated(primes.len());
            match terms.get(index) {
                Some(term) => update(primes, poly, operation, term),
                None => poly,
            }
        });
        Ciphertext::new(polys, a.scale)
    }
}

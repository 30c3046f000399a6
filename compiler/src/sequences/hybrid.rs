//! Hybrid key switching. It works by output prime, so that no raised digit is ever stored whole.
//!
//! The stored key's limbs modulo Q are already divided by P.

use keyloom_ckks::Level;

use super::Ciphertext;
use super::builder::Builder;
use super::ending::Ending;
use super::lift::{Digit, Lift};
use crate::block::Key;
use crate::integers::product;
use crate::ir::{Factor, Limb, Sum};
use crate::model::is_cramped;
use crate::target::Modulus;

impl Builder<'_> {
    pub(super) fn hybrid_switch(
        &mut self,
        poly: &[Limb],
        key: Key,
        ending: Ending,
    ) -> [Vec<Limb>; 2] {
        let level = Level(poly.len() - 1);
        let (p, q) = (self.target.p(), self.target.q(level));
        let digits = self.hybrid_digits(poly);
        let remainders = self.remainders(poly, &digits, key, ending);

        // From the top down, so that a rescale that follows can keep pace.
        let limbs = q.iter().enumerate().rev().map(|(index, &prime)| {
            let corrections = self.corrections(&remainders, level, prime);
            if ending.element == 1 {
                return self.inner_products(poly, &digits, key, p.len() + index, corrections);
            }
            // The corrections come from sums that have moved already.
            let sums = self.inner_products(poly, &digits, key, p.len() + index, [Sum::ZERO; 2]);
            [0, 1].map(|half| {
                let moved = self.automorphism(sums[half], ending.element);
                let sum = self.add(prime, corrections[half], moved);
                self.ir.settle(sum)
            })
        });
        let limbs: Vec<[Limb; 2]> = limbs.collect();
        let halves = [0, 1].map(|half| limbs.iter().rev().map(|pair| pair[half]).collect());
        self.late_corrections(&remainders, halves)
    }

    /// The relinearised product, on cores that divide each product by their radix.
    ///
    /// The tensor product and the key's product with the prime's own digit both come out divided. They
    /// are added up apart, so that one more term undoes that for them all.
    pub(super) fn hybrid_product(
        &mut self,
        [[a0, a1], [b0, b1]]: [Ciphertext; 2],
        key: Key,
        ending: Ending,
    ) -> Ciphertext {
        let (target, level) = (self.target, Level(a0.len() - 1));
        let (q, specials) = (target.q(level), target.p().len());
        let tensor = |builder: &mut Self, own: usize, pairs: &[(&[Limb], &[Limb])]| {
            let terms = pairs
                .iter()
                .map(|(a, b)| (a[own], Factor::OverRadix(b[own])));
            builder.dot(q[own], Sum::ZERO, terms)
        };
        let undoing = |prime| Factor::Scalar(target.radix(prime));
        let squared: Vec<Limb> = (0..q.len())
            .map(|own| tensor(self, own, &[(&a1, &b1)]))
            .collect();
        let whole = q
            .iter()
            .zip(&squared)
            .map(|(&prime, &limb)| self.mul_add(prime, Sum::ZERO, limb, undoing(prime)));
        let whole: Vec<Limb> = whole.collect();
        let digits = self.hybrid_digits(&whole);
        let remainders = self.remainders(&whole, &digits, key, ending);

        // The terms that are left, with the one that undoes the division, should fill their passes.
        let joining = digits.len() % target.terms_a_pass(target.width());
        let mut halves = [Vec::new(), Vec::new()];
        for (own, &prime) in q.iter().enumerate().rev() {
            let mut sums = self.corrections(&remainders, level, prime);
            let mut divided = [
                tensor(self, own, &[(&a0, &b0)]),
                tensor(self, own, &[(&a0, &b1), (&a1, &b0)]),
            ]
            .map(Sum::Limb);
            // Its operands are at hand again, so one pass can save it a trip through HBM.
            let square = if is_cramped(target, level, self.room) {
                tensor(self, own, &[(&a1, &b1)])
            } else {
                squared[own]
            };
            let mut others = 0;
            for (number, digit) in digits.iter().enumerate() {
                let (raised, sums) = if digit.primes.contains(&own) {
                    (square, &mut divided)
                } else if others < joining {
                    others += 1;
                    (
                        self.residue(
                            &digit.lift,
                            prime,
                            prime.inverse(&target.radix(prime).into()),
                        ),
                        &mut divided,
                    )
                } else {
                    (self.residue(&digit.lift, prime, 1), &mut sums)
                };
                self.add_key_products(sums, prime, raised, |half| {
                    key.limb(specials + own, number, half)
                });
            }
            for (half, limbs) in halves.iter_mut().enumerate() {
                let limb = self.mul_add(prime, sums[half], divided[half].limb(), undoing(prime));
                limbs.insert(0, self.ir.settle(limb));
            }
        }
        self.late_corrections(&remainders, halves)
    }

    /// A converter can raise the first digits while the last are still being made, so all are made at once.
    pub(super) fn hybrid_digits(&mut self, poly: &[Limb]) -> Vec<Digit> {
        let digits = self.digits(poly);
        if self.target.hardware.has_converter() {
            for &(share, _) in digits.iter().flat_map(|digit| &digit.lift.terms) {
                self.ir.settle(share);
            }
        }
        digits
    }

    /// What ModDown subtracts from each half. It needs the sums modulo P before it can finish any other.
    fn remainders(
        &mut self,
        poly: &[Limb],
        digits: &[Digit],
        key: Key,
        ending: Ending,
    ) -> [Lift; 2] {
        let p = self.target.p();
        let mut shares = [Vec::new(), Vec::new()];
        for (index, &prime) in p.iter().enumerate() {
            let sums = self.inner_products(poly, digits, key, index, [Sum::ZERO; 2]);
            for (shares, sum) in shares.iter_mut().zip(sums) {
                let sum = self.moved(sum, ending.element);
                let share = self.share(p, prime, sum, ending.offset(p));
                shares.push(self.ir.settle(share));
            }
        }
        shares.map(|shares| ending.remainder(self, p, &shares))
    }

    /// What each half's sum starts from, modulo a prime of Q.
    fn corrections(
        &mut self,
        [first, second]: &[Lift; 2],
        level: Level,
        prime: Modulus,
    ) -> [Sum; 2] {
        let first = self.correction(first, prime).into();
        match is_cramped(self.target, level, self.room) {
            true => [first, Sum::ZERO],
            false => [first, self.correction(second, prime).into()],
        }
    }

    /// Adds those that [`Builder::corrections`] left for later.
    fn late_corrections(
        &mut self,
        [_, remainder]: &[Lift; 2],
        mut halves: Ciphertext,
    ) -> Ciphertext {
        let level = Level(halves[1].len() - 1);
        if is_cramped(self.target, level, self.room) {
            for (limb, &prime) in halves[1].iter_mut().zip(self.target.q(level)).rev() {
                let correction = self.correction(remainder, prime);
                let sum = self.add(prime, correction, *limb);
                *limb = self.ir.settle(sum);
            }
        }
        halves
    }

    /// Minus a remainder over P.
    fn correction(&mut self, remainder: &Lift, prime: Modulus) -> Limb {
        let correction = self.residue(remainder, prime, prime.inverse(&-product(self.target.p())));
        self.ir.settle(correction)
    }

    fn add_key_products(
        &mut self,
        sums: &mut [Sum; 2],
        prime: Modulus,
        raised: Limb,
        key: impl Fn(usize) -> Factor,
    ) {
        for (half, sum) in sums.iter_mut().enumerate() {
            let limb = self.mul_add(prime, *sum, raised, key(half));
            *sum = self.ir.settle(limb).into();
        }
    }

    /// A digit of `poly` modulo one prime of `[P..., Q...]`, in NTT form.
    pub(super) fn raised_digit(&mut self, poly: &[Limb], digit: &Digit, index: usize) -> Limb {
        match index.checked_sub(self.target.p().len()) {
            Some(own) if digit.primes.contains(&own) => poly[own],
            _ => self.residue(&digit.lift, self.target.pq(Level(poly.len() - 1))[index], 1),
        }
    }

    /// Adds each digit times its two key limbs to `sums`, modulo one prime of `[P..., Q...]`.
    fn inner_products(
        &mut self,
        poly: &[Limb],
        digits: &[Digit],
        key: Key,
        index: usize,
        mut sums: [Sum; 2],
    ) -> [Limb; 2] {
        let prime = self.target.pq(Level(poly.len() - 1))[index];
        for (number, digit) in digits.iter().enumerate() {
            let raised = self.raised_digit(poly, digit, index);
            self.add_key_products(&mut sums, prime, raised, |half| {
                key.limb(index, number, half)
            });
        }
        sums.map(Sum::limb)
    }
}

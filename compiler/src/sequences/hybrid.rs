//! Hybrid key switching. It works by output prime, so that no raised digit is ever stored whole.
//!
//! The stored key's limbs modulo Q are already divided by P.

use keyloom_ckks::Level;

use super::builder::Builder;
use super::ending::Ending;
use super::lift::Digit;
use crate::block::Key;
use crate::integers::product;
use crate::ir::{Limb, Sum};

impl Builder<'_> {
    pub(super) fn hybrid_switch(
        &mut self,
        poly: &[Limb],
        key: Key,
        ending: Ending,
    ) -> [Vec<Limb>; 2] {
        let (p, q) = (self.target.p(), self.target.q(Level(poly.len() - 1)));
        let digits = self.digits(poly);

        // ModDown needs the sums modulo P before it can finish any other.
        let mut shares = [Vec::new(), Vec::new()];
        for (index, &prime) in p.iter().enumerate() {
            let sums = self.inner_products(poly, &digits, key, index, [Sum::ZERO; 2]);
            for (shares, sum) in shares.iter_mut().zip(sums) {
                let sum = self.moved(sum, ending.element);
                let share = self.share(p, prime, sum, ending.offset(p));
                shares.push(self.ir.settle(share));
            }
        }
        let remainders = shares.map(|shares| ending.remainder(self, p, &shares));

        // From the top down, so that a rescale that follows can keep pace.
        let divisor = -product(p);
        let limbs = q.iter().enumerate().rev().map(|(index, &prime)| {
            let corrections = remainders.each_ref().map(|remainder| {
                let correction = self.residue(remainder, prime, prime.inverse(&divisor));
                self.ir.settle(correction).into()
            });
            if ending.element == 1 {
                return self.inner_products(poly, &digits, key, p.len() + index, corrections);
            }
            // The corrections come from sums that have moved already.
            let sums = self.inner_products(poly, &digits, key, p.len() + index, [Sum::ZERO; 2]);
            [0, 1].map(|half| {
                let moved = self.automorphism(sums[half], ending.element);
                self.add(prime, corrections[half], moved)
            })
        });
        let limbs: Vec<[Limb; 2]> = limbs.collect();
        [0, 1].map(|half| limbs.iter().rev().map(|pair| pair[half]).collect())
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
            for (half, sum) in sums.iter_mut().enumerate() {
                let limb = self.mul_add(prime, *sum, raised, key.limb(index, number, half));
                *sum = self.ir.settle(limb).into();
            }
        }
        sums.map(Sum::limb)
    }
}

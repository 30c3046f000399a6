//! Key switches whose results stay modulo PQ, so that several share one ModUp or one ModDown.
//!
//! Like the stored keys, such a result holds `x` modulo each prime of P, and `x / P` modulo each of Q.
//! So a ciphertext times P is just its own limbs, with zeros for P.

use keyloom_ckks::{Level, Method};

use super::builder::Builder;
use super::lift::{Digit, remainder_offset};
use crate::block::Key;
use crate::integers::product;
use crate::ir::{Factor, Limb, Step, Sum};

/// One polynomial's inner products with several keys, each after its own automorphism.
pub(super) struct Hoisted {
    level: Level,
    keys: Vec<(u32, Key)>,
    work: Work,
}

enum Work {
    /// The digits are raised to one prime at a time.
    Hks {
        poly: Vec<Limb>,
        digits: Vec<Digit>,
        raised: Option<(usize, Vec<Limb>)>,
    },
    /// Recovery gives whole chunks, so every product is finished first.
    Klss(Vec<[Vec<Limb>; 2]>),
}

impl Hoisted {
    /// Each key comes with its Galois element, which may be 1.
    pub fn new(
        builder: &mut Builder,
        poly: &[Limb],
        keys: Vec<(u32, Key)>,
        method: Method,
    ) -> Self {
        let work = match method {
            Method::Hks => Work::Hks {
                poly: poly.to_vec(),
                digits: builder.hybrid_digits(poly),
                raised: None,
            },
            Method::Klss => Work::Klss(builder.klss_products(poly, &keys)),
        };
        Self {
            level: Level(poly.len() - 1),
            keys,
            work,
        }
    }

    /// Adds the products with key number `which` to `sums`, modulo one prime of `[P..., Q...]`.
    pub fn add_to(
        &mut self,
        builder: &mut Builder,
        sums: [Sum; 2],
        which: usize,
        index: usize,
    ) -> [Limb; 2] {
        let (prime, (element, key)) = (builder.target.pq(self.level)[index], self.keys[which]);
        let limbs = match &mut self.work {
            Work::Klss(products) => {
                [0, 1].map(|half| builder.add(prime, sums[half], products[which][half][index]))
            }
            Work::Hks {
                poly,
                digits,
                raised,
            } => {
                raised.take_if(|(held, _)| *held != index);
                let (_, raised) = raised.get_or_insert_with(|| {
                    (
                        index,
                        digits
                            .iter()
                            .map(|digit| builder.raised_digit(poly, digit, index))
                            .collect(),
                    )
                });
                let [before, after] = builder.target.params.rules().around_key(element);
                let (starts, mut sums) = (sums, if after == 1 { sums } else { [Sum::ZERO; 2] });
                for (digit, &limb) in raised.iter().enumerate() {
                    let moved = builder.moved(limb, before);
                    for (half, sum) in sums.iter_mut().enumerate() {
                        let limb =
                            builder.mul_add(prime, *sum, moved, key.limb(index, digit, half));
                        *sum = builder.ir.settle(limb).into();
                    }
                }
                [0, 1].map(|half| match after {
                    1 => sums[half].limb(),
                    _ => {
                        let moved = builder.automorphism(sums[half].limb(), after);
                        builder.add(prime, starts[half], moved)
                    }
                })
            }
        };
        limbs.map(|limb| builder.ir.settle(limb))
    }
}

impl Builder<'_> {
    /// An automorphism that may be the identity.
    pub(super) fn moved(&mut self, limb: Limb, element: u32) -> Limb {
        match element {
            1 => limb,
            _ => self.automorphism(limb, element),
        }
    }

    /// A limb as a sum of multiples of computed limbs, so that a further factor can join theirs.
    pub(super) fn multiples(&self, limb: Limb) -> Vec<(Limb, u64)> {
        let terms = match &self.ir.steps[limb.0].1 {
            Step::Sum {
                start: Sum::Scalar(0),
                terms,
                ..
            } => &terms[..],
            _ => &[],
        };
        let multiple = |&(limb, factor): &(Limb, Factor)| match (factor, &self.ir.steps[limb.0].1) {
            (_, Step::Stored(_)) => None,
            (Factor::Scalar(scalar @ 1..), _) => Some((limb, scalar)),
            _ => None,
        };
        let multiples: Option<Vec<_>> = terms.iter().map(multiple).collect();
        multiples
            .filter(|terms| !terms.is_empty())
            .unwrap_or(vec![(limb, 1)])
    }

    /// Divides several polynomials by P and by the primes between two levels, and rounds once.
    ///
    /// `limbs` gives each polynomial's limb for one prime. It is asked once for each, the divisors first.
    pub(super) fn mod_down(
        &mut self,
        from: Level,
        to: Level,
        mut limbs: impl FnMut(&mut Self, usize) -> Vec<Limb>,
    ) -> Vec<Vec<Limb>> {
        let (p, primes) = (self.target.p(), self.target.pq(from));
        let first_dropped = p.len() + to.limbs();
        let dropped = &primes[first_dropped..];
        let divisors = [p, dropped].concat();

        let mut shares: Vec<Vec<Limb>> = Vec::new();
        for index in (0..p.len()).chain(first_dropped..primes.len()) {
            let limbs = limbs(self, index);
            shares.resize(limbs.len(), Vec::new());
            // A limb of Q is already divided by P.
            let base = if index < p.len() {
                &divisors[..]
            } else {
                dropped
            };
            for (shares, limb) in shares.iter_mut().zip(limbs) {
                let share = self.share(base, primes[index], limb, remainder_offset(&divisors));
                shares.push(self.ir.settle(share));
            }
        }
        let remainders: Vec<_> = shares
            .iter()
            .map(|shares| self.remainder(&divisors, shares))
            .collect();

        let (whole, rest) = (-product(&divisors), product(dropped));
        let mut quotients = vec![Vec::new(); remainders.len()];
        for index in (p.len()..first_dropped).rev() {
            let prime = primes[index];
            for ((limb, remainder), quotient) in limbs(self, index)
                .into_iter()
                .zip(&remainders)
                .zip(&mut quotients)
            {
                let correction = self.residue(remainder, prime, prime.inverse(&whole));
                let terms = self.multiples(limb).into_iter().map(|(limb, scalar)| {
                    (
                        limb,
                        Factor::Scalar(prime.mul(scalar, prime.inverse(&rest))),
                    )
                });
                let limb = self.dot(prime, correction.into(), terms);
                quotient.insert(0, self.ir.settle(limb));
            }
        }
        quotients
    }
}

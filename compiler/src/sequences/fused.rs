//! The steps that end in one division by P and the rescaled primes, and ModRaise.

use std::collections::BTreeSet;

use keyloom_ckks::{Conventions, KeyId, Level, Method};

use super::builder::Builder;
use super::ending::Ending;
use super::extended::Hoisted;
use super::lift::{Lift, remainder_offset};
use super::{Ciphertext, Lowering};
use crate::block::Key;
use crate::integers::product;
use crate::ir::{Factor, Limb, Place, Sum};
use crate::key_form::Change;
use crate::steps::Id;

impl Lowering<'_> {
    pub(super) fn mod_raise(&mut self, operand: Id, level: Level) -> Ciphertext {
        let primes = self.builder.target.q(level);
        self.at(operand, Level(0)).map(|poly| {
            let lift = self.builder.centred_bottom(poly[0]);
            primes
                .iter()
                .map(|&prime| self.builder.residue(&lift, prime, 1))
                .collect()
        })
    }

    /// `c0` joins the remainder of ModDown, which saves its transforms.
    pub(super) fn raise_and_switch(&mut self, operand: Id, boost: u32, level: Level) -> Ciphertext {
        let (key, [c0, c1]) = (self.key(KeyId::FromSparse), self.at(operand, Level(0)));
        let builder = &mut self.builder;
        let (p, q) = (builder.target.p(), builder.target.q(level));
        let [c0, c1] = [c0, c1].map(|poly| builder.centred_bottom(poly[0]));
        let products = |builder: &mut Builder, index: usize, starts: [Sum; 2]| {
            let prime = builder.target.pq(level)[index];
            let digit = builder.residue(&c1, prime, u64::from(boost) % prime.value);
            [0, 1].map(|half| {
                let sum = builder.mul_add(prime, starts[half], digit, key.limb(index, 0, half));
                builder.ir.settle(sum)
            })
        };
        let mut shares = [Vec::new(), Vec::new()];
        for (index, &prime) in p.iter().enumerate() {
            for (shares, sum) in shares
                .iter_mut()
                .zip(products(builder, index, [Sum::ZERO; 2]))
            {
                shares.push(builder.share(p, prime, sum, remainder_offset(p)));
            }
        }
        let (mut remainders, divisor) = (
            shares.map(|shares| builder.remainder(p, &shares)),
            -product(p),
        );
        let weight = &divisor * boost;
        remainders[0].constant += &c0.constant * &weight;
        let terms = c0.terms.iter().map(|(limb, own)| (*limb, own * &weight));
        remainders[0].terms.extend(terms);

        let limbs = q.iter().enumerate().rev().map(|(own, &prime)| {
            let correction = |remainder| {
                builder
                    .residue(remainder, prime, prime.inverse(&divisor))
                    .into()
            };
            let corrections = remainders.each_ref().map(correction);
            products(builder, p.len() + own, corrections)
        });
        let limbs: Vec<[Limb; 2]> = limbs.collect();
        [0, 1].map(|half| limbs.iter().rev().map(|pair| pair[half]).collect())
    }

    pub(super) fn sum_of_products(
        &mut self,
        pairs: &[[Id; 2]],
        addend: Option<Id>,
        to: Level,
    ) -> Ciphertext {
        let operands = pairs.iter().flatten().chain(&addend);
        let from = operands
            .map(|id| self.block.entries[id.0].level)
            .min()
            .expect("there is a pair");
        if self.method == Method::Hks {
            return self.hybrid_products(pairs, addend, [from, to]);
        }
        let (target, values) = (self.builder.target, &self.values);
        let tensor = |builder: &mut Builder, start: Sum, halves: &[(usize, usize)], own: usize| {
            let terms = pairs.iter().flat_map(|[a, b]| {
                halves
                    .iter()
                    .map(move |&(i, j)| (values[a.0][i][own], Factor::Limb(values[b.0][j][own])))
            });
            builder.dot(target.q(from)[own], start, terms)
        };
        let squared: Vec<Limb> = (0..from.limbs())
            .map(|own| tensor(&mut self.builder, Sum::ZERO, &[(1, 1)], own))
            .collect();
        // The rest of the tensor product, which the switched polynomial is added to.
        let rest = |builder: &mut Builder, half: usize, own: usize| {
            let start = addend.map_or(Sum::ZERO, |addend| values[addend.0][half][own].into());
            let halves: [&[_]; 2] = [&[(0, 0)], &[(0, 1), (1, 0)]];
            tensor(builder, start, halves[half], own)
        };
        let key = self.key(KeyId::Relinearise);
        let rest = |builder: &mut Builder, half, own| Some(rest(builder, half, own));
        self.builder
            .klss_switch_to(to, &squared, key, Ending::PLAIN, rest)
    }

    /// Works by prime, so that no baby step is ever stored whole.
    pub(super) fn matrix_product(
        &mut self,
        operand: Id,
        buffer: u8,
        elements: &[[u32; 2]],
        to: Level,
    ) -> Ciphertext {
        let (from, method) = (self.block.entries[operand.0].level, self.method);
        let (x, primes) = (self.at(operand, from), self.builder.target.pq(from));
        let [babies, giants] = [0, 1].map(|kind| {
            let steps: BTreeSet<u32> = elements
                .iter()
                .map(|pair| pair[kind])
                .filter(|&element| element != 1)
                .collect();
            steps
                .into_iter()
                .map(|element| (element, self.key(KeyId::Galois(element))))
                .collect::<Vec<_>>()
        });
        let hoisted = babies.iter().map(|&(element, key)| match key.change {
            Change::Permuted(_) => (1, key),
            _ => (element, key),
        });
        let mut inner = InnerSums {
            switch: Hoisted::new(&mut self.builder, &x[1], hoisted.collect(), method),
            x,
            babies,
            giants: giants.iter().map(|&(element, _)| element).collect(),
            buffer,
            log_repeat: self.block.log_repeat,
            elements,
        };
        if giants.is_empty() {
            return pair(
                self.builder
                    .mod_down(from, to, |builder, index| inner.at(builder, index).0.into()),
            );
        }

        let mut sums = vec![[Sum::ZERO; 2]; primes.len()];
        let seconds = self.builder.mod_down(from, from, |builder, index| {
            let (rest, seconds) = inner.at(builder, index);
            sums[index] = rest.map(Sum::Limb);
            seconds
        });
        // Centred digits commute with an automorphism, and the polynomial has fewer limbs than they have.
        let moves_first = self.builder.target.params.conventions() == Conventions::Keyloom;
        let switches = seconds.iter().zip(giants).map(|(poly, (element, key))| {
            let [first, later] = if moves_first {
                [element, 1]
            } else {
                [1, element]
            };
            let moved = poly.iter().map(|&limb| self.builder.moved(limb, first));
            let moved: Vec<Limb> = moved.collect();
            Hoisted::new(&mut self.builder, &moved, vec![(later, key)], method)
        });
        let mut switches: Vec<Hoisted> = switches.collect();
        pair(self.builder.mod_down(from, to, |builder, index| {
            let add =
                |sums, switch: &mut Hoisted| switch.add_to(builder, sums, 0, index).map(Sum::Limb);
            switches
                .iter_mut()
                .fold(sums[index], add)
                .map(Sum::limb)
                .into()
        }))
    }

    pub(super) fn key(&self, id: KeyId) -> Key {
        self.block.keys[&(id, self.method)]
    }
}

impl Builder<'_> {
    /// The centred integers of a limb modulo q_0.
    fn centred_bottom(&mut self, limb: Limb) -> Lift {
        let bottom = self.target.q(Level(0));
        let share = self.share(bottom, bottom[0], limb, remainder_offset(bottom));
        self.remainder(bottom, &[share])
    }
}

/// The sums of diagonals times baby steps, one for each giant step.
struct InnerSums<'a> {
    x: Ciphertext,
    switch: Hoisted,
    /// The elements other than 1, the baby steps with their keys.
    babies: Vec<(u32, Key)>,
    giants: Vec<u32>,
    buffer: u8,
    log_repeat: u32,
    elements: &'a [[u32; 2]],
}

impl InnerSums<'_> {
    /// Modulo one prime: all that needs no further key switch, and each giant step's second polynomial.
    fn at(&mut self, builder: &mut Builder, index: usize) -> ([Limb; 2], Vec<Limb>) {
        let primes = builder.target.pq(Level(self.x[0].len() - 1));
        let (prime, own) = (primes[index], index.checked_sub(builder.target.p().len()));
        // The last is for the diagonals that take no giant step.
        let mut sums = vec![[Sum::ZERO; 2]; self.giants.len() + 1];
        let switched = self.babies.iter().enumerate();
        let switched = switched.map(|(which, &(baby, key))| (Some((which, key.change)), baby));
        for (which, baby) in [(None, 1)].into_iter().chain(switched) {
            let limbs = match (which, own) {
                (Some((which, change)), _) => {
                    let [before, after] = match change {
                        Change::Permuted(_) => [1, baby],
                        _ => [baby, 1],
                    };
                    let c0 = own.map(|own| builder.moved(self.x[0][own], before));
                    let starts = [c0.map_or(Sum::ZERO, Sum::Limb), Sum::ZERO];
                    let sums = self.switch.add_to(builder, starts, which, index);
                    sums.map(|sum| builder.moved(sum, after))
                }
                (None, Some(own)) => [self.x[0][own], self.x[1][own]],
                (None, None) => continue,
            };
            for (number, [_, giant]) in self
                .elements
                .iter()
                .enumerate()
                .filter(|(_, pair)| pair[0] == baby)
            {
                let rows = builder.target.limb_rows() >> self.log_repeat;
                let place = Place {
                    buffer: self.buffer,
                    offset: (number * primes.len() + index) as u32 * rows,
                };
                let diagonal = match self.log_repeat {
                    0 => Factor::Stored(place),
                    log_repeat => Factor::Repeated { place, log_repeat },
                };
                let group = self
                    .giants
                    .binary_search(giant)
                    .unwrap_or(self.giants.len());
                for (sum, limb) in sums[group].iter_mut().zip(limbs) {
                    let limb = builder.mul_add(prime, *sum, limb, diagonal);
                    *sum = builder.ir.settle(limb).into();
                }
            }
        }

        // A sum with no baby step has no term modulo P.
        let as_limb = |builder: &mut Builder, sum| match sum {
            Sum::Limb(limb) => limb,
            Sum::Scalar(_) => builder.mul_add(prime, sum, self.x[0][0], Factor::Scalar(0)),
        };
        let [mut first, second] = sums.pop().expect("there is a last group");
        let mut seconds = Vec::new();
        for ([c0, c1], &giant) in sums.into_iter().zip(&self.giants) {
            if let Sum::Limb(c0) = c0 {
                let moved = builder.automorphism(c0, giant);
                let limb = builder.add(prime, first, moved);
                first = builder.ir.settle(limb).into();
            }
            seconds.push(as_limb(builder, c1));
        }
        ([first, second].map(|sum| as_limb(builder, sum)), seconds)
    }
}

pub(super) fn pair(polys: Vec<Vec<Limb>>) -> Ciphertext {
    polys.try_into().expect("two polynomials were divided")
}

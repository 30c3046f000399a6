//! The steps that end in one division by P and the rescaled primes, and ModRaise.

use std::collections::BTreeSet;

use keyloom_ckks::{KeyId, Level, Method};

use super::builder::Builder;
use super::ending::Ending;
use super::extended::Hoisted;
use super::lift::remainder_offset;
use super::{Ciphertext, Lowering};
use crate::block::Key;
use crate::ir::{Factor, Limb, Place, Sum};
use crate::program::Id;

impl Lowering<'_> {
    pub(super) fn mod_raise(&mut self, operand: Id, level: Level) -> Ciphertext {
        let primes = self.builder.target.q(level);
        let bottom = &primes[..1];
        self.at(operand, Level(0)).map(|poly| {
            let share = self
                .builder
                .share(bottom, bottom[0], poly[0], remainder_offset(bottom));
            let lift = self.builder.remainder(bottom, &[share]);
            primes
                .iter()
                .map(|&prime| self.builder.residue(&lift, prime, 1))
                .collect()
        })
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
        if self.method == Method::Klss {
            let rest = |builder: &mut Builder, half, own| Some(rest(builder, half, own));
            return self
                .builder
                .klss_switch_to(to, &squared, key, Ending::PLAIN, rest);
        }
        let mut switch = Hoisted::new(&mut self.builder, &squared, vec![(1, key)], self.method);
        pair(self.builder.mod_down(from, to, |builder, index| {
            let starts = index
                .checked_sub(target.p().len())
                .map_or([Sum::ZERO; 2], |own| {
                    [0, 1].map(|half| rest(builder, half, own).into())
                });
            switch.add_to(builder, starts, 0, index).into()
        }))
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
        let mut inner = InnerSums {
            switch: Hoisted::new(&mut self.builder, &x[1], babies.clone(), method),
            x,
            babies: babies.iter().map(|&(element, _)| element).collect(),
            giants: giants.iter().map(|&(element, _)| element).collect(),
            buffer,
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
        let switches = seconds
            .iter()
            .zip(giants)
            .map(|(poly, key)| Hoisted::new(&mut self.builder, poly, vec![key], method));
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

    fn key(&self, id: KeyId) -> Key {
        self.block.keys[&(id, self.method)]
    }
}

/// The sums of diagonals times baby steps, one for each giant step.
struct InnerSums<'a> {
    x: Ciphertext,
    switch: Hoisted,
    /// The elements other than 1.
    babies: Vec<u32>,
    giants: Vec<u32>,
    buffer: u8,
    elements: &'a [[u32; 2]],
}

impl InnerSums<'_> {
    /// Modulo one prime: all that needs no further key switch, and each giant step's second polynomial.
    fn at(&mut self, builder: &mut Builder, index: usize) -> ([Limb; 2], Vec<Limb>) {
        let primes = builder.target.pq(Level(self.x[0].len() - 1));
        let (prime, own) = (primes[index], index.checked_sub(builder.target.p().len()));
        // The last is for the diagonals that take no giant step.
        let mut sums = vec![[Sum::ZERO; 2]; self.giants.len() + 1];
        let switched = self
            .babies
            .iter()
            .copied()
            .enumerate()
            .map(|(which, baby)| (Some(which), baby));
        for (which, baby) in [(None, 1)].into_iter().chain(switched) {
            let c0 = own.map(|own| builder.moved(self.x[0][own], baby));
            let limbs = match (which, own) {
                (Some(which), _) => self.switch.add_to(
                    builder,
                    [c0.map_or(Sum::ZERO, Sum::Limb), Sum::ZERO],
                    which,
                    index,
                ),
                (None, Some(own)) => [self.x[0][own], self.x[1][own]],
                (None, None) => continue,
            };
            for (number, [_, giant]) in self
                .elements
                .iter()
                .enumerate()
                .filter(|(_, pair)| pair[0] == baby)
            {
                let offset = (number * primes.len() + index) as u32 * builder.target.limb_rows();
                let diagonal = Factor::Stored(Place {
                    buffer: self.buffer,
                    offset,
                });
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

fn pair(polys: Vec<Vec<Limb>>) -> Ciphertext {
    polys.try_into().expect("two polynomials were divided")
}

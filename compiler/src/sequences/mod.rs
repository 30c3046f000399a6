//! From a block of ciphertext operations to the IR's steps on limbs.

mod builder;
mod ending;
mod extended;
mod fused;
mod hybrid;
mod klss;
mod lift;
mod overlap;
mod products;

use keyloom_ckks::{KeyId, Level, Method, Permutes};

use self::builder::Builder;
use self::ending::Ending;
use crate::block::{Block, Key, Storage};
use crate::ir::{self, Factor, Home, Ir, Limb, Place, Sum};
use crate::steps::{Id, Step, Weight};
use crate::target::Target;

type Ciphertext = [Vec<Limb>; 2];

impl Key {
    fn limb(self, group: usize, digit: usize, half: usize) -> Factor {
        Factor::Stored(Place {
            buffer: self.buffer,
            offset: self.layout.row(group, digit, half),
        })
    }
}

/// The steps of a block under one method, which may use `room` slots of the data banks.
pub(crate) fn lower(target: &Target, block: &Block, method: Method, room: u32) -> Ir {
    let target = &target.with_last_of_p(block.special_primes.unwrap_or(target.p().len()));
    let mut lowering = Lowering {
        builder: Builder {
            target,
            ir: Ir::default(),
            room,
        },
        block,
        method,
        values: Vec::new(),
    };
    for entry in &block.entries {
        let value = match (&entry.step, &entry.storage) {
            (Step::Input, Some(storage)) => lowering.given(storage, entry.level),
            (step, _) => lowering.step(step, entry.level),
        };
        lowering.values.push(value);
    }
    lowering.deliver_results();
    lowering.builder.ir.fold_scalars();
    lowering.builder.ir
}

struct Lowering<'a> {
    builder: Builder<'a>,
    block: &'a Block,
    method: Method,
    values: Vec<Ciphertext>,
}

impl Lowering<'_> {
    fn step(&mut self, step: &Step, level: Level) -> Ciphertext {
        match *step {
            Step::Input => unreachable!("a block's inputs have storage"),
            Step::Combine { ref terms, offset } => [0, 1].map(|half| {
                let offset = offset.filter(|_| half == 0);
                let limbs = 0..level.limbs();
                limbs
                    .map(|index| self.combine(terms, offset, half, index))
                    .collect()
            }),
            Step::Mul(a, b) => self.mul(self.at(a, level), self.at(b, level)),
            Step::Rescale(a) => {
                let polys = self.values[a.0].each_ref();
                polys.map(|poly| self.builder.rescale(poly, level))
            }
            Step::Galois(a, element) => self.galois(self.at(a, level), element),
            Step::KeySwitch(a, key) => self.key_switch(self.at(a, level), key, 1),
            Step::Products { ref pairs, addend } => self.sum_of_products(pairs, addend, level),
            Step::Matrix {
                operand,
                plaintexts,
                ref elements,
            } => self.matrix_product(operand, plaintexts as u8, elements, level),
            Step::RaiseAndSwitch(a, boost) => self.raise_and_switch(a, boost, level),
            Step::Raise(a) => self.mod_raise(a, level),
            Step::Ntt(a) => self.map(a, level, |builder, index, limb| {
                builder.ntt(builder.target.q(level)[index], limb)
            }),
        }
    }

    /// One limb of a weighted sum.
    fn combine(
        &mut self,
        terms: &[(Id, Weight)],
        offset: Option<Weight>,
        half: usize,
        index: usize,
    ) -> Limb {
        let prime = self.builder.target.q(Level(index))[index];
        let rows = self.builder.target.limb_rows();
        let factor = |weight| match weight {
            Weight::Integer(integer) => Factor::Scalar(prime.residue(&integer.into())),
            Weight::Plain(buffer) => Factor::Stored(Place {
                buffer: buffer as u8,
                offset: index as u32 * rows,
            }),
        };
        let mut pairs: Vec<(Limb, Factor)> = terms
            .iter()
            .map(|&(value, weight)| (self.values[value.0][half][index], factor(weight)))
            .collect();
        let offset = offset.map(factor);
        if let Some(Factor::Stored(place)) = offset {
            pairs.push((self.limb(ir::Step::Stored(place)), Factor::Scalar(1)));
        }
        // A term whose factor is 1 takes no pass if the sum starts from it.
        let whole = pairs
            .iter()
            .position(|(_, factor)| matches!(factor, Factor::Scalar(1)));
        let start = match (offset, whole) {
            (Some(Factor::Scalar(scalar)), _) => Sum::Scalar(scalar),
            (_, Some(position)) => pairs.remove(position).0.into(),
            (_, None) => Sum::ZERO,
        };
        self.builder.dot(prime, start, pairs)
    }

    fn mul(&mut self, [a0, a1]: Ciphertext, [b0, b1]: Ciphertext) -> Ciphertext {
        if self.method == Method::Hks && self.builder.target.hardware.lane().primes.radix_bits() > 0
        {
            let (key, ending) = (
                self.block.keys[&(KeyId::Relinearise, Method::Hks)],
                self.ending(1),
            );
            return self
                .builder
                .hybrid_product([[a0, a1], [b0, b1]], key, ending);
        }
        let zeros = vec![Sum::ZERO; a0.len()];
        let squared = self.add_products(&zeros, &[(&a1, &b1)]);
        let [u0, u1] = self.switch(&squared, KeyId::Relinearise, 1);
        [
            self.add_products(&u0, &[(&a0, &b0)]),
            self.add_products(&u1, &[(&a0, &b1), (&a1, &b0)]),
        ]
    }

    fn add_products(
        &mut self,
        sums: &[impl Into<Sum> + Copy],
        pairs: &[(&[Limb], &[Limb])],
    ) -> Vec<Limb> {
        let primes = self.builder.target.q(Level(sums.len() - 1));
        let limb = |(index, &prime)| {
            let index: usize = index;
            let pairs = pairs
                .iter()
                .map(|(a, b)| (a[index], Factor::Limb(b[index])));
            self.builder.dot(prime, sums[index].into(), pairs)
        };
        primes.iter().enumerate().map(limb).collect()
    }

    fn galois(&mut self, [c0, c1]: Ciphertext, element: u32) -> Ciphertext {
        let key = KeyId::Galois(element);
        let moved = |builder: &mut Builder, poly: Vec<Limb>| -> Vec<Limb> {
            let limbs = poly.into_iter();
            limbs
                .map(|limb| builder.automorphism(limb, element))
                .collect()
        };
        match self.builder.target.params.rules().permutes {
            Permutes::First => {
                let polys = [c0, c1].map(|poly| moved(&mut self.builder, poly));
                self.key_switch(polys, key, 1)
            }
            Permutes::Sums => {
                let c0 = moved(&mut self.builder, c0);
                self.key_switch([c0, c1], key, element)
            }
            Permutes::Last => {
                let polys = self.key_switch([c0, c1], key, 1);
                polys.map(|poly| moved(&mut self.builder, poly))
            }
        }
    }

    /// The automorphism of `element` is applied to the inner products.
    fn key_switch(&mut self, [c0, c1]: Ciphertext, key: KeyId, element: u32) -> Ciphertext {
        let [u0, u1] = self.switch(&c1, key, element);
        let primes = self.builder.target.q(Level(c0.len() - 1));
        let limbs = primes.iter().zip(u0).zip(c0);
        let sum = limbs.map(|((&prime, u0), c0)| self.builder.add(prime, u0, c0));
        [sum.collect(), u1]
    }

    fn switch(&mut self, poly: &[Limb], key: KeyId, element: u32) -> Ciphertext {
        let key = self.block.keys[&(key, self.method)];
        let ending = self.ending(element);
        match self.method {
            Method::Hks => self.builder.hybrid_switch(poly, key, ending),
            Method::Klss => self.builder.klss_switch(poly, key, ending),
        }
    }

    fn ending(&self, element: u32) -> Ending {
        Ending {
            element,
            rounds: self.builder.target.params.rules().rounds_mod_down,
        }
    }

    fn at(&self, value: Id, level: Level) -> Ciphertext {
        let polys = self.values[value.0].each_ref();
        polys.map(|poly| poly[..level.limbs()].to_vec())
    }

    fn map(
        &mut self,
        value: Id,
        level: Level,
        pass: impl Fn(&mut Builder, usize, Limb) -> Limb,
    ) -> Ciphertext {
        self.at(value, level).map(|poly| {
            let limbs = poly.into_iter().enumerate();
            limbs
                .map(|(index, limb)| pass(&mut self.builder, index, limb))
                .collect()
        })
    }

    fn given(&mut self, storage: &Storage, level: Level) -> Ciphertext {
        [0, 1].map(|half| {
            let limbs = 0..level.limbs();
            limbs
                .map(|index| self.limb(ir::Step::Given(self.home(storage, half, index))))
                .collect()
        })
    }

    fn limb(&mut self, step: ir::Step) -> Limb {
        self.builder.ir.push(self.builder.target.width(), step)
    }

    fn home(&self, storage: &Storage, half: usize, index: usize) -> Home {
        let (limb, rows) = (
            Target::ciphertext_limb(half, index),
            self.builder.target.limb_rows(),
        );
        match storage {
            &Storage::Buffer(buffer) => Home::Hbm(Place {
                buffer,
                offset: limb as u32 * rows,
            }),
            Storage::Chip(slots) => Home::Chip(slots[limb] * rows),
        }
    }

    /// Prime by prime, so that results that share an operand or a twiddle table load it once.
    fn deliver_results(&mut self) {
        for index in (0..self.builder.target.params.wide_q().len()).rev() {
            for (entry, value) in self.block.entries.iter().zip(&self.values) {
                let is_result = entry.step != Step::Input && index < entry.level.limbs();
                let Some(storage) = entry.storage.as_ref().filter(|_| is_result) else {
                    continue;
                };
                for (half, poly) in value.iter().enumerate() {
                    let home = self.home(storage, half, index);
                    self.builder.ir.deliver(poly[index], home);
                }
            }
        }
    }
}

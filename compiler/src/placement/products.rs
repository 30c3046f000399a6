//! Products of many factors, at the least depth: the two highest are always multiplied first.

use std::cmp::Reverse;

use keyloom_input::Diagnostic;

use super::plan::Piece;
use super::{Factors, Placer, Sum, Term};
use crate::clear::Clear;
use crate::program::Value;

/// A weight that leaves a factor smaller than this would drown it in noise, and so comes last.
const SMALLEST_FACTOR: f64 = 1.0 / 1024.0;

impl Placer {
    /// The level of a weighted product if each multiplication spends one. It may be negative.
    pub(super) fn level_of_product(&self, factors: &Factors, weight: &Clear) -> i64 {
        let mut levels = Vec::from_iter((!weight.is_whole()).then_some(i64::MAX));
        for (&id, &exponent) in factors {
            let level = self.latest(id).level().0 as i64;
            levels.extend(set_bits(exponent).map(|bit| level - i64::from(bit)));
        }
        levels.sort_unstable();
        while let [.., second, _] = levels[..] {
            levels.truncate(levels.len() - 2);
            levels.insert(levels.partition_point(|&level| level < second), second - 1);
        }
        levels[0]
    }

    /// Computes all of a product but its last multiplication.
    pub(super) fn piece_of(
        &mut self,
        factors: &Factors,
        weight: &Clear,
    ) -> Result<Piece, Diagnostic> {
        let mut values = Vec::new();
        for (&id, &exponent) in factors {
            let is_alone = factors.len() == 1 && exponent.is_power_of_two() && exponent > 1;
            let bits: Vec<u32> = if is_alone {
                vec![exponent.ilog2() - 1; 2]
            } else {
                set_bits(exponent).collect()
            };
            for bit in bits {
                let base = self.latest(id);
                values.push((0..bit).try_fold(base, |power, _| self.product(power, power))?);
            }
        }
        let mut weight = weight.clone();
        loop {
            values
                .iter_mut()
                .for_each(|value| *value = self.latest(value.id));
            values.sort_by_key(|value| Reverse(value.level()));
            let fraction_first = !weight.is_whole() && !self.drowns(values[0], &weight);
            match values[..] {
                [value] => return Ok(Piece::Linear(value, weight)),
                [a, b] if weight.is_whole() || fraction_first || a.level() == b.level() => {
                    return Ok(Piece::Pair([a, b], weight));
                }
                [a, b, c, ..] if fraction_first => {
                    let weight = std::mem::replace(&mut weight, 1.0.into());
                    // If `a` is still among the two highest with its weight, one sum does both steps.
                    if a.level() > c.level() {
                        values[1] = self.compute(Sum::of(Term::pair(a, b), weight))?;
                        values.remove(0);
                    } else {
                        values[0] = self.compute(Sum::of(Term::linear(a), weight))?;
                    }
                }
                _ => {
                    values[1] = self.product(values[0], values[1])?;
                    values.remove(0);
                }
            }
        }
    }

    fn drowns(&self, value: Value, weight: &Clear) -> bool {
        weight.largest() * self.bounds(value).data.magnitude().max(1.0) < SMALLEST_FACTOR
    }

    fn product(&mut self, a: Value, b: Value) -> Result<Value, Diagnostic> {
        let key = [a.id.min(b.id), a.id.max(b.id)];
        if !self.products.contains_key(&key) {
            let product = self.compute(Sum::of(Term::pair(a, b), 1.0.into()))?;
            self.products.insert(key, product);
        }
        Ok(self.products[&key])
    }
}

fn set_bits(exponent: u32) -> impl Iterator<Item = u32> {
    (0..u32::BITS).filter(move |bit| exponent >> bit & 1 == 1)
}

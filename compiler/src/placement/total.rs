//! The sum of a vector's slots, by rotations that double the terms each time.

use std::sync::Arc;

use keyloom_input::Diagnostic;

use super::{Placer, Sum, Term};
use crate::clear::Clear;
use crate::program::Value;
use crate::range::{Bounds, Interval};
use crate::steps::Note;

/// Which slots of a vector of `length` values are added up, and where.
#[derive(Clone, Debug)]
pub(crate) enum Window {
    /// Zeros follow the values. The first `reach` slots get the total, and the rest get sums of some of the values.
    Padded { length: usize, reach: usize },
    /// Anything may follow the values. Only slot 0 gets the total.
    Exact { length: usize },
    /// Zeros follow the values, and as many whole copies as fit take their place.
    Copies { length: usize },
    /// To the vector is added its rotation by each of these in turn.
    Strides(Arc<[i64]>),
}

/// A total that waits for its weight, since its terms may be able to take that at no cost.
#[derive(Clone, Debug)]
pub(super) struct Total {
    terms: Sum,
    window: Window,
    bounds: Option<Bounds>,
    unweighted: Option<Value>,
}

impl Placer {
    /// The total of the slots of `terms`, which will have these bounds.
    pub fn total(
        &mut self,
        terms: Sum,
        window: Window,
        bounds: Option<Bounds>,
    ) -> Result<Sum, Diagnostic> {
        let terms = self.compute_totals(terms)?;
        self.totals.push(Total {
            terms,
            window,
            bounds,
            unweighted: None,
        });
        Ok(Sum::of(Term::Total(self.totals.len() - 1), 1.0.into()))
    }

    /// The same sum, with ciphertexts in place of its totals.
    pub fn compute_totals(&mut self, mut sum: Sum) -> Result<Sum, Diagnostic> {
        for (term, weight) in sum.terms.split_off(&Term::Total(0)) {
            let Term::Total(index) = term else {
                unreachable!("totals are the last terms")
            };
            let (value, weight) = self.compute_total(index, weight)?;
            sum.add_term(Term::linear(value), weight, self.slots());
        }
        Ok(sum)
    }

    /// A total, and the weight that it still needs.
    fn compute_total(&mut self, index: usize, weight: Clear) -> Result<(Value, Clear), Diagnostic> {
        let total = self.totals[index].clone();
        if let Some(value) = total.unweighted {
            return Ok((value, weight));
        }
        if let Clear::Number(factor) = weight
            && !weight.is_whole()
        {
            let weighted = total.terms.clone().times(&weight);
            if self.level_of(&weighted) == self.level_of(&total.terms) {
                let value = self.compute_with(weighted, Some(total.window))?;
                if let Some(bounds) = total.bounds {
                    self.state_bounds(value, bounds.map(|part| part * Interval::from(factor)));
                }
                return Ok((value, 1.0.into()));
            }
        }
        let value = self.compute_with(total.terms, Some(total.window))?;
        total
            .bounds
            .into_iter()
            .for_each(|bounds| self.state_bounds(value, bounds));
        self.totals[index].unweighted = Some(value);
        Ok((value, weight))
    }

    pub(super) fn add_up(&mut self, vector: Value, window: &Window) -> Result<Value, Diagnostic> {
        let (sum, count) = match *window {
            Window::Strides(ref strides) => (
                strides
                    .iter()
                    .try_fold(vector, |sum, &stride| self.add_rotations(sum, 2, stride))?,
                None,
            ),
            Window::Padded { length, reach } => {
                let width = length.next_power_of_two();
                let covered = match reach {
                    1 => width,
                    reach => (reach + width - 1).next_power_of_two().min(self.slots()),
                };
                // Copies of the vector come first, so that each slot within reach has a whole one ahead of it.
                let copies = self.add_rotations(vector, covered / width, -(width as i64))?;
                (self.add_rotations(copies, width, 1)?, Some(length))
            }
            Window::Exact { length } => (self.add_rotations(vector, length, 1)?, Some(length)),
            Window::Copies { length } => (
                self.add_rotations(vector, self.slots() / length, -(length as i64))?,
                None,
            ),
        };
        // The total gets bounds of its own, so it can't be the vector itself.
        let sum = if sum == vector {
            self.program.copy(vector)?
        } else {
            sum
        };
        if let Some(count) = count {
            self.program.note(
                sum,
                Note::Total {
                    vector: vector.id,
                    count,
                },
            );
        }
        Ok(sum)
    }

    /// The sum of `count` rotations of a value: by 0, by `stride`, by twice that, and so on.
    fn add_rotations(
        &mut self,
        value: Value,
        count: usize,
        stride: i64,
    ) -> Result<Value, Diagnostic> {
        // `block` is the sum of 2^bit rotations, and `sum` that of as many as the count's lower bits say.
        let (mut block, mut sum) = (value, None);
        for bit in 0..=count.ilog2() {
            let mut plus_rotated = |value: Value| {
                let rotated = self.program.rotate_by_route(value, stride << bit)?;
                self.program.sum(block, 1.0, rotated.into())
            };
            if count >> bit & 1 == 1 {
                sum = Some(sum.map_or(Ok(block), &mut plus_rotated)?);
            }
            if bit < count.ilog2() {
                block = plus_rotated(block)?;
            }
        }
        Ok(sum.expect("the count's highest bit is set"))
    }
}

//! The sum of a vector's slots, by rotations that double the terms each time.

use keyloom_input::Diagnostic;

use super::{Clear, Placer, Sum, Term};
use crate::program::{Bounds, Interval, Value};

/// Which slots are added, and where their total is wanted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    /// The vector's. Zeros follow it.
    pub length: usize,
    /// So many of the first slots get the total. The rest get sums of some of the terms.
    pub reach: usize,
}

/// A total that waits for its weight, since its terms may be able to take that at no cost.
#[derive(Clone, Debug)]
pub(super) struct Total {
    terms: Sum,
    window: Window,
    bounds: Bounds,
    unweighted: Option<Value>,
}

impl Placer {
    /// The total of the slots of `terms`, which will have these bounds.
    pub fn total(&mut self, terms: Sum, window: Window, bounds: Bounds) -> Result<Sum, Diagnostic> {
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
                let bounds = total.bounds.map(|part| part * Interval::from(factor));
                self.program.set_bounds(value, bounds);
                return Ok((value, 1.0.into()));
            }
        }
        let value = self.compute_with(total.terms, Some(total.window))?;
        self.program.set_bounds(value, total.bounds);
        self.totals[index].unweighted = Some(value);
        Ok((value, weight))
    }

    pub(super) fn add_up(&mut self, vector: Value, window: Window) -> Result<Value, Diagnostic> {
        let width = window.length.next_power_of_two();
        let covered = match window.reach {
            1 => width,
            reach => (reach + width - 1).next_power_of_two().min(self.slots()),
        };
        // Copies of the vector come first, so that each slot within reach has a whole one ahead of it.
        let copies = (width.ilog2()..covered.ilog2()).map(|bit| -(1 << bit));
        // The total gets bounds of its own, so it can't be the vector itself.
        let mut sum = if covered == 1 {
            self.program.copy(vector)?
        } else {
            vector
        };
        for steps in copies.chain((0..width.ilog2()).map(|bit| 1 << bit)) {
            let rotated = self.rotate(sum, steps)?;
            sum = self.program.sum(sum, 1.0, rotated.into())?;
        }
        self.program.count_as_total(sum, vector, window.length);
        Ok(sum)
    }
}

//! Which primes of P and Q each key switch uses.

use keyloom_ckks::Level;

use super::{Id, Program, Shape, Step};

impl Program {
    /// The highest level of a step's keys that it reads.
    pub(crate) fn key_level(&self, id: Id) -> Level {
        self.switch_level(id).max(self.level(id))
    }

    pub(crate) fn special_primes(&self, id: Id) -> usize {
        let node = &self.nodes[id.0];
        self.special_primes_for(&node.step, node.shape)
    }

    /// A product needs fewer than a rotation, as its key's noise is divided by a rescale.
    pub(super) fn special_primes_for(&self, step: &Step, shape: Shape) -> usize {
        let levels = step.operands().into_iter().map(|id| self.level(id));
        let level = levels.min().unwrap_or(Level(0));
        let slack = match *step {
            Step::Matrix { plaintexts, .. } => {
                let diagonals = self.plaintexts[plaintexts].diagonals.as_ref();
                return diagonals.expect("a matrix has diagonals").special_primes;
            }
            Step::Products { .. } => self.divisor(level, shape.level),
            Step::Mul(a, b) => {
                let scales = [a, b].map(|id| self.nodes[id.0].shape.scale);
                let next_divisor = self.params().wide_q()[level.0] as f64;
                scales.into_iter().fold(next_divisor, f64::min).max(1.0)
            }
            Step::RaiseAndSwitch(_, boost) => {
                // The noise of each digit's key is in the merged one.
                let digits = self.params().digits(shape.level).len() as f64;
                1.0 / (f64::from(boost) * digits.sqrt())
            }
            _ => 1.0,
        };
        self.params().special_primes(level, slack.log2())
    }
}

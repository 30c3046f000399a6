//! Which primes of P and Q each key switch uses.

use keyloom_ckks::Level;

use super::{Id, Step, Steps};

impl Steps {
    /// The highest level of a step's keys that it reads.
    pub fn key_level(&self, id: Id) -> Level {
        self.switch_level(id).max(self.level(id))
    }

    /// A product needs fewer than a rotation, as its key's noise is divided by a rescale.
    pub fn special_primes(&self, id: Id) -> usize {
        let level = self.switch_level(id);
        let slack = match self.nodes[id.0].step {
            Step::Matrix { plaintexts, .. } => {
                let diagonals = self.plaintexts[plaintexts].diagonals.as_ref();
                return diagonals.expect("a matrix has diagonals").special_primes;
            }
            Step::Products { .. } => self.divisor(level, self.level(id)),
            Step::Mul(a, b) => {
                let next_divisor = self.params().wide_q()[level.0] as f64;
                next_divisor.min(self.scale(a)).min(self.scale(b)).max(1.0)
            }
            Step::RaiseAndSwitch(_, boost) => {
                // The noise of each digit's key is in the merged one.
                let digits = self.params().digits(self.level(id)).len() as f64;
                1.0 / (f64::from(boost) * digits.sqrt())
            }
            _ => 1.0,
        };
        self.params().special_primes(level, slack.log2())
    }
}

//! Tells when a ciphertext has lost its mask, as `x - x` has, so that any key decrypts it.
//!
//! Each ciphertext gets a number modulo a prime that stands for its second polynomial. Sums act on it
//! as they act on that polynomial, and every other step hashes it. Zero means no mask.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::Ranges;
use crate::steps::{Id, Step, Weight};

/// The largest prime that a float holds exactly.
const PRIME: u64 = (1 << 53) - 111;

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    1 + hasher.finish() % (PRIME - 1)
}

impl Ranges {
    /// For the first step that has not been analysed yet.
    pub(super) fn mask_of(&self, step: &Step) -> u64 {
        let mask = |id: Id| self.masks[id.0];
        let is_zero = |id: Id| mask(id) == 0 && self.bounds(id).all().magnitude() == 0.0;
        let product = |[a, b]: [Id; 2]| {
            let is_bare = is_zero(a) || is_zero(b) || mask(a) == 0 && mask(b) == 0;
            if is_bare {
                0
            } else {
                hash([a.min(b), a.max(b)])
            }
        };
        match *step {
            Step::Input => hash(self.masks.len()),
            Step::Combine { ref terms, .. } => terms.iter().fold(0, |sum, &(id, weight)| {
                let weight = match weight {
                    Weight::Integer(integer) => integer.value().rem_euclid(PRIME as f64) as u64,
                    Weight::Plain(index) if self.summaries[index].row_sum == 0.0 => 0,
                    Weight::Plain(index) => hash(index),
                };
                let term = u128::from(weight) * u128::from(mask(id));
                ((u128::from(sum) + term) % u128::from(PRIME)) as u64
            }),
            Step::Mul(a, b) => product([a, b]),
            Step::Products { ref pairs, addend } => {
                let terms = pairs.iter().copied().map(product).chain(addend.map(mask));
                terms.fold(0, |sum, term| (sum + term) % PRIME)
            }
            Step::Matrix { plaintexts, .. } if self.summaries[plaintexts].row_sum == 0.0 => 0,
            Step::Matrix { operand, .. }
            | Step::Rescale(operand)
            | Step::Galois(operand, _)
            | Step::KeySwitch(operand, _)
            | Step::Ntt(operand)
            | Step::RaiseAndSwitch(operand, _)
            | Step::Raise(operand) => {
                // The same step on equal operands gives equal results, whatever their names.
                let mut anonymous = step.clone();
                anonymous.rename(|id| *id = Id(0), |_| {});
                match mask(operand) {
                    0 => 0,
                    mask => hash((anonymous, mask)),
                }
            }
        }
    }
}

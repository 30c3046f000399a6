//! What follows a key switch's inner products, which is where libraries differ.

use super::builder::Builder;
use super::lift::{Lift, remainder_offset};
use crate::ir::{Limb, Sum};
use crate::target::Modulus;

#[derive(Clone, Copy, Debug)]
pub(super) struct Ending {
    /// The automorphism that the inner products go through before ModDown, or 1.
    pub element: u32,
    /// Whether ModDown rounds. If not, it subtracts the plain sum of its shares.
    pub rounds: bool,
}

impl Ending {
    /// A division that rounds, and nothing else.
    pub const PLAIN: Self = Self {
        element: 1,
        rounds: true,
    };

    /// What must be added to each share of [`Ending::remainder`].
    pub fn offset(self, divisors: &[Modulus]) -> Sum {
        if self.rounds {
            remainder_offset(divisors)
        } else {
            Sum::ZERO
        }
    }

    /// What the division by these primes subtracts.
    pub fn remainder(self, builder: &mut Builder, divisors: &[Modulus], shares: &[Limb]) -> Lift {
        if self.rounds {
            builder.remainder(divisors, shares)
        } else {
            Lift::of_shares(divisors, shares, false)
        }
    }
}

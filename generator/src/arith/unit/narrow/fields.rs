//! The modulus word of a narrow lane, as wires.

use keyloom_machine::lane::{Lane, Width};
use keyloom_machine::reduction::{MU, NEGATED, PLAIN, SHIFT, WIDE};

use crate::arith::barrett::{Barrett, Divisor};
use crate::dsl::Wire;

pub(crate) const NARROW: Barrett = Barrett::new(Lane::BARRETT.primes.sizes()).unwrap();
pub(super) const WIDE_BITS: u32 = Width::Wide.bits();

#[derive(Clone, Copy)]
pub(super) struct Fields<'c> {
    pub divisor: Divisor<'c>,
    pub wide: Wire<'c>,
    pub plain: Wire<'c>,
}

impl<'c> Fields<'c> {
    pub fn of(word: Wire<'c>) -> Self {
        Self {
            divisor: Divisor {
                negated: word.bits(NEGATED).named("minus_q"),
                mu: word.bits(MU).named("mu"),
                shift: word.bits(SHIFT).named("shift"),
            },
            wide: word.bit(WIDE).named("wide"),
            plain: word.bit(PLAIN).named("plain"),
        }
    }
}

//! Montgomery's division of a long value, in rounds that only ever add in their DSPs.

use super::small;
use crate::dsl::Wire;

/// A division by `2^radix_bits` in `count` rounds, modulo any `q` that is 1 modulo `2^digit_bits`.
#[derive(Clone, Copy)]
pub(super) struct Rounds {
    pub digit_bits: u32,
    pub radix_bits: u32,
    pub count: u32,
}

impl Rounds {
    /// `x / 2^radix_bits` modulo `q = q_high 2^digit_bits + 1`, in `(-q, q)` and in two's complement,
    /// for `x < 2^radix_bits q`.
    ///
    /// Each round takes away the multiple `m q` that clears its bits. What must still come off the higher
    /// bits is kept apart, as `owed`, so no round needs an adder as wide as `x`.
    pub fn divide<'c>(self, x: Wire<'c>, q_high: Wire<'c>) -> Wire<'c> {
        let (circuit, bits) = (x.circuit(), q_high.width() + self.digit_bits);
        let cleared = self.radix_bits.div_ceil(self.count);
        let excess = cleared - self.digit_bits;
        // Zeros below `x` give every round as many bits.
        let x = x << (self.count * cleared - self.radix_bits);
        let (mut owed, mut borrow) = (circuit.constant(0, 0), circuit.constant(0, 1));
        for round in 0..self.count {
            let mut low = (x >> (round * cleared)).low(cleared);
            if round > 0 {
                let difference = low.subtract_with_borrow(owed.low(cleared), borrow);
                let difference = difference
                    .named("low")
                    .explained("the next bits of x - owed, which m q clears");
                (low, borrow) = (difference.low(cleared), difference.top());
            }
            // 1 / q is 1 - q_high 2^digit_bits here, so m differs from those bits only above a digit.
            let upper =
                small::subtract_product(low >> self.digit_bits, low, q_high).named("multiple");
            let more = upper.above(low.low(self.digit_bits)).times(q_high);
            let sum = more
                .plus((owed >> cleared).above(upper))
                .low(bits + excess)
                .named("owed");
            owed = sum.explained(
                "what the multiples so far take from the higher bits: m q_high + owed.high",
            ) >> excess;
        }
        (x >> (self.count * cleared))
            .subtract_with_borrow(owed, borrow)
            .named("remainder")
            .explained("x over the radix, modulo q, in (-q, q)")
    }
}

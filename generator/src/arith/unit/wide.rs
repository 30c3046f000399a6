//! The wide unit: one butterfly on a residue of up to 62 bits in every cycle, for any NTT prime.

use keyloom_machine::lane::{Lane, Reducer};

use crate::arith::modular::{Modulus, Signed};
use crate::arith::rounds::Rounds;
use crate::dsl::{Circuit, Pipeline};

/// Two DSPs' widths of the factor. The strip above it is cheaper to tile the other way round.
const STRIP: u32 = 52;

pub(super) fn build(lane: &Lane) -> Pipeline {
    let bits = lane.primes.width.bits();
    let Reducer::Montgomery {
        digit_bits,
        radix_bits,
        rounds,
    } = lane.primes.reducer
    else {
        unreachable!("a wide lane takes any NTT prime")
    };
    let rounds = Rounds {
        digit_bits,
        radix_bits,
        count: rounds,
    };
    let description = format!(
        "Compute units. All inputs may change in every cycle.

A word is one residue modulo q, which is 1 mod 2^{digit_bits} and has up to {bits} bits. reduction_i is 2^{bits} - q.
Every product comes divided by 2^{radix_bits}, modulo q.

  u        = use_addend_i ? addend_i : a
  w        = by factor_source_i: 0 c; 3 factor_i; 4 a
  (y0, y1) = inverse_i ? (u + b, (u - b) w) : (u + b w, u - b w)

u and w must be reduced, and so must b in the inverse. Otherwise b is any value of {bits} bits.
With a reduction_i of 0, the units work on plain integers modulo 2^{bits}. They then take h(b w) for b w
and -h((b - u) w) for (u - b) w, where h is the high half of a product."
    );
    let circuit = Circuit::new("keyloom_unit", &description);
    let [a, b, c] = ["a", "b", "c"].map(|name| circuit.input(name, u64::BITS).low(bits));
    let [negated, addend, factor] =
        ["reduction", "addend", "factor"].map(|name| circuit.shared_input(name, bits));
    // These choose whole words as they arrive, so each lane has its own copy.
    let use_addend = circuit.input("use_addend", 1);
    let factor_source = circuit.input("factor_source", 3);
    let inverse = circuit.input("inverse", 1);

    let u = use_addend.choose(addend, a).named("u");
    let w = (factor_source >> 1).select(&[c, factor, a]).named("w");
    // -q is the complement of q - 1, and is odd. Plain integers take the rounds of q = 1.
    let q_high = (!(negated >> digit_bits)).when(negated.bit(0));
    let (modulus, q_high) = (Modulus::single(negated), q_high.named("q_high"));
    let [y0, y1] = modulus.butterfly(inverse, [u, b], |x| {
        let product = x.times(w.low(STRIP)).plus_product(x, w >> STRIP, STRIP);
        let product = product
            .low(2 * bits)
            .named("product")
            .explained("x w, in full");
        let remainder = rounds.divide(product, q_high);
        circuit.scope("product", || modulus.correct(&Signed::new(remainder)))
    });
    circuit.output("y0", y0.low(u64::BITS));
    circuit.output("y1", y1.low(u64::BITS));
    circuit.pipeline()
}

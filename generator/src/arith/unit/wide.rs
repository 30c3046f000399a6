//! The wide unit: one butterfly on a residue of up to 62 bits in every cycle, for any NTT prime.

use keyloom_machine::lane::Lane;

use crate::arith::modular::{Modulus, Signed};
use crate::dsl::{Circuit, Pipeline, Wire};

/// Two DSPs' widths of the factor. The strip above it is cheaper to tile the other way round.
const STRIP: u32 = 52;

pub(super) fn build(lane: &Lane) -> Pipeline {
    let (bits, digit_bits) = (lane.primes.width.bits(), lane.primes.digit_bits());
    let radix_bits = lane.primes.radix_bits();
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
    let use_addend = circuit.shared_input("use_addend", 1);
    let factor_source = circuit.shared_input("factor_source", 3);
    let inverse = circuit.shared_input("inverse", 1);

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
        let remainder = divide(product, q_high, digit_bits, radix_bits);
        circuit.scope("product", || modulus.correct(&Signed::new(remainder)))
    });
    circuit.output("y0", y0.low(u64::BITS));
    circuit.output("y1", y1.low(u64::BITS));
    circuit.pipeline()
}

/// `x / 2^radix_bits` modulo `q = q_high 2^digit_bits + 1`, in `(-q, q)` and in two's complement,
/// for `x < 2^radix_bits q`.
///
/// Each round takes away the multiple `m q` that clears one digit, and `m` is just that digit.
/// What must still come off the higher digits is kept apart, as `owed`, so the DSPs only ever add
/// and no round needs an adder as wide as `x`.
fn divide<'c>(x: Wire<'c>, q_high: Wire<'c>, digit_bits: u32, radix_bits: u32) -> Wire<'c> {
    let (circuit, bits) = (x.circuit(), q_high.width() + digit_bits);
    // Zeros below `x` make its radix a whole number of digits.
    let rounds = radix_bits.div_ceil(digit_bits);
    let x = x << (rounds * digit_bits - radix_bits);
    let first = x.low(digit_bits).times(q_high).low(bits).named("owed");
    let start = (first, circuit.constant(0, 1));
    let (owed, borrow) = (1..rounds).fold(start, |(owed, borrow), round| {
        let digit = (x >> (round * digit_bits)).low(digit_bits);
        let multiple = digit.subtract_with_borrow(owed.low(digit_bits), borrow);
        let multiple = multiple
            .named("multiple")
            .explained("m: the next digit of x w - owed, which m q clears");
        let more = multiple.low(digit_bits).times(q_high);
        let owed = more.plus(owed >> digit_bits).low(bits).named("owed");
        let owed = owed.explained(
            "what the multiples so far take from the higher digits: m q_high + owed.high",
        );
        (owed, multiple.top())
    });
    let high = x >> (rounds * digit_bits);
    high.subtract_with_borrow(owed, borrow)
        .named("remainder")
        .explained("x w over the radix, modulo q, in (-q, q)")
}

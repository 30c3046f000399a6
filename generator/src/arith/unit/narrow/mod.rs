//! The narrow unit: two butterflies on 32-bit residues, or one on a 62-bit residue, in every cycle.
//! With two cores, two more 32-bit butterflies follow.

mod fields;
pub(super) mod lean;
mod multiplier;
mod second_stage;

use keyloom_machine::lane::{Lane, Width};
use keyloom_machine::reduction::Reduction;

pub(crate) use self::fields::NARROW;
use self::fields::{Fields, WIDE_BITS};
use self::multiplier::multiply;
pub(crate) use self::multiplier::{MONTGOMERY, SPARED_BITS};
use crate::arith::modular::Modulus;
use crate::dsl::{Circuit, Pipeline, Wire};

const HALF: u32 = Width::Narrow.bits();

const DESCRIPTION: &str = "\
Compute units. All inputs may change in every cycle.

By reduction_i, a word is two 32-bit residues (narrow), one 62-bit residue (wide), or two 32-bit
integers (plain). Unless it is wide, the low 32 bits of addend_i and factor_i serve both halves.

  swap(x, y) = ({y.low, x.low}, {y.high, x.high})
  (a, b)     = swap(a, b) first, if swap_in_i
  u          = use_addend_i ? addend_i : a
  w          = by factor_source_i: 0 c; 1 c.low twice; 2 c.high twice; 3 factor_i; 4 a
  (y0, y1)   = inverse_i ? (u + b, (u - b) w) : (u + b w, u - b w)
  (y0, y1)   = swap(y0, y1) last, if swap_out_i

u and w must be reduced, and so must b in the inverse. Otherwise b is any value of 32 or 62 bits.
Plain works modulo 2^32, and takes h(b w) for b w and -h((b - u) w) for (u - b) w, where h is the
high half of a product.";

pub(super) fn build(lane: &Lane) -> Pipeline {
    let has_second_core = lane.cores() > 1;
    let more = if has_second_core {
        second_stage::DESCRIPTION
    } else {
        ""
    };
    let circuit = Circuit::new("keyloom_unit", &format!("{DESCRIPTION}{more}"));
    let [a, b, c] = ["a", "b", "c"].map(|name| circuit.input(name, 2 * HALF));
    let reduction = Fields::of(circuit.shared_input("reduction", Reduction::BITS));
    let [addend, factor] = ["addend", "factor"].map(|name| {
        let [low, high] = halves(circuit.shared_input(name, WIDE_BITS));
        let high = reduction.wide.choose(high, low);
        high.named(&format!("{name}_high")).above(low)
    });
    let Inputs {
        operands: [u, b],
        w,
        inverse,
        swap_out,
    } = Inputs::choose([a, b, c], addend, factor);
    let modulus = modulus(reduction);
    let mut results = modulus.butterfly(inverse, [u, b], |operand| {
        let remainder = multiply(operand, w, reduction, lane.primes.reducer);
        circuit.scope("product", || modulus.correct(&remainder))
    });
    if has_second_core {
        results = second_stage::build(results, reduction, inverse);
    }
    finish(swap_out, results)
}

/// What the first core works on.
struct Inputs<'c> {
    operands: [Wire<'c>; 2],
    w: Wire<'c>,
    inverse: Wire<'c>,
    swap_out: Wire<'c>,
}

impl<'c> Inputs<'c> {
    /// Adds the ports that steer the choice.
    fn choose([a, b, c]: [Wire<'c>; 3], addend: Wire<'c>, factor: Wire<'c>) -> Self {
        let circuit = a.circuit();
        // Those that choose whole words as they arrive are not shared: each lane has its own copy.
        let use_addend = circuit.input("use_addend", 1);
        let factor_source = circuit.input("factor_source", 3);
        let [inverse, swap_in] = ["inverse", "swap_in"].map(|name| circuit.input(name, 1));
        let swap_out = circuit.shared_input("swap_out", 1);

        let [a, b] = circuit.scope("in", || swap(swap_in, [a, b]));
        Self {
            operands: [use_addend.choose(addend, a).named("u"), b],
            w: choose_factor(factor_source, c, factor, a),
            inverse,
            swap_out,
        }
    }
}

fn finish<'c>(swap_out: Wire<'c>, results: [Wire<'c>; 2]) -> Pipeline {
    let circuit = swap_out.circuit();
    let [y0, y1] = circuit.scope("out", || swap(swap_out, results));
    circuit.output("y0", y0);
    circuit.output("y1", y1);
    circuit.pipeline()
}

fn halves(word: Wire<'_>) -> [Wire<'_>; 2] {
    [word.low(HALF), (word >> HALF).low(HALF)]
}

fn swap<'c>(enable: Wire<'c>, words: [Wire<'c>; 2]) -> [Wire<'c>; 2] {
    let [[x_low, x_high], [y_low, y_high]] = words.map(halves);
    [
        enable
            .choose(y_low, x_high)
            .named("first_high")
            .above(x_low),
        y_high.above(enable.choose(x_high, y_low).named("second_low")),
    ]
}

fn choose_factor<'c>(source: Wire<'c>, c: Wire<'c>, scalar: Wire<'c>, a: Wire<'c>) -> Wire<'c> {
    let [c_low, c_high] = halves(c);
    // Each half has four candidates, which one LUT can choose among.
    let half = |name: &str, index: usize, choices: [u128; 5]| {
        let choices = choices.map(|choice| source.circuit().constant(choice, 2));
        let candidates = [c_low, c_high, halves(scalar)[index], halves(a)[index]];
        let choice = source.select(&choices).named(&format!("{name}_choice"));
        choice.select(&candidates).named(name)
    };
    let low = half("w_low", 0, [0, 0, 1, 2, 3]);
    half("w_high", 1, [1, 0, 1, 2, 3]).above(low)
}

/// The modulus of the adders. Plain arithmetic wraps, as if it were 0.
fn modulus(reduction: Fields<'_>) -> Modulus<'_> {
    let Fields {
        divisor,
        wide,
        plain,
    } = reduction;
    let low = divisor.negated.low(HALF).when(!plain).named("minus_low");
    let wide_high = wide.circuit().constant(3 << (WIDE_BITS - HALF), HALF);
    let high = wide.choose(wide_high, low).named("minus_high");
    Modulus::paired(high.above(low), Some(wide))
}

//! The converter's arithmetic: long sums of products, with three DSPs for two terms and one reduction a sum.

use std::sync::OnceLock;

use keyloom_machine::lane::{Converter, Lane};

use super::modular::{Modulus, Signed};
use super::rounds::Rounds;
use crate::Hardware;
use crate::dsl::{Accumulation, Circuit, DspSlice, Pipeline, Wire};

const DIGIT: u32 = Converter::DIGIT_BITS;
const HALF: u32 = Converter::ADDEND_SHIFT;

/// The pipeline of one lane's converter, if it has one. The header of its module says what it computes.
pub fn converter(hardware: &Hardware) -> Option<&'static Pipeline> {
    static PIPELINES: [OnceLock<Pipeline>; Lane::ALL.len()] = [const { OnceLock::new() }; _];
    let (lane, converter) = (hardware.lane(), hardware.lane().converter?);
    Some(PIPELINES[lane.kind()].get_or_init(|| {
        let pipeline = build(converter, lane.primes.digit_bits());
        assert_eq!(
            pipeline.latency(),
            converter.latency as usize,
            "the lane's description must state its converter's latency"
        );
        pipeline
    }))
}

fn description(converter: Converter, digit_bits: u32) -> String {
    let (bits, radix_bits) = (converter.width.bits(), converter.radix_bits);
    let whole = match converter.digits() {
        1 => "S".to_owned(),
        _ => format!("(the last S with ends_low_i set) + S 2^{DIGIT}"),
    };
    format!(
        "Converters: sums of digits x times weights w, over up to {} steps. A step takes one cycle.

Winograd's identity makes two terms from one product: (x0 + w1)(x1 + w0) = x0 w0 + x1 w1 + x0 x1 + w0 w1.
The sum of the x0 x1 is the same for any weights. So a first sum, with negate_i set and no weights, finds
minus that; the next step marks it, and each later sum starts from the mark. The w0 w1 stay in the sum.

  S = start + addend 2^{HALF} + the sum, over the pairs, of (w1 + x0)(x1 + w0), or (w1 - x0)(x1 + w0) if negate_i
  start = 0; or with resume_i the S of the cycle before; or with rewind_i too the S before the last mark_i
  y = {whole}, divided by 2^{radix_bits} modulo q

q is q_high_i 2^{digit_bits} + 1, and has up to {bits} bits. Weights and addends are reduced.",
        converter.steps
    )
}

fn build(converter: Converter, digit_bits: u32) -> Pipeline {
    let circuit = Circuit::new("keyloom_converter", &description(converter, digit_bits));
    let (digits, bits) = (0..2 * converter.pairs, converter.width.bits());
    let x: Vec<_> = digits
        .clone()
        .map(|index| circuit.input(&format!("x{index}"), DIGIT))
        .collect();
    let w: Vec<_> = digits
        .map(|index| circuit.shared_input(&format!("w{index}"), DIGIT))
        .collect();
    let addend = circuit.shared_input("addend", DIGIT);
    let q_high = circuit.shared_input("q_high", bits - digit_bits);
    let [negate, resume, rewind, mark] =
        ["negate", "resume", "rewind", "mark"].map(|name| circuit.shared_input(name, 1));

    let pairs = x.chunks(2).zip(w.chunks(2)).enumerate();
    let pairs = pairs
        .map(|(index, (x, w))| circuit.scope(&format!("pair{index}"), || karatsuba(x, w, negate)));
    let controls = Accumulation {
        resume,
        rewind,
        mark,
    };
    let mut sum = accumulate(
        &pairs.collect::<Vec<_>>(),
        addend,
        controls,
        converter.steps,
    );
    if converter.digits() > 1 {
        let low = sum
            .held(circuit.shared_input("ends_low", 1))
            .named("low_sum");
        sum = (sum + (low >> DIGIT)).named("whole").above(low.low(DIGIT));
    }

    let rounds = Rounds {
        digit_bits,
        radix_bits: converter.radix_bits,
        count: converter.rounds,
    };
    // -q is the complement of q - 1.
    let ones = circuit.constant((1 << digit_bits) - 1, digit_bits);
    let negated = (!q_high).named("minus_q_high").above(ones);
    let remainder = rounds.divide(sum.low(converter.radix_bits + bits), q_high);
    circuit.output(
        "y",
        Modulus::single(negated).correct(&Signed::new(remainder)),
    );
    circuit.pipeline()
}

/// The slices for `a b`, where `a = w[1] + x[0]` and `b = x[1] + w[0]`: the products of the low halves, of
/// the high halves, and of `a.low - a.high` with `b.high - b.low`. No carry passes between the halves.
fn karatsuba<'c>(x: &[Wire<'c>], w: &[Wire<'c>], negate: Wire<'c>) -> [DspSlice<'c>; 3] {
    let halves = |digit: Wire<'c>| [digit.low(HALF), digit >> HALF];
    let [x0, x1, w0, w1] = [x[0], x[1], w[0], w[1]].map(halves);
    let b = [("b_low", 0), ("b_high", 1)].map(|(name, half)| (x1[half] + w0[half]).named(name));
    let plain = |half: usize| {
        DspSlice::new(x0[half].positive(), b[half].positive())
            .pre_added(w1[half].positive(), negate)
    };
    let differences = DspSlice::new(
        (x0[0] - x0[1]).named("x_difference"),
        (b[1] - b[0]).named("b_difference"),
    );
    [
        plain(0),
        plain(1),
        differences.pre_added((w1[0] - w1[1]).named("w_difference"), negate),
    ]
}

/// The width of each of Karatsuba's sums. What stays of a product is three terms of half by half a digit.
pub(super) fn sum_bits(pairs: u32, steps: u32) -> u32 {
    DIGIT + (3 * pairs * steps + 1).next_power_of_two().ilog2()
}

/// Adds each of the three products up over the pairs and the steps, and then joins the three sums.
fn accumulate<'c>(
    pairs: &[[DspSlice<'c>; 3]],
    addend: Wire<'c>,
    controls: Accumulation<'c>,
    steps: u32,
) -> Wire<'c> {
    let bits = sum_bits(pairs.len() as u32, steps);
    let chain = |which: usize, addend: Option<Wire<'c>>, name: &str| {
        let mut slices: Vec<_> = pairs.iter().map(|pair| pair[which]).collect();
        slices[0] = addend.map_or(slices[0], |addend| slices[0].plus(addend.positive()));
        let last = slices.len() - 1;
        slices[last] = slices[last].accumulated(controls);
        DspSlice::chain(slices)[last].named(name)
    };
    let (low, high) = (
        chain(0, None, "low").low(bits),
        chain(1, None, "high").low(bits),
    );
    let differences = chain(2, Some(addend), "differences");

    // With T = low + high 2^16, the sum is T + (T + differences) 2^16.
    let upper = (high + (low >> HALF))
        .named("upper")
        .explained("T, without its low half-digit");
    let t = upper.above(low.low(HALF));
    let middle = (t + differences.low(bits + 1).sign_extended(t.width())).named("middle");
    let sum = (middle.low(t.width()) + upper)
        .named("sum")
        .explained("S, without its low half-digit");
    sum.above(low.low(HALF))
}

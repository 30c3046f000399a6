//! Two narrow cores in a row with no wide mode, at five DSPs a core. They leave room for a converter.

use keyloom_machine::lane::Lane;
use keyloom_machine::reduction::Reduction;

use super::fields::Fields;
use super::multiplier::{WORD_BITS, modulus_high};
use super::{HALF, Inputs, finish, halves, second_stage};
use crate::arith::modular::{Modulus, Signed};
use crate::arith::small;
use crate::dsl::{Circuit, DspSlice, Pipeline, Wire};

/// The bits of the factor that fit a DSP's wider port.
const LONG: u32 = 26;
/// Two to this power is added to a product, which centres the second round's multiple on zero.
pub(crate) const CENTRING_BIT: u32 = 2 * WORD_BITS - 1;

fn description(lag: u32) -> String {
    format!(
        "Compute units. All inputs may change in every cycle.

A word is two residues modulo q, which is 1 mod 2^17, and every product comes divided by 2^34.

  swap(x, y) = ({{y.low, x.low}}, {{y.high, x.high}})
  (a, b)     = swap(a, b) first, if swap_in_i
  u          = use_addend_i ? addend_i twice : a
  w          = by factor_source_i: 0 c; 1 c.low twice; 2 c.high twice; 3 factor_i; 4 a
  (p, q)     = inverse_i ? (u + b, (u - b) w) : (u + b w, u - b w)

A second butterfly of the same direction follows. Its factor is, by second_source_i: 0 d; 1 d.low twice;
2 d.high twice; 3 second_factor_i. d_i comes {lag} cycles after the other inputs. With (p, q)[s] for the
inputs of cycle s, its operands are, by chain_i:

  0  none: the results are (p, q), given a factor of -2^34 mod q
  1  (p, e), forward only, for any e
  2  swap(p, q)
  3  (p[s], p[s + 2])
  4  (q[s - 2], q[s]); cycles of 3, 3, 4, 4 make two NTT stages over four rows

Its results are (y0, y1), swapped if swap_out_i. u and w must be reduced, and so must b in the inverse.
On plain integers, with no chain and no inverse, y0 is u + (b w >> 34) modulo 2^32."
    )
}

pub(in crate::arith::unit) fn build(lane: &Lane) -> Pipeline {
    let circuit = Circuit::new("keyloom_unit", &description(lane.factor_lag));
    let rows = ["a", "b", "c"].map(|name| circuit.input(name, 2 * HALF));
    let core = Core::of(Fields::of(
        circuit.shared_input("reduction", Reduction::BITS),
    ));
    let addend = circuit.shared_input("addend", HALF);
    let factor = circuit.shared_input("factor", 2 * HALF);
    let Inputs {
        operands: [u, b],
        w,
        inverse,
        swap_out,
    } = Inputs::choose(rows, addend.above(addend), factor);
    let first = core.results(core.product(inverse, [u, b], w), inverse, [u, b]);

    let [e, d] = ["e", "d"].map(|name| circuit.input(name, 2 * HALF));
    let scalar = circuit.shared_input("second_factor", 2 * HALF);
    let source = circuit.shared_input("second_source", 2);
    let chain = circuit.shared_input("chain", 3);
    let second = circuit.scope("second", || {
        let active = (chain.bit(0) | chain.bit(1) | chain.bit(2)).named("active");
        let [u, v] = second_stage::operands(chain, first, e);
        let w = second_factor(source, d.skewed(lane.factor_lag as isize), scalar);
        let product = core.product((inverse & active).named("subtracts"), [u, v], w);
        // When idle, it gives u + 0 and 0 - v w, as an inverse butterfly would.
        let inverse = (inverse | !active).named("inverse");
        core.results(product, inverse, [u, v.when(active).named("v_added")])
    });
    finish(swap_out, second)
}

fn second_factor<'c>(source: Wire<'c>, d: Wire<'c>, scalar: Wire<'c>) -> Wire<'c> {
    let [d_low, d_high] = halves(d);
    let half = |name: &str, index: usize, choices: [u128; 4]| {
        let choice = source.select(&choices.map(|choice| source.circuit().constant(choice, 2)));
        let candidates = [d_low, d_high, halves(scalar)[index]];
        choice
            .named(&format!("{name}_choice"))
            .select(&candidates)
            .named(name)
    };
    let low = half("w_low", 0, [0, 0, 1, 2]);
    half("w_high", 1, [1, 0, 1, 2]).above(low)
}

/// What both cores take from the modulus word. Plain integers take the rounds of q = 1, and wrap.
#[derive(Clone, Copy)]
struct Core<'c> {
    modulus: Modulus<'c>,
    q_high: Wire<'c>,
    modular: Wire<'c>,
}

impl<'c> Core<'c> {
    fn of(reduction: Fields<'c>) -> Self {
        let modular = (!reduction.plain).named("modular");
        let q_high = modulus_high(reduction).when(modular).named("q_high");
        // -q is the complement of q - 1, so the adders need no more of the word than the rounds do.
        let ones = modular
            .copied()
            .named("is_modular")
            .sign_extended(WORD_BITS);
        let negated = reduction
            .divisor
            .negated
            .bits(WORD_BITS..HALF)
            .when(modular);
        let negated = negated.named("minus_q_high").above(ones);
        Self {
            modulus: Modulus::paired(negated.above(negated), None),
            q_high,
            modular,
        }
    }

    /// `v w`, or `(v - u) w` if it `subtracts`, reduced. The difference goes into the DSPs with its sign.
    fn product(self, subtracts: Wire<'c>, [u, v]: [Wire<'c>; 2], w: Wire<'c>) -> Wire<'c> {
        let circuit = w.circuit();
        let [low, high] = [("low", 0), ("high", 1)].map(|(name, half)| {
            circuit.scope(name, || {
                let operand = (halves(v)[half] - halves(u)[half].when(subtracts)).named("operand");
                let operand = operand.explained("what w multiplies: v, or v - u in the inverse");
                self.remainder(operand, halves(w)[half])
            })
        });
        let remainder = Signed {
            value: high.low(HALF).above(low.low(HALF)),
            negative: vec![low.top(), high.top()],
        };
        circuit.scope("product", || self.modulus.correct(&remainder))
    }

    fn results(self, product: Wire<'c>, inverse: Wire<'c>, [u, v]: [Wire<'c>; 2]) -> [Wire<'c>; 2] {
        let minuend = inverse
            .choose(u.circuit().constant(0, 1), u)
            .named("minuend");
        self.modulus
            .finish_butterfly(minuend, inverse, [u, v], product)
    }

    /// `x w / 2^34` modulo q, within 3q/4 of zero, for `x` of 33 bits. Both are in two's complement.
    ///
    /// Three DSPs cover all of the product but a corner of 6 by 6 bits. The product may be negative, so the
    /// second round's multiple is centred on zero: half its range is added before, and its top bit flipped.
    fn remainder(self, x: Wire<'c>, w: Wire<'c>) -> Wire<'c> {
        let (w_low, w_top, short) = (w.low(LONG).positive(), w >> LONG, HALF - LONG);
        let corner = small::product(x.low(short), w_top).named("corner");
        let centring = self.modular << CENTRING_BIT;
        let tiles = DspSlice::chain([
            DspSlice::new(w_low, x.low(WORD_BITS).positive()).plus(centring.positive()),
            DspSlice::new(w_low, x >> WORD_BITS)
                .plus((corner << (LONG - WORD_BITS)).positive())
                .shifted(),
        ]);
        let (lowest, middle) = (tiles[0].named("lowest"), tiles[1].named("middle"));
        let top = DspSlice::new(x >> short, w_top.positive()).plus(middle >> (HALF - WORD_BITS));
        let top = top
            .result()
            .named("top")
            .explained("x w, without its low 32 bits");
        let above_lowest = top.low(HALF + 1).above(middle.low(HALF - WORD_BITS));

        let round = |multiple, rest, name| {
            let slice = DspSlice::new(self.q_high.positive(), multiple)
                .plus(rest)
                .subtracted();
            slice
                .result()
                .named(name)
                .explained("the value less m q, without the 17 bits that m clears")
        };
        let partial = round(lowest.low(WORD_BITS).positive(), above_lowest, "partial");
        let sign = (!partial.bit(WORD_BITS - 1)).named("multiple_sign");
        round(
            sign.above(partial.low(WORD_BITS - 1)),
            partial >> WORD_BITS,
            "remainder",
        )
        .low(HALF + 1)
    }
}

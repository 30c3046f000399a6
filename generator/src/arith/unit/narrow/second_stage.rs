//! The second pair of narrow butterflies in a unit of two cores, and the choice of their operands.

use super::fields::Fields;
use super::multiplier::{MONTGOMERY, WORD_BITS, modulus_high};
use super::{HALF, halves};
use crate::arith::modular::{Modulus, Signed};
use crate::dsl::Wire;

pub(super) const DESCRIPTION: &str = "

These units have two cores. A narrow modulus is 1 mod 2^17, and every narrow product is divided by 2^34.
Let (p, q)[s] be the results above for the inputs of cycle s, before swap_out_i. In narrow mode they
can go through a second butterfly of the same direction, whose factor is, by second_source_i:
0 d; 1 d.low twice; 2 d.high twice; 3 second_factor_i twice. Its operands are, by chain_i:

  0  none: the results are (p, q)
  1  (p, e), forward only, for any e
  2  swap(p, q)
  3  (p[s], p[s + 2])
  4  (q[s - 2], q[s]); cycles of 3, 3, 4, 4 make two NTT stages over four rows";

/// Adds the stage's ports to the circuit, and returns its results.
pub(super) fn build<'c>(
    first: [Wire<'c>; 2],
    reduction: Fields<'c>,
    inverse: Wire<'c>,
) -> [Wire<'c>; 2] {
    let circuit = inverse.circuit();
    let [e, d] = ["e", "d"].map(|name| circuit.input(name, 2 * HALF));
    let scalar = circuit.shared_input("second_factor", HALF);
    let source = circuit.shared_input("second_source", 2);
    let chain = circuit.shared_input("chain", 3);

    circuit.scope("second", || {
        // When idle, the factor and the modulus are 0, and the adders pass (u, v) on.
        let active = (chain.bit(0) | chain.bit(1) | chain.bit(2)).named("active");
        let [u, v] = operands(chain, first, e);
        let w = factor(source, active, d, scalar);
        let q_high = modulus_high(reduction).named("q_high");
        let ones = (1..WORD_BITS).fold(active, |lower, _| active.above(lower));
        let negated = (!q_high).when(active).named("minus_q_high").above(ones);
        let modulus = Modulus::paired(negated.above(negated), None);
        let inverse = (inverse & active).named("inverse");
        let minuend = inverse
            .above(active)
            .select(&[v, u, circuit.constant(0, 1)])
            .named("minuend");

        modulus.butterfly_from(minuend, inverse, [u, v], |operand| {
            let [low, high] = [("low", 0), ("high", 1)].map(|(name, half)| {
                circuit.scope(name, || {
                    let product = (halves(operand)[half] * w[half]).named("product");
                    MONTGOMERY.remainder(product, q_high)
                })
            });
            let remainder = Signed {
                value: high.low(HALF).above(low.low(HALF)),
                negative: vec![low.top(), high.top()],
            };
            circuit.scope("product", || modulus.correct(&remainder))
        })
    })
}

pub(super) fn operands<'c>(chain: Wire<'c>, [p, q]: [Wire<'c>; 2], e: Wire<'c>) -> [Wire<'c>; 2] {
    let [[p_low, p_high], [q_low, q_high], [e_low, e_high]] = [p, q, e].map(halves);
    let [later_low, later_high] = halves(p).map(|half| half.skewed(2).named("later_p"));
    let [earlier_low, earlier_high] = halves(q).map(|half| half.skewed(-2).named("earlier_q"));
    let (kind, looks_back) = (chain.low(2), chain.bit(2));
    let swaps = (kind.bit(1) & !kind.bit(0)).named("swaps");
    let u_low = looks_back.choose(earlier_low, p_low);
    let u_high = looks_back
        .above(swaps)
        .select(&[p_high, q_low, earlier_high]);
    let v_low = kind.select(&[q_low, e_low, p_high, later_low]);
    let v_high = kind.select(&[q_high, e_high, q_high, later_high]);
    [
        u_high.above(u_low).named("u"),
        v_high.above(v_low).named("v"),
    ]
}

/// The factor's halves.
fn factor<'c>(source: Wire<'c>, active: Wire<'c>, d: Wire<'c>, scalar: Wire<'c>) -> [Wire<'c>; 2] {
    let circuit = source.circuit();
    let [d_low, d_high] = halves(d);
    let candidates = [circuit.constant(0, HALF), d_low, d_high, scalar];
    [("w_low", [1, 1, 2, 3]), ("w_high", [2, 1, 2, 3])].map(|(name, choices)| {
        let choice = source.select(&choices.map(|choice| circuit.constant(choice, 2)));
        let choice = choice.when(active).named(&format!("{name}_choice"));
        choice.select(&candidates).named(name)
    })
}

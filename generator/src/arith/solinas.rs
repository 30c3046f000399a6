//! Reduction modulo `t = 2^w - delta`, for a small `delta`.
//!
//! Since `2^w = delta (mod t)`, the bits from `w` up can be multiplied by `delta` and added to the
//! rest. Two such folds bring any product below `2t`. The first may leave the lowest of those bits
//! to the second, which has to handle as many bits anyway.

use super::ORDER;
use super::modular::{Modulus, Signed};
use crate::dsl::{Circuit, Pipeline, Wire};

/// A multiplier for one modulus just below a power of two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Solinas {
    width: u32,
    delta: u64,
}

impl Solinas {
    /// `None` unless `modulus` is `2^w - delta` with `delta (delta + 1) <= modulus`.
    pub fn new(modulus: u64) -> Option<Self> {
        let width = u64::BITS - modulus.leading_zeros();
        let delta = (1 << width) - u128::from(modulus);
        let is_small = delta * (delta + 1) <= modulus.into();
        is_small.then_some(Self {
            width,
            delta: delta as u64,
        })
    }

    pub(super) fn modulus(self) -> u128 {
        (1 << self.width) - u128::from(self.delta)
    }

    /// The module `keyloom_solinas`, with inputs `a` and `b`.
    pub fn multiplier(self) -> Pipeline {
        let delta = u128::from(self.delta);
        let suffices = |&spared: &u32| ((1 << spared) + delta) * delta <= self.modulus();
        let pipelines = (0..self.width)
            .take_while(suffices)
            .map(|spared| self.sparing(spared));
        pipelines
            .min_by_key(Pipeline::dsps)
            .expect("`new` checked that sparing nothing suffices")
    }

    fn sparing(self, spared: u32) -> Pipeline {
        let Self { width, delta } = self;
        let description = format!(
            "Solinas multiplier: y = a b mod t, for any a and b, where t = 2^{width} - {delta}.\n{ORDER}"
        );
        let circuit = Circuit::new("keyloom_solinas", &description);
        let [a, b] = ["a", "b"].map(|name| circuit.input(name, width));
        let delta = circuit.constant(delta.into(), delta.ilog2() + 1);
        let biased = a
            .times(b)
            .plus(circuit.constant(1 << width, width + 1))
            .low(2 * width);
        let remainder = remainder(biased.named("product"), width, delta, spared);
        let modulus = Modulus::single(delta.low(width));
        circuit.output("y", modulus.correct(&Signed::new(remainder)));
        circuit.pipeline()
    }
}

/// The width of the first fold's sum, above the bits that it spares.
pub(super) fn first_fold_bits(width: u32, delta_bits: u32, spared: u32) -> u32 {
    width + delta_bits.saturating_sub(spared) + 1
}

/// A value in `[-t, t)` that is congruent to `x`, in two's complement, from
/// `biased = x + 2^width < 2^(2 width)`. The bias folds into an extra `delta`, and flipping the top
/// bit takes `2^width` off, which is `-t` in all.
///
/// The first fold spares that many bits, for which `(2^spared + delta) delta <= t` must hold.
pub(super) fn remainder<'c>(
    biased: Wire<'c>,
    width: u32,
    delta: Wire<'c>,
    spared: u32,
) -> Wire<'c> {
    let kept = biased.bits(spared..width + spared);
    let once = biased
        .bits(width + spared..2 * width)
        .times(delta)
        .plus(kept);
    let once = once
        .low(first_fold_bits(width, delta.width(), spared))
        .named("first_fold")
        .explained("the low bits, plus delta times those above");
    let once = once.above(biased.low(spared));
    let twice = (once >> width).times(delta).plus(once.low(width));
    let twice = twice
        .low(width + 1)
        .named("second_fold")
        .explained("the same again, which leaves less than 2t");
    (!twice.top()).named("fold_sign").above(twice.low(width))
}

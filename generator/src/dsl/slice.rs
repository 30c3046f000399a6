//! Single DSP slices, for formulas that need their pre-adder, their accumulator or their signs.

use super::Wire;
use super::bits::Bits;
use super::graph::{Dsp, Op, dsp};

/// `a * b` in one DSP48E2, and what that slice does around its product.
///
/// Its operands and its 48-bit result are in two's complement; see [`Wire::positive`].
#[derive(Clone, Copy)]
#[must_use]
pub struct DspSlice<'c> {
    factors: [Wire<'c>; 2],
    addend: Option<Wire<'c>>,
    /// `d`, and whether `a` is taken from it.
    pre_adder: Option<[Wire<'c>; 2]>,
    accumulation: Option<Accumulation<'c>>,
    subtracts: bool,
    shifts: bool,
}

/// The one-bit controls of a slice that adds to its own earlier results.
#[derive(Clone, Copy)]
pub struct Accumulation<'c> {
    /// Add to an earlier result, and not to zero.
    pub resume: Wire<'c>,
    /// With `resume`: take the marked result, and not that of the cycle before. Clear otherwise.
    pub rewind: Wire<'c>,
    /// Mark the result of the cycle before, for the cycles that follow this one.
    pub mark: Wire<'c>,
}

impl<'c> DspSlice<'c> {
    /// `a` has up to 27 bits, and `b` up to 18.
    pub fn new(a: Wire<'c>, b: Wire<'c>) -> Self {
        Self {
            factors: [a, b],
            addend: None,
            pre_adder: None,
            accumulation: None,
            subtracts: false,
            shifts: false,
        }
    }

    /// Multiplies `d + a`, or `d - a` while the one-bit `negate` is set. That wraps at 27 bits.
    pub fn pre_added(self, d: Wire<'c>, negate: Wire<'c>) -> Self {
        let pre_adder = Some([d, negate]);
        Self { pre_adder, ..self }
    }

    /// Adds a value of up to 48 bits.
    pub fn plus(self, c: Wire<'c>) -> Self {
        let addend = Some(c);
        Self { addend, ..self }
    }

    /// Subtracts the product from the addend or from the cascade. A slice can't take it from both.
    pub fn subtracted(self) -> Self {
        let subtracts = true;
        Self { subtracts, ..self }
    }

    /// Adds an earlier result of its own. That takes the addend's place, and rules out subtracting.
    pub fn accumulated(self, controls: Accumulation<'c>) -> Self {
        let accumulation = Some(controls);
        Self {
            accumulation,
            ..self
        }
    }

    /// In a chain, takes the result of the slice before it shifted down by 17 bits.
    pub fn shifted(self) -> Self {
        let shifts = true;
        Self { shifts, ..self }
    }

    /// The result of this slice alone.
    pub fn result(self) -> Wire<'c> {
        Self::chain([self])[0]
    }

    /// The result of each slice, where each adds that of the one before through the cascade.
    pub fn chain(slices: impl IntoIterator<Item = Self>) -> Vec<Wire<'c>> {
        // The slices of a chain must be neighbours in the graph, so all their operands come first.
        let slices: Vec<Self> = slices.into_iter().collect();
        let mut cascade = None;
        let link = |slice: Self| {
            let result = slice.node(cascade.take());
            cascade = Some(result.clone());
            slice.factors[0].circuit().wire(result)
        };
        slices.into_iter().map(link).collect()
    }

    fn node(self, cascade: Option<Bits>) -> Bits {
        let circuit = self.factors[0].circuit();
        let port = |wire: Option<Wire<'c>>, width: u32| {
            wire.map_or(Bits::zeros(width), |wire| {
                assert!(
                    wire.width() <= width,
                    "a DSP's port of {width} bits can't take {}",
                    wire.width()
                );
                circuit.bits(wire).signed_range(0..width)
            })
        };
        let setup = Dsp {
            chained: cascade.is_some(),
            shifted: self.shifts && cascade.is_some(),
            subtracts: self.subtracts,
            pre_adds: self.pre_adder.is_some(),
            accumulates: self.accumulation.is_some(),
        };
        let has_room = !setup.accumulates || self.addend.is_none() && !setup.subtracts;
        assert!(
            has_room,
            "a slice that accumulates has no addend, and doesn't subtract"
        );
        let [d, negate] = self.pre_adder.map_or([None; 2], |wires| wires.map(Some));
        let control = |wire: fn(Accumulation<'c>) -> Wire<'c>| port(self.accumulation.map(wire), 1);
        let operands = vec![
            port(Some(self.factors[0]), dsp::A_BITS + 1),
            port(Some(self.factors[1]), dsp::B_BITS + 1),
            port(self.addend, dsp::P_BITS),
            cascade.unwrap_or(Bits::zeros(dsp::P_BITS)),
            port(d, dsp::A_BITS + 1),
            port(negate, 1),
            control(|of| of.resume).below(&control(|of| of.rewind)),
            control(|of| of.mark),
        ];
        circuit.node(Op::Dsp(setup), operands, dsp::P_BITS)
    }
}

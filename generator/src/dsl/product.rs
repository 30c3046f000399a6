//! Sums of products, added up in a chain of DSP slices so that they need no adders in the fabric.

use super::bits::{Bits, ones};
use super::graph::{Dsp, Op, dsp};
use super::{Circuit, Wire, tiling};

/// Bits of the addend that one DSP takes. This leaves its accumulator's sign bit clear.
const ADDEND_BITS: u32 = dsp::P_BITS - 3;

/// `a * b` and what is added to it, from [`Wire::times`]. Asking for less than all of it saves DSPs.
#[derive(Clone)]
#[must_use]
pub struct Product<'c> {
    /// Factors, and the weight of their product.
    terms: Vec<([Wire<'c>; 2], u32)>,
    addend: Option<Wire<'c>>,
}

/// What one DSP multiplies, the wider factor first, and the weight of the product.
struct Step {
    factors: [Bits; 2],
    offset: u32,
}

/// The output of the last DSP so far.
struct PartialSum {
    bits: Bits,
    offset: u32,
    /// A bound on its magnitude.
    largest: u128,
    signed: bool,
}

impl PartialSum {
    /// `width` bits from `low` up, with those that are known to be zero or the sign made so.
    fn part(&self, low: u32, width: u32) -> Bits {
        let magnitude = u128::BITS - self.largest.leading_zeros();
        if self.signed {
            self.bits
                .resized(magnitude + 1)
                .signed_range(low..low + width)
        } else {
            self.bits.resized(magnitude).range(low..low + width)
        }
    }
}

impl<'c> Product<'c> {
    pub(super) fn new(a: Wire<'c>, b: Wire<'c>) -> Self {
        Self {
            terms: vec![([a, b], 0)],
            addend: None,
        }
    }

    /// Adds a value, in the DSPs' own adders as far as they have an input free.
    pub fn plus(self, addend: Wire<'c>) -> Self {
        let addend = Some(self.addend.map_or(addend, |earlier| earlier + addend));
        Self { addend, ..self }
    }

    /// Adds `a * b << shift`, in the same chain of DSPs.
    pub fn plus_product(mut self, a: Wire<'c>, b: Wire<'c>, shift: u32) -> Self {
        self.terms.push(([a, b], shift));
        self
    }

    /// The whole result.
    pub fn exact(self) -> Wire<'c> {
        self.build(self.width(), 0, false)
    }

    /// The result modulo `2^width`.
    pub fn low(self, width: u32) -> Wire<'c> {
        self.build(width, 0, false)
    }

    /// A value that is at most the result, and short of it by less than `2^slack_bits`.
    pub fn estimate(self, slack_bits: u32) -> Wire<'c> {
        let each = slack_bits.saturating_sub(self.terms.len().next_power_of_two().ilog2());
        self.build(self.width(), each, false)
    }

    /// `minuend` less the result, modulo `2^width`.
    pub fn subtracted_from(self, minuend: Wire<'c>, width: u32) -> Wire<'c> {
        let minuend = self
            .addend
            .map_or(minuend, |addend| minuend.low(width) - addend.low(width));
        let addend = Some(minuend);
        Self { addend, ..self }.build(width, 0, true)
    }

    fn circuit(&self) -> &'c Circuit {
        self.terms[0].0[0].circuit()
    }

    fn width(&self) -> u32 {
        let products = self
            .terms
            .iter()
            .map(|([a, b], shift)| a.width() + b.width() + shift);
        let widths: Vec<_> = products.chain(self.addend.map(Wire::width)).collect();
        widths.iter().copied().fold(0, u32::max) + widths.len().next_power_of_two().ilog2()
    }

    fn build(&self, width: u32, slack_bits: u32, subtracts: bool) -> Wire<'c> {
        let circuit = self.circuit();
        let addend = self.addend.map(|c| circuit.bits(c)).unwrap_or_default();
        let addend = addend.resized(width.min(addend.width()));
        let (sum, added) = self.chain(&self.steps(width, slack_bits), &addend, width, subtracts);
        let sum = circuit.wire(sum);
        if added >= addend.width() {
            return sum;
        }
        let rest = circuit.wire(addend) >> added;
        ((sum >> added) + rest).above(sum.low(added)).low(width)
    }

    fn steps(&self, width: u32, slack_bits: u32) -> Vec<Step> {
        let mut steps = Vec::new();
        for &(factors, shift) in &self.terms {
            let [first, second] = factors.map(|factor| self.circuit().bits(factor));
            let [kept, slack] = [width, slack_bits].map(|bits| bits.saturating_sub(shift));
            for tile in tiling::tile([first.width(), second.width()], kept, slack) {
                let offset = tile.offset() + shift;
                let mut factors = [first.range(tile.first), second.range(tile.second)];
                factors.sort_by_key(|bits| std::cmp::Reverse(bits.width()));
                steps.push(Step { factors, offset });
            }
        }
        steps.sort_by_key(|step| step.offset);
        steps
    }

    /// `width` bits of the result, and how many of the addend's bits that includes.
    fn chain(&self, steps: &[Step], addend: &Bits, width: u32, subtracts: bool) -> (Bits, u32) {
        let mut added = steps.first().map_or(addend.width(), |step| step.offset);
        let mut finished = addend.resized(added);
        let mut partial: Option<PartialSum> = None;
        for &Step {
            factors: [ref a, ref b],
            offset,
        } in steps
        {
            let (mut c, mut cascade) = (Bits::default(), Bits::default());
            let (mut rise, mut largest) = (0, 0);
            if let Some(previous) = &partial {
                rise = offset - previous.offset;
                largest = previous.largest.unbounded_shr(rise) + u128::from(subtracts);
                finished = finished.below(&previous.part(0, rise));
                if tiling::cascades(rise) {
                    cascade = previous.bits.clone();
                } else {
                    c = previous.part(rise, dsp::P_BITS);
                }
            }
            // A lone difference can't outgrow its minuend, so that may fill the accumulator.
            let is_lone_difference = subtracts && steps.len() == 1;
            let room = if is_lone_difference {
                dsp::P_BITS - 1
            } else {
                ADDEND_BITS
            };
            let reach = addend.width().min(offset + room);
            let mut taken = 0;
            // A slice subtracts its product from its cascade or from C, but not from their sum.
            let has_free_input = tiling::cascades(rise) && !(subtracts && partial.is_some());
            if has_free_input && (offset..reach).contains(&added) {
                c = Bits::zeros(added - offset).below(&addend.range(added..reach));
                taken = if c.is_zero() { 0 } else { ones(c.width()) };
                added = reach;
            }
            let product = ones(a.width()) * ones(b.width());
            largest += if subtracts {
                product.max(taken)
            } else {
                product + taken
            };
            assert!(
                largest < 1 << (dsp::P_BITS - 1),
                "the sum has too many terms"
            );
            let op = Op::Dsp(Dsp {
                chained: partial.is_some(),
                shifted: rise == dsp::CASCADE_SHIFT,
                subtracts,
                ..Dsp::default()
            });
            let operands = vec![
                a.resized(dsp::A_BITS + 1),
                b.resized(dsp::B_BITS + 1),
                c.resized(dsp::P_BITS),
                cascade.resized(dsp::P_BITS),
            ];
            partial = Some(PartialSum {
                bits: self.circuit().node(op, operands, dsp::P_BITS),
                offset,
                largest,
                signed: subtracts,
            });
        }
        let top = partial.map(|last| last.part(0, width - last.offset));
        (
            finished.below(&top.unwrap_or_default()).resized(width),
            added,
        )
    }
}

//! Unsigned values of any width, and the operators on them.

use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Not, Range, Shl, Shr, Sub};

use super::bits::Bits;
use super::graph::{MAX_NODE_BITS, Op};
use super::{Circuit, Product};

/// An adder also needs a bit for its carry in and one for its carry out.
const MAX_ADDER_BITS: u32 = MAX_NODE_BITS - 2;

/// An unsigned value in a [`Circuit`].
///
/// No operator loses bits: `a * b` is as wide as both together, and `a + b` and `a - b` are one bit
/// wider than the wider of them. The top bit of a difference is its sign. The narrower operand of
/// any operator is extended with zeros.
#[derive(Clone, Copy)]
pub struct Wire<'c> {
    circuit: &'c Circuit,
    index: usize,
}

impl<'c> Wire<'c> {
    pub(super) fn new(circuit: &'c Circuit, index: usize) -> Self {
        Self { circuit, index }
    }

    pub(super) fn index(self) -> usize {
        self.index
    }

    fn wiring(self) -> Bits {
        self.circuit.bits(self)
    }

    /// The circuit that it belongs to.
    pub fn circuit(self) -> &'c Circuit {
        self.circuit
    }

    /// The number of bits.
    pub fn width(self) -> u32 {
        self.wiring().width()
    }

    /// Names the logic that computes this value in the SystemVerilog. The first name given stays.
    #[must_use]
    pub fn named(self, name: &str) -> Self {
        self.circuit.wire(self.circuit.name(self.wiring(), name))
    }

    /// Says what this value is, in a comment above its logic in the SystemVerilog.
    #[must_use]
    pub fn explained(self, note: &str) -> Self {
        self.circuit.explain(&self.wiring(), note);
        self
    }

    /// The bits in `range`, all of which must exist.
    #[must_use]
    pub fn bits(self, range: Range<u32>) -> Self {
        let width = self.width();
        let exists = range.start <= range.end && range.end <= width;
        assert!(exists, "a wire of {width} bits has no bits {range:?}");
        self.circuit.wire(self.wiring().range(range))
    }

    /// One bit.
    #[must_use]
    pub fn bit(self, index: u32) -> Self {
        self.bits(index..index + 1)
    }

    /// The highest bit: the carry of a sum, or the sign of a difference.
    #[must_use]
    pub fn top(self) -> Self {
        self.bit(self.width().saturating_sub(1))
    }

    /// The value modulo `2^width`, in exactly `width` bits.
    #[must_use]
    pub fn low(self, width: u32) -> Self {
        self.circuit.wire(self.wiring().resized(width))
    }

    /// The same number in `width` bits, if both are read as two's complement.
    #[must_use]
    pub fn sign_extended(self, width: u32) -> Self {
        self.circuit.wire(self.wiring().signed_range(0..width))
    }

    /// The same value below a zero, so that it is not negative in two's complement.
    #[must_use]
    pub fn positive(self) -> Self {
        self.low(self.width() + 1)
    }

    /// The concatenation `{self, low}`.
    #[must_use]
    pub fn above(self, low: Self) -> Self {
        let low = self.circuit.bits(low);
        self.circuit.wire(low.below(&self.wiring()))
    }

    /// `self + other + carry`, for a one-bit `carry`, in one carry chain.
    #[must_use]
    pub fn add_with_carry(self, other: Self, carry: Self) -> Self {
        self.adder(Op::Add, other, carry)
    }

    /// `self - other - borrow`, for a one-bit `borrow`, in one carry chain.
    #[must_use]
    pub fn subtract_with_borrow(self, other: Self, borrow: Self) -> Self {
        self.adder(Op::Subtract, other, borrow)
    }

    /// Starts a product that has an addend, or of which only a part is needed.
    pub fn times(self, other: Self) -> Product<'c> {
        Product::new(self, other)
    }

    /// `self ? if_set : if_clear`, for a one-bit `self`.
    #[must_use]
    pub fn choose(self, if_set: Self, if_clear: Self) -> Self {
        assert_eq!(self.width(), 1, "a condition has one bit");
        self.select(&[if_clear, if_set])
    }

    /// This value if `condition` is set, and otherwise zero.
    #[must_use]
    pub fn when(self, condition: Self) -> Self {
        condition.choose(self, self.circuit.constant(0, 1))
    }

    /// `options[self]`. An index past the end gives the last option.
    #[must_use]
    pub fn select(self, options: &[Self]) -> Self {
        assert!(!options.is_empty(), "there is nothing to select from");
        let reachable = options.len() - 1 < 1usize.checked_shl(self.width()).unwrap_or(usize::MAX);
        assert!(reachable, "the index is too narrow for the options");
        let last = options[options.len() - 1];
        if self.width() == 0 || options.len() == 1 {
            return last;
        }
        // One LUT chooses among four.
        let digit = self.low(self.width().min(2));
        let ways = 1 << digit.width();
        let choose_among = |group: &[Self]| {
            let mut padded = group.to_vec();
            padded.resize(ways, last);
            Self::bitwise(Op::Select, Some(digit), &padded)
        };
        let mut groups: Vec<_> = options.chunks(ways).map(choose_among).collect();
        let rest = self >> digit.width();
        if groups.len().ilog2() < rest.width() {
            groups.push(last);
        }
        rest.select(&groups)
    }

    /// The low `width` bits of `self >> amount`.
    #[must_use]
    pub fn window(self, amount: Self, width: u32) -> Self {
        let digits = (0..amount.width()).step_by(2).rev();
        let shifted = digits.fold(self, |value, place| {
            let digit = amount.bits(place..amount.width().min(place + 2));
            let step = 1 << place;
            let option = |count: u32| (value >> (count * step)).low(width + step - 1);
            digit.select(&(0..1 << digit.width()).map(option).collect::<Vec<_>>())
        });
        shifted.low(width)
    }

    /// The value that this wire has for the inputs of `cycles` cycles later, or earlier if that is
    /// negative. This lets a formula combine neighbouring elements of a stream.
    #[must_use]
    pub fn skewed(self, cycles: isize) -> Self {
        Self::bitwise(Op::Skew(cycles), None, &[self])
    }

    /// The value that this wire had in the latest earlier cycle in which the one-bit `enable` was set.
    #[must_use]
    pub fn held(self, enable: Self) -> Self {
        assert_eq!(enable.width(), 1, "an enable has one bit");
        Self::bitwise(Op::Hold, Some(enable), &[self])
    }

    /// The same value, from a register in each lane if the lanes share it. For a bit that many others follow.
    #[must_use]
    pub fn copied(self) -> Self {
        Self::bitwise(Op::Copy, None, &[self])
    }

    fn adder(self, op: Op, other: Self, carry: Self) -> Self {
        assert_eq!(carry.width(), 1, "a carry has one bit");
        let [a, b, mut carry] = [self, other, carry].map(|wire| self.circuit.bits(wire));
        let mut sum = Bits::default();
        for part in parts(a.width().max(b.width()), MAX_ADDER_BITS) {
            let width = part.len() as u32;
            let operands = vec![a.range(part.clone()), b.range(part), carry];
            let result = self.circuit.node(op, operands, width + 1);
            sum = sum.below(&result.resized(width));
            carry = result.range(width..width + 1);
        }
        self.circuit.wire(sum.below(&carry))
    }

    /// An operator that treats each bit position alike, with `control` as its first operand.
    fn bitwise(op: Op, control: Option<Self>, operands: &[Self]) -> Self {
        let circuit = operands[0].circuit;
        let width = operands.iter().map(|wire| wire.width()).fold(0, u32::max);
        let mut result = Bits::default();
        for part in parts(width, MAX_NODE_BITS) {
            let data: Vec<_> = operands
                .iter()
                .map(|&wire| circuit.bits(wire).range(part.clone()))
                .collect();
            let control = control.map(|wire| circuit.near(circuit.bits(wire), &data));
            let operands = control.into_iter().chain(data).collect();
            result = result.below(&circuit.node(op, operands, part.len() as u32));
        }
        circuit.wire(result)
    }
}

/// `0..width` in the fewest parts of at most `limit` bits, of nearly equal size.
fn parts(width: u32, limit: u32) -> impl Iterator<Item = Range<u32>> {
    let count = width.div_ceil(limit);
    (0..count).map(move |part| part * width / count..(part + 1) * width / count)
}

impl Add for Wire<'_> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        self.add_with_carry(other, self.circuit.constant(0, 1))
    }
}

impl Sub for Wire<'_> {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.subtract_with_borrow(other, self.circuit.constant(0, 1))
    }
}

impl Mul for Wire<'_> {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        self.times(other).exact()
    }
}

impl Not for Wire<'_> {
    type Output = Self;
    fn not(self) -> Self {
        Self::bitwise(Op::Not, None, &[self])
    }
}

impl BitAnd for Wire<'_> {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self::bitwise(Op::And, None, &[self, other])
    }
}

impl BitOr for Wire<'_> {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self::bitwise(Op::Or, None, &[self, other])
    }
}

impl BitXor for Wire<'_> {
    type Output = Self;
    fn bitxor(self, other: Self) -> Self {
        Self::bitwise(Op::Xor, None, &[self, other])
    }
}

impl Shl<u32> for Wire<'_> {
    type Output = Self;
    fn shl(self, places: u32) -> Self {
        self.above(self.circuit.constant(0, places))
    }
}

impl Shr<u32> for Wire<'_> {
    type Output = Self;
    fn shr(self, places: u32) -> Self {
        self.bits(places.min(self.width())..self.width())
    }
}

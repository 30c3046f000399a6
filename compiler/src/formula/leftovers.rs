//! Vectors that have no zeros after their values, as TenSEAL's don't.
//!
//! Slot by slot, what lies there does no harm. It is masked only where it would reach a value, since
//! that may cost a level.

use super::expression::{Extent, Node, Operation};
use super::lower::{Lowered, Lowering};
use crate::placement::Clear;
use crate::program::Interval;

impl Lowering {
    /// Masks the operands whose leftovers this node would read, and returns them as they were.
    pub(super) fn mask_leftovers(&mut self, node: &Node) -> Vec<(u64, Lowered)> {
        let (slots, mut originals) = (self.placer.slots(), Vec::new());
        let is_mixed = node
            .operands
            .iter()
            .any(|operand| operand.extent != node.extent);
        let needs_zeros = match node.operation {
            Operation::Matrix(_) => false,
            Operation::Rotate(_) | Operation::Apply(..) => true,
            _ => is_mixed,
        };
        for operand in node.operands.iter().filter(|_| needs_zeros) {
            let lowered = self.known(operand);
            if let (Extent::Vector(length), false) =
                (operand.extent, lowered.leftovers == Interval::ZERO)
            {
                originals.push((operand.serial, lowered.clone()));
                lowered.sum = lowered.sum.clone().times(&Clear::mask(length, slots));
                (lowered.value, lowered.leftovers) = (None, Interval::ZERO);
            }
        }
        originals
    }

    /// What lies after a node's values, once its operands are masked as they need to be.
    pub(super) fn leftovers(&self, node: &Node) -> Interval {
        let of = |index: usize| self.lowered[&node.operands[index].serial].leftovers;
        if !matches!(node.extent, Extent::Vector(length) if length < self.placer.slots()) {
            return Interval::ZERO;
        }
        match node.operation {
            Operation::Given(value) => self.placer.program.estimate(value).bounds.padding,
            Operation::Matrix(_) | Operation::Scale(Clear::Vector(_)) => Interval::ZERO,
            _ if (0..node.operands.len()).all(|index| of(index) == Interval::ZERO) => {
                Interval::ZERO
            }
            Operation::Scale(Clear::Number(factor)) => of(0) * factor.into(),
            Operation::Add => of(0) + of(1),
            Operation::Multiply => of(0) * of(1),
            Operation::Power(exponent) => of(0).power(exponent),
            _ => of(0),
        }
    }
}

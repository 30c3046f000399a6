//! Arithmetic on single limbs, as steps of the IR.

use keyloom_machine::isa::Direction;
use keyloom_machine::lane::Width;

use crate::ir::{Factor, Ir, Limb, Step, Sum};
use crate::target::{Modulus, Target};

/// Writes a sequence's steps.
pub(super) struct Builder<'a> {
    pub target: &'a Target,
    pub ir: Ir,
    /// Slots of the data banks that the sequence may use.
    pub room: u32,
}

impl Builder<'_> {
    /// `start` plus the products of these pairs. Without a pair, `start` must be a limb.
    pub fn dot(
        &mut self,
        modulus: Modulus,
        start: Sum,
        pairs: impl IntoIterator<Item = (Limb, Factor)>,
    ) -> Limb {
        let terms: Vec<_> = pairs.into_iter().collect();
        if terms.is_empty() {
            return start.limb();
        }
        let sum = Step::Sum {
            modulus,
            start,
            terms,
        };
        self.ir.push(modulus.width, sum)
    }

    /// `sum + source * factor`. The source may be a residue of another prime.
    pub fn mul_add(
        &mut self,
        modulus: Modulus,
        sum: impl Into<Sum>,
        source: Limb,
        factor: Factor,
    ) -> Limb {
        self.dot(modulus, sum.into(), [(source, factor)])
    }

    pub fn add(&mut self, modulus: Modulus, sum: impl Into<Sum>, term: Limb) -> Limb {
        self.mul_add(modulus, sum, term, Factor::Scalar(1))
    }

    pub fn ntt(&mut self, modulus: Modulus, source: Limb) -> Limb {
        self.transform(modulus, false, source)
    }

    /// N times the inverse NTT. Callers fold the division into their next constant.
    pub fn unscaled_inverse_ntt(&mut self, modulus: Modulus, source: Limb) -> Limb {
        self.transform(modulus, true, source)
    }

    /// `X -> X^element` on a limb in NTT form.
    pub fn automorphism(&mut self, source: Limb, element: u32) -> Limb {
        let step = Step::Automorphism { source, element };
        self.ir.push(self.ir.width(source), step)
    }

    /// The same integers in limbs of that width, each with log2 of its weight.
    pub fn in_width(&mut self, source: Limb, width: Width) -> Vec<(Limb, u32)> {
        let from = self.ir.width(source);
        let mut repack = |direction| self.ir.push(width, Step::Repack { source, direction });
        match (from, width) {
            (Width::Narrow, Width::Narrow) | (Width::Wide, Width::Wide) => vec![(source, 0)],
            (Width::Narrow, Width::Wide) => vec![(repack(Direction::Widen), 0)],
            (Width::Wide, Width::Narrow) => vec![
                (repack(Direction::LowHalves), 0),
                (repack(Direction::HighHalves), width.bits()),
            ],
        }
    }

    fn transform(&mut self, modulus: Modulus, inverse: bool, source: Limb) -> Limb {
        let step = Step::Transform {
            modulus,
            inverse,
            source,
        };
        self.ir.push(modulus.width, step)
    }
}

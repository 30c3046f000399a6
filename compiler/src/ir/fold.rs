//! Saves the passes that only multiply a limb by a scalar, by folding that into other scalars.
//!
//! Transforms, automorphisms and products with stored factors are linear. So the limbs that they join
//! form a *family*, which can be kept multiplied by any one scalar if every way into it and out of it
//! has a scalar factor to make up for that. A share of ModDown is such a case: its family begins at the
//! raised digits' weights.

use keyloom_ckks::modular;

use super::{Factor, Ir, Limb, Step, Sum};
use crate::target::Modulus;

struct Families {
    parents: Vec<usize>,
    /// For the first of each family: what its limbs are multiplied by, and the inverse, once that is fixed.
    scales: Vec<Option<[u64; 2]>>,
}

const UNSCALED: [u64; 2] = [1, 1];

impl Families {
    fn root(&mut self, Limb(mut limb): Limb) -> usize {
        while self.parents[limb] != limb {
            self.parents[limb] = self.parents[self.parents[limb]];
            limb = self.parents[limb];
        }
        limb
    }

    fn scale(&mut self, limb: Limb) -> &mut Option<[u64; 2]> {
        let root = self.root(limb);
        &mut self.scales[root]
    }

    fn pin(&mut self, limb: Limb) {
        *self.scale(limb) = Some(UNSCALED);
    }

    fn join(&mut self, later: Limb, earlier: Limb) {
        let (later, earlier) = (self.root(later), self.root(earlier));
        self.parents[later] = earlier;
        self.scales[earlier] = self.scales[earlier].or(self.scales[later]);
    }
}

impl Ir {
    /// Leaves a factor of 1 in each step that it can save.
    pub fn fold_scalars(&mut self) {
        let mut families = self.families();
        for own in (0..self.steps.len()).map(Limb) {
            let Some((modulus, source, factor @ 1..)) = self.scaling(own) else {
                continue;
            };
            // One of its two families is still free to make up for it.
            let inverse = || modular::inverse(factor, modulus.value);
            let times = |[scale, undoing]: [u64; 2], [by, over]: [u64; 2]| {
                Some([modulus.mul(scale, by), modulus.mul(undoing, over)])
            };
            match (*families.scale(own), *families.scale(source)) {
                (Some(scale), None) => *families.scale(source) = times(scale, [factor, inverse()]),
                (None, Some(scale)) => *families.scale(own) = times(scale, [inverse(), factor]),
                (Some(_), Some(_)) | (None, None) => {}
            }
        }
        for (index, (_, step)) in self.steps.iter_mut().enumerate() {
            let Step::Sum {
                modulus,
                start,
                terms,
            } = step
            else {
                continue;
            };
            let [scale, _] = families.scale(Limb(index)).unwrap_or(UNSCALED);
            if let Sum::Scalar(start) = start {
                *start = modulus.mul(*start, scale);
            }
            for (limb, factor) in terms {
                if let Factor::Scalar(factor) = factor {
                    let [_, inverse] = families.scale(*limb).unwrap_or(UNSCALED);
                    *factor = modulus.mul(modulus.mul(*factor, scale), inverse);
                }
            }
        }
    }

    /// The modulus, the source and the scalar, if this step only multiplies a residue of its own prime.
    pub fn scaling(&self, limb: Limb) -> Option<(Modulus, Limb, u64)> {
        let Step::Sum {
            modulus,
            start: Sum::Scalar(0),
            ref terms,
        } = self.steps[limb.0].1
        else {
            return None;
        };
        let [(source, Factor::Scalar(factor))] = terms[..] else {
            return None;
        };
        (self.prime(source) == Some(modulus)).then_some((modulus, source, factor))
    }

    /// The prime that a computed limb is reduced by.
    fn prime(&self, limb: Limb) -> Option<Modulus> {
        match self.steps[limb.0].1 {
            Step::Sum { modulus, .. } | Step::Transform { modulus, .. } => {
                Some(modulus).filter(|modulus| !modulus.is_plain())
            }
            Step::Automorphism { source, .. } => self.prime(source),
            Step::Given(_) | Step::Stored(_) | Step::Repack { .. } => None,
        }
    }

    /// A family is pinned if the very values of one of its limbs matter, and not just their residues' ratios.
    fn families(&self) -> Families {
        let mut families = Families {
            parents: (0..self.steps.len()).collect(),
            scales: vec![None; self.steps.len()],
        };
        for (index, (_, step)) in self.steps.iter().enumerate() {
            let (own, prime) = (Limb(index), self.prime(Limb(index)));
            if prime.is_none() {
                families.pin(own);
            }
            let mut link = |source: Limb, has_scalar: bool| {
                if self.prime(source) != prime {
                    families.pin(source);
                }
                if !has_scalar {
                    families.join(own, source);
                }
            };
            match *step {
                Step::Given(_) | Step::Stored(_) => {}
                Step::Transform { source, .. }
                | Step::Automorphism { source, .. }
                | Step::Repack { source, .. } => link(source, false),
                Step::Sum {
                    start, ref terms, ..
                } => {
                    if let Sum::Limb(start) = start {
                        link(start, false);
                    }
                    for &(source, factor) in terms {
                        link(source, matches!(factor, Factor::Scalar(_)));
                    }
                    for &(_, factor) in terms {
                        if let Factor::Limb(other) | Factor::OverRadix(other) = factor {
                            [own, other].into_iter().for_each(|limb| families.pin(limb));
                        }
                    }
                }
            }
        }
        self.results
            .iter()
            .for_each(|&(limb, _)| families.pin(limb));
        families
    }
}

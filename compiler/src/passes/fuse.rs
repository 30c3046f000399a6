//! Joins neighbouring terms of a sum into one pass, where the lanes can add two.

use super::{Graph, Limb, Origin, Pass, Start, Term};
use crate::target::{Modulus, Target};

impl Graph {
    pub(super) fn fuse_terms(&mut self, target: &Target) {
        if target.terms_a_pass(target.width()) < 2 {
            return;
        }
        let (readers, turns) = (self.readers(), self.turns());
        let mut places = vec![None; self.nodes.len()];
        for (place, limb) in self.settled.iter().enumerate().rev() {
            places[limb.0] = Some(place);
        }
        for index in (0..self.nodes.len()).filter(|&index| readers[index] > 0) {
            let Some((modulus, Start::Limb(sum), second)) = self.lone_term(target, Limb(index))
            else {
                continue;
            };
            let Some((earlier_modulus, start, first)) = self.lone_term(target, sum) else {
                continue;
            };
            if readers[sum.0] != 1 || earlier_modulus != modulus {
                continue;
            }
            // A partial sum is settled so that its term's limb can be freed. The fused pass takes its
            // turn, unless the second term isn't ready by then: waiting would keep that limb alive.
            if let (Some(place), None) = (places[sum.0], places[index]) {
                if turns[index] > turns[sum.0] {
                    continue;
                }
                (self.settled[place], places[index]) = (Limb(index), Some(place));
            }
            self.nodes[index].origin = Origin::Computed(Pass::Sum {
                modulus,
                start,
                first,
                second: Some(second),
            });
        }
    }

    /// The parts of a pass that adds one term, if that could share its pass with another.
    fn lone_term(&self, target: &Target, limb: Limb) -> Option<(Modulus, Start, Term)> {
        let Origin::Computed(Pass::Sum {
            modulus,
            start,
            first,
            second: None,
        }) = self.nodes[limb.0].origin
        else {
            return None;
        };
        let has_room = target.terms_a_pass_modulo(modulus) > 1;
        (has_room && first.factor.data().is_none()).then_some((modulus, start, first))
    }
}

//! Placements that passes try out, to choose among them.

use std::collections::{BTreeMap, BTreeSet};

use keyloom_ckks::Level;

use super::Lowering;
use super::place::{self, Placed};
use crate::placement::Placer;
use crate::program::Program;
use crate::steps::Shape;

/// What the passes before `place` have decided.
#[derive(Clone, Debug, Default)]
pub(super) struct Plan {
    /// Whether the results may use up the levels that a bootstrap would start from, and so get none.
    pub uses_every_level: bool,
    /// The entries that are bootstrapped as soon as they are computed.
    pub early: BTreeSet<usize>,
    /// What the outputs would be with none of those. Later runs count on these shapes, so they are kept.
    pub shapes: BTreeMap<String, Shape>,
    /// The highest level at which an input starts.
    pub ceiling: Option<Level>,
}

/// A placement in which one step stands for each bootstrap.
pub(super) struct Trial {
    pub placer: Placer,
    pub placed: Placed,
}

impl Trial {
    /// None if the program is refused under this plan.
    pub fn of(lowering: &Lowering, plan: &Plan) -> Option<Self> {
        let mut placer = lowering.placer.clone();
        placer.program.sketches_bootstraps = true;
        let placed = place::place(
            &mut placer,
            &lowering.listing,
            &lowering.ranges,
            plan,
            lowering.goal,
        )
        .ok()?;
        placer.program.check().ok()?;
        placer.program.sketches_bootstraps = false;
        Some(Self { placer, placed })
    }

    pub fn program(&self) -> &Program {
        &self.placer.program
    }

    /// Whether it has no more warnings, and at most so many bits less precision in any output.
    pub fn is_within(&self, other: &Self, lost_bits: f64) -> bool {
        let warnings = |trial: &Self| {
            trial
                .program()
                .check()
                .map_or(usize::MAX, |warnings| warnings.len())
        };
        let bits = |trial: &Self, name| {
            trial
                .program()
                .forecast(name)
                .map_or(0.0, |output| output.precision_bits)
        };
        warnings(self) <= warnings(other)
            && self
                .program()
                .outputs()
                .all(|(name, _)| bits(self, name) >= bits(other, name) - lost_bits)
    }
}

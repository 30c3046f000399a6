//! The pass that decides where bootstraps go, by trying placements of the whole graph.
//!
//! A program that fits in its levels gets none. Otherwise a value gets one at the latest moment, when its next
//! product would end too low for another. Where several such values descend from fewer, those get it instead.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use keyloom_input::Diagnostic;

use super::place::{self, Placed};
use super::{Goal, Lowering};
use crate::program::Program;
use crate::steps::{Id, Shape, Step};

/// The trials stop when they have placed so many steps in all, which takes some seconds.
const MOST_STEPS_TRIED: usize = 1 << 20;
const MOST_TRIALS: usize = 128;

#[derive(Clone, Debug, Default)]
pub(super) struct Bootstraps {
    /// Whether the results may use up the levels that a bootstrap would start from, and so get none.
    pub uses_every_level: bool,
    /// The entries that are bootstrapped as soon as they are computed.
    pub early: BTreeSet<usize>,
    /// What the outputs would be with none of those. Later runs count on these shapes, so they are kept.
    pub shapes: BTreeMap<String, Shape>,
}

/// A placement in which one step stands for each bootstrap.
struct Trial {
    program: Program,
    placed: Placed,
}

pub(super) fn run(lowering: &mut Lowering) -> Result<(), Diagnostic> {
    if lowering.placer.program.params().bootstrap().is_none() || lowering.goal == Goal::Operands {
        return Ok(());
    }
    let none = Bootstraps {
        uses_every_level: true,
        ..Bootstraps::default()
    };
    if Trial::of(lowering, &none).is_some_and(|trial| trial.has_room()) {
        lowering.bootstraps = none;
        return Ok(());
    }
    // If this fails, the next pass says why.
    let Some(mut best) = Trial::of(lowering, &lowering.bootstraps) else {
        return Ok(());
    };
    let shapes = best
        .program
        .outputs()
        .map(|(name, shape)| (name.to_owned(), shape));
    lowering.bootstraps.shapes = shapes.collect();
    let mut tried = BTreeSet::new();
    for _ in 0..MOST_TRIALS.min(MOST_STEPS_TRIED / best.program.steps.nodes.len().max(1)) {
        let Some(ancestors) = best
            .common_ancestors()
            .into_iter()
            .find(|group| tried.insert(group.clone()))
        else {
            break;
        };
        let mut plan = lowering.bootstraps.clone();
        plan.early.extend(ancestors);
        if let Some(trial) = Trial::of(lowering, &plan).filter(|trial| trial.improves_on(&best)) {
            (best, lowering.bootstraps) = (trial, plan);
        }
    }
    Ok(())
}

impl Trial {
    fn of(lowering: &Lowering, plan: &Bootstraps) -> Option<Self> {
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
        Some(Self {
            program: placer.program,
            placed,
        })
    }

    fn has_room(&self) -> bool {
        let mut forecasts = self
            .placed
            .outputs
            .keys()
            .filter_map(|name| self.program.forecast(name));
        forecasts.all(|output| output.room_needed <= output.room)
    }

    fn is_bootstrap(&self, id: Id) -> bool {
        matches!(self.program.steps.nodes[id.0].step, Step::Raise(_))
    }

    /// Whether it has fewer bootstraps, and the same outputs with no more warnings and at most a bit less precision.
    fn improves_on(&self, other: &Self) -> bool {
        let count = |trial: &Self| {
            trial
                .program
                .steps
                .needed_steps()
                .into_iter()
                .filter(|&id| trial.is_bootstrap(id))
                .count()
        };
        let warnings = |trial: &Self| {
            trial
                .program
                .check()
                .map_or(usize::MAX, |warnings| warnings.len())
        };
        let bits = |trial: &Self, name| {
            trial
                .program
                .forecast(name)
                .map_or(0.0, |output| output.precision_bits)
        };
        count(self) < count(other)
            && self.program.outputs().eq(other.program.outputs())
            && warnings(self) <= warnings(other)
            && self
                .program
                .outputs()
                .all(|(name, _)| bits(self, name) >= bits(other, name) - 1.0)
    }

    /// Groups of entries from which more bootstraps descend than the group has members, the earliest first.
    fn common_ancestors(&self) -> Vec<Vec<usize>> {
        let steps = &self.program.steps;
        // For each step, a bit for each bootstrap that takes its value with no other bootstrap in between.
        let (mut below, mut below_one_use) =
            (vec![0_u128; steps.nodes.len()], vec![0; steps.nodes.len()]);
        let mut next_bit = 1_u128;
        for id in steps.needed_steps().into_iter().rev() {
            if self.is_bootstrap(id) {
                next_bit = next_bit.rotate_left(1);
            }
            let reached = if self.is_bootstrap(id) {
                next_bit
            } else {
                below[id.0]
            };
            for operand in steps.nodes[id.0].step.operands() {
                below[operand.0] |= reached;
                below_one_use[operand.0] = reached.count_ones().max(below_one_use[operand.0]);
            }
        }
        let mut groups: HashMap<u128, BTreeMap<Id, usize>> = HashMap::new();
        for (&index, &(value, _)) in &self.placed.values {
            let bootstraps = below[value.id.0];
            if bootstraps.count_ones() > below_one_use[value.id.0]
                && value.level() < steps.params().fresh_level()
            {
                groups
                    .entry(bootstraps)
                    .or_default()
                    .entry(value.id)
                    .or_insert(index);
            }
        }
        let fewer = groups
            .into_iter()
            .filter(|(bootstraps, group)| group.len() < bootstraps.count_ones() as usize);
        let mut groups: Vec<Vec<usize>> = fewer
            .map(|(_, group)| group.into_values().collect())
            .collect();
        groups.sort_unstable();
        groups
    }
}

//! The pass that decides where bootstraps go, by trying placements of the whole graph.
//!
//! A program that fits in its levels gets none. Otherwise a value gets one at the latest moment, when its next
//! product would end too low for another. Where several such values descend from fewer, those get it instead.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use keyloom_input::Diagnostic;

use super::trial::{Plan, Trial};
use super::{Goal, Lowering};
use crate::steps::{Id, Step};

/// The trials stop when they have placed so many steps in all, which takes some seconds.
const MOST_STEPS_TRIED: usize = 1 << 20;
const MOST_TRIALS: usize = 128;

pub(super) fn run(lowering: &mut Lowering) -> Result<(), Diagnostic> {
    if lowering.placer.program.params().bootstrap().is_none() || lowering.goal == Goal::Operands {
        return Ok(());
    }
    let none = Plan {
        uses_every_level: true,
        ..Plan::default()
    };
    if Trial::of(lowering, &none).is_some_and(|trial| trial.has_room()) {
        lowering.plan = none;
        return Ok(());
    }
    // If this fails, the next pass says why.
    let Some(mut best) = Trial::of(lowering, &lowering.plan) else {
        return Ok(());
    };
    let shapes = best
        .program()
        .outputs()
        .map(|(name, shape)| (name.to_owned(), shape));
    lowering.plan.shapes = shapes
        .filter(|(name, _)| !lowering.listing.finals.contains(name))
        .collect();
    let mut tried = BTreeSet::new();
    for _ in 0..MOST_TRIALS.min(MOST_STEPS_TRIED / best.program().steps.nodes.len().max(1)) {
        let Some(ancestors) = best
            .common_ancestors()
            .into_iter()
            .find(|group| tried.insert(group.clone()))
        else {
            break;
        };
        let mut plan = lowering.plan.clone();
        plan.early.extend(ancestors);
        if let Some(trial) =
            Trial::of(lowering, &plan).filter(|trial| trial.improves_on(&best, &plan))
        {
            (best, lowering.plan) = (trial, plan);
        }
    }
    Ok(())
}

impl Trial {
    fn has_room(&self) -> bool {
        let mut forecasts = self
            .placed
            .outputs
            .keys()
            .filter_map(|name| self.program().forecast(name));
        forecasts.all(|output| output.room_needed <= output.room)
    }

    fn is_bootstrap(&self, id: Id) -> bool {
        matches!(self.program().steps.nodes[id.0].step, Step::Raise(_))
    }

    /// Whether it has fewer bootstraps, and as good outputs.
    fn improves_on(&self, other: &Self, plan: &Plan) -> bool {
        let keeps_its_shape =
            |(name, shape)| plan.shapes.get(name).is_none_or(|&wanted| wanted == shape);
        let count = |trial: &Self| {
            trial
                .program()
                .steps
                .needed_steps()
                .into_iter()
                .filter(|&id| trial.is_bootstrap(id))
                .count()
        };
        count(self) < count(other)
            && self.program().outputs().all(keeps_its_shape)
            && self.is_within(other, 1.0)
    }

    /// Groups of entries from which more bootstraps descend than the group has members, the earliest first.
    fn common_ancestors(&self) -> Vec<Vec<usize>> {
        let steps = &self.program().steps;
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

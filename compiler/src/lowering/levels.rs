//! The pass that drops the levels which a program doesn't need, if all its outputs are final.
//!
//! Every step is faster at a lower level, and its keys and ciphertexts are smaller.

use keyloom_ckks::Level;
use keyloom_input::Diagnostic;

use super::Lowering;
use super::trial::{Plan, Trial};
use crate::graph::Operation;

/// Scales differ from level to level, so a lower start may take a level or two more.
const MOST_TRIALS: usize = 4;

pub(super) fn run(lowering: &mut Lowering) -> Result<(), Diagnostic> {
    let listing = &lowering.listing;
    let is_managed = |operation: &Operation| {
        matches!(
            operation,
            Operation::ByHand(_) | Operation::Bootstrap | Operation::Computed(_)
        )
    };
    let may_bootstrap = lowering.placer.may_bootstrap && !lowering.plan.uses_every_level;
    if !listing.is_all_final()
        || may_bootstrap
        || listing
            .entries
            .iter()
            .any(|entry| is_managed(&entry.operation))
    {
        return Ok(());
    }
    // If this fails, the next pass says why.
    let Some(highest) = Trial::of(lowering, &lowering.plan) else {
        return Ok(());
    };
    let top = highest
        .program()
        .inputs()
        .map(|(_, shape)| shape.level.0)
        .max()
        .unwrap_or(0);
    let ceilings = (top.saturating_sub(highest.placed.spare_levels)..top).take(MOST_TRIALS);
    let mut trials = ceilings.filter_map(|ceiling| {
        Trial::of(
            lowering,
            &Plan {
                ceiling: Some(Level(ceiling)),
                ..lowering.plan.clone()
            },
        )
    });
    let lowest = trials.find(|trial| trial.is_as_good_as(&highest));
    lowering.finished = Some(lowest.unwrap_or(highest));
    Ok(())
}

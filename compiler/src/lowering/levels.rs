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
/// A constant may happen to round far better at the highest levels. That luck is not worth the cycles.
const BITS_OF_LUCK: f64 = 8.0;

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
    let mut fallback = None;
    for ceiling in ceilings.map(Level).map(Some) {
        match Trial::of(
            lowering,
            &Plan {
                ceiling,
                ..lowering.plan.clone()
            },
        ) {
            Some(trial) if trial.is_within(&highest, 1.0) => {
                lowering.finished = Some(trial);
                return Ok(());
            }
            Some(trial) if fallback.is_none() && trial.is_within(&highest, BITS_OF_LUCK) => {
                fallback = Some(trial)
            }
            _ => {}
        }
    }
    lowering.finished = Some(fallback.unwrap_or(highest));
    Ok(())
}

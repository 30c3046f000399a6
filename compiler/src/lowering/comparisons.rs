//! The pass that replaces comparisons by chains of polynomials.

use std::collections::HashMap;
use std::sync::Arc;

use keyloom_input::Diagnostic;

use super::analyses::Ranges;
use super::{Lowering, simplify, step_function};
use crate::graph::{Approximation, Entry, Extent, Operation, check_known};
use crate::place::locate;
use crate::range::Rounded;

/// The gap of a comparison that states none, as a share of the largest difference.
const USUAL_GAP: f64 = 1.0 / 256.0;
/// The same for the error of a ReLU.
const USUAL_ERROR: f64 = 1.0 / 1024.0;
/// No scale tells values apart that are closer than this share of the largest.
const LEAST_SHARE: f64 = 1e-12;

pub(super) fn run(lowering: &mut Lowering) -> Result<(), Diagnostic> {
    let (old, params) = (&lowering.listing, lowering.placer.program.params());
    if !old
        .entries
        .iter()
        .any(|entry| matches!(entry.operation, Operation::Step(_) | Operation::Ramp(_)))
    {
        return Ok(());
    }
    let ranges = Ranges::of(old, params.slots())?;
    // A step need be no more exact than the noise of a fresh ciphertext.
    let tolerance = (params.n() as f64 / params.scale()).clamp(1e-13, 1e-3);
    let mut chains: HashMap<[u64; 3], Vec<Arc<Approximation>>> = HashMap::new();
    let listing = old.rewrite(|listing, index, mut entry| {
        let (stated, is_step) = match entry.operation {
            Operation::Step(gap) => (gap, true),
            Operation::Ramp(error) => (error, false),
            Operation::Larger => {
                entry.operands.truncate(1);
                entry.operation = Operation::Within(ranges.of_entry(index).data);
                return Ok(listing.push(entry));
            }
            _ => return Ok(listing.push(entry)),
        };
        let (name, bounds) = (
            entry.operation.name(),
            ranges.of_entry(old.entries[index].operands[0]),
        );
        check_known(name, bounds)?;
        let largest = if entry.extent == Extent::Open {
            bounds.all()
        } else {
            bounds.data
        }
        .magnitude()
        .max(1e-300);
        let width = stated.unwrap_or(largest * if is_step { USUAL_GAP } else { USUAL_ERROR });
        if !(width >= largest * LEAST_SHARE && largest.is_finite()) {
            return Err(Diagnostic::new(format!(
                "`{name}` can't tell {} apart in values of up to {}",
                Rounded(width),
                Rounded(largest)
            ))
            .help(crate::graph::STATE_THE_RANGE));
        }
        if is_step && stated.is_none() {
            let warning = Diagnostic::new(format!(
                "this comparison is right only where its sides differ by at least {}",
                Rounded(width)
            ))
            .help(format!(
                "to accept that, state the gap, as in `greater(a, b, gap={})`; or give another",
                Rounded(width)
            ));
            lowering
                .warnings
                .push((None, locate(warning, entry.place.as_ref())));
        }
        let chain = chains
            .entry([largest.to_bits(), width.to_bits(), is_step.into()])
            .or_insert_with(|| {
                let stages = match is_step {
                    true => step_function::stages(name, largest, width, tolerance),
                    false => step_function::stages_for_ramp(largest, width),
                };
                stages.into_iter().map(Arc::new).collect()
            });
        let x = entry.operands[0];
        let step = chain.iter().fold(x, |x, stage| {
            listing.push(entry.beside(Operation::Series(stage.clone()), x, entry.extent))
        });
        if is_step {
            return Ok(step);
        }
        let product = listing.push(Entry {
            operands: vec![x, step],
            ..entry.beside(Operation::Multiply, x, entry.extent)
        });
        let range = Operation::Within(ranges.of_entry(index).data);
        Ok(listing.push(Entry {
            operation: range,
            operands: vec![product],
            ..entry
        }))
    })?;
    lowering.listing = simplify::without_unused(&listing)?;
    Ok(())
}

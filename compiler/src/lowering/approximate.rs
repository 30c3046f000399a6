//! The pass that replaces each function by a polynomial over the range of its argument.

use std::collections::HashMap;
use std::sync::Arc;

use keyloom_input::Diagnostic;

use super::Lowering;
use super::analyses::Ranges;
use crate::graph::{Approximation, Extent, Operation, STATE_THE_RANGE, check_known};
use crate::place::locate;
use crate::range::{Bounds, Interval};

pub(super) fn run(lowering: &mut Lowering) -> Result<(), Diagnostic> {
    // A polynomial has the range of its function, so the analysis still holds after this pass.
    lowering.ranges = Ranges::of(&lowering.listing, lowering.placer.slots())?;
    let mut fits = HashMap::new();
    for entry in &mut lowering.listing.entries {
        let Some(bounds) = entry
            .operands
            .first()
            .map(|&operand| lowering.ranges.of_entry(operand))
        else {
            continue;
        };
        if let Operation::Series(fit) = &entry.operation {
            check_domain(
                fit,
                if entry.extent == Extent::Open {
                    bounds.all()
                } else {
                    bounds.data
                },
                bounds,
            )
            .map_err(|fault| locate(fault, entry.place.as_ref()))?;
        }
        let Operation::Apply(function, degree) = entry.operation else {
            continue;
        };
        let domain = function.domain(bounds, entry.extent == Extent::Open);
        let domain = domain.map_err(|fault| locate(fault, entry.place.as_ref()))?;
        // The columns of a table, and the rounds of a loop, often ask for the same polynomial.
        let fit = fits.entry((
            function.name(),
            degree,
            [domain.low, domain.high].map(f64::to_bits),
        ));
        let fit = fit.or_insert_with(|| Arc::new(Approximation::new(function, domain, degree)));
        entry.operation = Operation::Series(fit.clone());
    }
    Ok(())
}

/// A polynomial that came with its domain is huge outside it.
fn check_domain(fit: &Approximation, values: Interval, argument: Bounds) -> Result<(), Diagnostic> {
    check_known(&fit.name, argument)?;
    let rounding = Interval::within(1e-9 * fit.radius, true);
    if (fit.domain + rounding).contains(values) {
        return Ok(());
    }
    let message = format!(
        "this polynomial holds from {}, and its argument may lie from {values}",
        fit.domain
    );
    Err(Diagnostic::new(message).help(STATE_THE_RANGE))
}

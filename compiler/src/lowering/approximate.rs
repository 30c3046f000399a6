//! The pass that replaces each function by a polynomial over the range of its argument.

use std::collections::HashMap;
use std::sync::Arc;

use keyloom_input::Diagnostic;

use super::Lowering;
use super::analyses::Ranges;
use crate::graph::{Approximation, Extent, Operation};
use crate::place::locate;

pub(super) fn run(lowering: &mut Lowering) -> Result<(), Diagnostic> {
    // A polynomial has the range of its function, so the analysis still holds after this pass.
    lowering.ranges = Ranges::of(&lowering.listing, lowering.placer.slots())?;
    let mut fits = HashMap::new();
    for entry in &mut lowering.listing.entries {
        let Operation::Apply(function, degree) = entry.operation else {
            continue;
        };
        let bounds = lowering.ranges.bounds[entry.operands[0]];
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

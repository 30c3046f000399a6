//! Which sums are worth the converter's time.

use keyloom_machine::lane::Converter;

use crate::target::Target;

/// The most cycles that the converter may spend to save one of the compute array's.
pub(crate) const MOST_WORTH: usize = 3;

/// Whether it would spend at most `worth` cycles for each one saved, on that many sums over the same sources.
pub(crate) fn is_worth(worth: usize, target: &Target, sources: usize, sums: usize) -> bool {
    let Some(converter) = target.hardware.lane().converter else {
        return false;
    };
    let (sources, sums) = (
        sources.min(converter.most_terms()),
        sums.min(Converter::MOST_OUTPUTS),
    );
    let passes = sums * target.passes_for_sum(converter.width, sources);
    converter.row_cycles(sources, sums) as usize <= worth * passes
}

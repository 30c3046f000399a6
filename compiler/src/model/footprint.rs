//! How much of the data banks a key switch needs, in slots.

use keyloom_ckks::{Level, Method};
use keyloom_machine::lane::Converter;

use crate::target::Target;

/// Limbs that are on their way through an NTT, or to or from HBM.
const IN_FLIGHT: usize = 16;

/// The slots of a limb modulo a prime of T.
pub(super) fn auxiliary_slots(target: &Target) -> usize {
    target.slots(target.auxiliary_width()) as usize
}

/// The limbs that a key switch must keep at once. With less room than this, it spills.
pub(crate) fn footprint(target: &Target, method: Method, level: Level) -> u32 {
    let (limbs, p, t) = (level.limbs(), target.p().len(), target.t().len());
    let digits = target.params.digits(level);
    (match method {
        // The shares, the polynomial itself, both remainders, and the sums under way.
        Method::Hks => 2 * limbs + 2 * (p + usize::from(p > 1)) + 4,
        // The raised digits, beside either the last digit's shares or a remainder and a chunk.
        Method::Klss => {
            let chunk = target.params.gamma().min(limbs + p);
            let size = auxiliary_slots(target);
            size * digits.len() * t + (size * digits[0].len()).max(p + chunk + 2) + 4
        }
    }) as u32
}

/// Whether HKS on a converter is so short of room that it would load its sources again for each conversion.
/// It then leaves one half's remainder for a second round over the primes, and keeps fewer limbs for later.
pub(crate) fn is_cramped(target: &Target, level: Level, room: u32) -> bool {
    let (p, own) = (target.p().len(), target.params.digits(level)[0].len());
    let sources = level.limbs() - own + 2 * (p + 1);
    target.hardware.has_converter()
        && p >= Converter::MOST_OUTPUTS
        && sources + IN_FLIGHT > room as usize
}

/// The slots of one of KLSS's inner products.
fn sum_slots(target: &Target) -> usize {
    auxiliary_slots(target) * target.t().len()
}

/// The room in which a key switch runs at full speed.
pub(crate) fn room_wanted(target: &Target, method: Method, level: Level) -> u32 {
    let early = match method {
        Method::Hks => 0,
        Method::Klss => early_sums(target, level, target.data_limbs()) * sum_slots(target),
    };
    footprint(target, method, level) + (early + 2 * IN_FLIGHT) as u32
}

/// How many of KLSS's inner products to take while the digits are raised: as many as fit in the room,
/// and as HBM can feed in that time. A product takes one pass, and its key the time of two.
pub(crate) fn early_sums(target: &Target, level: Level, room: u32) -> usize {
    let params = &target.params;
    // Four limbs modulo T are being raised at a time, on narrow lanes each beside its widened source.
    let size = auxiliary_slots(target);
    let being_raised = 4 * if size > 1 { 2 * size } else { size };
    let kept = footprint(target, Method::Klss, level) as usize + being_raised;
    let spare = (room as usize).saturating_sub(kept);
    let raising_passes = params.digits(level)[0].len() + params.log_n() as usize / 2;
    let sums = 2 * params.chunks(level).len();
    (spare / sum_slots(target)).min(raising_passes).min(sums)
}

/// How many primes of T each digit is raised to before the next digit. A short digit is cheap to
/// take up again, so it goes through only as many primes as have their twiddle factors in about a
/// quarter of the stream banks. Those are then loaded once for all digits.
pub(crate) fn primes_raised_together(target: &Target, level: Level) -> usize {
    let tables = target.stream_limbs() as usize / 4;
    match target.params.digits(level)[0].len() {
        1 | 2 => tables
            .div_ceil(auxiliary_slots(target) * target.geometry.phases.len())
            .clamp(1, target.t().len()),
        _ => target.t().len(),
    }
}

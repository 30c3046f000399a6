//! How full a die and a boundary may be, for a design that is to route at speed.

use keyloom_generator::Budget;
use serde::{Deserialize, Serialize};

use crate::cells::Area;
use crate::{Boundary, Die};

/// The limits of AMD's `report_failfast`, in percent, in the order of [`Budget::amounts`].
const DIE_LIMITS: [u64; 5] = [80, 70, 50, 80, 80];
/// The same for the mean of these kinds' shares.
const HARD_BLOCKS: [&str; 3] = ["DSP", "BRAM36", "URAM"];
const HARD_BLOCKS_LIMIT: u64 = 70;
/// The share of a boundary's wires that TAPA's floorplanner allows itself.
const WIRES_LIMIT: u64 = 70;
/// The limit of `report_failfast` on carry cells, and on LUT memory with shift registers.
const SLICE_LIMIT: u64 = 25;
/// A slice has this many LUTs, and one CARRY8.
const SLICE_LUTS: u64 = 8;
/// The LUTs that can be memory, on the U280: 600,960 of 1,303,680.
const MEMORY_LUTS_PERCENT: u64 = 46;

/// A die's use of something that only its slices have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Share {
    /// What the design takes. The memory interconnect's part is unknown, and left out.
    pub used: u64,
    /// What the shell leaves, estimated from the die's LUTs.
    pub available: u64,
}

impl Share {
    /// Two of Yosys's cells count as one, though a chain of odd length leaves half of one unused.
    pub(crate) fn of_carry_cells(area: Area, whole: Budget) -> Self {
        Self {
            used: area.carry_halves.div_ceil(2),
            available: whole.lut / SLICE_LUTS,
        }
    }

    pub(crate) fn of_lut_memory(area: Area, whole: Budget) -> Self {
        Self {
            used: area.memory_luts,
            available: whole.lut.saturating_mul(MEMORY_LUTS_PERCENT) / 100,
        }
    }
}

/// Something that a design uses more of than the guidelines advise.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Excess {
    /// For example `die 0`, or `between dies 0 and 1`.
    pub place: String,
    /// A kind as in [`Budget::amounts`], `mean of DSP, BRAM36, URAM`, `wires`, `CARRY8` or `LUT memory`.
    pub resource: String,
    /// The share in use, rounded up to a tenth.
    pub percent: f64,
    /// The share advised.
    pub limit_percent: u64,
}

impl Excess {
    fn of(place: &str, resource: &str, percent: f64, limit_percent: u64) -> Option<Self> {
        (percent > limit_percent as f64).then(|| Self {
            place: place.to_owned(),
            resource: resource.to_owned(),
            percent: (10.0 * percent).ceil() / 10.0,
            limit_percent,
        })
    }
}

/// Where a die has more carry cells or LUT memory in use than AMD advises.
pub(crate) fn slice_excesses(dies: &[Die]) -> Vec<Excess> {
    let mut found = Vec::new();
    for (index, die) in dies.iter().enumerate() {
        for (resource, share) in die.slice_shares() {
            let (place, share) = (format!("die {index}"), percent(share.used, share.available));
            found.extend(Excess::of(&place, resource, share, SLICE_LIMIT));
        }
    }
    found
}

/// `whole` is what the shell leaves of each die. What a die's budget lacks of that is the memory
/// interconnect, which counts as used.
pub(crate) fn excesses(dies: &[Die], whole: &[Budget], boundaries: &[Boundary]) -> Vec<Excess> {
    let mut found = Vec::new();
    let mut check = |place: &str, resource: &str, percent: f64, limit_percent: u64| {
        found.extend(Excess::of(place, resource, percent, limit_percent));
    };
    for (index, (die, whole)) in dies.iter().zip(whole).enumerate() {
        let (place, mut hard_blocks) = (format!("die {index}"), 0.0);
        for (kind, limit) in DIE_LIMITS.into_iter().enumerate() {
            let [(name, used), (_, left), (_, all)] =
                [die.used, die.budget, *whole].map(|amount| amount.amounts()[kind]);
            let share = percent(used.saturating_add(all - left), all);
            check(&place, name, share, limit);
            if HARD_BLOCKS.contains(&name) {
                hard_blocks += share;
            }
        }
        let name = format!("mean of {}", HARD_BLOCKS.join(", "));
        let mean = hard_blocks / HARD_BLOCKS.len() as f64;
        check(&place, &name, mean, HARD_BLOCKS_LIMIT);
    }
    for (index, boundary) in boundaries.iter().enumerate() {
        let place = format!("between dies {index} and {}", index + 1);
        let share = percent(boundary.wires, boundary.budget);
        check(&place, "wires", share, WIRES_LIMIT);
    }
    found
}

/// Any use of what a die lacks altogether is at least 100%.
fn percent(used: u64, all: u64) -> f64 {
    100.0 * used as f64 / all.max(1) as f64
}

#[cfg(test)]
mod tests {
    use std::iter::repeat_n;

    use super::*;
    use crate::cells::Primitive;

    fn amount([dsp, lut, ff, bram36, uram]: [u64; 5]) -> Budget {
        let mut amount = Budget::default();
        (amount.dsp, amount.lut, amount.ff) = (dsp, lut, ff);
        (amount.bram36, amount.uram) = (bram36, uram);
        amount
    }

    /// On a die of 1,000 of everything, of which the interconnect has 100 LUTs and 200 flip-flops.
    fn found(used: [u64; 5], wires: u64) -> Vec<String> {
        let die = Die {
            used: amount(used),
            budget: amount([1000, 900, 800, 1000, 1000]),
            carry8: None,
            lut_memory: None,
        };
        let boundary = Boundary { wires, budget: 100 };
        let excesses = excesses(&[die], &[amount([1000; 5])], &[boundary]);
        let text = |e: &Excess| format!("{} {}>{}", e.resource, e.percent, e.limit_percent);
        excesses.iter().map(text).collect()
    }

    #[test]
    fn carry_cells_and_lut_memory_may_each_take_a_quarter() {
        // 8,000 LUTs have 1,000 carry cells beside them, and 3,680 can be memory.
        let whole = amount([0, 8000, 0, 0, 0]);
        let found = |carries: usize, memories: usize| {
            let mut area = Area::default();
            let cells = repeat_n("CARRY4", carries).chain(repeat_n("RAM64M8", memories));
            cells.for_each(|kind| area += Primitive::of(kind).unwrap().area());
            let dies = [Die::new(area, whole, whole)];
            assert_eq!(excesses(&dies, &[whole], &[]), []);
            let text = |e: Excess| format!("{} {}>{}", e.resource, e.percent, e.limit_percent);
            Vec::from_iter(slice_excesses(&dies).into_iter().map(text))
        };
        assert_eq!(found(500, 115), [""; 0]);
        assert_eq!(found(501, 116), ["CARRY8 25.1>25", "LUT memory 25.3>25"]);
    }

    #[test]
    fn each_limit_may_be_reached_and_not_passed() {
        assert_eq!(found([800, 600, 300, 800, 500], 70), [""; 0]);
        assert_eq!(found([500, 0, 0, 800, 800], 0), [""; 0]);
        for (used, wires, excess) in [
            ([801, 0, 0, 0, 0], 0, "DSP 80.1>80"),
            ([0, 601, 0, 0, 0], 0, "LUT 70.1>70"),
            ([0, 0, 301, 0, 0], 0, "FF 50.1>50"),
            ([0, 0, 0, 801, 0], 0, "BRAM36 80.1>80"),
            ([0, 0, 0, 0, 801], 0, "URAM 80.1>80"),
            (
                [800, 0, 0, 800, 501],
                0,
                "mean of DSP, BRAM36, URAM 70.1>70",
            ),
            ([0; 5], 71, "wires 71>70"),
        ] {
            assert_eq!(found(used, wires), [excess]);
        }
    }
}

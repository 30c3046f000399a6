//! The compute unit of each kind of lane.

mod narrow;
mod wide;

use std::sync::OnceLock;

use keyloom_machine::lane::{Lane, Width};

pub(super) use self::narrow::{MONTGOMERY, NARROW, SPARED_BITS, lean::CENTRING_BIT};
use crate::Hardware;
use crate::dsl::Pipeline;

/// The pipeline of one lane. The header of its module says what it computes.
pub fn unit(hardware: &Hardware) -> &'static Pipeline {
    static UNITS: [OnceLock<Pipeline>; Lane::ALL.len()] = [const { OnceLock::new() }; _];
    let lane = hardware.lane();
    UNITS[lane.kind()].get_or_init(|| {
        let pipeline = match lane.primes.width {
            Width::Narrow if lane.mixes_widths() => narrow::build(lane),
            Width::Narrow => narrow::lean::build(lane),
            Width::Wide => wide::build(lane),
        };
        assert_eq!(
            pipeline.latency(),
            lane.latency as usize,
            "the lane's description must state its pipeline's latency"
        );
        pipeline
    })
}

//! Latencies and queue sizes of the core. The RTL takes them from the generated package, and the
//! emulator and the compiler from here.

use crate::{Hardware, arith};

/// Rows in a full HBM burst: 16 beats, which the HBM model serves at its full rate.
pub const BURST_ROWS: u32 = 8;
/// Load bursts in flight on a port: enough for the latency, and few enough not to delay a fetch for long.
pub const LOAD_BURSTS: u32 = 15;
/// Store bursts in flight on a port.
pub const STORE_BURSTS: u32 = 8;
/// Bursts of instructions that are requested or buffered.
pub const FETCH_BURSTS: u32 = 4;
/// Instructions that wait for each engine.
pub const QUEUE_DEPTH: u32 = 32;
/// Cycles that the start and the done pulse together spend between the core's ports and the hub.
pub const LAUNCH_CYCLES: u32 = 6;

/// The figures that depend on the configuration, in cycles unless stated.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Timing {
    /// From a compute unit's operands to its results.
    pub unit_latency: u32,
    /// From booking a bank's write port to the control word that uses it.
    pub write_lead: u32,
    /// From booking an instruction's last write to reporting it done.
    pub booking_to_done: u32,
    /// From the last row of a page being granted to the page being safe to drain.
    pub fill_to_drain: u32,
    /// Pages in the reorder buffers.
    pub reorder_pages: u32,
    /// Cycles by which a third operand, if there is one, delays the other two.
    pub operand_skew: u32,
    network_stages: u32,
}

pub(crate) struct Constant {
    pub name: &'static str,
    pub value: u32,
    pub meaning: &'static str,
}

impl Timing {
    /// The figures of this configuration.
    pub fn of(hardware: &Hardware) -> Self {
        let lane_bits = hardware.units().ilog2();
        let network_stages = lane_bits.div_ceil(2);
        // Slot address, affine tree, reorder buffer and network, less what the control word's own trip hides.
        let write_lead = 6 + lane_bits + network_stages;
        Self {
            unit_latency: arith::unit(hardware).latency() as u32,
            write_lead,
            // A dependent read takes 4 cycles to reach the control word, and may follow the write by 2.
            booking_to_done: write_lead - 2,
            fill_to_drain: 6 + network_stages - lane_bits,
            reorder_pages: (512 / hardware.units() as u32).min(8),
            operand_skew: hardware.is_chained().into(),
            network_stages,
        }
    }

    /// From a compute step to the booking of its first result.
    pub fn step_to_booking(&self) -> u32 {
        6 + self.operand_skew + self.unit_latency - self.write_lead
    }

    /// From the last step of a compute pass to reporting it done.
    pub fn step_to_done(&self) -> u32 {
        self.step_to_booking() + 1 + self.booking_to_done
    }

    #[rustfmt::skip]
    pub(crate) fn constants(&self) -> Vec<Constant> {
        [
            ("UnitLatency", self.unit_latency, "Cycles from a compute unit's operands to its results."),
            ("WriteLead", self.write_lead, "Cycles from booking a write port to the control word that uses it."),
            ("BookingToDone", self.booking_to_done, "Cycles from booking the last write until a reader may be released."),
            ("FillLatency", 10, "Cycles from the grant of a read until its row reaches the permute unit."),
            ("FillToDrain", self.fill_to_drain, "Cycles from a page's last read until it may be drained."),
            ("NetworkStages", self.network_stages, "Register stages in a butterfly network."),
            ("ReorderPages", self.reorder_pages, "Blocks that the reorder buffers hold."),
            ("BurstRows", BURST_ROWS, "Rows in a full HBM burst."),
            ("LoadBursts", LOAD_BURSTS, "Load bursts in flight on a port."),
            ("StoreBursts", STORE_BURSTS, "Store bursts in flight on a port."),
            ("FetchBursts", FETCH_BURSTS, "Bursts of instructions requested or buffered."),
            ("QueueDepth", QUEUE_DEPTH, "Instructions that wait for each engine."),
            ("LaunchCycles", LAUNCH_CYCLES, "Cycles that the start and done pulses spend outside the hub."),
            ("CounterBits", 48, "Width of the performance counters."),
        ]
        .map(|(name, value, meaning)| Constant { name, value, meaning })
        .into()
    }
}

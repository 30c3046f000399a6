//! Latencies and queue sizes of the core, in cycles unless stated. The RTL takes them from its
//! generated package, and the emulator and the compiler from here.

use crate::Hardware;

/// Banks in the data memory. Consecutive rows lie in consecutive banks.
pub const BANKS: u32 = 4;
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
/// Conversions that the converter's tables hold. The next one's instructions wait until one is done.
pub const CONVERSIONS: u32 = 4;
/// Rows of sources, and rows of results, that each lane's converter holds.
pub const CONVERTER_PAGES: u32 = 4;

/// For a row that is loaded, which travels 32 bits a lane and cycle.
pub const LOAD_ROW_CYCLES: u32 = 2;
/// For a row that is permuted, likewise.
pub const PERMUTE_ROW_CYCLES: u32 = 2;
/// For a row that is stored, which travels 16 bits a lane and cycle.
pub const STORE_ROW_CYCLES: u32 = 4;

/// For the dispatcher to fetch, look up, check and execute an instruction.
pub const DISPATCH_CYCLES: u32 = 4;
/// From a push until a FIFO shows the word.
pub const FIFO_CYCLES: u32 = 3;
/// Through a `keyloom_crossing`, which has a register on each die.
const CROSSING_CYCLES: u32 = 2;
/// From the hub's control word to a slice's: a crossing, a register for a few slices, and the slice's own.
const CONTROL_CYCLES: u32 = CROSSING_CYCLES + 2;
/// Between the ports and the hub: a crossing, and a register in the middle of the ports' die.
const HOP_CYCLES: u32 = 1 + CROSSING_CYCLES;
/// Between a port and its lanes, which may be two dies away.
const TRAVEL_CYCLES: u32 = 2 * HOP_CYCLES;
/// Of the start and the done pulse together, between the core's ports and the hub.
pub const LAUNCH_CYCLES: u32 = 2 + 2 * HOP_CYCLES;

/// From a control word to the rows that it reads.
const READ_CYCLES: u32 = 3;
/// From the grant of a read until its row reaches the permute unit: the arbiter, the control word, the
/// banks, the slice's output, and a crossing back.
const FILL_CYCLES: u32 = 1 + CONTROL_CYCLES + READ_CYCLES + 1 + CROSSING_CYCLES;
/// From a stored beat's second piece being counted to the command that meets it at the ports.
const STORE_PUSH_CYCLES: u32 = CONTROL_CYCLES + READ_CYCLES + TRAVEL_CYCLES + 2 - HOP_CYCLES;
/// By how much the command that releases a loaded beat must precede the control word that writes it.
const LOAD_POP_CYCLES: u32 = HOP_CYCLES + 2 + TRAVEL_CYCLES - CONTROL_CYCLES;
/// From a step of the converter to the control word in which its weights enter the lanes.
const STEP_TO_WEIGHTS: u32 = 3;

/// From an engine's request to the address on the pins.
pub const REQUEST_TO_ADDRESS: u32 = HOP_CYCLES + 6;
/// From the second piece of a beat leaving its bank to the beat on the pins.
pub const PIECE_TO_WRITE_BEAT: u32 = STORE_PUSH_CYCLES + HOP_CYCLES + 4;
/// From a beat of instructions on the pins to the hub.
pub const FETCH_BEAT_TO_HUB: u32 = HOP_CYCLES + 1;
/// From the end of a burst on the slowest port to the hub.
pub const BURST_TO_HUB: u32 = HOP_CYCLES + 4;
/// The least time between two such reports.
pub const BURST_REPORT_GAP: u32 = 3;
/// What the compiler expects from a request to its first data, or from a last write to its response.
/// It is HBM's own latency and the pipelines above.
pub const HBM_ROUND_TRIP: u32 = 127;

/// The figures that depend on the configuration.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Timing {
    /// From a compute step to the read of its last operand. The others are read a cycle apart before it.
    pub step_to_read: u32,
    /// From a compute step to the control word in which its operands enter the units.
    pub step_to_units: u32,
    /// From a compute step to the booking of its first result.
    pub step_to_booking: u32,
    /// From the last step of a compute pass to reporting it done.
    pub step_to_done: u32,
    /// From booking a bank's write port to the control word that uses it.
    pub write_lead: u32,
    /// From booking an instruction's last write to reporting it done.
    pub booking_to_done: u32,
    /// From the last row of a page being granted to the page being safe to drain.
    pub fill_to_drain: u32,
    /// Pages in the reorder buffers.
    pub reorder_pages: u32,
    /// From the converter's last step on a row until its results may be booked.
    pub step_to_results: u32,
    step_to_result_write: u32,
    factor_lag: u32,
    network_stages: u32,
}

/// A figure in the SystemVerilog package.
pub struct Constant {
    /// Its name there.
    pub name: &'static str,
    /// Its value.
    pub value: u32,
    /// The comment above it.
    pub meaning: &'static str,
}

impl Timing {
    /// The figures of this configuration.
    pub fn of(hardware: &Hardware) -> Self {
        let lane_bits = hardware.units().ilog2();
        let network_stages = lane_bits.div_ceil(2);
        // A drained word passes the slot address, the affine tree, the reorder buffer and a network,
        // while the control word makes its own way to the lanes.
        let write_lead = 9 + lane_bits + network_stages - CONTROL_CYCLES;
        // A dependent read takes 4 cycles to reach the control word, and may follow the write by 2.
        let booking_to_done = write_lead - 2;
        let step_to_read = hardware.lane().data_operands();
        // The arbiter's register, and then the banks.
        let step_to_units = step_to_read + 1 + READ_CYCLES;
        let step_to_booking = step_to_units + hardware.lane().latency - write_lead;
        let converter = hardware.lane().converter;
        let step_to_result_write = STEP_TO_WEIGHTS + converter.map_or(0, |engine| engine.latency);
        Self {
            step_to_read,
            step_to_units,
            step_to_booking,
            // A step's second result is booked a cycle after its first.
            step_to_done: step_to_booking + 1 + booking_to_done,
            write_lead,
            booking_to_done,
            fill_to_drain: FILL_CYCLES - 4 + network_stages - lane_bits,
            reorder_pages: (512 / hardware.units() as u32).min(8),
            step_to_results: step_to_result_write.saturating_sub(write_lead),
            step_to_result_write,
            factor_lag: hardware.lane().factor_lag,
            network_stages,
        }
    }

    /// What the RTL needs of all this.
    #[rustfmt::skip]
    pub fn constants(&self) -> Vec<Constant> {
        [
            ("Banks", BANKS, "Consecutive rows lie in consecutive banks of the data memory."),
            ("ReadCycles", READ_CYCLES, "Cycles from a control word to the rows that it reads."),
            ("StepToRead", self.step_to_read, "Cycles from a compute step to the read of its last operand."),
            ("StepToUnits", self.step_to_units, "Cycles from a compute step to the control word in which its operands enter the units."),
            ("StepToBooking", self.step_to_booking, "Cycles from a compute step to the booking of its first result."),
            ("StepToDone", self.step_to_done, "Cycles from the last step of a compute pass until a reader may be released."),
            ("FactorLag", self.factor_lag, "Cycles by which the second core's factor is read after the first's."),
            ("WriteLead", self.write_lead, "Cycles from booking a write port to the control word that uses it."),
            ("BookingToDone", self.booking_to_done, "Cycles from booking the last write until a reader may be released."),
            ("FillLatency", FILL_CYCLES, "Cycles from the grant of a read until its row reaches the permute unit."),
            ("FillToDrain", self.fill_to_drain, "Cycles from a page's last read until it may be drained."),
            ("NetworkStages", self.network_stages, "Register stages in a butterfly network."),
            ("ReorderPages", self.reorder_pages, "Blocks that the reorder buffers hold."),
            ("BookingToPop", self.write_lead - LOAD_POP_CYCLES, "Cycles from a load's booking until the hub asks the ports for its first beat."),
            ("PushDelay", STORE_PUSH_CYCLES, "Cycles from a stored beat's second piece being counted to the command that meets it at the ports."),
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

    /// What a converter needs besides.
    #[rustfmt::skip]
    pub fn converter_constants(&self) -> Vec<Constant> {
        [
            ("Conversions", CONVERSIONS, "Conversions that the converter's tables hold."),
            ("ConverterPages", CONVERTER_PAGES, "Rows of sources, and rows of results, that a lane holds."),
            ("StepToWeights", STEP_TO_WEIGHTS, "Cycles from a converter's step to the control word with its weights."),
            ("StepToResultWrite", self.step_to_result_write, "Cycles from the last step of a sum to the control word that keeps its result."),
            ("StepToResults", self.step_to_results, "Cycles from the last step on a row until its results may be booked."),
        ]
        .map(|(name, value, meaning)| Constant { name, value, meaning })
        .into()
    }
}

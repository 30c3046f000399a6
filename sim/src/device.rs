//! The one interface to the accelerator, whether it is simulated, emulated or on a card.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use keyloom_generator::Hardware;
use keyloom_machine::registers::{ConverterCounters, Counters, MethodTable};
use serde::Serialize;

use crate::DeviceError;

/// An accelerator and its memory: one arena of rows, and one program.
///
/// A row is `units` 64-bit words. Rows and program stay resident from run to run.
pub trait Device {
    /// The configuration that programs must be compiled for.
    fn hardware(&self) -> &Hardware;

    /// Replaces the arena and the program's buffer with new ones of undefined contents.
    /// Sizes that don't fit in HBM are refused, and the old buffers are then kept.
    fn allocate(
        &mut self,
        arena_rows: usize,
        program_instructions: usize,
    ) -> Result<(), DeviceError>;

    /// Copies whole rows, one after the other, into the arena.
    fn write_rows(&mut self, first_row: usize, words: &[u64]) -> Result<(), DeviceError>;

    /// Copies whole rows, one after the other, out of the arena.
    fn read_rows(&mut self, first_row: usize, words: &mut [u64]) -> Result<(), DeviceError>;

    /// Replaces the program with this image of whole instructions.
    fn write_program(&mut self, image: &[u8]) -> Result<(), DeviceError>;

    /// Runs the program to its end, calling `progress` now and then.
    fn run(
        &mut self,
        methods: MethodTable,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<RunReport, DeviceError>;

    /// Starts the next run early, if the device can work while the host moves other rows, and says
    /// whether it did. [`Device::run`] must follow, with the same table, and then only waits.
    fn start(&mut self, _methods: MethodTable) -> Result<bool, DeviceError> {
        Ok(false)
    }

    /// As [`Device::write_program`], for an image that differs from the last only in these bytes.
    #[doc(hidden)]
    fn change_program(&mut self, image: &[u8], _changed: Range<usize>) -> Result<(), DeviceError> {
        self.write_program(image)
    }

    /// Makes a run end with [`DeviceError::Stopped`] once this flag is set. A card can't stop, and
    /// runs on.
    fn stop_on(&mut self, _flag: Arc<AtomicBool>) {}

    /// On a real card, the time spent since the device was opened.
    fn wall_times(&self) -> Option<WallTimes> {
        None
    }
}

/// How far a run has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// Cycles since the start.
    pub cycles: u64,
    /// Instructions executed since the start.
    pub instructions: u64,
}

impl Progress {
    /// A report for a device to hand to its callback.
    pub fn new(cycles: u64, instructions: u64) -> Self {
        Self {
            cycles,
            instructions,
        }
    }
}

/// What a finished run cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct RunReport {
    /// Cycles from start to done at the kernel's pins.
    pub cycles: u64,
    /// The device's own counters.
    pub counters: Counters,
    /// Those of its conversion engine, if it has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub converter: Option<ConverterCounters>,
    /// Bytes read at the pins, instructions included. A card's pins can't be watched.
    pub hbm_read_bytes: Option<u64>,
    /// Bytes written at the pins.
    pub hbm_write_bytes: Option<u64>,
}

impl RunReport {
    /// What the control block adds to the core's cycles: three to start it, one to interrupt.
    pub(crate) const SHELL_CYCLES: u64 = 4;

    /// The report of a run of which only the counters are known.
    #[doc(hidden)]
    pub fn from_counters(counters: Counters) -> Self {
        Self {
            cycles: counters.cycles + Self::SHELL_CYCLES,
            counters,
            converter: None,
            hbm_read_bytes: None,
            hbm_write_bytes: None,
        }
    }
}

/// Time on the host's clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct WallTimes {
    /// Between starting the kernel and seeing it done.
    pub kernel_seconds: f64,
    /// Copying to and from the card.
    pub transfer_seconds: f64,
}

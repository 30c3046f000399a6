//! The emulator: the same instruction image as the RTL, the same bits and the same cycles, in software.
//!
//! `timing` follows the control logic cycle by cycle, and holds no data. `datapath` executes whole
//! instructions in program order, and knows no time. `decoder` feeds both.

// A new instruction must be a compile error wherever it needs thought.
#![warn(clippy::wildcard_enum_match_arm)]

mod datapath;
mod decoder;
mod timeline;
mod timing;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use keyloom_input::Diagnostic;
use keyloom_machine::Hardware;
use keyloom_machine::registers::{INSTRUCTION_BYTES, MethodTable};

use self::datapath::Datapath;
use self::decoder::{Decoder, Job};
pub use self::timeline::Timeline;
use self::timing::Core;
use crate::allocation::check_arena_memory;
use crate::{Allocation, Device, DeviceError, Progress, RunReport};

const PROGRESS_CYCLES: u64 = 1 << 16;

/// The accelerator in software, as a [`Device`].
pub struct Emulator {
    hardware: Hardware,
    allocation: Allocation,
    image: Vec<u8>,
    datapath: Option<Datapath>,
    timeline: Option<Timeline>,
    added_latency: u64,
    stop: Arc<AtomicBool>,
}

impl Emulator {
    /// An emulator that computes, and counts cycles.
    pub fn new(hardware: &Hardware) -> Self {
        Self {
            datapath: Some(Datapath::new(hardware)),
            ..Self::timing_only(hardware)
        }
    }

    /// One that only counts cycles, which never depend on the data. It holds no rows.
    #[doc(hidden)]
    pub fn timing_only(hardware: &Hardware) -> Self {
        Self {
            hardware: hardware.clone(),
            allocation: Allocation::empty(hardware),
            image: Vec::new(),
            datapath: None,
            timeline: None,
            added_latency: 0,
            stop: Arc::default(),
        }
    }

    /// Makes HBM answer this many cycles later than the model does, to see how much a program depends on that.
    #[doc(hidden)]
    pub fn with_added_latency(self, added_latency: u64) -> Self {
        Self {
            added_latency,
            ..self
        }
    }

    /// Runs the program, and records when each engine did what.
    #[doc(hidden)]
    pub fn run_recorded(
        &mut self,
        methods: MethodTable,
    ) -> Result<(RunReport, Timeline), DeviceError> {
        self.timeline = Some(Timeline::new(&self.hardware));
        let report = self.run(methods, &mut |_| {});
        let timeline = self.timeline.take().unwrap_or_default();
        Ok((report?, timeline))
    }

    fn datapath(&mut self) -> Result<&mut Datapath, Diagnostic> {
        let missing = || Diagnostic::new("an emulator that only counts cycles holds no rows");
        self.datapath.as_mut().ok_or_else(missing)
    }
}

impl Device for Emulator {
    fn hardware(&self) -> &Hardware {
        &self.hardware
    }

    fn allocate(
        &mut self,
        arena_rows: usize,
        program_instructions: usize,
    ) -> Result<(), DeviceError> {
        self.allocation = Allocation::new(&self.hardware, arena_rows, program_instructions)?;
        self.image.clear();
        if let Some(datapath) = &mut self.datapath {
            datapath.allocate(0);
            check_arena_memory(&self.hardware, arena_rows)?;
            datapath.allocate(arena_rows);
        }
        Ok(())
    }

    fn write_rows(&mut self, first_row: usize, words: &[u64]) -> Result<(), DeviceError> {
        self.allocation.locate_rows(first_row, words.len())?;
        self.datapath()?.write_rows(first_row, words);
        Ok(())
    }

    fn read_rows(&mut self, first_row: usize, words: &mut [u64]) -> Result<(), DeviceError> {
        self.allocation.locate_rows(first_row, words.len())?;
        self.datapath()?.read_rows(first_row, words);
        Ok(())
    }

    fn write_program(&mut self, image: &[u8]) -> Result<(), DeviceError> {
        self.allocation.count_instructions(image)?;
        self.image = image.to_vec();
        Ok(())
    }

    fn run(
        &mut self,
        methods: MethodTable,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<RunReport, DeviceError> {
        let (image, _) = self.image.as_chunks::<INSTRUCTION_BYTES>();
        let decoder = Decoder::new(&self.hardware, image, self.allocation.arena_rows(), methods);
        let mut core = Core::new(&self.hardware, decoder, self.timeline.as_mut());
        core.ports.add_latency(self.added_latency);
        let mut execute = |job: &Job| {
            self.datapath
                .iter_mut()
                .for_each(|datapath| datapath.execute(job))
        };
        let outcome = loop {
            match core.run(PROGRESS_CYCLES, &mut execute) {
                Some(outcome) => break outcome,
                None if self.stop.load(Ordering::Relaxed) => break Err(DeviceError::Stopped),
                None => progress(core.progress()),
            }
        };
        self.datapath.iter_mut().for_each(Datapath::finish);
        outcome
    }

    fn stop_on(&mut self, flag: Arc<AtomicBool>) {
        self.stop = flag;
    }
}

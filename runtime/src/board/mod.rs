//! The accelerator on a card, driven through XRT.

mod xclbin;
#[allow(unsafe_code)]
mod xrt;

use std::ops::Range;
use std::path::Path;
use std::time::{Duration, Instant};

use keyloom_generator::{Design, Hardware};
use keyloom_machine::registers::{self, MethodTable, Role};
use keyloom_sim::{Allocation, Device, DeviceError, Progress, Registers, RunReport, WallTimes};

pub use self::xclbin::Xclbin;
use self::xrt::{Buffer, Card, Kernel, Run, Value};
use crate::devices::CardChoice;

/// The longest wait between two reports of progress.
const POLL_MILLISECONDS: u32 = 200;
const RESET: &str = "reset the card with `xbutil reset`";

/// A kernel on an Alveo card, or in Vitis's hardware emulation.
pub struct BoardDevice {
    hardware: Hardware,
    kernel: Kernel,
    timeout: Duration,
    allocation: Allocation,
    /// The program's buffer, then each port's stripe of the arena.
    buffers: Vec<Buffer>,
    program_length: usize,
    times: WallTimes,
    /// A run that nobody has waited for yet, and when it began.
    started: Option<(Run, Instant)>,
    /// A run was given up. XRT can't stop it, so it may still be using the buffers.
    abandoned: bool,
}

impl BoardDevice {
    /// Loads an xclbin onto the card with that index, and refuses it unless it was generated from
    /// `hardware`. A run that lasts longer than `timeout` is given up.
    pub fn open(
        hardware: &Hardware,
        card: u32,
        xclbin: &Path,
        timeout: Duration,
    ) -> Result<Self, DeviceError> {
        Self::open_chosen(hardware, CardChoice::Index(card), xclbin, timeout)
    }

    pub(crate) fn open_chosen(
        hardware: &Hardware,
        card: CardChoice,
        xclbin: &Path,
        timeout: Duration,
    ) -> Result<Self, DeviceError> {
        let mut kernel = load_kernel(card, xclbin)?;
        kernel.check_identity(hardware)?;
        let mut device = Self {
            hardware: hardware.clone(),
            kernel,
            timeout,
            allocation: Allocation::empty(hardware),
            buffers: Vec::new(),
            program_length: 0,
            times: WallTimes::default(),
            started: None,
            abandoned: false,
        };
        device.allocate(0, 0)?;
        Ok(device)
    }

    /// Loads an xclbin onto the card, and reads the [`Hardware::identity`] that it was generated from.
    pub(crate) fn identity(card: CardChoice, xclbin: &Path) -> Result<u64, DeviceError> {
        load_kernel(card, xclbin)?.read_pair(registers::IDENTITY.offset)
    }

    fn check_usable(&self) -> Result<(), DeviceError> {
        if self.abandoned {
            return Err(DeviceError::Stuck(format!(
                "the kernel is still in an earlier run; {RESET}"
            )));
        }
        Ok(())
    }

    /// The buffers, which are missing if the last allocation failed.
    fn buffers(&mut self) -> Result<&mut [Buffer], DeviceError> {
        self.check_usable()?;
        if self.buffers.is_empty() {
            self.allocate(0, 0)?;
        }
        Ok(&mut self.buffers)
    }

    fn transfer(
        &mut self,
        buffer: usize,
        copy: impl FnOnce(&mut Buffer) -> Result<(), DeviceError>,
    ) -> Result<(), DeviceError> {
        let began = Instant::now();
        copy(&mut self.buffers()?[buffer])?;
        self.times.transfer_seconds += began.elapsed().as_secs_f64();
        Ok(())
    }

    fn launch(&mut self, methods: MethodTable) -> Result<(), DeviceError> {
        self.await_run(&mut |_| {})?;
        self.buffers()?;
        let began = Instant::now();
        let value = |argument: registers::Argument| match argument.role {
            Role::Program => Value::Buffer(&self.buffers[0]),
            Role::ProgramLength => Value::Word(self.program_length as u32),
            Role::ArenaRows => Value::Word(self.allocation.arena_rows() as u32),
            Role::Methods(level) => Value::Pair((methods.0 >> level) as u64),
            Role::Arena(port) => Value::Buffer(&self.buffers[1 + port]),
        };
        let arguments = registers::arguments(&self.hardware);
        let values: Vec<_> = arguments.into_iter().map(value).collect();
        self.started = Some((self.kernel.start(&values)?, began));
        Ok(())
    }

    /// Waits for the run that was started, if there is one.
    fn await_run(&mut self, progress: &mut dyn FnMut(Progress)) -> Result<(), DeviceError> {
        let Some((run, began)) = self.started.take() else {
            return Ok(());
        };
        if let Err(error) = self.finish(&run, progress) {
            // The driver takes these back when the process ends.
            std::mem::forget((run, std::mem::take(&mut self.buffers)));
            self.abandoned = true;
            return Err(error);
        }
        self.times.kernel_seconds += began.elapsed().as_secs_f64();
        Ok(())
    }

    fn finish(&mut self, run: &Run, progress: &mut dyn FnMut(Progress)) -> Result<(), DeviceError> {
        let began = Instant::now();
        while !run.wait(POLL_MILLISECONDS)? {
            let now = self.kernel.read_counters()?;
            if began.elapsed() >= self.timeout {
                return Err(DeviceError::Stuck(format!(
                    "it was at instruction {} after the time-out of {:?}; {RESET}",
                    now.instructions, self.timeout
                )));
            }
            progress(Progress::new(now.cycles, now.instructions));
        }
        Ok(())
    }
}

/// A run that was started early must not outlive its buffers.
impl Drop for BoardDevice {
    fn drop(&mut self) {
        self.await_run(&mut |_| {}).ok();
    }
}

fn load_kernel(card: CardChoice, xclbin: &Path) -> Result<Kernel, DeviceError> {
    let first = match card {
        CardChoice::Index(index) => index,
        CardChoice::Any => 0,
    };
    let (opened, xclbin) = (Card::open(first)?, Xclbin::read(xclbin)?);
    let outcome = opened.load(&xclbin, Design::TOP);
    drop(opened);
    match outcome {
        Err(refusal) if card == CardChoice::Any => {
            let mut others = (1..).map_while(|index| Card::open(index).ok());
            let free = others.find_map(|card| card.load(&xclbin, Design::TOP).ok());
            free.ok_or_else(|| {
                DeviceError::Tool(format!(
                    "no card is free, and each serves one process; on card 0, {refusal}"
                ))
            })
        }
        outcome => outcome,
    }
}

impl Registers for Kernel {
    fn read_register(&mut self, offset: u32) -> Result<u32, DeviceError> {
        Kernel::read_register(self, offset)
    }
}

impl Device for BoardDevice {
    fn hardware(&self) -> &Hardware {
        &self.hardware
    }

    fn allocate(
        &mut self,
        arena_rows: usize,
        program_instructions: usize,
    ) -> Result<(), DeviceError> {
        self.await_run(&mut |_| {})?;
        self.check_usable()?;
        let allocation = Allocation::new(&self.hardware, arena_rows, program_instructions)?;
        // The old and the new buffers may not fit together.
        self.buffers.clear();
        self.allocation = Allocation::empty(&self.hardware);
        self.program_length = 0;
        let arguments = registers::arguments(&self.hardware).into_iter().enumerate();
        let buffers = arguments.filter_map(|(index, argument)| {
            let bytes = match argument.role {
                Role::Program => allocation.program_bytes(),
                Role::Arena(_) => allocation.stripe_bytes(),
                _ => return None,
            };
            Some(self.kernel.allocate(index, bytes as usize))
        });
        self.buffers = buffers.collect::<Result<_, _>>()?;
        self.allocation = allocation;
        Ok(())
    }

    fn write_rows(&mut self, first_row: usize, words: &[u64]) -> Result<(), DeviceError> {
        let place = self.allocation.locate_rows(first_row, words.len())?;
        (0..self.hardware.ports()).try_for_each(|port| {
            let stripe = self.allocation.stripe(port, words);
            self.transfer(1 + port, |buffer| buffer.write(place.start, &stripe))
        })
    }

    fn read_rows(&mut self, first_row: usize, words: &mut [u64]) -> Result<(), DeviceError> {
        let place = self.allocation.locate_rows(first_row, words.len())?;
        let mut stripe = vec![0; place.len()];
        for port in 0..self.hardware.ports() {
            self.transfer(1 + port, |buffer| buffer.read(place.start, &mut stripe))?;
            self.allocation.unstripe(port, &stripe, words);
        }
        Ok(())
    }

    fn write_program(&mut self, image: &[u8]) -> Result<(), DeviceError> {
        self.change_program(image, 0..image.len())
    }

    fn change_program(&mut self, image: &[u8], changed: Range<usize>) -> Result<(), DeviceError> {
        let length = self.allocation.count_instructions(image)?;
        self.await_run(&mut |_| {})?;
        self.transfer(0, |buffer| buffer.write(changed.start, &image[changed]))?;
        self.program_length = length;
        Ok(())
    }

    fn start(&mut self, methods: MethodTable) -> Result<bool, DeviceError> {
        self.launch(methods).map(|()| true)
    }

    fn run(
        &mut self,
        methods: MethodTable,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<RunReport, DeviceError> {
        if self.started.is_none() {
            self.launch(methods)?;
        }
        self.await_run(progress)?;
        self.kernel.check_status()?;
        let mut report = RunReport::from_counters(self.kernel.read_counters()?);
        report.converter = self.kernel.read_converter_counters(&self.hardware)?;
        Ok(report)
    }

    fn wall_times(&self) -> Option<WallTimes> {
        Some(self.times)
    }
}

//! The accelerator on a card, driven through XRT.

mod xclbin;
#[allow(unsafe_code)]
mod xrt;

use std::path::Path;
use std::time::{Duration, Instant};

use keyloom_generator::{Design, Hardware};
use keyloom_machine::registers::{self, MethodTable, Role};
use keyloom_sim::{Allocation, Device, DeviceError, Progress, Registers, RunReport, WallTimes};

pub use self::xclbin::Xclbin;
use self::xrt::{Buffer, Card, Kernel, Run, Value};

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
        let mut kernel = Card::open(card)?.load(&Xclbin::read(xclbin)?, Design::TOP)?;
        kernel.check_identity(hardware)?;
        let mut device = Self {
            hardware: hardware.clone(),
            kernel,
            timeout,
            allocation: Allocation::empty(hardware),
            buffers: Vec::new(),
            program_length: 0,
            times: WallTimes::default(),
            abandoned: false,
        };
        device.allocate(0, 0)?;
        Ok(device)
    }

    /// Loads an xclbin onto the card, and reads the [`Hardware::identity`] that it was generated from.
    #[doc(hidden)]
    pub fn identity(card: u32, xclbin: &Path) -> Result<u64, DeviceError> {
        let mut kernel = Card::open(card)?.load(&Xclbin::read(xclbin)?, Design::TOP)?;
        kernel.read_pair(registers::IDENTITY.offset)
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

    fn start(&mut self, methods: MethodTable) -> Result<Run, DeviceError> {
        self.buffers()?;
        let value = |argument: registers::Argument| match argument.role {
            Role::Program => Value::Buffer(&self.buffers[0]),
            Role::ProgramLength => Value::Word(self.program_length as u32),
            Role::ArenaRows => Value::Word(self.allocation.arena_rows() as u32),
            Role::Methods(level) => Value::Pair((methods.0 >> level) as u64),
            Role::Arena(port) => Value::Buffer(&self.buffers[1 + port]),
        };
        let arguments = registers::arguments(&self.hardware);
        let values: Vec<_> = arguments.into_iter().map(value).collect();
        self.kernel.start(&values)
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
        let length = self.allocation.count_instructions(image)?;
        self.transfer(0, |buffer| buffer.write(0, image))?;
        self.program_length = length;
        Ok(())
    }

    fn run(
        &mut self,
        methods: MethodTable,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<RunReport, DeviceError> {
        let began = Instant::now();
        let run = self.start(methods)?;
        if let Err(error) = self.finish(&run, progress) {
            // The driver takes these back when the process ends.
            std::mem::forget((run, std::mem::take(&mut self.buffers)));
            self.abandoned = true;
            return Err(error);
        }
        self.times.kernel_seconds += began.elapsed().as_secs_f64();
        self.kernel.check_status()?;
        Ok(RunReport::from_counters(self.kernel.read_counters()?))
    }

    fn wall_times(&self) -> Option<WallTimes> {
        Some(self.times)
    }
}

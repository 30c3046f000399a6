//! The generated design in Verilator, as a [`Device`].

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use keyloom_generator::{Design, Hardware};
use keyloom_machine::registers::{self, MethodTable, Role};

use crate::allocation::check_arena_memory;
use crate::kernel::{Conditions, Kernel};
use crate::verilator::{Build, PowerUp};
use crate::{Allocation, Device, DeviceError, Progress, Registers, RunReport};

/// The RTL, simulated cycle by cycle against the HBM model.
pub struct RtlDevice {
    kernel: Kernel,
    allocation: Allocation,
    program_length: usize,
}

impl RtlDevice {
    /// Generates the design and builds it, unless the cache has it.
    pub fn new(hardware: &Hardware) -> Result<Self, DeviceError> {
        Self::open(hardware, PowerUp::Zero, None)
    }

    /// The same, with a choice of what registers, scratchpad and HBM hold at first, and with an FST
    /// waveform that is complete once the device is dropped.
    pub fn open(
        hardware: &Hardware,
        power_up: PowerUp,
        waveform: Option<&Path>,
    ) -> Result<Self, DeviceError> {
        Self::from_sources(
            hardware,
            Design::generate(hardware).sources(),
            power_up,
            waveform,
        )
    }

    /// The same, from sources that may have been edited. They must have the hardware's identity.
    pub fn from_sources(
        hardware: &Hardware,
        sources: &[(String, String)],
        power_up: PowerUp,
        waveform: Option<&Path>,
    ) -> Result<Self, DeviceError> {
        waveform.map(keyloom_input::check_writable).transpose()?;
        let library = Build::new(Design::TOP, sources)
            .tracing(waveform.is_some())
            .compile()?;
        let model = match waveform {
            Some(path) => library.instantiate_traced(power_up, path)?,
            None => library.instantiate(power_up),
        };
        let mut kernel = Kernel::new(hardware, model, power_up)?;
        kernel.check_identity(hardware)?;
        Ok(Self {
            kernel,
            allocation: Allocation::empty(hardware),
            program_length: 0,
        })
    }

    /// Stalls the buses, injects errors or cuts runs short, from now on.
    /// A run that is cut short ends with a reset.
    pub fn set_conditions(&mut self, conditions: Conditions) {
        self.kernel.set_conditions(conditions);
    }

    /// Each stripe ends where its port's channels do, so that the pointers differ in their low bits
    /// from one allocation to the next.
    fn stripe_address(&self, port: usize) -> u64 {
        self.kernel.reach(port).end - self.allocation.stripe_bytes()
    }

    fn program_address(&self) -> u64 {
        self.stripe_address(0) - self.allocation.program_bytes()
    }
}

impl Device for RtlDevice {
    fn hardware(&self) -> &Hardware {
        self.kernel.hardware()
    }

    fn allocate(
        &mut self,
        arena_rows: usize,
        program_instructions: usize,
    ) -> Result<(), DeviceError> {
        self.allocation = Allocation::new(self.hardware(), arena_rows, program_instructions)?;
        self.program_length = 0;
        self.kernel.storage().clear();
        check_arena_memory(self.hardware(), arena_rows)?;
        for port in 0..self.hardware().ports() {
            let stripe = self.stripe_address(port)..self.kernel.reach(port).end;
            let program = (port == 0).then(|| self.program_address()..stripe.start);
            self.kernel
                .set_buffers(port, program.into_iter().chain([stripe]).collect())?;
        }
        Ok(())
    }

    fn write_rows(&mut self, first_row: usize, words: &[u64]) -> Result<(), DeviceError> {
        let place = self.allocation.locate_rows(first_row, words.len())?;
        for port in 0..self.hardware().ports() {
            let address = self.stripe_address(port) + place.start as u64;
            self.kernel
                .storage()
                .write(address, &self.allocation.stripe(port, words));
        }
        Ok(())
    }

    fn read_rows(&mut self, first_row: usize, words: &mut [u64]) -> Result<(), DeviceError> {
        let place = self.allocation.locate_rows(first_row, words.len())?;
        let mut stripe = vec![0; place.len()];
        for port in 0..self.hardware().ports() {
            let address = self.stripe_address(port) + place.start as u64;
            self.kernel.storage().read(address, &mut stripe);
            self.allocation.unstripe(port, &stripe, words);
        }
        Ok(())
    }

    fn write_program(&mut self, image: &[u8]) -> Result<(), DeviceError> {
        self.program_length = self.allocation.count_instructions(image)?;
        let address = self.program_address();
        self.kernel.storage().write(address, image);
        Ok(())
    }

    fn run(
        &mut self,
        methods: MethodTable,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<RunReport, DeviceError> {
        let value = |argument: registers::Argument| match argument.role {
            Role::Program => self.program_address(),
            Role::ProgramLength => self.program_length as u64,
            Role::ArenaRows => self.allocation.arena_rows() as u64,
            Role::Methods(level) => (methods.0 >> level) as u64,
            Role::Arena(port) => self.stripe_address(port),
        };
        let arguments: Vec<_> = registers::arguments(self.hardware())
            .into_iter()
            .map(value)
            .collect();
        let report = self.kernel.run(&arguments, progress)?;
        self.kernel.check_status()?;
        Ok(report)
    }

    fn stop_on(&mut self, flag: Arc<AtomicBool>) {
        self.kernel.stop = flag;
    }
}

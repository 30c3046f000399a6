//! What the simulated host and the one for a card do alike with the control registers.

use keyloom_generator::Hardware;
use keyloom_input::Diagnostic;
use keyloom_machine::registers::{self, ConverterCounters, Counters, Status};

use crate::DeviceError;

/// The control registers of a kernel, and the steps that every driver takes with them.
pub trait Registers {
    /// Reads the word at a byte offset.
    fn read_register(&mut self, offset: u32) -> Result<u32, DeviceError>;

    /// Reads a 64-bit register.
    fn read_pair(&mut self, offset: u32) -> Result<u64, DeviceError> {
        let low = self.read_register(offset)?;
        Ok(u64::from(self.read_register(offset + 4)?) << 32 | u64::from(low))
    }

    /// Refuses a kernel that was generated from another configuration.
    fn check_identity(&mut self, hardware: &Hardware) -> Result<(), DeviceError> {
        let (found, expected) = (
            self.read_pair(registers::IDENTITY.offset)?,
            hardware.identity(),
        );
        if found == expected {
            return Ok(());
        }
        let mismatch = Diagnostic::new(format!(
            "the kernel's identity is {found:#018x}, but that of `{}` is {expected:#018x}",
            hardware.name()
        ));
        Err(mismatch
            .help("name the hardware that the kernel was built for, or build it again")
            .into())
    }

    /// The counters of the current or the last run.
    fn read_counters(&mut self) -> Result<Counters, DeviceError> {
        Counters::read(|index| self.read_pair(registers::counter_offset(index)))
    }

    /// Those of the conversion engine, if this hardware has one.
    fn read_converter_counters(
        &mut self,
        hardware: &Hardware,
    ) -> Result<Option<ConverterCounters>, DeviceError> {
        let read =
            || ConverterCounters::read(|index| self.read_pair(registers::counter_offset(index)));
        hardware.has_converter().then(read).transpose()
    }

    /// Turns the last run's fault, if it had one, into an error.
    fn check_status(&mut self) -> Result<(), DeviceError> {
        let code = self.read_register(registers::STATUS.offset)?;
        match Status::from_code(code) {
            Some(Status::Ok) => Ok(()),
            Some(status) => {
                let pc = self.read_register(registers::FAULT_PC.offset)?;
                Err(DeviceError::Fault { status, pc })
            }
            None => Err(DeviceError::Protocol(format!(
                "its status is the unknown code {code}"
            ))),
        }
    }
}

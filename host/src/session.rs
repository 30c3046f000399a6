//! Running a compiled program on a device.

use std::collections::BTreeMap;

use keyloom_ckks::Ciphertext;
use keyloom_compiler::{Executable, Keys};
use keyloom_input::Diagnostic;
use keyloom_machine::registers::MethodTable;
use keyloom_sim::{Device, DeviceError, Emulator, Progress, RunReport, Timeline};

/// A program on a device. Its keys and constants stay there from run to run.
pub struct Session<'a> {
    device: &'a mut dyn Device,
    executable: &'a Executable,
    table: MethodTable,
}

/// What one run gave.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The outputs, by name.
    pub outputs: BTreeMap<String, Ciphertext>,
    /// What it cost.
    pub report: RunReport,
}

impl<'a> Session<'a> {
    /// Transfers the instructions, the constants and the key forms that the program reads.
    /// A program that does not fit in HBM is refused before anything is transferred.
    pub fn load(
        device: &'a mut dyn Device,
        executable: &'a Executable,
        keys: &dyn Keys,
    ) -> Result<Self, DeviceError> {
        load_image(device, executable)?;
        executable.write_constants(keys, &mut |row, words| device.write_rows(row, words))?;
        Ok(Self {
            device,
            executable,
            table: executable.table(),
        })
    }

    /// Gives the scheduler another method table. The program must have the sequences that it chooses.
    pub fn set_table(&mut self, table: MethodTable) {
        self.table = table;
    }

    /// Runs the whole program, from one start.
    pub fn run(
        &mut self,
        inputs: &BTreeMap<String, Ciphertext>,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Outcome, DeviceError> {
        let Self {
            device,
            executable,
            table,
        } = self;
        executable.write_inputs(inputs, &mut |row, words| device.write_rows(row, words))?;
        let report = device.run(*table, progress)?;
        let outputs = executable.read_outputs(&mut |row, words| device.read_rows(row, words))?;
        Ok(Outcome { outputs, report })
    }
}

/// What a run will cost, by the emulator's timing alone. This needs no keys and no inputs.
pub fn cost(executable: &Executable) -> Result<RunReport, DeviceError> {
    timer(executable)?.run(executable.table(), &mut |_| {})
}

/// When each engine will do what, by the emulator's timing alone.
pub fn timeline(executable: &Executable) -> Result<Timeline, DeviceError> {
    Ok(timer(executable)?.run_recorded(executable.table())?.1)
}

fn timer(executable: &Executable) -> Result<Emulator, DeviceError> {
    let mut emulator = Emulator::timing_only(executable.hardware());
    load_image(&mut emulator, executable)?;
    Ok(emulator)
}

fn load_image(device: &mut dyn Device, executable: &Executable) -> Result<(), DeviceError> {
    let (found, expected) = (device.hardware(), executable.hardware());
    if found.identity() != expected.identity() {
        let (found, expected) = (found.name(), expected.name());
        let mismatch = Diagnostic::new(format!(
            "the program was compiled for `{expected}`, and the device is `{found}`"
        ));
        return Err(mismatch.help("compile it again for this device").into());
    }
    device.allocate(executable.arena_rows(), executable.instructions())?;
    device.write_program(&executable.image())
}

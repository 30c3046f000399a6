//! Running a compiled program on a device.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use keyloom_ckks::{Ciphertext, Method};
use keyloom_compiler::{Executable, Keys, Program, Spare, Strategy};
use keyloom_input::Diagnostic;
use keyloom_machine::Hardware;
use keyloom_machine::registers::MethodTable;
use keyloom_sim::{
    Allocation, Device, DeviceError, Emulator, Progress, RunReport, Timeline, WallTimes,
};

use crate::memory;

/// A program on a device. Its keys and constants stay there from run to run.
pub struct Session<'a> {
    device: &'a mut dyn Device,
    executable: &'a Executable,
    table: MethodTable,
    /// The second place for inputs and outputs, and the image that is on the device.
    spare: Option<(Spare, Vec<u8>)>,
    /// Whether that image names the second place.
    uses_spare: bool,
    submitted: Option<Submitted>,
}

/// How far a run has come whose inputs are on the device.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Submitted {
    /// The device works only while the host waits for it.
    Waiting,
    Running,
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
        Self::load_with(device, executable, keys, None)
    }

    /// The same, with room for a second set of inputs and outputs if HBM has it, so that
    /// [`Session::submit`] can overlap transfers with the kernel.
    pub fn load_for_batches(
        device: &'a mut dyn Device,
        executable: &'a Executable,
        keys: &dyn Keys,
    ) -> Result<Self, DeviceError> {
        let fits = |spare: &Spare| {
            Allocation::new(
                device.hardware(),
                spare.arena_rows(),
                executable.instructions(),
            )
            .is_ok()
        };
        let spare = Some(executable.spare()).filter(fits);
        Self::load_with(device, executable, keys, spare)
    }

    fn load_with(
        device: &'a mut dyn Device,
        executable: &'a Executable,
        keys: &dyn Keys,
        spare: Option<Spare>,
    ) -> Result<Self, DeviceError> {
        let rows = spare
            .as_ref()
            .map_or(executable.arena_rows(), Spare::arena_rows);
        let image = load_image(device, executable, rows)?;
        memory::for_loading(executable)?;
        executable.write_constants(keys, &mut |row, words| device.write_rows(row, words))?;
        Ok(Self {
            device,
            executable,
            table: executable.table(),
            spare: spare.map(|spare| (spare, image)),
            uses_spare: false,
            submitted: None,
        })
    }

    /// Gives the scheduler another method table. The program must have the sequences that it chooses.
    pub fn set_table(&mut self, table: MethodTable) {
        self.table = table;
    }

    /// As [`Device::stop_on`].
    pub fn stop_on(&mut self, flag: Arc<AtomicBool>) {
        self.device.stop_on(flag);
    }

    /// As [`Device::wall_times`].
    pub fn wall_times(&self) -> Option<WallTimes> {
        self.device.wall_times()
    }

    /// Runs the whole program, from one start.
    pub fn run(
        &mut self,
        inputs: &BTreeMap<String, Ciphertext>,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Outcome, DeviceError> {
        self.discard()?;
        self.write_inputs(inputs, self.uses_spare)?;
        self.switch(self.uses_spare)?;
        let report = self.device.run(self.table, progress)?;
        self.read_outcome(report, self.uses_spare)
    }

    /// Adds a run to a batch, and gives the oldest outcome that is still owed, if that is ready.
    /// [`Session::collect`] gives the last one. Inputs that are refused leave the batch as it was.
    ///
    /// After [`Session::load_for_batches`], these inputs move while the kernel is on the run before,
    /// and that run's outputs move while it is on this one.
    pub fn submit(
        &mut self,
        inputs: &BTreeMap<String, Ciphertext>,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Option<Outcome>, DeviceError> {
        if self.spare.is_none() {
            return self.run(inputs, progress).map(Some);
        }
        let earlier = self.uses_spare;
        self.write_inputs(inputs, !earlier)?;
        let report = self.wait(progress)?;
        self.switch(!earlier)?;
        self.submitted = Some(match self.device.start(self.table)? {
            true => Submitted::Running,
            false => Submitted::Waiting,
        });
        let outcome = report.map(|report| self.read_outcome(report, earlier));
        outcome.transpose()
    }

    /// Ends a batch, and gives the outcome that is still owed, if one is.
    pub fn collect(
        &mut self,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Option<Outcome>, DeviceError> {
        let report = self.wait(progress)?;
        let outcome = report.map(|report| self.read_outcome(report, self.uses_spare));
        outcome.transpose()
    }

    /// Ends a batch without that outcome.
    pub fn discard(&mut self) -> Result<(), DeviceError> {
        self.submitted.take_if(|run| *run == Submitted::Waiting);
        self.wait(&mut |_| {}).map(drop)
    }

    /// Every run does this, so that none depends on a transfer that may have failed halfway.
    fn switch(&mut self, to_spare: bool) -> Result<(), DeviceError> {
        if let Some((spare, image)) = &mut self.spare {
            self.uses_spare = to_spare;
            let changed = spare.switch(image, to_spare);
            self.device.change_program(image, changed)?;
        }
        Ok(())
    }

    fn wait(
        &mut self,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Option<RunReport>, DeviceError> {
        let submitted = self.submitted.take();
        submitted
            .map(|_| self.device.run(self.table, progress))
            .transpose()
    }

    fn write_inputs(
        &mut self,
        inputs: &BTreeMap<String, Ciphertext>,
        in_spare: bool,
    ) -> Result<(), DeviceError> {
        let place = placement(self.spare.as_ref().filter(|_| in_spare));
        let mut write = |row, words: &[u64]| self.device.write_rows(place(row), words);
        self.executable.write_inputs(inputs, &mut write)
    }

    fn read_outcome(&mut self, report: RunReport, in_spare: bool) -> Result<Outcome, DeviceError> {
        let place = placement(self.spare.as_ref().filter(|_| in_spare));
        memory::for_outputs(self.executable)?;
        let mut read = |row, words: &mut [u64]| self.device.read_rows(place(row), words);
        let outputs = self.executable.read_outputs(&mut read)?;
        Ok(Outcome { outputs, report })
    }
}

/// Where a row of an input or an output lies: in the spare place, if that is given.
fn placement(spare: Option<&(Spare, Vec<u8>)>) -> impl Fn(usize) -> usize {
    move |row| spare.map_or(row, |(spare, _)| spare.row(row))
}

/// The strategies that a user can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum MethodChoice {
    /// Hybrid key switching at every level
    Hks,
    /// Key decomposition at every level
    Klss,
    /// The faster of the two at each level
    Adaptive,
}

impl From<MethodChoice> for Strategy {
    fn from(method: MethodChoice) -> Self {
        match method {
            MethodChoice::Hks => Self::Only(Method::Hks),
            MethodChoice::Klss => Self::Only(Method::Klss),
            MethodChoice::Adaptive => Self::Adaptive,
        }
    }
}

/// Compiles a program, and refuses one that overfills HBM as early as that is known.
pub fn compile_to_fit(
    program: &Program,
    hardware: &Hardware,
    strategy: Strategy,
) -> Result<Executable, Diagnostic> {
    program.check_keys_fit(hardware, strategy)?;
    let executable = program.compile(hardware, strategy)?;
    Allocation::new(hardware, executable.arena_rows(), executable.instructions())?;
    Ok(executable)
}

/// What a run will cost, by the emulator's timing alone. This needs no keys and no inputs.
pub fn cost(executable: &Executable) -> Result<RunReport, DeviceError> {
    timer(executable)?.run(executable.table(), &mut |_| {})
}

/// When each engine will do what, by the emulator's timing alone.
pub fn timeline(executable: &Executable) -> Result<Timeline, DeviceError> {
    Ok(timer(executable)?.run_recorded(executable.table())?.1)
}

/// An emulator that holds the program, and only counts cycles.
pub fn timer(executable: &Executable) -> Result<Emulator, DeviceError> {
    let mut emulator = Emulator::timing_only(executable.hardware());
    load_image(&mut emulator, executable, executable.arena_rows())?;
    Ok(emulator)
}

fn load_image(
    device: &mut dyn Device,
    executable: &Executable,
    arena_rows: usize,
) -> Result<Vec<u8>, DeviceError> {
    let (found, expected) = (device.hardware(), executable.hardware());
    if found.identity() != expected.identity() {
        let (found, expected) = (found.name(), expected.name());
        let mismatch = Diagnostic::new(format!(
            "the program was compiled for `{expected}`, and the device is `{found}`"
        ));
        return Err(mismatch.help("compile it again for this device").into());
    }
    device.allocate(arena_rows, executable.instructions())?;
    let image = executable.image();
    device.write_program(&image).map(|()| image)
}

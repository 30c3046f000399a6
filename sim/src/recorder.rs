//! Records one run of a device, so that any SystemVerilog simulator can repeat it.

use std::fmt::Write;

use keyloom_generator::{Design, FileSet, Hardware, Stimulus};
use keyloom_machine::registers::{self, MethodTable, Role};

use crate::{Allocation, Device, DeviceError, Progress, RunReport, WallTimes};

/// The first row of a transfer, and its words.
type Transfer = (usize, Vec<u64>);

/// A device that passes everything on to another.
pub struct Recorder {
    device: Box<dyn Device>,
    is_on: bool,
    recording: Recording,
}

/// All that has happened since the last allocation.
struct Recording {
    allocation: Allocation,
    program: Vec<u8>,
    written: Vec<Transfer>,
    read: Vec<Transfer>,
    methods: MethodTable,
    cycles: u64,
}

impl Recording {
    fn new(allocation: Allocation) -> Self {
        Self {
            allocation,
            program: Vec::new(),
            written: Vec::new(),
            read: Vec::new(),
            methods: MethodTable::default(),
            cycles: 0,
        }
    }
}

impl Recorder {
    /// One that is not on keeps no rows.
    pub fn new(device: Box<dyn Device>, is_on: bool) -> Self {
        let recording = Recording::new(Allocation::empty(device.hardware()));
        Self {
            device,
            is_on,
            recording,
        }
    }

    /// The design, and a testbench that repeats the run and expects the rows that were read after it.
    ///
    /// Each port's memory begins with its stripe of the arena. The program follows on port 0.
    pub fn export(&self) -> FileSet {
        let (hardware, run) = (self.hardware(), &self.recording);
        let (stripe_bytes, program_bytes) = (
            run.allocation.stripe_bytes(),
            run.allocation.program_bytes(),
        );
        let beat_bytes = hardware.port_bits() / 8;
        let port_bytes = hardware.port_bytes();
        let ports = 0..hardware.ports();
        let bases: Vec<_> = ports.clone().map(|port| port as u64 * port_bytes).collect();

        let mut images: Vec<_> = ports.clone().map(|port| self.image(port)).collect();
        // The kernel fetches whole bursts, and so reads beyond the last instruction.
        let mut program = run.program.clone();
        program.resize(program_bytes as usize, 0);
        let first_beat = stripe_bytes as usize / beat_bytes;
        append_block(&mut images[0], first_beat, &program, beat_bytes);

        Design::generate(hardware).with_testbench(Stimulus {
            beats: (stripe_bytes + program_bytes) / beat_bytes as u64,
            images,
            expected: ports.map(|port| self.expected(port)).collect(),
            writes: self.register_writes(&bases, bases[0] + stripe_bytes),
            bases,
            // Leaves room for slower memories than the one that the run had, and for the host's writes.
            cycle_limit: 4 * run.cycles + 2000,
        })
    }

    /// A port's share of each transfer: the index of its first beat, and its bytes.
    fn stripes(
        &self,
        port: usize,
        transfers: &[Transfer],
    ) -> impl Iterator<Item = (usize, Vec<u8>)> {
        let allocation = self.recording.allocation;
        let transfers = transfers.iter();
        transfers.map(move |(row, words)| (2 * row, allocation.stripe(port, words)))
    }

    fn image(&self, port: usize) -> String {
        let (mut text, beat_bytes) = (String::new(), self.hardware().port_bits() / 8);
        for (first_beat, bytes) in self.stripes(port, &self.recording.written) {
            append_block(&mut text, first_beat, &bytes, beat_bytes);
        }
        text
    }

    fn expected(&self, port: usize) -> String {
        let (mut text, beat_bytes) = (String::new(), self.hardware().port_bits() / 8);
        for (first_beat, bytes) in self.stripes(port, &self.recording.read) {
            for (index, beat) in (first_beat..).zip(bytes.chunks(beat_bytes)) {
                text += &format!("{index:08x} ");
                append_beat(&mut text, beat);
            }
        }
        text
    }

    fn register_writes(&self, bases: &[u64], program_address: u64) -> Vec<(u32, u32)> {
        let run = &self.recording;
        let value = |role| match role {
            Role::Program => program_address,
            Role::ProgramLength => (run.program.len() / registers::INSTRUCTION_BYTES) as u64,
            Role::ArenaRows => run.allocation.arena_rows() as u64,
            Role::Methods(level) => (run.methods.0 >> level) as u64,
            Role::Arena(port) => bases[port],
        };
        let mut writes = vec![
            (registers::INTERRUPT_ENABLE.offset, 1),
            (registers::GLOBAL_INTERRUPT.offset, 1),
        ];
        for argument in registers::arguments(self.hardware()) {
            let word = |index| (value(argument.role) >> (32 * index)) as u32;
            writes.extend((0..argument.bits / 32).map(|i| (argument.offset + 4 * i, word(i))));
        }
        writes.push((registers::CONTROL.offset, registers::START));
        writes
    }
}

/// Consecutive beats, as `$readmemh` takes them.
fn append_block(text: &mut String, first_beat: usize, bytes: &[u8], beat_bytes: usize) {
    *text += &format!("@{first_beat:08x}\n");
    for beat in bytes.chunks(beat_bytes) {
        append_beat(text, beat);
    }
}

/// A line with one number, so the byte at the highest address comes first.
fn append_beat(text: &mut String, beat: &[u8]) {
    for &word in beat.as_chunks().0.iter().rev() {
        write!(text, "{:08x}", u32::from_le_bytes(word)).expect("a string takes any text");
    }
    text.push('\n');
}

impl Device for Recorder {
    fn hardware(&self) -> &Hardware {
        self.device.hardware()
    }

    fn allocate(&mut self, arena_rows: usize, instructions: usize) -> Result<(), DeviceError> {
        self.device.allocate(arena_rows, instructions)?;
        let allocation = Allocation::new(self.hardware(), arena_rows, instructions)?;
        self.recording = Recording::new(allocation);
        Ok(())
    }

    fn write_rows(&mut self, first_row: usize, words: &[u64]) -> Result<(), DeviceError> {
        self.device.write_rows(first_row, words)?;
        if self.is_on {
            self.recording.written.push((first_row, words.to_vec()));
        }
        Ok(())
    }

    fn read_rows(&mut self, first_row: usize, words: &mut [u64]) -> Result<(), DeviceError> {
        self.device.read_rows(first_row, words)?;
        if self.is_on {
            self.recording.read.push((first_row, words.to_vec()));
        }
        Ok(())
    }

    fn write_program(&mut self, image: &[u8]) -> Result<(), DeviceError> {
        self.device.write_program(image)?;
        self.recording.program = image.to_vec();
        Ok(())
    }

    fn run(
        &mut self,
        methods: MethodTable,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<RunReport, DeviceError> {
        let report = self.device.run(methods, progress)?;
        (self.recording.methods, self.recording.cycles) = (methods, report.cycles);
        Ok(report)
    }

    fn wall_times(&self) -> Option<WallTimes> {
        self.device.wall_times()
    }
}

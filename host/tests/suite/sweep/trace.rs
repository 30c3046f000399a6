//! Finds the first instruction after which two devices hold different rows.
//!
//! The program is unrolled and run one instruction at a time. Whatever each one writes is stored in a
//! log behind the arena, and the two logs are compared.

use keyloom::{Device, DeviceError, Emulator, Hardware, Progress, RunReport};
use keyloom_machine::isa::{
    BUFFERS, Compute, Control, Convert, Instruction, LEVEL_REGISTERS, Memory, Operation, Store,
};
use keyloom_machine::registers::{INSTRUCTION_BYTES, MethodTable};

use super::job::Job;

/// The log's size, in 64-bit words. A longer trace takes several runs.
const LOG_WORDS: usize = 1 << 24;

/// The operations that a run executes, with their addresses, but without its jumps.
fn unroll(image: &[u8], table: MethodTable) -> Vec<(usize, Operation)> {
    let (mut trace, mut levels) = (Vec::new(), [0_u8; LEVEL_REGISTERS]);
    let (mut address, mut after_call) = (0, 0);
    loop {
        let operation = Instruction::decode(&image.as_chunks().0[address])
            .unwrap()
            .operation;
        let level = |register: u8| levels[usize::from(register)];
        address += 1;
        match operation {
            Operation::Control(Control::Halt {}) => return trace,
            Operation::Control(Control::Return {}) => address = after_call,
            Operation::Control(Control::Call { target }) => {
                (after_call, address) = (address, target as usize)
            }
            Operation::Control(Control::Switch {
                ciphertext,
                hks,
                klss,
            }) => {
                let target = if table.uses_klss(level(ciphertext).into()) {
                    klss
                } else {
                    hks
                };
                (after_call, address) = (address, target as usize);
            }
            Operation::Control(Control::SetLevel { ciphertext, level }) => {
                levels[usize::from(ciphertext)] = level
            }
            Operation::Control(Control::DeriveLevel {
                ciphertext,
                first,
                second,
                dropped,
            }) => {
                levels[usize::from(ciphertext)] = level(first).min(level(second)) - dropped;
            }
            _ => trace.push((address - 1, operation)),
        }
    }
}

/// For each run of data rows that is written: the step that does it, the first row, and log2 of their number.
fn written(trace: &[(usize, Operation)]) -> Vec<(usize, (u32, u8))> {
    let (mut runs, mut outputs) = (Vec::new(), Vec::new());
    for (step, (_, operation)) in trace.iter().enumerate() {
        match *operation {
            Operation::Convert(Convert::Output { row, log_rows, .. }) => {
                outputs.push((row, log_rows))
            }
            Operation::Convert(Convert::Convert {}) => {
                runs.extend(outputs.drain(..).map(|rows| (step, rows)))
            }
            _ => {
                let target = operation.usage().map(|usage| usage.target);
                let target = target.filter(|target| target.memory == Memory::Data);
                runs.extend(target.map(|target| (step, (target.first, target.log_rows))));
            }
        }
    }
    runs
}

/// Says where the devices part.
pub fn first_difference(
    job: &Job,
    mut devices: [&mut dyn Device; 2],
) -> Result<String, DeviceError> {
    let units = devices[0].hardware().units();
    let trace = unroll(&job.executable.image(), job.table);
    let logged = written(&trace);
    let slot_rows = 1
        << logged
            .iter()
            .map(|(_, (_, log_rows))| log_rows)
            .max()
            .unwrap();
    let first_row = job.executable.arena_rows().next_multiple_of(8);

    for window in logged.chunks(LOG_WORDS / units / slot_rows) {
        let rows = window.len() * slot_rows;
        let is_taken = |buffer| {
            trace
                .iter()
                .any(|(_, op)| matches!(*op, Operation::Control(Control::SetBuffer { index, .. }) if index == buffer))
        };
        let buffer = (0..BUFFERS as u8)
            .find(|&buffer| !is_taken(buffer))
            .unwrap();
        let mut operations = vec![Operation::Control(Control::SetBuffer {
            index: buffer,
            first_row: first_row as u32,
            rows: rows as u32,
        })];
        let mut done = 0;
        for (slot, &(step, (row, log_rows))) in window.iter().enumerate() {
            operations.extend(
                trace[done..step + 1]
                    .iter()
                    .map(|&(_, operation)| operation),
            );
            operations.push(Operation::Store(Store {
                log_rows,
                row,
                buffer,
                offset: (slot * slot_rows) as u32,
            }));
            done = step + 1;
        }
        operations.push(Operation::Control(Control::Halt {}));
        let alone = |operation| {
            Instruction {
                operation,
                waits: [0; _],
            }
            .encode()
        };
        let image: Vec<_> = operations.into_iter().flat_map(alone).collect();

        let mut logs = [(); 2].map(|()| vec![0; rows * units]);
        for (device, log) in devices.iter_mut().zip(&mut logs) {
            device.allocate(first_row + rows, image.len() / INSTRUCTION_BYTES)?;
            device.write_rows(first_row, log)?;
            job.start(*device, &image)?;
            device.read_rows(first_row, log)?;
        }
        if let Some(word) = logs[0].iter().zip(&logs[1]).position(|(a, b)| a != b) {
            let (row, lane) = (word / units, word % units);
            let (address, operation) = trace[window[row / slot_rows].0];
            return Ok(format!(
                "they first differ after instruction {address}, {operation:?}: row {} of its result, lane {lane}, is {:#x} and {:#x}",
                row % slot_rows,
                logs[0][word],
                logs[1][word]
            ));
        }
    }
    Ok("they agree when instructions run one at a time, so the fault is in their overlap or in a jump".to_owned())
}

/// An emulator whose butterflies go the wrong way.
struct Faulty(Emulator);

impl Device for Faulty {
    fn hardware(&self) -> &Hardware {
        self.0.hardware()
    }

    fn allocate(&mut self, rows: usize, instructions: usize) -> Result<(), DeviceError> {
        self.0.allocate(rows, instructions)
    }

    fn write_rows(&mut self, first_row: usize, words: &[u64]) -> Result<(), DeviceError> {
        self.0.write_rows(first_row, words)
    }

    fn read_rows(&mut self, first_row: usize, words: &mut [u64]) -> Result<(), DeviceError> {
        self.0.read_rows(first_row, words)
    }

    fn write_program(&mut self, image: &[u8]) -> Result<(), DeviceError> {
        let spoil = |bytes| {
            let mut instruction = Instruction::decode(bytes).unwrap();
            if let Operation::Compute(Compute::Butterfly { inverse, .. }) =
                &mut instruction.operation
            {
                *inverse = false;
            }
            instruction.encode()
        };
        self.0.write_program(
            &image
                .as_chunks()
                .0
                .iter()
                .flat_map(spoil)
                .collect::<Vec<_>>(),
        )
    }

    fn run(
        &mut self,
        methods: MethodTable,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<RunReport, DeviceError> {
        self.0.run(methods, progress)
    }
}

#[test]
fn a_mismatch_is_traced_to_its_first_instruction() {
    let hardware = super::hardware("16", 10);
    let job = Job::new(&hardware, 10, 1);
    let mut faulty = Faulty(Emulator::new(&hardware));
    let why = job
        .check(&mut faulty, &mut Emulator::new(&hardware))
        .unwrap_err();
    assert!(
        why.contains("the RTL is wrong")
            && why.contains("Butterfly")
            && why.contains("inverse: true"),
        "{why}"
    );
}

//! Reads instructions, and keeps the scheduler's registers.

use std::sync::Arc;

use keyloom_machine::Hardware;
use keyloom_machine::isa::{
    ABSENT, BUFFERS, Control, Conversion, Convert, Executor, Instruction, LEVEL_REGISTERS, MODULI,
    Memory, Operation, Usage,
};
use keyloom_machine::reduction::Reduction;
use keyloom_machine::registers::{INSTRUCTION_BYTES, MethodTable, Status};

use keyloom_machine::timing::BURST_ROWS;

const LEVEL_MASK: u8 = 0x7f;

/// An engine's operation, with what the registers add to it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Work {
    pub operation: Operation,
    pub usage: Usage,
    pub reduction: Reduction,
    pub hbm_row: usize,
}

/// A conversion, with the modulus of each output.
#[derive(Debug, Default)]
pub(super) struct Converting {
    pub conversion: Conversion,
    pub reductions: Vec<Reduction>,
}

/// What waits in an engine's queue.
#[derive(Clone, Debug)]
pub(super) enum Job {
    Single(Work),
    Conversion(Arc<Converting>),
}

impl Job {
    pub fn engine(&self) -> Executor {
        match self {
            Self::Single(work) => work.usage.engine,
            Self::Conversion(_) => Executor::Convert,
        }
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Single(work) => work.operation.name(),
            Self::Conversion(_) => Operation::from(Convert::Convert {}).name(),
        }
    }
}

/// What an instruction asks of the dispatcher.
#[derive(Clone, Debug)]
pub(super) enum Effect {
    Dispatch(Job, [u8; Executor::COUNT]),
    /// It adds to a conversion that has yet to be dispatched.
    Describe,
    Continue,
    Call(u32),
    Switch {
        target: u32,
        klss: bool,
        level: u8,
    },
    Return(u32),
    Halt,
}

pub(super) struct Decoder<'a> {
    hardware: &'a Hardware,
    image: &'a [[u8; INSTRUCTION_BYTES]],
    arena_rows: usize,
    methods: MethodTable,
    moduli: [Option<Reduction>; MODULI],
    /// Each buffer's first row and length.
    buffers: [(u32, u32); BUFFERS],
    levels: [u8; LEVEL_REGISTERS],
    return_to: Option<u32>,
    described: Converting,
}

impl<'a> Decoder<'a> {
    pub fn new(
        hardware: &'a Hardware,
        image: &'a [[u8; INSTRUCTION_BYTES]],
        arena_rows: usize,
        methods: MethodTable,
    ) -> Self {
        Self {
            hardware,
            image,
            arena_rows,
            methods,
            moduli: [None; MODULI],
            buffers: [(0, 0); BUFFERS],
            levels: [0; LEVEL_REGISTERS],
            return_to: None,
            described: Converting::default(),
        }
    }

    pub fn length(&self) -> u32 {
        self.image.len() as u32
    }

    pub fn decode(&mut self, pc: u32) -> Result<Effect, Status> {
        let bytes = self
            .image
            .get(pc as usize)
            .ok_or(Status::AddressOutOfRange)?;
        let Instruction { operation, waits } =
            Instruction::decode(bytes).ok_or(Status::IllegalInstruction)?;
        if let Operation::Control(control) = operation {
            return self.control(pc, control);
        }
        let reduction = match operation.modulus() {
            Some(index) => self.moduli[usize::from(index)].ok_or(Status::IllegalInstruction)?,
            None => Reduction::Plain,
        };
        if let Operation::Convert(part) = operation {
            if !self.described.conversion.accept(part, self.hardware) {
                return Err(Status::IllegalInstruction);
            }
            if part == (Convert::Convert {}) {
                let whole = std::mem::take(&mut self.described);
                return Ok(Effect::Dispatch(Job::Conversion(Arc::new(whole)), waits));
            }
            self.described
                .reductions
                .extend(operation.modulus().map(|_| reduction));
            return Ok(Effect::Describe);
        }
        let usage = operation
            .usage()
            .filter(|usage| usage.is_legal(self.hardware));
        let usage = usage.ok_or(Status::IllegalInstruction)?;
        let work = Work {
            operation,
            usage,
            reduction,
            hbm_row: self.hbm_row(&usage)?,
        };
        Ok(Effect::Dispatch(Job::Single(work), waits))
    }

    /// The first row of the arena that it reads or writes, or 0 if it does neither.
    fn hbm_row(&self, usage: &Usage) -> Result<usize, Status> {
        for rows in [usage.source(), usage.target] {
            if let Memory::Buffer(buffer) = rows.memory {
                let (first_row, length) = self.buffers[usize::from(buffer)];
                if rows.first | ((1 << rows.log_rows) - 1) >= length {
                    return Err(Status::AddressOutOfRange);
                }
                return Ok(first_row as usize + rows.first as usize);
            }
        }
        Ok(0)
    }

    fn control(&mut self, pc: u32, control: Control) -> Result<Effect, Status> {
        match control {
            Control::Call { .. } | Control::Switch { .. } if self.return_to.is_some() => {
                return Err(Status::IllegalInstruction);
            }
            // With constants that belong to no modulus, the results are unspecified.
            Control::SetModulus { index, reduction } => {
                self.moduli[usize::from(index)] = Some(
                    Reduction::decode(reduction, self.hardware.lane()).unwrap_or(Reduction::Plain),
                );
            }
            Control::SetBuffer {
                index,
                first_row,
                rows,
            } => {
                if !first_row.is_multiple_of(BURST_ROWS) {
                    return Err(Status::IllegalInstruction);
                }
                if first_row as usize + rows as usize > self.arena_rows {
                    return Err(Status::AddressOutOfRange);
                }
                self.buffers[usize::from(index)] = (first_row, rows);
            }
            Control::SetLevel { ciphertext, level } => self.levels[usize::from(ciphertext)] = level,
            Control::DeriveLevel {
                ciphertext,
                first,
                second,
                dropped,
            } => {
                let lower = self.levels[usize::from(first)].min(self.levels[usize::from(second)]);
                self.levels[usize::from(ciphertext)] = lower.wrapping_sub(dropped) & LEVEL_MASK;
            }
            Control::Switch {
                ciphertext,
                hks,
                klss: other,
            } => {
                let level = self.levels[usize::from(ciphertext)];
                let klss = self.methods.uses_klss(level.into());
                let target = if klss { other } else { hks };
                if target == ABSENT {
                    return Err(Status::MissingSequence);
                }
                self.return_to = Some(pc + 1);
                return Ok(Effect::Switch {
                    target,
                    klss,
                    level,
                });
            }
            Control::Call { target } => {
                self.return_to = Some(pc + 1);
                return Ok(Effect::Call(target));
            }
            Control::Return {} => {
                return self
                    .return_to
                    .take()
                    .map(Effect::Return)
                    .ok_or(Status::IllegalInstruction);
            }
            Control::Halt {} => return Ok(Effect::Halt),
        }
        Ok(Effect::Continue)
    }
}

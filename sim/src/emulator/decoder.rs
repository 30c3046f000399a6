//! Reads instructions, and keeps the scheduler's registers.

use keyloom_generator::Hardware;
use keyloom_generator::arith::Reduction;
use keyloom_generator::isa::{ABSENT, BUFFERS, Instruction, LEVEL_REGISTERS, MODULI, Operation};
use keyloom_generator::registers::{INSTRUCTION_BYTES, MethodTable, Status};

use super::legality::is_legal;

const LEVEL_MASK: u8 = 0x7f;

/// An engine's operation, with what the registers add to it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Work {
    pub operation: Operation,
    pub reduction: Reduction,
    pub hbm_row: usize,
}

/// What an instruction asks of the dispatcher.
#[derive(Clone, Copy, Debug)]
pub(super) enum Effect {
    Dispatch(Work, [u8; 4]),
    Continue,
    Call(u32),
    Switch { target: u32, klss: bool, level: u8 },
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
        let instruction = Instruction::decode(bytes)
            .filter(|instruction| is_legal(self.hardware, &instruction.operation));
        let Instruction { operation, waits } = instruction.ok_or(Status::IllegalInstruction)?;
        let mut work = Work {
            operation,
            reduction: Reduction::Plain,
            hbm_row: 0,
        };
        match operation {
            Operation::MulAdd { modulus, .. }
            | Operation::MulAddTwo { modulus, .. }
            | Operation::Butterfly { modulus, .. } => {
                work.reduction =
                    self.moduli[usize::from(modulus)].ok_or(Status::IllegalInstruction)?;
            }
            Operation::Repack { .. } | Operation::Permute { .. } => {}
            Operation::Load {
                log_rows,
                buffer,
                offset,
                ..
            }
            | Operation::Store {
                log_rows,
                buffer,
                offset,
                ..
            } => {
                let (first_row, rows) = self.buffers[usize::from(buffer)];
                if offset | ((1 << log_rows) - 1) >= rows {
                    return Err(Status::AddressOutOfRange);
                }
                work.hbm_row = first_row as usize + offset as usize;
            }
            _ => return self.control(pc, operation),
        }
        Ok(Effect::Dispatch(work, waits))
    }

    fn control(&mut self, pc: u32, operation: Operation) -> Result<Effect, Status> {
        match operation {
            Operation::Call { .. } | Operation::Switch { .. } if self.return_to.is_some() => {
                return Err(Status::IllegalInstruction);
            }
            // With constants that belong to no modulus, the results are unspecified.
            Operation::SetModulus { index, reduction } => {
                self.moduli[usize::from(index)] =
                    Some(Reduction::decode(reduction).unwrap_or(Reduction::Plain));
            }
            Operation::SetBuffer {
                index,
                first_row,
                rows,
            } => {
                if first_row as usize + rows as usize > self.arena_rows {
                    return Err(Status::AddressOutOfRange);
                }
                self.buffers[usize::from(index)] = (first_row, rows);
            }
            Operation::SetLevel { ciphertext, level } => {
                self.levels[usize::from(ciphertext)] = level
            }
            Operation::DeriveLevel {
                ciphertext,
                first,
                second,
                dropped,
            } => {
                let lower = self.levels[usize::from(first)].min(self.levels[usize::from(second)]);
                self.levels[usize::from(ciphertext)] = lower.wrapping_sub(dropped) & LEVEL_MASK;
            }
            Operation::Switch {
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
            Operation::Call { target } => {
                self.return_to = Some(pc + 1);
                return Ok(Effect::Call(target));
            }
            Operation::Return {} => {
                return self
                    .return_to
                    .take()
                    .map(Effect::Return)
                    .ok_or(Status::IllegalInstruction);
            }
            _ => return Ok(Effect::Halt),
        }
        Ok(Effect::Continue)
    }
}

/// The stream row in a multiply-add's factor field.
pub(super) fn stream_row(factor: u64) -> u32 {
    (factor % (1 << keyloom_generator::isa::ROW_BITS)) as u32
}

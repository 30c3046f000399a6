//! Whole instructions: their bytes, and their text.

use std::fmt;

use super::encoding::{Bits, Encoded};
use super::{
    CONVERT_WAIT_AT, Compute, Control, Convert, Executor, Format, Load, NO_WAIT, OPCODE_BITS,
    Permute, Store, WAIT_BITS,
};
use crate::registers::INSTRUCTION_BYTES;

/// What an instruction does, by who executes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// The compute engine.
    Compute(Compute),
    /// The permute engine.
    Permute(Permute),
    /// The load engine.
    Load(Load),
    /// The store engine.
    Store(Store),
    /// The converter.
    Convert(Convert),
    /// The scheduler.
    Control(Control),
}

/// Evaluates `$body` on whichever kind of operation it is.
macro_rules! on_any {
    ($operation:expr, $each:ident => $body:expr) => {
        match $operation {
            Operation::Compute($each) => $body,
            Operation::Permute($each) => $body,
            Operation::Load($each) => $body,
            Operation::Store($each) => $body,
            Operation::Convert($each) => $body,
            Operation::Control($each) => $body,
        }
    };
}

/// Every instruction's format, with its engine unless the scheduler executes it.
pub fn formats() -> impl Iterator<Item = (&'static Format, Option<Executor>)> {
    let groups = [
        (Compute::FORMATS, Some(Executor::Compute)),
        (Permute::FORMATS, Some(Executor::Permute)),
        (Load::FORMATS, Some(Executor::Load)),
        (Store::FORMATS, Some(Executor::Store)),
        (Control::FORMATS, None),
        (Convert::FORMATS, Some(Executor::Convert)),
    ];
    let groups = groups.into_iter();
    groups.flat_map(|(formats, engine)| formats.iter().map(move |format| (format, engine)))
}

impl Operation {
    /// Its name in the manual and in profiles.
    pub fn name(&self) -> &'static str {
        self.format().name
    }

    fn opcode(&self) -> u8 {
        on_any!(self, operation => operation.opcode())
    }

    fn format(&self) -> &'static Format {
        let found = formats().find(|(format, _)| format.opcode == self.opcode());
        found.expect("every operation has a format").0
    }

    fn take(opcode: u8, bits: Bits) -> Option<Self> {
        (Compute::take(opcode, bits).map(Self::Compute))
            .or_else(|| Permute::take(opcode, bits).map(Self::Permute))
            .or_else(|| Load::take(opcode, bits).map(Self::Load))
            .or_else(|| Store::take(opcode, bits).map(Self::Store))
            .or_else(|| Convert::take(opcode, bits).map(Self::Convert))
            .or_else(|| Control::take(opcode, bits).map(Self::Control))
    }
}

/// Its name, and each field as the manual calls it.
impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let values = on_any!(self, operation => operation.values());
        f.write_str(self.name())?;
        for (field, value) in self.format().fields.iter().zip(values) {
            match field.choice {
                Some(choice) => write!(f, " {}={}", field.name, choice.variants[value as usize].0),
                None => write!(f, " {}={value}", field.name),
            }?;
        }
        Ok(())
    }
}

/// An operation, and the earlier ones that must finish before it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction {
    /// What it does.
    pub operation: Operation,
    /// For each engine, how many of its latest instructions may still be unfinished.
    pub waits: [u8; Executor::COUNT],
}

impl From<Operation> for Instruction {
    fn from(operation: Operation) -> Self {
        Self {
            operation,
            waits: [NO_WAIT; _],
        }
    }
}

impl Instruction {
    /// Its bytes in the program. Panics if an operand is wider than its field.
    pub fn encode(&self) -> [u8; INSTRUCTION_BYTES] {
        let mut bits = Bits::default();
        bits.put(self.operation.opcode(), OPCODE_BITS);
        let [waits @ .., for_converter] = self.waits;
        for wait in waits {
            bits.put(wait, WAIT_BITS);
        }
        on_any!(self.operation, operation => operation.put(&mut bits));
        bits.seek(CONVERT_WAIT_AT);
        bits.put(for_converter, WAIT_BITS);
        bits.to_bytes()
    }

    /// The instruction in these bytes, unless the opcode or a choice is undefined.
    pub fn decode(bytes: &[u8; INSTRUCTION_BYTES]) -> Option<Self> {
        let mut bits = Bits::from_bytes(bytes);
        let opcode = bits.take(OPCODE_BITS)?;
        let mut waits = [0; _];
        let [others @ .., for_converter]: &mut [u8; Executor::COUNT] = &mut waits;
        for wait in others {
            *wait = bits.take(WAIT_BITS)?;
        }
        let operation = Operation::take(opcode, bits)?;
        bits.seek(CONVERT_WAIT_AT);
        *for_converter = bits.take(WAIT_BITS)?;
        Some(Self { operation, waits })
    }
}

/// The operation, and then its waits.
impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.operation.fmt(f)?;
        let waits = Executor::ALL.into_iter().zip(self.waits);
        let mut waits = waits.filter(|&(_, wait)| wait != NO_WAIT);
        waits.try_for_each(|(engine, wait)| write!(f, " wait.{}={wait}", engine.name()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::isa::{Addend, FactorSource, ROW_BITS};

    #[test]
    fn every_format_fits_an_instruction() {
        for (format, _) in formats() {
            let operands: u32 = format.fields.iter().map(|field| field.bits).sum();
            assert!(
                OPCODE_BITS + 4 * WAIT_BITS + operands <= CONVERT_WAIT_AT,
                "{format:?}"
            );
        }
    }

    #[test]
    fn fields_survive_across_the_middle_of_the_word() {
        let instruction = Instruction {
            operation: Operation::Compute(Compute::MulAdd {
                log_rows: 31,
                target: 1,
                source: (1 << ROW_BITS) - 1,
                modulus: 127,
                operand: 5,
                addend_source: Addend::Scalar,
                factor_source: FactorSource::Operand,
                addend: 0x2345_6789_abcd_ef01,
                factor: (1 << 62) - 3,
                log_repeat: 9,
            }),
            waits: [0, 1, NO_WAIT, 7, 200],
        };
        assert_eq!(
            Instruction::decode(&instruction.encode()),
            Some(instruction)
        );
    }

    #[test]
    fn blank_memory_is_no_instruction() {
        assert_eq!(Instruction::decode(&[0; 32]), None);
        assert_eq!(Instruction::decode(&[0xff; 32]), None);
    }
}

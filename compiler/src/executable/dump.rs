//! The compiler's two forms of a program, as text.

use std::fmt::{self, Write};

use super::Executable;
use crate::link::Sequence;
use crate::sequences;

#[doc(hidden)]
impl Executable {
    /// Writes each distinct sequence as whole steps on limbs.
    pub fn write_ir(&self, out: &mut impl Write) -> fmt::Result {
        for sequence in &self.linked.sequences {
            write_heading(sequence, out)?;
            let (block, room) = (&sequence.block, self.linked.room);
            sequences::lower(&self.target, block, sequence.method, room)
                .write(&self.target, out)?;
        }
        Ok(())
    }

    /// Writes the image, an instruction a line, each after its address.
    pub fn write_instructions(&self, out: &mut impl Write) -> fmt::Result {
        let mut sequences = self.linked.sequences.iter().peekable();
        writeln!(out, "entry:")?;
        for (address, instruction) in (0..).zip(&self.linked.instructions) {
            if let Some(sequence) = sequences.next_if(|sequence| sequence.address == address) {
                write_heading(sequence, out)?;
            }
            writeln!(out, "{address:7}  {instruction}")?;
        }
        Ok(())
    }
}

fn write_heading(sequence: &Sequence, out: &mut impl Write) -> fmt::Result {
    match sequence.block.keys.is_empty() {
        true => writeln!(out, "sequence {}:", sequence.address),
        false => writeln!(
            out,
            "sequence {}, by {}:",
            sequence.address, sequence.method
        ),
    }
}

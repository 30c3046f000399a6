//! A second place in HBM for each input and output, which the host uses while a run has the first.

use std::ops::Range;

use keyloom_machine::isa::{Control, Instruction, Operation};

use super::Executable;
use crate::link::Region;

/// Copies of the inputs' and outputs' regions, after the end of the arena.
#[derive(Clone, Debug)]
pub struct Spare {
    /// Each region, and the first row of its copy.
    moves: Vec<(Region, u64)>,
    arena_rows: u64,
    /// The image's first instructions, as they name the regions and as they name the copies.
    openings: [Vec<u8>; 2],
}

impl Executable {
    /// Where a second set of inputs and outputs would lie.
    #[doc(hidden)]
    pub fn spare(&self) -> Spare {
        let mut spare = Spare {
            moves: Vec::new(),
            arena_rows: self.linked.arena_rows,
            openings: Default::default(),
        };
        for &region in self.linked.ciphertexts.values() {
            spare.moves.push((region, spare.arena_rows));
            spare.arena_rows += u64::from(region.rows);
        }
        spare.moves.sort_by_key(|(region, _)| region.first_row);

        // Sequences reach HBM only through buffer registers, so only the entry code differs.
        let instructions = &self.linked.instructions;
        let last = instructions
            .iter()
            .rposition(|instruction| spare.redirect(instruction).is_some());
        for instruction in &instructions[..last.map_or(0, |last| last + 1)] {
            let redirected = spare.redirect(instruction).unwrap_or(*instruction);
            spare.openings[0].extend(instruction.encode());
            spare.openings[1].extend(redirected.encode());
        }
        spare
    }
}

impl Spare {
    /// The rows of an arena that has the copies too.
    pub fn arena_rows(&self) -> usize {
        self.arena_rows as usize
    }

    /// Where this row of an input or an output has its copy.
    pub fn row(&self, row: usize) -> usize {
        let copy = self.copy_of(row as u64);
        copy.expect("the host moves only inputs and outputs between runs") as usize
    }

    /// Makes an image use the copies, or the first regions again. It gives the bytes that it wrote.
    pub fn switch(&self, image: &mut [u8], to_copies: bool) -> Range<usize> {
        let opening = &self.openings[usize::from(to_copies)];
        image[..opening.len()].copy_from_slice(opening);
        0..opening.len()
    }

    fn copy_of(&self, row: u64) -> Option<u64> {
        let after = self
            .moves
            .partition_point(|(region, _)| region.first_row <= row);
        let (region, copy) = self.moves[after.checked_sub(1)?];
        let offset = row - region.first_row;
        (offset < region.rows.into()).then_some(copy + offset)
    }

    /// The instruction that names a copy, if this one names a region that has one.
    fn redirect(&self, instruction: &Instruction) -> Option<Instruction> {
        let mut redirected = *instruction;
        let Operation::Control(Control::SetBuffer { first_row, .. }) = &mut redirected.operation
        else {
            return None;
        };
        *first_row = self.copy_of((*first_row).into())? as u32;
        Some(redirected)
    }
}

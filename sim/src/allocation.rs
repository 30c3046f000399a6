//! The sizes of a device's buffers, and how rows are striped over its ports.

use std::ops::Range;

use keyloom_generator::Hardware;
use keyloom_input::Diagnostic;
use keyloom_machine::registers::INSTRUCTION_BYTES;

use crate::hbm::PAGE_BYTES;

/// An arena and a program buffer that fit in HBM. Every device checks requests against one.
///
/// Port `p` holds a stripe of every row: two beats, with the low and then the high halves of the
/// words of lanes `p * port_lanes` onward. The program is a second buffer on port 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Allocation {
    units: usize,
    port_lanes: usize,
    arena_rows: usize,
    instructions: usize,
}

impl Allocation {
    /// The state of a device that has allocated nothing yet.
    pub fn empty(hardware: &Hardware) -> Self {
        Self {
            units: hardware.units(),
            port_lanes: hardware.port_lanes(),
            arena_rows: 0,
            instructions: 0,
        }
    }

    /// Refuses sizes that don't fit in the pseudo-channels that the ports are linked to.
    pub fn new(
        hardware: &Hardware,
        arena_rows: usize,
        instructions: usize,
    ) -> Result<Self, Diagnostic> {
        let allocation = Self {
            arena_rows,
            instructions,
            ..Self::empty(hardware)
        };
        let port_bytes = hardware.port_bytes();
        if allocation
            .stripe_bytes()
            .saturating_add(allocation.program_bytes())
            <= port_bytes
        {
            return Ok(allocation);
        }
        let mebibytes = |bytes: u64| bytes as f64 / f64::from(1 << 20);
        let ports = hardware.ports() as f64;
        Err(Diagnostic::new(format!(
            "the program does not fit in HBM: its keys and data take {:.1} MiB ({:.1} MiB on each \
             port) and its instructions {:.1} MiB (on one port), and `{}` reaches {:.0} MiB \
             ({:.0} MiB on each port)",
            mebibytes(allocation.stripe_bytes()) * ports,
            mebibytes(allocation.stripe_bytes()),
            mebibytes(allocation.program_bytes()),
            hardware.name(),
            mebibytes(port_bytes) * ports,
            mebibytes(port_bytes),
        ))
        .help("use fewer distinct rotations, a smaller dnum, or HKS, whose keys are smaller"))
    }

    /// Rows in the arena.
    pub fn arena_rows(&self) -> usize {
        self.arena_rows
    }

    /// The size of each port's buffer, in whole pages.
    pub fn stripe_bytes(&self) -> u64 {
        whole_pages(self.arena_rows, 8 * self.port_lanes)
    }

    /// The size of the program's buffer, in whole pages.
    pub fn program_bytes(&self) -> u64 {
        whole_pages(self.instructions, INSTRUCTION_BYTES)
    }

    /// The bytes of each port's buffer that hold `words` words from `first_row`.
    /// Refuses part of a row, and rows beyond the arena.
    pub fn locate_rows(&self, first_row: usize, words: usize) -> Result<Range<usize>, Diagnostic> {
        if !words.is_multiple_of(self.units) {
            let units = self.units;
            return Err(Diagnostic::new(format!(
                "{words} words are not whole rows of {units}"
            )));
        }
        let end = first_row.saturating_add(words / self.units);
        if end > self.arena_rows {
            let rows = self.arena_rows;
            let message = format!("rows {first_row}..{end} lie outside the arena of {rows} rows");
            return Err(Diagnostic::new(message).help("allocate a larger arena first"));
        }
        Ok(first_row * 8 * self.port_lanes..end * 8 * self.port_lanes)
    }

    /// The number of instructions in an image. Refuses part of one, and more than were allocated.
    pub fn count_instructions(&self, image: &[u8]) -> Result<usize, Diagnostic> {
        let (bytes, count) = (image.len(), image.len() / INSTRUCTION_BYTES);
        if !bytes.is_multiple_of(INSTRUCTION_BYTES) {
            return Err(Diagnostic::new(format!(
                "{bytes} bytes are not whole instructions of {INSTRUCTION_BYTES}"
            )));
        }
        if count > self.instructions {
            let room = self.instructions;
            let message = format!("{count} instructions don't fit in a buffer of {room}");
            return Err(Diagnostic::new(message).help("allocate a larger buffer first"));
        }
        Ok(count)
    }

    /// One port's share of whole rows, as it lies in HBM.
    pub fn stripe(&self, port: usize, words: &[u64]) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(words.len() / self.units * self.port_lanes * 8);
        for row in words.chunks_exact(self.units) {
            for shift in [0, 32] {
                for word in &row[self.lanes(port)] {
                    bytes.extend_from_slice(&((word >> shift) as u32).to_le_bytes());
                }
            }
        }
        bytes
    }

    /// Puts one port's share back into whole rows.
    pub fn unstripe(&self, port: usize, bytes: &[u8], words: &mut [u64]) {
        let halves = bytes.as_chunks::<4>().0.chunks_exact(2 * self.port_lanes);
        for (row, halves) in words.chunks_exact_mut(self.units).zip(halves) {
            let half = |index: usize| u64::from(u32::from_le_bytes(halves[index]));
            for (lane, word) in row[self.lanes(port)].iter_mut().enumerate() {
                *word = half(self.port_lanes + lane) << 32 | half(lane);
            }
        }
    }

    fn lanes(&self, port: usize) -> Range<usize> {
        port * self.port_lanes..(port + 1) * self.port_lanes
    }
}

/// At least one page, because XRT refuses an empty buffer.
fn whole_pages(items: usize, item_bytes: usize) -> u64 {
    let bytes = (items as u64).saturating_mul(item_bytes as u64);
    bytes.div_ceil(PAGE_BYTES).max(1).saturating_mul(PAGE_BYTES)
}

/// Fails unless this machine has the memory to stand in for so many rows of HBM.
pub(crate) fn check_arena_memory(hardware: &Hardware, rows: usize) -> Result<(), Diagnostic> {
    keyloom_input::check_memory(
        "simulating the card's HBM",
        rows * hardware.row_bytes() as usize,
    )
}

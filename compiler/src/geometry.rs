//! Where a limb's values lie in the scratchpad, in each phase of an NTT.
//!
//! A limb is a grid of slots by lanes. A wide limb has one slot in a row, and a narrow one two.
//! Butterflies pair slots, never lanes, so between phases the permute unit exchanges some bits of
//! the slot number with bits of the lane number.

use keyloom_machine::isa::{TABLE_WORDS, table_log_rows};
use keyloom_machine::lane::Width;

/// The two forms of a polynomial, which are the orders before the first phase and after the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Coefficients,
    Ntt,
}

/// A run of NTT stages that needs no permutation.
#[derive(Clone, Debug)]
pub(crate) struct Phase {
    /// The stages pair slots by this many low bits. The exchange before the phase brought them there.
    pub stages: u32,
    /// The lowest lane bit of that exchange, and the number of stages that later phases do.
    pub remaining: u32,
    slot_positions: Vec<usize>,
    lane_positions: Vec<usize>,
}

/// The layout of limbs of one degree on one number of lanes.
#[derive(Clone, Debug)]
pub(crate) struct Geometry {
    pub slot_bits: u32,
    pub lane_bits: u32,
    pub phases: Vec<Phase>,
}

impl Geometry {
    pub fn new(log_n: u32, lanes: usize) -> Self {
        let lane_bits = lanes.ilog2();
        let slot_bits = log_n - lane_bits;
        let block_bits = slot_bits.min(lane_bits) as usize;
        // The bit of the position that each bit of the slot and lane numbers stands for.
        let mut slot: Vec<u32> = (lane_bits..log_n).collect();
        let mut lane: Vec<u32> = (0..lane_bits).collect();
        let (mut stages, mut remaining) = (slot_bits, lane_bits);
        let mut phases = Vec::new();
        loop {
            phases.push(Phase {
                stages,
                remaining,
                slot_positions: positions(&slot),
                lane_positions: positions(&lane),
            });
            if remaining == 0 {
                return Self {
                    slot_bits,
                    lane_bits,
                    phases,
                };
            }
            stages = (remaining - 1) % slot_bits + 1;
            remaining -= stages;
            let field = stages as usize;
            slot[..block_bits].rotate_right(field);
            slot[..field].swap_with_slice(&mut lane[remaining as usize..][..field]);
        }
    }

    pub fn log_rows(&self, width: Width) -> u32 {
        self.slot_bits - width.per_word().ilog2()
    }

    pub fn rows(&self, width: Width) -> u32 {
        1 << self.log_rows(width)
    }

    /// log2 of the slots that the permute unit holds at once.
    pub fn block_bits(&self) -> u32 {
        self.slot_bits.min(self.lane_bits)
    }

    /// The rows of the limb that has `value(position)` at each position.
    pub fn pack(&self, form: Form, width: Width, value: impl Fn(usize) -> u64) -> Vec<u64> {
        let phase = self.phase(form);
        self.fill(width, |slot, lane| value(phase.position(slot, lane)))
    }

    /// The values of a limb in NTT form.
    pub fn unpack(&self, width: Width, words: &[u64]) -> Vec<u64> {
        let phase = self.phase(Form::Ntt);
        let mut values = vec![0; words.len() * width.per_word() as usize];
        for (row, words) in words.chunks_exact(1 << self.lane_bits).enumerate() {
            for (lane, &word) in words.iter().enumerate() {
                match width {
                    Width::Narrow => {
                        values[phase.position(2 * row, lane)] = word & u64::from(u32::MAX);
                        values[phase.position(2 * row + 1, lane)] = word >> 32;
                    }
                    Width::Wide => values[phase.position(row, lane)] = word,
                }
            }
        }
        values
    }

    /// One phase's twiddle factors, as a heap: the stage with `g` groups has slots `g` to `2g - 1`.
    pub fn twiddles(&self, phase: usize, width: Width, root_powers: &[u64]) -> Vec<u64> {
        let phase = &self.phases[phase];
        self.fill(width, |entry, lane| {
            let span = self.slot_bits - entry.max(1).ilog2();
            if entry == 0 || span > phase.stages {
                return 0;
            }
            let position = phase.position((entry << span) - (1 << self.slot_bits), lane);
            root_powers[(root_powers.len() + position) >> (phase.remaining + span)]
        })
    }

    /// The rows from which the hub's table loads a limb that has the same words in every lane.
    pub fn pack_common(&self, limb: &[u64]) -> Vec<u64> {
        let (lanes, kept) = (1 << self.lane_bits, TABLE_WORDS as usize);
        let mut rows = vec![0; lanes << table_log_rows((limb.len() / lanes).ilog2() as u8)];
        for (index, row) in limb.chunks(lanes).enumerate() {
            rows[index / kept * lanes + index % kept] = row[0];
        }
        rows
    }

    /// log2 of the consecutive rows that are equal in NTT form, if each aligned run of `run` positions is.
    pub fn log_equal_rows(&self, width: Width, run: usize) -> u32 {
        let slots = &self.phase(Form::Ntt).slot_positions;
        let row_bits = width.per_word().ilog2()..self.slot_bits;
        row_bits.take_while(|bit| slots[1 << bit] < run).count() as u32
    }

    fn phase(&self, form: Form) -> &Phase {
        match form {
            Form::Coefficients => &self.phases[0],
            Form::Ntt => &self.phases[self.phases.len() - 1],
        }
    }

    fn fill(&self, width: Width, value: impl Fn(usize, usize) -> u64) -> Vec<u64> {
        let lanes = 0..1 << self.lane_bits;
        let mut words = Vec::with_capacity((self.rows(width) as usize) << self.lane_bits);
        for row in 0..self.rows(width) as usize {
            words.extend(lanes.clone().map(|lane| match width {
                Width::Narrow => value(2 * row, lane) | value(2 * row + 1, lane) << 32,
                Width::Wide => value(row, lane),
            }));
        }
        words
    }
}

impl Phase {
    fn position(&self, slot: usize, lane: usize) -> usize {
        self.slot_positions[slot] | self.lane_positions[lane]
    }
}

/// For every number, its bits moved to these places.
fn positions(places: &[u32]) -> Vec<usize> {
    places.iter().fold(vec![0], |lower, place| {
        let upper = lower.iter().map(|position| position | 1 << place);
        lower.iter().copied().chain(upper).collect()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_full_size_permutes_once_and_smaller_degrees_more() {
        let stages = |log_n| -> Vec<u32> {
            let phases = Geometry::new(log_n, 256).phases;
            phases.iter().map(|phase| phase.stages).collect()
        };
        assert_eq!(stages(16), [8, 8]);
        assert_eq!(stages(15), [7, 1, 7]);
        assert_eq!(stages(14), [6, 2, 6]);
        assert_eq!(stages(10), [2; 5]);
    }

    #[test]
    fn unpacking_undoes_packing_at_every_size() {
        for log_n in 10..=16 {
            for lane_bits in 2..=8 {
                let geometry = Geometry::new(log_n, 1 << lane_bits);
                for width in [Width::Narrow, Width::Wide] {
                    let words = geometry.pack(Form::Ntt, width, |position| position as u64);
                    assert!(geometry.unpack(width, &words).into_iter().eq(0..1 << log_n));
                }
            }
        }
    }
}

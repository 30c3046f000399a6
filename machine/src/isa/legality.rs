//! The rules that an engine's operation must keep, as `keyloom_decoder` checks them.

use super::{Memory, Pass, Permute, Rows, Usage, Walk};
use crate::Hardware;

impl Usage {
    /// Whether this hardware can execute it. Its modulus and its buffer are checked when it runs.
    pub fn is_legal(&self, hardware: &Hardware) -> bool {
        let mut rows = self.reads().chain([self.target]);
        rows.all(|rows| rows.fit(hardware))
            && match self.walk {
                Walk::Pass(pass) => pass.is_legal(hardware, self.target.log_rows),
                Walk::Blocks(permute) => permute.is_legal(hardware),
                Walk::Bursts => true,
            }
    }
}

impl Rows {
    /// A run has at least two rows, and starts at a multiple of its length.
    pub(super) fn fit(self, hardware: &Hardware) -> bool {
        let end = u64::from(self.first) + (1 << self.log_rows);
        self.log_rows > 0
            && self.first.trailing_zeros() >= self.log_rows.into()
            && match self.memory {
                Memory::Data => end <= hardware.data_rows() as u64,
                Memory::Stream => end <= hardware.stream_rows() as u64,
                Memory::Table => end <= hardware.table_rows() as u64,
                Memory::Buffer(_) => true,
            }
    }
}

impl Pass {
    /// A pass of two terms reads three banks in each cycle. They stay distinct only over this many rows.
    pub const LEAST_ROWS_FOR_TWO_TERMS: u32 = 4;

    fn is_legal(self, hardware: &Hardware, log_rows: u8) -> bool {
        let lane = hardware.lane();
        self.terms <= lane.primes.terms
            && self.stages <= lane.primes.stages
            && self.splits_words <= lane.splits_words()
            && self.repacks <= lane.mixes_widths()
            && self.shares_factors <= lane.shares_factors
            && self.log_stride < log_rows
            && (self.terms < 2 || 1 << log_rows >= Self::LEAST_ROWS_FOR_TWO_TERMS)
            // With a stride of 2, the four rows of two stages would meet in a bank.
            && (self.stages < 2 || self.log_stride != 1)
    }
}

impl Permute {
    fn is_legal(self, hardware: &Hardware) -> bool {
        let lane_bits = hardware.units().ilog2() as u8;
        let most_slot_bits = lane_bits.min(self.log_rows + u8::from(!self.wide));
        self.log_rows < 16
            && self.galois % 2 == 1
            && (1..=most_slot_bits).contains(&self.slot_bits)
            && self.field_bits <= self.slot_bits
            && self.field_shift + self.field_bits <= lane_bits
            && (self.field_bits == 0 || self.galois == 1)
    }
}

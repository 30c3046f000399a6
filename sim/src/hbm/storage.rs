//! The contents of HBM. Only blocks that have been written take memory.

use std::ops::Range;

use crate::verilator::PowerUp;

const BLOCK_BYTES: usize = 1 << 16;

/// Bytes at any address that a port can reach.
pub struct Storage {
    blocks: Vec<Option<Box<[u8]>>>,
    /// What every block holds until it is written.
    blank: Box<[u8]>,
}

impl Storage {
    /// Memory that nothing has been written to.
    pub fn new(power_up: PowerUp) -> Self {
        let mut blank = vec![0; BLOCK_BYTES].into_boxed_slice();
        if let PowerUp::Random(seed) = power_up {
            fastrand::Rng::with_seed(seed).fill(&mut blank);
        }
        Self {
            blocks: Vec::new(),
            blank,
        }
    }

    /// Forgets everything that was written.
    pub fn clear(&mut self) {
        self.blocks.clear();
    }

    /// Fills `bytes` from `address` onward.
    pub fn read(&self, address: u64, bytes: &mut [u8]) {
        for (block, offset, part) in pieces(address, bytes.len()) {
            let written = self.blocks.get(block).and_then(Option::as_ref);
            let block = written.unwrap_or(&self.blank);
            bytes[part.clone()].copy_from_slice(&block[offset..][..part.len()]);
        }
    }

    /// Stores `bytes` from `address` onward.
    pub fn write(&mut self, address: u64, bytes: &[u8]) {
        for (block, offset, part) in pieces(address, bytes.len()) {
            if block >= self.blocks.len() {
                self.blocks.resize(block + 1, None);
            }
            let block = self.blocks[block].get_or_insert_with(|| self.blank.clone());
            block[offset..][..part.len()].copy_from_slice(&bytes[part]);
        }
    }
}

/// Cuts an access at block boundaries: the block, the offset in it, and the part of the access.
fn pieces(address: u64, length: usize) -> impl Iterator<Item = (usize, usize, Range<usize>)> {
    let mut done = 0;
    std::iter::from_fn(move || {
        let (start, next) = (done, address as usize + done);
        let offset = next % BLOCK_BYTES;
        done = length.min(start + BLOCK_BYTES - offset);
        (start < length).then_some((next / BLOCK_BYTES, offset, start..done))
    })
}

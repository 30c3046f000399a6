//! The HBM model: what it holds, and apart from that, when it answers.
//!
//! There are 32 pseudo-channels. Each moves 13.1 GB/s, shared by reads and writes, with
//! 80 cycles of latency at 300 MHz. A burst under 512 bytes costs as much as one of 512. A port
//! reaches only its own channels, and moves no more than one of them can.

mod storage;
#[cfg(test)]
mod tests;
mod timing;

pub use storage::Storage;
pub use timing::{Handshakes, Offer, PortTiming};

/// Buffers are aligned to this, and no burst may cross a multiple of it.
pub const PAGE_BYTES: u64 = 4096;

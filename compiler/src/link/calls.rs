//! What a profile needs to know of each call of a sequence.

use super::blocks::FIRST_FREE_BUFFER;
use crate::block::{Block, Storage};
use crate::steps::{Id, Step, Steps};
use crate::target::{SPILL_BUFFER, TWIDDLE_BUFFER};

/// What a buffer holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Data {
    Key,
    Plaintext,
    Twiddles,
    Ciphertext,
    Spill,
}

/// One call, by the method that the table chooses.
#[derive(Clone, Debug)]
pub(crate) struct Call {
    pub stage: &'static str,
    pub address: u32,
    /// In instructions.
    pub length: usize,
    /// By buffer register.
    pub buffers: Vec<Data>,
}

/// What each register holds, for a block that binds this many.
pub(super) fn buffers(block: &Block, bound: usize) -> Vec<Data> {
    let mut buffers = vec![Data::Plaintext; usize::from(FIRST_FREE_BUFFER) + bound];
    buffers[usize::from(TWIDDLE_BUFFER)] = Data::Twiddles;
    buffers[usize::from(SPILL_BUFFER)] = Data::Spill;
    for key in block.keys.values() {
        buffers[usize::from(key.buffer)] = Data::Key;
    }
    for entry in &block.entries {
        if let Some(Storage::Buffer(buffer)) = entry.storage {
            buffers[usize::from(buffer)] = Data::Ciphertext;
        }
    }
    buffers
}

/// The stage that a step was given, or else its kind.
pub(super) fn stage(program: &Steps, id: Id) -> &'static str {
    let node = &program.nodes[id.0];
    node.origin.stage.unwrap_or(match node.step {
        Step::Mul(..) | Step::Products { .. } => "products",
        Step::Galois(..) | Step::KeySwitch(..) => "rotations",
        Step::Matrix { .. } => "matrices",
        _ => "other",
    })
}

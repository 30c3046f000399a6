//! Blocks: the runs of a program's steps that are compiled together, each into one sequence.

use std::collections::BTreeMap;

use keyloom_ckks::{KeyId, Level, Method};

use crate::program::Step;
use crate::target::KeyLayout;

/// Where a block finds a ciphertext, or leaves one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Storage {
    Buffer(u8),
    /// The slot of each limb in the data banks.
    Chip(Vec<u32>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct BlockEntry {
    pub step: Step,
    pub level: Level,
    /// None for a value that only the block itself needs.
    pub storage: Option<Storage>,
}

/// A switching key in one of a sequence's buffers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    pub buffer: u8,
    pub layout: KeyLayout,
}

/// All that a sequence depends on. Steps name entries and buffers, not the program's values.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Block {
    pub entries: Vec<BlockEntry>,
    pub keys: BTreeMap<(KeyId, Method), Key>,
}

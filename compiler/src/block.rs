//! Blocks: the runs of a program's steps that are compiled together, each into one sequence.

use std::collections::BTreeMap;

use keyloom_ckks::{KeyId, Level, Method};

use crate::key_form::Change;
use crate::steps::Step;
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
    pub change: Change,
}

/// All that a sequence depends on. Steps name entries and buffers, not the program's values.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Block {
    pub entries: Vec<BlockEntry>,
    pub keys: BTreeMap<(KeyId, Method), Key>,
    /// The primes of P that its key switch uses, if it has one.
    pub special_primes: Option<usize>,
    /// How many equal rows each stored row of its matrix stands for, as a power of two.
    pub log_repeat: u32,
}

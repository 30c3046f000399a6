//! The small parts that the engines are made of.

use std::collections::VecDeque;

use keyloom_machine::isa::Memory;
use keyloom_machine::timing::{BANKS, FIFO_CYCLES};

pub(super) const FIFO_LATENCY: u64 = FIFO_CYCLES as u64;

/// Items that each become visible at a given cycle, in order.
#[derive(Debug)]
pub(super) struct Timed<T>(VecDeque<(u64, T)>);

impl<T> Default for Timed<T> {
    fn default() -> Self {
        Self(VecDeque::new())
    }
}

impl<T> Timed<T> {
    pub fn push(&mut self, due: u64, item: T) {
        self.0.push_back((due, item));
    }

    pub fn peek(&self, now: u64) -> Option<&T> {
        self.0
            .front()
            .filter(|(due, _)| *due <= now)
            .map(|(_, item)| item)
    }

    pub fn take(&mut self, now: u64) -> Option<T> {
        self.peek(now)?;
        self.0.pop_front().map(|(_, item)| item)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}

/// The bit of a row's bank, in a set of banks.
pub(super) fn bank(row: u32) -> u8 {
    1 << (row % BANKS)
}

/// A run of rows that a mover takes in one go.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Run {
    pub row: u32,
    pub rows: u32,
    /// It ends its instruction.
    pub last: bool,
    pub memory: Memory,
}

/// Mirrors `keyloom_row_walker`.
#[derive(Debug, Default)]
pub(super) struct Walker<const BEATS: u32> {
    /// What is left of the run.
    pub run: Run,
    pub phase: u32,
}

impl<const BEATS: u32> Walker<BEATS> {
    pub fn is_free(&self) -> bool {
        self.run.rows == 0 && (self.phase == 0 || self.phase == BEATS - 1)
    }

    /// The bank that it asks for, or none.
    pub fn wants(&self) -> u8 {
        if self.run.rows > 0 && self.phase == 0 {
            bank(self.run.row)
        } else {
            0
        }
    }

    /// Ends a cycle. Tells whether it moved data, and whether the run's last row was granted.
    pub fn step(&mut self, granted: bool) -> (bool, bool) {
        let moving = granted || self.phase != 0;
        self.phase = (self.phase + u32::from(moving)) % BEATS;
        self.run.row += u32::from(granted);
        self.run.rows -= u32::from(granted);
        (moving, granted && self.run.rows == 0)
    }
}

/// What an engine did in one cycle.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Activity {
    pub took: bool,
    pub done: bool,
    pub busy: bool,
    pub bank_conflict: bool,
    pub memory_wait: bool,
}

//! Mirrors `keyloom_compute_engine`: which banks it holds in each cycle, and when it is done.

use keyloom_machine::isa::{Pass, Usage, Walk};
use keyloom_machine::timing::Timing;

use super::parts::{Activity, Timed, bank};

/// Longer than any pipeline.
const HORIZON: usize = 128;

/// A pass, with the first rows of its operands and of its result.
#[derive(Clone, Copy, Debug, Default)]
struct Steps {
    count: u32,
    pass: Pass,
    sources: [Option<u32>; 3],
    target: u32,
}

impl Steps {
    fn of(usage: &Usage) -> Self {
        let Walk::Pass(pass) = usage.walk else {
            unreachable!("{usage:?} is for another engine")
        };
        Self {
            count: 1 << pass.log_steps,
            pass,
            sources: usage.sources.map(|rows| rows.map(|rows| rows.first)),
            target: usage.target.first,
        }
    }

    /// The rows that a step reads, by operand, and those that it writes.
    fn rows(&self, step: u32) -> ([Option<u32>; 3], [Option<u32>; 2]) {
        let [reads, writes] = self.pairs(step);
        let at = |first: Option<u32>, row: u32| first.map(|first| first | row);
        let (source, target) = (self.sources[0], Some(self.target));
        (
            match self.pass.reads_pairs {
                true => [at(source, reads.1), at(source, reads.0), None],
                false => self.sources.map(|first| at(first, step)),
            },
            match self.pass.writes_pairs {
                true => [at(target, writes.0), at(target, writes.1)],
                false => [at(target, step), None],
            },
        )
    }

    /// The pair of rows that a step reads, and the pair that it writes.
    fn pairs(&self, step: u32) -> [(u32, u32); 2] {
        let log_stride = self.pass.log_stride;
        let stride = 1 << log_stride;
        let (above, below) = (step >> log_stride << (log_stride + 1), step % stride);
        if self.pass.stages < 2 || log_stride == 0 {
            return [(above | below, above | stride | below); 2];
        }
        // Two stages over four rows read by one stride, and write by the other.
        let [read, write] = if self.pass.inverse {
            [stride / 2, stride]
        } else {
            [stride, stride / 2]
        };
        [(read, write), (write, read)].map(|(own, other)| {
            let lower = above | below >> 2 << 1 | below & 1 | ((step >> 1 & 1) * other);
            (lower, lower | own)
        })
    }
}

pub(super) struct Compute {
    to_read: u64,
    to_booking: u64,
    to_done: u64,
    steps: Steps,
    step: u32,
    /// The banks read and the banks booked for writing, in the coming cycles.
    banks: [(u8, u8); HORIZON],
    done: Timed<()>,
}

impl Compute {
    pub fn new(timing: &Timing) -> Self {
        Self {
            to_read: timing.step_to_read.into(),
            to_booking: timing.step_to_booking.into(),
            to_done: timing.step_to_done.into(),
            steps: Steps::default(),
            step: 0,
            banks: [(0, 0); HORIZON],
            done: Timed::default(),
        }
    }

    /// The banks that it reads and those that it books in this cycle.
    pub fn take_banks(&mut self, now: u64) -> (u8, u8) {
        std::mem::take(self.at(now))
    }

    pub fn step(&mut self, now: u64, ready: Option<&Usage>) -> Activity {
        let count = self.steps.count;
        let busy = self.step < count;
        if busy {
            let (reads, writes) = self.steps.rows(self.step);
            for (early, row) in (0..).zip(reads) {
                self.at(now + self.to_read - early).0 |= row.map_or(0, bank);
            }
            for (late, row) in (0..).zip(writes) {
                self.at(now + self.to_booking + late).1 |= row.map_or(0, bank);
            }
            self.step += 1;
            if self.step == count {
                self.done.push(now + self.to_done, ());
            }
        }
        // A short pass can end in any bank, where the early read of a second term could meet it.
        let must_pause =
            |next: &Steps| busy && count < Pass::LEAST_ROWS_FOR_TWO_TERMS && next.pass.terms > 1;
        let next = ready.filter(|_| self.step == count).map(Steps::of);
        let next = next.filter(|next| !must_pause(next));
        if let Some(steps) = next {
            (self.steps, self.step) = (steps, 0);
        }
        Activity {
            took: next.is_some(),
            done: self.done.take(now).is_some(),
            busy,
            ..Activity::default()
        }
    }

    fn at(&mut self, cycle: u64) -> &mut (u8, u8) {
        &mut self.banks[cycle as usize % HORIZON]
    }
}

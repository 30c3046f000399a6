//! Mirrors `keyloom_load_engine`, `keyloom_store_engine` and their `keyloom_burst_splitter`.

use keyloom_machine::isa::{Rows, Usage};
use keyloom_machine::timing::{
    BURST_ROWS, LOAD_BURSTS, LOAD_ROW_CYCLES, STORE_BURSTS, STORE_ROW_CYCLES, Timing,
};

use super::parts::{Activity, FIFO_LATENCY, Run, Timed, Walker};
use super::ports::Ports;

/// What is left of the current transfer.
#[derive(Debug, Default)]
struct Splitter(Run);

impl Splitter {
    /// Gives a burst if one is wanted, or else takes the next transfer's rows on chip if it has none. Tells which.
    fn step(&mut self, wanted: bool, ready: Option<Rows>) -> (Option<Run>, bool) {
        let left = &mut self.0;
        if left.rows == 0 {
            let Some(rows) = ready else {
                return (None, false);
            };
            (left.row, left.rows) = (rows.first, 1 << rows.log_rows);
            left.memory = rows.memory;
            return (None, true);
        }
        let burst = wanted.then(|| {
            let (row, rows) = (left.row, left.rows.min(BURST_ROWS));
            (left.row, left.rows) = (row + rows, left.rows - rows);
            Run {
                row,
                rows,
                last: left.rows == 0,
                memory: left.memory,
            }
        });
        (burst, false)
    }
}

#[derive(Debug, Default)]
pub(super) struct Load {
    booking_to_done: u64,
    splitter: Splitter,
    requested: Timed<Run>,
    in_flight: u32,
    loaded: u32,
    pub walker: Walker<LOAD_ROW_CYCLES>,
    done: Timed<()>,
}

impl Load {
    pub fn new(timing: &Timing) -> Self {
        Self {
            booking_to_done: timing.booking_to_done.into(),
            ..Self::default()
        }
    }

    pub fn step(
        &mut self,
        now: u64,
        ready: Option<&Usage>,
        granted: bool,
        blocked: bool,
        ports: &mut Ports,
    ) -> Activity {
        let (bank_conflict, memory_wait) = (self.walker.wants() != 0, self.in_flight > 0);
        let (burst, took) = self.splitter.step(
            self.in_flight < LOAD_BURSTS && !blocked,
            ready.map(|usage| usage.target),
        );
        if let Some(burst) = burst {
            ports.read(now, burst.rows);
            self.requested.push(now + FIFO_LATENCY, burst);
            self.in_flight += 1;
        }
        let may_start = self.walker.is_free() && self.loaded > 0;
        let (busy, finished) = self.walker.step(granted);
        self.in_flight -= u32::from(finished);
        if finished && self.walker.run.last {
            self.done.push(now + self.booking_to_done, ());
        }
        if may_start && let Some(run) = self.requested.take(now) {
            self.walker.run = run;
            self.loaded -= 1;
        }
        self.loaded += u32::from(ports.burst_loaded(now));
        Activity {
            took,
            done: self.done.take(now).is_some(),
            busy,
            bank_conflict,
            memory_wait,
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Store {
    splitter: Splitter,
    /// Whether each burst in flight ends its instruction.
    in_flight: Timed<bool>,
    pub walker: Walker<STORE_ROW_CYCLES>,
    done: bool,
}

impl Store {
    pub fn step(
        &mut self,
        now: u64,
        ready: Option<&Usage>,
        granted: bool,
        ports: &mut Ports,
    ) -> Activity {
        let (bank_conflict, memory_wait) = (self.walker.wants() != 0, self.in_flight.len() > 0);
        let may_start = self.walker.is_free() && self.in_flight.len() < STORE_BURSTS as usize;
        let (burst, took) = self.splitter.step(may_start, ready.map(Usage::source));
        if self.walker.phase % 2 == 1 {
            ports.write_beat(now);
        }
        let (busy, _) = self.walker.step(granted);
        if let Some(burst) = burst {
            ports.write(now, burst.rows);
            self.in_flight.push(now, burst.last);
            self.walker.run = burst;
        }
        let finished = ports.burst_stored(now) && self.in_flight.take(now) == Some(true);
        Activity {
            took,
            done: std::mem::replace(&mut self.done, finished),
            busy,
            bank_conflict,
            memory_wait,
        }
    }
}

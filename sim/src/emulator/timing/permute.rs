//! Mirrors `keyloom_permute_engine` and `keyloom_block_sequencer`.

use keyloom_machine::isa::{Memory, Permute as Operands, Usage, Walk};
use keyloom_machine::timing::{PERMUTE_ROW_CYCLES, Timing};

use super::parts::{Activity, FIFO_LATENCY, Run, Timed, Walker};

/// The blocks of one permutation that are still to come.
#[derive(Clone, Copy, Debug, Default)]
struct Blocks {
    source: u32,
    target: u32,
    log_rows: u32,
    block_rows: u32,
    galois: u32,
    next: u32,
    count: u32,
}

impl Blocks {
    fn of(usage: &Usage) -> Self {
        let Walk::Blocks(permute) = usage.walk else {
            unreachable!("{usage:?} is for another engine")
        };
        let Operands {
            log_rows,
            target,
            source,
            galois,
            ..
        } = permute;
        let block_rows = permute.block_rows();
        Self {
            source,
            target,
            log_rows: log_rows.into(),
            block_rows,
            galois,
            next: 0,
            count: (1 << log_rows) / block_rows,
        }
    }

    /// The rows that the next block is filled from, and those that it drains to.
    fn advance(&mut self) -> [Run; 2] {
        let source = self
            .next
            .wrapping_mul(self.galois)
            .wrapping_add(self.galois / 2);
        let positions = [(self.source, source), (self.target, self.next)];
        self.next += 1;
        positions.map(|(first, position)| Run {
            row: first | position.reverse_bits() >> (32 - self.log_rows) & !(self.block_rows - 1),
            rows: self.block_rows,
            last: self.next == self.count,
            memory: Memory::Data,
        })
    }
}

pub(super) struct Permute {
    timing: Timing,
    blocks: Blocks,
    next: Option<[Run; 2]>,
    pub fill: Walker<PERMUTE_ROW_CYCLES>,
    pub drain: Walker<PERMUTE_ROW_CYCLES>,
    to_drain: Timed<Run>,
    filled: Timed<()>,
    pages: u32,
    done: Timed<()>,
}

impl Permute {
    pub fn new(timing: &Timing) -> Self {
        Self {
            timing: *timing,
            blocks: Blocks::default(),
            next: None,
            fill: Walker::default(),
            drain: Walker::default(),
            to_drain: Timed::default(),
            filled: Timed::default(),
            pages: 0,
            done: Timed::default(),
        }
    }

    pub fn step(
        &mut self,
        now: u64,
        ready: Option<&Usage>,
        read_granted: bool,
        write_granted: bool,
    ) -> Activity {
        let (bank_conflict, memory_wait) =
            (self.fill.wants() | self.drain.wants() != 0, self.pages > 0);
        let may_fill = self.fill.is_free() && self.pages < self.timing.reorder_pages;
        let may_drain = self.drain.is_free() && self.filled.peek(now).is_some();

        let (filling, filled) = self.fill.step(read_granted);
        let (draining, drained) = self.drain.step(write_granted);
        if filled {
            self.filled
                .push(now + u64::from(self.timing.fill_to_drain) + 1, ());
        }
        if drained && self.drain.run.last {
            self.done
                .push(now + u64::from(self.timing.booking_to_done), ());
        }
        self.pages -= u32::from(drained);
        if may_drain && let Some(run) = self.to_drain.take(now) {
            self.filled.take(now);
            self.drain.run = run;
        }

        let is_cutting = self.blocks.next < self.blocks.count;
        match self.next {
            Some([source, target]) if may_fill => {
                (self.fill.run, self.next) = (source, None);
                self.to_drain.push(now + FIFO_LATENCY, target);
                self.pages += 1;
            }
            None if is_cutting => self.next = Some(self.blocks.advance()),
            _ => {}
        }
        let taken = ready.filter(|_| !is_cutting);
        self.blocks = taken.map_or(self.blocks, Blocks::of);
        Activity {
            took: taken.is_some(),
            done: self.done.take(now).is_some(),
            busy: filling || draining,
            bank_conflict,
            memory_wait,
        }
    }
}

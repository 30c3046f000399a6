//! Mirrors `keyloom_convert_engine`, with its two `keyloom_conversion_walker`s and its stepper.

use keyloom_machine::isa::Rows;
use keyloom_machine::lane::Converter;
use keyloom_machine::timing::{CONVERTER_PAGES, Timing};

use super::parts::{Activity, FIFO_LATENCY, Timed, bank};
use crate::emulator::decoder::Job;

/// The first row of each limb that a walker visits, and the rows in one.
#[derive(Debug, Default)]
struct Limbs {
    firsts: Vec<u32>,
    rows: u32,
}

impl Limbs {
    fn of(limbs: impl Iterator<Item = Rows>, log_rows: u8) -> Self {
        Self {
            firsts: limbs.map(|rows| rows.first).collect(),
            rows: 1 << log_rows,
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Request {
    bank: u8,
    ends_row: bool,
    ends: bool,
}

#[derive(Debug, Default)]
struct Walker {
    limbs: Limbs,
    row: u32,
    index: usize,
    request: Option<Request>,
}

impl Walker {
    fn is_free(&self) -> bool {
        self.row == self.limbs.rows
    }

    fn start(&mut self, limbs: Limbs) {
        (self.limbs, self.row) = (limbs, 0);
    }

    /// Ends a cycle in which it can't have the `closed` banks. Tells what was granted, and whether it began a row.
    fn step(&mut self, closed: u8, has_page: bool) -> (Option<Request>, bool) {
        let granted = self.request.take_if(|request| request.bank & closed == 0);
        let begins_row = self.index == 0;
        if self.is_free() || self.request.is_some() || begins_row && !has_page {
            return (granted, false);
        }
        let bank = bank(self.limbs.firsts[self.index] | self.row);
        self.index = (self.index + 1) % self.limbs.firsts.len();
        let ends_row = self.index == 0;
        self.row += u32::from(ends_row);
        self.request = Some(Request {
            bank,
            ends_row,
            ends: self.is_free(),
        });
        (granted, begins_row)
    }
}

/// The rows of a conversion, and the steps of each.
#[derive(Clone, Copy, Debug)]
struct Sums {
    rows: u32,
    row_cycles: u32,
}

/// Pages of the lanes' buffers, by what is being done with them.
#[derive(Clone, Copy, Debug, Default)]
struct Pages {
    sources: u32,
    filled: u32,
    results: u32,
    finished: u32,
}

pub(super) struct Convert {
    converter: Converter,
    timing: Timing,
    reader: Walker,
    writer: Walker,
    to_step: Timed<Sums>,
    to_write: Timed<Limbs>,
    rows_begun: u32,
    steps_left: u32,
    pages: Pages,
    has_filled: bool,
    finished: Timed<()>,
    done: Timed<()>,
}

impl Convert {
    pub fn new(converter: Converter, timing: &Timing) -> Self {
        Self {
            converter,
            timing: *timing,
            reader: Walker::default(),
            writer: Walker::default(),
            to_step: Timed::default(),
            to_write: Timed::default(),
            rows_begun: 0,
            steps_left: 0,
            pages: Pages::default(),
            has_filled: false,
            finished: Timed::default(),
            done: Timed::default(),
        }
    }

    /// It can't read from the banks that others have `asked` for, nor write to the `closed` ones.
    pub fn step(&mut self, now: u64, ready: Option<&Job>, asked: u8, closed: u8) -> Activity {
        let pages = self.pages;
        let mut activity = Activity {
            busy: self.steps_left > 0,
            bank_conflict: self.reader.request.or(self.writer.request).is_some(),
            memory_wait: pages.sources + pages.results > 0,
            ..Activity::default()
        };
        let ends_row = |granted: Option<Request>| granted.is_some_and(|request| request.ends_row);

        let may_take = self.reader.is_free();
        let (read, read_begins) = self.reader.step(asked, pages.sources < CONVERTER_PAGES);
        if may_take && let Some(Job::Conversion(job)) = ready {
            let conversion = &job.conversion;
            let (terms, outputs) = (conversion.sources.len(), conversion.outputs.len());
            let sums = Sums {
                rows: 1 << conversion.log_rows,
                row_cycles: self.converter.row_cycles(terms, outputs),
            };
            self.reader
                .start(Limbs::of(conversion.reads(), conversion.log_rows));
            self.to_step.push(now + FIFO_LATENCY, sums);
            self.to_write.push(
                now + FIFO_LATENCY,
                Limbs::of(conversion.writes(), conversion.log_rows),
            );
            activity.took = true;
        }

        let (step_begins, step_ends) =
            self.step_sums(now, pages.filled > 0 && pages.results < CONVERTER_PAGES);

        let may_take = self.writer.is_free();
        let (written, write_begins) = self.writer.step(closed, pages.finished > 0);
        if may_take && let Some(limbs) = self.to_write.take(now) {
            self.writer.start(limbs);
        }
        if written.is_some_and(|request| request.ends) {
            self.done
                .push(now + u64::from(self.timing.booking_to_done), ());
        }

        let count = |count: u32, up: bool, down: bool| count + u32::from(up) - u32::from(down);
        let filled = std::mem::replace(&mut self.has_filled, ends_row(read));
        self.pages = Pages {
            sources: count(pages.sources, read_begins, step_ends),
            filled: count(pages.filled, filled, step_begins),
            results: count(pages.results, step_begins, ends_row(written)),
            finished: count(
                pages.finished,
                self.finished.take(now).is_some(),
                write_begins,
            ),
        };
        activity.done = self.done.take(now).is_some();
        activity
    }

    /// Tells whether the stepper begins a row in this cycle, and whether it ends one.
    fn step_sums(&mut self, now: u64, has_pages: bool) -> (bool, bool) {
        let ends = self.steps_left == 1;
        if ends {
            self.finished
                .push(now + u64::from(self.timing.step_to_results), ());
        }
        self.steps_left = self.steps_left.saturating_sub(1);
        let next = self
            .to_step
            .peek(now)
            .filter(|_| has_pages && self.steps_left == 0);
        let Some(&Sums { rows, row_cycles }) = next else {
            return (false, ends);
        };
        (self.steps_left, self.rows_begun) = (row_cycles, (self.rows_begun + 1) % rows);
        if self.rows_begun == 0 {
            self.to_step.take(now);
        }
        (true, ends)
    }
}

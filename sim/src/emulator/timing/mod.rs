//! Mirrors `keyloom_hub` and its two arbiters, cycle by cycle.

mod compute;
mod fetch;
mod parts;
mod permute;
mod ports;
mod scheduler;
mod transfers;

use keyloom_machine::Hardware;
use keyloom_machine::registers::Status;
use keyloom_machine::timing::{LAUNCH_CYCLES, Timing};

use self::compute::Compute;
use self::permute::Permute;
use self::ports::Ports;
use self::scheduler::Scheduler;
use self::transfers::{Load, Store};
use super::Timeline;
use super::decoder::{Decoder, Work};
use crate::{DeviceError, Progress, RunReport};

pub(super) struct Core<'a> {
    now: u64,
    scheduler: Scheduler<'a>,
    compute: Compute,
    permute: Permute,
    load: Load,
    store: Store,
    ports: Ports,
}

impl<'a> Core<'a> {
    pub fn new(
        hardware: &Hardware,
        decoder: Decoder<'a>,
        timeline: Option<&'a mut Timeline>,
    ) -> Self {
        let timing = Timing::of(hardware);
        Self {
            now: 0,
            scheduler: Scheduler::new(hardware, decoder, timeline),
            compute: Compute::new(&timing),
            permute: Permute::new(&timing),
            load: Load::new(&timing),
            store: Store::default(),
            ports: Ports::new(hardware),
        }
    }

    /// Runs up to that many cycles, and hands each dispatched operation to `execute`.
    pub fn run(
        &mut self,
        cycles: u64,
        execute: &mut dyn FnMut(&Work),
    ) -> Option<Result<RunReport, DeviceError>> {
        let status = (0..cycles).find_map(|_| self.step(execute))?;
        if status != Status::Ok {
            let pc = self.scheduler.pc;
            return Some(Err(DeviceError::Fault { status, pc }));
        }
        self.scheduler.counters.cycles = self.now + u64::from(LAUNCH_CYCLES);
        Some(Ok(RunReport {
            hbm_read_bytes: Some(self.ports.read_bytes),
            hbm_write_bytes: Some(self.ports.write_bytes),
            ..RunReport::from_counters(self.scheduler.counters)
        }))
    }

    pub fn progress(&self) -> Progress {
        Progress::new(self.now, self.scheduler.counters.instructions)
    }

    fn step(&mut self, execute: &mut dyn FnMut(&Work)) -> Option<Status> {
        let now = self.now;
        self.now += 1;

        let (read, booked) = self.compute.take_banks(now);
        let fills = self.permute.fill.wants() & !read != 0;
        let stores = self.store.walker.wants() & !read != 0 && !fills;
        let drains = self.permute.drain.wants() & !booked != 0;
        let taken = if self.load.walker.run.stream {
            0
        } else {
            booked | self.permute.drain.wants()
        };
        let loads = self.load.walker.wants() & !taken != 0;

        let (scheduler, ports) = (&self.scheduler, &mut self.ports);
        let activities = [
            self.compute.step(now, scheduler.ready(0)),
            self.permute.step(now, scheduler.ready(1), fills, drains),
            self.load.step(
                now,
                scheduler.ready(2),
                loads,
                scheduler.fetch.is_requesting,
                ports,
            ),
            self.store.step(now, scheduler.ready(3), stores, ports),
        ];
        let status = self.scheduler.step(now, activities, ports, execute);
        ports.step(now);
        status
    }
}

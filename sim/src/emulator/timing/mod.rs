//! Mirrors `keyloom_hub` and its two arbiters, cycle by cycle.

mod compute;
mod convert;
mod fetch;
mod parts;
mod permute;
mod ports;
mod scheduler;
mod transfers;

use keyloom_machine::Hardware;
use keyloom_machine::isa::{Executor, Memory};
use keyloom_machine::registers::Status;
use keyloom_machine::timing::{LAUNCH_CYCLES, Timing};

use self::compute::Compute;
use self::convert::Convert;
use self::parts::Activity;
use self::permute::Permute;
use self::ports::Ports;
use self::scheduler::Scheduler;
use self::transfers::{Load, Store};
use super::Timeline;
use super::decoder::{Decoder, Job};
use crate::{DeviceError, Progress, RunReport};

pub(super) struct Core<'a> {
    now: u64,
    scheduler: Scheduler<'a>,
    compute: Compute,
    permute: Permute,
    load: Load,
    store: Store,
    convert: Option<Convert>,
    pub ports: Ports,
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
            convert: hardware
                .lane()
                .converter
                .map(|converter| Convert::new(converter, &timing)),
            ports: Ports::new(hardware),
        }
    }

    /// Runs up to that many cycles, and hands each dispatched operation to `execute`.
    pub fn run(
        &mut self,
        cycles: u64,
        execute: &mut dyn FnMut(&Job),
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
            converter: self.convert.as_ref().map(|_| self.scheduler.converter),
            ..RunReport::from_counters(self.scheduler.counters)
        }))
    }

    pub fn progress(&self) -> Progress {
        Progress::new(self.now, self.scheduler.counters.instructions)
    }

    fn step(&mut self, execute: &mut dyn FnMut(&Job)) -> Option<Status> {
        let now = self.now;
        self.now += 1;

        let (read, booked) = self.compute.take_banks(now);
        let fills = self.permute.fill.wants() & !read != 0;
        let stores = self.store.walker.wants() & !read != 0 && !fills;
        let drains = self.permute.drain.wants() & !booked != 0;
        let taken = booked | self.permute.drain.wants();
        let (load, load_wants) = (self.load.walker.run, self.load.walker.wants());
        let loads = load_wants != 0 && (load.memory != Memory::Data || load_wants & taken == 0);
        // The converter comes last, and its results take the loads' path to the banks.
        let asked = read | self.permute.fill.wants() | self.store.walker.wants();
        let closed = if load_wants != 0 && load.memory != Memory::Table {
            u8::MAX
        } else {
            taken
        };

        let (scheduler, ports) = (&self.scheduler, &mut self.ports);
        let activities = [
            self.compute.step(now, scheduler.ready(Executor::Compute)),
            self.permute
                .step(now, scheduler.ready(Executor::Permute), fills, drains),
            self.load.step(
                now,
                scheduler.ready(Executor::Load),
                loads,
                scheduler.fetch.is_requesting,
                ports,
            ),
            self.store
                .step(now, scheduler.ready(Executor::Store), stores, ports),
            self.convert
                .as_mut()
                .map_or(Activity::default(), |convert| {
                    convert.step(now, scheduler.offered(Executor::Convert), asked, closed)
                }),
        ];
        let status = self.scheduler.step(now, activities, ports, execute);
        ports.step(now);
        status
    }
}

//! Mirrors `keyloom_dispatcher` and each engine's `keyloom_queue`.

use keyloom_machine::Hardware;
use keyloom_machine::isa::{Executor, Usage};
use keyloom_machine::registers::{ConverterCounters, Counters, Status};
use keyloom_machine::timing::{CONVERSIONS, QUEUE_DEPTH};

use super::fetch::Fetch;
use super::parts::{Activity, FIFO_LATENCY, Timed};
use super::ports::Ports;
use crate::emulator::Timeline;
use crate::emulator::decoder::{Decoder, Effect, Job};

const ENGINES: usize = Executor::COUNT;
const CONVERTER: usize = Executor::Convert as usize;

#[derive(Debug)]
enum State {
    Jump,
    Fetch,
    Lookup,
    Check,
    Execute(Result<Effect, Status>),
    Drain(Status),
}

#[derive(Debug, Default)]
struct Queue {
    /// Each operation, and how many instructions each engine must have completed before it.
    entries: Timed<(Job, [u64; ENGINES])>,
    is_ready: bool,
    waiting_for: Option<usize>,
}

pub(super) struct Scheduler<'a> {
    decoder: Decoder<'a>,
    timeline: Option<&'a mut Timeline>,
    pub fetch: Fetch,
    state: State,
    pub pc: u32,
    queues: [Queue; ENGINES],
    dispatched: [u64; ENGINES],
    completed: [u64; ENGINES],
    was_drained: bool,
    pub counters: Counters,
    pub converter: ConverterCounters,
}

impl<'a> Scheduler<'a> {
    pub fn new(
        hardware: &Hardware,
        decoder: Decoder<'a>,
        timeline: Option<&'a mut Timeline>,
    ) -> Self {
        Self {
            fetch: Fetch::new(hardware, decoder.length()),
            decoder,
            timeline,
            state: State::Jump,
            pc: 0,
            queues: Default::default(),
            dispatched: [0; ENGINES],
            completed: [0; ENGINES],
            was_drained: true,
            counters: Counters::default(),
            converter: ConverterCounters::default(),
        }
    }

    /// The job that an engine may take in this cycle.
    pub fn offered(&self, engine: Executor) -> Option<&Job> {
        let queue = &self.queues[engine as usize];
        let head = queue.entries.peek(u64::MAX).filter(|_| queue.is_ready);
        head.map(|(job, _)| job)
    }

    /// The same, for an engine whose jobs are single instructions.
    pub fn ready(&self, engine: Executor) -> Option<&Usage> {
        match self.offered(engine)? {
            Job::Single(work) => Some(&work.usage),
            Job::Conversion(_) => None,
        }
    }

    /// Ends a cycle, and tells how the run ended if this was its last.
    pub fn step(
        &mut self,
        now: u64,
        activities: [Activity; ENGINES],
        ports: &mut Ports,
        execute: &mut dyn FnMut(&Job),
    ) -> Option<Status> {
        let was_drained =
            std::mem::replace(&mut self.was_drained, self.dispatched == self.completed);
        let (state, pc) = (std::mem::replace(&mut self.state, State::Fetch), self.pc);
        let jump = matches!(state, State::Jump).then_some(pc);
        let is_running = !matches!(state, State::Drain(_));
        let take = matches!(state, State::Fetch) && self.fetch.has_instruction(now);
        self.state = match state {
            State::Jump => State::Fetch,
            State::Fetch if pc >= self.decoder.length() => State::Drain(Status::AddressOutOfRange),
            State::Fetch if take => State::Lookup,
            State::Lookup => State::Check,
            State::Check => State::Execute(self.decoder.decode(pc)),
            State::Execute(Ok(ref effect)) if !self.has_room(effect) => state,
            State::Execute(Ok(effect)) => self.commit(now, effect, execute),
            State::Execute(Err(status)) => State::Drain(status),
            State::Drain(status) if was_drained && self.fetch.is_idle() => return Some(status),
            State::Fetch | State::Drain(_) => state,
        };
        self.fetch.step(now, is_running, jump, take, ports);

        for (engine, activity) in activities.into_iter().enumerate() {
            self.count(engine, activity);
            self.step_queue(now, engine, activity);
        }
        for (completed, activity) in self.completed.iter_mut().zip(activities) {
            *completed += u64::from(activity.done);
        }
        None
    }

    /// A conversion keeps its place in the converter's tables until it is done.
    fn has_room(&self, effect: &Effect) -> bool {
        match effect {
            Effect::Describe | Effect::Dispatch(Job::Conversion(_), _) => {
                self.dispatched[CONVERTER] - self.completed[CONVERTER] < CONVERSIONS.into()
            }
            Effect::Dispatch(job, _) => {
                self.queues[job.engine() as usize].entries.len() < QUEUE_DEPTH as usize
            }
            Effect::Continue
            | Effect::Call(_)
            | Effect::Switch { .. }
            | Effect::Return(_)
            | Effect::Halt => true,
        }
    }

    /// Returns the next state.
    fn commit(&mut self, now: u64, effect: Effect, execute: &mut dyn FnMut(&Job)) -> State {
        let (state, pc) = match effect {
            Effect::Dispatch(job, waits) => {
                let engine = job.engine() as usize;
                let tickets = std::array::from_fn(|other| {
                    self.dispatched[other].saturating_sub(waits[other].into())
                });
                execute(&job);
                self.queues[engine]
                    .entries
                    .push(now + FIFO_LATENCY, (job, tickets));
                self.dispatched[engine] += 1;
                (State::Fetch, self.pc + 1)
            }
            Effect::Describe | Effect::Continue => (State::Fetch, self.pc + 1),
            Effect::Call(target) => {
                self.record(|timeline| timeline.enter("Sequence", 0, now));
                (State::Jump, target)
            }
            Effect::Switch {
                target,
                klss,
                level,
            } => {
                self.record(|timeline| {
                    timeline.enter(if klss { "KLSS" } else { "HKS" }, level, now)
                });
                self.counters.klss_switches += u64::from(klss);
                self.counters.hks_switches += u64::from(!klss);
                (State::Jump, target)
            }
            Effect::Return(target) => {
                self.record(|timeline| timeline.leave(now));
                (State::Jump, target)
            }
            Effect::Halt => (State::Drain(Status::Ok), self.pc),
        };
        self.counters.instructions += 1;
        self.pc = pc;
        state
    }

    fn step_queue(&mut self, now: u64, engine: usize, activity: Activity) {
        let queue = &mut self.queues[engine];
        let head = queue.entries.peek(now);
        queue.waiting_for = head.and_then(|(_, tickets)| {
            (0..ENGINES).find(|&other| self.completed[other] < tickets[other])
        });
        queue.is_ready = head.is_some() && queue.waiting_for.is_none() && !activity.took;
        if activity.done {
            self.record(|timeline| timeline.finish(engine, now));
        }
        if activity.took
            && let Some((job, _)) = self.queues[engine].entries.take(now)
        {
            self.record(|timeline| timeline.start(engine, job.name(), now));
        }
    }

    fn count(&mut self, engine: usize, activity: Activity) {
        let counters = self
            .counters
            .engines
            .get_mut(engine)
            .unwrap_or(&mut self.converter.engine);
        if activity.busy {
            counters.busy += 1;
        } else if activity.bank_conflict {
            counters.bank_conflict += 1;
        } else if activity.memory_wait {
            counters.memory_wait += 1;
        } else if let Some(other) = self.queues[engine].waiting_for {
            *counters
                .waiting_for
                .get_mut(other)
                .unwrap_or(&mut self.converter.awaited_by[engine]) += 1;
        }
    }

    fn record(&mut self, event: impl FnOnce(&mut Timeline)) {
        self.timeline.as_deref_mut().map(event);
    }
}

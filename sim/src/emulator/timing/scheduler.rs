//! Mirrors `keyloom_dispatcher` and the four `keyloom_queue`s.

use keyloom_machine::Hardware;
use keyloom_machine::isa::Usage;
use keyloom_machine::registers::{Counters, Status};
use keyloom_machine::timing::QUEUE_DEPTH;

use super::fetch::Fetch;
use super::parts::{Activity, FIFO_LATENCY, Timed};
use super::ports::Ports;
use crate::emulator::Timeline;
use crate::emulator::decoder::{Decoder, Effect, Work};

#[derive(Clone, Copy, Debug)]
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
    entries: Timed<(Work, [u64; 4])>,
    is_ready: bool,
    waiting_for: Option<usize>,
}

pub(super) struct Scheduler<'a> {
    decoder: Decoder<'a>,
    timeline: Option<&'a mut Timeline>,
    pub fetch: Fetch,
    state: State,
    pub pc: u32,
    queues: [Queue; 4],
    dispatched: [u64; 4],
    completed: [u64; 4],
    was_drained: bool,
    pub counters: Counters,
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
            dispatched: [0; 4],
            completed: [0; 4],
            was_drained: true,
            counters: Counters::default(),
        }
    }

    /// The operation that an engine may take in this cycle.
    pub fn ready(&self, engine: usize) -> Option<&Usage> {
        let queue = &self.queues[engine];
        let head = queue.entries.peek(u64::MAX).filter(|_| queue.is_ready);
        head.map(|(work, _)| &work.usage)
    }

    /// Ends a cycle, and tells how the run ended if this was its last.
    pub fn step(
        &mut self,
        now: u64,
        activities: [Activity; 4],
        ports: &mut Ports,
        execute: &mut dyn FnMut(&Work),
    ) -> Option<Status> {
        let was_drained =
            std::mem::replace(&mut self.was_drained, self.dispatched == self.completed);
        let (state, pc) = (self.state, self.pc);
        let take = matches!(state, State::Fetch) && self.fetch.has_instruction(now);
        self.state = match state {
            State::Jump => State::Fetch,
            State::Fetch if pc >= self.decoder.length() => State::Drain(Status::AddressOutOfRange),
            State::Fetch if take => State::Lookup,
            State::Lookup => State::Check,
            State::Check => State::Execute(self.decoder.decode(pc)),
            State::Execute(Ok(effect)) => self.commit(now, effect, execute).unwrap_or(state),
            State::Execute(Err(status)) => State::Drain(status),
            State::Drain(status) if was_drained && self.fetch.is_idle() => return Some(status),
            State::Fetch | State::Drain(_) => state,
        };
        let jump = matches!(state, State::Jump).then_some(pc);
        self.fetch
            .step(now, !matches!(state, State::Drain(_)), jump, take, ports);

        for (engine, activity) in activities.into_iter().enumerate() {
            self.count(engine, activity);
            self.step_queue(now, engine, activity);
        }
        for (completed, activity) in self.completed.iter_mut().zip(activities) {
            *completed += u64::from(activity.done);
        }
        None
    }

    /// The next state, unless the instruction's queue is full.
    fn commit(
        &mut self,
        now: u64,
        effect: Effect,
        execute: &mut dyn FnMut(&Work),
    ) -> Option<State> {
        let (state, pc) = match effect {
            Effect::Dispatch(work, waits) => {
                let engine = work.usage.engine as usize;
                let entries = &mut self.queues[engine].entries;
                if entries.len() == QUEUE_DEPTH as usize {
                    return None;
                }
                let tickets = std::array::from_fn(|other| {
                    self.dispatched[other].saturating_sub(waits[other].into())
                });
                entries.push(now + FIFO_LATENCY, (work, tickets));
                self.dispatched[engine] += 1;
                execute(&work);
                (State::Fetch, self.pc + 1)
            }
            Effect::Continue => (State::Fetch, self.pc + 1),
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
        Some(state)
    }

    fn step_queue(&mut self, now: u64, engine: usize, activity: Activity) {
        let queue = &mut self.queues[engine];
        let head = queue.entries.peek(now);
        queue.waiting_for = head
            .and_then(|(_, tickets)| (0..4).find(|&other| self.completed[other] < tickets[other]));
        queue.is_ready = head.is_some() && queue.waiting_for.is_none() && !activity.took;
        if activity.done {
            self.record(|timeline| timeline.finish(engine, now));
        }
        if activity.took
            && let Some((work, _)) = self.queues[engine].entries.take(now)
        {
            self.record(|timeline| timeline.start(engine, work.operation.name(), now));
        }
    }

    fn count(&mut self, engine: usize, activity: Activity) {
        let counters = &mut self.counters.engines[engine];
        if activity.busy {
            counters.busy += 1;
        } else if activity.bank_conflict {
            counters.bank_conflict += 1;
        } else if activity.memory_wait {
            counters.memory_wait += 1;
        } else if let Some(other) = self.queues[engine].waiting_for {
            counters.waiting_for[other] += 1;
        }
    }

    fn record(&mut self, event: impl FnOnce(&mut Timeline)) {
        self.timeline.as_deref_mut().map(event);
    }
}

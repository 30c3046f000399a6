//! Orders the tasks so that the engines overlap and the compute pipeline stays full.
//!
//! The sequence is played through with estimated times: whenever an engine is free, it takes the most
//! urgent task that is ready. The first play goes by program order, and tends to leave long chains for
//! last. Playing that result backward shows how late each task may start, which guides the next play.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use keyloom_machine::isa::Executor;
use keyloom_machine::timing::DISPATCH_CYCLES;

use super::hazards::{Job, Task};
use crate::model::{Cost, Costs};

const ROUNDS: usize = 2;

/// For each task, the tasks that must follow it, each with the least delay between their starts.
type Edges = Vec<Vec<(usize, u64)>>;

#[derive(Default)]
struct Queue {
    free_at: u64,
    /// Tasks whose predecessors have all started, by the time at which they may.
    pending: BinaryHeap<Reverse<(u64, usize)>>,
    /// By urgency.
    ready: BinaryHeap<(usize, usize)>,
}

impl Queue {
    fn next_start(&self) -> Option<u64> {
        if !self.ready.is_empty() {
            return Some(self.free_at);
        }
        let &Reverse((time, _)) = self.pending.peek()?;
        Some(time.max(self.free_at))
    }

    fn take(&mut self, now: u64, urgency: &[usize]) -> usize {
        while let Some(&Reverse((time, task))) = self.pending.peek()
            && time <= now
        {
            self.pending.pop();
            self.ready.push((urgency[task], task));
        }
        self.ready.pop().expect("a task is due").1
    }
}

#[derive(Clone)]
pub(super) struct Play {
    /// The tasks, in the order in which they start.
    pub order: Vec<usize>,
    pub cycles: u64,
}

/// The shortest play that it finds.
pub(super) fn order(costs: Costs, tasks: &[Task]) -> Play {
    let costs = costs.within(tasks.iter().filter_map(|task| task.job.usage()));
    let costs: Vec<Cost> = tasks
        .iter()
        .map(|task| match &task.job {
            Job::Single(_, usage) => costs.of_operation(usage),
            Job::Conversion(job) => costs.of_conversion(job),
        })
        .collect();
    let (mut forward, mut backward): (Edges, Edges) =
        (vec![Vec::new(); tasks.len()], vec![Vec::new(); tasks.len()]);
    for (index, task) in tasks.iter().enumerate() {
        for edge in &task.after {
            let latency = if edge.must_finish {
                costs[edge.task].latency
            } else {
                0
            };
            forward[edge.task].push((index, costs[edge.task].busy + latency));
            backward[index].push((edge.task, costs[index].busy + latency));
        }
    }
    let lengths: Vec<u64> = tasks
        .iter()
        .map(|task| task.job.operations().len() as u64)
        .collect();
    let play = |edges: &Edges, opposite: &[usize]| play(tasks, &costs, &lengths, edges, opposite);
    let mut latest = play(&forward, &(0..tasks.len()).rev().collect::<Vec<_>>());
    let mut best = latest.clone();
    for _ in 0..ROUNDS {
        latest = play(&forward, &play(&backward, &latest.order).order);
        if latest.cycles < best.cycles {
            best = latest.clone();
        }
    }
    best
}

/// The later a task comes in `opposite`, the more urgent it is. `lengths` are in instructions.
fn play(
    tasks: &[Task],
    costs: &[Cost],
    lengths: &[u64],
    edges: &Edges,
    opposite: &[usize],
) -> Play {
    let (mut urgency, mut blockers) = (vec![0; tasks.len()], vec![0_u32; tasks.len()]);
    for (rank, &task) in opposite.iter().enumerate() {
        urgency[task] = rank;
        edges[task]
            .iter()
            .for_each(|&(next, _)| blockers[next] += 1);
    }
    let mut queues: [Queue; Executor::COUNT] = Default::default();
    for task in (0..tasks.len()).filter(|&task| blockers[task] == 0) {
        queues[tasks[task].engine()]
            .ready
            .push((urgency[task], task));
    }
    let mut earliest = vec![0; tasks.len()];
    let (mut order, mut cycles, mut dispatched) = (Vec::with_capacity(tasks.len()), 0, 0);
    while let Some((now, engine)) = (0..Executor::COUNT)
        .filter_map(|engine| Some((queues[engine].next_start()?, engine)))
        .min()
    {
        let now = now.max(u64::from(DISPATCH_CYCLES) * dispatched);
        let task = queues[engine].take(now, &urgency);
        queues[engine].free_at = now + costs[task].busy;
        cycles = cycles.max(now + costs[task].busy + costs[task].latency);
        order.push(task);
        dispatched += lengths[task];
        for &(next, delay) in &edges[task] {
            earliest[next] = earliest[next].max(now + delay);
            blockers[next] -= 1;
            if blockers[next] == 0 {
                queues[tasks[next].engine()]
                    .pending
                    .push(Reverse((earliest[next], next)));
            }
        }
    }
    Play { order, cycles }
}

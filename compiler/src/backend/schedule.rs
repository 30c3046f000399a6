//! Orders the tasks so that the four engines overlap and the compute pipeline stays full.
//!
//! The sequence is played through with estimated times: whenever an engine is free, it takes the most
//! urgent task that is ready. The first play goes by program order, and tends to leave long chains for
//! last. Playing that result backward shows how late each task may start, which guides the next play.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use keyloom_machine::timing::DISPATCH_CYCLES;

use super::hazards::Task;
use crate::model::{Cost, Costs};
use crate::target::Target;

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
struct Play {
    /// The tasks, in the order in which they start.
    order: Vec<usize>,
    cycles: u64,
}

/// The tasks' indices, in the order in which they start.
pub(super) fn order(target: &Target, tasks: &[Task]) -> Vec<usize> {
    let costs = Costs::of(&target.hardware).within(tasks.iter().map(|task| &task.usage));
    let costs: Vec<Cost> = tasks
        .iter()
        .map(|task| costs.of_operation(&task.usage))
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
    let play = |edges: &Edges, opposite: &[usize]| play(tasks, &costs, edges, opposite);
    let mut latest = play(&forward, &(0..tasks.len()).rev().collect::<Vec<_>>());
    let mut best = latest.clone();
    for _ in 0..ROUNDS {
        latest = play(&forward, &play(&backward, &latest.order).order);
        if latest.cycles < best.cycles {
            best = latest.clone();
        }
    }
    best.order
}

/// The later a task comes in `opposite`, the more urgent it is.
fn play(tasks: &[Task], costs: &[Cost], edges: &Edges, opposite: &[usize]) -> Play {
    let (mut urgency, mut blockers) = (vec![0; tasks.len()], vec![0_u32; tasks.len()]);
    for (rank, &task) in opposite.iter().enumerate() {
        urgency[task] = rank;
        edges[task]
            .iter()
            .for_each(|&(next, _)| blockers[next] += 1);
    }
    let mut queues: [Queue; 4] = Default::default();
    for task in (0..tasks.len()).filter(|&task| blockers[task] == 0) {
        queues[tasks[task].engine()]
            .ready
            .push((urgency[task], task));
    }
    let mut earliest = vec![0; tasks.len()];
    let (mut order, mut cycles) = (Vec::with_capacity(tasks.len()), 0);
    while let Some((now, engine)) = (0..4)
        .filter_map(|engine| Some((queues[engine].next_start()?, engine)))
        .min()
    {
        let now = now.max(u64::from(DISPATCH_CYCLES) * order.len() as u64);
        let task = queues[engine].take(now, &urgency);
        queues[engine].free_at = now + costs[task].busy;
        cycles = cycles.max(now + costs[task].busy + costs[task].latency);
        order.push(task);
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

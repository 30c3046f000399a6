//! From a graph of passes to instructions: first the engines, then the rows, then the order, then the waits.

mod allocate;
mod hazards;
mod pool;
mod schedule;

use keyloom_machine::isa::{Executor, Instruction, NO_WAIT};

use self::hazards::Task;
use crate::model::Costs;
use crate::passes::{self, Graph, Policy};
use crate::target::Target;

/// The body of a sequence.
pub(crate) struct Body {
    pub instructions: Vec<Instruction>,
    pub spill_rows: u32,
}

/// Compiles a graph that may use the first `room` slots of the data banks.
pub(crate) fn compile(target: &Target, graph: &Graph, room: u32) -> Body {
    let costs = Costs::of(&target.hardware);
    let costs = if graph.has_long_sums() {
        costs.beside_conversions()
    } else {
        costs
    };
    let attempt = |&policy| {
        let (tasks, spill_rows) =
            allocate::allocate(target, &passes::share(target, graph, room, policy), room);
        (schedule::order(costs, &tasks), tasks, spill_rows)
    };
    let best = Policy::for_graph(graph)
        .iter()
        .map(attempt)
        .min_by_key(|(play, ..)| play.cycles);
    let (play, tasks, spill_rows) = best.expect("there is a policy");
    Body {
        instructions: with_waits(target, &tasks, &play.order),
        spill_rows,
    }
}

/// Each engine's first instruction also waits for all that came before the sequence.
fn with_waits(target: &Target, tasks: &[Task], order: &[usize]) -> Vec<Instruction> {
    let mut issued = [0_usize; Executor::COUNT];
    let mut tickets = vec![0; tasks.len()];
    let engines = Executor::of(&target.hardware).len();
    let instructions = |&index: &usize| {
        let task = &tasks[index];
        let mut needed = [None; Executor::COUNT];
        needed[..engines].fill((issued[task.engine()] == 0).then_some(0));
        for edge in task.after.iter().filter(|edge| edge.must_finish) {
            let engine = tasks[edge.task].engine();
            needed[engine] = needed[engine].max(Some(tickets[edge.task]));
        }
        let waits = std::array::from_fn(|engine| {
            let distance = needed[engine].map(|ticket| issued[engine] - ticket);
            distance
                .and_then(|distance| distance.try_into().ok())
                .unwrap_or(NO_WAIT)
        });
        issued[task.engine()] += 1;
        tickets[index] = issued[task.engine()];
        let mut instructions: Vec<_> = task
            .job
            .operations()
            .into_iter()
            .map(Instruction::from)
            .collect();
        instructions
            .last_mut()
            .expect("a task has an instruction")
            .waits = waits;
        instructions
    };
    order.iter().flat_map(instructions).collect()
}

//! From a graph of passes to instructions: first the rows, then the order, then the waits.

mod allocate;
mod hazards;
mod pool;
mod schedule;

use keyloom_machine::isa::{Instruction, NO_WAIT};

use self::hazards::Task;
use crate::passes::Graph;
use crate::target::Target;

/// The body of a sequence.
pub(crate) struct Body {
    pub instructions: Vec<Instruction>,
    pub spill_rows: u32,
}

/// Compiles a graph that may use the first `room` slots of the data banks.
pub(crate) fn compile(target: &Target, graph: &Graph, room: u32) -> Body {
    let (tasks, spill_rows) = allocate::allocate(target, graph, room);
    let order = schedule::order(target, &tasks);
    Body {
        instructions: with_waits(&tasks, &order),
        spill_rows,
    }
}

/// Each engine's first instruction also waits for all that came before the sequence.
fn with_waits(tasks: &[Task], order: &[usize]) -> Vec<Instruction> {
    let mut issued = [0_usize; 4];
    let mut tickets = vec![0; tasks.len()];
    let instruction = |&index: &usize| {
        let task = &tasks[index];
        let mut needed = [(issued[task.engine()] == 0).then_some(0); 4];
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
        Instruction {
            operation: task.operation,
            waits,
        }
    };
    order.iter().map(instruction).collect()
}

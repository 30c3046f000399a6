//! Which operations must follow which, from the limbs that they read and write.

use std::collections::HashMap;

use keyloom_machine::Engine;
use keyloom_machine::isa::{Memory, Operation, Rows, Usage};

/// A slot's worth of rows, by its first.
type Cell = (Memory, u32);

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub task: usize,
    /// If not, it is enough that the earlier task starts first.
    pub must_finish: bool,
}

#[derive(Debug)]
pub(super) struct Task {
    pub operation: Operation,
    pub usage: Usage,
    pub after: Vec<Edge>,
}

impl Task {
    pub fn engine(&self) -> usize {
        self.usage.engine as usize
    }
}

#[derive(Default)]
struct Accesses {
    writer: Option<usize>,
    readers: Vec<usize>,
}

pub(super) struct Hazards {
    slot_rows: usize,
    pub tasks: Vec<Task>,
    cells: HashMap<Cell, Accesses>,
}

impl Hazards {
    pub fn new(slot_rows: u32) -> Self {
        Self {
            slot_rows: slot_rows as usize,
            tasks: Vec::new(),
            cells: HashMap::new(),
        }
    }

    pub fn push(&mut self, operation: Operation) {
        let usage = operation.usage().expect("a task runs on an engine");
        let (index, slot_rows) = (self.tasks.len(), self.slot_rows);
        let cells = |rows: Rows| {
            let firsts = (rows.first..).step_by(slot_rows);
            firsts
                .take((1 << rows.log_rows) / slot_rows)
                .map(move |first| (rows.memory, first))
        };
        let mut after = Vec::new();
        for cell in usage.reads().flat_map(cells) {
            let accesses = self.cells.entry(cell).or_default();
            after.extend(accesses.writer.map(|task| Edge {
                task,
                must_finish: true,
            }));
            accesses.readers.push(index);
        }
        // The compute pipeline keeps its order, so a write can't overtake its earlier accesses.
        let computes = |usage: &Usage| usage.engine == Engine::Compute;
        for cell in cells(usage.target) {
            let accesses = self.cells.entry(cell).or_default();
            let earlier = accesses
                .readers
                .drain(..)
                .chain(accesses.writer.replace(index));
            after.extend(earlier.filter(|&task| task != index).map(|task| Edge {
                task,
                must_finish: !(computes(&usage) && computes(&self.tasks[task].usage)),
            }));
        }
        self.tasks.push(Task {
            operation,
            usage,
            after,
        });
    }
}

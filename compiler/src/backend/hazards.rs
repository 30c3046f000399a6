//! Which operations must follow which, from the limbs that they read and write.

use std::collections::HashMap;

use keyloom_machine::isa::{Conversion, Executor, Memory, Operation, Rows, Usage};

/// A slot's worth of rows, by its first.
type Cell = (Memory, u32);

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub task: usize,
    /// If not, it is enough that the earlier task starts first.
    pub must_finish: bool,
}

#[derive(Debug)]
pub(super) enum Job {
    Single(Operation, Usage),
    Conversion(Conversion),
}

#[derive(Debug)]
pub(super) struct Task {
    pub job: Job,
    pub after: Vec<Edge>,
}

impl Job {
    pub fn usage(&self) -> Option<&Usage> {
        match self {
            Self::Single(_, usage) => Some(usage),
            Self::Conversion(_) => None,
        }
    }

    /// The last of them is the one that waits.
    pub fn operations(&self) -> Vec<Operation> {
        match self {
            Self::Single(operation, _) => vec![*operation],
            Self::Conversion(conversion) => conversion
                .instructions()
                .into_iter()
                .map(Operation::from)
                .collect(),
        }
    }

    fn engine(&self) -> Executor {
        self.usage().map_or(Executor::Convert, |usage| usage.engine)
    }
}

impl Task {
    pub fn engine(&self) -> usize {
        self.job.engine() as usize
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
        self.add(Job::Single(operation, usage), usage.reads(), [usage.target]);
    }

    pub fn push_conversion(&mut self, conversion: Conversion) {
        let (reads, writes): (Vec<_>, Vec<_>) =
            (conversion.reads().collect(), conversion.writes().collect());
        self.add(Job::Conversion(conversion), reads, writes);
    }

    fn add(
        &mut self,
        job: Job,
        reads: impl IntoIterator<Item = Rows>,
        writes: impl IntoIterator<Item = Rows>,
    ) {
        let (index, slot_rows) = (self.tasks.len(), self.slot_rows);
        let cells = |rows: Rows| {
            let firsts = (rows.first..).step_by(slot_rows);
            firsts
                .take((1_usize << rows.log_rows).div_ceil(slot_rows))
                .map(move |first| (rows.memory, first))
        };
        let mut after = Vec::new();
        for cell in reads.into_iter().flat_map(cells) {
            let accesses = self.cells.entry(cell).or_default();
            after.extend(accesses.writer.map(|task| Edge {
                task,
                must_finish: true,
            }));
            accesses.readers.push(index);
        }
        // The compute pipeline keeps its order, so a write can't overtake its earlier accesses.
        let computes = |job: &Job| job.engine() == Executor::Compute;
        for cell in writes.into_iter().flat_map(cells) {
            let accesses = self.cells.entry(cell).or_default();
            let earlier = accesses
                .readers
                .drain(..)
                .chain(accesses.writer.replace(index));
            after.extend(earlier.filter(|&task| task != index).map(|task| Edge {
                task,
                must_finish: !(computes(&job) && computes(&self.tasks[task].job)),
            }));
        }
        self.tasks.push(Task { job, after });
    }
}

//! What each call of a sequence does, by the stage of the program that it belongs to.

use std::collections::HashMap;

use keyloom_machine::isa::{Conversion, Convert, Executor, Memory, Operation, Walk};

use super::Executable;
use crate::link::{Call, Data};
use crate::model::Costs;

/// The work of one call.
#[derive(Clone, Debug, Default)]
pub struct Work {
    /// The stage that it counts under.
    pub stage: &'static str,
    /// About how long each engine works, if nothing gets in its way.
    pub busy: [u64; Executor::COUNT],
    /// The bytes read from HBM, in the order of [`Work::KINDS`].
    pub read: [u64; Work::KINDS.len()],
    /// The bytes written to HBM.
    pub written: u64,
}

impl Work {
    /// The kinds of data in HBM.
    pub const KINDS: [&str; 5] = ["keys", "plaintexts", "twiddles", "ciphertexts", "spills"];
}

impl Executable {
    /// The work of each call that a run makes, in order.
    #[doc(hidden)]
    pub fn work(&self) -> Vec<Work> {
        let mut known = HashMap::new();
        let work = |call: &Call| {
            let work = known.entry((call.address, call.buffers.clone()));
            Work {
                stage: call.stage,
                ..work.or_insert_with(|| self.work_of(call)).clone()
            }
        };
        self.linked.calls.iter().map(work).collect()
    }

    fn work_of(&self, call: &Call) -> Work {
        let (mut work, costs) = (Work::default(), Costs::of(self.hardware()));
        let mut conversion = Conversion::default();
        for instruction in &self.linked.instructions[call.address as usize..][..call.length] {
            if let Operation::Convert(part) = instruction.operation {
                conversion.accept(part, self.hardware());
                if matches!(part, Convert::Convert {}) {
                    let whole = std::mem::take(&mut conversion);
                    work.busy[Executor::Convert as usize] += costs.of_conversion(&whole).busy;
                }
            }
            let Some(usage) = instruction.operation.usage() else {
                continue;
            };
            work.busy[usage.engine as usize] += costs.of_operation(&usage).busy;
            let bytes = self.bytes(1 << usage.target.log_rows);
            match (usage.walk, usage.source().memory) {
                (Walk::Bursts, Memory::Buffer(buffer)) => {
                    let kind: Data = call.buffers[usize::from(buffer)];
                    work.read[kind as usize] += bytes;
                }
                (Walk::Bursts, _) => work.written += bytes,
                _ => {}
            }
        }
        work
    }
}

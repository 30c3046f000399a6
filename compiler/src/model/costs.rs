//! How long the engines take over one operation, while the others are busy too.

use keyloom_machine::isa::{Memory, Usage, Walk};
use keyloom_machine::timing::{
    BURST_ROWS, HBM_ROUND_TRIP, LOAD_ROW_CYCLES, STORE_ROW_CYCLES, Timing,
};
use keyloom_machine::{Engine, Hardware};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cost {
    /// Cycles until the engine can start another operation.
    pub busy: u64,
    /// Further cycles until an operation that needs the result can start.
    pub latency: u64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Costs {
    timing: Timing,
    /// A permuted row takes two cycles, and more for each bank that the compute engine holds.
    permuted_row: f64,
}

impl Costs {
    pub fn of(hardware: &Hardware) -> Self {
        Self {
            timing: Timing::of(hardware),
            permuted_row: f64::from(1 + hardware.lane().data_operands()),
        }
    }

    /// The costs within a sequence of these operations. One that is bound by its permutations leaves
    /// the banks free more often, and so they go faster.
    pub fn within<'a>(self, operations: impl Iterator<Item = &'a Usage>) -> Self {
        let mut busy = [0; 4];
        for operation in operations {
            busy[operation.engine as usize] += self.of_operation(operation).busy;
        }
        let spare = 0.8 * busy[Engine::Compute as usize] as f64
            / busy[Engine::Permute as usize].max(1) as f64;
        Self {
            permuted_row: (self.permuted_row * spare).clamp(2.6, self.permuted_row),
            ..self
        }
    }

    pub fn of_operation(&self, usage: &Usage) -> Cost {
        let rows = 1 << usage.target.log_rows;
        match (usage.walk, usage.target.memory) {
            (Walk::Pass(pass), _) => self.compute(1 << pass.log_steps),
            (Walk::Blocks(permute), _) => self.permute(rows, permute.block_rows().into()),
            (Walk::Bursts, Memory::Stream) => Self::load(rows, 0),
            // A row for the data banks waits a cycle for its bank, on average.
            (Walk::Bursts, Memory::Data) => Self::load(rows, 1),
            (Walk::Bursts, Memory::Buffer(_)) => Self::store(rows),
        }
    }

    pub fn compute(&self, steps: u64) -> Cost {
        Cost {
            busy: steps.max(2),
            latency: u64::from(self.timing.step_to_done) + 3,
        }
    }

    pub fn permute(&self, rows: u64, block_rows: u64) -> Cost {
        Cost {
            busy: (self.permuted_row * rows as f64) as u64,
            latency: (self.permuted_row * block_rows as f64) as u64
                + u64::from(self.timing.fill_to_drain + self.timing.booking_to_done)
                + 10,
        }
    }

    fn load(rows: u64, wait: u32) -> Cost {
        let first_burst = u64::from(LOAD_ROW_CYCLES) * rows.min(BURST_ROWS.into());
        Cost {
            busy: (u64::from(LOAD_ROW_CYCLES + wait) * rows).max(12),
            latency: u64::from(HBM_ROUND_TRIP) + first_burst,
        }
    }

    fn store(rows: u64) -> Cost {
        Cost {
            busy: (u64::from(STORE_ROW_CYCLES + 1) * rows).max(12),
            latency: HBM_ROUND_TRIP.into(),
        }
    }
}

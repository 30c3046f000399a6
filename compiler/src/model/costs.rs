//! How long the engines take over one operation, while the others are busy too.

use keyloom_machine::Hardware;
use keyloom_machine::isa::{Conversion, Executor, Memory, Usage, Walk};
use keyloom_machine::lane::Converter;
use keyloom_machine::timing::{
    BURST_ROWS, HBM_ROUND_TRIP, LOAD_ROW_CYCLES, STORE_ROW_CYCLES, Timing,
};

/// Cycles for a row that the converter reads. It comes last, and stays on one bank for all its sources.
const CONVERTER_ACCESS: f64 = 2.8;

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
    converter: Option<Converter>,
    /// A permuted row takes two cycles, and more for each bank that the compute engine holds.
    permuted_row: f64,
    /// The cycles that a loaded row waits for its data bank.
    load_wait: f64,
}

impl Costs {
    pub fn of(hardware: &Hardware) -> Self {
        Self {
            load_wait: 1.0,
            timing: Timing::of(hardware),
            converter: hardware.lane().converter,
            permuted_row: f64::from(1 + hardware.lane().data_operands()),
        }
    }

    /// With the long sums on the converter, the banks are free more often. This is fitted to the emulator.
    pub fn beside_conversions(self) -> Self {
        Self {
            permuted_row: 0.8 * self.permuted_row,
            load_wait: 0.25,
            ..self
        }
    }

    /// The costs within a sequence of these operations. One that is bound by its permutations leaves
    /// the banks free more often, and so they go faster.
    pub fn within<'a>(self, operations: impl Iterator<Item = &'a Usage>) -> Self {
        let mut busy = [0; Executor::COUNT];
        for operation in operations {
            busy[operation.engine as usize] += self.of_operation(operation).busy;
        }
        let spare = 0.8 * busy[Executor::Compute as usize] as f64
            / busy[Executor::Permute as usize].max(1) as f64;
        Self {
            permuted_row: (self.permuted_row * spare).max(2.6).min(self.permuted_row),
            ..self
        }
    }

    pub fn of_operation(&self, usage: &Usage) -> Cost {
        let rows = 1 << usage.target.log_rows;
        match (usage.walk, usage.target.memory) {
            (Walk::Pass(pass), _) => self.compute(1 << pass.log_steps),
            (Walk::Blocks(permute), _) => self.permute(rows, permute.block_rows().into()),
            (Walk::Bursts, Memory::Stream | Memory::Table) => Self::load(rows, 0.0),
            (Walk::Bursts, Memory::Data) => Self::load(rows, self.load_wait),
            (Walk::Bursts, Memory::Buffer(_)) => Self::store(rows),
        }
    }

    pub fn of_conversion(&self, job: &Conversion) -> Cost {
        self.conversion(1 << job.log_rows, job.sources.len(), job.outputs.len())
    }

    pub fn compute(&self, steps: u64) -> Cost {
        Cost {
            busy: steps.max(2),
            latency: u64::from(self.timing.step_to_done) + 3,
        }
    }

    pub fn conversion(&self, rows: u64, sources: usize, outputs: usize) -> Cost {
        let converter = self
            .converter
            .expect("only a converter is given conversions");
        let stepping = u64::from(converter.row_cycles(sources, outputs));
        let [reading, writing] =
            [sources, outputs].map(|limbs| (CONVERTER_ACCESS * limbs as f64) as u64);
        Cost {
            busy: rows * stepping.max(reading).max(writing + writing / 4),
            latency: stepping.min(reading)
                + writing
                + u64::from(self.timing.step_to_results + self.timing.booking_to_done)
                + 12,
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

    fn load(rows: u64, wait: f64) -> Cost {
        let first_burst = u64::from(LOAD_ROW_CYCLES) * rows.min(BURST_ROWS.into());
        Cost {
            busy: (((f64::from(LOAD_ROW_CYCLES) + wait) * rows as f64) as u64).max(12),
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

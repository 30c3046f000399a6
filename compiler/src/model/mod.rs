//! The analytical performance model, after section IV of the paper.
//!
//! The paper adds up the primitives, each at the larger of its compute and memory times. Here the
//! engines overlap across primitives, so the busiest engine sets the pace, unless the longest chain
//! of dependent passes does.

mod costs;
mod counts;
mod fit;
mod footprint;
mod work;
mod worth;

use keyloom_ckks::{Level, Method, Params};
use keyloom_input::Diagnostic;
use keyloom_machine::Hardware;
use keyloom_machine::registers::MethodTable;
use keyloom_machine::timing::{DISPATCH_CYCLES, STORE_ROW_CYCLES};
use serde::Serialize;

pub(crate) use self::costs::{Cost, Costs};
use self::counts::Counts;
pub(crate) use self::footprint::{early_sums, is_cramped, primes_raised_together, room_wanted};
use self::work::Work;
pub use self::work::{Primitive, Share};
pub(crate) use self::worth::{MOST_WORTH, is_worth};
use crate::Benchmark;
use crate::target::Target;

/// Cycles to start, to fetch the entry code and the sequence, and for a first read and a last write.
const OVERHEAD: f64 = 490.0;

/// Predicts cycles for a parameter set on a hardware configuration, without compiling anything.
#[derive(Clone, Debug)]
pub struct Model {
    target: Target,
}

/// What the model expects of one operation.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Estimate {
    /// From start to done.
    pub cycles: u64,
    /// The work, by primitive.
    pub primitives: [Share; 5],
}

impl Model {
    /// The model of these two. It picks γ, unless the parameters fix it.
    pub fn new(hardware: &Hardware, params: &Params) -> Result<Self, Diagnostic> {
        let given = Self {
            target: Target::new(hardware, params)?,
        };
        if params.gamma_is_fixed() {
            return Ok(given);
        }
        let others = (1..=params.wide_p().len() + params.wide_q().len()).filter_map(|gamma| {
            let target = given.target.with_params(params.with_gamma(gamma).ok()?);
            Some(Self { target })
        });
        // A plain sum over four levels favours the top ones, which take longest and are where KLSS can win.
        let total = |model: &Self| -> u64 {
            let levels = (0..params.wide_q().len())
                .rev()
                .step_by(params.wide_q().len().div_ceil(4));
            levels
                .map(|level| model.switch_cycles(Method::Klss, Level(level)))
                .sum()
        };
        Ok(others.min_by_key(total).unwrap_or(given))
    }

    /// The parameters, with the γ that it picked.
    pub fn params(&self) -> &Params {
        &self.target.params
    }

    /// The cost of a single operation at `level`.
    pub fn estimate(
        &self,
        benchmark: Benchmark,
        method: Method,
        level: Level,
    ) -> Result<Estimate, Diagnostic> {
        self.params().check_level(level)?;
        if benchmark == Benchmark::Bootstrap {
            return Err(Diagnostic::new(
                "the model covers single operations, and a bootstrap is many",
            )
            .help("ask `keyloom cost` about a program with a `bootstrap` line"));
        }
        Ok(self.estimate_unchecked(benchmark, method, level))
    }

    /// The faster method at each level, as the scheduler takes it.
    pub fn table(&self) -> MethodTable {
        let levels = 0..self.params().wide_q().len();
        let cycles = |method, level| self.switch_cycles(method, Level(level));
        let klss = levels.filter(|&level| cycles(Method::Klss, level) < cycles(Method::Hks, level));
        MethodTable(klss.map(|level| 1 << level).sum())
    }

    /// The bytes that a key switch must keep in the data banks at once, or else spill.
    pub fn footprint_bytes(&self, method: Method, level: Level) -> Result<u64, Diagnostic> {
        self.params().check_level(level)?;
        let rows = footprint::footprint(&self.target, method, level) * self.target.limb_rows();
        Ok(u64::from(rows) * self.target.hardware.row_bytes())
    }

    pub(crate) fn into_target(self) -> Target {
        self.target
    }

    fn switch_cycles(&self, method: Method, level: Level) -> u64 {
        self.estimate_unchecked(Benchmark::KeySwitch, method, level)
            .cycles
    }

    fn estimate_unchecked(&self, benchmark: Benchmark, method: Method, level: Level) -> Estimate {
        let (counts, mut work) = (
            Counts::new(&self.target, level),
            Work::new(&self.target, method),
        );
        counts.lead_in(&mut work, benchmark, method);
        let lead_in = work.clone();
        counts.rest(&mut work, benchmark, method);

        // The first limb in and the last limb out overlap with nothing.
        let limb_rows = f64::from(self.target.limb_rows());
        work.chain += 4 * limb_rows as u64;
        let overlapped = work.cycles(2.0 * limb_rows);
        // No store can begin until the first limb of the result is there.
        let first_result = lead_in.cycles(0.0) + (work.chain - lead_in.chain) as f64;
        let result_rows = (work.stored_rows - lead_in.stored_rows) as f64;
        let (stored_row, queued) = match benchmark {
            Benchmark::Add => (f64::from(STORE_ROW_CYCLES), 0.0),
            _ => (
                work.fit.stored_row,
                (work.fit.queued_row * result_rows).min(7.5 * limb_rows),
            ),
        };
        let storing = first_result + stored_row * result_rows - 4.0 * limb_rows;
        let entry = (DISPATCH_CYCLES as usize * counts.moduli(benchmark, method)) as f64;
        Estimate {
            cycles: (OVERHEAD + entry + 2.0 * limb_rows + overlapped.max(storing) + queued) as u64,
            primitives: work.shares(),
        }
    }
}

//! Where a run's cycles and bytes go, by stage and by kind of data.

use std::collections::BTreeMap;
use std::fmt;

use indicatif::HumanCount;
use keyloom_compiler::{Executable, Work};
use keyloom_machine::isa::Executor;
use keyloom_sim::Timeline;
use serde::Serialize;

#[derive(Default, Serialize)]
struct Stage {
    stage: &'static str,
    cycles: u64,
    /// By engine, from the compiler's costs.
    estimated_work_cycles: BTreeMap<&'static str, u64>,
    /// By kind of data.
    read_bytes: BTreeMap<&'static str, u64>,
    written_bytes: u64,
}

impl Stage {
    fn add(&mut self, engines: &[Executor], work: &Work, cycles: u64) {
        self.cycles += cycles;
        self.written_bytes += work.written;
        for (engine, busy) in engines.iter().zip(work.busy) {
            *self.estimated_work_cycles.entry(engine.name()).or_default() += busy;
        }
        for (kind, bytes) in Work::KINDS.into_iter().zip(work.read) {
            *self.read_bytes.entry(kind).or_default() += bytes;
        }
    }
}

/// Each stage, in the order in which they first run, and then their total.
#[derive(Serialize)]
#[serde(transparent)]
pub struct Stages {
    stages: Vec<Stage>,
    #[serde(skip)]
    engines: &'static [Executor],
}

impl Stages {
    /// A stage's cycles run to the dispatch of each of its sequences' last instruction. The run took `cycles`.
    pub fn new(executable: &Executable, timeline: &Timeline, cycles: u64) -> Self {
        let named = |stage| Stage {
            stage,
            ..Stage::default()
        };
        let (mut stages, mut total) = (Vec::<Stage>::new(), named("all"));
        let engines = Executor::of(executable.hardware());
        let mut ends = timeline.returns().to_vec();
        if let Some(last) = ends.last_mut() {
            *last = cycles.max(*last);
        }
        for (work, end) in executable.work().iter().zip(ends) {
            let known = stages.iter().position(|stage| stage.stage == work.stage);
            let index = known.unwrap_or_else(|| {
                stages.push(named(work.stage));
                stages.len() - 1
            });
            let cycles = end - total.cycles;
            stages[index].add(engines, work, cycles);
            total.add(engines, work, cycles);
        }
        stages.push(total);
        Self { stages, engines }
    }
}

impl fmt::Display for Stages {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = |counts: &BTreeMap<_, u64>, name| counts.get(name).copied().unwrap_or(0);
        write!(f, "{:19}{:>13}", "stage (emulator)", "cycles")?;
        for engine in self.engines {
            write!(f, "{:>13}", engine.name())?;
        }
        for stage in &self.stages {
            let cycles = HumanCount(stage.cycles).to_string();
            write!(f, "\n{:19}{cycles:>13}", stage.stage)?;
            for engine in self.engines {
                let work = count(&stage.estimated_work_cycles, engine.name());
                write!(
                    f,
                    "{:>12.0}%",
                    100.0 * work as f64 / stage.cycles.max(1) as f64
                )?;
            }
        }
        write!(f, "\n\n{:19}", "MiB read")?;
        for kind in Work::KINDS.into_iter().chain(["MiB written"]) {
            write!(f, "{kind:>13}")?;
        }
        for stage in &self.stages {
            write!(f, "\n{:19}", stage.stage)?;
            let read = Work::KINDS.map(|kind| count(&stage.read_bytes, kind));
            for bytes in read.into_iter().chain([stage.written_bytes]) {
                write!(f, "{:>13.1}", bytes as f64 / f64::from(1 << 20))?;
            }
        }
        f.write_str("\n\n")
    }
}

//! What `bench`, `run`, `infer` and `cost` share: compiling, and running with a progress bar.

use std::collections::BTreeMap;
use std::io::{BufWriter, Write};
use std::path::PathBuf;

use keyloom::ckks::{Ciphertext, Method};
use keyloom::{
    ASSUMED_MEGAHERTZ, Device, Diagnostic, Executable, Hardware, Keys, Outcome, Program, RunReport,
    Session, Strategy, WallTimes,
};
use keyloom_sim::Allocation;

use super::Claims;
use super::device::Executor;
use super::figures::Figures;
use super::progress::Stage;
use super::report::note;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum MethodArg {
    /// Hybrid key switching at every level
    Hks,
    /// Key decomposition at every level
    Klss,
    /// The faster of the two at each level
    Adaptive,
}

impl From<MethodArg> for Strategy {
    fn from(method: MethodArg) -> Self {
        match method {
            MethodArg::Hks => Self::Only(Method::Hks),
            MethodArg::Klss => Self::Only(Method::Klss),
            MethodArg::Adaptive => Self::Adaptive,
        }
    }
}

#[derive(clap::Args)]
pub struct ExecutionArgs {
    /// How keys are switched
    #[arg(long, default_value = "adaptive", ignore_case = true)]
    method: MethodArg,

    /// Show how each engine spent its cycles
    #[arg(long)]
    profile: bool,

    /// Write a timeline for Perfetto, from the emulator's timing
    #[arg(long, value_name = "FILE.json")]
    trace: Option<PathBuf>,
}

impl ExecutionArgs {
    pub fn claim(&self, claims: &mut Claims) -> Result<(), Diagnostic> {
        self.trace
            .iter()
            .try_for_each(|path| claims.write("the timeline", path))
    }

    /// Refuses what does not fit before any slow work begins.
    pub fn compile(&self, program: &Program, hardware: &Hardware) -> anyhow::Result<Executable> {
        let _stage = Stage::new("Compiling");
        program.check_keys_fit(hardware, self.method.into())?;
        let executable = program.compile(hardware, self.method.into())?;
        Allocation::new(hardware, executable.arena_rows(), executable.instructions())?;
        Ok(executable)
    }

    /// The figures by the emulator's timing alone.
    pub fn cost(&self, executable: &Executable) -> anyhow::Result<Figures> {
        let stage = Stage::new("Counting cycles");
        let report = keyloom::cost(executable)?;
        drop(stage);
        self.figures(executable, Executor::Emulator, report, None)
    }

    /// Gathers the figures of a run, and writes its timeline if that was asked for.
    pub fn figures(
        &self,
        executable: &Executable,
        on: Executor,
        report: RunReport,
        wall_times: Option<WallTimes>,
    ) -> anyhow::Result<Figures> {
        if let Some(path) = &self.trace {
            let stage = Stage::new("Recording the timeline");
            let timeline = keyloom::timeline(executable)?;
            keyloom_input::write_streamed(path, |file| {
                let mut out = BufWriter::new(file);
                timeline.write_chrome_trace(ASSUMED_MEGAHERTZ, &mut out)?;
                out.flush()
            })?;
            drop(stage);
            if timeline.is_cut_short() {
                note(
                    "warning: the run is too long for one timeline, which shows only its beginning",
                );
            }
        }
        Ok(Figures::new(
            executable,
            on,
            report,
            wall_times,
            self.profile,
        ))
    }
}

/// Loads a program and runs it once.
pub fn execute(
    device: &mut dyn Device,
    executable: &Executable,
    keys: &dyn Keys,
    inputs: &BTreeMap<String, Ciphertext>,
) -> anyhow::Result<Outcome> {
    let loading = Stage::new("Loading the program and its keys");
    let mut session = Session::load(device, executable, keys)?;
    drop(loading);
    let mut stage = Stage::counting(
        "Running",
        "instructions",
        Some(executable.instructions_executed()),
    );
    Ok(session.run(inputs, &mut |progress| stage.reach(progress.instructions))?)
}

//! What `bench`, `run`, `infer` and `cost` share: compiling, and running with a progress bar.

use std::collections::BTreeMap;
use std::io::{BufWriter, Write};
use std::path::PathBuf;

use keyloom::ckks::Ciphertext;
use keyloom::devices::Executor;
use keyloom::figures::Figures;
use keyloom::{
    ASSUMED_MEGAHERTZ, Device, Diagnostic, Executable, Hardware, Keys, MethodChoice, Outcome,
    Program, RunReport, Session, Timeline, WallTimes,
};

use super::Claims;
use super::progress::Stage;
use super::report::note;

#[derive(clap::Args)]
pub struct ExecutionArgs {
    /// How keys are switched
    #[arg(long, default_value = "adaptive", ignore_case = true)]
    method: MethodChoice,

    /// Show how each engine spent its cycles, and the cycles and bytes of each stage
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
        Ok(keyloom::compile_to_fit(
            program,
            hardware,
            self.method.into(),
        )?)
    }

    /// The figures by the emulator's timing alone.
    pub fn cost(&self, executable: &Executable) -> anyhow::Result<Figures> {
        let stage = Stage::new("Counting cycles");
        let (report, timeline) = match self.wants_timeline() {
            true => record(executable).map(|(report, timeline)| (report, Some(timeline)))?,
            false => (keyloom::cost(executable)?, None),
        };
        drop(stage);
        let figures = Figures::new(executable, Executor::Emulator, report, None, self.profile);
        self.conclude(executable, figures, timeline)
    }

    /// Gathers the figures of a run, and writes its timeline if that was asked for.
    pub fn figures(
        &self,
        executable: &Executable,
        on: Executor,
        report: RunReport,
        wall_times: Option<WallTimes>,
    ) -> anyhow::Result<Figures> {
        let timeline = self.wants_timeline().then(|| {
            let _stage = Stage::new("Recording the timeline");
            keyloom::timeline(executable)
        });
        let figures = Figures::new(executable, on, report, wall_times, self.profile);
        self.conclude(executable, figures, timeline.transpose()?)
    }

    fn wants_timeline(&self) -> bool {
        self.profile || self.trace.is_some()
    }

    fn conclude(
        &self,
        executable: &Executable,
        figures: Figures,
        timeline: Option<Timeline>,
    ) -> anyhow::Result<Figures> {
        let Some(timeline) = timeline else {
            return Ok(figures);
        };
        if let Some(path) = &self.trace {
            keyloom_input::write_streamed(path, |file| {
                let mut out = BufWriter::new(file);
                timeline.write_chrome_trace(ASSUMED_MEGAHERTZ, &mut out)?;
                out.flush()
            })?;
            if timeline.is_cut_short() {
                note(
                    "warning: the run is too long for one timeline, which shows only its beginning",
                );
            }
        }
        Ok(match self.profile {
            true => figures.with_stages(executable, &timeline),
            false => figures,
        })
    }
}

fn record(executable: &Executable) -> anyhow::Result<(RunReport, Timeline)> {
    Ok(keyloom::timer(executable)?.run_recorded(executable.table())?)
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

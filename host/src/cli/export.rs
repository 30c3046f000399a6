//! `--export`, which hands a run to other simulators.

use std::path::PathBuf;

use keyloom::{Device, Diagnostic, Executable};
use keyloom_generator::Overwrite;
use keyloom_input::{Batch, check_memory};
use keyloom_sim::Recorder;

use super::progress::Stage;
use super::report::note;

/// An export is put together in memory, where it takes over three times the arena's size.
const MOST_ARENA_MIB: u64 = 1024;

#[derive(clap::Args)]
pub struct ExportArg {
    /// Also write the design, the run's data and a self-checking testbench, for xsim, Questa or VCS
    #[arg(long, value_name = "DIR")]
    export: Option<PathBuf>,
}

impl ExportArg {
    /// Refuses what could not be exported, before any slow work begins.
    pub fn check(&self, executable: &Executable) -> Result<(), Diagnostic> {
        let Some(folder) = &self.export else {
            return Ok(());
        };
        let bytes = executable.arena_rows() as u64 * executable.hardware().row_bytes();
        let mebibytes = bytes.div_ceil(1 << 20);
        if mebibytes > MOST_ARENA_MIB {
            return Err(Diagnostic::new(format!(
                "the keys and data take {mebibytes} MiB, and an export holds up to {MOST_ARENA_MIB}"
            ))
            .help("export a shorter program, or use smaller parameters"));
        }
        check_memory("exporting the run", 5 * bytes as usize)?;
        // A batch that is dropped removes the folders that it made.
        Batch::default().make_folder(folder)
    }

    /// The device to run on.
    pub fn record(&self, device: Box<dyn Device>) -> Recorder {
        Recorder::new(device, self.export.is_some())
    }

    /// Writes the files. The result that the device gave becomes the expected one.
    pub fn write(&self, recorder: &Recorder) -> Result<(), Diagnostic> {
        let Some(folder) = &self.export else {
            return Ok(());
        };
        let stage = Stage::new("Exporting the run");
        let written = recorder.export().write_to(folder, Overwrite::Generated);
        // The usual advice names --force, which these commands lack.
        written.map_err(|fault| match fault.help_text() {
            Some(help) if help.contains("--force") => {
                fault.help("move it, or export to another folder")
            }
            _ => fault,
        })?;
        drop(stage);
        note(format!("Exported the run to {}", folder.display()));
        Ok(())
    }
}

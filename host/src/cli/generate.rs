//! `keyloom generate`.

use std::path::PathBuf;

use keyloom::Diagnostic;
use keyloom::files::NumberOptions;
use keyloom_generator::{Design, FileSet, Overwrite};
use serde_json::json;

use super::block::BlockArgs;
use super::numbers::NumberArgs;
use super::{Claims, HardwareArg, Report};

/// Write the SystemVerilog of the accelerator or of one block, with files.f and manifest.json
#[derive(clap::Args)]
#[command(
    mut_arg("hw", |hw| hw.required(false).conflicts_with("BlockArgs")),
    group = clap::ArgGroup::new("what").args(["hw", "block"]).required(true),
)]
pub struct Args {
    #[command(flatten)]
    hardware: Option<HardwareArg>,

    #[command(flatten)]
    folder: FolderArgs,

    #[command(flatten)]
    block: Option<BlockArgs>,

    #[command(flatten)]
    reading: NumberArgs,
}

impl Args {
    pub fn run(self, claims: &mut Claims) -> anyhow::Result<Report> {
        let reading = self.reading.options();
        let has_order = self.block.as_ref().is_some_and(BlockArgs::has_order);
        if reading != NumberOptions::default() && !has_order {
            let unused = Diagnostic::new("the options for files of numbers apply only to --order");
            return Err(unused.help("remove them").into());
        }
        let files = match (self.hardware, self.block) {
            (Some(hardware), _) => Design::generate(&hardware.load(claims)?).files(),
            (None, block) => block.expect("clap requires one of them").files(&reading)?,
        };
        self.folder.write(&files)
    }
}

/// Where generated files go.
#[derive(clap::Args)]
pub struct FolderArgs {
    /// The folder to write to. Your own files in it are kept
    #[arg(long, value_name = "DIR")]
    out: PathBuf,

    /// Replace files of the same names even if they were edited
    #[arg(long)]
    force: bool,
}

impl FolderArgs {
    pub fn write(&self, files: &FileSet) -> anyhow::Result<Report> {
        files.write_to(
            &self.out,
            if self.force {
                Overwrite::Any
            } else {
                Overwrite::Generated
            },
        )?;
        let names: Vec<_> = files.iter().map(|(name, _)| name).collect();
        let folder = self.out.to_string_lossy();
        let text = format!("Wrote {} files to {folder}", names.len());
        Report::new(&json!({ "out": folder, "files": names }), text)
    }
}

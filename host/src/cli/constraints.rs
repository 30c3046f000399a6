//! `keyloom constraints`.

use super::generate::FolderArgs;
use super::{BoardArg, Claims, HardwareArg, Report};

/// Write the constraints, and the scripts that build the kernel with Vivado and Vitis
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    hardware: HardwareArg,

    #[command(flatten)]
    board: BoardArg,

    #[command(flatten)]
    folder: FolderArgs,
}

impl Args {
    pub fn run(self, claims: &mut Claims) -> anyhow::Result<Report> {
        let hardware = self.hardware.load(claims)?;
        self.folder.write(&self.board.load()?.scripts(&hardware)?)
    }
}

//! `keyloom resources`.

mod expected;
mod tables;
mod vivado;

use std::path::PathBuf;

use keyloom_generator::{Board, Design};
use keyloom_synthesis::{Resources, Yosys};

use self::expected::{changes, read_expected};
use self::tables::describe;
use self::vivado::Blocks;
use super::progress::Stage;
use super::{BoardArg, Claims, HardwareArg, Report};

/// Synthesise the design with Yosys, and report its area, logic depth, fan-out and die crossings
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    hardware: HardwareArg,

    #[command(flatten)]
    board: BoardArg,

    /// Fail if the figures differ from this earlier output of --json
    #[arg(long, value_name = "FILE")]
    expect: Option<PathBuf>,

    /// Fail if Vivado used more DSPs, BRAMs or URAMs, by the blocks.json of `make synth`
    #[arg(long, value_name = "FILE")]
    vivado: Option<PathBuf>,
}

impl Args {
    pub fn run(self, claims: &mut Claims) -> anyhow::Result<Report> {
        let (hardware, board) = (self.hardware.load(claims)?, self.board.load()?);
        board.check(&hardware)?;
        let expected = self.expect.as_deref().map(read_expected).transpose()?;
        let by_vivado = self.vivado.as_deref().map(Blocks::read).transpose()?;
        let resources = measure(&Design::generate(&hardware), &board)?;
        let title = format!("`{}` on the board `{}`", hardware.name(), board.name());
        let report = Report::new(&resources, describe(&title, &resources).join("\n"))?;
        let changes = expected.map(|expected| changes(&expected, &resources));
        let changes = changes.filter(|changes| !changes.is_empty());
        let unexpected = changes
            .map(|changes| format!("the figures are not as expected: {}", changes.join("; ")));
        let excess = by_vivado.and_then(|blocks| blocks.excess_over(resources.total));
        Ok(report.with_failure(excess.or(unexpected)))
    }
}

fn measure(design: &Design, board: &Board) -> anyhow::Result<Resources> {
    let mut stage = Some(Stage::new(
        "Starting Yosys, which takes two minutes the first time, and reading the design",
    ));
    let yosys = Yosys::find()?;
    let progress = |done: usize, total: usize| {
        if done == 0 {
            stage = None;
        }
        let counting = || Stage::counting("Synthesising", "modules", Some(total as u64));
        stage.get_or_insert_with(counting).reach(done as u64);
    };
    Ok(Resources::measure(&yosys, design, board, progress)?)
}

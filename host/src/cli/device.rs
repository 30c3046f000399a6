//! The options that choose where a program runs.

use std::fmt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use keyloom::{BoardDevice, Device, DeviceError, Emulator, PowerUp, RtlDevice};
use keyloom_generator::Hardware;
use keyloom_input::Diagnostic;
use serde::Serialize;

use super::Claims;
use super::progress::Stage;

/// What runs a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Executor {
    /// The generated SystemVerilog, in Verilator
    Rtl,
    /// The same bits and cycles in software, much faster
    Emulator,
    /// An Alveo card, through XRT
    Board,
}

impl fmt::Display for Executor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Rtl => "RTL",
            Self::Emulator => "emulator",
            Self::Board => "board",
        })
    }
}

#[derive(clap::Args)]
pub struct DeviceArgs {
    /// What runs the program
    #[arg(long, value_name = "DEVICE")]
    pub on: Executor,

    /// With `--on rtl`: record a waveform of every signal
    #[arg(long, value_name = "FILE.fst")]
    waveform: Option<PathBuf>,

    #[command(flatten)]
    board: CardArgs,
}

#[derive(clap::Args, Default, PartialEq)]
struct CardArgs {
    /// With `--on board`: the linked kernel [default: build/HW/keyloom.xclbin]
    #[arg(long, value_name = "FILE")]
    xclbin: Option<PathBuf>,

    /// With `--on board`: the card's index [default: 0]
    #[arg(long, value_name = "INDEX")]
    card: Option<u32>,

    /// With `--on board`: give a run up after this long [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let positive = text.parse().ok().filter(|&seconds| seconds > 0.0);
    positive
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a positive number of seconds")
}

impl CardArgs {
    fn open(&self, hardware: &Hardware) -> Result<BoardDevice, DeviceError> {
        let name = Path::new(hardware.name()).file_stem().unwrap_or_default();
        let built = Path::new("build").join(name).join("keyloom.xclbin");
        BoardDevice::open(
            hardware,
            self.card.unwrap_or(0),
            self.xclbin.as_ref().unwrap_or(&built),
            self.timeout.unwrap_or(Duration::from_secs(60)),
        )
    }
}

impl DeviceArgs {
    /// That executor, with no other option.
    pub fn new(on: Executor) -> Self {
        Self {
            on,
            waveform: None,
            board: CardArgs::default(),
        }
    }

    pub fn claim(&self, claims: &mut Claims) -> Result<(), Diagnostic> {
        self.board
            .xclbin
            .iter()
            .for_each(|path| claims.read("the kernel", path));
        self.waveform
            .iter()
            .try_for_each(|path| claims.write("the waveform", path))
    }

    pub fn open(&self, hardware: &Hardware) -> Result<Box<dyn Device>, DeviceError> {
        if self.waveform.is_some() && self.on != Executor::Rtl {
            return Err(Diagnostic::new("only the RTL has waveforms")
                .help("use --on rtl")
                .into());
        }
        if self.board != CardArgs::default() && self.on != Executor::Board {
            return Err(
                Diagnostic::new("--xclbin, --card and --timeout are for a card")
                    .help("use --on board")
                    .into(),
            );
        }
        Ok(match self.on {
            Executor::Board => Box::new(self.board.open(hardware)?),
            Executor::Emulator => Box::new(Emulator::new(hardware)),
            Executor::Rtl => {
                let name = hardware.name();
                let _stage = Stage::new(format!(
                    "Preparing the Verilator model of `{name}` (built once, then cached)"
                ));
                Box::new(RtlDevice::open(
                    hardware,
                    PowerUp::Zero,
                    self.waveform.as_deref(),
                )?)
            }
        })
    }
}

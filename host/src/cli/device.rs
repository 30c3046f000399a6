//! The options that choose where a program runs.

use std::fmt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use keyloom::ckks::Params;
use keyloom::{BoardDevice, Device, DeviceError, Emulator, PowerUp, RtlDevice, Xclbin};
use keyloom_generator::{Board, Hardware};
use keyloom_input::Diagnostic;
use serde::Serialize;

use super::hardware::{fastest, presets};
use super::progress::Stage;
use super::{Claims, HardwareChoice};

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
    #[arg(long, value_name = "DEVICE", default_value = "emulator")]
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

/// Where `make xclbin` leaves the kernel.
fn built_kernel(hardware: &Hardware) -> PathBuf {
    let name = Path::new(hardware.name()).file_stem().unwrap_or_default();
    Path::new("build").join(name).join("keyloom.xclbin")
}

impl CardArgs {
    /// The preset of the kernel that was named, or else the fastest whose kernel has been built.
    fn preset(&self, params: &Params) -> Result<Hardware, DeviceError> {
        let mut presets = presets()?;
        if let Some(xclbin) = &self.xclbin {
            let identity = BoardDevice::identity(self.card.unwrap_or(0), xclbin)?;
            presets.retain(|preset| preset.identity() == identity);
            return presets.pop().ok_or_else(|| {
                Diagnostic::new("the kernel was built for none of the hardware presets")
                    .in_file(xclbin.display())
                    .help("name its hardware file with --hw")
                    .into()
            });
        }
        presets.retain(|preset| built_kernel(preset).is_file());
        if presets.is_empty() {
            return Err(Diagnostic::new("no preset has a kernel in build/")
                .help("name a kernel with --xclbin FILE, or build one with `make xclbin`")
                .into());
        }
        Ok(fastest(presets, params)?)
    }

    fn kernel(&self, hardware: &Hardware) -> PathBuf {
        self.xclbin
            .clone()
            .unwrap_or_else(|| built_kernel(hardware))
    }

    /// The preset board that the kernel was linked for. What is wrong with a kernel is told on opening it.
    fn linked_for(&self, hardware: &Hardware) -> Option<Board> {
        let path = Some(self.kernel(hardware)).filter(|path| path.is_file())?;
        Board::with_platform(&Xclbin::read(&path).ok()?.platform())
    }

    fn open(&self, hardware: &Hardware) -> Result<BoardDevice, DeviceError> {
        BoardDevice::open(
            hardware,
            self.card.unwrap_or(0),
            &self.kernel(hardware),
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

    /// The hardware to run on. A card can run only what a kernel has been built for.
    pub fn hardware(
        &self,
        choice: &HardwareChoice,
        params: &Params,
        claims: &mut Claims,
    ) -> Result<Hardware, DeviceError> {
        if self.on != Executor::Board {
            return Ok(choice.load(params, claims)?);
        }
        let hardware = match choice.is_given() {
            true => choice.load(params, claims)?,
            false => self.board.preset(params)?,
        };
        let linked_for = self.board.linked_for(&hardware);
        Ok(choice.place(hardware, linked_for, claims)?)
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
                let units = hardware.units();
                let _stage = Stage::new(format!(
                    "Preparing the Verilator model of `{name}`, with {units} units (built once, then cached)"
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

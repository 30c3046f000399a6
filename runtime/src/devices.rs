//! Where a program runs: the choice of a hardware preset, and the opening of a device.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use keyloom_ckks::{Method, Params};
use keyloom_compiler::Benchmark;
use keyloom_compiler::model::Model;
use keyloom_generator::{Board, Hardware};
use keyloom_input::{Diagnostic, check_memory};
use keyloom_sim::{Device, DeviceError, Emulator, PowerUp, RtlDevice};
use serde::Serialize;

use crate::{BoardDevice, Xclbin};

/// What runs a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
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

/// One of a machine's cards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CardChoice {
    /// The one with this index in XRT.
    Index(u32),
    /// The first that no other process is using.
    Any,
}

impl FromStr for CardChoice {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "any" => Ok(Self::Any),
            _ => (text.parse().map(Self::Index)).map_err(|_| "expected an index from 0, or `any`"),
        }
    }
}

/// The options of a card.
// The comments of the fields are the command line's help too.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct CardOptions {
    /// With `--on board`: the linked kernel [default: build/HW/keyloom.xclbin]
    #[cfg_attr(feature = "clap", arg(long, value_name = "FILE"))]
    pub xclbin: Option<PathBuf>,

    /// With `--on board`: the card's index, or `any` for the first free one [default: 0]
    #[cfg_attr(feature = "clap", arg(long, value_name = "INDEX"))]
    pub card: Option<CardChoice>,

    /// With `--on board`: give a run up after this long [default: 60]
    #[cfg_attr(feature = "clap", arg(long, value_name = "SECONDS", value_parser = seconds))]
    pub timeout: Option<Duration>,
}

/// A time-out, from a number of seconds.
#[doc(hidden)]
pub fn seconds(text: &str) -> Result<Duration, &'static str> {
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

impl CardOptions {
    /// The preset of the kernel that was named, or else the fastest whose kernel has been built.
    pub fn preset(&self, params: &Params) -> Result<Hardware, DeviceError> {
        let mut presets = presets()?;
        if let Some(xclbin) = &self.xclbin {
            let identity = BoardDevice::identity(self.card(), xclbin)?;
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

    /// The preset board that the kernel was linked for. What is wrong with a kernel is told on opening it.
    pub fn linked_for(&self, hardware: &Hardware) -> Option<Board> {
        let path = Some(self.kernel(hardware)).filter(|path| path.is_file())?;
        Board::with_platform(&Xclbin::read(&path).ok()?.platform())
    }

    fn kernel(&self, hardware: &Hardware) -> PathBuf {
        self.xclbin
            .clone()
            .unwrap_or_else(|| built_kernel(hardware))
    }

    fn card(&self) -> CardChoice {
        self.card.unwrap_or(CardChoice::Index(0))
    }
}

impl Executor {
    /// Opens a device of this kind. It refuses options that are meant for another.
    pub fn open(
        self,
        hardware: &Hardware,
        waveform: Option<&Path>,
        card: &CardOptions,
    ) -> Result<Box<dyn Device>, DeviceError> {
        if waveform.is_some() && self != Self::Rtl {
            return Err(Diagnostic::new("only the RTL has waveforms")
                .help("use --on rtl")
                .into());
        }
        if *card != CardOptions::default() && self != Self::Board {
            return Err(
                Diagnostic::new("--xclbin, --card and --timeout are for a card")
                    .help("use --on board")
                    .into(),
            );
        }
        if self != Self::Board {
            let rows = hardware.data_rows() + hardware.stream_rows();
            check_memory(
                "simulating the scratchpad",
                2 * rows * hardware.row_bytes() as usize,
            )?;
        }
        Ok(match self {
            Self::Emulator => Box::new(Emulator::new(hardware)),
            Self::Rtl => Box::new(RtlDevice::open(hardware, PowerUp::Zero, waveform)?),
            Self::Board => Box::new(BoardDevice::open_chosen(
                hardware,
                card.card(),
                &card.kernel(hardware),
                card.timeout.unwrap_or(Duration::from_secs(60)),
            )?),
        })
    }

    /// What to tell a user while such a device opens, if that may take long.
    #[doc(hidden)]
    pub fn delay(self, hardware: &Hardware) -> Option<String> {
        let (name, units) = (hardware.name(), hardware.units());
        (self == Self::Rtl).then(|| {
            format!(
                "Preparing the Verilator model of `{name}`, with {units} units (built once, then cached)"
            )
        })
    }
}

/// Every hardware preset.
pub fn presets() -> Result<Vec<Hardware>, Diagnostic> {
    Hardware::presets().map(Hardware::load).collect()
}

/// Of the candidates that take the parameters, the first with the fewest cycles.
pub fn fastest(candidates: Vec<Hardware>, params: &Params) -> Result<Hardware, Diagnostic> {
    let (mut timed, mut reasons) = (Vec::new(), String::new());
    for hardware in candidates {
        match typical_cycles(&hardware, params) {
            Ok(cycles) => timed.push((cycles, hardware)),
            Err(refusal) => reasons += &format!("\n  {}", refusal.message()),
        }
    }
    let best = timed.into_iter().min_by_key(|&(cycles, _)| cycles);
    best.map(|(_, hardware)| hardware).ok_or_else(|| {
        let name = params.name();
        Diagnostic::new(format!("no hardware at hand takes `{name}`:{reasons}"))
            .help("name a hardware file with --hw, or choose other parameters")
    })
}

/// The model's cycles for a multiplication at the top level, by the faster method.
/// A set with no P can't relinearise, so an NTT stands in for it.
fn typical_cycles(hardware: &Hardware, params: &Params) -> Result<u64, Diagnostic> {
    let model = Model::new(hardware, params)?;
    let cycles = |operation, method| {
        let estimate = model.estimate(operation, method, params.top_level());
        estimate.map(|estimate| estimate.cycles)
    };
    if params.wide_p().is_empty() {
        return cycles(Benchmark::Ntt, Method::Hks);
    }
    Ok(cycles(Benchmark::Mult, Method::Hks)?.min(cycles(Benchmark::Mult, Method::Klss)?))
}

//! The `--hw` option, and the choice of a preset where it is left out.

use keyloom::ckks::{Method, Params};
use keyloom::model::Model;
use keyloom::{Benchmark, Diagnostic, Hardware};
use keyloom_generator::Board;

use super::Claims;

/// `--hw`, for the commands that make or measure hardware. Nothing tells them which is meant.
#[derive(clap::Args)]
pub struct HardwareArg {
    #[arg(long, value_name = "HW", help = help())]
    hw: String,
}

impl HardwareArg {
    pub fn load(&self, claims: &mut Claims) -> Result<Hardware, Diagnostic> {
        load(&self.hw, claims)
    }
}

/// `--hw`, for the commands that have parameters to choose it by.
#[derive(clap::Args)]
pub struct HardwareChoice {
    #[arg(
        long,
        value_name = "HW",
        help = help() + " [default: the fastest preset that takes the parameters]",
    )]
    hw: Option<String>,

    /// The card whose HBM a program may fill: a board file, u280 (8 GiB) or u55c (16 GiB) [default: the kernel's on a card, or else u280]
    #[arg(long, value_name = "BOARD")]
    board: Option<String>,
}

impl HardwareChoice {
    pub fn is_given(&self) -> bool {
        self.hw.is_some()
    }

    /// The hardware that was named, or else the fastest preset.
    pub fn load(&self, params: &Params, claims: &mut Claims) -> Result<Hardware, Diagnostic> {
        let hardware = match &self.hw {
            Some(name) => load(name, claims)?,
            None => fastest(presets()?, params)?,
        };
        self.place(hardware, None, claims)
    }

    /// The hardware on the board that was named, or else on `known`.
    pub fn place(
        &self,
        hardware: Hardware,
        known: Option<Board>,
        claims: &mut Claims,
    ) -> Result<Hardware, Diagnostic> {
        let named = self.board.as_deref().map(|name| {
            claims.read("the board file", name);
            Board::load(name)
        });
        match named.transpose()?.or(known) {
            Some(board) => board.place(&hardware),
            None => Ok(hardware),
        }
    }
}

fn help() -> String {
    let presets: Vec<_> = Hardware::presets().collect();
    format!("A hardware file, or a preset: {}", presets.join(", "))
}

fn load(name: &str, claims: &mut Claims) -> Result<Hardware, Diagnostic> {
    claims.read("the hardware file", name);
    Hardware::load(name)
}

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

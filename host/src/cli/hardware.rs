//! The `--hw` option, and the choice of a preset where it is left out.

use std::cell::OnceCell;

use keyloom::ckks::Params;
use keyloom::devices::{fastest, presets};
use keyloom::{Diagnostic, Hardware};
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

    /// The file may be a pipe, so it is read only once.
    #[arg(skip)]
    given: OnceCell<Hardware>,
}

impl HardwareChoice {
    pub fn is_given(&self) -> bool {
        self.hw.is_some()
    }

    /// The hardware that was named, if any was.
    pub fn load_given(&self, claims: &mut Claims) -> Result<Option<&Hardware>, Diagnostic> {
        if let (Some(name), None) = (&self.hw, self.given.get()) {
            let hardware = load(name, claims)?;
            self.given.get_or_init(|| hardware);
        }
        Ok(self.given.get())
    }

    /// The hardware that was named, or else the fastest preset.
    pub fn load(&self, params: &Params, claims: &mut Claims) -> Result<Hardware, Diagnostic> {
        let hardware = match self.load_given(claims)? {
            Some(hardware) => hardware.clone(),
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

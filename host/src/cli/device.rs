//! The options that choose where a program runs.

use std::path::PathBuf;

use keyloom::ckks::Params;
use keyloom::devices::{CardOptions, Executor};
use keyloom::{Device, DeviceError};
use keyloom_generator::Hardware;
use keyloom_input::Diagnostic;

use super::progress::Stage;
use super::{Claims, HardwareChoice};

#[derive(clap::Args)]
pub struct DeviceArgs {
    /// What runs the program
    #[arg(long, value_name = "DEVICE", default_value = "emulator")]
    pub on: Executor,

    /// With `--on rtl`: record a waveform of every signal
    #[arg(long, value_name = "FILE.fst")]
    waveform: Option<PathBuf>,

    #[command(flatten)]
    board: CardOptions,
}

impl DeviceArgs {
    /// That executor, with no other option.
    pub fn new(on: Executor) -> Self {
        Self {
            on,
            waveform: None,
            board: CardOptions::default(),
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
        let _stage = self.on.delay(hardware).map(Stage::new);
        self.on
            .open(hardware, self.waveform.as_deref(), &self.board)
    }
}

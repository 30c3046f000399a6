//! The options that choose where a program runs.

use std::path::PathBuf;

use keyloom::ckks::Params;
use keyloom::devices::{CardOptions, Executor, built_kernel, fastest, presets};
use keyloom::{BoardDevice, Device, DeviceError, Xclbin};
use keyloom_generator::{Board, Hardware};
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

impl CardOptions {
    /// The preset of the kernel that was named, or else the fastest whose kernel has been built.
    fn preset(&self, params: &Params) -> Result<Hardware, DeviceError> {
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
    fn linked_for(&self, hardware: &Hardware) -> Option<Board> {
        let path = Some(self.kernel(hardware)).filter(|path| path.is_file())?;
        Board::with_platform(&Xclbin::read(&path).ok()?.platform())
    }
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

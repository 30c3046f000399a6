//! An open RNS-CKKS accelerator for the Alveo U280: runtime and command line.
//!
//! Build a [`Program`], compile it to an [`Executable`], and load that on a [`Device`] as a
//! [`Session`]. A [`Client`] makes the keys, encrypts and decrypts. The `variance` example does all this.

// The command line uses the library by the name that other programs do.
extern crate self as keyloom;

pub mod files;

// For the `keyloom` binary and the Python package.
#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod devices;
#[doc(hidden)]
pub mod figures;

mod board;
mod choice;
mod client;
mod declared;
mod session;
mod stages;
mod trial;

pub use board::BoardDevice;
pub use choice::{Choice, choose_params};
pub use client::{Client, Slots};
pub use keyloom_ckks as ckks;
pub use keyloom_compiler::{
    Benchmark, Column, Declaration, Executable, Forecast, Formula, FormulaBuilder, Function,
    KeyForm, Keys, Matrix, Operand, Plain, Program, Shape, Strategy, Surroundings, Value, model,
};
pub use keyloom_generator::{
    ConverterCounters, Counters, Engine, EngineCounters, Hardware, MethodTable, Status,
};
pub use keyloom_input::{Diagnostic, Source};
pub use keyloom_networks::{datasets, workloads};
pub use keyloom_sim::{
    Conditions, Device, DeviceError, Emulator, PowerUp, Progress, RtlDevice, RunReport, Timeline,
    WallTimes,
};
pub use session::{Outcome, Session, cost, timeline};

// For the command line and the Python package.
#[doc(hidden)]
pub use {
    board::Xclbin,
    choice::unknown_length,
    client::decrypt_or_refuse,
    declared::{check_lengths, check_values, unknown_name},
    session::{MethodChoice, compile_to_fit, timer},
    trial::{Trial, Verdict},
};

/// The clock at which cycles become times. No build has shown that the design reaches it.
pub const ASSUMED_MEGAHERTZ: f64 = 300.0;

/// The refusal behind an error, if the user's input is at fault and not the machine.
#[doc(hidden)]
pub fn refusal(error: &anyhow::Error) -> Option<&Diagnostic> {
    let diagnostic = error.chain().find_map(|cause| match cause.downcast_ref() {
        Some(DeviceError::Refused(diagnostic)) => Some(diagnostic),
        _ => cause.downcast_ref::<Diagnostic>(),
    });
    diagnostic.filter(|why| why.is_refusal())
}

//! Keyloom's runtime: the client that holds the keys, and the sessions that run programs on devices.
//!
//! The `keyloom` crate exports all of it, and its command line and the Python package are built on it.

pub mod devices;
pub mod figures;
pub mod files;
pub mod keys;
// For the command line and the Python package.
#[doc(hidden)]
pub mod names;

mod board;
mod choice;
mod client;
mod encrypted;
mod finality;
mod inputs;
mod memory;
mod program_file;
mod session;
mod setup;
mod stages;
mod trial;

use keyloom_input::Diagnostic;
use keyloom_sim::DeviceError;

pub use board::BoardDevice;
pub use choice::{Choice, choose_params};
pub use client::{Client, Slots};
pub use encrypted::Encrypted;

pub use inputs::{Admitted, Arguments, Data, Encryption, Encryptor, TableReader};
pub use program_file::ProgramFile;
pub use session::{Outcome, Session, compile_to_fit, cost, timeline};
pub use setup::{Setup, SetupOptions};

// For the command line and the Python package.
#[doc(hidden)]
pub use {
    board::Xclbin,
    choice::unknown_length,
    inputs::unknown_name,
    session::{MethodChoice, timer},
    trial::{Trial, Verdict},
};

/// The clock at which cycles become times. No build has shown that the design reaches it.
pub const ASSUMED_MEGAHERTZ: f64 = 300.0;

/// The refusal behind an error, if the user's input is at fault and not the machine.
pub fn refusal(error: &anyhow::Error) -> Option<&Diagnostic> {
    let diagnostic = error.chain().find_map(|cause| match cause.downcast_ref() {
        Some(DeviceError::Refused(diagnostic)) => Some(diagnostic),
        _ => cause.downcast_ref::<Diagnostic>(),
    });
    diagnostic.filter(|why| why.is_refusal())
}

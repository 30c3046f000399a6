//! Keyloom's runtime: the client that holds the keys, and the sessions that run programs on devices.
//!
//! The `keyloom` crate exports all of it, and its command line and the Python package are built on it.

pub mod files;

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

use keyloom_input::Diagnostic;
use keyloom_sim::DeviceError;

pub use board::BoardDevice;
pub use choice::{Choice, choose_params};
pub use client::{Client, Slots};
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

//! Why a device or a simulation failed.

use std::fmt;

use keyloom_input::Diagnostic;
use keyloom_machine::registers::Status;
use keyloom_tools::ToolError;

/// A failure of a device, or of the tools behind it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DeviceError {
    /// The request was refused before anything was done.
    Refused(Diagnostic),
    /// The run ended with a fault status.
    Fault {
        /// What went wrong.
        status: Status,
        /// The instruction at which it did.
        pc: u32,
    },
    /// The run did not end. The text says where it stands.
    Stuck(String),
    /// The kernel broke a rule of its buses.
    Protocol(String),
    /// An assertion in the RTL failed. The text says where and when.
    Assertion(String),
    /// A tool or a library is missing, or failed.
    Tool(String),
    /// The host asked for the run to stop.
    Stopped,
}

impl fmt::Display for DeviceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Refused(diagnostic) => diagnostic.fmt(f),
            Self::Fault { status, pc } => {
                write!(f, "the accelerator stopped at instruction {pc}: {status}")
            }
            Self::Stuck(place) => write!(f, "the run did not finish: {place}"),
            Self::Protocol(breach) => write!(f, "the kernel broke a bus rule: {breach}"),
            Self::Assertion(place) => write!(f, "an assertion in the RTL failed: {place}"),
            Self::Tool(message) => f.write_str(message),
            Self::Stopped => f.write_str("the run was stopped"),
        }
    }
}

impl std::error::Error for DeviceError {}

impl From<Diagnostic> for DeviceError {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Refused(diagnostic)
    }
}

impl From<ToolError> for DeviceError {
    fn from(ToolError(message): ToolError) -> Self {
        Self::Tool(message)
    }
}

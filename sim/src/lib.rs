//! The Verilator harness, HBM model and emulator of the Keyloom accelerator.

mod allocation;
mod device;
mod emulator;
mod error;
mod hbm;
mod recorder;
mod registers;
mod rtl;
pub mod verilator;

pub use device::{Device, Progress, RunReport, WallTimes};
pub use emulator::{Emulator, Timeline};
pub use error::DeviceError;
pub use kernel::Conditions;
pub use rtl::RtlDevice;
pub use verilator::PowerUp;

// For Keyloom's other crates, and its tests.
#[doc(hidden)]
pub mod kernel;
#[doc(hidden)]
pub use {allocation::Allocation, recorder::Recorder, registers::Registers};

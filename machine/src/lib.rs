//! The one description of the Keyloom accelerator: its lanes, instructions, registers and latencies.
//!
//! The generator, the compiler and the emulator all read it, and state none of it again.

// A new instruction must be a compile error wherever it needs thought.
#![warn(clippy::wildcard_enum_match_arm)]

mod hardware;
#[doc(hidden)]
pub mod isa;
#[doc(hidden)]
pub mod lane;
#[doc(hidden)]
pub mod reduction;
#[doc(hidden)]
pub mod registers;
#[doc(hidden)]
pub mod timing;

pub use hardware::Hardware;
pub use registers::{ConverterCounters, Counters, Engine, EngineCounters, MethodTable, Status};

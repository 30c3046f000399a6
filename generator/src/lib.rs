//! The datapath DSL and the SystemVerilog generator of the Keyloom accelerator.

pub mod arith;
mod board;
mod budget;
mod core;
mod design;
pub mod dsl;
mod file_set;
mod floorplan;
mod hardware;
#[doc(hidden)]
pub mod isa;
mod permutation;
#[doc(hidden)]
pub mod registers;
mod shell;
mod template;
#[doc(hidden)]
pub mod timing;
mod vendor;

pub use board::Board;
#[doc(hidden)]
pub use budget::Budget;
pub use design::Design;
pub use file_set::{FileSet, Overwrite};
#[doc(hidden)]
pub use floorplan::Floorplan;
pub use hardware::Hardware;
pub use permutation::Permutation;
pub use registers::{Counters, Engine, EngineCounters, MethodTable, Status};

/// Makes the manual's example a test.
#[cfg(doctest)]
#[doc = include_str!("../../docs/dsl.md")]
struct Manual;

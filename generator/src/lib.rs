//! The datapath DSL and the SystemVerilog generator of the Keyloom accelerator.

pub mod arith;
mod board;
mod budget;
mod core;
mod design;
pub mod dsl;
mod file_set;
mod floorplan;
mod permutation;
mod shell;
mod template;
mod vendor;

pub use board::Board;
#[doc(hidden)]
pub use budget::Budget;
pub use design::Design;
pub use file_set::{FileSet, Overwrite};
#[doc(hidden)]
pub use floorplan::Floorplan;
pub use keyloom_machine::{
    ConverterCounters, Counters, Engine, EngineCounters, Hardware, MethodTable, Status,
};
pub use permutation::Permutation;
#[doc(hidden)]
pub use shell::Stimulus;

/// Makes the manual's example a test.
#[cfg(doctest)]
#[doc = include_str!("../../docs/dsl.md")]
struct Manual;

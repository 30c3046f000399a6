//! An open RNS-CKKS accelerator for the Alveo U280: runtime and command line.
//!
//! Build a [`Program`], compile it to an [`Executable`], and load that on a [`Device`] as a
//! [`Session`]. A [`Client`] makes the keys, encrypts and decrypts. The `variance` example does all this.

// The command line uses the library by the name that other programs do.
#[cfg(feature = "cli")]
extern crate self as keyloom;

// For the `keyloom` binary and the Python package.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub use keyloom_ckks as ckks;
pub use keyloom_compiler::{
    Benchmark, Column, Declaration, Executable, Forecast, Formula, FormulaBuilder, Function, Given,
    Graph, Index, Input, KeyForm, Keys, Layout, Matrix, Operand, Plain, Program, RangeArray, Shape,
    Strategy, Surroundings, Tensor, Value, Window, model,
};
pub use keyloom_generator::{
    Board, ConverterCounters, Counters, Engine, EngineCounters, Hardware, MethodTable, Status,
};
pub use keyloom_input::{Diagnostic, Source};
pub use keyloom_networks::{datasets, workloads};
pub use keyloom_runtime::*;
pub use keyloom_sim::{
    Conditions, Device, DeviceError, Emulator, PowerUp, Progress, RtlDevice, RunReport, Timeline,
    WallTimes,
};

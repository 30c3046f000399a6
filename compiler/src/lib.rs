//! Compiles CKKS programs to Keyloom instructions, and predicts their cost.
//!
//! ```
//! use keyloom_ckks::Params;
//! use keyloom_compiler::{Program, Strategy};
//! use keyloom_machine::Hardware;
//!
//! let mut program = Program::new(&Params::load("set-1")?);
//! let x = program.input("x")?;
//! let square = program.square(x)?;
//! let square = program.rescale(square)?;
//! let y = program.add(square, 1.0)?;
//! program.output("y", y)?;
//!
//! let executable = program.compile(&Hardware::load("u280")?, Strategy::Adaptive)?;
//! assert_eq!(executable.key_forms().len(), 1);
//! # Ok::<(), keyloom_input::Diagnostic>(())
//! ```

mod admission;
mod backend;
mod benchmark;
mod block;
mod circuits;
mod clear;
mod estimate;
mod executable;
mod geometry;
mod graph;
mod integers;
mod ir;
mod key_form;
mod layout;
mod library;
mod link;
mod lowering;
pub mod model;
mod noise;
mod passes;
mod place;
mod placement;
mod program;
mod range;
mod sequences;
mod steps;
mod target;
mod text;

pub use benchmark::Benchmark;
pub use estimate::Forecast;
pub use executable::{Executable, KeyForm, Strategy};
#[doc(hidden)]
pub use executable::{Spare, Work};
pub use graph::{Formula, Function, Given, Graph, Index, Input, Window};
pub use layout::{Layout, RangeArray, Tensor};
pub use lowering::FormulaBuilder;
pub use program::{Column, Declaration, Matrix, Operand, Plain, Program, Value};
#[doc(hidden)]
pub use range::Rounded;
pub use steps::{Keys, Shape};
pub use text::Surroundings;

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
mod executable;
mod formula;
mod geometry;
mod integers;
mod ir;
mod key_form;
mod link;
pub mod model;
mod passes;
mod placement;
mod program;
mod sequences;
mod target;
mod text;

pub use benchmark::Benchmark;
pub use executable::{Executable, KeyForm, Strategy};
#[doc(hidden)]
pub use executable::{Spare, Work};
pub use formula::{Formula, FormulaBuilder, Function};
#[doc(hidden)]
pub use program::Rounded;
pub use program::{
    Column, Declaration, Forecast, Keys, Matrix, Operand, Plain, Program, Shape, Value,
};
pub use text::Surroundings;

//! Builds any SystemVerilog module with Verilator, and drives its pins from Rust.
//!
//! ```no_run
//! use keyloom_sim::verilator::{Build, PowerUp};
//!
//! # fn main() -> Result<(), keyloom_sim::DeviceError> {
//! # let sources: Vec<(String, String)> = Vec::new();
//! let library = Build::new("adder", &sources).parameter("Lanes", 4).compile()?;
//! let mut model = library.instantiate(PowerUp::Random(1));
//! let (clock, a, sum) = (model.pin("clk_i")?, model.pin("a_i")?, model.pin("sum_o")?);
//! model.set(a.at(3), 20);
//! model.tick(clock);
//! println!("{}", model.get(sum.at(3)));
//! # Ok(())
//! # }
//! ```

mod build;
mod cxx;
mod header;
#[allow(unsafe_code)]
mod model;
mod tool;

pub use build::Build;
pub use model::{Library, Model, Pin, PowerUp};
#[doc(hidden)]
pub use tool::Verilator;

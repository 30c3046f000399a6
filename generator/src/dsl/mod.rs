//! Datapaths written as formulas, and pipelined by the generator.
//!
//! Describe a function in a [`Circuit`] with ordinary Rust over [`Wire`]s. [`Circuit::pipeline`]
//! then places the registers and balances every path.
//!
//! ```
//! use keyloom_generator::dsl::Circuit;
//!
//! let circuit = Circuit::new("multiply_add", "y = a * b + c");
//! let [a, b, c] = ["a", "b", "c"].map(|name| circuit.input(name, 32));
//! circuit.output("y", (a * b).named("product") + c);
//!
//! let pipeline = circuit.pipeline();
//! assert_eq!(pipeline.evaluate(&[6, 7, 8]), [50]);
//! assert_eq!((pipeline.latency(), pipeline.dsps()), (7, 4));
//! ```
//!
//! Like slices, wires panic when they are misused, for example by taking bits that they lack.

mod balance;
mod bits;
mod circuit;
mod emit;
mod evaluate;
mod graph;
mod names;
mod pipeline;
mod product;
mod schedule;
mod slice;
#[cfg(test)]
mod tests;
mod tiling;
mod wire;

pub use circuit::Circuit;
pub(crate) use emit::COPY;
pub use pipeline::Pipeline;
pub use product::Product;
pub use slice::{Accumulation, DspSlice};
pub use wire::Wire;

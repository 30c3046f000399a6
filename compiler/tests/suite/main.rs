//! Tests of the compiler's public interface. Those that need a device are in the host's suite.

mod admission;
mod dumps;
mod forecasts;
mod formulas;
mod fuzz;
mod golden;
mod graphs;
mod layers;
mod random;
mod tensors;
mod text;

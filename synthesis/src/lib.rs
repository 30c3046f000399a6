//! What a design needs of an FPGA, as far as Yosys can tell.
//!
//! Each distinct module is synthesised once. The netlists are then joined into one graph of the
//! whole design, on which area, logic depth, fan-out and die crossings are measured.
//!
//! This crate serves `keyloom resources`, and may change in any release.

mod cells;
mod circuit;
mod crossings;
mod depth;
mod fan_out;
mod guidelines;
mod hierarchy;
mod merging;
mod netlist;
mod resources;
#[cfg(test)]
mod tests;
mod yosys;

pub use depth::Path;
pub use fan_out::FanOut;
pub use guidelines::{Excess, Share};
pub use hierarchy::gate_level_sources;
pub use resources::{Block, Boundary, Die, Resources};
pub use yosys::Yosys;

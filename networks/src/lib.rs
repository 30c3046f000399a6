//! Neural networks as Keyloom programs, and readers of their images and weights.
//!
//! The `keyloom` crate re-exports both modules, and has what runs the programs.

pub mod datasets;
pub mod workloads;

/// The slots of each of a program's inputs, by name. It is the same type as `keyloom::Slots`.
pub type Slots = std::collections::BTreeMap<String, Vec<f64>>;

//! Tests of the simulator's public interface.

mod blocks;
mod control;
mod converter;
mod decoder;
mod dsl;
mod faults;
mod four_states;
mod multipliers;
#[cfg(feature = "yosys-tests")]
mod netlists;
mod permutation;
mod probe;
mod rtl_device;
mod shared_factors;
mod transform;
mod unit;
mod vectors;
mod verilator;

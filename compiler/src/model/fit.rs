//! The model's constants, which are fitted to the emulator over 4 to 256 units and N from 2^10 to 2^16.

use keyloom_machine::Hardware;

/// How the engines of one kind of lane get in each other's way. Arrays are by method.
#[derive(Clone, Copy)]
pub(super) struct Fit {
    /// Of the conversions that are worth the converter's time, the part that it takes.
    /// KLSS's are shorter, and each must wait for the transforms just before it.
    pub converted: [f64; 2],
    /// The most cycles for a permuted row, with the stalls that it causes. With free banks it takes two.
    pub permuted_row: f64,
    /// The cycles that the compute array waits for each permuted row, for want of other work.
    pub permuted_row_stall: f64,
    /// Cycles for a loaded row.
    pub loaded_row: f64,
    /// Cycles for a row of a result that is stored while the other engines hold banks.
    pub stored_row: f64,
    /// The last few NTTs end together, so their stores queue up, by this many cycles for each row of the result.
    pub queued_row: f64,
    /// The cycles that no other work fills, for each spilled row.
    pub spilled_row_stall: [f64; 2],
    /// How sharply the busiest engine alone sets the pace.
    pub engine_norm: f64,
    /// How well independent work fills the gaps in the longest chain of passes.
    pub chain_norm: f64,
}

impl Fit {
    const ONE_CORE: Self = Self {
        converted: [0.0; 2],
        permuted_row: 4.0,
        permuted_row_stall: 0.0,
        loaded_row: 2.0,
        stored_row: 4.0,
        queued_row: 1.25,
        spilled_row_stall: [0.0; 2],
        engine_norm: 11.0,
        chain_norm: 2.45,
    };
    /// Two cores have half the stream rows to load ahead into.
    const TWO_CORES: Self = Self {
        permuted_row: 3.1,
        loaded_row: 2.25,
        ..Self::ONE_CORE
    };
    /// Without its long sums, the compute array has little with which to fill a wait.
    const CONVERTER: Self = Self {
        converted: [0.92, 0.58],
        permuted_row: 2.5,
        permuted_row_stall: 0.25,
        loaded_row: 2.0,
        stored_row: 4.9,
        queued_row: 0.25,
        spilled_row_stall: [2.6, 13.5],
        engine_norm: 12.5,
        chain_norm: 2.0,
    };

    pub fn of(hardware: &Hardware) -> Self {
        match hardware.has_converter() {
            true => Self::CONVERTER,
            false => [Self::ONE_CORE, Self::TWO_CORES][hardware.cores() - 1],
        }
    }
}

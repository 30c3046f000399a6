//! The levels of a program's inputs and of its final outputs.

use keyloom_ckks::Level;
use keyloom_input::Diagnostic;

use super::Rounds;
use crate::graph::Declared;
use crate::program::Value;
use crate::steps::Shape;

/// A final output keeps this many bits of room beyond its range.
const SPARE_BITS: f64 = 1.0;
/// The same where its range is only assumed, and the data may well be larger.
const SPARE_BITS_IF_ASSUMED: f64 = 20.0;

impl Rounds<'_> {
    pub(super) fn declare(&mut self, declared: &Declared) -> Result<Value, Diagnostic> {
        let (mut declaration, params) =
            (declared.declaration.clone(), self.placer.program.params());
        let is_lower = |level: &Level| declaration.shape.is_some_and(|shape| *level < shape.level);
        if let Some(level) = self
            .plan
            .ceiling
            .filter(is_lower)
            .filter(|_| declared.is_free)
        {
            declaration.shape = Some(Shape {
                level,
                scale: params.scale_at(level),
            });
        }
        let value = self.placer.program.declare(&declared.name, declaration)?;
        self.placer.state_bounds(value, declared.bounds);
        Ok(value)
    }

    /// The same values at the lowest level that has room for them.
    pub(super) fn lowest(&mut self, value: Value) -> Result<Value, Diagnostic> {
        let (bounds, params) = (self.placer.bounds(value), self.placer.program.params());
        let spare = if bounds.is_assumed {
            SPARE_BITS_IF_ASSUMED
        } else {
            SPARE_BITS
        };
        let bits = (value.scale() * bounds.all().magnitude().max(1e-3)).log2() + 1.0 + spare;
        let lowest = (0..value.level().0)
            .map(Level)
            .find(|&level| params.modulus_bits(level) >= bits);
        let lowest = lowest.unwrap_or(value.level());
        self.spare_levels = self.spare_levels.min(value.level().0 - lowest.0);
        self.placer.lowered(value, lowest)
    }
}

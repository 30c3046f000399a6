//! Polynomials down levels that are fixed beforehand.
//!
//! Each part is computed straight to the level and scale at which it is needed, so every sum is of
//! exactly equal scales, and all the products in one sum share a key switch.

use keyloom_ckks::Level;
use keyloom_input::Diagnostic;

use super::polynomial::{Arithmetic, Part, evaluate};
use super::{descent, series_depth};
use crate::program::{Program, Value};
use crate::steps::{Need, Note, Shape, Step};

/// Each squaring doubles the distance from the scale to the primes, and precision goes with it.
const MAX_DRIFT_BITS: f64 = 8.0;

impl Program {
    /// The sum of `coefficients[k] * T_k(x)`, for slots in [-1, 1]. It keeps the scale.
    ///
    /// A degree below 2^d spends d levels, and at least one. The scale must be near the primes'.
    pub fn polynomial(&mut self, x: Value, coefficients: &[f64]) -> Result<Value, Diagnostic> {
        self.id(x)?;
        let depth = series_depth(coefficients);
        x.level().spend(depth, "this polynomial")?;
        let levels = descent(x.level(), &vec![1; depth]);
        let result = self.chebyshev(x, coefficients, &levels, x.scale(), MAX_DRIFT_BITS)?;
        self.note(result, Note::Needs(Need::UnitArgument(x.id)));
        Ok(result)
    }

    /// The same down these levels, the first of which is that of `x`, to this scale.
    ///
    /// It is refused if a power's scale would be more than `max_drift_bits` from that of `x`.
    pub(super) fn chebyshev(
        &mut self,
        x: Value,
        coefficients: &[f64],
        levels: &[Level],
        scale: f64,
        max_drift_bits: f64,
    ) -> Result<Value, Diagnostic> {
        let arithmetic = FixedLevels {
            program: self,
            levels,
            first_scale: x.scale(),
            max_drift_bits,
        };
        evaluate(arithmetic, x, coefficients, levels.len() - 1, scale)
    }
}

struct FixedLevels<'a> {
    program: &'a mut Program,
    /// By depth.
    levels: &'a [Level],
    first_scale: f64,
    max_drift_bits: f64,
}

impl FixedLevels<'_> {
    /// What the rescale to this depth divides by.
    fn divisor(&self, depth: usize) -> f64 {
        self.program
            .divisor(self.levels[depth - 1], self.levels[depth])
    }
}

impl Arithmetic for FixedLevels<'_> {
    /// A scale.
    type Aim = f64;

    fn program(&mut self) -> &mut Program {
        self.program
    }

    fn aim_of_quotient(&self, scale: f64, depth: usize, power: Value) -> f64 {
        scale * self.divisor(depth) / power.scale()
    }

    fn part(&mut self, part: Part, depth: usize, scale: f64) -> Result<Value, Diagnostic> {
        let unscaled = self
            .program
            .product(self.levels[depth - 1], scale * self.divisor(depth))?;
        let shape = Shape {
            level: self.levels[depth],
            scale,
        };
        let sum = (!part.multiples.is_empty()).then(|| {
            self.program
                .linear(&part.multiples, part.constant, unscaled)
        });
        match sum.transpose()? {
            Some(sum) if part.products.is_empty() => {
                self.program.push(Step::Rescale(sum.id), shape)
            }
            sum => self.program.sum_of_products(&part.products, sum, shape),
        }
    }

    fn second_factor(&mut self, value: Value, depth: usize) -> Result<Value, Diagnostic> {
        let shape = Shape {
            level: self.levels[depth - 1],
            scale: value.scale(),
        };
        self.program.linear(&[(value, 2.0)], 0.0, shape)
    }

    fn power(
        &mut self,
        [a, b]: [Value; 2],
        difference: Option<Value>,
        depth: usize,
    ) -> Result<Value, Diagnostic> {
        let unscaled = self
            .program
            .product(self.levels[depth - 1], a.scale() * b.scale())?;
        let shape = Shape {
            level: self.levels[depth],
            scale: unscaled.scale / self.divisor(depth),
        };
        if (shape.scale / self.first_scale).log2().abs() > self.max_drift_bits {
            return Err(Diagnostic::new(format!(
                "the scale 2^{:.1} is too far from the primes for this polynomial: a power of x would have 2^{:.1}",
                self.first_scale.log2(),
                shape.scale.log2()
            ))
            .help("bring the scale near the size of the primes that the polynomial spends"));
        }
        let program = &mut *self.program;

        let addend =
            difference.map(|difference| program.linear(&[(difference, -1.0)], 0.0, unscaled));
        let power = program.sum_of_products(&[(a, b)], addend.transpose()?, shape)?;
        match difference {
            Some(_) => Ok(power),
            None => program.sum(power, -1.0, 1.0.into()),
        }
    }
}

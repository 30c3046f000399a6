//! Polynomials in the Chebyshev basis, at the least depth.
//!
//! Each part is computed straight to the level and scale at which it is needed, so every sum is of
//! exactly equal scales, and all the products in one sum share a key switch.

use std::collections::HashMap;

use keyloom_ckks::Level;
use keyloom_input::Diagnostic;

use super::{Cut, cut_series, descent, series_depth};
use crate::program::{Interval, Program, Shape, Step, Value};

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
        let bounds = self.estimate(x).bounds;
        if !bounds.is_assumed && !Interval::UNIT.contains(bounds.all()) {
            let values = bounds.all();
            let warning =
                format!("a polynomial takes values from -1 to 1, and these may lie from {values}");
            self.warn(result, Diagnostic::new(warning).help("divide them first"));
        }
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
        let depth = levels.len() - 1;
        let mut evaluation = Evaluation {
            program: self,
            levels,
            max_drift_bits,
            powers: HashMap::from([(1, x)]),
        };
        evaluation.part(coefficients.to_vec(), depth, scale)
    }
}

struct Evaluation<'a> {
    program: &'a mut Program,
    /// By depth.
    levels: &'a [Level],
    max_drift_bits: f64,
    powers: HashMap<usize, Value>,
}

impl Evaluation<'_> {
    /// A polynomial of degree below `2^depth`, at that depth's level and at `scale`.
    fn part(
        &mut self,
        coefficients: Vec<f64>,
        depth: usize,
        scale: f64,
    ) -> Result<Value, Diagnostic> {
        let (above, level) = (self.levels[depth - 1], self.levels[depth]);
        let raised = scale * self.program.divisor(above, level);
        let unscaled = self.program.product(above, raised)?;
        let (mut pairs, mut terms) = (Vec::new(), Vec::new());
        let (cuts, constant) = cut_series(coefficients, depth, self.levels.len() - 1);
        for cut in cuts {
            match cut {
                Cut::Multiple { degree, factor } => terms.push((self.power(degree)?, factor)),
                Cut::Product { degree, quotient } => {
                    let power = self.power(degree)?;
                    let quotient = self.part(quotient, depth - 1, raised / power.scale())?;
                    pairs.push((quotient, power));
                }
            }
        }
        if terms.is_empty() && (constant != 0.0 || pairs.is_empty()) {
            terms.push((self.powers[&1], 0.0));
        }
        let sum = (!terms.is_empty())
            .then(|| self.program.linear(&terms, constant, unscaled))
            .transpose()?;
        match sum {
            Some(sum) if pairs.is_empty() => self
                .program
                .push(Step::Rescale(self.program.id(sum)?), Shape { level, scale }),
            _ => self
                .program
                .sum_of_products(&pairs, sum, Shape { level, scale }),
        }
    }

    /// `T_k = 2 T_a T_b - T_(a - b)`, where `a` is the largest power of two below `k`.
    fn power(&mut self, k: usize) -> Result<Value, Diagnostic> {
        if let Some(&power) = self.powers.get(&k) {
            return Ok(power);
        }
        let depth = k.next_power_of_two().ilog2() as usize;
        let (above, level, a) = (self.levels[depth - 1], self.levels[depth], 1 << (depth - 1));
        let (first, second) = (self.power(a)?, self.power(k - a)?);
        let unscaled = self
            .program
            .product(above, first.scale() * second.scale())?;
        let shape = Shape {
            level,
            scale: unscaled.scale / self.program.divisor(above, level),
        };
        if (shape.scale / self.powers[&1].scale()).log2().abs() > self.max_drift_bits {
            return Err(Diagnostic::new(format!(
                "the scale 2^{:.1} is too far from the primes for this polynomial: a power of x would have 2^{:.1}",
                self.powers[&1].scale().log2(),
                shape.scale.log2()
            ))
            .help("bring the scale near the size of the primes that the polynomial spends"));
        }
        let doubled = self.program.linear(
            &[(second, 2.0)],
            0.0,
            Shape {
                level: above,
                scale: second.scale(),
            },
        )?;
        let power = if k == 2 * a {
            let product = self
                .program
                .sum_of_products(&[(first, doubled)], None, shape)?;
            self.program.sum(product, -1.0, 1.0.into())?
        } else {
            let difference = self.power(2 * a - k)?;
            let addend = self.program.linear(&[(difference, -1.0)], 0.0, unscaled)?;
            self.program
                .sum_of_products(&[(first, doubled)], Some(addend), shape)?
        };
        self.program.set_unit_bounds(power);
        self.powers.insert(k, power);
        Ok(power)
    }
}

//! Polynomials in the Chebyshev basis, at the least depth.
//!
//! Each part is computed straight to the level and scale at which it is needed, so every sum is of
//! exactly equal scales, and all the products in one sum share a key switch.

use std::collections::HashMap;
use std::f64::consts::PI;

use keyloom_ckks::Level;
use keyloom_input::Diagnostic;

use super::{descent, divisor};
use crate::program::{Program, Shape, Step, Value};

/// Each squaring doubles the distance from the scale to the primes, and precision goes with it.
const MAX_DRIFT_BITS: f64 = 8.0;

impl Program {
    /// The sum of `coefficients[k] * T_k(x)`, for slots in [-1, 1]. It keeps the scale.
    ///
    /// A degree below 2^d spends d levels, and at least one. The scale must be near the primes'.
    pub fn polynomial(&mut self, x: Value, coefficients: &[f64]) -> Result<Value, Diagnostic> {
        self.id(x)?;
        let coefficients = trimmed(coefficients);
        let depth = coefficients.len().max(2).next_power_of_two().ilog2() as usize;
        x.level().spend(depth, "this polynomial")?;
        self.chebyshev(
            x,
            coefficients,
            &descent(x.level(), &vec![1; depth]),
            x.scale(),
        )
    }

    /// The same down these levels, the first of which is that of `x`, to this scale.
    pub(super) fn chebyshev(
        &mut self,
        x: Value,
        coefficients: &[f64],
        levels: &[Level],
        scale: f64,
    ) -> Result<Value, Diagnostic> {
        let depth = levels.len() - 1;
        let mut evaluation = Evaluation {
            program: self,
            levels,
            babies: 1 << (depth / 2).max(1),
            powers: HashMap::from([(1, x)]),
        };
        evaluation.part(coefficients.to_vec(), depth, scale)
    }
}

/// The polynomial with `count` coefficients that agrees with `function` at the Chebyshev nodes.
pub(super) fn interpolate(function: impl Fn(f64) -> f64, count: usize) -> Vec<f64> {
    let angles = (0..count).map(|node| PI * (node as f64 + 0.5) / count as f64);
    let coefficient = |k: usize| {
        let sum: f64 = angles
            .clone()
            .map(|angle| function(angle.cos()) * (k as f64 * angle).cos())
            .sum();
        sum / count as f64 * if k == 0 { 1.0 } else { 2.0 }
    };
    (0..count).map(coefficient).collect()
}

fn trimmed(coefficients: &[f64]) -> &[f64] {
    let last = coefficients
        .iter()
        .rposition(|&coefficient| coefficient != 0.0);
    &coefficients[..last.map_or(0, |last| last + 1)]
}

struct Evaluation<'a> {
    program: &'a mut Program,
    /// By depth.
    levels: &'a [Level],
    /// Every `T_k` below this may be computed. Above it, only powers of two are.
    babies: usize,
    powers: HashMap<usize, Value>,
}

impl Evaluation<'_> {
    /// A polynomial of degree below `2^depth`, at that depth's level and at `scale`.
    fn part(
        &mut self,
        mut coefficients: Vec<f64>,
        depth: usize,
        scale: f64,
    ) -> Result<Value, Diagnostic> {
        let (above, level) = (self.levels[depth - 1], self.levels[depth]);
        let raised = scale * divisor(self.program.params(), above, level);
        let unscaled = self.program.product(above, raised)?;
        let (mut pairs, mut terms) = (Vec::new(), Vec::new());
        while let Some(degree) = trimmed(&coefficients)
            .len()
            .checked_sub(1)
            .filter(|&degree| degree > 0)
        {
            let is_at_hand = degree.is_power_of_two() || degree < self.babies.min(1 << (depth - 1));
            if is_at_hand {
                terms.push((self.power(degree)?, coefficients[degree]));
                coefficients.truncate(degree);
            } else {
                let giant = 1 << degree.ilog2();
                let (quotient, power) =
                    (divide(&mut coefficients, degree, giant), self.power(giant)?);
                pairs.push((
                    self.part(quotient, depth - 1, raised / power.scale())?,
                    power,
                ));
            }
        }
        let constant = coefficients.first().copied().unwrap_or(0.0);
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
            scale: unscaled.scale / divisor(self.program.params(), above, level),
        };
        if (shape.scale / self.powers[&1].scale()).log2().abs() > MAX_DRIFT_BITS {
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
            self.program.add(product, -1.0)?
        } else {
            let difference = self.power(2 * a - k)?;
            let addend = self.program.linear(&[(difference, -1.0)], 0.0, unscaled)?;
            self.program
                .sum_of_products(&[(first, doubled)], Some(addend), shape)?
        };
        self.powers.insert(k, power);
        Ok(power)
    }
}

/// The quotient by `T_giant`, for a degree below twice that. The remainder is left in `coefficients`.
fn divide(coefficients: &mut Vec<f64>, degree: usize, giant: usize) -> Vec<f64> {
    coefficients.truncate(degree + 1);
    let mut quotient = coefficients.split_off(giant);
    for (k, coefficient) in quotient.iter_mut().enumerate().skip(1) {
        coefficients[giant - k] -= *coefficient;
        *coefficient *= 2.0;
    }
    quotient
}

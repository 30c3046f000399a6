//! Sums of Chebyshev polynomials, at any scale, and with bootstraps where they are needed.

use std::collections::HashMap;

use keyloom_input::Diagnostic;

use super::{Placer, Sum, Term};
use crate::circuits::{Cut, cut_series, series_depth};
use crate::program::Value;

impl Placer {
    /// The sum of `coefficients[k] * T_k(x)`, for slots in [-1, 1]. A degree below 2^d spends d levels.
    pub fn series(&mut self, x: Value, coefficients: &[f64]) -> Result<Sum, Diagnostic> {
        let depth = series_depth(coefficients);
        if self.latest(x.id).level().0 < self.floor().0 + depth {
            self.refresh_lowest([x.id].into_iter())?;
        }
        let mut series = Series {
            powers: HashMap::from([(1, self.latest(x.id))]),
            placer: self,
            depth,
        };
        series.part(coefficients.to_vec(), depth)
    }
}

struct Series<'a> {
    placer: &'a mut Placer,
    depth: usize,
    powers: HashMap<usize, Value>,
}

impl Series<'_> {
    /// A polynomial of degree below `2^depth`.
    fn part(&mut self, coefficients: Vec<f64>, depth: usize) -> Result<Sum, Diagnostic> {
        let slots = self.placer.slots();
        let (cuts, constant) = cut_series(coefficients, depth, self.depth);
        let mut sum = Sum::of(Term::linear(self.powers[&1]), 0.0.into());
        for cut in cuts {
            let (term, weight) = match cut {
                Cut::Multiple { degree, factor } => (Term::linear(self.power(degree)?), factor),
                Cut::Product { degree, quotient } => {
                    let (power, quotient) = (self.power(degree)?, self.part(quotient, depth - 1)?);
                    (Term::pair(self.placer.compute(quotient)?, power), 1.0)
                }
            };
            sum.add_term(term, weight.into(), slots);
        }
        Ok(sum.offset(&constant.into(), slots))
    }

    /// `T_k = 2 T_a T_b - T_(a - b)`, where `a` is the largest power of two below `k`.
    fn power(&mut self, k: usize) -> Result<Value, Diagnostic> {
        if let Some(&power) = self.powers.get(&k) {
            return Ok(power);
        }
        let (a, slots) = (k.next_power_of_two() / 2, self.placer.slots());
        let mut sum = Sum::of(Term::pair(self.power(a)?, self.power(k - a)?), 2.0.into());
        match 2 * a - k {
            0 => sum.constant = (-1.0).into(),
            rest => sum.add_term(Term::linear(self.power(rest)?), (-1.0).into(), slots),
        }
        let power = self.placer.compute(sum)?;
        self.placer.program.set_unit_bounds(power);
        self.powers.insert(k, power);
        Ok(power)
    }
}

//! Evaluates polynomials in the Chebyshev basis, at the least depth.
//!
//! The evaluator decides what is multiplied and added. An [`Arithmetic`] decides at which level and scale.

use std::collections::HashMap;

use keyloom_input::Diagnostic;

use super::series::{Cut, cut_series};
use crate::program::{Program, Value};
use crate::steps::Note;

/// `constant + sum(a * b) + sum(value * factor)`. It has a product or a multiple.
pub(crate) struct Part {
    pub products: Vec<(Value, Value)>,
    pub multiples: Vec<(Value, f64)>,
    pub constant: f64,
}

/// Computes the sums of a polynomial. A `depth` counts the products that lie between its argument and a sum.
pub(crate) trait Arithmetic {
    /// What a part must come to, such as its scale.
    type Aim: Copy;

    fn program(&mut self) -> &mut Program;

    /// The aim of a quotient whose product with `power` goes into a part with this aim.
    fn aim_of_quotient(&self, aim: Self::Aim, depth: usize, power: Value) -> Self::Aim;

    fn part(&mut self, part: Part, depth: usize, aim: Self::Aim) -> Result<Value, Diagnostic>;

    /// The second factor of a power, which may take the factor of two here.
    fn second_factor(&mut self, value: Value, _depth: usize) -> Result<Value, Diagnostic> {
        Ok(value)
    }

    /// `2 a b - difference`, or with none `2 a b - 1`.
    fn power(
        &mut self,
        factors: [Value; 2],
        difference: Option<Value>,
        depth: usize,
    ) -> Result<Value, Diagnostic>;
}

/// The sum of `coefficients[k] * T_k(x)`, for slots in [-1, 1] and a degree below `2^depth`.
pub(crate) fn evaluate<A: Arithmetic>(
    arithmetic: A,
    x: Value,
    coefficients: &[f64],
    depth: usize,
    aim: A::Aim,
) -> Result<Value, Diagnostic> {
    let mut evaluator = Evaluator {
        arithmetic,
        whole_depth: depth,
        powers: HashMap::from([(1, x)]),
    };
    evaluator.part(coefficients.to_vec(), depth, aim)
}

struct Evaluator<A> {
    arithmetic: A,
    whole_depth: usize,
    powers: HashMap<usize, Value>,
}

impl<A: Arithmetic> Evaluator<A> {
    fn part(
        &mut self,
        coefficients: Vec<f64>,
        depth: usize,
        aim: A::Aim,
    ) -> Result<Value, Diagnostic> {
        let (cuts, constant) = cut_series(coefficients, depth, self.whole_depth);
        let (mut products, mut multiples) = (Vec::new(), Vec::new());
        for cut in cuts {
            match cut {
                Cut::Multiple { degree, factor } => multiples.push((self.power(degree)?, factor)),
                Cut::Product { degree, quotient } => {
                    let power = self.power(degree)?;
                    let aim = self.arithmetic.aim_of_quotient(aim, depth, power);
                    products.push((self.part(quotient, depth - 1, aim)?, power));
                }
            }
        }
        // A constant needs a ciphertext to be added to.
        if multiples.is_empty() && (constant != 0.0 || products.is_empty()) {
            multiples.push((self.powers[&1], 0.0));
        }
        self.arithmetic.part(
            Part {
                products,
                multiples,
                constant,
            },
            depth,
            aim,
        )
    }

    /// `T_k = 2 T_a T_b - T_(a - b)`, where `a` is the largest power of two below `k`.
    fn power(&mut self, k: usize) -> Result<Value, Diagnostic> {
        if let Some(&power) = self.powers.get(&k) {
            return Ok(power);
        }
        let a = k.next_power_of_two() / 2;
        let (first, second, depth) = (self.power(a)?, self.power(k - a)?, a.ilog2() as usize + 1);
        let second = self.arithmetic.second_factor(second, depth)?;
        let difference = (k < 2 * a).then(|| self.power(2 * a - k)).transpose()?;
        let power = self.arithmetic.power([first, second], difference, depth)?;
        self.arithmetic.program().note(power, Note::UnitRange);
        self.powers.insert(k, power);
        Ok(power)
    }
}

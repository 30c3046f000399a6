//! Operations that are made of many steps: matrix products, polynomials and bootstrapping.
//!
//! A scale is only a label, so these circuits fold constant factors into it wherever they can.

mod bootstrap;
mod fixed_levels;
mod fourier;
mod matrix_product;
mod polynomial;
mod reduction;
mod scales;
mod series;

use keyloom_ckks::{KeyId, Level};
use keyloom_input::Diagnostic;

pub(crate) use self::matrix_product::Encoded;
pub(crate) use self::polynomial::{Arithmetic, Part, evaluate};
pub(crate) use self::series::{interpolate, series_depth};
use crate::program::{Program, Value};
use crate::steps::{Need, Note, Shape, Step, Weight};

/// `top`, and the level after each of these numbers of primes is dropped.
fn descent(top: Level, drops: &[usize]) -> Vec<Level> {
    let mut levels = vec![top];
    for primes in drops {
        levels.push(Level(levels[levels.len() - 1].0 - primes));
    }
    levels
}

impl Program {
    /// `a * b`, relinearised and rescaled. One division does both, which is faster than two.
    pub fn mul_rescale(&mut self, a: Value, b: Value) -> Result<Value, Diagnostic> {
        let level = a.level().min(b.level());
        let lower = level.spend(1, "a product")?;
        let scale = self.product(level, a.scale() * b.scale())?.scale / self.divisor(level, lower);
        let shape = Shape {
            level: lower,
            scale,
        };
        let product = self.sum_of_products(&[(a, b)], None, shape)?;
        self.note(product, Note::Needs(Need::ScaleAboveNoise));
        Ok(product)
    }

    pub(crate) fn sum_of_products(
        &mut self,
        pairs: &[(Value, Value)],
        addend: Option<Value>,
        shape: Shape,
    ) -> Result<Value, Diagnostic> {
        self.require(KeyId::Relinearise)?;
        let pairs = pairs.iter().map(|&(a, b)| Ok([self.id(a)?, self.id(b)?]));
        let step = Step::Products {
            pairs: pairs.collect::<Result<_, Diagnostic>>()?,
            addend: addend.map(|addend| self.id(addend)).transpose()?,
        };
        self.push(step, shape)
    }

    /// `constant + sum(value * factor)` at `shape`, from values of any scales that are far below its own.
    fn linear(
        &mut self,
        terms: &[(Value, f64)],
        constant: f64,
        shape: Shape,
    ) -> Result<Value, Diagnostic> {
        let terms = terms
            .iter()
            .map(|&(value, factor)| (value, factor * (shape.scale / value.scale())));
        let terms = terms.map(|(value, weight)| Ok((self.id(value)?, integer(weight)?)));
        let step = Step::Combine {
            terms: terms.collect::<Result<_, Diagnostic>>()?,
            offset: (constant != 0.0)
                .then(|| integer(constant * shape.scale))
                .transpose()?,
        };
        self.push(step, shape)
    }
}

fn integer(value: f64) -> Result<Weight, Diagnostic> {
    if !value.is_finite() {
        return Err(Diagnostic::new(
            "a coefficient is not finite, or overflows at this scale",
        ));
    }
    Ok(Weight::integer(value))
}

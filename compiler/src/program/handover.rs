//! The scales at which a library can go on computing with a value, and the way to them.
//!
//! OpenFHE adds values of one level and degree without reading their scales. TenSEAL refuses to add
//! values whose scales differ at all, and after a rescale overwrites the scale with the vector's.

use keyloom_input::Diagnostic;

use super::{Error, Program, Shape, Step, Value, Weight};

/// A scale that differs by less than this share is simply replaced, as both libraries do themselves.
const NEGLIGIBLE: f64 = 1.0 / (1 << 19) as f64;
/// A flexible scale is near enough if it differs by less than this, which a key switch's noise exceeds.
const NOISE: f64 = (1 << 18) as f64;
/// With no level to correct it by, replacing a scale that differs by more than this draws a warning.
const TOLERABLE: f64 = 1.0 / 1024.0;
/// A scale this many bits from every input's is that of a product that the user chose not to rescale.
const UNRELATED_BITS: f64 = 8.0;

impl Program {
    /// The `usual` way to larger parameters, unless they are OpenFHE's, which has this setter.
    pub(crate) fn remedy(&self, usual: &str, setter: &str) -> String {
        match self.params().scaling() {
            Some(_) => format!("make OpenFHE's context again, with a larger {setter}"),
            None => usual.to_owned(),
        }
    }

    /// The same values, at a scale that the parameters' library has.
    pub(crate) fn hand_over(&mut self, value: Value) -> Result<Value, Diagnostic> {
        let (params, Shape { level, scale }) = (self.params().clone(), value.shape);
        let distance = |other: &f64| (other / scale).log2().abs();
        let nearest = |scales: Vec<f64>| {
            let scales = scales.into_iter();
            scales.min_by(|a, b| distance(a).total_cmp(&distance(b)))
        };
        let Some(scaling) = params.scaling() else {
            let inputs = self.inputs().map(|(_, shape)| shape.scale).collect();
            return match params.is_for_vectors().then(|| nearest(inputs)).flatten() {
                Some(aim) if distance(&aim) < UNRELATED_BITS => {
                    self.rescale_to(value, aim, NEGLIGIBLE)
                }
                _ => Ok(value),
            };
        };
        let degrees = (scaling.fresh_degree(level)..=2).chain(scaling.degree(level, scale));
        let aim = nearest(degrees.map(|degree| scaling.scale(level, degree)).collect());
        let aim = aim.expect("every level has a degree");
        let near_enough = NEGLIGIBLE.min(NOISE / scaling.scale(level, 1));
        match scaling.is_fixed() {
            true => self.rescale_to(value, aim, NEGLIGIBLE),
            false if (scale / aim - 1.0).abs() < near_enough => Ok(value),
            false => self.rescale_to(value, aim, near_enough),
        }
    }

    /// The same for an output. One that OpenFHE could have made itself keeps its bits and its scale.
    pub(super) fn hand_over_output(&mut self, value: Value) -> Result<Value, Diagnostic> {
        let flexible = self
            .params()
            .scaling()
            .filter(|scaling| !scaling.is_fixed());
        let degree = flexible.and_then(|scaling| scaling.degree(value.level(), value.scale()));
        if self.is_literal || degree.is_some() {
            return Ok(value);
        }
        self.hand_over(value)
    }

    /// Gives a value the scale `aim` if that is within `tolerance`, and otherwise spends a level on it.
    fn rescale_to(&mut self, value: Value, aim: f64, tolerance: f64) -> Result<Value, Diagnostic> {
        let (params, Shape { level, scale }) = (self.params().clone(), value.shape);
        let mismatch = (scale / aim - 1.0).abs();
        if mismatch == 0.0 {
            return Ok(value);
        }
        if let Some(below) = level.spend(1, "").ok().filter(|_| mismatch > tolerance) {
            let aim = match params.scaling() {
                Some(scaling) if aim > params.scale_at(level) => scaling.scale(below, 2),
                Some(scaling) => scaling.scale(below, 1),
                None => aim,
            };
            let raised = Shape {
                level,
                scale: aim * self.divisor(level, below),
            };
            let product = self.combine(&[(value, 1.0.into())], raised)?;
            let shape = Shape {
                level: below,
                scale: aim,
            };
            return self.push(Step::Rescale(product.id), shape);
        }
        if mismatch > TOLERABLE && params.is_for_vectors() {
            let warning = Diagnostic::new(format!(
                "TenSEAL can decrypt this result, but not add it to its own: its scale is 2^{:.4}, and no level is left to correct that",
                scale.log2()
            ));
            let copy = self.copy(value)?;
            self.warn(
                copy,
                warning.help("add a prime to the context, or use larger ones"),
            );
            return Ok(copy);
        }
        let shape = Shape { level, scale: aim };
        let renamed = self.weigh(value, Weight::integer(1.0), shape)?;
        self.set_bounds(renamed, self.estimate(value).bounds);
        self.count_mismatch(renamed, mismatch);
        Ok(renamed)
    }

    /// Counts the error of a scale that misstates a value by this share.
    pub(super) fn count_mismatch(&mut self, value: Value, mismatch: f64) {
        self.add_error(value, Error::bias(mismatch).times(self.magnitude(value)));
        if mismatch > TOLERABLE {
            let warning = Diagnostic::new(format!(
                "OpenFHE's scale for this value puts it off by {:.1}%",
                100.0 * mismatch
            ));
            let help = "make the context with a larger scale or more depth, and FLEXIBLEAUTO";
            self.warn(value, warning.help(help));
        }
    }
}

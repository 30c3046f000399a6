//! The ways in which operations that are placed by hand lose their values: rounded constants, and
//! scales that sink or drift.

use keyloom_input::Diagnostic;

use super::estimate::noise;
use super::operand::Numbers;
use super::{Error, Gravity, Id, Plain, Program, Rounded, Step, Value, Weight};

/// A plaintext factor that keeps fewer bits than this draws a warning.
const FEW_BITS: f64 = 12.0;

impl Program {
    /// Counts the rounding of `plain`, which multiplied `factor` at this scale on the way to `product`.
    pub(super) fn count_rounding(
        &mut self,
        product: Value,
        factor: Value,
        plain: &Plain,
        scale: f64,
    ) {
        if let Numbers::Constant(constant) = plain.numbers {
            let lost = (constant - (constant * scale).round() / scale).abs();
            self.add_error(product, Error::bias(lost).times(self.magnitude(factor)));
        }
    }

    /// Warns if `plain` is too small for the scale at which it became `weight`, and went into `product`.
    pub(super) fn check_rounding(
        &mut self,
        product: Value,
        plain: &Plain,
        weight: Weight,
        scale: f64,
    ) {
        let (what, size, lost) = match (&plain.numbers, weight) {
            (&Numbers::Constant(constant), _) => {
                let kept = (constant * scale).round() / scale;
                let what = format!("the constant {constant:e} becomes {}", Rounded(kept));
                (what, constant.abs(), (constant - kept).abs())
            }
            (_, Weight::Integer(_)) => return,
            (_, Weight::Plain(index)) => {
                let (largest, noise) = (self.summaries[index].row_sum, self.summaries[index].noise);
                let what = format!("the plaintext reaches only {}", Rounded(largest));
                (what, largest, noise)
            }
        };
        let bits = (size / lost).log2();
        if size > 0.0 && bits < FEW_BITS {
            let warning = Diagnostic::new(format!(
                "{what} at the scale 2^{:.0}, so the product keeps about {:.0} bits",
                scale.log2(),
                bits.max(0.0)
            ));
            let help = "write the product as a formula, such as `y = x * c`, which spends a level more on so small a factor";
            self.warn(product, warning.help(help));
        }
    }

    /// Refuses a rescale that leaves nothing but noise, if an output comes to depend on it.
    pub(crate) fn check_rescaled(&mut self, value: Value) {
        let noise = noise::of_rounding(self.params());
        if noise > value.scale() * self.magnitude(value).max(1.0) {
            let refusal = Diagnostic::new(format!(
                "the scale is below the noise: this rescale leaves a scale of 2^{:.1}, and adds noise of 2^{:.1}",
                value.scale().log2(),
                noise.log2()
            ))
            .help("rescale once for each product, from a scale near the primes' size; or write formulas, such as `y = x * w`, which place their own rescales. If the values are huge, give the inputs a range");
            self.doubt(value, refusal, Gravity::Fatal);
        }
    }

    /// Blames a product's overflow on drift, if the scale's excess has been doubling at each rescale.
    pub(super) fn explain_overflow(&self, overflow: Diagnostic, factor: Value) -> Diagnostic {
        let first_operand = |id: &Id| self.nodes[id.0].step.operands().first().copied();
        let mut excesses = std::iter::successors(Some(factor.id), first_operand)
            .filter(|id| matches!(self.nodes[id.0].step, Step::Rescale(_)))
            .map(|id| (self.nodes[id.0].shape.scale / self.params().scale()).log2());
        match (excesses.next(), excesses.next()) {
            (Some(last), Some(before)) if before > 0.1 && (1.8..2.5).contains(&(last / before)) => {
                overflow.help(format!(
                    "the scale has drifted up by {last:.1} bits, and that doubles with each product and rescale. Write the products as formulas, such as `y = x^2` or `y = 1.01 * x`, with no `rescale`: those hold the scale steady"
                ))
            }
            _ => overflow,
        }
    }
}

//! The ways in which operations that are placed by hand lose their values: rounded constants, scales
//! that sink, and arguments that are out of range.

use keyloom_input::Diagnostic;

use super::{Analyses, warning};
use crate::noise;
use crate::range::{Interval, Rounded};
use crate::steps::{Finding, Id, LARGEST_BOOTSTRAP_BOUND, Need, Severity, Weight};

/// A plaintext factor that keeps fewer bits than this draws a warning.
const FEW_BITS: f64 = 12.0;

impl Analyses<'_> {
    pub fn check_need(&self, id: Id, need: Need) -> Option<Finding> {
        match need {
            Need::ScaleAboveNoise => self.check_scale(id).map(|diagnostic| Finding {
                diagnostic,
                severity: Severity::Fatal,
            }),
            Need::PreciseFactor {
                constant,
                weight,
                scale,
            } => self.check_factor(constant, weight, scale).map(warning),
            Need::UnitArgument(argument) => self.check_polynomial(argument).map(warning),
            Need::BoundedArgument { argument, bound } => {
                self.check_bootstrap(argument, bound).map(warning)
            }
        }
    }

    fn check_scale(&self, id: Id) -> Option<Diagnostic> {
        let (noise, scale) = (
            noise::of_rounding(self.steps.params()),
            self.steps.scale(id),
        );
        (noise > scale * self.ranges.magnitude(id).max(1.0)).then(|| {
            Diagnostic::new(format!(
                "the scale is below the noise: this rescale leaves a scale of 2^{:.1}, and adds noise of 2^{:.1}",
                scale.log2(),
                noise.log2()
            ))
            .help("rescale once for each product, from a scale near the primes' size; or write formulas, such as `y = x * w`, which place their own rescales. If the values are huge, give the inputs a range")
        })
    }

    fn check_factor(
        &self,
        constant: Option<f64>,
        weight: Weight,
        scale: f64,
    ) -> Option<Diagnostic> {
        let (what, size, lost) = match (constant, weight) {
            (Some(constant), _) => {
                let kept = (constant * scale).round() / scale;
                let what = format!("the constant {constant:e} becomes {}", Rounded(kept));
                (what, constant.abs(), (constant - kept).abs())
            }
            (None, Weight::Integer(_)) => return None,
            (None, Weight::Plain(index)) => {
                let summary = self.ranges.summaries[index];
                let what = format!("the plaintext reaches only {}", Rounded(summary.row_sum));
                (what, summary.row_sum, summary.noise)
            }
        };
        let bits = (size / lost).log2();
        (size > 0.0 && bits < FEW_BITS).then(|| {
            Diagnostic::new(format!(
                "{what} at the scale 2^{:.0}, so the product keeps about {:.0} bits",
                scale.log2(),
                bits.max(0.0)
            ))
            .help("write the product as a formula, such as `y = x * c`, which spends a level more on so small a factor")
        })
    }

    fn check_polynomial(&self, argument: Id) -> Option<Diagnostic> {
        let bounds = self.ranges.bounds(argument);
        let values = bounds.all();
        (!bounds.is_assumed && !Interval::UNIT.contains(values)).then(|| {
            Diagnostic::new(format!(
                "a polynomial takes values from -1 to 1, and these may lie from {values}"
            ))
            .help("divide them first")
        })
    }

    pub(super) fn check_bootstrap(&self, argument: Id, bound: f64) -> Option<Diagnostic> {
        let largest = self.ranges.bounds(argument).all().magnitude();
        (largest > 2.0 * bound).then(|| {
            let remedy = match largest.ceil() {
                enough @ ..=LARGEST_BOOTSTRAP_BOUND => format!("end the bootstrap's line with `within {enough}`"),
                _ => "divide them first".to_owned(),
            };
            Diagnostic::new(format!(
                "a bootstrap takes values from -{bound} to {bound}, and these may reach {}",
                Rounded(largest)
            ))
            .help(format!(
                "{remedy}; or, if they are smaller, end the line that makes them with `range LOW HIGH`"
            ))
        })
    }
}

//! What each output can hold, how precise it will be, and the warnings that follow from those.
//!
//! Only outputs can overflow. Every step is exact modulo its level's primes, so a value that wraps
//! around on the way, and is small again at the end, comes out right.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use keyloom_input::Diagnostic;

use super::{Analyses, warning};
use crate::library::Library;
use crate::noise::Error;
use crate::range::{Interval, Rounded};
use crate::steps::{Finding, Id, Note, Severity, Shape};

/// Where the inputs' ranges are only assumed, less spare room than this factor draws a warning.
const MARGIN: f64 = 64.0;
/// An error above this share of the largest value draws a warning.
const TOLERABLE_ERROR: f64 = 1.0 / 16.0;
/// Encoding and decoding are done in floats, whose error grows to about this share of the values.
const FLOAT_ERROR: f64 = 16.0 * f64::EPSILON;
/// An error of this size means only that the estimate has run away.
const HOPELESS_ERROR: f64 = 1e100;
/// The search for the weakest operation looks no further back from an output, so that many outputs stay cheap.
const MOST_STEPS_TRACED: usize = 2048;

/// What to expect of an output.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Forecast {
    /// Its level and scale.
    pub shape: Shape,
    /// The largest magnitude that it can hold. Beyond that, all its slots may be wrong.
    pub room: f64,
    /// Its worst slot's predicted error is 2 to the minus this, approximations included.
    pub precision_bits: f64,
    /// Where its values lie. For complex values, the ends bound their magnitude.
    pub range: RangeInclusive<f64>,
    /// Whether this rests on an input with no declared range, which is taken to lie in [-1, 1].
    pub is_assumed: bool,
    /// The room that would leave no doubt of an overflow.
    pub room_needed: f64,
    /// Whether the slots after its values hold zeros, as those of a fresh ciphertext do.
    pub is_followed_by_zeros: bool,
    /// The operation that loses the most precision on the way to it, with its line, in words for a message.
    pub weakest_operation: Option<String>,
}

impl Analyses<'_> {
    pub fn forecast(&self, id: Id) -> Forecast {
        let (shape, estimate) = (self.steps.nodes[id.0].shape, &self.precision.values[id.0]);
        let (bounds, params) = (self.ranges.bounds(id), self.steps.params());
        let room_bits = params.modulus_bits(shape.level) - 1.0 - shape.scale.log2();
        let largest = bounds.all().magnitude();
        let error = estimate
            .error
            .worst(bounds.length.unwrap_or(params.slots()));
        let error = (error + largest * FLOAT_ERROR).min(f64::MAX);
        Forecast {
            shape,
            room: room_bits.exp2().min(f64::MAX),
            precision_bits: -error.max(f64::MIN_POSITIVE).log2(),
            range: bounds.data.low..=bounds.data.high,
            is_assumed: bounds.is_assumed || estimate.is_assumed,
            weakest_operation: self.weakest_operation(id),
            is_followed_by_zeros: bounds.length.is_some() && bounds.padding == Interval::ZERO,
            room_needed: if bounds.is_assumed {
                MARGIN * largest.max(1.0)
            } else {
                largest
            },
        }
    }

    /// Follows the largest share of the error back to an input, and adds up the bits lost by each operation.
    fn weakest_operation(&self, mut id: Id) -> Option<String> {
        let error = |id: Id| self.precision.values[id.0].error;
        let bits = |error: Error| error.worst(1).clamp(f64::MIN_POSITIVE, f64::MAX).log2();
        let mut losses = HashMap::new();
        for _ in 0..MOST_STEPS_TRACED {
            let node = &self.steps.nodes[id.0];
            let share = |operand: Id| {
                bits(self.precision.by_rule(id, |other| {
                    if other == operand {
                        error(other)
                    } else {
                        Error::default()
                    }
                }))
            };
            let original = node.notes.iter().find_map(|note| match note {
                Note::Bootstrap { original, .. } => Some(*original),
                _ => None,
            });
            let operands = node
                .step
                .operands()
                .into_iter()
                .map(|operand| (share(operand), operand));
            let largest = || Some(operands.max_by(|a, b| a.0.total_cmp(&b.0))?.1);
            let Some(operand) = original.or_else(largest) else {
                break;
            };
            let operation = original.map(|_| "bootstrap").or(node.origin.operation);
            // Bits count in proportion to the values, so that a product with a large number loses none.
            let lost =
                |id: Id| bits(error(id)) - bits(Error::bias(self.ranges.magnitude(id).max(1.0)));
            let loss = losses
                .entry((operation, node.origin.place.as_ref()))
                .or_insert((0.0, id));
            loss.0 += lost(id).min(0.0) - lost(operand).min(0.0);
            id = operand;
        }
        let ((operation, place), _) = losses
            .into_iter()
            .max_by(|(_, a), (_, b)| f64::total_cmp(&a.0, &b.0).then(a.1.cmp(&b.1)))?;
        let place = place
            .map(|place| format!(" at {place}"))
            .unwrap_or_default();
        Some(format!("`{}`{place}", operation?))
    }

    pub fn check_output(
        &self,
        name: &str,
        id: Id,
        forecast: &Forecast,
    ) -> impl Iterator<Item = Finding> {
        let wrong = self
            .check_room(name, id, forecast)
            .or_else(|| self.check_precision(name, id, forecast).map(warning));
        wrong.into_iter().chain(
            [self.check_mask(name, id), self.check_real(name, id)]
                .into_iter()
                .flatten()
                .map(warning),
        )
    }

    pub fn check_room(&self, name: &str, id: Id, forecast: &Forecast) -> Option<Finding> {
        let bounds = self.ranges.bounds(id);
        if forecast.room_needed <= forecast.room {
            return None;
        }
        let (room, largest) = (Rounded(forecast.room), bounds.all().magnitude());
        let holds = format!(
            "`{name}` holds only ±{room} at level {}",
            forecast.shape.level
        );
        let more_room = Library::of(self.steps.params()).remedies.room;
        if !bounds.is_assumed && bounds.data.least_magnitude() > forecast.room {
            let values = bounds.data;
            let diagnostic = Diagnostic::new(format!(
                "an overflow is certain: {holds}, and its values lie from {values}"
            ))
            .help(more_room);
            return Some(Finding {
                diagnostic,
                severity: Severity::Fatal,
            });
        }
        let reach = Rounded(largest);
        let diagnostic = if !bounds.is_assumed {
            Diagnostic::new(format!("{holds}, and its values may reach {reach}")).help(format!(
                "if they can't, end this line with `range LOW HIGH`; otherwise {more_room}"
            ))
        } else {
            let cause = if largest > forecast.room {
                format!("inputs within ±1 may take it to {reach}")
            } else {
                "larger values would come out wrong".to_owned()
            };
            Diagnostic::new(format!("{holds}, and {cause}")).help(format!(
                "give each input a range, as in `input x range -1 1`; {more_room}"
            ))
        };
        Some(Finding {
            diagnostic,
            severity: Severity::ShortChain,
        })
    }

    fn check_precision(&self, name: &str, id: Id, forecast: &Forecast) -> Option<Diagnostic> {
        let (bounds, error) = (self.ranges.bounds(id), (-forecast.precision_bits).exp2());
        let least = if bounds.is_assumed { 1.0 } else { 0.0 };
        let largest = bounds.data.magnitude().max(least);
        (largest > 0.0 && error > largest * TOLERABLE_ERROR).then(|| {
            let amount = if error < HOPELESS_ERROR {
                Rounded(error).to_string()
            } else {
                "any amount".to_owned()
            };
            let cause = forecast
                .weakest_operation
                .as_ref()
                .map(|operation| format!("; {operation} loses the most precision"));
            Diagnostic::new(format!(
                "`{name}` may be off by {amount}, in values of up to {}{}",
                Rounded(largest),
                cause.unwrap_or_default()
            ))
            .help(format!(
                "narrow the ranges, or {}",
                Library::of(self.steps.params()).remedies.scale
            ))
        })
    }

    fn check_real(&self, name: &str, id: Id) -> Option<Diagnostic> {
        (self.steps.params().is_for_real_numbers() && !self.ranges.bounds(id).data.is_real).then(|| {
            Diagnostic::new(format!("`{name}` may be complex, and this context is for real numbers, so OpenFHE's Decrypt may throw on it"))
                .help("make the context with SetCKKSDataType(COMPLEX); or, if the values are real, end this line with `range LOW HIGH`")
        })
    }

    fn check_mask(&self, name: &str, id: Id) -> Option<Diagnostic> {
        (self.ranges.masks[id.0] == 0).then(|| {
            Diagnostic::new(format!(
                "`{name}` is not encrypted: its ciphertexts cancel or are multiplied by zero, so anyone can read it"
            ))
            .help("if it must be secret, add an input that is an encryption of zero")
        })
    }
}

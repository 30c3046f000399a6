//! What each output can hold, how precise it will be, and the doubts that a user should hear of.
//!
//! Only outputs can overflow. Every step is exact modulo its level's primes, so a value that wraps
//! around on the way, and is small again at the end, comes out right.

use std::collections::HashSet;
use std::ops::RangeInclusive;
use std::sync::Arc;

use keyloom_input::Diagnostic;

use super::{Id, Program, Rounded, Shape, Value};

/// Where the inputs' ranges are only assumed, less spare room than this factor draws a warning.
const MARGIN: f64 = 64.0;
/// An error above this share of the largest value draws a warning.
const TOLERABLE_ERROR: f64 = 1.0 / 16.0;
/// Encoding and decoding are done in floats, whose error grows to about this share of the values.
const FLOAT_ERROR: f64 = 16.0 * f64::EPSILON;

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
}

/// A line of a program's text.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub file: Arc<str>,
    pub line: usize,
}

/// Names the place in a diagnostic, unless it has one: a fault in a plaintext's file names that file.
pub(crate) fn locate(diagnostic: Diagnostic, place: Option<&Place>) -> Diagnostic {
    match place.filter(|_| diagnostic.file().is_none()) {
        Some(place) => diagnostic.in_file(&place.file).at_line(place.line),
        None => diagnostic,
    }
}

/// A doubt about a value, which counts only if an output depends on that value.
#[derive(Clone, Debug)]
pub(super) struct Doubt {
    about: Id,
    diagnostic: Diagnostic,
    gravity: Gravity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gravity {
    Warning,
    /// A warning that one more level would do away with.
    Cramped,
    Fatal,
}

impl Program {
    /// The room and precision of the output with that name.
    pub fn forecast(&self, name: &str) -> Option<Forecast> {
        self.outputs.get(name).map(|&id| self.forecast_of(id))
    }

    /// Refuses a program whose results are sure to be wrong, and otherwise gives its warnings.
    pub fn check(&self) -> Result<Vec<Diagnostic>, Diagnostic> {
        let doubts = self.doubts();
        if let Some(fatal) = doubts.iter().find(|doubt| doubt.gravity == Gravity::Fatal) {
            return Err(fatal.diagnostic.clone());
        }
        let mut warnings: Vec<_> = doubts
            .iter()
            .map(|doubt| doubt.diagnostic.clone())
            .collect();
        for (name, &id) in &self.outputs {
            let here = |diagnostic| locate(diagnostic, self.estimates[id.0].place.as_ref());
            let overflow = self.check_room(name, id).map_err(here)?;
            let wrong = overflow.or_else(|| self.check_precision(name, id));
            warnings.extend(wrong.into_iter().chain(self.check_mask(name, id)).map(here));
        }
        // A line in a loop would say the same each time around.
        let mut seen = HashSet::new();
        warnings.retain(|warning| {
            let kind = warning
                .message()
                .replace(|c: char| c.is_ascii_digit() || c == '.', "");
            seen.insert((warning.line(), kind))
        });
        Ok(warnings)
    }

    /// Refuses the program if a longer chain of primes would do away with one of its warnings.
    #[doc(hidden)]
    pub fn check_space(&self) -> Result<(), Diagnostic> {
        if let Some(doubt) = self
            .doubts()
            .iter()
            .find(|doubt| doubt.gravity != Gravity::Warning)
        {
            return Err(doubt.diagnostic.clone());
        }
        // An input must fit too, or it can't be encrypted.
        for (name, &id) in self.outputs.iter().chain(&self.inputs) {
            let overflow = self.check_room(name, id).unwrap_or_else(Some);
            overflow.map_or(Ok(()), |overflow| {
                Err(locate(overflow, self.estimates[id.0].place.as_ref()))
            })?;
        }
        Ok(())
    }

    /// Those about values that an output depends on.
    fn doubts(&self) -> Vec<&Doubt> {
        let needed: HashSet<Id> = self.needed_steps().into_iter().collect();
        self.doubts
            .iter()
            .filter(|doubt| needed.contains(&doubt.about))
            .collect()
    }

    /// Warns, at the present line, if an output comes to depend on `value`.
    pub(crate) fn warn(&mut self, value: Value, diagnostic: Diagnostic) {
        self.doubt(value, diagnostic, Gravity::Warning);
    }

    pub(crate) fn doubt(&mut self, value: Value, diagnostic: Diagnostic, gravity: Gravity) {
        self.doubts.push(Doubt {
            about: value.id,
            diagnostic: locate(diagnostic, self.place.as_ref()),
            gravity,
        });
    }

    fn forecast_of(&self, id: Id) -> Forecast {
        let (shape, estimate) = (self.nodes[id.0].shape, &self.estimates[id.0]);
        let (bounds, params) = (estimate.bounds, self.params());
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
            is_assumed: bounds.is_assumed || estimate.error_is_assumed,
            room_needed: if bounds.is_assumed {
                MARGIN * largest.max(1.0)
            } else {
                largest
            },
        }
    }

    fn check_room(&self, name: &str, id: Id) -> Result<Option<Diagnostic>, Diagnostic> {
        let (forecast, bounds) = (self.forecast_of(id), self.estimates[id.0].bounds);
        if forecast.room_needed <= forecast.room {
            return Ok(None);
        }
        let (room, largest) = (Rounded(forecast.room), bounds.all().magnitude());
        let holds = format!("`{name}` holds only ±{room} at level {}", self.level(id));
        let more_room = self.remedy(
            "`keyloom params --for PROGRAM` finds parameters with room for it",
            "SetMultiplicativeDepth",
        );
        if !bounds.is_assumed && bounds.data.least_magnitude() > forecast.room {
            let values = bounds.data;
            return Err(Diagnostic::new(format!(
                "an overflow is certain: {holds}, and its values lie from {values}"
            ))
            .help(more_room));
        }
        let reach = Rounded(largest);
        Ok(Some(if !bounds.is_assumed {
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
        }))
    }

    fn check_precision(&self, name: &str, id: Id) -> Option<Diagnostic> {
        let bounds = self.estimates[id.0].bounds;
        let error = (-self.forecast_of(id).precision_bits).exp2();
        let least = if bounds.is_assumed { 1.0 } else { 0.0 };
        let largest = bounds.data.magnitude().max(least);
        (largest > 0.0 && error > largest * TOLERABLE_ERROR).then(|| {
            Diagnostic::new(format!(
                "`{name}` may be off by {}, in values of up to {}",
                Rounded(error),
                Rounded(largest)
            ))
            .help(format!(
                "narrow the ranges, or {}",
                self.remedy(
                    "ask `keyloom params --for PROGRAM --bits B` for a larger scale",
                    "SetScalingModSize"
                )
            ))
        })
    }

    fn check_mask(&self, name: &str, id: Id) -> Option<Diagnostic> {
        (self.estimates[id.0].mask == 0).then(|| {
            Diagnostic::new(format!(
                "`{name}` is not encrypted: its ciphertexts cancel or are multiplied by zero, so anyone can read it"
            ))
            .help("if it must be secret, add an input that is an encryption of zero")
        })
    }
}

//! Brings a value to a scale at which a library can go on computing with it.
//!
//! OpenFHE adds values of one level and degree without reading their scales. TenSEAL refuses to add
//! values whose scales differ at all, and after a rescale overwrites the scale with the vector's.

use keyloom_ckks::Level;
use keyloom_input::Diagnostic;

use super::{Built, ScalePolicy};
use crate::noise::Error;
use crate::program::{Program, Value};
use crate::range::Rounded;
use crate::steps::{Note, Shape, Weight};

/// A scale that differs by less than this share is simply replaced, as both libraries do themselves.
pub(super) const NEGLIGIBLE: f64 = 1.0 / (1 << 19) as f64;
/// With no level to correct it by, replacing a scale that differs by more than this draws a warning.
const TOLERABLE: f64 = 1.0 / 1024.0;
/// A scale this many bits from every input's is that of a product that the user chose not to rescale.
const UNRELATED_BITS: f64 = 8.0;

/// TenSEAL's policy: a result has the scale of an input.
#[derive(Debug)]
pub(super) struct InputScales;

impl ScalePolicy for InputScales {
    fn scale_for_results(&self, program: &Program) -> Option<f64> {
        program
            .inputs()
            .map(|(_, shape)| shape.scale)
            .reduce(f64::min)
    }

    fn hand_over(&self, program: &mut Program, value: Value) -> Built {
        let aim = nearest(value, program.inputs().map(|(_, shape)| shape.scale));
        let Some(aim) = aim.filter(|aim| (aim / value.scale()).log2().abs() < UNRELATED_BITS)
        else {
            return Ok(value);
        };
        if value.level() > Level(0) || mismatch(value, aim) <= TOLERABLE {
            let result = reach(program, value, aim, NEGLIGIBLE, |_| aim)?;
            if result.level() < value.level() {
                let warning = Diagnostic::new(format!(
                    "this result is a level lower than TenSEAL's own, since that level removes an error of {} times its values",
                    Rounded(mismatch(value, aim))
                ));
                program.warn(result, warning.help("if TenSEAL needs that level, add a prime to the context, or use primes of 40 bits"));
            }
            return Ok(result);
        }
        let warning = Diagnostic::new(format!(
            "TenSEAL can decrypt this result, but not add it to its own: its scale is 2^{:.4}, and no level is left to correct that",
            value.scale().log2()
        ));
        let copy = program.copy(value)?;
        program.warn(
            copy,
            warning.help("add a prime to the context, or use larger ones"),
        );
        Ok(copy)
    }
}

pub(super) fn nearest(value: Value, scales: impl Iterator<Item = f64>) -> Option<f64> {
    let distance = |other: &f64| (other / value.scale()).log2().abs();
    scales.min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

pub(super) fn mismatch(value: Value, aim: f64) -> f64 {
    (value.scale() / aim - 1.0).abs()
}

/// Gives a value the scale `aim` if that is within `tolerance`. Otherwise it spends a level, and ends at `aim_below`.
pub(super) fn reach(
    program: &mut Program,
    value: Value,
    aim: f64,
    tolerance: f64,
    aim_below: impl Fn(Level) -> f64,
) -> Built {
    let mismatch = mismatch(value, aim);
    if mismatch == 0.0 {
        return Ok(value);
    }
    if let Some(level) = value
        .level()
        .spend(1, "")
        .ok()
        .filter(|_| mismatch > tolerance)
    {
        return program.descend(
            value,
            Shape {
                level,
                scale: aim_below(level),
            },
        );
    }
    let shape = Shape {
        level: value.level(),
        scale: aim,
    };
    let relabelled = program.weigh(value, Weight::integer(1.0), shape)?;
    program.note(relabelled, Note::RangeOf(value.id));
    count_mismatch(program, relabelled, mismatch);
    Ok(relabelled)
}

/// Counts the error of a scale that misstates a value by this share.
pub(super) fn count_mismatch(program: &mut Program, value: Value, mismatch: f64) {
    program.note(value, Note::RelativeError(Error::bias(mismatch), value.id));
    if mismatch > TOLERABLE {
        let warning = Diagnostic::new(format!(
            "OpenFHE's scale for this value puts it off by {:.1}%",
            100.0 * mismatch
        ));
        let help = "make the context with a larger scale or more depth, and FLEXIBLEAUTO";
        program.warn(value, warning.help(help));
    }
}

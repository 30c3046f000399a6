//! How operations treat scales: as they are written, or as the parameters' library would.

mod alignment;
mod handover;
mod openfhe;

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use keyloom_ckks::Params;
use keyloom_input::Diagnostic;

use self::handover::InputScales;
use self::openfhe::OpenFhe;
use super::{Operand, Program, Value};
use crate::library::Scales;
use crate::steps::Shape;

type Built = Result<Value, Diagnostic>;

/// By default, each operation takes its operands as they are.
pub(crate) trait ScalePolicy: Debug + Sync + RefUnwindSafe {
    /// `a + sign * b`.
    fn sum(&self, program: &mut Program, a: Value, sign: f64, b: Operand) -> Built {
        program.sum(a, sign, b)
    }

    fn mul(&self, program: &mut Program, a: Value, b: Operand) -> Built {
        program.multiply(a, b)
    }

    fn rescale(&self, program: &mut Program, a: Value, count: usize) -> Built {
        program.divide(a, count)
    }

    fn ignores_drops(&self, _: &Params) -> bool {
        false
    }

    /// The same values, at a scale that the library can go on computing with.
    fn hand_over(&self, _: &mut Program, value: Value) -> Built {
        Ok(value)
    }

    /// The same for an output.
    fn hand_over_output(&self, program: &mut Program, value: Value) -> Built {
        self.hand_over(program, value)
    }

    /// The scale at which a result should end if it has the choice, so that handing it over spends no level.
    fn scale_for_results(&self, _: &Program) -> Option<f64> {
        None
    }

    /// The scale that values should have at each level, if the library says.
    fn scales(&self, _: &Params) -> Option<Vec<f64>> {
        None
    }

    /// The rescales that the library has put off for a value of this shape.
    fn pending_rescales(&self, _: &Params, _: Shape) -> usize {
        0
    }
}

#[derive(Debug)]
struct AsWritten;

impl ScalePolicy for AsWritten {}

pub(super) fn of(scales: Scales) -> &'static dyn ScalePolicy {
    match scales {
        Scales::Free => &AsWritten,
        Scales::OfInputs => &InputScales,
        Scales::Prescribed => &OpenFhe,
    }
}

impl Program {
    /// From now on, operations take their operands as they are, under any library's parameters.
    pub(crate) fn take_operands_as_they_are(&mut self) {
        self.policy = &AsWritten;
    }
}

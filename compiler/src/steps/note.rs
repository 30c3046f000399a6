//! What the builder of a step knows about the result, beyond what the step itself shows.
//!
//! Notes are only recorded here. The estimate reads them.

use std::sync::Arc;

use keyloom_input::Diagnostic;

use super::{Id, Weight};
use crate::noise::Error;
use crate::range::Bounds;

#[derive(Clone, Debug)]
pub(crate) enum Note {
    /// The slots lie within these bounds.
    Range(Bounds),
    /// Every slot lies in [-1, 1], as the values of a Chebyshev polynomial do.
    UnitRange,
    /// The slots lie where those of another value do.
    RangeOf(Id),
    /// The result holds the values of `original`, whatever steps made it.
    Bootstrap { original: Id, error: BootstrapError },
    /// The result has this error too.
    Error(Error),
    /// The result has this error too, times the largest of another value's data.
    RelativeError(Error, Id),
    /// The result is the sum of `count` slots of `vector`, and of zeros.
    Total { vector: Id, count: usize },
    /// The result is a function of `argument` that is no steeper than `slope`.
    Slope { argument: Id, slope: f64 },
    /// The result is this Chebyshev series of `argument`, which noise may push out of [-1, 1].
    Series {
        argument: Id,
        coefficients: Arc<[f64]>,
    },
    /// What takes the result is as right for any error up to this, so such an error counts as none.
    Tolerance(f64),
    /// The user must hear of this, if an output depends on the result.
    Finding(Box<Finding>),
    /// The same, if the estimate shows that this doesn't hold.
    Needs(Need),
}

/// What a bootstrap adds to the error of values within ±`bound`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BootstrapError {
    pub bound: f64,
    /// The part that doesn't depend on the values, in units of the bound.
    pub fixed: Error,
    /// The coefficient of the cube in the sine that stands in for the identity.
    pub cubic: f64,
}

impl BootstrapError {
    /// For values up to this magnitude.
    pub fn up_to(self, magnitude: f64) -> Error {
        let largest = (magnitude / self.bound).max(1.0);
        let cubic = Error::bias(self.cubic * largest * (largest * largest - 0.75));
        cubic.and(self.fixed).times(self.bound)
    }
}

/// What an operation that was placed by hand needs, to give the right values.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Need {
    /// The scale that a rescale leaves is above the noise.
    ScaleAboveNoise,
    /// A plaintext factor keeps enough bits when it becomes `weight` at `scale`.
    PreciseFactor {
        constant: Option<f64>,
        weight: Weight,
        scale: f64,
    },
    /// A polynomial's argument lies in [-1, 1].
    UnitArgument(Id),
    /// A bootstrap's argument lies within ±`bound`.
    BoundedArgument { argument: Id, bound: f64 },
}

#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub diagnostic: Diagnostic,
    pub severity: Severity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Warning,
    /// A warning that a longer chain of primes would do away with.
    ShortChain,
    /// The result is sure to be wrong, so the program is refused.
    Fatal,
}

//! The range and the error of every value, worked out as each step is added.
//!
//! The rules see one step at a time. A circuit or a formula that knows better corrects its result.

mod bounds;
mod interval;
mod mask;
pub(crate) mod noise;
mod rules;
mod summary;

use std::collections::{BTreeSet, HashMap};

pub(crate) use self::bounds::Bounds;
pub use self::interval::Rounded;
pub(crate) use self::interval::{Interval, times};
pub(crate) use self::noise::Error;
pub(super) use self::summary::Summary;
use super::{Id, Place, Program, Shape, Step, Value};

/// `Program::limit_slope` looks back through no more steps than this, to keep compiling linear.
const MOST_STEPS_REVISITED: usize = 4096;

#[derive(Clone, Debug)]
pub(crate) struct Estimate {
    pub bounds: Bounds,
    pub error: Error,
    /// The part of the error that the step's rule doesn't know of.
    added: Error,
    /// A bit for each input or rotation whose noise it carries. Values with none in common are independent.
    sources: u64,
    /// A bit for each power of two such that slots so far apart were added, and have noise in common.
    mixed_strides: u32,
    /// Whether the error was worked out from an assumed range, though the value's own may be stated.
    pub(super) error_is_assumed: bool,
    pub(super) mask: u64,
    pub(super) place: Option<Place>,
}

impl Program {
    /// For the step that is about to be added.
    pub(super) fn estimate_step(&mut self, step: &Step, shape: Shape) -> Estimate {
        let sources = if *step == Step::Input || self.is_rotation(step) {
            self.noise_sources += 1;
            1 << (self.noise_sources % u64::BITS)
        } else {
            let operands = step.operands().into_iter();
            operands.fold(0, |all, id| all | self.estimates[id.0].sources)
        };
        Estimate {
            bounds: self.bounds_of(step, shape),
            error: self.error_of(step, shape, |id| self.estimates[id.0].error),
            added: Error::default(),
            sources,
            mixed_strides: self.mixed_strides(step),
            error_is_assumed: step
                .operands()
                .iter()
                .any(|id| self.bounds(*id).is_assumed || self.estimates[id.0].error_is_assumed),
            mask: self.mask_of(step),
            place: self.place.clone(),
        }
    }

    fn bounds(&self, id: Id) -> Bounds {
        self.estimates[id.0].bounds
    }

    pub(crate) fn estimate(&self, value: Value) -> &Estimate {
        &self.estimates[value.id.0]
    }

    /// The largest magnitude among a value's data.
    pub(crate) fn magnitude(&self, value: Value) -> f64 {
        self.bounds(value.id).data.magnitude()
    }

    pub(crate) fn set_bounds(&mut self, value: Value, bounds: Bounds) {
        self.estimates[value.id.0].bounds = bounds;
    }

    /// Says that every slot lies in [-1, 1], as those of a Chebyshev polynomial do.
    pub(crate) fn set_unit_bounds(&mut self, value: Value) {
        self.set_bounds(value, self.bounds(value.id).map(|_| Interval::UNIT));
    }

    /// Says that `total` is a sum of `count` slots of `vector`, and of zeros.
    ///
    /// The zeros have noise but no bias. Every slot that holds the total has the same noise, so in later
    /// sums that acts as a bias.
    pub(crate) fn count_as_total(&mut self, total: Value, vector: Value, count: usize) {
        let bias = self.estimate(vector).error.bias * count as f64;
        let estimate = &mut self.estimates[total.id.0];
        estimate.error.bias = estimate.error.bias.min(bias);
        estimate.error = Error::bias(estimate.error.worst(1));
        (estimate.added, estimate.mixed_strides) = (estimate.error, 0);
    }

    pub(crate) fn add_error(&mut self, value: Value, error: Error) {
        let estimate = &mut self.estimates[value.id.0];
        estimate.error = estimate.error.and(error);
        estimate.added = estimate.added.and(error);
    }

    /// Says that `copy` holds the values of `original`, whatever steps made it, but for this error.
    pub(crate) fn equate(&mut self, copy: Value, original: Value, error: Error) {
        let original = self.estimate(original).clone();
        let copy = &mut self.estimates[copy.id.0];
        (copy.bounds, copy.sources) = (original.bounds, original.sources);
        copy.mixed_strides = original.mixed_strides;
        copy.error = original.error.and(error);
    }

    /// Says that `result` is a function of `argument` that is no steeper than `slope`.
    ///
    /// Step by step, the argument's error would count once for each path, even where the paths cancel.
    pub(crate) fn limit_slope(&mut self, result: Value, argument: Value, slope: f64) {
        let (mut between, mut pending) = (BTreeSet::new(), vec![result.id]);
        while let Some(id) = pending.pop() {
            if id > argument.id && between.insert(id) {
                pending.extend(self.nodes[id.0].step.operands());
            }
            if between.len() > MOST_STEPS_REVISITED {
                return;
            }
        }
        // The errors that those steps would have if the argument had none.
        let mut own = HashMap::from([(argument.id, Error::default())]);
        for id in between {
            let (node, known) = (&self.nodes[id.0], &self.estimates[id.0]);
            let of = |id: Id| *own.get(&id).unwrap_or(&self.estimates[id.0].error);
            let error = self.error_of(&node.step, node.shape, of).and(known.added);
            own.insert(id, least(error, known.error));
        }
        if let Some(&own) = own.get(&result.id).filter(|_| result != argument) {
            let error = self.estimate(argument).error.times(slope).and(own);
            let known = &mut self.estimates[result.id.0].error;
            *known = least(*known, error);
        }
    }
}

fn least(a: Error, b: Error) -> Error {
    Error {
        noise: a.noise.min(b.noise),
        bias: a.bias.min(b.bias),
    }
}

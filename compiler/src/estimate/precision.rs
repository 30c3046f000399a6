//! The error of each value.

use std::collections::{BTreeSet, HashMap};

use super::Ranges;
use crate::noise::{self, Error};
use crate::range::times;
use crate::steps::{Id, Note, Step, Steps, Weight};

/// A note of a slope looks back through no more steps than this, to keep the analysis linear.
const MOST_STEPS_REVISITED: usize = 4096;

/// What is known of one value's error.
#[derive(Clone, Copy, Debug)]
pub(super) struct Known {
    pub error: Error,
    /// Whether the error was worked out from an assumed range, though the value's own may be stated.
    pub is_assumed: bool,
    /// The part of the error that the step's rule doesn't know of.
    noted: Error,
    /// A bit for each input or rotation whose noise it carries. Values with none in common are independent.
    sources: u64,
    /// A bit for each power of two such that slots so far apart were added, and have noise in common.
    mixed_strides: u32,
}

pub(super) struct Precision<'a> {
    steps: &'a Steps,
    ranges: &'a Ranges,
    pub values: Vec<Known>,
}

/// A sum of errors, which add up in full only where they have a source in common.
#[derive(Default)]
struct Sum {
    error: Error,
    sources: u64,
}

impl Sum {
    fn add(&mut self, error: Error, sources: u64) {
        self.error = match self.sources & sources {
            0 => self.error.and(error),
            _ => self.error.plus(error),
        };
        self.sources |= sources;
    }
}

impl<'a> Precision<'a> {
    pub fn of(steps: &'a Steps, ranges: &'a Ranges) -> Self {
        let mut this = Self {
            steps,
            ranges,
            values: Vec::with_capacity(steps.nodes.len()),
        };
        let mut noise_sources = 0;
        for (index, node) in steps.nodes.iter().enumerate() {
            let (id, operands) = (Id(index), node.step.operands());
            // A rotation puts each slot's noise beside another slot's, which is as good as new noise.
            let sources = if node.step == Step::Input || steps.is_rotation(&node.step) {
                noise_sources += 1;
                1 << (noise_sources % u64::BITS)
            } else {
                operands
                    .iter()
                    .fold(0, |all, id| all | this.values[id.0].sources)
            };
            let is_assumed =
                |id: &Id| ranges.bounds(*id).is_assumed || this.values[id.0].is_assumed;
            this.values.push(Known {
                error: this.by_rule(id, |id| this.values[id.0].error),
                is_assumed: operands.iter().any(is_assumed),
                noted: Error::default(),
                sources,
                mixed_strides: this.mixed_strides(&node.step),
            });
            for note in &node.notes {
                this.values[index] = this.corrected(id, note);
            }
        }
        this
    }

    fn corrected(&self, id: Id, note: &Note) -> Known {
        let known = self.values[id.0];
        let with = |error: Error| Known {
            error: known.error.and(error),
            noted: known.noted.and(error),
            ..known
        };
        match *note {
            Note::Error(error) => with(error),
            Note::Tolerance(limit) if known.error.worst(self.steps.params().slots()) <= limit => {
                Known {
                    error: Error::default(),
                    ..known
                }
            }
            Note::RelativeError(error, of) => with(error.times(self.ranges.magnitude(of))),
            Note::Series {
                argument,
                ref coefficients,
            } => {
                let stray = self.values[argument.0]
                    .error
                    .worst(self.steps.params().slots());
                with(overshoot(coefficients, stray))
            }
            Note::Bootstrap { original, error } => {
                let (added, original) = (
                    error.up_to(self.ranges.magnitude(original)),
                    self.values[original.0],
                );
                Known {
                    error: original.error.and(added),
                    is_assumed: known.is_assumed,
                    noted: known.noted,
                    ..original
                }
            }
            // The zeros have noise but no bias. Every slot that holds the total has the same noise, so in
            // later sums that acts as a bias.
            Note::Total { vector, count } => {
                let bias = known
                    .error
                    .bias
                    .min(self.values[vector.0].error.bias * count as f64);
                let error = Error::bias(
                    Error {
                        bias,
                        ..known.error
                    }
                    .worst(1),
                );
                Known {
                    error,
                    noted: error,
                    mixed_strides: 0,
                    ..known
                }
            }
            Note::Slope { argument, slope } => match self.error_without(id, argument) {
                Some(own) => {
                    let error = self.values[argument.0].error.times(slope).and(own);
                    Known {
                        error: least(known.error, error),
                        ..known
                    }
                }
                None => known,
            },
            Note::Tolerance(_)
            | Note::Range(_)
            | Note::UnitRange
            | Note::RangeOf(_)
            | Note::Finding(_)
            | Note::Needs(_) => known,
        }
    }

    /// The error that `result` would have if `argument` had none.
    ///
    /// Step by step, the argument's error counts once for each path, even where the paths cancel.
    fn error_without(&self, result: Id, argument: Id) -> Option<Error> {
        let (mut between, mut pending) = (BTreeSet::new(), vec![result]);
        while let Some(id) = pending.pop() {
            if id > argument && between.insert(id) {
                pending.extend(self.steps.nodes[id.0].step.operands());
            }
            if between.len() > MOST_STEPS_REVISITED {
                return None;
            }
        }
        let mut own = HashMap::from([(argument, Error::default())]);
        for id in between {
            let of = |id: Id| *own.get(&id).unwrap_or(&self.values[id.0].error);
            let known = self.values[id.0];
            own.insert(
                id,
                least(self.by_rule(id, of).and(known.noted), known.error),
            );
        }
        own.get(&result).copied().filter(|_| result != argument)
    }

    /// `error` gives the operands' errors.
    pub fn by_rule(&self, result: Id, error: impl Fn(Id) -> Error) -> Error {
        let (steps, params) = (self.steps, self.steps.params());
        let (step, shape) = (&steps.nodes[result.0].step, steps.nodes[result.0].shape);
        let rounding = Error::noise(noise::of_rounding(params) / shape.scale);
        let key = |scale: f64| {
            let special = steps.special_primes(result);
            Error::noise(noise::of_key(params, steps.switch_level(result), special) / scale)
        };
        let size = |id: Id| self.ranges.magnitude(id);
        let sources = |id: Id| self.values[id.0].sources;
        let add_product = |sum: &mut Sum, [a, b]: [Id; 2], gain: f64| {
            let beyond = error(b).worst(params.slots());
            sum.add(error(a).times(times(gain, size(b) + beyond)), sources(a));
            sum.add(error(b).times(times(gain, size(a))), sources(b));
        };
        let mut sum = Sum::default();
        match *step {
            Step::Input => Error::noise(noise::of_encryption(params) / shape.scale),
            Step::Combine { ref terms, offset } => {
                for &(id, weight) in terms {
                    let gain = steps.factor(weight) * (steps.scale(id) / shape.scale);
                    let (largest, encoding) = self.size_and_noise(weight);
                    let error = error(id).times(gain * largest);
                    match self.stride(id) {
                        0 => sum.add(error, sources(id)),
                        stride if stride & self.values[id.0].mixed_strides == 0 => {
                            sum.add(error, 0)
                        }
                        _ => sum.error = sum.error.plus(error),
                    }
                    sum.add(encoding.times(times(gain, size(id))), 0);
                }
                if let Some(offset) = offset {
                    let gain = steps.factor(offset) / shape.scale;
                    sum.add(self.size_and_noise(offset).1.times(gain), 0);
                    sum.add(Error::bias(0.5 / shape.scale), 0);
                }
                sum.error
            }
            Step::Mul(a, b) => {
                add_product(&mut sum, [a, b], 1.0);
                sum.error.and(key(shape.scale)).and(rounding)
            }
            Step::Products { ref pairs, addend } => {
                let raised = steps.raised_scale(result);
                for &[a, b] in pairs {
                    add_product(&mut sum, [a, b], steps.scale(a) * steps.scale(b) / raised);
                }
                if let Some(id) = addend {
                    sum.add(error(id).times(steps.scale(id) / raised), sources(id));
                }
                sum.error.and(key(raised)).and(rounding)
            }
            Step::Matrix {
                operand,
                plaintexts,
                ..
            } => {
                let rows = &self.ranges.summaries[plaintexts];
                let moved = error(operand).and(key(steps.scale(operand)));
                let is_independent = self.values[operand.0].mixed_strides == 0;
                let mixed = Error {
                    noise: times(
                        moved.noise,
                        if is_independent {
                            rows.row_norm
                        } else {
                            rows.row_sum
                        },
                    ),
                    bias: times(moved.bias, rows.row_sum),
                };
                let own = mixed.and(Error::noise(rows.noise).times(size(operand)));
                own.times(steps.matrix_gain(result, operand, plaintexts))
                    .and(key(steps.raised_scale(result)))
                    .and(rounding)
            }
            Step::Rescale(id) => error(id).and(rounding),
            Step::Galois(id, _) | Step::KeySwitch(id, _) => {
                error(id).and(key(shape.scale)).and(rounding)
            }
            Step::Ntt(id) | Step::Raise(id) | Step::RaiseAndSwitch(id, _) => error(id),
        }
    }

    /// The largest power of two that divides a rotation's steps, or 0 for a value that is no rotation.
    fn stride(&self, id: Id) -> u32 {
        let step = &self.steps.nodes[id.0].step;
        let steps = step
            .keys()
            .first()
            .and_then(|key| self.steps.rotation_steps.get(key));
        let stride = steps.map_or(1, |steps| 1 << steps.trailing_zeros().min(31));
        if self.steps.is_rotation(step) {
            stride
        } else {
            0
        }
    }

    fn mixed_strides(&self, step: &Step) -> u32 {
        let own = match step {
            Step::Combine { terms, .. } if terms.len() > 1 => {
                terms.iter().fold(0, |all, &(id, _)| all | self.stride(id))
            }
            Step::Matrix { elements, .. } => elements.len().next_power_of_two() as u32 - 1,
            _ => 0,
        };
        let operands = step.operands().into_iter();
        operands.fold(own, |all, id| all | self.values[id.0].mixed_strides)
    }

    /// The largest number that a weight's factor multiplies, and the noise in it.
    fn size_and_noise(&self, weight: Weight) -> (f64, Error) {
        match weight {
            Weight::Integer(_) => (1.0, Error::default()),
            Weight::Plain(index) => {
                let summary = &self.ranges.summaries[index];
                (summary.row_sum, Error::noise(summary.noise))
            }
        }
    }
}

fn least(a: Error, b: Error) -> Error {
    Error {
        noise: a.noise.min(b.noise),
        bias: a.bias.min(b.bias),
    }
}

/// What a Chebyshev series gains when its argument lies `stray` beyond 1, more than its slope there accounts for.
fn overshoot(coefficients: &[f64], stray: f64) -> Error {
    // T_n(1 + e) is about cosh(n sqrt(2 e)).
    let growth = |(k, coefficient): (usize, &f64)| {
        let beyond = (k as f64 * (1.0 + stray).acosh()).cosh() - 1.0 - (k * k) as f64 * stray;
        times(coefficient.abs(), beyond)
    };
    Error::bias(
        coefficients
            .iter()
            .enumerate()
            .map(growth)
            .sum::<f64>()
            .min(f64::MAX),
    )
}

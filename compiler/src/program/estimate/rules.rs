//! How each kind of step changes ranges and errors.

use std::ops::{Add, Mul};

use keyloom_ckks::Level;

use super::{Bounds, Error, Interval, noise, times};
use crate::program::{Id, Program, Shape, Step, Weight};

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

impl Program {
    pub(super) fn bounds_of(&self, step: &Step, shape: Shape) -> Bounds {
        let slots = self.params().slots();
        let scaled = |bounds: Bounds, gain: f64| bounds.map(|part| part * gain.into());
        let sum = |a: Bounds, b: Bounds| a.zip(b, Add::add);
        let product = |[a, b]: [Id; 2]| {
            if a == b {
                return self.bounds(a).map(|part| part.power(2));
            }
            self.bounds(a).zip(self.bounds(b), Mul::mul)
        };
        match *step {
            Step::Input => Bounds {
                is_assumed: true,
                ..Bounds::vector(Interval::UNIT, None, slots)
            },
            Step::Combine { ref terms, offset } => {
                let parts = terms.iter().map(|&(id, weight)| {
                    let gain = self.factor(weight) * (self.scale(id) / shape.scale);
                    match weight {
                        Weight::Integer(_) => scaled(self.bounds(id), gain),
                        Weight::Plain(index) => {
                            let weights = self.summaries[index].bounds(gain, slots);
                            let value = self.bounds(id);
                            let is_covered = value.length >= weights.length;
                            Bounds {
                                padding: value.padding
                                    * if is_covered {
                                        weights.padding
                                    } else {
                                        weights.all()
                                    },
                                length: value.length,
                                ..value.zip(weights, Mul::mul)
                            }
                        }
                    }
                });
                let mut total = parts.reduce(sum).expect("every sum has a term");
                let has_mask = |&(id, _): &(Id, Weight)| self.estimates[id.0].mask != 0;
                if terms.iter().all(has_mask) && self.mask_of(step) == 0 {
                    total = scaled(total, 0.0);
                }
                let gain = offset.map_or(0.0, |offset| self.factor(offset) / shape.scale);
                match offset {
                    Some(Weight::Plain(index)) => {
                        sum(total, self.summaries[index].bounds(gain, slots))
                    }
                    _ => total.map(|part| part + gain.into()),
                }
            }
            Step::Mul(a, b) => product([a, b]),
            Step::Products { ref pairs, addend } => {
                let raised = self.raised_scale(step, shape);
                let products = pairs
                    .iter()
                    .map(|&[a, b]| scaled(product([a, b]), self.scale(a) * self.scale(b) / raised));
                let addend = addend.map(|id| scaled(self.bounds(id), self.scale(id) / raised));
                products.chain(addend).reduce(sum).expect("there is a pair")
            }
            Step::Matrix {
                operand,
                plaintexts,
                ..
            } => {
                let (rows, bounds) = (&self.summaries[plaintexts], self.bounds(operand));
                let gain = rows.row_sum * self.matrix_gain(step, operand, plaintexts, shape);
                let weights = Interval::within(gain, rows.is_real());
                bounds.rotated(slots).map(|part| part * weights)
            }
            Step::Galois(id, _) if self.is_rotation(step) => self.bounds(id).rotated(slots),
            Step::Rescale(id)
            | Step::Galois(id, _)
            | Step::KeySwitch(id, _)
            | Step::Ntt(id)
            | Step::RaiseAndSwitch(id, _)
            | Step::Raise(id) => self.bounds(id),
        }
    }

    /// `error` gives the operands' errors.
    pub(super) fn error_of(&self, step: &Step, shape: Shape, error: impl Fn(Id) -> Error) -> Error {
        let params = self.params();
        let rounding = Error::noise(noise::of_rounding(params) / shape.scale);
        let key = |scale: f64| {
            let special = self.special_primes_for(step, shape);
            Error::noise(noise::of_key(params, self.working_level(step), special) / scale)
        };
        let size = |id: Id| self.bounds(id).data.magnitude();
        let sources = |id: Id| self.estimates[id.0].sources;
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
                    let gain = self.factor(weight) * (self.scale(id) / shape.scale);
                    let (largest, encoding) = self.size_and_noise(weight);
                    let error = error(id).times(gain * largest);
                    match self.stride(id) {
                        0 => sum.add(error, sources(id)),
                        stride if stride & self.estimates[id.0].mixed_strides == 0 => {
                            sum.add(error, 0)
                        }
                        _ => sum.error = sum.error.plus(error),
                    }
                    sum.add(encoding.times(times(gain, size(id))), 0);
                }
                if let Some(offset) = offset {
                    let gain = self.factor(offset) / shape.scale;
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
                let raised = self.raised_scale(step, shape);
                for &[a, b] in pairs {
                    add_product(&mut sum, [a, b], self.scale(a) * self.scale(b) / raised);
                }
                if let Some(id) = addend {
                    sum.add(error(id).times(self.scale(id) / raised), sources(id));
                }
                sum.error.and(key(raised)).and(rounding)
            }
            Step::Matrix {
                operand,
                plaintexts,
                ..
            } => {
                let rows = &self.summaries[plaintexts];
                let moved = error(operand).and(key(self.scale(operand)));
                let is_independent = self.estimates[operand.0].mixed_strides == 0;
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
                own.times(self.matrix_gain(step, operand, plaintexts, shape))
                    .and(key(self.raised_scale(step, shape)))
                    .and(rounding)
            }
            Step::Rescale(id) => error(id).and(rounding),
            Step::Galois(id, _) | Step::KeySwitch(id, _) => {
                error(id).and(key(shape.scale)).and(rounding)
            }
            Step::Ntt(id) | Step::Raise(id) | Step::RaiseAndSwitch(id, _) => error(id),
        }
    }

    /// A rotation puts each slot's noise beside another slot's, which is as good as new noise.
    pub(super) fn is_rotation(&self, step: &Step) -> bool {
        matches!(*step, Step::Galois(_, element) if element != self.params().conjugation_element())
    }

    /// The largest power of two that divides a rotation's steps, or 0 for a value that is no rotation.
    fn stride(&self, id: Id) -> u32 {
        let step = &self.nodes[id.0].step;
        let steps = step
            .keys()
            .first()
            .and_then(|key| self.rotation_steps.get(key));
        let stride = steps.map_or(1, |steps| 1 << steps.trailing_zeros().min(31));
        if self.is_rotation(step) { stride } else { 0 }
    }

    pub(super) fn mixed_strides(&self, step: &Step) -> u32 {
        let own = match step {
            Step::Combine { terms, .. } if terms.len() > 1 => {
                terms.iter().fold(0, |all, &(id, _)| all | self.stride(id))
            }
            Step::Matrix { elements, .. } => elements.len().next_power_of_two() as u32 - 1,
            _ => 0,
        };
        let operands = step.operands().into_iter();
        operands.fold(own, |all, id| all | self.estimates[id.0].mixed_strides)
    }

    fn scale(&self, id: Id) -> f64 {
        self.nodes[id.0].shape.scale
    }

    /// The integer, or the scale at which the plaintext is encoded.
    fn factor(&self, weight: Weight) -> f64 {
        match weight {
            Weight::Integer(integer) => integer.value(),
            Weight::Plain(index) => self.plaintexts[index].scale,
        }
    }

    /// The largest number that `factor` multiplies, and the noise in it.
    fn size_and_noise(&self, weight: Weight) -> (f64, Error) {
        match weight {
            Weight::Integer(_) => (1.0, Error::default()),
            Weight::Plain(index) => {
                let summary = &self.summaries[index];
                (summary.row_sum, Error::noise(summary.noise))
            }
        }
    }

    fn working_level(&self, step: &Step) -> Level {
        let levels = step.operands().into_iter().map(|id| self.level(id));
        levels.min().unwrap_or(Level(0))
    }

    /// The scale of a step's result before its rescale.
    fn raised_scale(&self, step: &Step, shape: Shape) -> f64 {
        shape.scale * self.divisor(self.working_level(step), shape.level)
    }

    fn matrix_gain(&self, step: &Step, operand: Id, plaintexts: usize, shape: Shape) -> f64 {
        self.scale(operand) * self.plaintexts[plaintexts].scale / self.raised_scale(step, shape)
    }
}

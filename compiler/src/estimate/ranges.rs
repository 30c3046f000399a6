//! Where the slots of each value lie.

use std::ops::{Add, Mul};

use super::summary::Summary;
use crate::range::{Bounds, Interval};
use crate::steps::{Id, Note, Step, Steps, Weight};

/// The bounds of a program's first steps.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ranges {
    bounds: Vec<Bounds>,
    pub(super) masks: Vec<u64>,
    /// One for each plaintext.
    pub(super) summaries: Vec<Summary>,
}

impl Ranges {
    /// Analyses the steps that were added since the last call.
    pub fn update(&mut self, steps: &Steps) {
        self.update_with(steps, |_, _, bounds| bounds);
    }

    /// The same, but `revise` has the last word on each step's bounds.
    pub(super) fn update_with(
        &mut self,
        steps: &Steps,
        mut revise: impl FnMut(&Self, Id, Bounds) -> Bounds,
    ) {
        let plaintexts = steps.plaintexts.iter().skip(self.summaries.len());
        self.summaries
            .extend(plaintexts.map(|encoding| Summary::new(encoding, steps.params())));
        for (index, node) in steps.nodes.iter().enumerate().skip(self.bounds.len()) {
            let bounds = node
                .notes
                .iter()
                .fold(self.by_rule(steps, Id(index)), |bounds, note| match *note {
                    Note::Range(stated) => stated,
                    Note::UnitRange => bounds.map(|_| Interval::UNIT),
                    Note::RangeOf(original) | Note::Bootstrap { original, .. } => {
                        self.bounds(original)
                    }
                    _ => bounds,
                });
            let bounds = revise(self, Id(index), bounds);
            self.masks.push(self.mask_of(&node.step));
            self.bounds.push(bounds);
        }
    }

    /// Takes in a `Note::Range` for a step that may have been analysed already.
    pub fn restate(&mut self, id: Id, bounds: Bounds) {
        self.bounds
            .get_mut(id.0)
            .into_iter()
            .for_each(|known| *known = bounds);
    }

    pub fn bounds(&self, id: Id) -> Bounds {
        self.bounds[id.0]
    }

    /// The largest magnitude among a value's data.
    pub fn magnitude(&self, id: Id) -> f64 {
        self.bounds(id).data.magnitude()
    }

    pub(super) fn by_rule(&self, steps: &Steps, result: Id) -> Bounds {
        let (step, shape) = (&steps.nodes[result.0].step, steps.nodes[result.0].shape);
        let slots = steps.params().slots();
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
                    let gain = steps.factor(weight) * (steps.scale(id) / shape.scale);
                    match weight {
                        Weight::Integer(_) => scaled(self.bounds(id), gain),
                        Weight::Plain(index) => self
                            .bounds(id)
                            .times_plain(self.summaries[index].bounds(gain, slots)),
                    }
                });
                let mut total = parts.reduce(sum).expect("every sum has a term");
                let has_mask = |&(id, _): &(Id, Weight)| self.masks[id.0] != 0;
                if terms.iter().all(has_mask) && self.mask_of(step) == 0 {
                    total = scaled(total, 0.0);
                }
                let gain = offset.map_or(0.0, |offset| steps.factor(offset) / shape.scale);
                match offset {
                    Some(Weight::Plain(index)) => {
                        sum(total, self.summaries[index].bounds(gain, slots))
                    }
                    _ => total.map(|part| part + gain.into()),
                }
            }
            Step::Mul(a, b) => product([a, b]),
            Step::Products { ref pairs, addend } => {
                let raised = steps.raised_scale(result);
                let products = pairs.iter().map(|&[a, b]| {
                    scaled(product([a, b]), steps.scale(a) * steps.scale(b) / raised)
                });
                let addend = addend.map(|id| scaled(self.bounds(id), steps.scale(id) / raised));
                products.chain(addend).reduce(sum).expect("there is a pair")
            }
            Step::Matrix {
                operand,
                plaintexts,
                ..
            } => {
                let (rows, bounds) = (&self.summaries[plaintexts], self.bounds(operand));
                let gain = rows.row_sum * steps.matrix_gain(result, operand, plaintexts);
                let weights = Interval::within(gain, rows.is_real());
                bounds.rotated(slots).map(|part| part * weights)
            }
            Step::Galois(id, _) if steps.is_rotation(step) => self.bounds(id).rotated(slots),
            Step::Rescale(id)
            | Step::Galois(id, _)
            | Step::KeySwitch(id, _)
            | Step::Ntt(id)
            | Step::RaiseAndSwitch(id, _)
            | Step::Raise(id) => self.bounds(id),
        }
    }
}

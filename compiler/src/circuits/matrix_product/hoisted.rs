//! A matrix product whose baby steps share one ModUp, and whose giant steps share one ModDown.

use std::collections::BTreeSet;
use std::ops::Range;

use keyloom_ckks::{KeyId, Params};
use keyloom_input::Diagnostic;

use super::{Cost, Encoded, Prices};
use crate::program::{Matrix, Preference, Program, Value};
use crate::steps::{Diagonals, Encoding, MAX_KEYS_IN_A_STEP, Shape, Step};

const BABY: usize = 0;
const GIANT: usize = 1;

pub(super) struct Hoisted<'a> {
    matrix: &'a Matrix,
    whole: Part,
}

/// A run of the diagonals. One step takes only so many keys, so a long run is halved.
enum Part {
    Step(Range<usize>, Split),
    Halves(Box<[Part; 2]>),
}

impl Part {
    fn new(matrix: &Matrix, run: Range<usize>, program: &Program, prices: Prices) -> Self {
        let split = Split::best(matrix, &matrix.offsets[run.clone()], program, prices);
        if split.count(BABY) + split.count(GIANT) <= MAX_KEYS_IN_A_STEP {
            return Self::Step(run, split);
        }
        let middle = run.start.midpoint(run.end);
        let halves = [run.start..middle, middle..run.end];
        Self::Halves(
            halves
                .map(|half| Self::new(matrix, half, program, prices))
                .into(),
        )
    }

    fn splits(&self) -> Vec<&Split> {
        match self {
            Self::Step(_, split) => vec![split],
            Self::Halves(halves) => halves.iter().flat_map(Self::splits).collect(),
        }
    }
}

impl<'a> Hoisted<'a> {
    pub fn best(matrix: &'a Matrix, program: &Program, prices: Prices) -> Self {
        let whole = Part::new(matrix, 0..matrix.offsets.len(), program, prices);
        Self { matrix, whole }
    }

    pub fn keys(&self, params: &Params) -> BTreeSet<KeyId> {
        self.whole
            .splits()
            .into_iter()
            .flat_map(|split| split.keys(params))
            .collect()
    }

    pub fn cost(&self, program: &Program, prices: Prices) -> Cost {
        let keys = self.keys(program.params());
        let limbs = self.matrix.offsets.len() * (prices.q + prices.p);
        let steps = self
            .whole
            .splits()
            .into_iter()
            .map(|split| split.passes(prices) + prices.mod_down);
        Cost {
            lacks_keys: !keys.iter().all(|&key| program.has_key(key)),
            overfills_hbm: prices.overfills_hbm(keys.len(), limbs),
            passes: steps.sum::<usize>() + 2 * limbs,
        }
    }

    pub fn emit(
        &self,
        program: &mut Program,
        encoded: Encoded,
        x: Value,
        shape: Shape,
    ) -> Result<Value, Diagnostic> {
        self.keys(program.params())
            .into_iter()
            .try_for_each(|key| program.require(key))?;
        self.emit_part(&self.whole, program, encoded, x, shape)
    }

    fn emit_part(
        &self,
        part: &Part,
        program: &mut Program,
        encoded: Encoded,
        x: Value,
        shape: Shape,
    ) -> Result<Value, Diagnostic> {
        let (run, split) = match part {
            Part::Step(run, split) => (run, split),
            Part::Halves(halves) => {
                let first = self.emit_part(&halves[0], program, encoded, x, shape)?;
                let second = self.emit_part(&halves[1], program, encoded, x, shape)?;
                return program.sum(first, 1.0, second.into());
            }
        };
        let params = program.params();
        let elements = split
            .0
            .iter()
            .map(|steps| steps.map(|steps| params.rotation_element(steps)))
            .collect();
        let diagonals = Diagonals {
            size: self.matrix.size,
            first: run.start,
            giant_steps: split.0.iter().map(|steps| steps[GIANT]).collect(),
            period: self.matrix.period,
            special_primes: params.special_primes(x.level(), encoded.slack.log2()),
        };
        let plaintexts = program.intern(Encoding {
            slots: self.matrix.entries.clone(),
            level: x.level(),
            scale: encoded.scale,
            diagonals: Some(diagonals),
            descent: None,
        });
        program.push(
            Step::Matrix {
                operand: x.id,
                plaintexts,
                elements,
            },
            shape,
        )
    }
}

/// Each diagonal's offset, as the sum of a baby step and a giant step.
struct Split(Vec<[i64; 2]>);

impl Split {
    /// Tries giant steps that are multiples of each power of two, with the baby steps above or around them.
    fn best(matrix: &Matrix, offsets: &[usize], program: &Program, prices: Prices) -> Self {
        let size = matrix.size as i64;
        let nearest_zero = |steps: i64| (steps + size / 2).rem_euclid(size) - size / 2;
        let strides = (0..=size.ilog2()).map(|bit| 1 << bit);
        let splits = strides
            .flat_map(|stride| [(stride, 0), (stride, stride / 2)])
            .map(|(stride, below)| {
                let steps = |&offset: &usize| {
                    let baby = (offset as i64 + below) % stride - below;
                    [baby, offset as i64 - baby].map(nearest_zero)
                };
                Self(offsets.iter().map(steps).collect())
            });
        let rank = |split: &Self| {
            let lacks_keys = !split.keys(program.params()).all(|key| program.has_key(key));
            let keys = split.count(BABY) + split.count(GIANT);
            let keys = match matrix.preference {
                Preference::FewestKeys => keys,
                _ => keys.max(MAX_KEYS_IN_A_STEP),
            };
            // Sets that don't trim P keep the plain measure, since their stored keys are for the splits that it chooses.
            let passes = match program.params().trims_p() {
                true => split.overlapped_passes(prices),
                false => split.passes(prices),
            };
            (lacks_keys, keys, passes)
        };
        splits.min_by_key(rank).expect("there is a stride")
    }

    fn keys<'p>(&self, params: &'p Params) -> impl Iterator<Item = KeyId> + use<'p> {
        let steps: BTreeSet<i64> = self
            .0
            .as_flattened()
            .iter()
            .copied()
            .filter(|&steps| steps != 0)
            .collect();
        steps
            .into_iter()
            .map(|steps| KeyId::Galois(params.rotation_element(steps)))
    }

    /// The different steps of one kind that need a key.
    fn count(&self, kind: usize) -> usize {
        let steps = self.0.iter().map(|steps| steps[kind]);
        steps
            .filter(|&steps| steps != 0)
            .collect::<BTreeSet<_>>()
            .len()
    }

    /// For each prime, where base conversions run beside the rest and so cost nothing.
    ///
    /// A baby step takes as long as its key does to load, and a giant step as long as its transforms.
    fn overlapped_passes(&self, Prices { digits, .. }: Prices) -> usize {
        let babies = self.count(BABY);
        4 * digits * (babies.min(1) + babies) + (4 * digits + 9) * self.count(GIANT)
    }

    fn passes(&self, prices: Prices) -> usize {
        let babies = self.count(BABY);
        babies.min(1) * prices.mod_up
            + babies * prices.key
            + self.count(GIANT) * prices.key_switch()
    }
}

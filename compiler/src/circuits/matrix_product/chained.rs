//! A matrix product in which each rotation starts from the one before.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use keyloom_input::Diagnostic;

use super::{Cost, Prices};
use crate::program::{Matrix, Plain, Program, Routes, Value};
use crate::steps::{Shape, Step};

/// The baby steps and the giant steps each repeat one rotation, and each chain starts with another.
const USUAL_KEYS: usize = 4;

pub(super) struct Chained<'a> {
    matrix: &'a Matrix,
    /// None if any key may be used.
    routes: Option<Arc<Routes>>,
    /// A diagonal's rotation is a multiple of `stride`, and a baby step from `lowest` up.
    stride: i64,
    lowest: i64,
}

impl<'a> Chained<'a> {
    /// The split that takes the fewest key switches.
    pub fn best(matrix: &'a Matrix, routes: Option<Arc<Routes>>) -> Self {
        let strides = (0..=matrix.size.ilog2()).map(|bit| 1_i64 << bit);
        let splits = strides.flat_map(|stride| [(stride, 0), (stride, -stride / 2)]);
        let splits = splits.map(|(stride, lowest)| Self {
            matrix,
            routes: routes.clone(),
            stride,
            lowest,
        });
        splits
            .min_by_key(|split| split.key_switches().unwrap_or(usize::MAX))
            .expect("1 is a stride")
    }

    pub fn cost(&self, prices: Prices) -> Cost {
        let (switches, limbs) = (self.key_switches(), self.matrix.offsets.len() * prices.q);
        Cost {
            lacks_keys: switches.is_none(),
            overfills_hbm: prices.overfills_hbm(USUAL_KEYS, limbs),
            // Each diagonal's product reads its baby step's two polynomials again.
            passes: switches.map_or(usize::MAX, |switches| {
                switches * prices.key_switch() + prices.mod_down + 4 * limbs
            }),
        }
    }

    pub fn emit(&self, program: &mut Program, x: Value, shape: Shape) -> Result<Value, Diagnostic> {
        let (routes, slots) = (self.routes.as_deref(), program.params().slots());
        let unscaled = Shape {
            level: x.level(),
            scale: shape.scale * program.divisor(x.level(), shape.level),
        };
        let mut babies = BTreeMap::from([(0, x)]);
        for (from, to) in self.baby_steps() {
            babies.insert(to, program.rotate_along(routes, babies[&from], to - from)?);
        }
        let mut groups: BTreeMap<i64, Vec<(i64, usize)>> = BTreeMap::new();
        for (index, &steps) in self.matrix.rotations.iter().enumerate() {
            groups
                .entry(steps - self.baby(steps))
                .or_default()
                .push((self.baby(steps), index));
        }

        // Horner's rule, from the longest giant step down.
        let mut sum: Option<(i64, Value)> = None;
        for (giant, mut group) in groups.into_iter().rev() {
            let mut terms = Vec::new();
            if let Some((longer, sum)) = sum {
                terms.push((
                    program.rotate_along(routes, sum, longer - giant)?,
                    Plain::from(1.0),
                ));
            }
            group.sort_unstable();
            terms.extend(
                group.iter().map(|&(baby, index)| {
                    (babies[&baby], self.matrix.diagonal(index, -giant, slots))
                }),
            );
            sum = Some((giant, program.combine(&terms, unscaled)?));
        }
        let (shortest, sum) = sum.expect("a matrix has a diagonal");
        let sum = program.rotate_along(routes, sum, shortest)?;
        match shape.level < sum.level() {
            true => program.push(Step::Rescale(sum.id), shape),
            false => Ok(sum),
        }
    }

    fn baby(&self, steps: i64) -> i64 {
        (steps - self.lowest).rem_euclid(self.stride) + self.lowest
    }

    fn length(&self, steps: i64) -> Option<usize> {
        self.routes
            .as_ref()
            .map_or(Some(usize::from(steps != 0)), |routes| routes.length(steps))
    }

    /// Each baby step, after the step that it starts from: the one before it, or 0 if that is nearer.
    fn baby_steps(&self) -> Vec<(i64, i64)> {
        let babies: BTreeSet<i64> = self
            .matrix
            .rotations
            .iter()
            .map(|&steps| self.baby(steps))
            .collect();
        let distance = |from: i64, to: i64| self.length(to - from).unwrap_or(usize::MAX);
        let before = [0].into_iter().chain(babies.iter().copied());
        let pairs = before
            .zip(babies.iter().copied())
            .filter(|&(_, to)| to != 0);
        pairs
            .map(|(from, to)| {
                (
                    if distance(0, to) < distance(from, to) {
                        0
                    } else {
                        from
                    },
                    to,
                )
            })
            .collect()
    }

    /// None if a rotation has no route.
    fn key_switches(&self) -> Option<usize> {
        let giants: BTreeSet<i64> = self
            .matrix
            .rotations
            .iter()
            .map(|&steps| steps - self.baby(steps))
            .collect();
        let giant_steps = [0]
            .into_iter()
            .chain(giants.iter().copied())
            .zip(giants.iter().copied());
        self.baby_steps()
            .into_iter()
            .chain(giant_steps)
            .map(|(from, to)| self.length(to - from))
            .sum()
    }
}

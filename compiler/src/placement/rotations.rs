//! Rotations, and weighted sums of them, from the keys that are there.

use keyloom_ckks::Complex64;
use keyloom_input::Diagnostic;

use super::clear::is_whole;
use super::routes::Routes;
use super::{Clear, Placer, Sum, Term};
use crate::program::{Matrix, Shape, Value};

/// The entries of a sum's diagonals. So many take 1 GiB here, and several times that in HBM.
const MOST_ENTRIES: usize = 1 << 26;
/// With this many rows, a copy of the vector saves more in diagonals than its rotation costs.
const ROWS_WORTH_A_COPY: usize = 16;

impl Placer {
    /// The term for a rotation by any number of steps.
    pub fn rotation(&self, value: Value, steps: i64) -> Term {
        match steps.rem_euclid(self.slots() as i64) {
            0 => Term::linear(value),
            steps => Term::Rotation(value.id, steps),
        }
    }

    /// `rows * x` as a sum of diagonals times rotations. `is_padded` says that zeros follow `x`.
    pub fn matrix_times(
        &mut self,
        rows: &[Vec<Complex64>],
        x: Value,
        is_padded: bool,
    ) -> Result<Sum, Diagnostic> {
        let (height, width, slots) = (rows.len(), rows[0].len(), self.slots());
        // With a second copy of x after the first, the diagonals wrap around, and there are half as many.
        let wraps =
            is_padded && (ROWS_WORTH_A_COPY..=width).contains(&height) && 2 * width <= slots;
        let (mut source, mut first) = (x, 1 - height as i64);
        if wraps {
            let x = self.latest(x.id);
            let copy = self.rotate(x, -(width as i64))?;
            (source, first) = (self.program.sum(x, 1.0, copy.into())?, 0);
            self.program
                .set_bounds(source, self.program.estimate(copy).bounds);
        }
        let mut sum = Sum::of(Term::linear(source), 0.0.into());
        for offset in first..width as i64 {
            let diagonal = rows.iter().zip(offset..).map(|(row, column)| {
                let column = if wraps { column % width as i64 } else { column };
                let entry = usize::try_from(column)
                    .ok()
                    .and_then(|column| row.get(column));
                entry.copied().unwrap_or_default()
            });
            sum.add_term(
                self.rotation(source, offset),
                Clear::Vector(diagonal.collect()),
                slots,
            );
        }
        Ok(sum)
    }

    /// Rotations that are composed from smaller ones share the steps that they have in common.
    pub(super) fn rotate(&mut self, value: Value, steps: i64) -> Result<Value, Diagnostic> {
        let route = (!self.program.can_rotate_by(steps)).then(|| {
            self.routes
                .get_or_insert_with(|| Routes::new(&self.program))
                .to(steps)
        });
        let half = self.slots() as i64 / 2;
        let nearest_zero = |steps: i64| half - (half - steps).rem_euclid(2 * half);
        let mut route = route
            .flatten()
            .unwrap_or(vec![steps])
            .into_iter()
            .map(nearest_zero);
        route.try_fold(value, |value, steps| {
            if !self.rotations.contains_key(&(value.id, steps)) {
                let rotated = self.program.rotate(value, steps)?;
                self.rotations.insert((value.id, steps), rotated);
            }
            Ok(self.rotations[&(value.id, steps)])
        })
    }

    /// The weighted sum with one ModUp, at `working` and then at `end`. None if its keys aren't there.
    pub(super) fn hoist(
        &mut self,
        value: Value,
        weights: &[(i64, Clear)],
        working: Shape,
        end: Shape,
    ) -> Result<Option<Value>, Diagnostic> {
        let slots = self.slots();
        if weights.len() * slots > MOST_ENTRIES {
            return Err(Diagnostic::new(format!(
                "{} rotations of one value, each with a plaintext of {slots} slots, would not fit in HBM",
                weights.len()
            ))
            .help("use a smaller matrix, or a smaller ring"));
        }
        let diagonals = weights
            .iter()
            .map(|(steps, weight)| (*steps, (0..slots).map(|slot| weight.at(slot)).collect()));
        let matrix = Matrix::from_diagonals(slots, diagonals)?;
        if !self.program.has_keys_for(&matrix, working.level) {
            return Ok(None);
        }
        let lowered = Shape {
            level: working.level,
            scale: value.scale(),
        };
        let value = self.combine(&[(value, 1.0.into())], lowered)?;
        let ratio = working.scale / value.scale();
        let ratio = if is_whole(ratio) {
            ratio.round()
        } else {
            ratio
        };
        self.program.apply(&matrix, ratio, value, end).map(Some)
    }
}

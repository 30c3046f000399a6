//! Weighted sums of rotations, and matrices as such sums.

use keyloom_ckks::Complex64;
use keyloom_input::{Diagnostic, check_memory};

use super::{Placer, Sum, Term};
use crate::circuits::Encoded;
use crate::clear::{Clear, is_whole};
use crate::program::{Matrix, Value};
use crate::steps::{Note, Shape};

/// The entries of a sum's diagonals. So many take 1 GiB here, and several times that in HBM.
const MOST_ENTRIES: usize = 1 << 26;
/// While they are arranged, the diagonals stand in memory this many times.
const COPIES_IN_MEMORY: usize = 3;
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
            let copy = self.program.rotate_by_route(x, -(width as i64))?;
            (source, first) = (self.program.sum(x, 1.0, copy.into())?, 0);
            self.program.note(source, Note::RangeOf(copy.id));
        }
        reserve((first..width as i64).count().min(slots), height)?;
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

    /// The weighted sum as one matrix product, at `working` and then at `end`.
    pub(super) fn rotations(
        &mut self,
        value: Value,
        weights: &[(i64, Clear)],
        working: Shape,
        end: Shape,
    ) -> Result<Value, Diagnostic> {
        let slots = self.slots();
        if weights.len() * slots > MOST_ENTRIES {
            return Err(Diagnostic::new(format!(
                "{} rotations of one value, each with a plaintext of {slots} slots, would not fit in HBM",
                weights.len()
            ))
            .help("use a smaller matrix, or a smaller ring"));
        }
        reserve(weights.len(), COPIES_IN_MEMORY * slots)?;
        let filled = |weight: &Clear| {
            let mut diagonal = weight.in_slots(slots).to_vec();
            diagonal.resize(slots, Complex64::ZERO);
            diagonal
        };
        let nearest_zero = |steps: i64| {
            if steps > slots as i64 / 2 {
                steps - slots as i64
            } else {
                steps
            }
        };
        let diagonals = weights
            .iter()
            .map(|(steps, weight)| (nearest_zero(*steps), filled(weight)));
        let matrix = Matrix::from_diagonals(slots, diagonals)?;
        let value = self.combine(
            &[(value, 1.0.into())],
            Shape {
                level: working.level,
                scale: value.scale(),
            },
        )?;
        let ratio = working.scale / value.scale();
        let scale = if is_whole(ratio) {
            ratio.round()
        } else {
            ratio
        };
        self.program
            .apply(&matrix, Encoded { scale, slack: 1.0 }, value, end)
    }
}

/// Fails if the machine has no memory for these diagonals.
fn reserve(diagonals: usize, length: usize) -> Result<(), Diagnostic> {
    let what = format!("a matrix product of {diagonals} diagonals");
    check_memory(what, diagonals * length * size_of::<Complex64>())
}

//! The scales of a run of matrices that keep lengths, shared out for the least noise.
//!
//! Their product is fixed by the primes that they drop. A matrix whose diagonals have a short period has few
//! coefficients to round, so it can give bits to the others, as long as the ciphertext's own scale stays large.

use keyloom_ckks::Level;

use crate::noise;
use crate::program::{Matrix, Program};

/// Far more than the scales need to settle.
const ROUNDS: usize = 64;

pub(super) struct Scales {
    /// What each matrix is encoded at.
    pub encodings: Vec<f64>,
    /// How much larger each matrix's operand is than the smaller end of the run, and so how much more noise it bears.
    pub slacks: Vec<f64>,
    /// The noise that the run adds, over the size of a typical slot.
    pub noise: f64,
}

impl Scales {
    /// For slots of about `size`, scale included, that must grow by `gain` on the way down these levels.
    pub fn plan(
        program: &Program,
        matrices: &[Matrix],
        levels: &[Level],
        [size, gain]: [f64; 2],
    ) -> Self {
        let (count, rounding) = (matrices.len(), noise::of_rounding(program.params()));
        let divisor = |index: usize| program.divisor(levels[index], levels[index + 1]);
        // Matrix `k` adds `coarseness[k] * sizes[k] / sizes[k + 1]`, and its rescale `rounding / sizes[k + 1]`.
        let coarseness = matrices.iter().enumerate().map(|(index, matrix)| {
            ((matrix.offsets.len() * matrix.period) as f64 / 12.0).sqrt() / divisor(index)
        });
        let coarseness: Vec<f64> = coarseness.collect();
        let added =
            |sizes: &[f64], index: usize| (coarseness[index] * sizes[index]).hypot(rounding);

        let mut sizes = vec![size; count];
        sizes.push(size * gain);
        for _ in 0..ROUNDS {
            for index in 1..count {
                sizes[index] =
                    (added(&sizes, index - 1) * sizes[index + 1] / coarseness[index]).sqrt();
            }
        }
        let smallest = size.min(size * gain);
        Self {
            encodings: (0..count)
                .map(|index| divisor(index) * sizes[index + 1] / sizes[index])
                .collect(),
            slacks: sizes[..count]
                .iter()
                .map(|size| (size / smallest).max(1.0))
                .collect(),
            noise: (0..count)
                .map(|index| added(&sizes, index) / sizes[index + 1])
                .fold(0.0, f64::hypot),
        }
    }
}

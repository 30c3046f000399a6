//! The transform between slots and coefficients, as a few matrices with few diagonals.
//!
//! Each matrix is a run of an FFT's layers, scaled to keep lengths. The coefficients are left in
//! bit-reversed order, which the way back undoes. Slot `j` pairs coefficient `j`, as its real part,
//! with the coefficient half a polynomial later, as its imaginary part.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use keyloom_ckks::{BootstrapLayout, Complex64, Params};

use crate::program::{ByOffset, Matrix, Transforms, accumulate};

impl Transforms {
    /// For vectors that repeat every `period` slots.
    pub(super) fn new(params: &Params, layout: &BootstrapLayout, period: usize) -> Self {
        let gaps = |size: usize| (0..size.ilog2()).rev().map(|bit| 1 << bit);
        let forward: Vec<Layer> = gaps(period).map(Layer::Forward).collect();
        let inverse = gaps(params.slots()).map(|gap| {
            if gap < period {
                Layer::Inverse(gap)
            } else {
                Layer::Trace(gap)
            }
        });
        let matrix = |layers: Vec<Layer>| match product(&layers, period) {
            matrix if layout.fewest_keys => matrix.with_fewest_keys(),
            matrix => matrix,
        };
        let to_coefficients = runs(&forward, layout.to_coefficients.len())
            .into_iter()
            .rev();
        Self {
            to_coefficients: to_coefficients
                .map(|run| matrix(run.into_iter().rev().collect()))
                .collect(),
            to_slots: runs(&inverse.collect::<Vec<_>>(), layout.to_slots.len())
                .into_iter()
                .map(matrix)
                .collect(),
            i: std::iter::repeat_n(Complex64::I, params.slots()).collect(),
        }
    }
}

/// Mixes the slots that lie this far apart.
#[derive(Clone, Copy)]
enum Layer {
    Forward(usize),
    Inverse(usize),
    /// Adds them, which cancels the coefficients that a repeating vector doesn't use.
    Trace(usize),
}

impl Layer {
    fn gap(self) -> usize {
        let (Self::Forward(gap) | Self::Inverse(gap) | Self::Trace(gap)) = self;
        gap
    }

    /// The diagonals at `-gap`, 0 and `gap`, over one period of `2 gap` rows.
    fn diagonals(self) -> Vec<(isize, Vec<Complex64>)> {
        let gap = self.gap();
        let exponents = std::iter::successors(Some(1), |exponent| Some(exponent * 5 % (8 * gap)));
        let roots = exponents
            .take(gap)
            .map(|exponent| Complex64::cis(TAU * exponent as f64 / (8 * gap) as f64));
        let roots: Vec<Complex64> = roots.collect();
        // The weights of a pair's first and second slot, in its first and second row.
        let weights = |root: Complex64| match self {
            Self::Forward(_) => [[Complex64::ONE, root], [Complex64::ONE, -root]],
            Self::Inverse(_) => [[Complex64::ONE; 2], [root.conj(), -root.conj()]],
            Self::Trace(_) => [[Complex64::ONE; 2]; 2],
        };
        let diagonal = |shift: isize| {
            let entries = (0..2 * gap).map(|row| {
                let column = (row / gap)
                    .checked_add_signed(shift)
                    .filter(|&column| column < 2);
                column.map_or(Complex64::ZERO, |column| {
                    weights(roots[row % gap])[row / gap][column] * FRAC_1_SQRT_2
                })
            });
            (shift * gap as isize, entries.collect())
        };
        (-1..=1).map(diagonal).collect()
    }
}

/// Cuts the layers into runs. The first are the longest, as offsets wrap around in the widest layers.
fn runs(mut layers: &[Layer], count: usize) -> Vec<Vec<Layer>> {
    let mut runs = Vec::new();
    for left in (1..=count).rev() {
        let run;
        (run, layers) = layers.split_at(layers.len().div_ceil(left));
        runs.push(run.to_vec());
    }
    runs
}

/// The matrix that applies these layers in turn.
fn product(layers: &[Layer], period: usize) -> Matrix {
    let size = layers
        .iter()
        .map(|layer| 2 * layer.gap())
        .fold(period, usize::max);
    let mut product = ByOffset::from([(0, vec![Complex64::ONE; size])]);
    for layer in layers {
        let mut next = ByOffset::new();
        for (steps, weights) in layer.diagonals() {
            let moved = |index: usize| index.wrapping_add_signed(steps) & (size - 1);
            for (&offset, diagonal) in &product {
                accumulate(&mut next, size, moved(offset), |row| {
                    weights[row & (weights.len() - 1)] * diagonal[moved(row)]
                });
            }
        }
        product = next;
    }
    Matrix::new(size, product)
}

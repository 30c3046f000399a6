//! Sparse linear maps of slots.
//!
//! Their steps are usually chained, so a few keys serve a whole network.
//! Hoisting them would need every plaintext modulo P as well: ResNet-20 has some 700 of them.

use std::collections::BTreeMap;

use keyloom_ckks::{Complex64, Level, Params};
use keyloom_compiler::{Matrix, Plain, Program, Shape, Value};
use keyloom_input::Diagnostic;

/// `y[slot] = sum(diagonal[offset][slot] * x[slot + offset])`.
pub(super) struct Diagonals {
    slots: usize,
    by_offset: BTreeMap<i64, Vec<Complex64>>,
    /// How far beyond each diagonal the one in its imaginary part lies.
    partner: Option<i64>,
}

impl Diagonals {
    pub fn new(slots: usize) -> Self {
        let by_offset = BTreeMap::from([(0, vec![Complex64::ZERO; slots])]);
        Self {
            slots,
            by_offset,
            partner: None,
        }
    }

    pub fn add(&mut self, slot: usize, offset: i64, weight: f64) {
        let diagonal = self.by_offset.entry(offset);
        diagonal.or_insert_with(|| vec![Complex64::ZERO; self.slots])[slot] += weight;
    }

    /// Joins diagonals that are `distance` apart, as `a x + b y` is the real part of `(a - ib)(x + iy)`.
    /// This halves the plaintexts. The vector must be real, and only the product's real part is right.
    pub fn paired(mut self, distance: i64) -> Self {
        for (offset, diagonal) in std::mem::take(&mut self.by_offset) {
            if let Some(nearer) = self.by_offset.get_mut(&(offset - distance)) {
                nearer
                    .iter_mut()
                    .zip(diagonal)
                    .for_each(|(a, b)| a.im = -b.re);
                self.partner = Some(distance);
            } else {
                self.by_offset.insert(offset, diagonal);
            }
        }
        self
    }

    /// The product, at the level of `x`. One rescale takes it to the parameters' scale.
    pub fn times(self, program: &mut Program, mut x: Value) -> Result<Value, Diagnostic> {
        if let Some(distance) = self.partner {
            // At scale 1, `i` is a power of X, so this product spends nothing.
            let i = Plain::from_iter(vec![Complex64::I; self.slots]);
            let rotated = program.rotate(x, distance)?;
            let (level, scale) = (x.level(), x.scale());
            x = program.weighted_sum(&[(x, 1.0.into()), (rotated, i)], Shape { level, scale })?;
        }
        let scale = unscaled(program.params(), x.level()).scale;
        program.unscaled_matrix_product(&self.matrix()?.chained(), x, scale)
    }

    /// The product, rescaled. Its rotations are hoisted, which takes a key for each of them.
    pub fn times_hoisted(self, program: &mut Program, x: Value) -> Result<Value, Diagnostic> {
        program.matrix_product(&self.matrix()?, x)
    }

    fn matrix(self) -> Result<Matrix, Diagnostic> {
        Matrix::from_diagonals(self.slots, self.by_offset)
    }
}

/// The shape that one rescale takes from `level` to the parameters' scale.
pub(super) fn unscaled(params: &Params, level: Level) -> Shape {
    let scale = params.scale() * params.wide_q()[level.0] as f64;
    Shape { level, scale }
}

/// Adds to `x` its rotation by each of the steps in turn.
pub(super) fn fold(
    program: &mut Program,
    x: Value,
    steps: impl IntoIterator<Item = i64>,
) -> Result<Value, Diagnostic> {
    steps.into_iter().try_fold(x, |x, step| {
        let rotated = program.rotate(x, step)?;
        program.add(x, rotated)
    })
}

/// The powers of two from `first` up to, but without, `end`.
pub(super) fn doublings(first: usize, end: usize) -> impl Iterator<Item = i64> {
    (first.ilog2()..end.ilog2()).map(|bit| 1 << bit)
}

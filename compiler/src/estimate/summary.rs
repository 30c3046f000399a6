//! What the estimates need to know of a plaintext, gathered once.

use keyloom_ckks::{Complex64, Params};

use crate::noise;
use crate::range::{Bounds, Interval};
use crate::steps::Encoding;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Summary {
    values: Interval,
    length: usize,
    /// The largest sum of magnitudes in a row of a matrix.
    pub row_sum: f64,
    /// The largest root of a sum of squares in a row.
    pub row_norm: f64,
    /// The noise that encoding adds to a row, in the units of the values.
    pub noise: f64,
}

impl Summary {
    pub fn new(encoding: &Encoding, params: &Params) -> Self {
        let (entries, size, repeats) = match &encoding.diagonals {
            Some(run) => {
                let entries = &encoding.slots[run.first * run.size..];
                (&entries[..run.giant_steps.len() * run.size], run.size, true)
            }
            None => (&encoding.slots[..], encoding.slots.len().max(1), false),
        };
        let (mut rows, mut rounded) = (vec![(0.0, 0.0); size], 0.0_f64);
        for diagonal in entries.chunks(size) {
            for ((sum, squares), entry) in rows.iter_mut().zip(diagonal) {
                *sum += if entry.im == 0.0 {
                    entry.re.abs()
                } else {
                    entry.norm_sqr().sqrt()
                };
                *squares += entry.norm_sqr();
            }
            // One whole number in every slot is a constant polynomial, which needs no rounding.
            let whole = Complex64::from((diagonal[0].re * encoding.scale).round());
            let is_exact = (repeats || size == params.slots())
                && diagonal.iter().all(|entry| entry * encoding.scale == whole);
            rounded += if is_exact { 0.0 } else { 1.0 };
        }
        Self {
            // A matrix's bounds come from its rows' sums.
            values: match repeats {
                true => Interval::within(0.0, entries.iter().all(|entry| entry.im == 0.0)),
                false => Interval::around(entries.iter().copied()),
            },
            length: size,
            row_sum: rows.iter().map(|row| row.0).fold(0.0, f64::max),
            row_norm: rows.iter().map(|row| row.1).fold(0.0, f64::max).sqrt(),
            noise: noise::of_encoding(params) * rounded.sqrt() / encoding.scale.abs(),
        }
    }

    pub fn is_real(&self) -> bool {
        self.values.is_real
    }

    /// The bounds of a plaintext that is no matrix, times `gain`.
    pub fn bounds(&self, gain: f64, slots: usize) -> Bounds {
        Bounds::vector(self.values * gain.into(), Some(self.length), slots)
    }
}

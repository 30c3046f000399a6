//! The scale that values have at each level.
//!
//! Values at one level share a scale, so their sums and their products' sums need no correction.
//! A product of ciphertexts has no choice of scale: it gets the square over the prime, so any excess
//! doubles at each level. The *steady* scales are those that this never takes higher. A product with a
//! constant can end at any scale, and returns to the steady one when the excess has grown.

use keyloom_ckks::Level;

use crate::program::Program;
use crate::steps::Shape;

/// A scale this many bits from the steady one is given up as soon as that costs nothing.
const TIDY_BITS: f64 = 0.5;
/// If one prime is below this share of the scale, a rescale drops several primes, which keeps the scale steady.
const SMALL_PRIME: f64 = 0.3;

#[derive(Clone, Debug)]
pub(super) struct Scales {
    primes: Vec<f64>,
    steady: Vec<f64>,
    /// The scale of the first value at each level.
    taken: Vec<Option<f64>>,
}

impl Scales {
    /// For a program whose first input has this scale. A library's own scales are the steady ones, if it has any.
    pub fn new(program: &Program, input_scale: f64) -> Self {
        let params = program.params();
        let usual = params.scale().log2().round().exp2();
        // An input may have been encrypted at a scale of its own, or be a product that wasn't rescaled.
        let is_own = (input_scale / usual).log2().abs() > 0.9 && input_scale < usual.powf(1.5);
        let nominal = if is_own { input_scale } else { usual };
        let lowest = params
            .bootstrap()
            .map_or(0, |layout| layout.input_level().0);
        let primes: Vec<f64> = params.wide_q().iter().map(|&prime| prime as f64).collect();
        let mut below = nominal;
        let steady = primes.iter().enumerate().map(|(level, &prime)| {
            let bends = level > lowest && prime > SMALL_PRIME * nominal;
            below = if bends {
                (below * prime).sqrt().min(nominal)
            } else {
                nominal
            };
            below
        });
        let steady = program
            .policy
            .scales(params)
            .unwrap_or_else(|| steady.collect());
        Self {
            steady,
            taken: vec![None; primes.len()],
            primes,
        }
    }

    pub fn steady(&self, level: Level) -> f64 {
        self.steady[level.0]
    }

    /// A scale times the largest whole number that keeps it within the steady one. That costs no level.
    pub fn raise(&self, level: Level, scale: f64) -> f64 {
        scale * (self.steady(level) / scale * (1.0 + 1e-9)).floor().max(1.0)
    }

    /// The scale that a new value at this level should have.
    pub fn scale(&self, level: Level) -> f64 {
        let mut taken = (level.0..self.taken.len()).filter_map(|at| Some((at, self.taken[at]?)));
        let Some((above, scale)) = taken.next() else {
            return self.steady(level);
        };
        (level.0..above).rev().fold(scale, |scale, at| {
            let product = self.raise(Level(at), scale * scale / self.primes[at + 1]);
            let excess = (product / self.steady[at]).log2().abs();
            // The least excess is rounding, which must not be left to double.
            if (1e-14..TIDY_BITS).contains(&excess) {
                product
            } else {
                self.steady[at]
            }
        })
    }

    /// Notes a value, unless its scale is that of a product which has yet to be rescaled.
    pub fn note(&mut self, Shape { level, scale }: Shape) {
        if (scale / self.steady(level)).log2().abs() <= super::plan::MOST_EXCESS_BITS {
            self.taken[level.0].get_or_insert(scale);
        }
    }
}

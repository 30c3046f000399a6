//! A bootstrap's reduction modulo q_0: a sine, from the cosine of a fraction of its angle.

use std::f64::consts::TAU;

use keyloom_ckks::Level;
use keyloom_input::Diagnostic;

use super::interpolate;
use crate::noise::{self, Error};
use crate::program::{Program, Value};
use crate::steps::Shape;

/// ModRaise adds fewer than this many times q_0, but with odds below 2^-100.
pub(super) const RANGE: f64 = 16.0;
/// The levels of the cosine's polynomial in `T_2(x)`.
const COSINE_DEPTH: usize = 4;
/// The depth at which the cosine is ready. Every further level doubles its angle.
const COSINE: usize = 1 + COSINE_DEPTH;
/// log2 of what the sine magnifies an error in `x`, `T_2`, `T_4` and `T_8` by, for the likely multiples of q_0.
const POWER_GAIN_BITS: [f64; 4] = [7.4, 10.2, 8.2, 6.2];
/// The same for each doubling that follows a value.
const DOUBLING_GAIN_BITS: f64 = 1.7;
/// log2 of the sine's worst error from the cosine's series, with three doublings. With more it is negligible.
const SERIES_ERROR_BITS: f64 = -28.0;

/// The levels and scales of the reduction, by depth.
pub(super) struct Reduction {
    levels: Vec<Level>,
    scales: Vec<f64>,
    /// The sine's angle for a value of 1.
    angle: f64,
}

impl Reduction {
    /// Works back from the result, whose scale must turn `sin(2 pi m / ratio)` into `m`.
    pub fn plan(program: &Program, levels: Vec<Level>, ratio: f64) -> Self {
        let angle = TAU / ratio;
        let mut scales = vec![program.params().scale() / angle * steepening(ratio)];
        for (depth, pair) in levels.windows(2).enumerate().rev() {
            let halving = if (1..=COSINE_DEPTH).contains(&depth) {
                1.0
            } else {
                2.0
            };
            scales.insert(
                0,
                (halving * scales[0] * program.divisor(pair[0], pair[1])).sqrt(),
            );
        }
        Self {
            levels,
            scales,
            angle,
        }
    }

    /// The scale that [`Reduction::sine`] takes.
    pub fn input_scale(&self) -> f64 {
        self.scales[0]
    }

    /// From `x = (t - 1/4) / RANGE` to `sin(2 pi t)`, by doubling a fraction of the angle.
    pub fn sine(&self, program: &mut Program, x: Value) -> Result<Value, Diagnostic> {
        let turns = RANGE / f64::from(1 << self.doublings());
        let cosine = interpolate(
            |y| (TAU * turns * ((y + 1.0) / 2.0).sqrt()).cos(),
            1 << COSINE_DEPTH,
        );
        let y = self.double(program, x, 1)?;
        // The scales may swing widely, if levels of one prime and of two take turns. `error` judges them.
        let (levels, scale) = (&self.levels[1..=COSINE], self.scales[COSINE]);
        let cosine = program.chebyshev(y, &cosine, levels, scale, f64::INFINITY)?;
        (COSINE + 1..self.levels.len())
            .try_fold(cosine, |cosine, depth| self.double(program, cosine, depth))
    }

    /// What its roundings and its series add to a value of the result.
    pub fn error(&self, program: &Program) -> Error {
        let scales = &self.scales;
        let gain = |doublings: usize| (DOUBLING_GAIN_BITS * doublings as f64).exp2();
        let of_cosine = gain(self.doublings());
        let powers = POWER_GAIN_BITS.iter().zip(scales);
        let powers = powers.map(|(bits, scale)| bits.exp2() / scale);
        // The two quotients that the cosine's last product takes.
        let quotients = [scales[4], scales[4].powi(2) / scales[3]].map(|scale| of_cosine / scale);
        let cosines = scales[COSINE..].iter().rev().enumerate();
        let cosines = cosines.map(|(doublings, scale)| gain(doublings) / scale);
        let noise = powers.chain(quotients).chain(cosines).fold(0.0, f64::hypot);

        // A coefficient is a whole number: a product's scale over that of a low power.
        let weight = scales[3].min(scales[4]).powi(2) / scales[1].max(scales[2]);
        let series = match self.doublings() {
            3 => SERIES_ERROR_BITS.exp2(),
            _ => 0.0,
        };
        let error = Error {
            noise: noise * noise::of_rounding(program.params()),
            bias: series + of_cosine / weight / 2.0,
        };
        error.times(1.0 / self.angle)
    }

    fn doublings(&self) -> usize {
        self.levels.len() - 1 - COSINE
    }

    /// `2 x^2 - 1`. The planned scales hold the factor of two.
    fn double(&self, program: &mut Program, x: Value, depth: usize) -> Result<Value, Diagnostic> {
        let shape = Shape {
            level: self.levels[depth],
            scale: self.scales[depth],
        };
        let square = program.sum_of_products(&[(x, x)], None, shape)?;
        program.add(square, -1.0)
    }
}

/// Steepening the sine by this factor quarters its worst error over [-1, 1].
pub(super) fn steepening(ratio: f64) -> f64 {
    1.0 + (TAU / ratio).powi(2) / 8.0
}

//! The scales that OpenFHE gives each level.
//!
//! It calls the power of the scale that a value carries its *degree*: 1 when rescaled, 2 for a product.

use serde::Serialize;

use crate::Level;

/// OpenFHE's scaling technique.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "UPPERCASE")]
pub enum Technique {
    /// Every scale is a power of one power of two, and the user rescales.
    FixedManual,
    /// The same scales, with a rescale before each product.
    FixedAuto,
    /// Each level has the scale that a product of the level above comes to.
    FlexibleAuto,
    /// The same below a small top prime, which divides a fresh ciphertext's noise away.
    FlexibleAutoExt,
}

/// A technique, and the scales that follow from it.
#[derive(Clone, Debug, PartialEq)]
pub struct Scaling {
    technique: Technique,
    primes: Vec<f64>,
    /// By level.
    units: Vec<f64>,
}

impl Scaling {
    /// `q` must have two primes if the technique has a small top one.
    pub(super) fn new(technique: Technique, scale_bits: u32, q: &[u64]) -> Self {
        let primes: Vec<f64> = q.iter().map(|&prime| prime as f64).collect();
        let mut scaling = Self {
            technique,
            units: vec![f64::from(scale_bits).exp2(); q.len()],
            primes,
        };
        if !scaling.is_fixed() {
            let (top, first) = (q.len() - 1, scaling.has_small_top().into());
            for level in (0..=top).rev() {
                scaling.units[level] = match scaling.units.get(level + 1) {
                    Some(above) if top - level > first => above * above / scaling.primes[level + 1],
                    // At depth 0 no prime has the size of the scale.
                    _ if level == 0 => scaling.units[0],
                    _ => scaling.primes[level],
                };
            }
        }
        scaling
    }

    /// The technique.
    pub fn technique(&self) -> Technique {
        self.technique
    }

    /// Whether a rescale is taken to divide by a power of two, whatever its prime.
    pub fn is_fixed(&self) -> bool {
        matches!(
            self.technique,
            Technique::FixedManual | Technique::FixedAuto
        )
    }

    /// Whether operations rescale and align their own operands.
    pub fn is_automatic(&self) -> bool {
        self.technique != Technique::FixedManual
    }

    fn has_small_top(&self) -> bool {
        self.technique == Technique::FlexibleAutoExt
    }

    /// Whether this level has the small prime. Every value there has degree 2.
    pub fn is_extra(&self, level: Level) -> bool {
        self.has_small_top() && level.limbs() == self.units.len()
    }

    /// The scale at which a constant factor is encoded at this level.
    pub fn unit(&self, level: Level) -> f64 {
        self.units[level.0]
    }

    /// What a rescale from this level divides a scale by.
    pub fn divisor(&self, level: Level) -> f64 {
        if self.is_fixed() {
            self.unit(level)
        } else {
            self.primes[level.0]
        }
    }

    /// The scale of a value of this level and degree.
    pub fn scale(&self, level: Level, degree: u32) -> f64 {
        let unit = self.unit(level);
        let first = match self.is_extra(level) {
            true => self.units[level.0 - 1],
            false => unit,
        };
        (1..degree).fold(first, |scale, _| scale * unit)
    }

    /// The degree of a value that has just been encoded.
    pub fn fresh_degree(&self, level: Level) -> u32 {
        1 + u32::from(self.is_extra(level))
    }

    /// The degree of a value with this scale, unless OpenFHE has no such value.
    pub fn degree(&self, level: Level, scale: f64) -> Option<u32> {
        /// Scales that are reached by different routes differ by rounding, which each product doubles.
        const TOLERANCE: f64 = 1e-3;
        const MOST: u32 = 16;
        (self.fresh_degree(level)..=MOST)
            .find(|&degree| (scale / self.scale(level, degree) - 1.0).abs() < TOLERANCE)
    }
}

//! How OpenFHE brings two operands to one level and degree, as moves that suit plaintexts too.
//!
//! Its scales are labels, worked out in floats in a fixed order. Each is followed here to the bit,
//! beside the factor that the value really carries.

use keyloom_ckks::{Level, Params, Scaling};
use keyloom_input::Diagnostic;

use crate::steps::{Integer, Move, Shape};

/// An operand on its way.
#[derive(Clone, Debug)]
pub(super) struct Route<'a> {
    params: &'a Params,
    scaling: &'a Scaling,
    /// With the scale that OpenFHE would record.
    pub shape: Shape,
    pub degree: u32,
    /// Each with the level and the true scale that it leaves.
    pub moves: Vec<(Move, Shape)>,
    true_scale: f64,
}

impl<'a> Route<'a> {
    /// Refuses a scale that OpenFHE's values never have.
    pub fn new(params: &'a Params, shape: Shape) -> Result<Self, Diagnostic> {
        let scaling = super::openfhe::scaling(params);
        let degree = scaling.degree(shape.level, shape.scale).ok_or_else(|| {
            Diagnostic::new(format!(
                "OpenFHE has no scale of 2^{:.9} at level {}: its own there is 2^{:.9}",
                shape.scale.log2(),
                shape.level,
                params.scale_at(shape.level).log2()
            ))
            .help("leave the scales to OpenFHE's rules, or write this as a formula")
        })?;
        Ok(Self {
            params,
            scaling,
            shape,
            degree,
            moves: Vec::new(),
            true_scale: shape.scale,
        })
    }

    /// The share by which the recorded scale misstates the value.
    pub fn mismatch(&self) -> f64 {
        (self.true_scale / self.shape.scale - 1.0).abs()
    }

    pub fn unit(&self) -> f64 {
        self.scaling.unit(self.shape.level)
    }

    /// What OpenFHE multiplies by for a constant. It truncates, so a negative one is often a unit off.
    pub fn integer(&self, constant: f64) -> f64 {
        (constant * self.unit() + 0.5).trunc()
    }

    /// The factors that take a number of degree 1 to this value's degree.
    pub fn lifts(&self) -> Vec<u64> {
        let primes = self.params.wide_q()[..self.shape.level.limbs()].iter();
        let by_primes = self.scaling.is_fixed() && self.params.rules().lifts_by_primes;
        let factors = primes.rev().copied().filter(|_| by_primes);
        let factors = factors.chain(std::iter::repeat((self.unit() + 0.5) as u64));
        factors.take(self.degree as usize - 1).collect()
    }

    pub fn rescale(&mut self) -> Result<(), Diagnostic> {
        let level = self.shape.level;
        self.shape = Shape {
            level: level.spend(1, "a rescale")?,
            scale: self.shape.scale / self.scaling.divisor(level),
        };
        self.degree -= 1;
        self.record(Move::Rescale, 1.0 / self.params.wide_q()[level.0] as f64);
        Ok(())
    }

    /// The rescale that comes before a product.
    pub fn rescale_if_due(&mut self) -> Result<(), Diagnostic> {
        if self.scaling.is_automatic() && self.degree > 1 {
            self.rescale()?;
        }
        Ok(())
    }

    /// Brings the two to one level, and in the automatic modes to one degree.
    pub fn align(&mut self, other: &mut Self) -> Result<(), Diagnostic> {
        let (high, low) = match self.shape.level >= other.shape.level {
            true => (self, other),
            false => (other, self),
        };
        if !high.scaling.is_automatic() {
            high.drop_to(low.shape.level);
            return Ok(());
        }
        if high.degree.max(low.degree) > 2 {
            return Err(Diagnostic::new(
                "an operand is a product of three that was never rescaled",
            ));
        }
        let by_primes = high.scaling.is_fixed() && high.params.rules().lifts_by_primes;
        if high.shape.level > low.shape.level {
            if !by_primes {
                return high.descend_to(low);
            }
            if high.degree > low.degree {
                high.rescale()?;
            }
            high.drop_to(low.shape.level);
        }
        let (lesser, greater) = match high.degree < low.degree {
            true => (high, low),
            false => (low, high),
        };
        if by_primes {
            lesser.lift_to(greater);
        } else if lesser.degree < greater.degree {
            lesser.times(1.0);
        }
        Ok(())
    }

    /// Takes a fixed scale of degree 1 to the degree and the scale of another at its level.
    pub fn lift_to(&mut self, other: &Self) {
        if self.degree < other.degree {
            for factor in other.lifts() {
                self.record(
                    Move::Times(Integer::round(1.0).times(factor)),
                    factor as f64,
                );
            }
            (self.degree, self.shape.scale) = (other.degree, other.shape.scale);
        }
    }

    fn descend_to(&mut self, low: &Self) -> Result<(), Diagnostic> {
        let (level, above) = (low.shape.level, Level(low.shape.level.0 + 1));
        let (scale, unit) = (self.shape.scale, self.unit());
        let divisor = self.scaling.divisor(self.shape.level);
        // Before 1.6, FIXEDAUTO takes the scale of degree 1 here, and so loses the operand.
        let product_above = self.scaling.scale(above, 2);
        match (self.degree, low.degree) {
            (2, 1) if self.shape.level == above => return self.rescale(),
            (2, degree) => {
                let aim = if degree == 2 {
                    low.shape.scale
                } else {
                    product_above
                };
                self.times(aim / scale * divisor / unit);
                self.rescale()?;
            }
            (_, 2) => self.times(low.shape.scale / scale / unit),
            _ => self.times(product_above / scale / unit),
        }
        if low.degree == 1 {
            self.drop_to(above);
            self.rescale()?;
        }
        self.drop_to(level);
        self.shape.scale = low.shape.scale;
        Ok(())
    }

    /// A product with a constant that is there only to change the scale.
    fn times(&mut self, constant: f64) {
        let integer = self.integer(constant);
        self.shape.scale *= self.unit();
        self.degree += 1;
        self.record(Move::Times(Integer::round(integer)), integer);
    }

    fn drop_to(&mut self, level: Level) {
        if level < self.shape.level {
            self.shape.level = level;
            self.record(Move::Drop(level), 1.0);
        }
    }

    fn record(&mut self, step: Move, gain: f64) {
        self.true_scale *= gain;
        let shape = Shape {
            level: self.shape.level,
            scale: self.true_scale,
        };
        self.moves.push((step, shape));
    }
}

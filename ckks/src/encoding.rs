//! Between numbers and plaintexts.

use keyloom_input::Diagnostic;
use num_bigint::BigInt;
use num_complex::Complex64;
use num_traits::{FromPrimitive, ToPrimitive};

use crate::context::build;
use crate::ring::{Lifted, Prime, product, residue};
use crate::{Context, Level, Plaintext, Poly, slot_embedding};

impl Context {
    /// Encodes a real number for each of the first slots. The remaining slots are zero.
    pub fn encode(
        &self,
        values: &[f64],
        level: Level,
        scale: f64,
    ) -> Result<Plaintext, Diagnostic> {
        self.encode_complex(
            &values.iter().map(Complex64::from).collect::<Vec<_>>(),
            level,
            scale,
        )
    }

    /// Encodes a complex number for each of the first slots. The remaining slots are zero.
    pub fn encode_complex(
        &self,
        values: &[Complex64],
        level: Level,
        scale: f64,
    ) -> Result<Plaintext, Diagnostic> {
        let lifted = self.interpolate(values, level, scale)?;
        Ok(Plaintext::new(
            build(self.q(level), |_, prime| lifted.limb(prime)),
            scale,
        ))
    }

    /// As [`Context::encode_complex`], for values that will be encrypted. Under TenSEAL's context they
    /// repeat through the slots, which its own matrix products count on.
    #[doc(hidden)]
    pub fn encode_input(
        &self,
        values: &[Complex64],
        level: Level,
        scale: f64,
    ) -> Result<Plaintext, Diagnostic> {
        if !self.params().is_for_vectors() {
            return self.encode_complex(values, level, scale);
        }
        let copies = values
            .iter()
            .copied()
            .cycle()
            .take(self.params().slots().max(values.len()));
        self.encode_complex(&copies.collect::<Vec<_>>(), level, scale)
    }

    /// As [`Context::encode_complex`], over the primes `[P..., Q...]`, for a [`Diagonal`](crate::Diagonal).
    #[doc(hidden)]
    pub fn encode_extended(
        &self,
        values: &[Complex64],
        level: Level,
        scale: f64,
    ) -> Result<Poly, Diagnostic> {
        let lifted = self.interpolate(values, level, scale)?;
        Ok(build(self.pq(level), |_, prime| lifted.limb(prime)))
    }

    fn interpolate(
        &self,
        values: &[Complex64],
        level: Level,
        scale: f64,
    ) -> Result<Lifted, Diagnostic> {
        let slots = self.params().slots();
        if values.len() > slots {
            return Err(Diagnostic::new(format!(
                "there are {} values, and these parameters have {slots} slots",
                values.len()
            ))
            .help(match slots < self.params().n() / 2 {
                true => "split the values over several ciphertexts, or raise the batch size",
                false => "split the values over several ciphertexts, or raise log_n",
            }));
        }
        let mut coefficients = if self.params().rules().encodes_by_slots {
            slot_embedding::interpolate(values, slots, self.params().n(), scale)
        } else {
            self.embedding().interpolate(values, scale)
        };
        coefficients.iter_mut().for_each(|c| *c = c.round());
        self.check_fit(values, &coefficients, level, scale)?;
        Ok(Lifted::from_floats(self.params().width(), coefficients))
    }

    /// Encodes one number in every slot. Each limb repeats the residue of `round(value * scale)`.
    pub fn encode_constant(
        &self,
        value: f64,
        level: Level,
        scale: f64,
    ) -> Result<Plaintext, Diagnostic> {
        let rounded = (value * scale).round();
        self.check_fit(&[value.into()], &[rounded], level, scale)?;
        let integer = BigInt::from_f64(rounded).expect("what fits the modulus is finite");
        Ok(Plaintext::new(
            self.encode_integer(&integer, level).poly,
            scale,
        ))
    }

    /// One whole number in every slot, at scale 1, whatever its size.
    #[doc(hidden)]
    pub fn encode_integer(&self, integer: &BigInt, level: Level) -> Plaintext {
        let limb = |_, prime: &Prime| prime.constant(residue(integer, prime.modulus()));
        Plaintext::new(build(self.q(level), limb), 1.0)
    }

    /// The real parts of all the slots.
    pub fn decode(&self, plaintext: &Plaintext) -> Vec<f64> {
        self.decode_complex(plaintext)
            .into_iter()
            .map(|slot| slot.re)
            .collect()
    }

    /// All the slots.
    pub fn decode_complex(&self, plaintext: &Plaintext) -> Vec<Complex64> {
        let primes = self.q(plaintext.level());
        let mut coefficients = Lifted::centred_floats(primes, &plaintext.poly.limbs);
        // Fewer than N/2 slots use only evenly spaced coefficients. The others hold nothing but noise.
        let slots = self.params().slots();
        for run in coefficients.chunks_mut(self.params().n() / 2 / slots) {
            run[1..].fill(0.0);
        }
        let mut values = self.embedding().evaluate(&coefficients, plaintext.scale);
        values.truncate(slots);
        values
    }

    /// Whether the coefficients fill the modulus evenly, as after a wrong key or an overflow.
    pub fn is_garbage(&self, plaintext: &Plaintext) -> bool {
        let primes = self.q(plaintext.level());
        let quarter = product(primes).to_f64().unwrap_or(f64::INFINITY) / 4.0;
        let coefficients = Lifted::centred_floats(primes, &plaintext.poly.limbs);
        let large = coefficients
            .iter()
            .filter(|c| c.abs() >= quarter.min(Lifted::LARGEST_FLOAT));
        large.count() > coefficients.len() / 4
    }

    fn check_fit(
        &self,
        values: &[Complex64],
        coefficients: &[f64],
        level: Level,
        scale: f64,
    ) -> Result<(), Diagnostic> {
        self.params().check_level(level)?;
        if !(scale.is_finite() && scale > 0.0) {
            return Err(Diagnostic::new(format!(
                "the scale {scale} is not a positive number"
            )));
        }
        if let Some(slot) = values.iter().position(|value| !value.is_finite()) {
            return Err(Diagnostic::new(format!(
                "the value in slot {slot} is not a finite number"
            )));
        }
        let modulus = product(self.q(level));
        let limit = modulus.to_f64().unwrap_or(f64::INFINITY) / 2.0;
        if coefficients.iter().all(|c| c.abs() < limit) {
            return Ok(());
        }
        let largest = values.iter().map(|value| value.norm()).fold(0.0, f64::max);
        let safe_bits = (limit.min(f64::MAX).log2() - scale.log2().max(17.0)).ceil() - 1.0;
        Err(Diagnostic::new(format!(
            "the value {largest:.3e} overflows the modulus: the scale takes {:.0} of the {} bits at level {level}",
            scale.log2(),
            modulus.bits()
        ))
        .help(format!("keep magnitudes below 2^{safe_bits}, or use a smaller scale or a higher level")))
    }
}

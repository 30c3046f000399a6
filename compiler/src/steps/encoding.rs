//! Plaintexts before they are encoded, which is left until a device or the golden model needs them.

use std::sync::Arc;

use keyloom_ckks::{Ciphertext, Complex64, Context, Level, Plaintext, Poly};
use keyloom_input::Diagnostic;

use super::Integer;
use crate::target::Target;

/// One plaintext, or those of a matrix. Its scale is negative if it is subtracted.
#[derive(Clone, Debug)]
pub(crate) struct Encoding {
    pub slots: Arc<[Complex64]>,
    pub level: Level,
    pub scale: f64,
    pub diagonals: Option<Diagonals>,
    /// How it comes to its level and scale, if it isn't encoded there.
    pub descent: Option<Arc<Descent>>,
}

/// One of the ways in which OpenFHE changes the level or the scale of an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Move {
    Times(Integer),
    Rescale,
    Drop(Level),
}

/// A plaintext that is encoded as a fresh one, and then moved as a ciphertext would be.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Descent(pub Vec<Move>);

impl Descent {
    fn encode(
        &self,
        context: &Context,
        slots: &[Complex64],
        sign: f64,
    ) -> Result<Poly, Diagnostic> {
        let params = context.params();
        let fresh = context.encode_complex(slots, params.top_level(), params.scale())?;
        let mut value = Ciphertext::new([fresh.poly().clone(), fresh.poly().clone()], 1.0);
        for &step in self.0.iter().chain(&[Move::Times(Integer::round(sign))]) {
            let times = |integer: Integer, level| {
                context.mul_plain(&value, &context.encode_integer(&integer.into(), level))
            };
            value = match step {
                Move::Times(integer) => times(integer, value.level()),
                Move::Drop(level) => times(Integer::round(1.0), level),
                Move::Rescale => context.rescale(&value)?,
            };
        }
        Ok(value.polys()[0].clone())
    }
}

/// A run of the diagonals that lie one after another in [`Encoding::slots`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Diagonals {
    pub size: usize,
    pub first: usize,
    /// Each diagonal is stored rotated back by its giant step.
    pub giant_steps: Vec<i64>,
    /// Every diagonal repeats after this many slots.
    pub period: usize,
    /// The primes of P that the product uses.
    pub special_primes: usize,
}

/// The address of the slots, the level, the bits of the scale, the diagonals and the descent.
pub(crate) type Identity = (usize, Level, u64, Option<Diagonals>, Option<Arc<Descent>>);

impl Encoding {
    pub(crate) fn identity(&self) -> Identity {
        (
            Arc::as_ptr(&self.slots).addr(),
            self.level,
            self.scale.to_bits(),
            self.diagonals.clone(),
            self.descent.clone(),
        )
    }

    /// The limbs of all its polynomials.
    pub fn limbs(&self) -> usize {
        match &self.diagonals {
            Some(diagonals) => {
                diagonals.giant_steps.len() * (diagonals.special_primes + self.level.limbs())
            }
            None => self.level.limbs(),
        }
    }

    /// log2 of the equal rows that each of its stored rows stands for.
    pub fn log_repeat(&self, target: &Target) -> u32 {
        let diagonals = self.diagonals.as_ref();
        diagonals.map_or(0, |diagonals| target.log_repeat(diagonals.period))
    }

    /// Its one plaintext, if it is no matrix.
    pub fn encode(&self, context: &Context) -> Result<Plaintext, Diagnostic> {
        if let Some(descent) = &self.descent {
            let poly = descent.encode(context, &self.slots, self.scale.signum())?;
            return Ok(Plaintext::new(poly, self.scale.abs()));
        }
        let slots: Vec<_> = self
            .slots
            .iter()
            .map(|slot| slot * self.scale.signum())
            .collect();
        context.encode_complex(&slots, self.level, self.scale.abs())
    }

    /// Its polynomials, encoded one at a time. A matrix's `context` has only its own primes of P.
    pub fn polys(&self, context: &Context) -> impl Iterator<Item = Result<Poly, Diagnostic>> {
        let count = self
            .diagonals
            .as_ref()
            .map_or(1, |diagonals| diagonals.giant_steps.len());
        (0..count).map(move |index| {
            let Some(Diagonals {
                size,
                first,
                giant_steps,
                ..
            }) = &self.diagonals
            else {
                return Ok(self.encode(context)?.poly().clone());
            };
            let diagonal = &self.slots[(first + index) * size..][..*size];
            let start = (-giant_steps[index]).rem_euclid(*size as i64) as usize;
            let slots = diagonal
                .iter()
                .copied()
                .cycle()
                .skip(start)
                .take(context.params().slots());
            context.encode_extended(&slots.collect::<Vec<_>>(), self.level, self.scale)
        })
    }
}

//! The word that tells a compute unit which modulus to use.

use std::ops::Range;

use super::barrett::{Barrett, Divisor};
use crate::dsl::Wire;

pub(super) const NARROW: Barrett = Barrett::new(20..=32).unwrap();
pub(super) const WIDE_BITS: u32 = 62;
/// A wide modulus is `2^62 - delta`, where `delta` fits in this many bits.
pub(super) const DELTA_BITS: u32 = 26;

const NEGATED: Range<u32> = 0..33;
const MU: Range<u32> = NEGATED.end..NEGATED.end + 34;
const SHIFT: Range<u32> = MU.end..MU.end + NARROW.shift_bits();
const WIDE: u32 = SHIFT.end;
const PLAIN: u32 = WIDE + 1;

/// How a compute unit reduces its results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reduction {
    /// A word is two residues of this odd modulus of 20 to 32 bits. A chained unit needs it to be
    /// 1 modulo `2^17`, and divides each product by `2^34`.
    Narrow(u32),
    /// A word is one residue of this modulus `2^62 - c 2^17 + 1`, where `0 < c < 512`.
    Wide(u64),
    /// A word is two integers modulo `2^32`, and a product keeps its high half.
    Plain,
}

impl Reduction {
    /// The width of the encoded form.
    pub const BITS: u32 = PLAIN + 1;

    /// The value of the unit's `reduction_i` port. An unsupported modulus gives 0, which
    /// [`Reduction::decode`] refuses.
    pub fn encode(self) -> u128 {
        self.try_encode().unwrap_or(0)
    }

    /// The inverse of [`Reduction::encode`]; `None` for a word that no supported modulus gives.
    pub fn decode(word: u128) -> Option<Self> {
        let negated = word as u32;
        let candidates = [
            Self::Narrow(negated.wrapping_neg()),
            Self::Wide((1 << WIDE_BITS) - u64::from(negated)),
            Self::Plain,
        ];
        candidates
            .into_iter()
            .find(|c| c.try_encode() == Some(word))
    }

    fn try_encode(self) -> Option<u128> {
        let barrett = |negated: u128, mu: u128, shift: u32| {
            negated | mu << MU.start | u128::from(shift) << SHIFT.start
        };
        match self {
            Self::Narrow(q) => {
                let constants = NARROW.constants(q.into())?;
                let negated = (1 << NEGATED.end) - u128::from(q);
                Some(barrett(negated, constants.mu, constants.shift))
            }
            Self::Wide(t) => {
                let delta = (1u64 << WIDE_BITS).checked_sub(t)?;
                let has_form = t % (1 << 17) == 1 && delta + 1 < 1 << DELTA_BITS;
                has_form.then_some(u128::from(delta) | 1 << WIDE)
            }
            // The quotient by 2^32, which a factor of 1 passes on as the remainder.
            Self::Plain => {
                let shift = NARROW.constants(u32::MAX.into())?.shift;
                Some(barrett(1, 1 << 33, shift) | 1 << PLAIN)
            }
        }
    }
}

/// The fields of an encoded [`Reduction`] in a circuit.
#[derive(Clone, Copy)]
pub(super) struct Fields<'c> {
    pub divisor: Divisor<'c>,
    pub wide: Wire<'c>,
    pub plain: Wire<'c>,
}

impl<'c> Fields<'c> {
    pub fn of(word: Wire<'c>) -> Self {
        Self {
            divisor: Divisor {
                negated: word.bits(NEGATED).named("minus_q"),
                mu: word.bits(MU).named("mu"),
                shift: word.bits(SHIFT).named("shift"),
            },
            wide: word.bit(WIDE).named("wide"),
            plain: word.bit(PLAIN).named("plain"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const fn wide(c: u64) -> Reduction {
        Reduction::Wide((1 << 62) - (c << 17) + 1)
    }

    #[test]
    fn every_supported_modulus_survives_encoding() {
        let narrow = (20..=32).flat_map(|bits| [(1 << (bits - 1)) + 1, u32::MAX >> (32 - bits)]);
        let all = narrow.map(Reduction::Narrow).chain((1..512).map(wide));
        for reduction in all.chain([Reduction::Plain]) {
            let word = reduction.encode();
            assert_eq!(
                (Reduction::decode(word), word >> Reduction::BITS),
                (Some(reduction), 0)
            );
            assert_eq!(Reduction::decode(word ^ 1 << MU.start), None);
        }
    }

    #[test]
    fn other_moduli_encode_to_a_word_that_is_refused() {
        let narrow = [0, 1, (1 << 19) - 1, 1 << 20].map(Reduction::Narrow);
        let misshapen = [0, 1, (1 << 62) - 57, 1 << 62, u64::MAX].map(Reduction::Wide);
        for reduction in narrow
            .into_iter()
            .chain(misshapen)
            .chain([wide(0), wide(512)])
        {
            assert!(reduction.try_encode().is_none(), "{reduction:?}");
            assert_eq!(Reduction::decode(reduction.encode()), None);
        }
    }
}

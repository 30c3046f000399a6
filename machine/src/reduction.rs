//! The modulus word, which tells the lanes what to reduce their results by.
//!
//! Where a lane's word is one residue, it is just `2^62 - q`, or 0 for plain integers. Where a word
//! can be two, it has the fields below.

use std::ops::Range;

use crate::lane::{Lane, Width};

/// Minus the modulus. A wide one keeps only the bits that its shortfall from 2^62 has.
pub const NEGATED: Range<u32> = 0..33;
/// Barrett's reciprocal, `floor(2^(k + 33) / q)` for a modulus of `k` bits. A lane with no wide limbs has
/// minus its radix here, modulo q: the factor by which an idle second core passes a value on.
pub const MU: Range<u32> = NEGATED.end..NEGATED.end + 34;
/// How many bits the modulus has beyond the smallest size.
pub const SHIFT: Range<u32> = MU.end..MU.end + 4;
/// The bit that is set for a wide modulus.
pub const WIDE: u32 = SHIFT.end;
/// The bit that is set for plain integers.
pub const PLAIN: u32 = WIDE + 1;

const WIDE_LIMIT: u64 = 1 << Width::Wide.bits();

/// What the lanes reduce their results by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reduction {
    /// A word is two residues of this modulus.
    Narrow(u32),
    /// A word is one residue of this modulus.
    Wide(u64),
    /// Nothing: sums wrap at the width of the lane's primes, and a product drops its low bits.
    Plain,
}

impl Reduction {
    /// The width of the widest modulus word.
    pub const BITS: u32 = PLAIN + 1;

    /// The bits of a modulus word that this lane reads.
    pub fn bits(lane: &Lane) -> u32 {
        match lane.primes.width {
            Width::Narrow => Self::BITS,
            Width::Wide => Width::Wide.bits(),
        }
    }

    /// Its modulus word, unless the lane doesn't take this modulus.
    pub fn encode(self, lane: &Lane) -> Option<u128> {
        match lane.primes.width {
            Width::Narrow => self.in_fields(lane),
            Width::Wide => self.negated(lane),
        }
    }

    fn negated(self, lane: &Lane) -> Option<u128> {
        match self {
            Self::Narrow(_) => None,
            Self::Wide(q) => (lane.primes.takes(q)).then(|| (WIDE_LIMIT - q).into()),
            Self::Plain => Some(0),
        }
    }

    fn in_fields(self, lane: &Lane) -> Option<u128> {
        let barrett = |negated: u128, mu: u128, bits: u32| {
            let shift = bits - lane.primes.least_bits;
            negated | mu << MU.start | u128::from(shift) << SHIFT.start
        };
        match self {
            Self::Narrow(q) => lane.primes.takes(q.into()).then(|| {
                let (q, bits) = (u128::from(q), q.ilog2() + 1);
                let mu = match lane.mixes_widths() {
                    true => (1 << (bits + 33)) / q,
                    false => q - (1 << lane.primes.radix_bits()) % q,
                };
                barrett((1 << NEGATED.end) - q, mu, bits)
            }),
            Self::Wide(t) => (lane.mixes_widths() && lane.auxiliary.takes(t))
                .then(|| u128::from(WIDE_LIMIT - t) | 1 << WIDE),
            // Barrett's quotient by 2^32 is the high half, and a "modulus" of -1 passes it on.
            Self::Plain => Some(barrett(1, 1 << 33, Width::Narrow.bits()) | 1 << PLAIN),
        }
    }

    /// The inverse of [`Reduction::encode`].
    pub fn decode(word: u128, lane: &Lane) -> Option<Self> {
        let negated = word as u32;
        let candidates = [
            Self::Narrow(negated.wrapping_neg()),
            Self::Wide(WIDE_LIMIT - u64::from(negated)),
            Self::Wide(WIDE_LIMIT.wrapping_sub(word as u64)),
            Self::Plain,
        ];
        candidates
            .into_iter()
            .find(|candidate| candidate.encode(lane) == Some(word))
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
            let word = reduction.encode(&Lane::BARRETT).unwrap();
            let decode = |word| Reduction::decode(word, &Lane::BARRETT);
            assert_eq!(
                (decode(word), word >> Reduction::BITS),
                (Some(reduction), 0)
            );
            assert_eq!(decode(word ^ 1 << MU.start), None);
        }
    }

    #[test]
    fn wide_lanes_take_every_modulus_that_is_one_modulo_the_least_2n() {
        let moduli = [12_289, 65_537, (1 << 60) + 2049, (1 << 62) - 2047].map(Reduction::Wide);
        for reduction in moduli.into_iter().chain([wide(1), Reduction::Plain]) {
            let word = reduction.encode(&Lane::WIDE).unwrap();
            assert_eq!(Reduction::decode(word, &Lane::WIDE), Some(reduction));
        }
        for modulus in [0, 1, (1 << 40) + 1025, (1 << 62) + 1] {
            assert_eq!(Reduction::Wide(modulus).encode(&Lane::WIDE), None);
        }
    }

    #[test]
    fn other_moduli_have_no_word() {
        let narrow = [0, 1, (1 << 19) - 1, 1 << 20].map(Reduction::Narrow);
        let misshapen = [0, 1, (1 << 62) - 57, 1 << 62, u64::MAX].map(Reduction::Wide);
        for reduction in narrow
            .into_iter()
            .chain(misshapen)
            .chain([wide(0), wide(512)])
        {
            assert_eq!(reduction.encode(&Lane::BARRETT), None, "{reduction:?}");
        }
        let only_barrett = Reduction::Narrow((1 << 20) + (1 << 16) + 1);
        assert!(only_barrett.encode(&Lane::BARRETT).is_some());
        assert_eq!(only_barrett.encode(&Lane::TWO_CORES), None);
    }
}

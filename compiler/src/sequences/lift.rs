//! Base conversion: a polynomial over the integers, held as weighted limbs, and its residues.

use std::ops::Range;

use keyloom_ckks::{Level, OverflowCount};
use keyloom_machine::lane::Width;
use num_bigint::BigInt;

use super::builder::Builder;
use crate::integers::product;
use crate::ir::{Factor, Limb, Sum};
use crate::target::Modulus;

/// Starts a sum of fractions that have this many bits after the point, so that it rounds to the nearest.
pub(super) fn one_half(fraction_bits: u32) -> Sum {
    Sum::Scalar(1 << (fraction_bits - 1))
}

/// `constant + sum(limb * weight)` in each coefficient.
pub(super) struct Lift {
    pub terms: Vec<(Limb, BigInt)>,
    pub constant: BigInt,
}

/// A digit of the polynomial that is switched.
pub(super) struct Digit {
    pub primes: Range<usize>,
    pub lift: Lift,
}

impl Lift {
    /// The limbs are the shares `x (B/b)^-1 mod b`. A centred share comes with half its prime added.
    pub(super) fn of_shares(primes: &[Modulus], shares: &[Limb], centred: bool) -> Self {
        let base = product(primes);
        let weights: Vec<BigInt> = primes.iter().map(|prime| &base / prime.value).collect();
        let offsets = primes.iter().zip(&weights).filter(|_| centred);
        let offset: BigInt = offsets.map(|(prime, weight)| weight * prime.half()).sum();
        Self {
            terms: shares.iter().copied().zip(weights).collect(),
            constant: -offset,
        }
    }
}

/// What must be added to a share of [`Builder::remainder`]: a lone prime is centred by an offset.
pub(super) fn remainder_offset(primes: &[Modulus]) -> Sum {
    match primes {
        [prime] => Sum::Scalar(prime.half()),
        _ => Sum::ZERO,
    }
}

impl Builder<'_> {
    /// ModUp's first half: the digits of a polynomial in NTT form.
    pub(super) fn digits(&mut self, poly: &[Limb]) -> Vec<Digit> {
        let (target, level) = (self.target, Level(poly.len() - 1));
        let centred = target.params.centres_digits();
        let digit = |range: Range<usize>| {
            let primes = &target.q(level)[range.clone()];
            let shares = primes
                .iter()
                .zip(&poly[range.clone()])
                .map(|(&prime, &limb)| {
                    let offset = Sum::Scalar(if centred { prime.half() } else { 0 });
                    self.share(primes, prime, limb, offset)
                });
            Digit {
                lift: Lift::of_shares(primes, &shares.collect::<Vec<_>>(), centred),
                primes: range,
            }
        };
        target.params.digits(level).into_iter().map(digit).collect()
    }

    /// `offset + x (B/prime)^-1`, where `limb` is `x` in NTT form and `B` is the product of `base`.
    pub(super) fn share(
        &mut self,
        base: &[Modulus],
        prime: Modulus,
        limb: Limb,
        offset: Sum,
    ) -> Limb {
        let divisor = product(base) / prime.value * self.target.params.n();
        let (limb, multiple) = match self.multiples(limb)[..] {
            [only] => only,
            _ => (limb, 1),
        };
        let coefficients = self.unscaled_inverse_ntt(prime, limb);
        let factor = Factor::Scalar(prime.mul(prime.inverse(&divisor), multiple));
        self.mul_add(prime, offset, coefficients, factor)
    }

    /// The remainder nearest to zero, modulo the product of `primes`, from its shares.
    pub(super) fn remainder(&mut self, primes: &[Modulus], shares: &[Limb]) -> Lift {
        let mut lift = Lift::of_shares(primes, shares, primes.len() == 1);
        if primes.len() > 1 {
            let overflows = self.overflow_count(primes, shares);
            lift.terms.push((overflows, -product(primes)));
        }
        lift
    }

    /// The nearest whole number to the sum of each share over its prime.
    fn overflow_count(&mut self, primes: &[Modulus], shares: &[Limb]) -> Limb {
        let values: Vec<u64> = primes.iter().map(|prime| prime.value).collect();
        let count = OverflowCount::of(&values);
        let terms = shares.iter().zip(values);
        let terms: Vec<_> = terms
            .map(|(&share, prime)| self.fraction(count, share, prime))
            .collect();
        let fractions = self.dot(self.target.plain(), one_half(count.fraction_bits), terms);
        self.whole_part(fractions, count.fraction_bits)
    }

    /// The term, on plain integers, for a share over its prime.
    pub(super) fn fraction(
        &mut self,
        count: OverflowCount,
        mut share: Limb,
        prime: u64,
    ) -> (Limb, Factor) {
        // A plain product may drop more bits than the definition does.
        let mut excess = self.target.hardware.lane().plain_shift - count.shift;
        if count.reciprocal(prime) >> (self.target.width().bits() - excess) != 0 {
            // Only a tiny prime has so large a reciprocal, so its share has room for those bits.
            let roomy = self.target.t()[0];
            share = self.mul_add(
                roomy,
                Sum::ZERO,
                share,
                Factor::Scalar(1 << std::mem::take(&mut excess)),
            );
        }
        (share, Factor::Scalar(count.reciprocal(prime) << excess))
    }

    pub(super) fn whole_part(&mut self, fractions: Limb, fraction_bits: u32) -> Limb {
        let shift = Factor::Scalar(1 << (self.target.hardware.lane().plain_shift - fraction_bits));
        self.mul_add(self.target.plain(), Sum::ZERO, fractions, shift)
    }

    /// The same integers in limbs of that width.
    pub(super) fn lift_in_width(&mut self, lift: &Lift, width: Width) -> Lift {
        let terms = lift.terms.iter().flat_map(|(limb, weight)| {
            let pieces = self.in_width(*limb, width).into_iter();
            pieces.map(move |(piece, shift)| (piece, weight << shift))
        });
        Lift {
            terms: terms.collect(),
            constant: lift.constant.clone(),
        }
    }

    /// `start + lift * factor` modulo `prime`, as coefficients. A limb as `start` must already
    /// hold the lift's constant.
    pub(super) fn convert(
        &mut self,
        lift: &Lift,
        prime: Modulus,
        factor: u64,
        start: Option<Limb>,
    ) -> Limb {
        let scaled = |weight| prime.mul(prime.residue(weight), factor);
        let start = start.map_or(Sum::Scalar(scaled(&lift.constant)), Sum::Limb);
        let pairs = lift.terms.iter();
        let pairs = pairs.map(|(limb, weight)| (*limb, Factor::Scalar(scaled(weight))));
        self.dot(prime, start, pairs)
    }

    /// `lift * factor` modulo `prime`, in NTT form.
    pub(super) fn residue(&mut self, lift: &Lift, prime: Modulus, factor: u64) -> Limb {
        let coefficients = self.convert(lift, prime, factor, None);
        self.ntt(prime, coefficients)
    }

    /// Divides by the primes above `level`, and rounds.
    pub(super) fn rescale(&mut self, poly: &[Limb], level: Level) -> Vec<Limb> {
        let (kept, dropped) = self.target.q(Level(poly.len() - 1)).split_at(level.limbs());
        let offset = remainder_offset(dropped);
        let shares = dropped.iter().zip(&poly[kept.len()..]);
        let shares: Vec<Limb> = shares
            .map(|(&prime, &limb)| self.share(dropped, prime, limb, offset))
            .collect();
        let (remainder, divisor) = (self.remainder(dropped, &shares), product(dropped));
        let divide = |(&prime, &limb): (&Modulus, &Limb)| {
            let inverse = prime.inverse(&divisor);
            let correction = self.residue(&remainder, prime, prime.value - inverse);
            self.mul_add(prime, correction, limb, Factor::Scalar(inverse))
        };
        kept.iter().zip(poly).map(divide).collect()
    }
}

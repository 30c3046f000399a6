//! Key switching and division, written straight from their definitions in docs/parameters.md.

use num_bigint::BigInt;
use num_traits::Signed;

use super::integers::{Integers, add, centre, crt_term, lift, mul, product};
use crate::{HybridKey, Level, Params};

/// The integers that ModUp makes of one digit.
fn raise(a: &[BigInt], primes: &[u64], centred: bool) -> Integers {
    let modulus = product(primes);
    let term = |c: &BigInt, q: u64| {
        let (y, cofactor) = crt_term(c, &modulus, q);
        cofactor * if centred { centre(&y, &q.into()) } else { y }
    };
    a.iter()
        .map(|c| primes.iter().map(|&q| term(c, q)).sum())
        .collect()
}

/// Divides by the product of `primes`, and checks that this rounds to nearest but for near ties.
pub fn divide(a: &[BigInt], primes: &[u64]) -> Integers {
    let divisor = product(primes);
    let f = primes.iter().min().unwrap().ilog2().min(19);
    let s = if *primes.iter().max().unwrap() < 1 << 32 {
        32
    } else {
        62
    };
    let quotient = |c: &BigInt| {
        let (mut sum, mut fraction) = (BigInt::ZERO, BigInt::from(1 << (f - 1)));
        for &p in primes {
            let (y, cofactor) = crt_term(c, &divisor, p);
            fraction += (&y * ((BigInt::from(1) << (s + f)) / p)) >> s;
            sum += y * cofactor;
        }
        let remainder = match primes {
            [_] => centre(c, &divisor),
            _ => sum - (fraction >> f) * &divisor,
        };
        assert!(remainder.abs() << f <= &divisor * ((1 << (f - 1)) + 2 * primes.len()));
        assert_eq!((c - &remainder) % &divisor, BigInt::ZERO);
        (c - remainder) / &divisor
    };
    a.iter().map(quotient).collect()
}

pub fn raised_digits(params: &Params, a: &[BigInt], level: Level) -> Vec<Integers> {
    let digits = params.digits(level).into_iter();
    digits
        .map(|digit| raise(a, &params.wide_q()[digit], params.centres_digits()))
        .collect()
}

pub fn inner_products(
    params: &Params,
    digits: impl Iterator<Item = Integers> + Clone,
    key: &HybridKey,
    level: Level,
) -> [Integers; 2] {
    let primes = [params.wide_p(), &params.wide_q()[..level.limbs()]].concat();
    [0, 1].map(|half| {
        let terms = digits
            .clone()
            .zip(key.digits())
            .map(|(digit, key)| mul(&digit, &lift(&key[half], &primes)));
        terms.reduce(|a, b| add(&a, &b)).unwrap()
    })
}

pub fn key_products(params: &Params, a: &[BigInt], key: &HybridKey, level: Level) -> [Integers; 2] {
    inner_products(
        params,
        raised_digits(params, a, level).into_iter(),
        key,
        level,
    )
}

pub fn switch(params: &Params, a: &[BigInt], key: &HybridKey, level: Level) -> [Integers; 2] {
    key_products(params, a, key, level).map(|sum| divide(&sum, params.wide_p()))
}

/// `P a`.
pub fn extend(params: &Params, a: &[BigInt]) -> Integers {
    a.iter().map(|c| c * product(params.wide_p())).collect()
}

/// Divides by P and by the primes between two levels.
pub fn settle(params: &Params, a: &[BigInt], from: Level, to: Level) -> Integers {
    divide(
        a,
        &[params.wide_p(), &params.wide_q()[to.limbs()..from.limbs()]].concat(),
    )
}

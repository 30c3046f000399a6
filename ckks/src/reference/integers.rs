//! The ring `Z[X]/(X^N + 1)` in big integers, with no transform and none of the model's arithmetic.

use num_bigint::BigInt;
use num_traits::{Euclid, Signed, ToPrimitive};

use crate::{Params, Poly};

/// Coefficients, lowest first.
pub type Integers = Vec<BigInt>;

pub fn product(primes: &[u64]) -> BigInt {
    primes.iter().product()
}

pub fn centre(value: &BigInt, modulus: &BigInt) -> BigInt {
    let half: BigInt = modulus / 2;
    (value + &half).rem_euclid(modulus) - half
}

pub fn reduce(a: &[BigInt], primes: &[u64]) -> Integers {
    let modulus = product(primes);
    a.iter().map(|c| centre(c, &modulus)).collect()
}

pub fn add(a: &[BigInt], b: &[BigInt]) -> Integers {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}

pub fn neg(a: &[BigInt]) -> Integers {
    a.iter().map(|c| -c).collect()
}

pub fn mul(a: &[BigInt], b: &[BigInt]) -> Integers {
    let terms = a
        .iter()
        .enumerate()
        .flat_map(|(i, a)| b.iter().enumerate().map(move |(j, b)| (i + j, a * b)));
    collect(a.len(), terms)
}

/// `a(X^element)`.
pub fn substitute(a: &[BigInt], element: u32) -> Integers {
    collect(
        a.len(),
        (0..).step_by(element as usize).zip(a.iter().cloned()),
    )
}

/// Sums terms of any power, with `X^n = -1`.
fn collect(n: usize, terms: impl Iterator<Item = (usize, BigInt)>) -> Integers {
    let mut sum = vec![BigInt::ZERO; n];
    for (power, term) in terms {
        sum[power % n] += if power % (2 * n) < n { term } else { -term };
    }
    sum
}

/// The bit length of the largest coefficient.
pub fn bits(a: &[BigInt]) -> u64 {
    a.iter().map(|c| c.abs().bits()).max().unwrap()
}

/// `value (M/q)^-1 mod q`, and `M/q`.
pub fn crt_term(value: &BigInt, modulus: &BigInt, q: u64) -> (BigInt, BigInt) {
    let (cofactor, q) = (modulus / q, BigInt::from(q));
    (
        (value * cofactor.modinv(&q).unwrap()).rem_euclid(&q),
        cofactor,
    )
}

/// The centred coefficients of the first limbs of a polynomial in NTT form.
pub fn lift(poly: &Poly, primes: &[u64]) -> Integers {
    let modulus = product(primes);
    let limbs = primes.iter().enumerate().map(|(index, &q)| {
        let (inverse, cofactor) = crt_term(&1.into(), &modulus, q);
        let unit = inverse * cofactor;
        interpolate(&poly.wide_limb(index), q)
            .into_iter()
            .map(|c| c * &unit)
            .collect::<Integers>()
    });
    reduce(&limbs.reduce(|a, b| add(&a, &b)).unwrap(), primes)
}

/// The polynomial in NTT form that has these coefficients.
pub fn transform(params: &Params, a: &[BigInt], primes: &[u64]) -> Poly {
    let limb = |&q: &u64| {
        let value = |&x: &u64| {
            a.iter()
                .rfold(BigInt::ZERO, |sum, c| (sum * x + c).rem_euclid(&q.into()))
        };
        points(a.len(), q)
            .iter()
            .map(|x| value(x).to_u64().unwrap())
            .collect()
    };
    Poly::from_wide_limbs(params, primes.iter().map(limb).collect())
}

fn times(a: u64, b: u64, q: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(q)) as u64
}

fn power(base: u64, exponent: u64, q: u64) -> u64 {
    BigInt::from(base)
        .modpow(&exponent.into(), &q.into())
        .to_u64()
        .unwrap()
}

/// Where a limb's values lie: odd powers of the smallest root of `X^n + 1`, in bit-reversed order.
fn points(n: usize, q: u64) -> Vec<u64> {
    let odd_powers = |root: u64| -> Vec<u64> {
        std::iter::successors(Some(root), |x| Some(times(times(*x, root, q), root, q)))
            .take(n)
            .collect()
    };
    let mut candidates = (2..).map(|base| power(base, (q - 1) / (2 * n as u64), q));
    let root = candidates
        .find(|&root| power(root, n as u64, q) == q - 1)
        .unwrap();
    let points = odd_powers(odd_powers(root).into_iter().min().unwrap());
    (0..n)
        .map(|i| points[i.reverse_bits() >> (usize::BITS - n.ilog2())])
        .collect()
}

/// Coefficient `k` is the mean of `value / point^k`.
fn interpolate(values: &[u64], q: u64) -> Vec<u64> {
    let n = values.len();
    let mut sums = vec![0; n];
    for (&value, point) in values.iter().zip(points(n, q)) {
        let (inverse, mut term) = (
            power(point, q - 2, q),
            times(value, power(n as u64, q - 2, q), q),
        );
        for sum in &mut sums {
            (*sum, term) = ((*sum + term) % q, times(term, inverse, q));
        }
    }
    sums
}

//! Eight residues at a time, and the choice of instruction set.
//!
//! Primes fill all 32 bits, so nothing is reduced lazily. R is Montgomery's radix, 2^32.

use std::array::from_fn;

use crate::modular::word_inverse;

pub(super) const LANES: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Modulus<V> {
    pub q: V,
    /// `q^-1 mod R`.
    pub inverse: V,
}

impl<V: Vector> Modulus<V> {
    #[inline(always)]
    pub fn new(q: u32) -> Self {
        Self {
            q: V::splat(q),
            inverse: V::splat(word_inverse(q.into()) as u32),
        }
    }
}

pub(super) trait Vector: Copy {
    /// An unreduced sum of up to 2^16 products.
    type Sum: Copy;

    fn splat(value: u32) -> Self;
    fn load(values: &[u32; LANES]) -> Self;
    fn store(self) -> [u32; LANES];
    /// Lane `i` takes lane `i / K`.
    fn spread<const K: usize>(self) -> Self;
    /// Exchanges the odd blocks of `K` lanes in `self` with the even ones in `other`.
    fn transpose<const K: usize>(self, other: Self) -> (Self, Self);
    fn add(self, other: Self, m: Modulus<Self>) -> Self;
    fn sub(self, other: Self, m: Modulus<Self>) -> Self;
    /// `self * other / R mod q`; only `other` need be below q.
    fn mul(self, other: Self, m: Modulus<Self>) -> Self;
    /// The sum that holds just this value.
    fn widen(self) -> Self::Sum;
    fn mul_add(self, other: Self, sum: Self::Sum) -> Self::Sum;
    /// `sum / R^2 mod q`.
    fn reduce(sum: Self::Sum, m: Modulus<Self>) -> Self;
}

/// A loop written once for every instruction set. `run` must be inlined for that to take effect.
pub(super) trait Kernel {
    fn run<V: Vector>(self);
}

pub(super) fn run(kernel: impl Kernel) {
    #[cfg(target_arch = "x86_64")]
    let Err(kernel) = super::avx2::try_run(kernel) else {
        return;
    };
    kernel.run::<Portable>();
}

/// The fallback for any processor.
pub(super) type Portable = [u32; LANES];

/// `a - b mod q`.
#[inline]
pub(super) fn difference(a: u32, b: u32, q: u32) -> u32 {
    a.wrapping_sub(b).wrapping_add(if a < b { q } else { 0 })
}

/// The high half of the multiple of q whose low half is `low`.
fn cancel(low: u32, m: Modulus<Portable>) -> u32 {
    ((u64::from(low.wrapping_mul(m.inverse[0])) * u64::from(m.q[0])) >> 32) as u32
}

fn montgomery(value: u64, m: Modulus<Portable>) -> u32 {
    difference((value >> 32) as u32, cancel(value as u32, m), m.q[0])
}

impl Vector for Portable {
    type Sum = [u128; LANES];

    fn splat(value: u32) -> Self {
        [value; LANES]
    }

    fn load(values: &[u32; LANES]) -> Self {
        *values
    }

    fn store(self) -> [u32; LANES] {
        self
    }

    fn spread<const K: usize>(self) -> Self {
        from_fn(|i| self[i / K])
    }

    fn transpose<const K: usize>(self, other: Self) -> (Self, Self) {
        (
            from_fn(|i| if i & K == 0 { self[i] } else { other[i ^ K] }),
            from_fn(|i| if i & K == 0 { self[i ^ K] } else { other[i] }),
        )
    }

    fn add(self, other: Self, m: Modulus<Self>) -> Self {
        from_fn(|i| difference(self[i], m.q[0] - other[i], m.q[0]))
    }

    fn sub(self, other: Self, m: Modulus<Self>) -> Self {
        from_fn(|i| difference(self[i], other[i], m.q[0]))
    }

    fn mul(self, other: Self, m: Modulus<Self>) -> Self {
        from_fn(|i| montgomery(u64::from(self[i]) * u64::from(other[i]), m))
    }

    fn widen(self) -> Self::Sum {
        self.map(u128::from)
    }

    fn mul_add(self, other: Self, sum: Self::Sum) -> Self::Sum {
        from_fn(|i| sum[i] + u128::from(self[i]) * u128::from(other[i]))
    }

    fn reduce(sum: Self::Sum, m: Modulus<Self>) -> Self {
        sum.map(|sum| {
            montgomery(
                (sum >> 32) as u64 + u64::from(m.q[0] - cancel(sum as u32, m)),
                m,
            )
        })
    }
}

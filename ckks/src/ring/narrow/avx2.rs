//! [`Vector`] in AVX2.
//!
//! Safety: `Avx2` is private, and only `try_run` instantiates code with it, after detecting AVX2.
//! No intrinsic here touches memory.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::mem::transmute;

use super::vector::{Kernel, LANES, Modulus, Vector};

/// Runs the kernel, or hands it back if the processor lacks AVX2.
pub(super) fn try_run<K: Kernel>(kernel: K) -> Result<(), K> {
    #[target_feature(enable = "avx2")]
    fn run(kernel: impl Kernel) {
        kernel.run::<Avx2>();
    }
    /// The same code, for which the compiler then has mask registers and twice as many vectors.
    #[target_feature(enable = "avx2,avx512f,avx512vl,avx512dq")]
    fn run_with_masks(kernel: impl Kernel) {
        kernel.run::<Avx2>();
    }
    if !is_x86_feature_detected!("avx2") {
        return Err(kernel);
    }
    if is_x86_feature_detected!("avx512vl") && is_x86_feature_detected!("avx512dq") {
        unsafe { run_with_masks(kernel) };
    } else {
        unsafe { run(kernel) };
    }
    Ok(())
}

#[derive(Clone, Copy)]
struct Avx2(__m256i);

/// Four sums, each held as its value mod 2^64 and the total of its terms' high halves.
#[derive(Clone, Copy)]
struct Sums {
    wrapped: __m256i,
    highs: __m256i,
}

const ODD_LANES: i32 = 0b1010_1010;

#[inline(always)]
fn odd_to_even(x: __m256i) -> __m256i {
    unsafe { _mm256_shuffle_epi32::<0b11_11_01_01>(x) }
}

#[inline(always)]
fn high_halves(even: __m256i, odd: __m256i) -> Avx2 {
    unsafe { Avx2(_mm256_blend_epi32::<ODD_LANES>(odd_to_even(even), odd)) }
}

/// The multiples of q that have the same low halves as `x`.
#[inline(always)]
fn cancel(x: __m256i, m: Modulus<Avx2>) -> __m256i {
    unsafe { _mm256_mul_epu32(_mm256_mul_epu32(x, m.inverse.0), m.q.0) }
}

#[inline(always)]
fn montgomery(even: __m256i, odd: __m256i, m: Modulus<Avx2>) -> Avx2 {
    high_halves(even, odd).sub(high_halves(cancel(even, m), cancel(odd, m)), m)
}

impl Sums {
    #[inline(always)]
    fn mul_add(self, a: __m256i, b: __m256i) -> Self {
        unsafe {
            let product = _mm256_mul_epu32(a, b);
            Self {
                wrapped: _mm256_add_epi64(self.wrapped, product),
                highs: _mm256_add_epi64(self.highs, _mm256_srli_epi64::<32>(product)),
            }
        }
    }

    /// Values below 2^49 that are congruent to the sums divided by R.
    #[inline(always)]
    fn fold(self, m: Modulus<Avx2>) -> __m256i {
        unsafe {
            let lows = _mm256_sub_epi64(self.wrapped, _mm256_slli_epi64::<32>(self.highs));
            let quotient = _mm256_add_epi64(self.highs, _mm256_srli_epi64::<32>(lows));
            let raised = _mm256_add_epi64(quotient, _mm256_srli_epi64::<32>(m.q.0));
            _mm256_sub_epi64(raised, _mm256_srli_epi64::<32>(cancel(self.wrapped, m)))
        }
    }
}

impl Vector for Avx2 {
    type Sum = [Sums; 2];

    #[inline(always)]
    fn splat(value: u32) -> Self {
        unsafe { Self(_mm256_set1_epi32(value as i32)) }
    }

    #[inline(always)]
    fn load(values: &[u32; LANES]) -> Self {
        unsafe { Self(transmute::<[u32; LANES], __m256i>(*values)) }
    }

    #[inline(always)]
    fn store(self) -> [u32; LANES] {
        unsafe { transmute(self.0) }
    }

    #[inline(always)]
    fn spread<const K: usize>(self) -> Self {
        let sources = Self::load(&[0, 1, 2, 3, 4, 5, 6, 7].spread::<K>());
        unsafe { Self(_mm256_permutevar8x32_epi32(self.0, sources.0)) }
    }

    #[inline(always)]
    fn transpose<const K: usize>(self, other: Self) -> (Self, Self) {
        let (x, y) = (self.0, other.0);
        let (x, y) = unsafe {
            match K {
                4 => (
                    _mm256_permute2x128_si256::<0x20>(x, y),
                    _mm256_permute2x128_si256::<0x31>(x, y),
                ),
                2 => (_mm256_unpacklo_epi64(x, y), _mm256_unpackhi_epi64(x, y)),
                _ => (
                    _mm256_blend_epi32::<ODD_LANES>(x, _mm256_slli_epi64::<32>(y)),
                    high_halves(x, y).0,
                ),
            }
        };
        (Self(x), Self(y))
    }

    #[inline(always)]
    fn add(self, other: Self, m: Modulus<Self>) -> Self {
        self.sub(Self(unsafe { _mm256_sub_epi32(m.q.0, other.0) }), m)
    }

    #[inline(always)]
    fn sub(self, other: Self, m: Modulus<Self>) -> Self {
        unsafe {
            let no_borrow = _mm256_cmpeq_epi32(_mm256_max_epu32(self.0, other.0), self.0);
            let difference = _mm256_sub_epi32(self.0, other.0);
            Self(_mm256_add_epi32(
                difference,
                _mm256_andnot_si256(no_borrow, m.q.0),
            ))
        }
    }

    #[inline(always)]
    fn mul(self, other: Self, m: Modulus<Self>) -> Self {
        unsafe {
            let odd = _mm256_mul_epu32(odd_to_even(self.0), odd_to_even(other.0));
            montgomery(_mm256_mul_epu32(self.0, other.0), odd, m)
        }
    }

    #[inline(always)]
    fn widen(self) -> Self::Sum {
        unsafe {
            let highs = _mm256_setzero_si256();
            [
                Sums {
                    wrapped: _mm256_blend_epi32::<ODD_LANES>(self.0, highs),
                    highs,
                },
                Sums {
                    wrapped: _mm256_srli_epi64::<32>(self.0),
                    highs,
                },
            ]
        }
    }

    #[inline(always)]
    fn mul_add(self, other: Self, [even, odd]: Self::Sum) -> Self::Sum {
        [
            even.mul_add(self.0, other.0),
            odd.mul_add(odd_to_even(self.0), odd_to_even(other.0)),
        ]
    }

    #[inline(always)]
    fn reduce([even, odd]: Self::Sum, m: Modulus<Self>) -> Self {
        montgomery(even.fold(m), odd.fold(m), m)
    }
}

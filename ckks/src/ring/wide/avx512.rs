//! [`Lanes`] in AVX-512.
//!
//! Safety: `Avx512` is private, and only `try_run` instantiates code with it, after detecting the
//! features that it uses. No intrinsic here touches memory.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::array::from_fn;
use std::mem::transmute;

use super::lanes::{Factor, Kernel, Lanes, Modulus};
use crate::ring::limb::Word;

/// The size of the operands that IFMA's multiplier takes.
const IFMA_BITS: u32 = 52;

/// Runs the kernel, or hands it back if the processor lacks AVX-512.
pub(super) fn try_run<K: Kernel>(kernel: K) -> Result<(), K> {
    #[target_feature(enable = "avx512f,avx512dq")]
    fn run(kernel: impl Kernel) {
        kernel.run::<Avx512<false>>();
    }
    #[target_feature(enable = "avx512f,avx512dq,avx512ifma")]
    fn run_with_ifma(kernel: impl Kernel) {
        kernel.run::<Avx512<true>>();
    }
    if !(is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512dq")) {
        return Err(kernel);
    }
    if kernel.largest_operand() < 1 << IFMA_BITS && is_x86_feature_detected!("avx512ifma") {
        unsafe { run_with_ifma(kernel) };
    } else {
        unsafe { run(kernel) };
    }
    Ok(())
}

#[derive(Clone, Copy)]
struct Avx512<const IFMA: bool>(__m512i);

#[inline(always)]
fn vector(lane: impl Fn(usize) -> u64) -> __m512i {
    unsafe { transmute::<[u64; 8], __m512i>(from_fn(lane)) }
}

/// The high half of `a * b`, or up to 2 less, since the carries from the low half are left out.
#[inline(always)]
fn rough_high_half(a: __m512i, b: __m512i) -> __m512i {
    unsafe {
        let (a_high, b_high) = (_mm512_srli_epi64::<32>(a), _mm512_srli_epi64::<32>(b));
        let crossed = _mm512_add_epi64(
            _mm512_srli_epi64::<32>(_mm512_mul_epu32(a_high, b)),
            _mm512_srli_epi64::<32>(_mm512_mul_epu32(a, b_high)),
        );
        _mm512_add_epi64(_mm512_mul_epu32(a_high, b_high), crossed)
    }
}

impl<const IFMA: bool> Lanes for Avx512<IFMA> {
    const COUNT: usize = 8;

    #[inline(always)]
    fn splat(value: u64) -> Self {
        unsafe { Self(_mm512_set1_epi64(value as i64)) }
    }

    #[inline(always)]
    fn load<W: Word>(words: &[W]) -> Self {
        let words = &words[..8];
        Self(vector(|i| words[i].into()))
    }

    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        words[..8].copy_from_slice(&unsafe { transmute::<__m512i, [u64; 8]>(self.0) });
    }

    #[inline(always)]
    fn spread(self, gap: usize) -> Self {
        unsafe {
            Self(_mm512_permutexvar_epi64(
                vector(|i| (i / gap) as u64),
                self.0,
            ))
        }
    }

    #[inline(always)]
    fn transpose(self, other: Self, gap: usize) -> (Self, Self) {
        // Sources from 8 on are the lanes of `other`.
        let first = vector(|i| if i & gap == 0 { i } else { 8 + i - gap } as u64);
        let second = vector(|i| if i & gap == 0 { i + gap } else { 8 + i } as u64);
        unsafe {
            (
                Self(_mm512_permutex2var_epi64(self.0, first, other.0)),
                Self(_mm512_permutex2var_epi64(self.0, second, other.0)),
            )
        }
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        unsafe { Self(_mm512_add_epi64(self.0, other.0)) }
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        unsafe { Self(_mm512_sub_epi64(self.0, other.0)) }
    }

    #[inline(always)]
    fn reduce(self, bound: Self) -> Self {
        unsafe { Self(_mm512_min_epu64(self.0, self.sub(bound).0)) }
    }

    #[inline(always)]
    fn mul(self, factor: Factor<Self>, m: Modulus<Self>) -> Self {
        unsafe {
            if IFMA {
                // Shoup's product in words of 52 bits.
                let zero = _mm512_setzero_si512();
                let scaled = _mm512_srli_epi64::<{ 64 - IFMA_BITS }>(factor.quotient.0);
                let quotient = _mm512_madd52hi_epu64(zero, self.0, scaled);
                let product = _mm512_madd52lo_epu64(zero, self.0, factor.value.0);
                let rest = _mm512_madd52lo_epu64(product, quotient, _mm512_sub_epi64(zero, m.q.0));
                Self(_mm512_and_si512(rest, Self::splat((1 << IFMA_BITS) - 1).0))
            } else {
                let quotient = rough_high_half(self.0, factor.quotient.0);
                let product = Self(_mm512_mullo_epi64(self.0, factor.value.0));
                let below_4q = product.sub(Self(_mm512_mullo_epi64(quotient, m.q.0)));
                below_4q.reduce(m.twice)
            }
        }
    }
}

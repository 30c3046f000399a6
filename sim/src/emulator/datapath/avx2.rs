//! Narrow arithmetic on eight values at once, for processors with AVX2.

use std::arch::x86_64::*;
use std::mem::transmute;

use keyloom_machine::lane::Reducer;

use super::passes::{Lanes, Task};
use super::words::{Arithmetic, Words};

/// A prime, prepared for division by a reciprocal, after Möller and Granlund.
/// One exists only where AVX2 does.
#[derive(Clone, Copy)]
struct Narrow {
    prime: __m256i,
    /// Brings the prime's top bit to bit 31.
    shift: __m256i,
    divisor: __m256i,
    reciprocal: __m256i,
}

/// A prime that is 1 mod 2^17, prepared for products that come divided by 2^34.
#[derive(Clone, Copy)]
struct Montgomery {
    narrow: Narrow,
    /// The prime's inverse modulo 2^32.
    inverse: __m256i,
    /// Minus a quarter of 0 to 3, twice over.
    quarters: __m256i,
}

/// Runs the task if the processor can, and otherwise gives it back.
pub(super) fn compute<'a>(lanes: &mut Lanes, prime: u32, task: Task<'a>) -> Option<Task<'a>> {
    #[target_feature(enable = "avx2")]
    fn compute(lanes: &mut Lanes, prime: u32, task: Task) {
        let splat = |value: u32| _mm256_set1_epi32(value as i32);
        let divisor = prime << prime.leading_zeros();
        let narrow = Narrow {
            prime: splat(prime),
            shift: splat(prime.leading_zeros()),
            divisor: splat(divisor),
            reciprocal: splat((u64::MAX / u64::from(divisor)) as u32),
        };
        if lanes.lane.primes.reducer == Reducer::Barrett {
            return lanes.perform(narrow, task);
        }
        let montgomery = Montgomery {
            narrow,
            inverse: splat(2_u32.wrapping_sub(prime)),
            quarters: _mm256_mullo_epi32(
                _mm256_setr_epi32(0, 1, 2, 3, 0, 1, 2, 3),
                splat(prime / 4),
            ),
        };
        lanes.perform(montgomery, task);
    }
    if !is_x86_feature_detected!("avx2") {
        return Some(task);
    }
    // SAFETY: the processor has AVX2.
    unsafe { compute(lanes, prime, task) };
    None
}

#[inline(always)]
fn vector(words: Words) -> __m256i {
    // SAFETY: both are 32 bytes of plain data.
    unsafe { transmute(words) }
}

#[inline(always)]
fn words(vector: __m256i) -> Words {
    // SAFETY: both are 32 bytes of plain data.
    unsafe { transmute(vector) }
}

impl Narrow {
    /// `a - b`, plus `modulus` if that is negative.
    #[inline(always)]
    fn difference(self, a: __m256i, b: __m256i, modulus: __m256i) -> __m256i {
        // SAFETY: `self` shows that the processor has AVX2.
        unsafe {
            let at_least = _mm256_cmpeq_epi32(_mm256_max_epu32(a, b), a);
            _mm256_add_epi32(
                _mm256_sub_epi32(a, b),
                _mm256_andnot_si256(at_least, modulus),
            )
        }
    }
}

impl Arithmetic for Narrow {
    #[inline(always)]
    fn add(self, a: Words, b: Words) -> Words {
        // SAFETY: `self` shows that the processor has AVX2.
        let complement = unsafe { _mm256_sub_epi32(self.prime, vector(b)) };
        words(self.difference(vector(a), complement, self.prime))
    }

    #[inline(always)]
    fn sub(self, a: Words, b: Words) -> Words {
        words(self.difference(vector(a), vector(b), self.prime))
    }

    #[inline(always)]
    fn mul(self, b: Words, w: Words) -> Words {
        // SAFETY: `self` shows that the processor has AVX2.
        unsafe {
            let (b, w) = (vector(b), _mm256_sllv_epi32(vector(w), self.shift));
            let even = _mm256_mul_epu32(b, w);
            let odd = _mm256_mul_epu32(_mm256_srli_epi64::<32>(b), _mm256_srli_epi64::<32>(w));
            let even_estimate = _mm256_add_epi64(
                even,
                _mm256_mul_epu32(_mm256_srli_epi64::<32>(even), self.reciprocal),
            );
            let odd_estimate = _mm256_add_epi64(
                odd,
                _mm256_mul_epu32(_mm256_srli_epi64::<32>(odd), self.reciprocal),
            );
            let even_rest = _mm256_sub_epi32(
                even,
                _mm256_mul_epu32(_mm256_srli_epi64::<32>(even_estimate), self.divisor),
            );
            let odd_rest = _mm256_sub_epi32(
                odd,
                _mm256_mul_epu32(_mm256_srli_epi64::<32>(odd_estimate), self.divisor),
            );
            let rest =
                _mm256_blend_epi32::<0xaa>(even_rest, _mm256_shuffle_epi32::<0xa0>(odd_rest));
            let fraction = _mm256_blend_epi32::<0xaa>(
                even_estimate,
                _mm256_shuffle_epi32::<0xa0>(odd_estimate),
            );

            // The quotient is the estimate plus one, unless that leaves more than the estimate's fraction.
            let less = _mm256_sub_epi32(rest, self.divisor);
            let keep = _mm256_cmpeq_epi32(_mm256_min_epu32(less, fraction), less);
            let rest = _mm256_add_epi32(less, _mm256_andnot_si256(keep, self.divisor));
            let rest = _mm256_min_epu32(rest, _mm256_sub_epi32(rest, self.divisor));
            words(_mm256_srlv_epi32(rest, self.shift))
        }
    }
}

impl Arithmetic for Montgomery {
    #[inline(always)]
    fn add(self, a: Words, b: Words) -> Words {
        self.narrow.add(a, b)
    }

    #[inline(always)]
    fn sub(self, a: Words, b: Words) -> Words {
        self.narrow.sub(a, b)
    }

    /// Divides by 2^32 in the usual way, and then by 4.
    #[inline(always)]
    fn mul(self, b: Words, w: Words) -> Words {
        let (b, w, prime) = (vector(b), vector(w), self.narrow.prime);
        // SAFETY: `self` shows that the processor has AVX2.
        unsafe {
            let even = _mm256_mul_epu32(b, w);
            let odd = _mm256_mul_epu32(_mm256_srli_epi64::<32>(b), _mm256_srli_epi64::<32>(w));
            let even_multiple = _mm256_mul_epu32(_mm256_mul_epu32(even, self.inverse), prime);
            let odd_multiple = _mm256_mul_epu32(_mm256_mul_epu32(odd, self.inverse), prime);
            let product = _mm256_blend_epi32::<0xaa>(_mm256_srli_epi64::<32>(even), odd);
            let multiple =
                _mm256_blend_epi32::<0xaa>(_mm256_srli_epi64::<32>(even_multiple), odd_multiple);
            let rest = self.narrow.difference(product, multiple, prime);
            let correction = _mm256_permutevar8x32_epi32(self.quarters, rest);
            words(
                self.narrow
                    .difference(_mm256_srli_epi32::<2>(rest), correction, prime),
            )
        }
    }
}

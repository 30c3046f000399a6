//! As many wide residues at a time as the processor takes, and the choice of instruction set.

use std::hint::select_unpredictable;

use crate::ring::limb::Word;

/// A constant below q, with `floor(value 2^64 / q)`, so that products by it need no division (Shoup).
#[derive(Clone, Copy, Debug)]
pub(super) struct Factor<V = u64> {
    pub value: V,
    pub quotient: V,
}

impl Factor {
    pub fn new(value: u64, q: u64) -> Self {
        let quotient = ((u128::from(value) << 64) / u128::from(q)) as u64;
        Self { value, quotient }
    }

    #[inline(always)]
    pub fn splat<V: Lanes>(self) -> Factor<V> {
        Factor {
            value: V::splat(self.value),
            quotient: V::splat(self.quotient),
        }
    }
}

/// q and 2q. As q is below 2^62, values may grow to 4q before they are reduced.
#[derive(Clone, Copy)]
pub(super) struct Modulus<V> {
    pub q: V,
    pub twice: V,
}

impl<V: Lanes> Modulus<V> {
    #[inline(always)]
    pub fn new(q: u64) -> Self {
        Self {
            q: V::splat(q),
            twice: V::splat(2 * q),
        }
    }
}

pub(super) trait Lanes: Copy {
    const COUNT: usize;

    fn splat(value: u64) -> Self;
    /// The first `COUNT` words.
    fn load<W: Word>(words: &[W]) -> Self;
    fn store(self, words: &mut [u64]);
    /// Lane `i` takes lane `i / gap`.
    fn spread(self, gap: usize) -> Self;
    /// Exchanges the odd blocks of `gap` lanes in `self` with the even ones in `other`.
    fn transpose(self, other: Self, gap: usize) -> (Self, Self);
    /// The sum modulo 2^64.
    fn add(self, other: Self) -> Self;
    /// The difference modulo 2^64.
    fn sub(self, other: Self) -> Self;
    /// Subtracts `bound` from the lanes that reach it.
    fn reduce(self, bound: Self) -> Self;
    /// A value below 2q that is congruent to the product.
    fn mul(self, factor: Factor<Self>, m: Modulus<Self>) -> Self;
}

/// A loop written once for every instruction set. `run` must be inlined for that to take effect.
pub(super) trait Kernel {
    /// No value that it multiplies by a factor is larger than this.
    fn largest_operand(&self) -> u64;
    fn run<V: Lanes>(self);
}

pub(super) fn run(kernel: impl Kernel) {
    #[cfg(target_arch = "x86_64")]
    let Err(kernel) = super::avx512::try_run(kernel) else {
        return;
    };
    kernel.run::<u64>();
}

/// The fallback for any processor. Without AVX-512, its 64-bit multiplier is faster than its vectors.
impl Lanes for u64 {
    const COUNT: usize = 1;

    #[inline(always)]
    fn splat(value: u64) -> Self {
        value
    }

    #[inline(always)]
    fn load<W: Word>(words: &[W]) -> Self {
        words[0].into()
    }

    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        words[0] = self;
    }

    #[inline(always)]
    fn spread(self, _: usize) -> Self {
        self
    }

    #[inline(always)]
    fn transpose(self, other: Self, _: usize) -> (Self, Self) {
        (self, other)
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.wrapping_add(other)
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.wrapping_sub(other)
    }

    #[inline(always)]
    fn reduce(self, bound: Self) -> Self {
        let (difference, borrow) = self.overflowing_sub(bound);
        // A branch here would be mispredicted half of the time.
        select_unpredictable(borrow, self, difference)
    }

    #[inline(always)]
    fn mul(self, factor: Factor, m: Modulus<Self>) -> Self {
        let quotient = ((u128::from(self) * u128::from(factor.quotient)) >> 64) as u64;
        self.wrapping_mul(factor.value)
            .wrapping_sub(quotient.wrapping_mul(m.q))
    }
}

//! The compute units' arithmetic on narrow values, four words at a time. Unreduced operands give unspecified results.

use std::array::from_fn;

pub(super) type Words = [u64; 4];

const LOW: u64 = 0xffff_ffff;

pub(super) trait Arithmetic: Copy {
    fn add(self, a: Words, b: Words) -> Words;
    fn sub(self, a: Words, b: Words) -> Words;
    /// `b` need not be reduced.
    fn mul(self, b: Words, w: Words) -> Words;

    /// The word in which every value is this scalar.
    fn spread(self, scalar: u64) -> u64 {
        scalar << 32 | scalar & LOW
    }
}

/// Two values a word, modulo a prime of up to 32 bits.
#[derive(Clone, Copy)]
pub(super) struct Narrow(pub u32);

/// The same on Montgomery cores, whose products come divided by 2^34. The prime is 1 mod 2^17.
#[derive(Clone, Copy)]
pub(super) struct Montgomery(pub u32);

/// Two plain integers a word. A product drops this many low bits.
#[derive(Clone, Copy)]
pub(super) struct Plain(pub u32);

#[inline(always)]
fn halves(a: Words, b: Words, operation: impl Fn(u64, u64) -> u64) -> Words {
    from_fn(|lane| {
        operation(a[lane] & LOW, b[lane] & LOW) & LOW
            | operation(a[lane] >> 32, b[lane] >> 32) << 32
    })
}

#[inline(always)]
pub(super) fn reduce_once(value: u64, modulus: u64) -> u64 {
    value.min(value.wrapping_sub(modulus))
}

impl Arithmetic for Narrow {
    fn add(self, a: Words, b: Words) -> Words {
        halves(a, b, |a, b| reduce_once(a + b, self.0.into()))
    }

    fn sub(self, a: Words, b: Words) -> Words {
        halves(a, b, |a, b| {
            reduce_once((a + u64::from(self.0)).wrapping_sub(b), self.0.into())
        })
    }

    fn mul(self, b: Words, w: Words) -> Words {
        halves(b, w, |b, w| b * w % u64::from(self.0))
    }
}

impl Arithmetic for Montgomery {
    fn add(self, a: Words, b: Words) -> Words {
        Narrow(self.0).add(a, b)
    }

    fn sub(self, a: Words, b: Words) -> Words {
        Narrow(self.0).sub(a, b)
    }

    fn mul(self, b: Words, w: Words) -> Words {
        // 2^-17 is minus the prime's upper bits.
        let (prime, upper) = (u64::from(self.0), u64::from(self.0 >> 17));
        halves(b, w, |b, w| b * w % prime * (upper * upper % prime) % prime)
    }
}

impl Arithmetic for Plain {
    #[inline(always)]
    fn add(self, a: Words, b: Words) -> Words {
        halves(a, b, u64::wrapping_add)
    }

    #[inline(always)]
    fn sub(self, a: Words, b: Words) -> Words {
        halves(a, b, u64::wrapping_sub)
    }

    #[inline(always)]
    fn mul(self, b: Words, w: Words) -> Words {
        halves(b, w, |b, w| (b * w) >> self.0)
    }
}

/// The low halves of both, and the high halves of both.
#[inline(always)]
pub(super) fn swap(x: Words, y: Words) -> (Words, Words) {
    (
        from_fn(|lane| x[lane] & LOW | y[lane] << 32),
        from_fn(|lane| x[lane] >> 32 | y[lane] & !LOW),
    )
}

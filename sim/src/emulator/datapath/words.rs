//! The compute units' arithmetic, on four words at a time. Unreduced operands give unspecified results.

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

/// Two plain integers a word. A product keeps its high half.
#[derive(Clone, Copy)]
pub(super) struct Plain;

/// One value a word, modulo a prime a little below 2^62.
#[derive(Clone, Copy)]
pub(super) struct Wide(pub u64);

#[inline(always)]
fn halves(a: Words, b: Words, operation: impl Fn(u64, u64) -> u64) -> Words {
    from_fn(|lane| {
        operation(a[lane] & LOW, b[lane] & LOW) & LOW
            | operation(a[lane] >> 32, b[lane] >> 32) << 32
    })
}

#[inline(always)]
fn reduce_once(value: u64, modulus: u64) -> u64 {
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
        halves(b, w, |b, w| (b * w) >> 32)
    }
}

impl Arithmetic for Wide {
    fn spread(self, scalar: u64) -> u64 {
        scalar
    }

    #[inline(always)]
    fn add(self, a: Words, b: Words) -> Words {
        from_fn(|lane| reduce_once(a[lane].wrapping_add(b[lane]), self.0))
    }

    #[inline(always)]
    fn sub(self, a: Words, b: Words) -> Words {
        from_fn(|lane| reduce_once(a[lane].wrapping_sub(b[lane]).wrapping_add(self.0), self.0))
    }

    #[inline(always)]
    fn mul(self, b: Words, w: Words) -> Words {
        const MASK: u64 = (1 << 62) - 1;
        let shortfall = (1 << 62) - self.0;
        from_fn(|lane| {
            let product = u128::from(b[lane]) * u128::from(w[lane]);
            let folded = u128::from((product >> 62) as u64) * u128::from(shortfall)
                + u128::from(product as u64 & MASK);
            reduce_once(
                (folded >> 62) as u64 * shortfall + (folded as u64 & MASK),
                self.0,
            )
        })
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

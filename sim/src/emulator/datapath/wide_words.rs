//! The compute units' arithmetic on one value a word. Unreduced operands give unspecified results.

use std::array::from_fn;

use keyloom_machine::lane::Width;

use super::words::{Arithmetic, Words, reduce_once};

const BITS: u32 = Width::Wide.bits();
const MASK: u64 = (1 << BITS) - 1;

/// A modulus, and the way in which products are reduced by it.
pub(super) trait WideModulus: Copy {
    fn modulus(self) -> u64;
    fn reduce(self, product: u128) -> u64;
}

/// A prime a little below 2^62.
#[derive(Clone, Copy)]
pub(super) struct Solinas(pub u64);

/// An odd modulus, whose products come divided by 2^62.
#[derive(Clone, Copy)]
pub(super) struct WideMontgomery {
    modulus: u64,
    /// Its inverse modulo 2^64.
    inverse: u64,
}

/// Plain integers of 62 bits. A product keeps its high half.
#[derive(Clone, Copy)]
pub(super) struct WidePlain;

impl WideModulus for Solinas {
    fn modulus(self) -> u64 {
        self.0
    }

    #[inline(always)]
    fn reduce(self, product: u128) -> u64 {
        let shortfall = (1 << BITS) - self.0;
        let folded = u128::from((product >> BITS) as u64) * u128::from(shortfall)
            + u128::from(product as u64 & MASK);
        let twice = (folded >> BITS) as u64 * shortfall + (folded as u64 & MASK);
        reduce_once(twice, self.0)
    }
}

impl WideMontgomery {
    /// The modulus is 1 mod 2^11, so 1 is its inverse to 11 bits. Each of Newton's steps doubles that.
    pub fn new(modulus: u64) -> Self {
        let improve = |x: u64, _| x.wrapping_mul(2_u64.wrapping_sub(modulus.wrapping_mul(x)));
        Self {
            modulus,
            inverse: (0..3).fold(1, improve),
        }
    }
}

impl WideModulus for WideMontgomery {
    fn modulus(self) -> u64 {
        self.modulus
    }

    /// Divides four times the product by 2^64, in the usual way.
    #[inline(always)]
    fn reduce(self, product: u128) -> u64 {
        let product = product << (u64::BITS - BITS);
        let multiple = (product as u64).wrapping_mul(self.inverse);
        let cancelling = u128::from(multiple) * u128::from(self.modulus);
        let difference = ((product >> 64) as u64).wrapping_sub((cancelling >> 64) as u64);
        reduce_once(difference.wrapping_add(self.modulus), self.modulus)
    }
}

impl WideModulus for WidePlain {
    fn modulus(self) -> u64 {
        1 << BITS
    }

    #[inline(always)]
    fn reduce(self, product: u128) -> u64 {
        (product >> BITS) as u64
    }
}

impl<M: WideModulus> Arithmetic for M {
    #[inline(always)]
    fn add(self, a: Words, b: Words) -> Words {
        from_fn(|lane| reduce_once(a[lane].wrapping_add(b[lane]), self.modulus()))
    }

    #[inline(always)]
    fn sub(self, a: Words, b: Words) -> Words {
        let raised = |lane: usize| a[lane].wrapping_sub(b[lane]).wrapping_add(self.modulus());
        from_fn(|lane| reduce_once(raised(lane), self.modulus()))
    }

    #[inline(always)]
    fn mul(self, b: Words, w: Words) -> Words {
        from_fn(|lane| self.reduce(u128::from(b[lane]) * u128::from(w[lane])))
    }

    fn spread(self, scalar: u64) -> u64 {
        scalar
    }
}

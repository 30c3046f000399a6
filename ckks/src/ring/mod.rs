//! Arithmetic on limbs, and exact changes of modulus.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod kernels;
mod lifted;
mod narrow;
mod overflow;
mod vector;
mod wide;

pub(crate) use lifted::{Lifted, product, residue};
pub(crate) use narrow::Narrow;
pub use overflow::OverflowCount;
pub(crate) use wide::Wide;

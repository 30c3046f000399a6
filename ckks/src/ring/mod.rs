//! Arithmetic on limbs, and exact changes of modulus.

mod lifted;
mod limb;
mod narrow;
mod overflow;
mod prime;
mod wide;

pub(crate) use lifted::{Lifted, product, residue};
pub(crate) use limb::{Limb, Width};
pub use overflow::OverflowCount;
pub(crate) use prime::Prime;

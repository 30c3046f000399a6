//! Where values lie: intervals of numbers, and the bounds of a ciphertext's slots.

mod bounds;
mod interval;

pub(crate) use self::bounds::Bounds;
pub use self::interval::Rounded;
pub(crate) use self::interval::{Interval, times};

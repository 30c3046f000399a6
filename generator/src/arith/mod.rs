//! Modular arithmetic, written in the [DSL](crate::dsl).

mod barrett;
mod block;
mod converter;
mod modular;
mod montgomery;
mod rounds;
mod shapes;
mod small;
mod solinas;
mod unit;

pub use barrett::{Barrett, BarrettConstants};
pub use block::Block;
pub use montgomery::Montgomery;
#[doc(hidden)]
pub use shapes::reductions;
pub use solinas::Solinas;
#[doc(hidden)]
pub use {converter::converter, unit::unit};

/// The line on data order in the header of each block.
const ORDER: &str =
    "Order: each result is for the inputs of one cycle, and results leave in the same order.";

//! Formulas: arithmetic on vectors, for which the compiler chooses every level and scale.
//!
//! A [`Formula`] is only a graph. The builder lowers it to sums (`lower`, `operations`, `approximate`),
//! with the range of each value (`ranges`, `curve`), and `placement` computes those.

mod approximate;
mod arithmetic;
mod builder;
mod curve;
mod expression;
mod function;
mod leftovers;
mod lower;
mod methods;
mod operations;
mod ranges;

pub use self::builder::FormulaBuilder;
pub use self::expression::Formula;
pub use self::function::Function;

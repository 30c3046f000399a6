//! Tests of the golden model through its public API. Those against big integers are in src/reference.

mod encoding;
mod keys;
mod params;
mod precision;
mod user;
mod wide;

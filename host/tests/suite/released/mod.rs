//! What earlier releases promised: their stored keys run their programs, and their callers compile.

#[macro_use]
mod signatures;

mod interface;
mod programs;

//! Finding and running outside programs, and a cache of what they build.
//!
//! This crate serves Keyloom's others, and may change in any release.

pub mod cache;
mod tool;

use std::fmt;

pub use tool::{Tool, in_parallel, run, write};

/// An outside program is missing, or failed. The text says which, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ToolError(pub String);

impl fmt::Display for ToolError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for ToolError {}

//! Reading users' text files, and errors that name the place and the cause.

mod batch;
mod diagnostic;
mod encoding;
mod memory;
mod output;
mod source;
mod suggest;
mod toml_file;

pub use diagnostic::Diagnostic;
pub use source::Source;

// For Keyloom's other crates.
#[doc(hidden)]
pub use {
    batch::Batch,
    diagnostic::excerpt,
    memory::{check_memory, out_of_memory, read_at_most},
    output::{check_writable, write_atomically, write_secret, write_streamed},
    source::read_bytes,
};

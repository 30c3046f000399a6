//! Parameter, key, ciphertext and number files.
//!
//! Keyloom's own formats, Microsoft SEAL's, TenSEAL's and OpenFHE's are recognised by content, also
//! in base64. Whatever is read has been checked against the parameters, and whatever is written appears whole or not at all.
//! The functions here take one file at a time. A [`Provenance`] also checks that files belong
//! together, and writes a result in the form of its inputs.

use std::io::{self, Write};
use std::path::Path;

pub use keyloom_formats::*;
use keyloom_input::{Diagnostic, write_streamed};
#[doc(hidden)]
pub use keyloom_tables::write_npy;
pub use keyloom_tables::{
    Columns, DecimalMark, EmptyRows, Header, NumberOptions, Numbers, Rows, Table,
};

/// Writes a ciphertext or a public or evaluation key to a file, whole or not at all, and never over a key.
///
/// ```no_run
/// # fn save(x: keyloom_runtime::Encrypted) -> anyhow::Result<()> {
/// keyloom_runtime::files::save("x.ct".as_ref(), |out| x.write(out))
/// # }
/// ```
pub fn save(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> anyhow::Result<()> {
    check_output(path)?;
    Ok(write_streamed(path, write)?)
}

/// The unpacked bytes of a file of numbers. If it holds keys or a ciphertext, the refusal says so.
#[doc(hidden)]
pub fn table_contents(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    Table::contents(open_numbers(path)?).map_err(|fault| fault.in_file(path.display()))
}

/// As [`Table::read`], with the refusal of [`table_contents`].
#[doc(hidden)]
pub fn read_table(path: &Path, options: &NumberOptions) -> Result<Table, Diagnostic> {
    Table::from_bytes(&path.display().to_string(), &table_contents(path)?, options)
}

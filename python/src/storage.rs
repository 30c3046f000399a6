//! Files and bytes, as the two places that keys and ciphertexts come from and go to.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;
use keyloom::files;
use keyloom_input::{check_memory, out_of_memory};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

/// A file, or bytes and what messages call them.
#[derive(FromPyObject)]
pub enum Origin {
    Bytes(String, PyBackedBytes),
    File(PathBuf),
}

impl From<Origin> for files::Origin {
    fn from(origin: Origin) -> Self {
        match origin {
            Origin::Bytes(name, bytes) => Self::bytes(&name, bytes),
            Origin::File(path) => Self::file(path),
        }
    }
}

/// Bytes in memory, which fail to grow where a `Vec` would abort.
struct Buffer(Vec<u8>);

impl Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let wanted = 2 * self.0.len() + bytes.len();
        (self.0.try_reserve(bytes.len()))
            .map_err(|_| io::Error::other(out_of_memory("making the bytes", wanted)))?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Gives the bytes, or with a path writes them there, whole or not at all, and never over a key.
pub fn store(
    path: Option<PathBuf>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<Vec<u8>> {
    let mut bytes = Buffer(Vec::new());
    match path {
        Some(path) => files::save(&path, write)?,
        None => write(&mut bytes)?,
    }
    // Python takes a copy.
    check_memory("making the bytes", bytes.0.len())?;
    Ok(bytes.0)
}

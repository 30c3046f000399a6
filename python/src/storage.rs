//! Files and bytes, as the two places that keys and ciphertexts come from and go to.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use keyloom::Diagnostic;
use keyloom::files::{Provenance, check_output};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

/// A file, or bytes and what messages call them.
#[derive(FromPyObject)]
pub enum Origin {
    Bytes(String, PyBackedBytes),
    File(PathBuf),
}

impl Origin {
    pub fn name(&self) -> String {
        match self {
            Self::Bytes(name, _) => name.clone(),
            Self::File(path) => path.display().to_string(),
        }
    }

    pub fn contents(&self) -> io::Result<Arc<[u8]>> {
        match self {
            Self::Bytes(_, bytes) => Ok(bytes[..].into()),
            Self::File(path) => std::fs::read(path).map(Arc::from),
        }
    }

    /// Calls one of the library's readers, which tell every format by its contents.
    pub fn read<T>(
        &self,
        files: &mut Provenance,
        read: impl FnOnce(&mut Provenance, &Path) -> T,
    ) -> T {
        match self {
            Self::Bytes(name, bytes) => files.with_bytes(name, bytes[..].into(), read),
            Self::File(path) => read(files, path),
        }
    }
}

/// Gives the bytes, or with a path writes them there, whole or not at all, and never over a key.
pub fn store(
    path: Option<PathBuf>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match path {
        Some(path) => {
            check_output(&path)?;
            keyloom_input::write_streamed(&path, write)?;
        }
        None => write(&mut bytes)?,
    }
    Ok(bytes)
}

/// Refuses a path for a new secret's keys, if anything is there.
pub fn require_vacant(path: &Path, help: &str) -> Result<(), Diagnostic> {
    match path.symlink_metadata() {
        Ok(_) => Err(
            Diagnostic::new("a file is already there, and a new key replaces none")
                .in_file(path.display())
                .help(help),
        ),
        Err(_) => Ok(()),
    }
}

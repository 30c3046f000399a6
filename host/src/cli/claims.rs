//! The files that a command reads and writes, so that no output replaces another of them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use keyloom::{Diagnostic, files};

/// What each file is to the command.
#[derive(Default)]
pub struct Claims(HashMap<PathBuf, String>);

impl Claims {
    /// Protects a file from the outputs that are claimed after it.
    pub fn read(&mut self, what: &str, path: impl AsRef<Path>) {
        if path.as_ref().is_file() {
            let holder = self.0.entry(resolved(path.as_ref()));
            holder.or_insert_with(|| what.to_owned());
        }
    }

    /// Refuses an output that can't be written, or that would replace keys or a claimed file.
    pub fn write(&mut self, what: &str, path: &Path) -> Result<(), Diagnostic> {
        files::check_output(path)?;
        // A terminal or a pipe takes any number of outputs.
        if path.exists() && !path.is_file() {
            return Ok(());
        }
        match self.0.insert(resolved(path), what.to_owned()) {
            Some(holder) => Err(Diagnostic::new(format!("{what} would overwrite {holder}"))
                .in_file(path.display())
                .help("give it a file of its own")),
            None => Ok(()),
        }
    }
}

/// One name for a file, whether or not it exists yet.
fn resolved(path: &Path) -> PathBuf {
    let in_folder = || {
        Some(
            std::path::absolute(path)
                .ok()?
                .parent()?
                .canonicalize()
                .ok()?
                .join(path.file_name()?),
        )
    };
    path.canonicalize()
        .ok()
        .or_else(in_folder)
        .unwrap_or_else(|| path.to_owned())
}

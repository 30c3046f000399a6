//! Files that are written whole or not at all.

use std::io::{self, Write};
use std::path::Path;

use crate::Diagnostic;
use crate::batch::{Batch, folder_of};

/// Replaces the file at `path` in one step, so that a failure leaves what was there.
///
/// A symbolic link is followed, and a pipe or terminal is written directly. The error names the path.
pub fn write_atomically(path: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> io::Result<()> {
    write_streamed(path.as_ref(), |out| out.write_all(bytes.as_ref()))
}

/// As [`write_atomically`], for contents that are made piece by piece.
pub fn write_streamed(
    path: &Path,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut batch = Batch::default();
    batch.replace(path, contents)?;
    batch.commit()
}

/// Creates a file that only its owner can read. Fails if anything is already at `path`.
pub fn write_secret(path: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> io::Result<()> {
    let mut batch = Batch::default();
    batch.create(path.as_ref(), Batch::PRIVATE, |out| {
        out.write_all(bytes.as_ref())
    })?;
    batch.commit()
}

/// Refuses an output path that can't be written, before any long work is done for it.
pub fn check_writable(path: &Path) -> Result<(), Diagnostic> {
    let folder = folder_of(path);
    let refusal = if path.is_dir()
        || path
            .as_os_str()
            .as_encoded_bytes()
            .last()
            .is_none_or(|&last| last == b'/')
    {
        Diagnostic::new("the output path names a folder").help("add a file name")
    } else if path.exists() && !path.is_file() {
        return Ok(());
    } else if !folder.is_dir() {
        Diagnostic::new(format!("the folder `{}` doesn't exist", folder.display()))
            .help("create it first")
    } else if let Err(error) = tempfile::tempfile_in(folder) {
        Diagnostic::new(format!("can't write in `{}`: {error}", folder.display()))
            .help("choose another folder")
            .caused_by(&error)
    } else {
        return Ok(());
    };
    Err(refusal.in_file(path.display()))
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::os::unix::fs::PermissionsExt;

    use super::*;

    #[test]
    fn a_secret_is_private_and_never_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("key");
        write_secret(&path, "first").unwrap();
        assert_eq!(
            write_secret(&path, "second").unwrap_err().kind(),
            io::ErrorKind::AlreadyExists
        );
        assert_eq!(fs::read(&path).unwrap(), b"first");
        assert_eq!(
            fs::metadata(&path).unwrap().permissions().mode() & 0o777,
            0o600
        );
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }

    #[test]
    fn writing_goes_through_a_link() {
        let folder = tempfile::tempdir().unwrap();
        let (file, link) = (folder.path().join("file"), folder.path().join("link"));
        write_atomically(&file, "old").unwrap();
        std::os::unix::fs::symlink(&file, &link).unwrap();
        write_atomically(&link, "new").unwrap();
        assert_eq!(fs::read(&file).unwrap(), b"new");
    }

    #[test]
    fn hopeless_outputs_are_refused_early() {
        let folder = tempfile::tempdir().unwrap();
        assert!(check_writable(&folder.path().join("file")).is_ok());
        assert!(check_writable(&folder.path().join("missing/file")).is_err());
        assert!(check_writable(folder.path()).is_err());
    }
}

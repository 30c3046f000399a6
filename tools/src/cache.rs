//! The per-user folder of installed tools and of finished builds.

use std::env;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use crate::ToolError;

/// `KEYLOOM_CACHE`, or else `keyloom` in `XDG_CACHE_HOME` or in `~/.cache`.
pub fn folder() -> Result<PathBuf, ToolError> {
    let chosen = variable("KEYLOOM_CACHE")
        .or_else(|| Some(variable("XDG_CACHE_HOME")?.join("keyloom")))
        .or_else(|| Some(env::home_dir()?.join(".cache/keyloom")));
    chosen
        .and_then(|path| std::path::absolute(path).ok())
        .ok_or_else(|| {
            ToolError("there is no home folder to keep builds in; set KEYLOOM_CACHE".into())
        })
}

/// A path from the environment. An empty value counts as unset.
pub(crate) fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name)
        .filter(|value| !value.is_empty())
        .map(PathBuf::from)
}

/// The cached file that depends on exactly `inputs`.
///
/// If it is missing, `make` is given an empty folder and returns the file that it made there.
/// Other processes wait for the result, and never see that of an interrupted build.
pub fn get_or_make(
    kind: &str,
    inputs: &[&str],
    make: impl FnOnce(&Path) -> Result<PathBuf, ToolError>,
) -> Result<PathBuf, ToolError> {
    entry(&folder()?.join(kind), inputs, make)
}

fn entry(
    shelf: &Path,
    inputs: &[&str],
    make: impl FnOnce(&Path) -> Result<PathBuf, ToolError>,
) -> Result<PathBuf, ToolError> {
    let mut hash = Sha256::new();
    for input in inputs {
        hash.update((input.len() as u64).to_le_bytes());
        hash.update(input);
    }
    let finished = shelf.join(&format!("{:x}", hash.finalize())[..32]);
    if finished.exists() {
        return Ok(finished);
    }
    let unwritable = |error: io::Error| {
        ToolError(format!(
            "cannot write to the cache in {}: {error}; set KEYLOOM_CACHE to a folder that you can write to",
            shelf.display()
        ))
    };
    fs::create_dir_all(shelf).map_err(unwritable)?;
    let lock = File::create(finished.with_extension("lock")).map_err(unwritable)?;
    lock.lock().map_err(unwritable)?;
    if !finished.exists() {
        // A killed build's compilers may still be writing, so each attempt has its own folder.
        let attempts = finished.with_extension("work");
        fs::create_dir_all(&attempts).map_err(unwritable)?;
        let work = tempfile::tempdir_in(&attempts).map_err(unwritable)?;
        let outcome = make(work.path()).and_then(|made| {
            File::open(&made)
                .and_then(|file| file.sync_all())
                .map_err(unwritable)?;
            fs::rename(made, &finished).map_err(unwritable)
        });
        // What can't be removed only wastes space.
        fs::remove_dir_all(&attempts).ok();
        outcome?;
    }
    Ok(finished)
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;

    fn file(work: &Path, text: &str) -> Result<PathBuf, ToolError> {
        fs::write(work.join("out"), text).unwrap();
        Ok(work.join("out"))
    }

    #[test]
    fn concurrent_requests_share_one_build() {
        let (shelf, builds) = (tempfile::tempdir().unwrap(), AtomicUsize::new(0));
        std::thread::scope(|scope| {
            for _ in 0..8 {
                scope.spawn(|| {
                    let made = entry(shelf.path(), &["same"], |work| {
                        builds.fetch_add(1, Ordering::Relaxed);
                        file(work, "whole")
                    });
                    assert_eq!(fs::read_to_string(made.unwrap()).unwrap(), "whole");
                });
            }
        });
        assert_eq!(builds.into_inner(), 1);
    }

    #[test]
    fn a_failed_build_leaves_no_entry_and_inputs_are_kept_apart() {
        let shelf = tempfile::tempdir().unwrap();
        let failure = ToolError("killed".into());
        let half = entry(shelf.path(), &["ab", "c"], |work| {
            file(work, "half").and(Err(failure.clone()))
        });
        assert_eq!(half, Err(failure));
        for (inputs, text) in [(["ab", "c"], "first"), (["a", "bc"], "second")] {
            let made = entry(shelf.path(), &inputs, |work| file(work, text)).unwrap();
            assert_eq!(fs::read_to_string(made).unwrap(), text);
        }
    }
}

//! Several files that appear together or not at all.

use std::collections::HashSet;
use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

use crate::Diagnostic;

/// The temporary files and new folders of every batch, oldest first, each with the process that made it.
static UNFINISHED: Mutex<Vec<(u32, PathBuf)>> = Mutex::new(Vec::new());

/// A batch holds this while it changes a folder, so that it is abandoned only between such changes.
fn unfinished() -> MutexGuard<'static, Vec<(u32, PathBuf)>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A folder stays if someone else has put a file in it.
fn remove(path: &Path) {
    fs::remove_file(path).or_else(|_| fs::remove_dir(path)).ok();
}

/// Files that wait under temporary names for [`Batch::commit`]. Dropping it leaves no trace of them.
#[derive(Default)]
pub struct Batch {
    staged: Vec<Staged>,
    /// What did not exist before, oldest first. It is removed unless the commit succeeds.
    made: Vec<PathBuf>,
    /// Its own entries in [`UNFINISHED`].
    listed: Vec<PathBuf>,
}

struct Staged {
    file: TempPath,
    target: PathBuf,
    may_replace: bool,
}

impl Batch {
    /// The mode of a file that only its owner can read.
    pub const PRIVATE: u32 = 0o600;
    /// The mode of a file whose readers the umask decides.
    pub const SHARED: u32 = 0o666;

    /// Removes what every batch of this process has not committed, and holds them still until `end` returns.
    pub fn abandon_all<T>(end: impl FnOnce() -> T) -> T {
        let all = unfinished();
        // After a fork, the parent's files are not ours to remove.
        let own = all.iter().filter(|(maker, _)| *maker == process::id());
        own.rev().for_each(|(_, path)| remove(path));
        end()
    }

    /// Makes a folder and its parents, unless they are there.
    pub fn make_folder(&mut self, path: &Path) -> Result<(), Diagnostic> {
        let is_missing =
            |folder: &&Path| !folder.as_os_str().is_empty() && folder.symlink_metadata().is_err();
        let missing: Vec<&Path> = path.ancestors().take_while(is_missing).collect();
        let mut all = unfinished();
        for folder in missing.into_iter().rev() {
            self.made.push(folder.into());
            self.list(folder, &mut all);
        }
        fs::create_dir_all(path).map_err(|error| {
            Diagnostic::new(format!("cannot write to {}: {error}", path.display()))
                .help("choose a folder that you can write to")
                .caused_by(&error)
        })
    }

    /// Adds a file that replaces what is at `path`.
    ///
    /// A symbolic link is followed, and a pipe or terminal is written at once.
    pub fn replace(
        &mut self,
        path: &Path,
        contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        match fs::metadata(path) {
            Ok(old) if !old.is_file() => {
                fs::File::create(path).and_then(|mut device| contents(&mut device))
            }
            Ok(old) => fs::canonicalize(path)
                .and_then(|target| self.stage(&target, old.permissions().mode(), true, contents)),
            Err(_) => self.stage(path, Self::SHARED, true, contents),
        }
        .map_err(|error| name_path(path, &error))
    }

    /// Adds a new file. The commit fails if anything is at `path` by then.
    pub fn create(
        &mut self,
        path: &Path,
        mode: u32,
        contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        self.stage(path, mode, false, contents)
            .map_err(|error| name_path(path, &error))
    }

    /// Gives each file its name. The new ones go first, because that step can be undone.
    pub fn commit(mut self) -> io::Result<()> {
        let mut all = unfinished();
        self.unlist(&mut all);
        let mut staged = std::mem::take(&mut self.staged);
        staged.sort_by_key(|staged| staged.may_replace);
        for Staged {
            file,
            target,
            may_replace,
        } in staged
        {
            let failed = |failure: tempfile::PathPersistError| name_path(&target, &failure.error);
            if may_replace {
                file.persist(&target).map_err(failed)?;
            } else {
                file.persist_noclobber(&target).map_err(failed)?;
                self.made.push(target);
            }
        }
        self.made.clear();
        Ok(())
    }

    fn stage(
        &mut self,
        target: &Path,
        mode: u32,
        may_replace: bool,
        contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut all = unfinished();
        let mut file = tempfile::Builder::new()
            .prefix(".keyloom-")
            .permissions(Permissions::from_mode(mode))
            .tempfile_in(folder_of(target))?;
        self.list(file.path(), &mut all);
        drop(all);
        contents(file.as_file_mut())?;
        file.as_file().sync_all()?;
        self.staged.push(Staged {
            file: file.into_temp_path(),
            target: target.to_owned(),
            may_replace,
        });
        Ok(())
    }

    fn list(&mut self, path: &Path, all: &mut Vec<(u32, PathBuf)>) {
        self.listed.push(path.to_owned());
        all.push((process::id(), path.to_owned()));
    }

    fn unlist(&mut self, all: &mut Vec<(u32, PathBuf)>) {
        let own: HashSet<PathBuf> = self.listed.drain(..).collect();
        all.retain(|(_, path)| !own.contains(path));
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        self.staged.clear();
        self.made.iter().rev().for_each(|path| remove(path));
        self.unlist(&mut unfinished());
    }
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

fn name_path(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(
        error.kind(),
        format!("can't write {}: {error}", path.display()),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_commit_that_fails_is_undone() {
        let work = tempfile::tempdir().unwrap();
        let [old, taken, folder] = ["old", "taken", "a/b"].map(|name| work.path().join(name));
        fs::write(&old, "old").unwrap();
        let new = |out: &mut dyn Write| out.write_all(b"new");
        let mut batch = Batch::default();
        batch.make_folder(&folder).unwrap();
        batch.replace(&old, new).unwrap();
        batch.create(&folder.join("c"), Batch::SHARED, new).unwrap();
        batch.create(&taken, Batch::SHARED, new).unwrap();
        fs::write(&taken, "old").unwrap();
        let failure = batch.commit().unwrap_err();
        assert_eq!(failure.kind(), io::ErrorKind::AlreadyExists);
        assert_eq!(
            [old, taken].map(|path| fs::read(path).unwrap()),
            [b"old"; 2]
        );
        assert_eq!(fs::read_dir(&work).unwrap().count(), 2);
    }
}

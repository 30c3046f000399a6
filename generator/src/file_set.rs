//! Writing generated files into a folder that may also hold the user's own.

use std::collections::BTreeMap;
use std::path::Path;
use std::{fs, io};

use keyloom_input::{Batch, Diagnostic};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use sha2::{Digest, Sha256};

const MANIFEST: &str = "manifest.json";

/// What was written, so that the next run can tell its own files from the user's.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Manifest {
    generator: String,
    #[serde(flatten)]
    description: Value,
    sha256: BTreeMap<String, String>,
}

/// Which existing files [`FileSet::write_to`] may replace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overwrite {
    /// Only those that an earlier run wrote, and that nobody has edited since.
    Generated,
    /// Any that has the name of a new file.
    Any,
}

/// Named files, and a `manifest.json` that describes them.
#[derive(Clone, Debug)]
pub struct FileSet {
    files: Vec<(String, String)>,
}

impl FileSet {
    /// `description` is a JSON object whose fields go into the manifest.
    pub(crate) fn new(mut files: Vec<(String, String)>, description: Value) -> Self {
        let manifest = Manifest {
            generator: concat!("keyloom ", env!("CARGO_PKG_VERSION")).to_owned(),
            description,
            sha256: files
                .iter()
                .map(|(name, text)| (name.clone(), sha256(text.as_bytes())))
                .collect(),
        };
        let json = serde_json::to_string_pretty(&manifest).expect("a manifest is a JSON object");
        files.push((MANIFEST.to_owned(), json + "\n"));
        Self { files }
    }

    /// Sources with their list, `files.f`, which leaves the testbench out.
    pub(crate) fn of_sources(
        mut files: Vec<(String, String)>,
        testbench: Option<(String, String)>,
        description: Value,
    ) -> Self {
        let list = files.iter().map(|(name, _)| format!("{name}\n")).collect();
        files.extend(testbench);
        files.push(("files.f".to_owned(), list));
        Self::new(files, description)
    }

    /// Each file's name and text. The manifest is last.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.files
            .iter()
            .map(|(name, text)| (name.as_str(), text.as_str()))
    }

    /// Writes the files into `folder`, and removes unedited ones that only an earlier run needed.
    /// If any file may not be replaced or can't be written, nothing is changed.
    pub fn write_to(&self, folder: &Path, overwrite: Overwrite) -> Result<(), Diagnostic> {
        let ours = unedited_files(folder);
        let mut changed = Vec::new();
        for (name, text) in self.iter() {
            let path = folder.join(name);
            if fs::read(&path).is_ok_and(|old| old == text.as_bytes()) {
                continue;
            }
            let replaceable = overwrite == Overwrite::Any || ours.iter().any(|own| own == name);
            if path.exists() && !replaceable {
                return Err(
                    Diagnostic::new("this file was edited, or is not one of Keyloom's")
                        .in_file(path.display())
                        .help("move it, choose another folder, or pass --force to replace it"),
                );
            }
            changed.push((path, text));
        }
        let failed = |error: io::Error| Diagnostic::new(error.to_string()).caused_by(&error);
        let mut batch = Batch::default();
        batch.make_folder(folder)?;
        for (path, text) in changed {
            batch
                .replace(&path, |out| out.write_all(text.as_bytes()))
                .map_err(failed)?;
        }
        for stale in ours
            .iter()
            .filter(|own| self.iter().all(|(name, _)| name != *own))
        {
            let path = folder.join(stale);
            fs::remove_file(&path).map_err(|error| unwritable(&path, &error))?;
        }
        batch.commit().map_err(failed)
    }
}

/// The names in `folder` that its manifest lists and that still have the listed contents.
fn unedited_files(folder: &Path) -> Vec<String> {
    let read = |name: &str| fs::read(folder.join(name)).ok();
    let manifest = read(MANIFEST).and_then(|json| serde_json::from_slice::<Manifest>(&json).ok());
    let Some(manifest) = manifest.filter(|found| found.generator.starts_with("keyloom ")) else {
        return Vec::new();
    };
    let unedited = manifest.sha256.into_iter().filter(|(name, hash)| {
        let is_in_folder = Path::new(name).file_name() == Some(name.as_ref());
        is_in_folder && read(name).is_some_and(|bytes| sha256(&bytes) == *hash)
    });
    unedited
        .map(|(name, _)| name)
        .chain([MANIFEST.to_owned()])
        .collect()
}

fn sha256(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

fn unwritable(path: &Path, error: &io::Error) -> Diagnostic {
    Diagnostic::new(format!("cannot write to {}: {error}", path.display()))
        .help("choose a folder that you can write to")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn set(files: &[(&str, &str)]) -> FileSet {
        let files = files.iter().map(|&(name, text)| (name.into(), text.into()));
        FileSet::new(files.collect(), serde_json::json!({}))
    }

    #[test]
    fn only_unedited_generated_files_are_replaced_or_removed() {
        let folder = tempfile::tempdir().unwrap();
        let read = |name: &str| fs::read_to_string(folder.path().join(name)).ok();
        let first = set(&[("kept.sv", "1"), ("stale.sv", "1"), ("edited.sv", "1")]);
        first.write_to(folder.path(), Overwrite::Generated).unwrap();
        fs::write(folder.path().join("edited.sv"), "mine").unwrap();
        fs::write(folder.path().join("notes.sv"), "mine").unwrap();

        set(&[("kept.sv", "2")])
            .write_to(folder.path(), Overwrite::Generated)
            .unwrap();
        assert_eq!(read("kept.sv").as_deref(), Some("2"));
        assert_eq!(read("stale.sv"), None);
        assert_eq!(read("edited.sv").as_deref(), Some("mine"));
        assert_eq!(read("notes.sv").as_deref(), Some("mine"));
    }

    #[test]
    fn a_clash_with_a_users_file_changes_nothing_unless_forced() {
        for name in ["b.sv", MANIFEST] {
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join(name);
            fs::write(&path, "mine").unwrap();
            let files = set(&[("a.sv", "1"), ("b.sv", "1")]);
            let refusal = files
                .write_to(folder.path(), Overwrite::Generated)
                .unwrap_err();
            assert!(refusal.file().unwrap().ends_with(name));
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
            files.write_to(folder.path(), Overwrite::Any).unwrap();
            assert_ne!(fs::read_to_string(&path).unwrap(), "mine");
        }
    }
}

//! A user's working folder.

use std::fs;
use std::path::PathBuf;

use serde_json::Value;
use tempfile::TempDir;

use crate::command::{json, keyloom};

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Runs a command that must succeed, and gives its JSON.
    pub fn run(&self, words: &str) -> Value {
        let (status, printed) = json(keyloom(words).current_dir(&self.0));
        assert_eq!(status, 0, "{words}: {printed}");
        printed
    }

    /// Runs a command that must succeed, and gives its warnings but for those about the parameters' security.
    pub fn warnings(&self, words: &str) -> Vec<String> {
        let output = keyloom(words).current_dir(&self.0).output().unwrap();
        let printed = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{words}: {printed}");
        let warnings = printed.split("warning: ").skip(1);
        warnings
            .filter(|warning| !warning.starts_with("insecure"))
            .map(str::to_owned)
            .collect()
    }

    /// Runs a command that must end with status 2 and an error that has all these phrases.
    pub fn assert_refused(&self, words: &str, phrases: &[&str]) {
        let output = keyloom(words).current_dir(&self.0).output().unwrap();
        let complaint = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(2), "{words}: {complaint}");
        let (_, error) = complaint.split_once("error: ").unwrap();
        assert!(
            phrases.iter().all(|phrase| error.contains(phrase)),
            "{words}: {error}"
        );
    }
}

//! The outside tools that some tests need, installed on first use.

use std::path::{Path, PathBuf};
use std::process::Command;

/// A file or a folder of the repository.
pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// The folder that a tool is installed in, unless the system has it.
pub fn install(tool: &str) -> PathBuf {
    succeed(Command::new(in_repository("scripts/install-tools")).arg(tool));
    keyloom_tools::cache::folder()
        .unwrap()
        .join("tools")
        .join(tool)
}

/// What a command prints. It must succeed.
pub fn succeed(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?}: {complaint}");
    String::from_utf8(output.stdout).unwrap()
}

//! Finding a Verilator.

use std::path::{Path, PathBuf};
use std::process::Command;

use keyloom_tools::{Tool, ToolError, run};

use crate::DeviceError;

const TOOL: Tool = Tool {
    name: "Verilator",
    variable: "KEYLOOM_VERILATOR",
    installed: "tools/verilator/bin/verilator",
    commands: &["verilator"],
    how_to_get: "run `make tools` in Keyloom's source folder, or install Verilator 5.006 or later \
        (Debian and Ubuntu: `apt-get install verilator`), or set KEYLOOM_VERILATOR to one",
};

/// An installation of Verilator, version 5.006 or later.
#[derive(Clone, Debug)]
pub struct Verilator {
    program: PathBuf,
    root: PathBuf,
    version: String,
}

impl Verilator {
    /// Takes `KEYLOOM_VERILATOR`, or the copy that `make` installed, or the one on `PATH`.
    pub fn find() -> Result<Self, DeviceError> {
        Ok(TOOL.find(Self::at)?)
    }

    /// The installation that this `verilator` program belongs to.
    fn at(program: &Path) -> Result<Self, ToolError> {
        let launcher = program
            .canonicalize()
            .map_err(|error| ToolError(format!("cannot open {}: {error}", program.display())))?;
        // The launcher needs Perl's full library, which a minimal system lacks.
        let binary = launcher.with_file_name("verilator_bin");
        let program = if binary.is_file() { binary } else { launcher };
        let version = run(Command::new(&program).arg("--version"))?
            .trim()
            .to_owned();
        if !is_supported(&version) {
            let program = program.display();
            return Err(ToolError(format!(
                "{program} is `{version}`; {}",
                TOOL.how_to_get
            )));
        }
        // A relocated copy, such as PyPI's, does not know where its own headers are.
        let prefix = program.ancestors().nth(2).unwrap_or(&program);
        let nearby = [prefix.to_owned(), prefix.join("share/verilator")];
        let root = match nearby
            .into_iter()
            .find(|root| root.join("include/verilated.h").is_file())
        {
            Some(root) => root,
            None => run(Command::new(&program).args(["--getenv", "VERILATOR_ROOT"]))?
                .trim()
                .into(),
        };
        Ok(Self {
            program,
            root,
            version,
        })
    }

    /// What `verilator --version` prints.
    pub fn version(&self) -> &str {
        &self.version
    }

    /// A command that runs it, ready for arguments.
    pub fn command(&self) -> Command {
        // Its passes recurse deeply, so lift the stack limit as its launcher does.
        let mut command = Command::new("/bin/sh");
        command.args(["-c", r#"ulimit -s "$(ulimit -H -s)"; exec "$0" "$@""#]);
        command.arg(&self.program).env("VERILATOR_ROOT", &self.root);
        command
    }

    pub(super) fn include(&self) -> PathBuf {
        self.root.join("include")
    }
}

fn is_supported(version: &str) -> bool {
    let mut numbers = version
        .split(|c: char| !c.is_ascii_digit())
        .flat_map(str::parse::<u32>);
    // PyPI's builds, all of which are recent, print only a revision.
    version.starts_with("rev v")
        || version.starts_with("Verilator")
            && (numbers.next(), numbers.next()) >= (Some(5), Some(6))
}

#[cfg(test)]
mod tests {
    #[test]
    fn versions_before_5_006_and_other_programs_are_refused() {
        for (version, supported) in [
            ("Verilator 5.006 2023-01-22 rev (Debian 5.006-3)", true),
            ("rev vUNKNOWN-built20260516-4e853d8", true),
            ("Verilator 5.004 2022-12-14", false),
            ("Verilator 4.228 2022-10-01", false),
            ("true (GNU coreutils) 9.1", false),
        ] {
            assert_eq!(super::is_supported(version), supported, "{version}");
        }
    }
}

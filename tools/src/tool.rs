//! Finding and running outside programs.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::{env, fs, thread};

use crate::{ToolError, cache};

/// An outside program, and the places to look for it.
pub struct Tool {
    /// What messages call it.
    pub name: &'static str,
    /// The environment variable that names the user's choice.
    pub variable: &'static str,
    /// Where `make tools` puts it, below the cache folder.
    pub installed: &'static str,
    /// Its names on `PATH`.
    pub commands: &'static [&'static str],
    /// Advice for a user who lacks it.
    pub how_to_get: &'static str,
}

impl Tool {
    /// Opens the user's choice, or else the installed copy, or else one on `PATH`.
    pub fn find<T>(&self, open: fn(&Path) -> Result<T, ToolError>) -> Result<T, ToolError> {
        let Self { name, variable, .. } = self;
        if let Some(chosen) = cache::variable(variable) {
            return open(&on_path(&chosen).unwrap_or(chosen))
                .map_err(|error| ToolError(format!("{variable} names no usable {name}: {error}")));
        }
        let installed = Some(cache::folder()?.join(self.installed)).filter(|path| path.is_file());
        match installed.or_else(|| {
            self.commands
                .iter()
                .find_map(|command| on_path(command.as_ref()))
        }) {
            Some(program) => open(&program),
            None => Err(ToolError(format!(
                "{name} was not found; {}",
                self.how_to_get
            ))),
        }
    }
}

/// Where `PATH` leads for a bare name.
fn on_path(name: &Path) -> Option<PathBuf> {
    let folders = env::var_os("PATH").filter(|_| name.components().count() == 1)?;
    env::split_paths(&folders)
        .map(|folder| folder.join(name))
        .find(|path| path.is_file())
}

/// Runs a tool and returns what it printed, or the start of its complaint.
pub fn run(command: &mut Command) -> Result<String, ToolError> {
    let program = Path::new(command.get_program()).display().to_string();
    let output = command
        .output()
        .map_err(|error| ToolError(format!("cannot run {program}: {error}")))?;
    if output.status.success() {
        return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
    }
    let complaint = String::from_utf8_lossy(&output.stderr);
    let lines: Vec<_> = complaint.lines().take(60).collect();
    Err(ToolError(format!(
        "a build step failed ({}):\n{}",
        output.status,
        lines.join("\n")
    )))
}

/// Writes a file into the work folder, and returns its path from there.
pub fn write(work: &Path, name: &str, text: &str) -> Result<PathBuf, ToolError> {
    let relative = Path::new(".").join(Path::new(name).file_name().unwrap_or_default());
    fs::write(work.join(&relative), text).map_err(|error| {
        ToolError(format!(
            "cannot write {name} in {}: {error}",
            work.display()
        ))
    })?;
    Ok(relative)
}

/// Does the jobs on up to `most` cores, from the first, and returns their results in order.
/// `progress` is told how many are done.
///
/// Rayon would not do: a thread that holds a cache entry's lock could steal work that waits for it.
pub fn in_parallel<J: Sync, T: Send>(
    jobs: &[J],
    most: usize,
    work: impl Fn(&J) -> Result<T, ToolError> + Sync,
    mut progress: impl FnMut(usize),
) -> Result<Vec<T>, ToolError> {
    let (next, work, (sender, results)) = (&AtomicUsize::new(0), &work, mpsc::channel());
    thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        for sender in vec![sender; cores.min(most)] {
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            let mut taken = indices.map_while(|index| Some((index, jobs.get(index)?)));
            // After a failure nobody listens, and that stops the others.
            scope.spawn(move || taken.all(|(index, job)| sender.send((index, work(job))).is_ok()));
        }
        let mut finished = BTreeMap::new();
        for (index, result) in results {
            finished.insert(index, result?);
            progress(finished.len());
        }
        Ok(finished.into_values().collect())
    })
}

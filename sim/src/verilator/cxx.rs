//! Compiles Verilator's C++.
//!
//! Verilator's own makefile refuses paths with spaces, and compiles its run-time library again for
//! every model. Calling the compiler directly avoids both.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use super::Verilator;
use keyloom_tools::{ToolError, cache, in_parallel, run, write};

use super::build::read;

/// The shim handles a failed assertion, and a model prints to standard error, clear of any JSON.
const FLAGS: &str = "-std=gnu++17 -w -pipe -fPIC -fvisibility=hidden -faligned-new -pthread \
    -DVERILATOR=1 -DVM_COVERAGE=0 -DVM_SC=0 -DVM_TIMING=0 -DVM_TRACE_VCD=0 -DVM_TRACE_SAIF=0 \
    -DVL_USER_STOP -DVL_PRINTF(...)=fprintf(stderr,__VA_ARGS__)";

/// Where `make tools` puts the headers of zlib and LZ4 on a system that has only the libraries.
const COMPRESSION_HEADERS: &str = "tools/compression/usr/include";

/// Source bytes compiled together. Each batch pays once for parsing Verilator's headers.
const BATCH_BYTES: u64 = 3 << 20;

pub(super) struct Compiler {
    words: Vec<String>,
    include: PathBuf,
    /// Those of [`COMPRESSION_HEADERS`], if they are needed and present.
    headers: Option<PathBuf>,
    identity: String,
    tracing: bool,
}

enum Job {
    /// A file in the work folder, and its optimisation level.
    Model(PathBuf, &'static str),
    /// Files of Verilator's run-time library, which models share.
    Runtime(String),
}

impl Compiler {
    /// The compiler that `CXX` names, or `c++`.
    pub fn find(verilator: &Verilator, tracing: bool) -> Result<Self, ToolError> {
        let chosen = env::var("CXX")
            .ok()
            .filter(|words| !words.trim().is_empty());
        let program = chosen.as_deref().unwrap_or("c++");
        let mut words: Vec<_> = program.split_whitespace().map(str::to_owned).collect();
        let version =
            run(Command::new(&words[0]).args(&words[1..]).arg("--version")).map_err(|_| {
                ToolError(format!(
                    "the C++ compiler `{program}` does not run; install g++, or set CXX to another"
                ))
            })?;
        words.extend(FLAGS.split_whitespace().map(str::to_owned));
        words.extend(
            ["VM_TRACE", "VM_TRACE_FST"].map(|name| format!("-D{name}={}", u8::from(tracing))),
        );
        let headers = cache::folder()?.join(COMPRESSION_HEADERS);
        let headers = (tracing && headers.is_dir()).then_some(headers);
        let identity = format!(
            "{} {version} {words:?} {}",
            verilator.version(),
            env::consts::ARCH
        );
        Ok(Self {
            words,
            include: verilator.include(),
            headers,
            identity,
            tracing,
        })
    }

    /// Everything about the tools that a cached build depends on.
    pub fn identity(&self) -> &str {
        &self.identity
    }

    /// Compiles and links what Verilator wrote in `work`, and the shim.
    pub fn link_model(&self, work: &Path) -> Result<PathBuf, ToolError> {
        let libraries = self.waveform_libraries(work)?;
        let lists = read(work, "Vmodel_classes.mk")?;
        let files = |variables: [&str; 2]| variables.map(|name| listed(&lists, name)).concat();
        let mut fast = files(["VM_CLASSES_FAST", "VM_SUPPORT_FAST"]);
        fast.push("shim.cpp".to_owned());
        let slow = files(["VM_CLASSES_SLOW", "VM_SUPPORT_SLOW"]);
        let runtime = files(["VM_GLOBAL_FAST", "VM_GLOBAL_SLOW"]);

        let mut jobs = Vec::new();
        for (files, level) in [(fast, "-O1"), (slow, "-O0")] {
            for batch in batches(work, &files) {
                let name = format!("batch{}.cpp", jobs.len());
                jobs.push(Job::Model(write(work, &name, &batch)?, level));
            }
        }
        jobs.extend(runtime.into_iter().map(Job::Runtime));
        let objects = in_parallel(&jobs, usize::MAX, |job| self.compile(job, work), drop)?;

        let library = work.join("model.so");
        run(self
            .command(work)
            .args(["-shared", "-o"])
            .arg(&library)
            .args(objects)
            .args(libraries))?;
        Ok(library)
    }

    fn compile(&self, job: &Job, work: &Path) -> Result<PathBuf, ToolError> {
        let object_of = |source: &Path, level: &str, folder: &Path| {
            let object = folder
                .join(source.file_name().unwrap_or_default())
                .with_extension("o");
            run(self
                .command(folder)
                .args([level, "-c"])
                .arg(source)
                .arg("-o")
                .arg(&object))?;
            Ok(object)
        };
        match job {
            Job::Model(source, level) => object_of(source, level, work),
            Job::Runtime(name) => {
                // Only a waveform's writer runs in every cycle.
                let level = if name.contains("fst") { "-O1" } else { "-O0" };
                cache::get_or_make("runtime", &[&self.identity, name, level], |folder| {
                    object_of(&self.include.join(name), level, folder)
                })
            }
        }
    }

    fn command(&self, work: &Path) -> Command {
        let mut command = Command::new(&self.words[0]);
        command.current_dir(work).args(&self.words[1..]);
        command
            .arg("-I")
            .arg(&self.include)
            .arg("-I")
            .arg(self.include.join("vltstd"));
        if let Some(headers) = &self.headers {
            command.arg("-idirafter").arg(headers);
        }
        command
    }

    /// The compression libraries that this Verilator's FST writer needs, checked before any long work.
    fn waveform_libraries(&self, work: &Path) -> Result<&'static [&'static str], ToolError> {
        if !self.tracing {
            return Ok(&[]);
        }
        // Older versions carry their own LZ4.
        let (probe, count) = match self.include.join("fstcpp").is_dir() {
            true => ("#include <zlib.h>\n#include <lz4.h>\n", 2),
            false => ("#include <zlib.h>\n", 1),
        };
        let probe = write(work, "probe.cpp", probe)?;
        run(self.command(work).arg("-fsyntax-only").arg(probe)).map_err(|_| {
            ToolError(
                "waveforms need the headers of zlib and LZ4; run `make tools` in Keyloom's source \
                 folder, or `apt-get install zlib1g-dev liblz4-dev`"
                    .to_owned(),
            )
        })?;
        Ok(match self.headers {
            Some(_) => &["-l:libz.so.1", "-l:liblz4.so.1"][..count],
            None => &["-lz", "-llz4"][..count],
        })
    }
}

/// The source files that a variable of Verilator's makefile lists, one on each continued line.
fn listed(makefile: &str, variable: &str) -> Vec<String> {
    let lines = makefile
        .lines()
        .skip_while(|line| !line.starts_with(variable))
        .skip(1);
    let entries = lines.take_while(|line| line.starts_with([' ', '\t']));
    entries
        .filter_map(|line| line.split_whitespace().next())
        .map(|stem| format!("{stem}.cpp"))
        .collect()
}

/// Sources that each include a run of the files.
fn batches(work: &Path, files: &[String]) -> Vec<String> {
    let (mut batches, mut bytes) = (Vec::new(), BATCH_BYTES);
    for file in files {
        if bytes >= BATCH_BYTES {
            batches.push(String::new());
            bytes = 0;
        }
        bytes += fs::metadata(work.join(file)).map_or(0, |about| about.len());
        let last = batches.len() - 1;
        batches[last] += &format!("#include \"{file}\"\n");
    }
    batches
}

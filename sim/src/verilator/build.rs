//! From SystemVerilog to a cached shared library.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use keyloom_tools::{ToolError, cache, run, write};

use super::cxx::Compiler;
use super::{Library, Verilator, header};
use crate::DeviceError;

const SHIM: &str = include_str!("shim.cpp");

/// Modules with many instances. With one copy of their code each, the full-size model stays small
/// enough for the processor's caches, and both builds and runs much faster.
const SHARED_MODULES: &[&str] = &["keyloom_unit", "keyloom_slice", "keyloom_axi_port"];

/// `--x-initial unique` leaves the choice of power-up contents to each instance.
const FLAGS: &str = "--cc --prefix Vmodel --Mdir . --no-timing --assert -O3 --x-assign fast --x-initial unique \
    --output-split 20000 --output-split-cfuncs 500 -fno-dfg --reloop-limit 8 -Wno-fatal";
const TRACE_FLAGS: &str = "--trace-fst --trace-structs --trace-max-array 256";

/// What to build: a top module, its sources and its parameters.
#[derive(Clone, Debug)]
pub struct Build<'a> {
    sources: &'a [(String, String)],
    arguments: Vec<String>,
    tracing: bool,
}

impl<'a> Build<'a> {
    /// `sources` are file names and their text, in the order in which they must be read.
    pub fn new(top: &str, sources: &'a [(String, String)]) -> Self {
        Self {
            sources,
            arguments: vec!["--top-module".to_owned(), top.to_owned()],
            tracing: false,
        }
    }

    /// Sets a parameter of the top module.
    #[must_use]
    pub fn parameter(mut self, name: &str, value: impl std::fmt::Display) -> Self {
        self.arguments.push(format!("-G{name}={value}"));
        self
    }

    /// Whether instances can record waveforms. Such a build is larger and slower.
    #[must_use]
    pub fn tracing(mut self, tracing: bool) -> Self {
        self.tracing = tracing;
        self
    }

    /// Builds the library, unless the cache has one from the same sources, options and tools.
    pub fn compile(&self) -> Result<Library, DeviceError> {
        let verilator = &Verilator::find()?;
        let compiler = Compiler::find(verilator, self.tracing)?;
        let sharing = self.sharing();
        let mut inputs = vec![compiler.identity(), SHIM, &sharing];
        inputs.extend(self.flags());
        inputs.extend(
            self.sources
                .iter()
                .flat_map(|(name, text)| [name.as_str(), text]),
        );
        let path = cache::get_or_make("models", &inputs, |work| {
            self.verilate(verilator, &sharing, work)?;
            compiler.link_model(work)
        })?;
        Library::open(&path, self.tracing)
    }

    fn flags(&self) -> impl Iterator<Item = &str> {
        let trace = if self.tracing { TRACE_FLAGS } else { "" };
        let fixed = FLAGS.split_whitespace().chain(trace.split_whitespace());
        fixed.chain(self.arguments.iter().map(String::as_str))
    }

    /// A control file, which keeps simulator directives out of the sources.
    ///
    /// Public ports stop Verilator from specialising each instance to its surroundings. The clock is
    /// left out, or each instance would become a clock domain of its own.
    fn sharing(&self) -> String {
        let mut text = "`verilator_config\n".to_owned();
        for (_, source) in self.sources {
            let words: Vec<_> = source
                .split(|c: char| !c.is_alphanumeric() && c != '_')
                .collect();
            let is_here = |module: &&&str| words.windows(2).any(|pair| pair == ["module", module]);
            for module in SHARED_MODULES.iter().filter(is_here) {
                text += &format!("no_inline -module \"{module}\"\n");
                let is_port = |word: &&&str| word.ends_with("_i") || word.ends_with("_o");
                let ports: BTreeSet<_> = words.iter().filter(is_port).collect();
                for port in ports.into_iter().filter(|&&port| port != "clk_i") {
                    text += &format!("public_flat_rd -module \"{module}\" -var \"{port}\"\n");
                }
            }
        }
        text
    }

    fn verilate(&self, verilator: &Verilator, sharing: &str, work: &Path) -> Result<(), ToolError> {
        let mut command = verilator.command();
        command
            .current_dir(work)
            .args(self.flags())
            .arg(write(work, "sharing.vlt", sharing)?);
        for (name, text) in self.sources {
            command.arg(write(work, name, text)?);
        }
        run(&mut command)?;
        write(
            work,
            "pins.inc",
            &header::pin_table(&read(work, "Vmodel.h")?),
        )?;
        write(work, "shim.cpp", SHIM).map(drop)
    }
}

pub(super) fn read(work: &Path, name: &str) -> Result<String, ToolError> {
    fs::read_to_string(work.join(name))
        .map_err(|error| ToolError(format!("cannot read Verilator's {name}: {error}")))
}

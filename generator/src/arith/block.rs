//! An arithmetic module on its own, with a testbench.

use askama::Template;
use serde_json::json;

use super::{Barrett, Montgomery, Solinas};
use crate::FileSet;
use crate::dsl::Pipeline;
use crate::template::render;

/// A module for use outside the accelerator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Block {
    /// [`Barrett::multiplier`].
    Barrett(Barrett),
    /// [`Barrett::butterfly`].
    Butterfly(Barrett),
    /// [`Montgomery::multiplier`].
    Montgomery(Montgomery),
    /// [`Solinas::multiplier`].
    Solinas(Solinas),
}

#[derive(Template)]
#[template(path = "dsl/block_tb.sv")]
struct Testbench<'a> {
    block: Block,
    pipeline: &'a Pipeline,
    width: u32,
}

impl Testbench<'_> {
    fn has_input(&self, name: &str) -> bool {
        self.pipeline.inputs().any(|(input, _)| input == name)
    }
}

impl Block {
    /// The module.
    pub fn pipeline(self) -> Pipeline {
        match self {
            Self::Barrett(barrett) => barrett.multiplier(),
            Self::Butterfly(barrett) => barrett.butterfly(),
            Self::Montgomery(montgomery) => montgomery.multiplier(),
            Self::Solinas(solinas) => solinas.multiplier(),
        }
    }

    /// The sources with a self-checking testbench, `files.f` and `manifest.json`.
    pub fn files(self) -> FileSet {
        let pipeline = &self.pipeline();
        let top = pipeline.name();
        let width = pipeline.outputs().map(|(_, width)| width).fold(0, u32::max);
        let testbench = Testbench {
            block: self,
            pipeline,
            width,
        };
        let testbench = (format!("{top}_tb.sv"), render(&testbench));
        let description = json!({
            "top": top, "bits": width, "latency": pipeline.latency(), "dsps": pipeline.dsps(),
        });
        FileSet::of_sources(pipeline.sources(), Some(testbench), description)
    }
}

//! The whole accelerator as a set of files.

use std::collections::HashSet;

use serde_json::json;

use crate::{FileSet, Hardware, arith, core, shell};

/// The sources of one accelerator, in the order in which tools must read them.
#[derive(Clone, Debug)]
pub struct Design {
    hardware: Hardware,
    sources: Vec<(String, String)>,
}

impl Design {
    /// The top module, which is also the name of the Vitis kernel.
    pub const TOP: &str = "keyloom_top";

    /// Generates every source. The same configuration always gives the same bytes.
    pub fn generate(hardware: &Hardware) -> Self {
        let converters =
            arith::converter(hardware).map(|lane| lane.lane_sources("keyloom_converters"));
        let parts = [
            core::packages(hardware),
            arith::unit(hardware).lane_sources("keyloom_units"),
            converters.unwrap_or_default(),
            core::sources(hardware),
            shell::sources(hardware),
        ];
        // The parts have some leaves in common.
        let (mut sources, mut names) = (parts.concat(), HashSet::new());
        sources.retain(|(name, _)| names.insert(name.clone()));
        Self {
            hardware: hardware.clone(),
            sources,
        }
    }

    /// The configuration that it was generated from.
    pub fn hardware(&self) -> &Hardware {
        &self.hardware
    }

    /// Each source's file name and text.
    pub fn sources(&self) -> &[(String, String)] {
        &self.sources
    }

    /// The sources, `files.f` and `manifest.json`, ready to be written to a folder.
    pub fn files(&self) -> FileSet {
        let hardware = &self.hardware;
        let description = json!({
            "top": Self::TOP,
            "hardware": hardware,
            "identity": format!("{:#018x}", hardware.identity()),
            "ports": hardware.ports(),
            "port_bits": hardware.port_bits(),
            "channels_per_port": hardware.channels_per_port(),
        });
        FileSet::of_sources(self.sources.clone(), None, description)
    }
}

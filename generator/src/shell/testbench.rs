//! A self-checking testbench of the whole kernel, with the files of one run.

use askama::Template;
use keyloom_machine::registers::{self, port_name};
use serde_json::json;

use super::pins::{Pin, control_pins, master_pins};
use crate::template::render;
use crate::{Design, FileSet, Hardware};

/// One run, as the kernel's pins meet it. The lists have an entry for each port.
pub struct Stimulus {
    /// The address of the first beat of each port's memory.
    pub bases: Vec<u64>,
    /// Beats in each port's memory.
    pub beats: u64,
    /// What the memory holds at the start, as `$readmemh` takes it.
    pub images: Vec<String>,
    /// What it must hold at the end: lines of a beat's index and its data, in hexadecimal.
    pub expected: Vec<String>,
    /// The offset and the value of each register that the host writes. The last starts the run.
    pub writes: Vec<(u32, u32)>,
    /// A run that lasts longer has hung.
    pub cycle_limit: u64,
}

#[derive(Template)]
#[template(path = "testbench/keyloom_top_tb.sv")]
struct Testbench<'a> {
    hardware: &'a Hardware,
    stimulus: &'a Stimulus,
    ports: &'a [String],
    control: &'a [Pin],
    master: &'a [Pin],
}

impl Design {
    /// The sources, a testbench, and the data files that it reads. `testbench.f` lists what to compile.
    #[doc(hidden)]
    pub fn with_testbench(&self, stimulus: Stimulus) -> FileSet {
        let hardware = self.hardware();
        let ports: Vec<_> = (0..hardware.ports()).map(port_name).collect();
        let testbench = Testbench {
            hardware,
            stimulus: &stimulus,
            ports: &ports,
            control: &control_pins(),
            master: &master_pins(hardware),
        };
        let memory = include_str!("../../templates/testbench/keyloom_memory_model.sv");
        let mut files = self.sources().to_vec();
        let list = |files: &[(String, String)]| -> String {
            files.iter().map(|(name, _)| format!("{name}\n")).collect()
        };
        let design_list = list(&files);
        files.push(("keyloom_memory_model.sv".to_owned(), memory.to_owned()));
        files.push(("keyloom_top_tb.sv".to_owned(), render(&testbench)));
        files.push(("testbench.f".to_owned(), list(&files)));
        files.push(("files.f".to_owned(), design_list));

        let writes = stimulus.writes.iter();
        let writes = writes.map(|(offset, value)| format!("{offset:03x} {value:08x}\n"));
        files.push(("registers.hex".to_owned(), writes.collect()));
        let mut memories = Vec::new();
        let contents = stimulus.images.into_iter().zip(stimulus.expected);
        for (port, (image, expected)) in contents.enumerate() {
            let names = ["memory", "expected"].map(|kind| format!("{kind}{port:02}.hex"));
            memories.push(json!({
                "port": ports[port],
                "base": stimulus.bases[port],
                "beats": stimulus.beats,
                "image": names[0],
                "expected": names[1],
            }));
            files.extend(names.into_iter().zip([image, expected]));
        }
        let description = json!({
            "top": Self::TOP,
            "identity": format!("{:#018x}", hardware.identity()),
            "port_bits": hardware.port_bits(),
            "memories": memories,
            "cycle_limit": stimulus.cycle_limit,
        });
        FileSet::new(files, description)
    }
}

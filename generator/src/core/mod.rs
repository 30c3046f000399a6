//! The core's structure and control: scratchpad, permute unit, gather-scatter unit and scheduler.

mod isa_package;

use askama::Template;

use crate::Hardware;
use crate::arith::Reduction;
use crate::template::render;
use crate::timing::Timing;

const SLICE_LANES: usize = 9;

#[derive(Template)]
#[template(path = "core/keyloom_pkg.sv")]
struct Package<'a> {
    hardware: &'a Hardware,
    chained: bool,
    timing: Timing,
    first_lanes: Vec<usize>,
    slice_lanes: usize,
    reduction_bits: u32,
    plain_reduction: u128,
}

/// Synthesis tools want `ram_style` as a literal, so each style is a module of its own.
#[derive(Template)]
#[template(path = "core/ram.sv")]
struct Ram {
    module: &'static str,
    style: &'static str,
}

#[derive(Template)]
#[template(path = "core/fifo.sv")]
struct Fifo {
    module: &'static str,
    style: &'static str,
}

/// Most modules take all their sizes from the package. Those marked `chained` also have parts that
/// exist only with chained cores.
macro_rules! module {
    ($name:literal) => {
        (
            concat!("keyloom_", $name, ".sv"),
            include_str!(concat!("../../templates/core/keyloom_", $name, ".sv")).to_owned(),
        )
    };
    ($path:literal, $chained:expr) => {{
        #[derive(Template)]
        #[template(path = $path)]
        struct Module {
            chained: bool,
        }
        (
            &$path["core/".len()..],
            render(&Module { chained: $chained }),
        )
    }};
}

/// The packages, which every other source may import.
pub(crate) fn packages(hardware: &Hardware) -> Vec<(String, String)> {
    let die_lanes = hardware.die_lanes();
    let package = Package {
        hardware,
        chained: hardware.is_chained(),
        timing: Timing::of(hardware),
        first_lanes: (0..die_lanes.len())
            .map(|die| die_lanes[..die].iter().sum())
            .collect(),
        slice_lanes: SLICE_LANES,
        reduction_bits: Reduction::BITS,
        plain_reduction: Reduction::Plain.encode(),
    };
    vec![
        ("keyloom_pkg.sv".to_owned(), render(&package)),
        ("keyloom_isa_pkg.sv".to_owned(), isa_package::text()),
    ]
}

/// The modules, leaves first.
pub(crate) fn sources(hardware: &Hardware) -> Vec<(String, String)> {
    let rams = [
        ("keyloom_ultra_ram", "Ultra"),
        ("keyloom_block_ram", "Block"),
    ]
    .map(|(module, style)| (format!("{module}.sv"), render(&Ram { module, style })));
    let fifos = [
        ("keyloom_fifo", "Distributed"),
        ("keyloom_block_fifo", "Block"),
    ]
    .map(|(module, style)| (format!("{module}.sv"), render(&Fifo { module, style })));
    let chained = hardware.is_chained();
    let modules = [
        module!("delay_line"),
        module!("pulse_delay"),
        module!("tally"),
        module!("crossing"),
        module!("reset_stretch"),
        module!("row_walker"),
        module!("core/keyloom_scratchpad.sv", chained),
        module!("core/keyloom_slice.sv", chained),
        module!("region"),
        module!("lanes"),
        module!("core/keyloom_read_arbiter.sv", chained),
        module!("write_arbiter"),
        module!("core/keyloom_compute_engine.sv", chained),
        module!("affine_tree"),
        module!("butterfly_network"),
        module!("slot_address"),
        module!("permute_unit"),
        module!("block_sequencer"),
        module!("permute_engine"),
        module!("burst_splitter"),
        module!("load_engine"),
        module!("store_engine"),
        module!("axi_address"),
        module!("axi_port"),
        module!("join"),
        module!("gather_scatter"),
        module!("fetch"),
        module!("queue"),
        module!("core/keyloom_decoder.sv", chained),
        module!("level_tracker"),
        module!("dispatcher"),
        module!("counters"),
        module!("scheduler"),
        module!("core/keyloom_hub.sv", chained),
        module!("core"),
    ]
    .map(|(name, text)| (name.to_owned(), text));
    rams.into_iter().chain(fifos).chain(modules).collect()
}

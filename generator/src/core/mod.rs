//! The core's structure and control: scratchpad, permute unit, gather-scatter unit and scheduler.

mod isa_package;
mod unit_ports;

use askama::Template;

use keyloom_machine::lane::Lane;
use keyloom_machine::reduction::Reduction;

use crate::template::render;
use crate::{Hardware, arith};
use keyloom_machine::timing::Timing;

const SLICE_LANES: usize = 9;

#[derive(Template)]
#[template(path = "core/keyloom_pkg.sv")]
struct Package<'a> {
    hardware: &'a Hardware,
    lane: &'a Lane,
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

#[derive(Template)]
#[template(path = "core/keyloom_slice.sv")]
struct Slice {
    unit_ports: Vec<(String, String)>,
}

/// A module that takes all its sizes from the package.
macro_rules! module {
    ($name:literal) => {
        (
            concat!("keyloom_", $name, ".sv"),
            include_str!(concat!("../../templates/core/keyloom_", $name, ".sv")).to_owned(),
        )
    };
}

/// The packages, which every other source may import.
pub(crate) fn packages(hardware: &Hardware) -> Vec<(String, String)> {
    let (lane, die_lanes) = (hardware.lane(), hardware.die_lanes());
    let package = Package {
        hardware,
        lane,
        timing: Timing::of(hardware),
        first_lanes: (0..die_lanes.len())
            .map(|die| die_lanes[..die].iter().sum())
            .collect(),
        slice_lanes: SLICE_LANES,
        reduction_bits: Reduction::bits(lane),
        plain_reduction: Reduction::Plain
            .encode(lane)
            .expect("every lane has plain integers"),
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
    let unit_ports = unit_ports::connections(arith::unit(hardware));
    let modules = [
        module!("checking"),
        module!("handshake_checks"),
        module!("bank_checks"),
        module!("delay_line"),
        module!("pulse_delay"),
        module!("tally"),
        module!("crossing"),
        module!("reset_stretch"),
        module!("row_walker"),
        module!("scratchpad"),
        ("keyloom_slice.sv", render(&Slice { unit_ports })),
        module!("region"),
        module!("lanes"),
        module!("read_arbiter"),
        module!("write_arbiter"),
        module!("compute_engine"),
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
        module!("pass_decoder"),
        module!("decoder"),
        module!("level_tracker"),
        module!("dispatcher"),
        module!("counters"),
        module!("scheduler"),
        module!("hub"),
        module!("core"),
    ]
    .map(|(name, text)| (name.to_owned(), text));
    rams.into_iter().chain(fifos).chain(modules).collect()
}

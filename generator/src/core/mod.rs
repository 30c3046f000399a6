//! The core's structure and control: scratchpad, permute unit, gather-scatter unit and scheduler.

mod isa_package;
mod ports;

use askama::Template;

use keyloom_machine::isa::{Executor, TABLE_WORDS};
use keyloom_machine::lane::{Converter, Lane};
use keyloom_machine::reduction::{MU, Reduction};

use crate::template::render;
use crate::{Hardware, arith, dsl};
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
    idle_factor_at: u32,
    engines: usize,
    table_words: u32,
    most_outputs: usize,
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
struct Slice<'a> {
    lane: &'a Lane,
    unit: ports::UnitPorts,
}

#[derive(Template)]
#[template(path = "core/keyloom_converter_slice.sv")]
struct ConverterSlice {
    ports: Vec<(String, String)>,
}

/// A module that has ports or parts which only some kinds of lane need.
macro_rules! for_lane {
    ($lane:expr, $path:literal) => {{
        #[derive(Template)]
        #[template(path = $path)]
        struct Module<'a> {
            lane: &'a Lane,
        }
        (&$path["core/".len()..], render(&Module { lane: $lane }))
    }};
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
        idle_factor_at: MU.start,
        engines: Executor::of(hardware).len(),
        table_words: TABLE_WORDS,
        most_outputs: Converter::MOST_OUTPUTS,
    };
    vec![
        ("keyloom_pkg.sv".to_owned(), render(&package)),
        ("keyloom_isa_pkg.sv".to_owned(), isa_package::text(hardware)),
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
    let (lane, unit) = (hardware.lane(), ports::of_unit(arith::unit(hardware)));
    let leaves = [
        ("keyloom_copy.sv", dsl::COPY.to_owned()),
        module!("checking"),
        module!("handshake_checks"),
        module!("bank_checks"),
        module!("delay_line"),
        module!("pulse_delay"),
        module!("tally"),
        module!("crossing"),
        module!("waypoint"),
        module!("reset_stretch"),
        module!("row_walker"),
    ];
    let table = lane.shares_factors.then(|| module!("twiddle_table"));
    let converter = arith::converter(hardware)
        .into_iter()
        .flat_map(|converter| {
            let ports = ports::of_converter(converter);
            [
                (
                    "keyloom_converter_slice.sv",
                    render(&ConverterSlice { ports }),
                ),
                module!("conversion_walker"),
                module!("conversion_stepper"),
                module!("convert_engine"),
                module!("conversion_decoder"),
            ]
        });
    let modules = [
        for_lane!(lane, "core/keyloom_scratchpad.sv"),
        ("keyloom_slice.sv", render(&Slice { lane, unit })),
        module!("region"),
        module!("lanes"),
        for_lane!(lane, "core/keyloom_read_arbiter.sv"),
        for_lane!(lane, "core/keyloom_write_arbiter.sv"),
        for_lane!(lane, "core/keyloom_compute_engine.sv"),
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
        for_lane!(lane, "core/keyloom_decoder.sv"),
        module!("level_tracker"),
        for_lane!(lane, "core/keyloom_dispatcher.sv"),
        module!("counters"),
        for_lane!(lane, "core/keyloom_scheduler.sv"),
        for_lane!(lane, "core/keyloom_hub.sv"),
        for_lane!(lane, "core/keyloom_core.sv"),
    ];
    let modules = leaves
        .into_iter()
        .chain(table)
        .chain(converter)
        .chain(modules);
    let modules = modules.map(|(name, text)| (name.to_owned(), text));
    rams.into_iter().chain(fifos).chain(modules).collect()
}

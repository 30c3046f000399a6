//! The constraints and scripts that take a design through Vivado and Vitis.

use askama::Template;
use keyloom_input::Diagnostic;
use serde_json::json;

use crate::template::render;
use crate::{Board, Design, FileSet, Floorplan, Hardware};
use keyloom_machine::registers::{self, Argument, Register, port_name};
use keyloom_machine::timing::{BURST_ROWS, FETCH_BURSTS, LOAD_BURSTS, STORE_BURSTS};

/// The core's path below the top module.
const CORE: &str = "u_shell/u_core";
/// The name of the kernel's one instance in the platform.
const UNIT: &str = "keyloom";

/// What each AXI master tells the interconnect. A row is two beats, and a beat fills the bus.
const MASTER_PARAMETERS: [(&str, u32); 4] = [
    (
        "NUM_READ_OUTSTANDING",
        (LOAD_BURSTS + FETCH_BURSTS).next_power_of_two(),
    ),
    ("NUM_WRITE_OUTSTANDING", STORE_BURSTS.next_power_of_two()),
    ("MAX_BURST_LENGTH", 2 * BURST_ROWS),
    ("SUPPORTS_NARROW_BURST", 0),
];

/// The bytes that a pseudo-channel sustains in a cycle of the HBM's clock: 13.1 GB/s at 450 MHz.
const CHANNEL_BYTES_A_CYCLE: f64 = 13_100.0 / 450.0;

/// What the templates see.
struct Target<'a> {
    board: &'a Board,
    hardware: &'a Hardware,
    ports: Vec<String>,
    arguments: Vec<Argument>,
    floorplan: Floorplan,
}

impl Target<'_> {
    /// The registers of the ap_ctrl_hs protocol.
    fn protocol_registers(&self) -> impl Iterator<Item = &Register> {
        let all = registers::ALL.iter();
        all.filter(|register| register.offset < registers::PROGRAM.offset)
    }

    /// The master that follows a pointer, or the control interface for a number.
    fn interface(&self, argument: &Argument) -> &str {
        argument
            .port()
            .map_or("s_axi_control", |port| &self.ports[port])
    }

    fn channels(&self, port: &usize) -> String {
        let count = self.hardware.channels_per_port();
        match (port * count, count) {
            (first, 1) => format!("HBM[{first}]"),
            (first, _) => format!("HBM[{first}:{}]", first + count - 1),
        }
    }

    /// The linker's name of the first die, if the board's pblock ends in one.
    fn control_slr(&self) -> Option<&str> {
        let pblock = self.board.pblocks().next()?;
        let name = &pblock[pblock.rfind("SLR")?..];
        name["SLR".len()..].parse::<u8>().is_ok().then_some(name)
    }

    /// The lowest HBM clock that keeps up with a port, or the board's own if that is lower.
    fn least_hbm_mhz(&self) -> u32 {
        let megabytes = (self.hardware.port_bits() / 8) as f64 * f64::from(self.board.clock_mhz());
        let binding = (megabytes / CHANNEL_BYTES_A_CYCLE).ceil() as u32;
        binding.min(self.board.hbm_clock_mhz())
    }

    /// Rounded down, as Vivado rounds the platform's clock.
    fn period_ns(&self) -> String {
        let picoseconds = 1_000_000 / self.board.clock_mhz();
        format!("{}.{:03}", picoseconds / 1000, picoseconds % 1000)
    }
}

macro_rules! render_all {
    ($target:expr; $($path:literal),*) => {
        vec![$({
            #[derive(Template)]
            #[template(path = $path)]
            struct Script<'a> {
                target: &'a Target<'a>,
            }
            let name = $path.trim_start_matches("vendor/");
            (name.to_owned(), render(&Script { target: $target }))
        }),*]
    };
}

impl Board {
    /// The constraints and scripts that build `hardware` for this card. Start at `build.sh`.
    pub fn scripts(&self, hardware: &Hardware) -> Result<FileSet, Diagnostic> {
        self.check(hardware)?;
        let target = Target {
            board: self,
            hardware,
            ports: (0..hardware.ports()).map(port_name).collect(),
            arguments: registers::arguments(hardware),
            floorplan: Floorplan::of(hardware),
        };
        let files = render_all!(&target;
            "vendor/build.sh", "vendor/clock.xdc", "vendor/sources.tcl", "vendor/synth.tcl",
            "vendor/package.tcl", "vendor/kernel.xml", "vendor/link.cfg", "vendor/floorplan.tcl",
            "vendor/copies.tcl"
        );
        let description = json!({
            "top": Design::TOP,
            "identity": format!("{:#018x}", hardware.identity()),
            "part": self.part(),
            "platform": self.platform(),
            "clock_mhz": self.clock_mhz(),
        });
        Ok(FileSet::new(files, description))
    }
}

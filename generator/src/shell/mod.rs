//! What makes the core a Vitis kernel: flat AXI ports, and the control registers.

mod pins;
mod testbench;

use askama::Template;
use heck::ToUpperCamelCase;

use self::pins::{Link, Pin, control_pins, master_pins};
pub use self::testbench::Stimulus;
use crate::Hardware;
use crate::template::render;
use keyloom_machine::registers::{self, port_name};

#[derive(Template)]
#[template(path = "shell/keyloom_reg_pkg.sv")]
struct Package<'a> {
    hardware: &'a Hardware,
    /// Each register's name in CamelCase, and its offset.
    offsets: Vec<(String, u32)>,
}

#[derive(Template)]
#[template(path = "shell/keyloom_shell.sv")]
struct Shell<'a> {
    ports: &'a [String],
    control: &'a [Pin],
    master: Vec<&'a Pin>,
}

#[derive(Template)]
#[template(path = "shell/keyloom_top.v")]
struct Top<'a> {
    ports: &'a [String],
    control: &'a [Pin],
    master: &'a [Pin],
}

pub(crate) fn sources(hardware: &Hardware) -> Vec<(String, String)> {
    let ports: Vec<_> = (0..hardware.ports()).map(port_name).collect();
    let (ports, control, master) = (&ports[..], &control_pins()[..], &master_pins(hardware)[..]);
    let offsets = registers::ALL
        .iter()
        .map(|r| (r.name.to_upper_camel_case(), r.offset))
        .collect();
    let driven = master
        .iter()
        .filter(|pin| pin.core_port().is_some())
        .collect();
    let files = [
        ("keyloom_reg_pkg.sv", render(&Package { hardware, offsets })),
        (
            "keyloom_control.sv",
            include_str!("../../templates/shell/keyloom_control.sv").to_owned(),
        ),
        (
            "keyloom_shell.sv",
            render(&Shell {
                ports,
                control,
                master: driven,
            }),
        ),
        (
            "keyloom_top.v",
            render(&Top {
                ports,
                control,
                master,
            }),
        ),
    ];
    files.map(|(name, text)| (name.to_owned(), text)).into()
}

//! The instruction formats as SystemVerilog types.

use askama::Template;
use heck::ToSnakeCase;

use crate::isa::{Choice, FORMATS, Field, Format, OPCODE_BITS, WAIT_BITS};
use crate::registers::{Engine, INSTRUCTION_BYTES};
use crate::template::render;

#[derive(Template)]
#[template(path = "core/keyloom_isa_pkg.sv")]
struct Package {
    instruction_bits: usize,
    wait_bits: u32,
    waits_at: u32,
    operands_at: u32,
    formats: &'static [Format],
    choices: Vec<Choice>,
}

impl Format {
    fn type_name(&self) -> String {
        format!("{}_t", self.name.to_snake_case())
    }
}

impl Choice {
    fn type_name(&self) -> String {
        format!("{}_e", self.name.to_snake_case())
    }
}

impl Field {
    fn declaration(&self) -> String {
        let declaration = match self.choice {
            Some(choice) => format!("{} {};", choice.type_name(), self.name),
            None if self.bits == 1 => format!("logic {};", self.name),
            None => format!("logic [{}:0] {};", self.bits - 1, self.name),
        };
        format!("{declaration:<30}")
    }
}

pub(super) fn text() -> String {
    let fields = FORMATS.iter().flat_map(|format| format.fields);
    let mut choices: Vec<Choice> = fields.filter_map(|field| field.choice).collect();
    choices.sort_by_key(|choice| choice.name);
    choices.dedup();
    render(&Package {
        instruction_bits: 8 * INSTRUCTION_BYTES,
        wait_bits: WAIT_BITS,
        waits_at: OPCODE_BITS,
        operands_at: OPCODE_BITS + WAIT_BITS * Engine::ALL.len() as u32,
        formats: FORMATS,
        choices,
    })
}

//! The instruction formats as SystemVerilog types.

use askama::Template;
use heck::ToSnakeCase;

use crate::Hardware;
use crate::template::render;
use keyloom_machine::isa::{
    CONVERT_WAIT_AT, Choice, Executor, Field, Format, OPCODE_BITS, WAIT_BITS, formats,
};
use keyloom_machine::registers::{Engine, INSTRUCTION_BYTES};

#[derive(Template)]
#[template(path = "core/keyloom_isa_pkg.sv")]
struct Package {
    instruction_bits: usize,
    wait_bits: u32,
    waits_at: u32,
    operands_at: u32,
    converter_wait_at: u32,
    formats: Vec<&'static Format>,
    choices: Vec<Choice>,
    engines: usize,
    /// Each engine's instructions, with that engine's bit in binary.
    executed: Vec<(&'static str, String)>,
}

fn declaration(field: &Field) -> String {
    let declaration = match field.choice {
        Some(choice) => format!("{}_e {};", choice.name.to_snake_case(), field.name),
        None if field.bits == 1 => format!("logic {};", field.name),
        None => format!("logic [{}:0] {};", field.bits - 1, field.name),
    };
    format!("{declaration:<30}")
}

pub(super) fn text(hardware: &Hardware) -> String {
    let fields = formats().flat_map(|(format, _)| format.fields);
    let mut choices: Vec<Choice> = fields.filter_map(|field| field.choice).collect();
    choices.sort_by_key(|choice| choice.name);
    choices.dedup();
    let engines = Executor::of(hardware).len();
    let executed = formats().filter_map(|(format, engine)| {
        let engine = engine.filter(|engine| Executor::of(hardware).contains(engine))?;
        Some((format.name, format!("{:0engines$b}", 1 << engine as u32)))
    });
    render(&Package {
        instruction_bits: 8 * INSTRUCTION_BYTES,
        wait_bits: WAIT_BITS,
        waits_at: OPCODE_BITS,
        operands_at: OPCODE_BITS + WAIT_BITS * Engine::ALL.len() as u32,
        converter_wait_at: CONVERT_WAIT_AT,
        formats: formats().map(|(format, _)| format).collect(),
        choices,
        engines,
        executed: executed.collect(),
    })
}

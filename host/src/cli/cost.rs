//! `keyloom cost`.

use std::fmt::Write;

use indicatif::{HumanBytes, HumanCount};
use keyloom_ckks::{Level, Method};
use serde::Serialize;

use super::execution::ExecutionArgs;
use super::figures::{Figures, Output};
use super::program::ProgramArgs;
use super::{Claims, HardwareArg, ParamsArg, Report};

/// Tell a program's cycles and the keys that it needs, with no keys or ciphertexts at hand
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    hardware: HardwareArg,

    #[command(flatten)]
    params: ParamsArg,

    #[command(flatten)]
    program: ProgramArgs,

    #[command(flatten)]
    execution: ExecutionArgs,
}

#[derive(Serialize)]
struct Key {
    key: String,
    method: Method,
    level: Level,
    bytes: u64,
}

#[derive(Serialize)]
struct Fields<'a> {
    #[serde(flatten)]
    figures: Figures,
    instructions: usize,
    hbm_bytes: u64,
    keys: Vec<Key>,
    outputs: Vec<Output<'a>>,
}

impl Args {
    pub fn run(self, claims: &mut Claims) -> anyhow::Result<Report> {
        let (hardware, params) = (self.hardware.load(claims)?, self.params.load(claims)?);
        let program = self.program.load(&params, false, claims)?.program;
        self.program.claim_inputs(claims);
        self.execution.claim(claims)?;
        let executable = self.execution.compile(&program, &hardware)?;
        let keys = executable.key_forms().into_iter().map(|form| Key {
            key: program.describe_key(form.key),
            method: form.method,
            level: form.level,
            bytes: form.bytes,
        });
        let outputs = program
            .outputs()
            .map(|(name, shape)| Output::new(name, shape, None));
        let fields = Fields {
            figures: self.execution.cost(&executable)?,
            instructions: executable.instructions(),
            hbm_bytes: executable.arena_bytes(),
            keys: keys.collect(),
            outputs: outputs.collect(),
        };

        let mut text = fields.figures.to_string();
        let (data, instructions) = (
            HumanBytes(fields.hbm_bytes),
            HumanCount(fields.instructions as u64),
        );
        writeln!(
            text,
            "size          {data} of keys and data, and {instructions} instructions"
        )?;
        for Key {
            key,
            method,
            level,
            bytes,
        } in &fields.keys
        {
            let method = method.to_string().to_uppercase();
            writeln!(
                text,
                "key           {key}, as {} for {method} up to level {level}",
                HumanBytes(*bytes)
            )?;
        }
        for output in &fields.outputs {
            writeln!(text, "{output}")?;
        }
        Report::new(&fields, text)
    }
}

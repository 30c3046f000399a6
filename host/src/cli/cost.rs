//! `keyloom cost`.

use std::fmt::Write;

use indicatif::{HumanBytes, HumanCount};
use keyloom::Executable;
use keyloom_ckks::{Level, Method};
use serde::Serialize;

use super::execution::ExecutionArgs;
use super::figures::{Figures, Output};
use super::program::{Loaded, ProgramArgs};
use super::{Claims, HardwareChoice, ParamsArg, Report};

/// Tell a program's cycles, its keys, and its outputs' room and precision, with no keys or ciphertexts at hand
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    hardware: HardwareChoice,

    #[command(flatten)]
    params: ParamsArg,

    #[command(flatten)]
    program: ProgramArgs,

    #[command(flatten)]
    execution: ExecutionArgs,

    /// Print the compiled program in this form, after the costs
    #[arg(long, value_enum, value_name = "FORM")]
    dump: Option<Form>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Form {
    /// Each sequence as whole steps on limbs: sums of products, transforms and automorphisms
    Ir,
    /// The image that the kernel fetches
    Instructions,
}

impl Form {
    fn of(self, executable: &Executable) -> Result<String, std::fmt::Error> {
        let mut text = String::new();
        match self {
            Self::Ir => executable.write_ir(&mut text),
            Self::Instructions => executable.write_instructions(&mut text),
        }?;
        Ok(text)
    }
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
    pcie_in_bytes: u64,
    pcie_out_bytes: u64,
    keys: Vec<Key>,
    outputs: Vec<Output<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    dump: Option<String>,
}

impl Args {
    pub fn run(self, claims: &mut Claims) -> anyhow::Result<Report> {
        let params = self.params.load(claims)?;
        let hardware = self.hardware.load(&params, claims)?;
        let Loaded { program, given } = self.program.load(&params, false, claims)?;
        given.claim_inputs(claims);
        self.execution.claim(claims)?;
        let executable = self.execution.compile(&program, &hardware)?;
        let keys = executable.key_forms().into_iter().map(|form| Key {
            key: program.describe_key(form.key),
            method: form.method,
            level: form.level,
            bytes: form.bytes,
        });
        let [pcie_in_bytes, pcie_out_bytes] = executable.transfer_bytes();
        let fields = Fields {
            figures: self.execution.cost(&executable)?,
            instructions: executable.instructions(),
            hbm_bytes: executable.arena_bytes(),
            pcie_in_bytes,
            pcie_out_bytes,
            keys: keys.collect(),
            outputs: Output::all(&program),
            dump: self.dump.map(|form| form.of(&executable)).transpose()?,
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
        let [sent, returned] = [pcie_in_bytes, pcie_out_bytes].map(HumanBytes);
        writeln!(
            text,
            "PCIe          {sent} to the card and {returned} back, in each run"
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
        if let Some(dump) = &fields.dump {
            write!(text, "\n{dump}")?;
        }
        Report::new(&fields, text)
    }
}

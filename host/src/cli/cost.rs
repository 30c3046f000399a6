//! `keyloom cost`.

use std::fmt::Write;

use keyloom::figures::Cost;
use keyloom::{Executable, Graph};
use serde::Serialize;

use super::execution::ExecutionArgs;
use super::program::ProgramArgs;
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

    /// Print the program in this form, after the costs
    #[arg(long, value_enum, value_name = "FORM")]
    dump: Option<Form>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Form {
    /// The operations as they were written, with their lengths and their lines
    Graph,
    /// The steps on ciphertexts that those became, with their levels and scales
    Program,
    /// Each sequence as whole steps on limbs: sums of products, transforms and automorphisms
    Ir,
    /// The image that the kernel fetches
    Instructions,
}

impl Form {
    fn of(self, graph: &Graph, executable: &Executable) -> Result<String, std::fmt::Error> {
        let mut text = String::new();
        match self {
            Self::Graph => write!(text, "{graph}"),
            Self::Program => write!(text, "{}", executable.program()),
            Self::Ir => executable.write_ir(&mut text),
            Self::Instructions => executable.write_instructions(&mut text),
        }?;
        Ok(text)
    }
}

#[derive(Serialize)]
struct Fields<'a> {
    #[serde(flatten)]
    cost: Cost<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    dump: Option<String>,
}

impl Args {
    pub fn run(self, claims: &mut Claims) -> anyhow::Result<Report> {
        let opened = self.program.open(&self.params, claims)?;
        let hardware = self.hardware.load(opened.setup.params(), claims)?;
        let (program, _) = self.program.load(&opened, false)?;
        self.program.given.claim_inputs(&program, claims);
        self.execution.claim(claims)?;
        let executable = self.execution.compile(&program, &hardware)?;
        let figures = self.execution.cost(&executable)?;
        let fields = Fields {
            cost: Cost::new(&executable, figures).with_advice(&opened.graph),
            dump: self
                .dump
                .map(|form| form.of(&opened.graph, &executable))
                .transpose()?,
        };
        let mut text = fields.cost.to_string();
        if let Some(dump) = &fields.dump {
            write!(text, "\n{dump}")?;
        }
        Report::new(&fields, text)
    }
}

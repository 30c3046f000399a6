//! `keyloom run`.

use std::fmt::Write;

use keyloom::figures::{Figures, Output};
use keyloom::{Device, Diagnostic, Program};
use keyloom_input::Batch;
use serde::Serialize;

use super::binding::{Binding, binding, check_bindings};
use super::device::DeviceArgs;
use super::execution::{ExecutionArgs, execute};
use super::export::ExportArg;
use super::program::ProgramArgs;
use super::progress::Stage;
use super::{Claims, HardwareChoice, ParamsArg, Report};

/// Run a program on your ciphertexts, from one start. It needs no secret key
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    hardware: HardwareChoice,

    #[command(flatten)]
    params: ParamsArg,

    #[command(flatten)]
    device: DeviceArgs,

    #[command(flatten)]
    program: ProgramArgs,

    /// Where to write one of the program's outputs, in the form of the inputs
    #[arg(long = "output", value_name = "NAME=FILE", value_parser = binding)]
    outputs: Vec<Binding>,

    #[command(flatten)]
    execution: ExecutionArgs,

    #[command(flatten)]
    export: ExportArg,

    /// Also compute the outputs with the golden model, and fail if they differ
    #[arg(long)]
    check: bool,
}

#[derive(Serialize)]
struct Fields<'a> {
    #[serde(flatten)]
    figures: Figures,
    outputs: Vec<Output<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bit_exact: Option<bool>,
}

impl Args {
    pub fn run(self, claims: &mut Claims) -> anyhow::Result<Report> {
        let opened = self.program.open(&self.params, claims)?;
        opened.setup.provenance().refuse_secret()?;
        let hardware = self
            .device
            .hardware(&self.hardware, opened.setup.params(), claims)?;
        let (program, arguments) = self.program.load(&opened, true)?;
        let keys = arguments.keys.clone().expect("a run reads its keys");
        let admitted = arguments.admit(&program)?;
        self.check_outputs(&program, claims)?;
        self.program.given.claim_inputs(&program, claims);
        self.device.claim(claims)?;
        self.execution.claim(claims)?;
        let executable = self.execution.compile(&program, &hardware)?;
        self.export.check(&executable)?;
        let mut device = self.export.record(self.device.open(&hardware)?);
        let outcome = execute(&mut device, &executable, &keys, &admitted.inputs)?;
        let bit_exact = self
            .check
            .then(|| {
                let _stage = Stage::new("Checking against the golden model");
                program
                    .evaluate(&keys, &admitted.inputs)
                    .map(|golden| golden == outcome.outputs)
            })
            .transpose()?;

        let results = admitted.results(outcome.outputs);
        let (mut outputs, mut batch) = (Vec::new(), Batch::default());
        for Binding { name, path } in self.outputs.iter().filter(|_| bit_exact != Some(false)) {
            batch.replace(path, |out| results[name].write(out))?;
            outputs.push(Output::new(&program, name, Some(path)));
        }
        batch.commit()?;
        let figures = self.execution.figures(
            &executable,
            self.device.on,
            outcome.report,
            device.wall_times(),
        )?;
        if bit_exact != Some(false) {
            self.export.write(&device)?;
        }
        let mut text = figures.to_string();
        for output in &outputs {
            writeln!(text, "{output}")?;
        }
        if bit_exact == Some(true) {
            text += "bit-exact     yes";
        }
        let report = Report::new(
            &Fields {
                figures,
                outputs,
                bit_exact,
            },
            text,
        )?;
        let mismatch = "the outputs differ from the golden model's, and were not written";
        Ok(report.with_failure((bit_exact == Some(false)).then_some(mismatch)))
    }

    /// Before the run, so that none of its work is lost.
    fn check_outputs(&self, program: &Program, claims: &mut Claims) -> Result<(), Diagnostic> {
        let in_program = |fault: Diagnostic| fault.in_file(self.program.path.display());
        let names = keyloom::names::outputs(program);
        check_bindings("output", &self.outputs, names.iter().copied()).map_err(in_program)?;
        if let Some(name) = names.first().filter(|_| self.outputs.is_empty()) {
            let nowhere = in_program(Diagnostic::new("no output would be written"));
            return Err(nowhere.help(format!(
                "add --output {name}=FILE, or ask `keyloom cost` for the cycles alone"
            )));
        }
        for Binding { name, path } in &self.outputs {
            claims.write(&format!("the output `{name}`"), path)?;
        }
        Ok(())
    }
}

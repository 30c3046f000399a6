//! `keyloom params`.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use indicatif::HumanCount;
use keyloom::figures::Output;
use keyloom::{Hardware, choose_params};
use serde::Serialize;

use super::numbers::NumberArgs;
use super::options::{SecurityArg, params_help};
use super::program;
use super::progress::Stage;
use super::report::warn;
use super::{Claims, Report};

/// Show a parameter set's primes, digits, key sizes and security, or choose a set for a program
#[derive(clap::Args)]
pub struct Args {
    #[arg(value_name = "PARAMS", help = params_help(), required_unless_present = "program")]
    params: Option<String>,

    /// Choose the secure set on which this program takes the fewest cycles
    #[arg(long = "for", value_name = "PROGRAM", conflicts_with_all = ["params", "insecure"])]
    program: Option<PathBuf>,

    /// The bits after the point that each output must keep
    #[arg(
        long,
        value_name = "B",
        default_value_t = 10.0,
        conflicts_with = "params"
    )]
    bits: f64,

    /// Write the chosen set to this file
    #[arg(long, value_name = "FILE", conflicts_with = "params")]
    out: Option<PathBuf>,

    /// Choose for this hardware file or preset [default: whichever preset is fastest]
    #[arg(long, value_name = "HW", conflicts_with = "params")]
    hw: Option<String>,

    #[command(flatten)]
    numbers: NumberArgs,

    #[command(flatten)]
    security: SecurityArg,
}

#[derive(Serialize)]
struct Fields<'a> {
    #[serde(flatten)]
    set: keyloom_ckks::Report,
    file: Option<String>,
    text: String,
    hardware: &'a str,
    cycles: u64,
    outputs: Vec<Output<'a>>,
}

impl Args {
    pub fn run(self, claims: &mut Claims) -> anyhow::Result<Report> {
        if let Some(program) = &self.program {
            return self.choose(program, claims);
        }
        let name = self.params.as_deref().unwrap_or_default();
        let report = self.security.load(name)?.report();
        Report::new(&report, &report)
    }

    fn choose(&self, path: &Path, claims: &mut Claims) -> anyhow::Result<Report> {
        let graph = program::read(path, &self.numbers, claims)?;
        let hardware = match &self.hw {
            Some(name) => {
                claims.read("the hardware file", name);
                vec![Hardware::load(name)?]
            }
            None => keyloom::devices::presets()?,
        };
        let stage = Stage::new("Trying parameter sets");
        let choice = choose_params(|params| graph.program(params), self.bits, &hardware)?;
        drop(stage);
        let program = &choice.program;
        warn(&program.check()?);
        warn(keyloom::unknown_length(program).as_slice());

        let text = format!(
            "# Chosen for {:?}, to keep {} bits after the point.\n{}",
            path.display().to_string(),
            self.bits,
            choice.text
        );
        if let Some(out) = &self.out {
            claims.write("the parameters", out)?;
            keyloom_input::write_atomically(out, &text)?;
        }
        let fields = Fields {
            set: program.params().report(),
            file: self.out.as_ref().map(|out| out.display().to_string()),
            text,
            hardware: choice.hardware.name(),
            cycles: choice.cycles,
            outputs: Output::all(program),
        };
        let mut text = format!("{}\n", fields.text);
        let cycles = HumanCount(fields.cycles);
        writeln!(
            text,
            "cycles        {cycles} on {} (emulator)",
            fields.hardware
        )?;
        fields
            .outputs
            .iter()
            .try_for_each(|output| writeln!(text, "{output}"))?;
        match &fields.file {
            Some(file) => writeln!(text, "written to    {file}"),
            None => writeln!(text, "not written   add --out FILE"),
        }?;
        Report::new(&fields, text)
    }
}

//! `keyloom demo`.

use std::fmt::Write;

use indicatif::HumanCount;
use keyloom::Trial;
use keyloom::devices::Executor;
use keyloom_ckks::{Method, Params};
use keyloom_compiler::{Benchmark, Strategy};
use keyloom_generator::Hardware;
use serde_json::json;

use super::Report;
use super::device::DeviceArgs;
use super::execution::execute;

const SHOWN_SLOTS: usize = 6;

/// Multiply and rotate encrypted numbers on the `small` design, by both methods
#[derive(clap::Args)]
pub struct Args {
    /// What runs the operations
    #[arg(long, value_name = "DEVICE", default_value = "rtl")]
    on: Executor,

    /// Make the keys and inputs reproducible
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
}

impl Args {
    pub fn run(self) -> anyhow::Result<Report> {
        let (hardware, params) = (Hardware::load("small")?, Params::load("toy")?);
        let mut device = DeviceArgs::new(self.on).open(&hardware)?;
        let mut text = format!(
            "Hardware `small` ({} units), parameters `toy` (N = {}, insecure), first {SHOWN_SLOTS} of {} slots\n",
            hardware.units(),
            params.n(),
            params.slots()
        );
        let (mut runs, mut failures) = (Vec::new(), Vec::new());
        for (benchmark, title) in [
            (Benchmark::Mult, "x * y"),
            (Benchmark::Rotate, "x rotated by 1"),
        ] {
            let trial = Trial::new(benchmark, &params, params.top_level(), self.seed)?;
            writeln!(text, "\n{title}")?;
            for (name, values) in trial.inputs.keys().zip(&trial.values) {
                writeln!(text, "{}", row(name, values))?;
            }
            writeln!(text, "{}", row("expected", &trial.expected))?;
            for method in [Method::Hks, Method::Klss] {
                let executable = trial.program.compile(&hardware, Strategy::Only(method))?;
                let outcome = execute(&mut *device, &executable, &trial.keys, &trial.inputs)?;
                let (verdict, cycles) =
                    (trial.judge(&outcome.outputs["z"])?, outcome.report.cycles);
                writeln!(
                    text,
                    "{}   {} cycles ({}), {:.1} bits, {}",
                    row(&method.to_string().to_uppercase(), &verdict.obtained),
                    HumanCount(cycles),
                    self.on,
                    verdict.precision_bits,
                    if verdict.bit_exact {
                        "bit-exact"
                    } else {
                        "NOT bit-exact"
                    }
                )?;
                failures.extend(verdict.failure());
                runs.push(json!({
                    "op": benchmark.name(),
                    "method": method,
                    "cycles": cycles,
                    "bit_exact": verdict.bit_exact,
                    "precision_bits": verdict.precision_bits,
                    "expected": trial.expected[..SHOWN_SLOTS],
                    "obtained": verdict.obtained[..SHOWN_SLOTS],
                }));
            }
        }
        let report = Report::new(
            &json!({ "hardware": hardware.name(), "on": self.on, "insecure": true, "runs": runs }),
            text,
        )?;
        Ok(report.with_failure(failures.first()))
    }
}

fn row(label: &str, values: &[f64]) -> String {
    let cells: String = values[..SHOWN_SLOTS]
        .iter()
        .map(|value| format!("{value:9.5}"))
        .collect();
    format!("  {label:8}{cells}")
}

//! `keyloom bench`.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use keyloom::figures::Figures;
use keyloom::{Device, Diagnostic, Trial, Verdict};
use keyloom_ckks::Level;
use keyloom_compiler::Benchmark;
use keyloom_machine::lane::Width;
use serde::Serialize;

use super::device::DeviceArgs;
use super::execution::{ExecutionArgs, execute};
use super::export::ExportArg;
use super::options::{SecurityArg, params_help};
use super::progress::Stage;
use super::{Claims, HardwareChoice, Report};

/// Run one operation on random encrypted numbers, check the result, and count the cycles
#[derive(clap::Args)]
pub struct Args {
    /// The operation. `mult` relinearises, and does not rescale
    #[arg(value_name = "OP", value_parser = benchmark_parser(), ignore_case = true)]
    op: Benchmark,

    #[command(flatten)]
    hardware: HardwareChoice,

    #[arg(long, value_name = "PARAMS", help = format!("{} [default for bootstrap: the best for the hardware]", params_help()))]
    params: Option<String>,

    #[command(flatten)]
    security: SecurityArg,

    #[command(flatten)]
    device: DeviceArgs,

    #[command(flatten)]
    execution: ExecutionArgs,

    #[command(flatten)]
    export: ExportArg,

    /// The inputs' level, which is one less than their primes [default: the top, or the lowest for bootstrap]
    #[arg(long, value_name = "L")]
    level: Option<usize>,

    /// Make the keys and inputs reproducible
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
}

pub fn benchmark_parser() -> impl TypedValueParser<Value = Benchmark> {
    PossibleValuesParser::new(Benchmark::ALL.map(Benchmark::name)).try_map(|name| {
        let mut all = Benchmark::ALL.into_iter();
        all.find(|benchmark| benchmark.name().eq_ignore_ascii_case(&name))
            .ok_or("unknown operation")
    })
}

#[derive(Serialize)]
struct Fields {
    op: &'static str,
    level: Level,
    #[serde(flatten)]
    figures: Figures,
    #[serde(flatten)]
    verdict: Verdict,
}

impl Args {
    fn params_name(&self, claims: &mut Claims) -> Result<&str, Diagnostic> {
        match (&self.params, self.op) {
            (Some(name), _) => Ok(name),
            (None, Benchmark::Bootstrap) => {
                let hardware = self.hardware.load_given(claims)?;
                let is_wide =
                    hardware.is_some_and(|hardware| hardware.lane().primes.width == Width::Wide);
                Ok(if is_wide { "boot-wide" } else { "boot-fast" })
            }
            (None, op) => Err(Diagnostic::new(format!("`bench {op}` needs --params"))
                .help("name a preset or a file, as in `--params set-1`")),
        }
    }

    pub fn run(self, claims: &mut Claims) -> anyhow::Result<Report> {
        let name = self.params_name(claims)?;
        claims.read("the parameters", name);
        let params = self.security.load(name)?;
        let hardware = self.device.hardware(&self.hardware, &params, claims)?;
        self.device.claim(claims)?;
        self.execution.claim(claims)?;
        let level = self.level.map_or(self.op.usual_level(&params), Level);
        let executable = self
            .execution
            .compile(&self.op.program(&params, level)?, &hardware)?;
        self.export.check(&executable)?;
        let mut device = self.export.record(self.device.open(&hardware)?);

        let stage = Stage::new("Making keys and encrypting");
        let trial = Trial::new(self.op, &params, level, self.seed)?;
        drop(stage);
        let outcome = execute(&mut device, &executable, &trial.keys, &trial.inputs)?;
        let stage = Stage::new("Checking against the golden model");
        let verdict = trial.judge(&outcome.outputs["z"])?;
        drop(stage);
        let figures = self.execution.figures(
            &executable,
            self.device.on,
            outcome.report,
            device.wall_times(),
        )?;

        let text = format!(
            "{} with {} at level {level}\n{figures}bit-exact     {}\nprecision     {:.1} bits in the worst slot\nsha256        {}",
            self.op,
            params.name(),
            if verdict.bit_exact { "yes" } else { "NO" },
            verdict.precision_bits,
            verdict.output_sha256,
        );
        if verdict.bit_exact {
            self.export.write(&device)?;
        }
        let failure = verdict.failure();
        let fields = Fields {
            op: self.op.name(),
            level,
            figures,
            verdict,
        };
        Ok(Report::new(&fields, text)?.with_failure(failure))
    }
}

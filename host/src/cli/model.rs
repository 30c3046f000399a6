//! `keyloom model`.

use std::fmt::{self, Write};
use std::path::PathBuf;

use indicatif::{HumanBytes, HumanCount};
use keyloom_ckks::{Level, Method};
use keyloom_compiler::Benchmark;
use keyloom_compiler::model::{Model, Share};
use keyloom_input::Diagnostic;
use serde::Serialize;

use super::bench::benchmark_parser;
use super::{Claims, HardwareChoice, ParamsArg, Report, plot};

/// Predict a key switch's cycles by both methods at every level, and show which one is chosen
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    hardware: HardwareChoice,

    #[command(flatten)]
    params: ParamsArg,

    /// The operation to predict
    #[arg(long, value_name = "OP", default_value = "keyswitch", value_parser = benchmark_parser(), ignore_case = true)]
    op: Benchmark,

    /// The level of the breakdown by primitive [default: the top]
    #[arg(long, value_name = "L")]
    level: Option<usize>,

    /// Plot the latency against the level, and the breakdown
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

#[derive(Serialize)]
pub struct LevelCost {
    pub level: Level,
    pub hks_cycles: u64,
    pub klss_cycles: u64,
    pub choice: Method,
}

#[derive(Serialize)]
pub struct Breakdown {
    pub method: Method,
    pub level: Level,
    footprint_bytes: u64,
    pub primitives: [Share; 5],
}

#[derive(Serialize)]
pub struct Prediction {
    pub hardware: String,
    pub params: String,
    insecure: bool,
    pub op: &'static str,
    gamma: usize,
    alpha_prime: usize,
    data_bytes: u64,
    pub levels: Vec<LevelCost>,
    pub breakdown: [Breakdown; 2],
}

impl Args {
    pub fn run(self, claims: &mut Claims) -> anyhow::Result<Report> {
        let params = self.params.load(claims)?;
        let hardware = self.hardware.load(&params, claims)?;
        let model = Model::new(&hardware, &params)?;
        let table = model.table();
        let lowest = usize::from(self.op == Benchmark::Rescale);
        let levels = (lowest..params.wide_q().len()).map(Level).map(|level| {
            Ok::<_, Diagnostic>(LevelCost {
                level,
                hks_cycles: model.estimate(self.op, Method::Hks, level)?.cycles,
                klss_cycles: model.estimate(self.op, Method::Klss, level)?.cycles,
                choice: if table.uses_klss(level.0) {
                    Method::Klss
                } else {
                    Method::Hks
                },
            })
        });
        let level = self.level.map_or(params.top_level(), Level);
        let breakdown = |method| {
            Ok::<_, Diagnostic>(Breakdown {
                method,
                level,
                footprint_bytes: model.footprint_bytes(method, level)?,
                primitives: model.estimate(self.op, method, level)?.primitives,
            })
        };
        let prediction = Prediction {
            hardware: hardware.name().to_owned(),
            params: params.name().to_owned(),
            insecure: params.is_insecure(),
            op: self.op.name(),
            gamma: model.params().gamma(),
            alpha_prime: model.params().t().len(),
            data_bytes: hardware.data_rows() as u64 * hardware.row_bytes(),
            levels: levels.collect::<Result<_, _>>()?,
            breakdown: [breakdown(Method::Hks)?, breakdown(Method::Klss)?],
        };
        if let Some(path) = &self.plot {
            claims.write("the plot", path)?;
            keyloom_input::write_atomically(path, plot::svg(&prediction)?)?;
        }
        Report::new(&prediction, prediction.text()?)
    }
}

impl Prediction {
    fn text(&self) -> Result<String, fmt::Error> {
        let count = |number: u64| HumanCount(number).to_string();
        let Self {
            op,
            hardware,
            params,
            gamma,
            alpha_prime,
            ..
        } = self;
        let mut text = format!(
            "Cycles of one {op} on {hardware} with {params} (model); gamma = {gamma}, alpha' = {alpha_prime}\n\n"
        );
        writeln!(text, "level {:>12} {:>12}  choice", "HKS", "KLSS")?;
        for cost in self.levels.iter().rev() {
            writeln!(
                text,
                "{:5} {:>12} {:>12}  {}",
                cost.level,
                count(cost.hks_cycles),
                count(cost.klss_cycles),
                cost.choice
            )?;
        }
        for Breakdown {
            method,
            level,
            footprint_bytes,
            primitives,
        } in &self.breakdown
        {
            let title = format!("{} at level {level}", method.to_string().to_uppercase());
            writeln!(
                text,
                "\n{title:18} {:>10} {:>15} {:>15}",
                "limbs", "compute cycles", "memory cycles"
            )?;
            for share in primitives {
                let [limbs, compute, memory] =
                    [share.operations, share.compute_cycles, share.memory_cycles]
                        .map(|number| count(number as u64));
                writeln!(
                    text,
                    "{:18} {limbs:>10} {compute:>15} {memory:>15}",
                    share.primitive.name()
                )?;
            }
            let verdict = if *footprint_bytes > self.data_bytes {
                ", so it spills"
            } else {
                ""
            };
            let (needed, room) = (HumanBytes(*footprint_bytes), HumanBytes(self.data_bytes));
            writeln!(
                text,
                "A key switch needs {needed} of the {room} in the data banks{verdict}."
            )?;
        }
        Ok(text)
    }
}

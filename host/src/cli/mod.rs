//! The command line. Each subcommand is a file with an `Args` whose `run` returns a `Report`.

mod bench;
mod binding;
mod block;
mod claims;
mod completions;
mod constraints;
mod cost;
mod decrypt;
mod demo;
mod device;
mod encrypt;
mod execution;
mod export;
mod generate;
mod given;
mod hardware;
mod infer;
mod interrupt;
mod keygen;
mod model;
mod numbers;
mod options;
mod order;
mod params;
mod plot;
mod program;
mod progress;
mod report;
mod resources;
mod run;
mod xclbin;

use std::ffi::OsString;
use std::panic;

use anyhow::anyhow;
use clap::{Parser, Subcommand};
use keyloom_input::Diagnostic;

use self::claims::Claims;
use self::hardware::{HardwareArg, HardwareChoice};
use self::options::{BoardArg, ParamsArg};
use self::report::Report;

/// Generates an RNS-CKKS accelerator, and runs encrypted programs on it.
#[derive(Parser)]
#[command(name = "keyloom", version)]
struct Cli {
    /// Print one JSON object on standard output, even after an error
    #[arg(long, global = true, display_order = 100)]
    json: bool,

    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Demo(demo::Args),
    Generate(generate::Args),
    Resources(resources::Args),
    Params(params::Args),
    Bench(bench::Args),
    Model(model::Args),
    Cost(cost::Args),
    Run(run::Args),
    Infer(infer::Args),
    Keygen(keygen::Args),
    Encrypt(encrypt::Args),
    Decrypt(decrypt::Args),
    Constraints(constraints::Args),
    Xclbin(xclbin::Args),
    Completions(completions::Args),
}

impl Command {
    fn run(self) -> anyhow::Result<Report> {
        let claims = &mut Claims::default();
        match self {
            Self::Demo(args) => args.run(),
            Self::Bench(args) => args.run(claims),
            Self::Model(args) => args.run(claims),
            Self::Cost(args) => args.run(claims),
            Self::Run(args) => args.run(claims),
            Self::Infer(args) => args.run(claims),
            Self::Generate(args) => args.run(claims),
            Self::Resources(args) => args.run(claims),
            Self::Params(args) => args.run(claims),
            Self::Keygen(args) => args.run(claims),
            Self::Encrypt(args) => args.run(claims),
            Self::Decrypt(args) => args.run(claims),
            Self::Constraints(args) => args.run(claims),
            Self::Xclbin(args) => args.run(),
            Self::Completions(args) => args.run(),
        }
    }
}

/// Runs a command, from the program's name on, and gives its exit status.
pub fn main(words: Vec<OsString>) -> u8 {
    let cli = match Cli::try_parse_from(&words) {
        Ok(cli) => cli,
        Err(usage) if words.iter().any(|word| word == "--json") => {
            return report::print(usage_as_report(&usage), true);
        }
        Err(usage) => usage.exit(),
    };
    // A command works without it, and at worst leaves a temporary file.
    interrupt::clean_up_on_signals().ok();
    let outcome = panic::catch_unwind(panic::AssertUnwindSafe(|| cli.command.run()));
    let bug = |_| {
        Err(anyhow!(
            "Keyloom met a bug of its own; please report the lines above"
        ))
    };
    report::print(outcome.unwrap_or_else(bug), cli.json)
}

/// Clap ends with an error for `--help` and `--version` too.
fn usage_as_report(usage: &clap::Error) -> anyhow::Result<Report> {
    let text = usage.to_string();
    if usage.use_stderr() {
        return Err(Diagnostic::new(text.trim_start_matches("error: ").trim_end()).into());
    }
    Report::new(&serde_json::json!({ "text": text }), &text)
}

//! `keyloom params`.

use super::Report;
use super::options::{SecurityArg, params_help};

/// Show a parameter set's primes, digits, key sizes and security, or why it is refused
#[derive(clap::Args)]
pub struct Args {
    #[arg(value_name = "PARAMS", help = params_help())]
    params: String,

    #[command(flatten)]
    security: SecurityArg,
}

impl Args {
    pub fn run(self) -> anyhow::Result<Report> {
        let report = self.security.load(&self.params)?.report();
        Report::new(&report, &report)
    }
}

//! `keyloom xclbin`.

use std::path::PathBuf;

use keyloom::Xclbin;
use serde_json::json;

use super::Report;

/// Show a linked kernel's platform and clock
#[derive(clap::Args)]
pub struct Args {
    /// What `make xclbin` built
    file: PathBuf,

    /// Fail if the linker lowered the kernel's clock below this
    #[arg(long, value_name = "MHZ")]
    require_mhz: Option<u32>,
}

impl Args {
    pub fn run(self) -> anyhow::Result<Report> {
        let xclbin = Xclbin::read(&self.file)?;
        let (platform, clock) = (xclbin.platform(), xclbin.clock_mhz());
        let shown = clock.map_or("not recorded".to_owned(), |mhz| format!("{mhz} MHz"));
        let report = Report::new(
            &json!({ "platform": platform, "clock_mhz": clock }),
            format!("platform  {platform}\nclock     {shown}"),
        )?;
        let missed = self.require_mhz.filter(|&required| clock < Some(required));
        Ok(report.with_failure(missed.map(|required| {
            format!("the kernel's clock is {shown}, and {required} MHz is required")
        })))
    }
}

//! `keyloom xclbin`.

use std::path::PathBuf;

use keyloom::Xclbin;
use serde_json::json;

use super::Report;

/// Show a linked kernel's platform and clocks
#[derive(clap::Args)]
pub struct Args {
    /// What `make xclbin` built
    file: PathBuf,

    /// Fail if the linker lowered the kernel's clock below this
    #[arg(long, value_name = "MHZ")]
    require_mhz: Option<u32>,

    /// Fail if the linker lowered the HBM's clock below this
    #[arg(long, value_name = "MHZ")]
    require_hbm_mhz: Option<u32>,
}

impl Args {
    pub fn run(self) -> anyhow::Result<Report> {
        let xclbin = Xclbin::read(&self.file)?;
        let (platform, clock, hbm) = (
            xclbin.platform(),
            xclbin.clock_mhz(),
            xclbin.hbm_clock_mhz(),
        );
        let report = Report::new(
            &json!({ "platform": platform, "clock_mhz": clock, "hbm_clock_mhz": hbm }),
            format!(
                "platform   {platform}\nclock      {}\nHBM clock  {}",
                shown(clock),
                shown(hbm)
            ),
        )?;
        let misses = [
            miss("kernel", clock, self.require_mhz),
            miss("HBM", hbm, self.require_hbm_mhz),
        ];
        let misses: Vec<_> = misses.into_iter().flatten().collect();
        Ok(report.with_failure((!misses.is_empty()).then(|| misses.join("; "))))
    }
}

fn shown(clock: Option<u32>) -> String {
    clock.map_or("not recorded".to_owned(), |mhz| format!("{mhz} MHz"))
}

fn miss(whose: &str, clock: Option<u32>, required: Option<u32>) -> Option<String> {
    let required = required.filter(|&required| clock < Some(required))?;
    Some(format!(
        "the {whose}'s clock is {}, and {required} MHz is required",
        shown(clock)
    ))
}

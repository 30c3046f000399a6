//! Holding Vivado's counts of hard blocks to ours, on which the floorplan rests.

use std::path::Path;

use keyloom::{Diagnostic, Source};
use keyloom_generator::Budget;
use serde::Deserialize;

/// What synth.tcl counted.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Blocks {
    dsp: u64,
    bram36: u64,
    uram: u64,
}

impl Blocks {
    pub fn read(path: &Path) -> Result<Self, Diagnostic> {
        serde_json::from_str(Source::read(path)?.text()).map_err(|error| {
            Diagnostic::new(format!("these are not Vivado's counts of blocks: {error}"))
                .in_file(path.display())
                .help("`make synth` writes them to build/HW/synth/blocks.json")
        })
    }

    /// Names each kind of which Vivado used more, if there is one.
    pub fn excess_over(&self, ours: Budget) -> Option<String> {
        let kinds = [
            ("DSP", self.dsp, ours.dsp),
            ("BRAM36", self.bram36, ours.bram36),
            ("URAM", self.uram, ours.uram),
        ];
        let over = kinds
            .into_iter()
            .filter(|(_, used, planned)| used > planned);
        let over: Vec<_> = over
            .map(|(kind, used, planned)| format!("{used} {kind}s instead of {planned}"))
            .collect();
        (!over.is_empty()).then(|| format!("Vivado used {}", over.join(", and ")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_block_more_than_ours_is_an_excess_and_fewer_are_not() {
        let mut ours = Budget::default();
        (ours.dsp, ours.bram36, ours.uram) = (432, 40, 64);
        let excess = |dsp, bram36, uram| Blocks { dsp, bram36, uram }.excess_over(ours);
        assert_eq!((excess(432, 40, 64), excess(400, 39, 0)), (None, None));
        assert_eq!(
            excess(0, 41, 0).unwrap(),
            "Vivado used 41 BRAM36s instead of 40"
        );
        assert_eq!(
            excess(433, 40, 65).unwrap(),
            "Vivado used 433 DSPs instead of 432, and 65 URAMs instead of 64"
        );
    }
}

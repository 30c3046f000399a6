//! Amounts of FPGA resources.

use serde::{Deserialize, Serialize};

/// An amount of each kind of FPGA resource.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Budget {
    /// Six-input look-up tables.
    pub lut: u64,
    /// Flip-flops.
    pub ff: u64,
    /// DSP slices.
    pub dsp: u64,
    /// 36 Kb block RAMs.
    pub bram36: u64,
    /// 288 Kb UltraRAMs.
    pub uram: u64,
}

impl Budget {
    /// Each kind's usual abbreviation, and its amount.
    pub fn amounts(self) -> [(&'static str, u64); 5] {
        [
            ("DSP", self.dsp),
            ("LUT", self.lut),
            ("FF", self.ff),
            ("BRAM36", self.bram36),
            ("URAM", self.uram),
        ]
    }

    /// Whether it has at least as much of every kind as `needed`.
    pub fn covers(self, needed: Self) -> bool {
        let mut pairs = self.amounts().into_iter().zip(needed.amounts());
        pairs.all(|((_, has), (_, needs))| has >= needs)
    }
}

impl std::iter::Sum for Budget {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), |sum, part| Self {
            lut: sum.lut.saturating_add(part.lut),
            ff: sum.ff.saturating_add(part.ff),
            dsp: sum.dsp.saturating_add(part.dsp),
            bram36: sum.bram36.saturating_add(part.bram36),
            uram: sum.uram.saturating_add(part.uram),
        })
    }
}

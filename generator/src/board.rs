//! A card, as data: its part and platform, and what its shell leaves for a kernel.

use keyloom_input::{Diagnostic, Source};
use serde::Deserialize;

use crate::{Budget, Hardware};

const PRESETS: &[(&str, &str)] = &[
    ("u280", include_str!("../configs/boards/u280.toml")),
    ("u55c", include_str!("../configs/boards/u55c.toml")),
];

/// The HBM's clock on a board whose file doesn't give it.
const USUAL_HBM_MHZ: u32 = 450;

/// Hardware that was not placed on a board plans its buffers for pseudo-channels of this size.
const LEAST_CHANNEL_MIB: u32 = 256;

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
struct Die {
    pblock: String,
    budget: Budget,
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
struct Literal {
    part: String,
    platform: String,
    region: String,
    clock_mhz: u32,
    hbm_clock_mhz: Option<u32>,
    hbm_channels: usize,
    channel_mib: u32,
    port_cost: Budget,
    crossings: Vec<u64>,
    dies: Vec<Die>,
}

/// A checked description of an HBM card. Its dies are numbered from the HBM's upward.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Board {
    name: String,
    literal: Literal,
}

impl Board {
    /// Loads a preset by name, or a TOML file by path.
    pub fn load(name_or_path: &str) -> Result<Self, Diagnostic> {
        Self::parse(&Source::preset_or_file("board", name_or_path, PRESETS)?)
    }

    /// Reads the text of a board file.
    pub fn parse(source: &Source) -> Result<Self, Diagnostic> {
        let literal: Literal = source.parse_toml()?;
        let refuse = |key, message: String, help: String| {
            Err(source.blame(key, Diagnostic::new(message).help(help)))
        };
        // These go into Tcl scripts and command lines as they are.
        let names = [
            ("part", &literal.part),
            ("platform", &literal.platform),
            ("region", &literal.region),
        ];
        let pblocks = literal.dies.iter().map(|die| ("dies", &die.pblock));
        for (key, name) in names.into_iter().chain(pblocks) {
            let is_plain = name
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "_-./".contains(c));
            if name.is_empty() || name.starts_with('-') || !is_plain {
                let help = "use letters, digits and `_-./`".to_owned();
                return refuse(
                    key,
                    format!("{name:?} is not a name that Vivado could know"),
                    help,
                );
            }
        }
        let Literal {
            clock_mhz,
            channel_mib,
            ..
        } = literal;
        if !(1..=1000).contains(&clock_mhz) {
            let message = format!("clock_mhz = {clock_mhz} is outside 1 to 1000");
            return refuse(
                "clock_mhz",
                message,
                "the design is meant for 300".to_owned(),
            );
        }
        if let Some(mhz @ (0 | 1001..)) = literal.hbm_clock_mhz {
            let message = format!("hbm_clock_mhz = {mhz} is outside 1 to 1000");
            let help = format!("an Alveo card's HBM runs at {USUAL_HBM_MHZ}");
            return refuse("hbm_clock_mhz", message, help);
        }
        if channel_mib < LEAST_CHANNEL_MIB {
            let message = format!("pseudo-channels of {channel_mib} MiB are too small");
            return refuse(
                "channel_mib",
                message,
                format!("Keyloom needs {LEAST_CHANNEL_MIB} MiB or more"),
            );
        }
        let (dies, crossings) = (literal.dies.len(), literal.crossings.len());
        if crossings + 1 != dies {
            let help = "list at least one die, and one crossing between each die and the next";
            return refuse(
                "crossings",
                format!("{crossings} crossings can't join {dies} dies"),
                help.to_owned(),
            );
        }
        Ok(Self {
            name: source.name().to_owned(),
            literal,
        })
    }

    /// Refuses hardware that needs more dies or pseudo-channels than the card has.
    pub fn check(&self, hardware: &Hardware) -> Result<(), Diagnostic> {
        let lacks = |what: &str, needed: usize, present: usize| {
            let (hardware, board) = (hardware.name(), &self.name);
            Diagnostic::new(format!(
                "`{hardware}` needs {needed} {what}, and `{board}` has {present}"
            ))
        };
        let dies = hardware.die_lanes().len();
        if dies > self.dies() {
            return Err(lacks("dies", dies, self.dies()).help("list fewer dies in die_lanes"));
        }
        let channels = hardware.ports() * hardware.channels_per_port();
        if channels > self.hbm_channels() {
            return Err(
                lacks("HBM pseudo-channels", channels, self.hbm_channels()).help("use fewer units")
            );
        }
        Ok(())
    }

    /// The hardware as it is on this card: programs that are compiled for it may fill the card's HBM.
    /// Its sources and its identity stay the same.
    pub fn place(&self, hardware: &Hardware) -> Result<Hardware, Diagnostic> {
        self.check(hardware)?;
        Ok(hardware.with_channel_bytes(u64::from(self.literal.channel_mib) << 20))
    }

    /// The preset that has this Vitis platform, if one does.
    #[doc(hidden)]
    pub fn with_platform(platform: &str) -> Option<Self> {
        let mut presets = PRESETS.iter().filter_map(|(name, _)| Self::load(name).ok());
        presets.find(|board| board.platform() == platform)
    }

    /// The preset's name or the file's path.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Vivado's name of the FPGA.
    pub(crate) fn part(&self) -> &str {
        &self.literal.part
    }

    /// The Vitis platform to link against.
    pub(crate) fn platform(&self) -> &str {
        &self.literal.platform
    }

    /// The instance in the platform that holds kernels.
    pub(crate) fn region(&self) -> &str {
        &self.literal.region
    }

    /// The frequency that a build must reach.
    pub(crate) fn clock_mhz(&self) -> u32 {
        self.literal.clock_mhz
    }

    /// The frequency that a build should leave the HBM's own clock at.
    pub(crate) fn hbm_clock_mhz(&self) -> u32 {
        self.literal.hbm_clock_mhz.unwrap_or(USUAL_HBM_MHZ)
    }

    /// HBM pseudo-channels.
    pub(crate) fn hbm_channels(&self) -> usize {
        self.literal.hbm_channels
    }

    /// The number of dies.
    #[doc(hidden)]
    pub fn dies(&self) -> usize {
        self.literal.dies.len()
    }

    /// The platform's pblock of each die.
    pub(crate) fn pblocks(&self) -> impl Iterator<Item = &str> {
        self.literal.dies.iter().map(|die| die.pblock.as_str())
    }

    /// What is left of each die for a kernel with that many AXI ports.
    #[doc(hidden)]
    pub fn budgets(&self, ports: usize) -> Vec<Budget> {
        let mut budgets: Vec<_> = self.literal.dies.iter().map(|die| die.budget).collect();
        let (first, cost) = (budgets[0], self.literal.port_cost);
        let less = |has: u64, each: u64| has.saturating_sub(each.saturating_mul(ports as u64));
        budgets[0] = Budget {
            lut: less(first.lut, cost.lut),
            ff: less(first.ff, cost.ff),
            dsp: less(first.dsp, cost.dsp),
            bram36: less(first.bram36, cost.bram36),
            uram: less(first.uram, cost.uram),
        };
        budgets
    }

    /// The wires that a kernel may use between each die and the next.
    #[doc(hidden)]
    pub fn crossings(&self) -> &[u64] {
        &self.literal.crossings
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edited(from: &str, to: &str) -> Result<Board, Diagnostic> {
        Board::parse(&Source::new("board.toml", PRESETS[0].1.replace(from, to)))
    }

    #[test]
    fn the_u280_has_what_its_shell_and_interconnect_leave() {
        let budgets = Board::load("u280").unwrap().budgets(32);
        let total = |of: fn(&Budget) -> u64| budgets.iter().map(of).sum::<u64>();
        assert_eq!(
            [total(|b| b.dsp), total(|b| b.bram36), total(|b| b.uram)],
            [8304, 1776, 960]
        );
        assert_eq!([total(|b| b.lut), total(|b| b.ff)], [1_010_080, 2_074_880]);
        assert_eq!(budgets[0].lut, 264_640);
    }

    #[test]
    fn the_u55c_gives_the_same_design_twice_the_hbm() {
        let board = Board::with_platform("xilinx_u55c_gen3x16_xdma_3_202210_1").unwrap();
        let hardware = Hardware::load("u280").unwrap();
        let placed = board.place(&hardware).unwrap();
        assert_eq!(
            (hardware.hbm_bytes(), placed.hbm_bytes()),
            (8 << 30, 16 << 30)
        );
        assert_eq!(placed.identity(), hardware.identity());
        assert_eq!(Board::load("u280").unwrap().place(&hardware), Ok(hardware));

        let huge = edited("channel_mib = 256", "channel_mib = 4000000000").unwrap();
        let placed = huge.place(&Hardware::load("small").unwrap()).unwrap();
        assert_eq!(placed.port_bytes(), 4 << 30);
    }

    #[test]
    fn a_board_that_could_not_be_built_for_is_refused() {
        for (from, to, cause) in [
            ("2L-e", "2L-e [exit]", "not a name"),
            ("dynamic_SLR1", "$x", "not a name"),
            ("clock_mhz = 300", "clock_mhz = 0", "outside 1 to 1000"),
            ("clock_mhz = 450", "clock_mhz = 0", "hbm_clock_mhz = 0"),
            ("channel_mib = 256", "channel_mib = 128", "too small"),
            ("[16797, 18773]", "[]", "can't join 3 dies"),
        ] {
            let refusal = edited(from, to).unwrap_err();
            assert!(refusal.message().contains(cause), "{refusal}");
        }
        assert_eq!(
            edited("hbm_clock_mhz = 450", "").unwrap().hbm_clock_mhz(),
            450
        );
        let halved = edited("hbm_channels = 32", "hbm_channels = 16").unwrap();
        assert_eq!(halved.check(&Hardware::load("small").unwrap()), Ok(()));
        assert!(halved.check(&Hardware::load("u280").unwrap()).is_err());
    }
}

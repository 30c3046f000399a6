//! A design's needs beside a card's budget.

use std::cmp::Reverse;
use std::collections::HashSet;

use keyloom_generator::{Board, Budget, Design, Floorplan};
use keyloom_tools::ToolError;
use serde::{Deserialize, Serialize};

use crate::cells::Area;
use crate::circuit::{Circuit, Instance};
use crate::crossings::Crossings;
use crate::depth::Depths;
use crate::{Excess, FanOut, Path, Share, Yosys, fan_out, guidelines, hierarchy};

/// Each block, and the modules in it that are synthesised apart. An instance belongs to the block
/// of its nearest such module, and all others are dissolved into their parents.
const BLOCKS: &[(&str, &[&str])] = &[
    ("compute array", &["keyloom_units", "keyloom_unit"]),
    (
        "converter",
        &[
            "keyloom_converter_slice",
            "keyloom_converters",
            "keyloom_converter",
        ],
    ),
    (
        "permute unit",
        &["keyloom_permute_unit", "keyloom_butterfly_network"],
    ),
    ("scratchpad", &["keyloom_scratchpad"]),
    (
        "gather-scatter",
        &["keyloom_gather_scatter", "keyloom_axi_port"],
    ),
    ("scheduler", &["keyloom_hub", "keyloom_scheduler"]),
    (
        "interconnect",
        &[
            "keyloom_lanes",
            "keyloom_region",
            "keyloom_slice",
            "keyloom_crossing",
            "keyloom_waypoint",
        ],
    ),
    (
        "kernel shell",
        &[Design::TOP, "keyloom_core", "keyloom_reset_stretch"],
    ),
];

/// One part of the accelerator.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Block {
    /// For example `compute array`.
    pub name: String,
    /// What all its instances take.
    pub used: Budget,
    /// The levels of the deepest path that ends in it.
    pub lut_levels: u8,
}

/// One die of the card.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Die {
    /// What the floorplan puts on it.
    pub used: Budget,
    /// What the card's shell and memory interconnect leave of it.
    pub budget: Budget,
    /// Its carry cells. A report from an earlier release has none.
    pub carry8: Option<Share>,
    /// Its LUTs that are memory or shift registers, likewise.
    pub lut_memory: Option<Share>,
}

impl Die {
    /// `whole` is what the shell alone leaves of it.
    pub(crate) fn new(area: Area, budget: Budget, whole: Budget) -> Self {
        Self {
            used: area.into(),
            budget,
            carry8: Some(Share::of_carry_cells(area, whole)),
            lut_memory: Some(Share::of_lut_memory(area, whole)),
        }
    }

    /// Its carry cells and LUT memory, each with its name.
    pub fn slice_shares(&self) -> impl Iterator<Item = (&'static str, Share)> {
        let shares = [("CARRY8", self.carry8), ("LUT memory", self.lut_memory)];
        shares
            .into_iter()
            .filter_map(|(name, share)| Some((name, share?)))
    }
}

/// The boundary between a die and the next.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Boundary {
    /// Nets that cross it.
    pub wires: u64,
    /// Nets that may.
    pub budget: u64,
}

/// Area, logic depth, fan-out and die crossings of a design, from synthesis alone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Resources {
    /// The version of Yosys.
    pub tool: String,
    /// The whole design.
    pub total: Budget,
    /// All dies' budgets together.
    pub budget: Budget,
    /// Whether every die and every boundary is within its budget.
    pub fits: bool,
    /// Whether there are no [`Resources::excesses`].
    #[serde(default)]
    pub within_guidelines: bool,
    /// Where a die is fuller than AMD advises, or a boundary has over 70% of its wires in use.
    #[serde(default)]
    pub excesses: Vec<Excess>,
    /// Where carry cells or LUT memory pass AMD's limit. [`Resources::within_guidelines`] ignores these.
    #[serde(default)]
    pub slice_excesses: Vec<Excess>,
    /// The design by function.
    pub blocks: Vec<Block>,
    /// The design by place, from the HBM's die upward.
    pub dies: Vec<Die>,
    /// Between those dies.
    pub boundaries: Vec<Boundary>,
    /// The deepest path, and then one to each other register that is deeper than
    /// [`Resources::MAX_LUT_LEVELS`]. Of a module with many instances, only one is listed.
    pub deepest_paths: Vec<Path>,
    /// Each signal that has a net with more than [`Resources::MAX_LOADS`], and the next few. The
    /// clock is left out.
    #[serde(default)]
    pub largest_fan_outs: Vec<FanOut>,
    /// Crossings that don't go from a flip-flop straight into one on a neighbouring die.
    pub unregistered_crossings: Vec<String>,
}

impl Resources {
    /// The depth that the design is meant to keep within, for a clock of 300 MHz.
    pub const MAX_LUT_LEVELS: u8 = 6;

    /// The loads that a net is meant to keep within, for that clock.
    pub const MAX_LOADS: u64 = 512;

    /// How many nets have more loads than that.
    pub fn overloaded_nets(&self) -> u64 {
        let signals = self.largest_fan_outs.iter();
        signals.map(|signal| signal.nets_over_limit).sum()
    }

    /// Synthesises those of the design's modules that are not in the cache. `progress` is told how
    /// many modules are done, and how many there are.
    pub fn measure(
        yosys: &Yosys,
        design: &Design,
        board: &Board,
        mut progress: impl FnMut(usize, usize),
    ) -> Result<Self, ToolError> {
        let hardware = design.hardware();
        board
            .check(hardware)
            .map_err(|unfit| ToolError(unfit.to_string()))?;
        let apart: Vec<_> = BLOCKS.iter().flat_map(|block| block.1).copied().collect();
        let netlists =
            hierarchy::synthesise(yosys, design.sources(), Design::TOP, &apart, &mut progress)?;
        let top = hierarchy::label(Design::TOP);
        let circuit = Circuit::new(&netlists, &top, &Floorplan::of(hardware))?;
        let depths = Depths::of(&circuit)?;
        let levels: Vec<_> = circuit
            .instances
            .iter()
            .map(|i| depths.deepest_in(i))
            .collect();
        let crossings = Crossings::of(&circuit, board.dies());

        let (budgets, whole) = (board.budgets(hardware.ports()), board.budgets(0));
        let die = |index: usize| {
            let area = area(&circuit, |_, die| usize::from(die) == index);
            Die::new(area, budgets[index], whole[index])
        };
        let dies: Vec<_> = (0..budgets.len()).map(die).collect();
        let limits = crossings.wires.iter().zip(board.crossings());
        let boundaries: Vec<_> = limits
            .map(|(&wires, &budget)| Boundary { wires, budget })
            .collect();
        let block = |&(name, modules): &(&str, &[&str])| {
            let is_ours = |instance: &Instance<'_>| modules.contains(&instance.module());
            let ours = circuit
                .instances
                .iter()
                .zip(&levels)
                .filter(|(i, _)| is_ours(i));
            Block {
                name: name.to_owned(),
                used: area(&circuit, |instance, _| is_ours(instance)).into(),
                lut_levels: ours.map(|(_, &levels)| levels).fold(0, u8::max),
            }
        };
        let excesses = guidelines::excesses(&dies, &whole, &boundaries);
        Ok(Self {
            tool: yosys.version().to_owned(),
            total: area(&circuit, |_, _| true).into(),
            budget: dies.iter().map(|die| die.budget).sum(),
            fits: dies.iter().all(|die| die.budget.covers(die.used))
                && boundaries
                    .iter()
                    .all(|boundary| boundary.wires <= boundary.budget),
            within_guidelines: excesses.is_empty(),
            excesses,
            slice_excesses: guidelines::slice_excesses(&dies),
            blocks: BLOCKS.iter().map(block).collect(),
            dies,
            boundaries,
            deepest_paths: deepest_paths(&circuit, &depths, &levels),
            largest_fan_outs: fan_out::largest(&circuit, Self::MAX_LOADS),
            unregistered_crossings: crossings.faults,
        })
    }
}

fn area(circuit: &Circuit<'_>, counts: impl Fn(&Instance<'_>, u8) -> bool) -> Area {
    let mut sum = Area::default();
    for instance in &circuit.instances {
        let counted = instance
            .areas
            .iter()
            .filter(|&(&die, _)| counts(instance, die));
        counted.for_each(|(_, &area)| sum += area);
    }
    sum
}

fn deepest_paths<'c>(circuit: &Circuit<'c>, depths: &Depths<'c>, levels: &[u8]) -> Vec<Path> {
    let mut instances: Vec<_> = circuit.instances.iter().zip(levels).collect();
    instances.sort_by_key(|&(_, levels)| Reverse(levels));
    let least = levels
        .iter()
        .copied()
        .fold(0, u8::max)
        .min(Resources::MAX_LUT_LEVELS + 1);
    let mut seen = HashSet::new();
    instances.retain(|&(instance, &levels)| levels >= least && seen.insert(instance.module()));
    let mut paths: Vec<_> = instances
        .iter()
        .flat_map(|(i, _)| depths.paths_in(i, least))
        .collect();
    paths.sort_by_key(|path| Reverse(path.lut_levels));
    if least <= Resources::MAX_LUT_LEVELS {
        paths.truncate(1);
    }
    paths
}

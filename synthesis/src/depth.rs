//! Logic depth from register to register, through any number of modules.

use std::collections::HashSet;

use keyloom_tools::ToolError;
use serde::{Deserialize, Serialize};

use crate::circuit::{Circuit, Driver, Instance, Load, Net};

const UNKNOWN: u8 = u8::MAX;
const IN_PROGRESS: u8 = u8::MAX - 1;

/// The logic between two registers, memories or pins.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Path {
    /// LUTs on the way, a read of LUT memory included. Carry chains are not counted.
    pub lut_levels: u8,
    /// Where it starts.
    pub from: String,
    /// Where it ends.
    pub to: String,
}

/// The LUT levels before every net.
pub(crate) struct Depths<'c> {
    circuit: &'c Circuit<'c>,
    levels: Vec<u8>,
}

impl<'c> Depths<'c> {
    pub fn of(circuit: &'c Circuit<'c>) -> Result<Self, ToolError> {
        let levels = vec![UNKNOWN; circuit.drivers.len()];
        let mut depths = Self { circuit, levels };
        for net in 0..circuit.drivers.len() as Net {
            depths.measure(net).map_err(|net| {
                let name = circuit.name_of_net(net);
                ToolError(format!(
                    "the design has a combinational loop through {name}"
                ))
            })?;
        }
        Ok(depths)
    }

    /// The levels of the deepest path that ends in this instance.
    pub fn deepest_in(&self, instance: &Instance<'c>) -> u8 {
        self.ends(instance)
            .map(|end| self.at(end.net))
            .fold(0, u8::max)
    }

    /// The deepest path to each register of this instance that has at least `least` levels before it.
    pub fn paths_in(&self, instance: &Instance<'c>, least: u8) -> Vec<Path> {
        let mut ends: Vec<_> = self
            .ends(instance)
            .filter(|end| self.at(end.net) >= least)
            .collect();
        ends.sort_by_key(|end| std::cmp::Reverse(self.at(end.net)));
        let (mut nets, mut names) = (HashSet::new(), HashSet::new());
        let path = |end: Load<'_>| {
            let to = nets.insert(end.net).then(|| instance.name_of_load(&end))?;
            names.insert(to.clone()).then(|| Path {
                lut_levels: self.at(end.net),
                from: self.circuit.name_of_net(self.start(end.net)),
                to,
            })
        };
        ends.into_iter().filter_map(path).collect()
    }

    fn ends(&self, instance: &Instance<'c>) -> impl Iterator<Item = Load<'c>> {
        instance
            .loads()
            .filter(|load| load.site.primitive.is_clocked())
    }

    fn at(&self, net: Net) -> u8 {
        self.levels[net as usize]
    }

    /// The nets that `net` follows within a cycle, and the levels between.
    fn inputs(&self, net: Net) -> (&'c [Net], u8) {
        match &self.circuit.drivers[net as usize] {
            Driver::Outside => (&[], 0),
            Driver::Port(other) => (std::slice::from_ref(other), 0),
            Driver::Cell { site, fanin } => (
                &self.circuit.fanin[fanin.start as usize..fanin.end as usize],
                site.primitive.levels(),
            ),
        }
    }

    fn start(&self, mut net: Net) -> Net {
        while let Some(&deepest) = self
            .inputs(net)
            .0
            .iter()
            .max_by_key(|&&input| self.at(input))
        {
            net = deepest;
        }
        net
    }

    /// Fails with a net that lies on a loop.
    fn measure(&mut self, net: Net) -> Result<u8, Net> {
        match self.at(net) {
            UNKNOWN => self.levels[net as usize] = IN_PROGRESS,
            IN_PROGRESS => return Err(net),
            known => return Ok(known),
        }
        let ((inputs, step), mut levels) = (self.inputs(net), 0);
        for &input in inputs {
            levels = levels.max(self.measure(input)? + step).min(IN_PROGRESS - 1);
        }
        self.levels[net as usize] = levels;
        Ok(levels)
    }
}

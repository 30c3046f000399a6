//! One module in Yosys's JSON format.

use std::collections::{BTreeMap, HashMap, HashSet};

use keyloom_tools::ToolError;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

#[derive(Debug, Deserialize)]
#[serde(untagged)]
pub(crate) enum Bit {
    Net(u32),
    /// `0`, `1`, `x` or `z`.
    Constant(char),
}

impl Bit {
    pub fn net(&self) -> Option<u32> {
        match *self {
            Self::Net(net) => Some(net),
            Self::Constant(_) => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Direction {
    Input,
    Output,
}

#[derive(Debug, Deserialize)]
pub(crate) struct Signal {
    pub bits: Vec<Bit>,
    #[serde(default)]
    attributes: Attributes,
}

/// Vivado takes either spelling.
#[derive(Debug, Default, Deserialize)]
struct Attributes {
    #[serde(alias = "DONT_TOUCH")]
    dont_touch: Option<String>,
}

#[derive(Debug, Deserialize)]
pub(crate) struct Cell {
    #[serde(rename = "type")]
    pub kind: String,
    #[serde(default)]
    pub parameters: BTreeMap<String, Value>,
    pub port_directions: BTreeMap<String, Direction>,
    pub connections: BTreeMap<String, Vec<Bit>>,
}

impl Cell {
    /// The port, index and net of each pin of that direction that is not tied to a constant.
    pub fn pins(&self, direction: Direction) -> impl Iterator<Item = (&str, usize, u32)> {
        let ports = self.connections.iter();
        let ports =
            ports.filter(move |(port, _)| self.port_directions.get(*port) == Some(&direction));
        ports.flat_map(|(port, bits)| {
            let nets = bits.iter().enumerate();
            nets.filter_map(|(index, bit)| Some((port.as_str(), index, bit.net()?)))
        })
    }
}

#[derive(Debug, Deserialize)]
pub(crate) struct Netlist {
    pub ports: BTreeMap<String, Signal>,
    pub cells: BTreeMap<String, Cell>,
    pub netnames: BTreeMap<String, Signal>,
}

impl Netlist {
    /// One more than the highest net number.
    pub fn nets(&self) -> u32 {
        let ports = self.ports.values().map(|port| &port.bits);
        let pins = self
            .cells
            .values()
            .flat_map(|cell| cell.connections.values());
        let nets = ports.chain(pins).flatten().filter_map(Bit::net);
        nets.max().map_or(0, |highest| highest + 1)
    }

    /// The nets of the signals that are marked `DONT_TOUCH`.
    pub fn protected_nets(&self) -> HashSet<u32> {
        let is_protected = |signal: &&Signal| {
            let value = signal.attributes.dont_touch.as_deref().unwrap_or_default();
            ["true", "yes"].contains(&value.to_lowercase().as_str())
        };
        let signals = self.netnames.values().filter(is_protected);
        let bits = signals.flat_map(|signal| &signal.bits);
        bits.filter_map(Bit::net).collect()
    }

    /// The first name by [`rank`] of each net that has one, and its bit if the signal has several.
    pub fn best_names(&self) -> HashMap<u32, (&str, Option<usize>)> {
        let named = self.netnames.iter();
        let mut named: Vec<_> = named.filter(|(name, _)| !name.starts_with('$')).collect();
        named.sort_by_key(|(name, _)| rank(name));
        let mut names = HashMap::new();
        for (name, Signal { bits, .. }) in named {
            for (index, bit) in bits.iter().enumerate() {
                if let Some(net) = bit.net() {
                    let index = (bits.len() > 1).then_some(index);
                    names.entry(net).or_insert((name.as_str(), index));
                }
            }
        }
        names
    }

    /// The names in the source of the signals that carry a net.
    pub fn names(&self, net: u32) -> impl Iterator<Item = &str> {
        let named = self
            .netnames
            .iter()
            .filter(|(name, _)| !name.starts_with('$'));
        let carries = move |signal: &Signal| signal.bits.iter().any(|bit| bit.net() == Some(net));
        named.filter_map(move |(name, signal)| carries(signal).then_some(name.as_str()))
    }
}

/// Orders a net's many names. That of the register says most.
pub(crate) fn rank(name: &str) -> (bool, bool, usize) {
    (!name.contains("_q"), !name.ends_with("_o"), name.len())
}

/// The module `name` of a JSON file from Yosys.
pub(crate) fn module<T: DeserializeOwned>(json: &str, name: &str) -> Result<T, ToolError> {
    #[derive(Deserialize)]
    struct File<T> {
        modules: BTreeMap<String, T>,
    }
    let file = serde_json::from_str::<File<T>>(json).map_err(|error| error.to_string());
    let module = file.and_then(|mut file| file.modules.remove(name).ok_or("it is missing".into()));
    module.map_err(|why| ToolError(format!("cannot read Yosys's netlist of {name}: {why}")))
}

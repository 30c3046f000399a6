//! One module in Yosys's JSON format.

use std::collections::BTreeMap;

use keyloom_tools::ToolError;
use serde::Deserialize;
use serde::de::DeserializeOwned;

#[derive(Debug, Deserialize)]
#[serde(untagged)]
pub(crate) enum Bit {
    Net(u32),
    Constant(serde::de::IgnoredAny),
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
}

#[derive(Debug, Deserialize)]
pub(crate) struct Cell {
    #[serde(rename = "type")]
    pub kind: String,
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

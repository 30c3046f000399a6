//! The design as a synthesis tool leaves it once it has merged its equal cells.
//!
//! Two cells of the fabric are equal if they are of one kind and have the same inputs, wherever they
//! are. Merging them can make the cells that they feed equal in turn.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, VecDeque};

use crate::cells::Primitive;
use crate::circuit::{Circuit, Net};
use crate::netlist::{Bit, Cell, Direction, Netlist};

/// A primitive in a module, with what all the module's instances have in common.
pub(crate) struct Pattern<'n> {
    pub cell: (&'n str, &'n Cell),
    pub primitive: Primitive,
    /// The same number for cells that differ only in their nets. `None` if it is never merged.
    kind: Option<u32>,
    /// Without the clock, of which the design has one.
    inputs: Vec<u32>,
    outputs: Vec<u32>,
}

/// A primitive of the whole design: the indices of its instance and of its pattern.
#[derive(Clone, Copy)]
struct Node {
    instance: u32,
    pattern: u32,
    is_merged: bool,
}

pub(crate) struct Merged<'c> {
    circuit: &'c Circuit<'c>,
    patterns: Vec<Pattern<'c>>,
    nodes: Vec<Node>,
    /// For each net: itself, or one that has taken over its loads.
    heirs: Vec<Net>,
    /// The nodes that each net feeds, once for each pin. Merged nodes stay listed.
    readers: HashMap<Net, Vec<u32>>,
    /// How many nets have been merged into each.
    absorbed: HashMap<Net, u64>,
}

impl<'c> Merged<'c> {
    pub fn of(circuit: &'c Circuit<'c>) -> Self {
        let nets = 0..circuit.drivers.len() as Net;
        let mut merged = Self {
            circuit,
            patterns: Vec::new(),
            nodes: Vec::new(),
            heirs: nets.map(|net| circuit.origin(net)).collect(),
            readers: HashMap::new(),
            absorbed: HashMap::new(),
        };
        merged.add_nodes();
        merged.merge();
        merged
    }

    /// Each net that is left and feeds anything, with the pins that it feeds.
    pub fn loads(&self) -> impl Iterator<Item = (Net, u64)> {
        let count = |net| self.live_readers(net).count() as u64;
        self.readers.keys().map(move |&net| (net, count(net)))
    }

    /// The nets that have become this one, itself included.
    pub fn copies(&self, net: Net) -> u64 {
        1 + self.absorbed.get(&net).unwrap_or(&0)
    }

    /// A register or memory that a net leads to, and the index of the instance that has it.
    pub fn destination(&self, net: Net) -> Option<(usize, &Pattern<'c>)> {
        self.live_readers(net).find_map(|node| {
            let pattern = self.pattern(node);
            if pattern.primitive.is_clocked() {
                return Some((node.instance as usize, pattern));
            }
            let mut outputs = self.nets(node, &pattern.outputs);
            outputs.find_map(|output| self.destination(output))
        })
    }

    fn live_readers(&self, net: Net) -> impl Iterator<Item = Node> {
        let readers = self.readers.get(&net).into_iter().flatten();
        let nodes = readers.map(|&index| self.nodes[index as usize]);
        nodes.filter(|node| !node.is_merged)
    }

    fn pattern(&self, node: Node) -> &Pattern<'c> {
        &self.patterns[node.pattern as usize]
    }

    /// What some nets of a node's module now are in the whole design.
    fn nets(&self, node: Node, local: &[u32]) -> impl Iterator<Item = Net> {
        let first = self.circuit.instances[node.instance as usize].first_net;
        local.iter().map(move |&local| {
            let mut net = first + local;
            while self.heirs[net as usize] != net {
                net = self.heirs[net as usize];
            }
            net
        })
    }

    fn add_nodes(&mut self) {
        let (mut kinds, mut modules) = (HashMap::new(), HashMap::new());
        for (index, instance) in self.circuit.instances.iter().enumerate() {
            let own = modules.entry(instance.label).or_insert_with(|| {
                let first = self.patterns.len() as u32;
                self.patterns.extend(patterns(instance.netlist, &mut kinds));
                first..self.patterns.len() as u32
            });
            for pattern in own.clone() {
                let node = Node {
                    instance: index as u32,
                    pattern,
                    is_merged: false,
                };
                let inputs: Vec<_> = self.nets(node, &self.pattern(node).inputs).collect();
                for net in inputs {
                    let readers = self.readers.entry(net).or_default();
                    readers.push(self.nodes.len() as u32);
                }
                self.nodes.push(node);
            }
        }
    }

    /// Looks each node up by its kind and inputs, and again whenever one of those inputs is merged.
    fn merge(&mut self) {
        let mut waiting: VecDeque<_> = (0..self.nodes.len() as u32).collect();
        let mut known = HashMap::<Box<[u32]>, u32>::new();
        while let Some(index) = waiting.pop_front() {
            let node = self.nodes[index as usize];
            let pattern = self.pattern(node);
            let Some(kind) = pattern.kind.filter(|_| !node.is_merged) else {
                continue;
            };
            let signature = self.nets(node, &pattern.inputs).chain([kind]).collect();
            let equal = match known.entry(signature) {
                Entry::Occupied(earlier) if *earlier.get() != index => *earlier.get(),
                entry => {
                    entry.or_insert(index);
                    continue;
                }
            };
            let equal = self.nodes[equal as usize];
            let heirs = self.nets(equal, &self.pattern(equal).outputs);
            let pairs: Vec<_> = self.nets(node, &pattern.outputs).zip(heirs).collect();
            self.nodes[index as usize].is_merged = true;
            for (net, heir) in pairs {
                self.heirs[net as usize] = heir;
                *self.absorbed.entry(heir).or_default() += self.copies(net);
                let readers = self.readers.remove(&net).unwrap_or_default();
                waiting.extend(&readers);
                self.readers.entry(heir).or_default().extend(readers);
            }
        }
    }
}

fn patterns<'n>(netlist: &'n Netlist, kinds: &mut HashMap<String, u32>) -> Vec<Pattern<'n>> {
    let protected = netlist.protected_nets();
    let pattern = |(name, cell): (&'n String, &'n Cell)| {
        let primitive = Primitive::of(&cell.kind)?;
        let inputs = cell.pins(Direction::Input);
        let inputs = inputs.filter(|pin| !primitive.is_clock(pin.0));
        let outputs: Vec<_> = cell.pins(Direction::Output).map(|pin| pin.2).collect();
        let is_protected =
            primitive.is_clocked() && outputs.iter().any(|net| protected.contains(net));
        let next = kinds.len() as u32;
        Some(Pattern {
            cell: (name, cell),
            primitive,
            kind: (primitive.is_fabric() && !is_protected)
                .then(|| *kinds.entry(description(cell)).or_insert(next)),
            inputs: inputs.map(|pin| pin.2).collect(),
            outputs,
        })
    };
    netlist.cells.iter().filter_map(pattern).collect()
}

/// All that there is to say about a cell, except which nets it has.
fn description(cell: &Cell) -> String {
    let mut text = format!("{} {:?}", cell.kind, cell.parameters);
    for (port, bits) in &cell.connections {
        text += port;
        text.extend(bits.iter().map(|bit| match *bit {
            Bit::Net(_) => '-',
            Bit::Constant(value) => value,
        }));
    }
    text
}

//! Assigns each node to a pipeline stage.
//!
//! Stage `s` is the logic that sees an input `s` cycles after it arrived. Every node is first
//! placed as early as the logic depth allows, which fixes the latency. Nodes with time to spare
//! are then postponed wherever that needs no more registers, and DSPs take in the last register of
//! a delay where they have one to spare.

use std::collections::BTreeSet;

use super::bits::{Bits, Slice};
use super::graph::{Dsp, Graph, Node, NodeId, Op, dsp};

const MAX_LUT_LEVELS: u32 = 4;
const MAX_CARRY_BITS: u32 = 72;

/// The logic between the last register and a signal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Depth {
    luts: u32,
    carry_bits: u32,
}

impl Depth {
    fn max(self, other: Self) -> Self {
        Self {
            luts: self.luts.max(other.luts),
            carry_bits: self.carry_bits.max(other.carry_bits),
        }
    }
}

/// A use of some of a node's bits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Read {
    pub slice: Slice,
    pub stage: usize,
    /// `None` for an output port.
    pub reader: Option<NodeId>,
}

/// Cycles from an operand to the result of the node that reads it, at the least.
fn least_lead(node: &Node, operand: usize) -> isize {
    match node.op {
        Op::Dsp(_) if operand > dsp::CASCADE && node.operands[operand].is_zero() => 0,
        Op::Dsp(slice) => [3 + isize::from(slice.pre_adds), 3, 1, 1, 4, 4, 2, 1][operand],
        Op::Skew(cycles) => cycles,
        _ => 0,
    }
}

#[derive(Clone, Debug)]
pub(super) struct Schedule {
    /// The stage in which each node's value first exists.
    pub stages: Vec<usize>,
    pub latency: usize,
    /// The operands that pass through one more register of their reader's own: a DSP's, or a lane's copy.
    pub absorbed: BTreeSet<(NodeId, usize)>,
    /// For each selection that shares an adder's LUTs, that adder.
    pub hosts: Vec<Option<NodeId>>,
}

impl Schedule {
    pub fn new(graph: &Graph, live: &[NodeId]) -> Self {
        let mut placer = Placer {
            graph,
            stages: vec![0; graph.nodes.len()],
            depths: vec![Depth::default(); graph.nodes.len()],
            hosts: adder_hosts(graph, live),
        };
        for &id in live {
            match graph.nodes[id].op {
                Op::Input => {}
                Op::Dsp(Dsp { chained: true, .. }) if live.contains(&(id - 1)) => {}
                Op::Dsp(_) => placer.place_chain(id, live),
                Op::Skew(cycles) => placer.place_skew(id, cycles),
                Op::Copy => placer.place_skew(id, 0),
                Op::Hold => placer.place_hold(id),
                _ => placer.place_logic(id),
            }
        }
        let outputs = graph.outputs.iter();
        let latency = outputs.map(|(_, bits)| placer.registered(bits));
        let mut schedule = Self {
            latency: latency.fold(1, usize::max),
            stages: placer.stages,
            absorbed: BTreeSet::new(),
            hosts: placer.hosts,
        };
        // Postponing one reader of a value can make it free to postpone another, hence two rounds.
        for &id in live.iter().rev().chain(live.iter().rev()) {
            let is_fused = schedule.hosts[id].is_some() || schedule.hosts.contains(&Some(id));
            match graph.nodes[id].op {
                Op::Input | Op::Field | Op::Hold | Op::Dsp(_) => {}
                _ if is_fused => {}
                _ => schedule.postpone(graph, live, id),
            }
        }
        for &id in live.iter().rev().filter(|&&id| graph.nodes[id].is_dsp()) {
            schedule.absorb(graph, live, id);
        }
        for &id in live.iter().filter(|&&id| graph.nodes[id].op == Op::Copy) {
            let mut sources = graph.nodes[id].sources();
            if sources.all(|source| schedule.stages[source] < schedule.stages[id]) {
                schedule.absorbed.insert((id, 0));
            }
        }
        schedule
    }

    /// The stage in which a node reads one of its operands.
    pub fn operand_stage(&self, graph: &Graph, id: NodeId, operand: usize) -> usize {
        let spare = isize::from(self.absorbed.contains(&(id, operand)));
        let stage =
            self.stages[id].checked_add_signed(-least_lead(&graph.nodes[id], operand) - spare);
        stage.expect("no node is placed before its operands")
    }

    /// Every use of every node.
    pub fn reads(&self, graph: &Graph, live: &[NodeId]) -> Vec<Read> {
        let mut reads = Vec::new();
        let mut record = |bits: &Bits, stage, reader| {
            reads.extend(bits.slices().map(|slice| Read {
                slice,
                stage,
                reader,
            }));
        };
        for &id in live {
            let node = &graph.nodes[id];
            // A cascade has wires of its own.
            let in_fabric = |&(index, _): &(usize, _)| !node.is_dsp() || index != dsp::CASCADE;
            for (index, bits) in node.operands.iter().enumerate().filter(in_fabric) {
                record(bits, self.operand_stage(graph, id, index), Some(id));
            }
        }
        for (_, bits) in &graph.outputs {
            record(bits, self.latency, None);
        }
        reads
    }

    /// Moves a node to the stage before its first use, if delaying its operands instead of its
    /// result costs no more. It is alone between two registers there, so no path gets deeper.
    fn postpone(&mut self, graph: &Graph, live: &[NodeId], id: NodeId) {
        let reads = self.reads(graph, live);
        let uses = || reads.iter().filter(|read| read.slice.node == id);
        let first_use = uses().map(|read| read.stage).min().unwrap_or(0);
        if let Op::Skew(_) | Op::Copy = graph.nodes[id].op {
            // It is only another name for a signal of its operand, whose delays it should share.
            self.stages[id] = first_use;
            return;
        }
        let (now, later) = (self.stages[id], first_use.saturating_sub(1));
        if later <= now {
            return;
        }
        let used = uses().fold(0, |mask, read| mask | read.slice.mask());
        let saved = used.count_ones() as usize * (later - now);
        let node = &graph.nodes[id];
        let mut spent = 0;
        for slice in node.operands.iter().flat_map(Bits::slices) {
            // What the lanes share is delayed once for all of them.
            let source = &graph.nodes[slice.node];
            if source.shared == node.shared && source.op != Op::Copy {
                let covers = |read: &&Read| {
                    read.slice.node == slice.node
                        && read.slice.mask() & slice.mask() == slice.mask()
                };
                let kept_until = reads.iter().filter(covers).map(|read| read.stage);
                spent +=
                    slice.width as usize * later.saturating_sub(kept_until.fold(0, usize::max));
            }
        }
        if spent <= saved {
            self.stages[id] = later;
        }
    }

    /// Lets a DSP read its factors and its addend a cycle early, where that shortens their delays.
    fn absorb(&mut self, graph: &Graph, live: &[NodeId], id: NodeId) {
        let (node, reads) = (&graph.nodes[id], self.reads(graph, live));
        for (index, bits) in node.operands.iter().enumerate().take(3) {
            let stage = self.operand_stage(graph, id, index);
            let is_last_use = |slice: Slice| {
                let others = reads
                    .iter()
                    .filter(|read| read.slice.node == slice.node && read.reader != Some(id));
                let later = others.filter(|read| read.stage >= stage);
                let kept = later.fold(0, |mask, read| mask | read.slice.mask());
                graph.nodes[slice.node].shared == node.shared && slice.mask() & kept == 0
            };
            // A selection's register may be what makes it free, as a synchronous reset.
            let is_waiting = |slice: Slice| {
                let registers = 1 + usize::from(graph.nodes[slice.node].op == Op::Select);
                self.stages[slice.node] + registers <= stage
            };
            if bits.slices().all(is_waiting) && bits.slices().any(is_last_use) {
                self.absorbed.insert((id, index));
            }
        }
    }
}

/// For each two-way selection that only feeds an adder's second operand, that adder. The adder's
/// LUTs have inputs to spare, so the selection is free if it stays in the same stage.
fn adder_hosts(graph: &Graph, live: &[NodeId]) -> Vec<Option<NodeId>> {
    let mut readers = vec![Vec::new(); graph.nodes.len()];
    for &id in live {
        for (index, bits) in graph.nodes[id].operands.iter().enumerate() {
            let host = (graph.nodes[id].is_adder() && index == 1).then_some(id);
            bits.slices().for_each(|s| readers[s.node].push(host));
        }
    }
    for slice in graph.outputs.iter().flat_map(|(_, bits)| bits.slices()) {
        readers[slice.node].push(None);
    }
    let host = |(node, readers): (&Node, Vec<Option<NodeId>>)| match readers[..] {
        [host] if node.op == Op::Select && node.operands.len() == 3 => host,
        _ => None,
    };
    graph.nodes.iter().zip(readers).map(host).collect()
}

/// The state of the as-early-as-possible pass.
struct Placer<'g> {
    graph: &'g Graph,
    stages: Vec<usize>,
    depths: Vec<Depth>,
    hosts: Vec<Option<NodeId>>,
}

impl Placer<'_> {
    /// The first stage in which all of `bits` exists.
    fn ready(&self, bits: &Bits) -> usize {
        let stages = bits.slices().map(|slice| self.stages[slice.node]);
        stages.fold(0, usize::max)
    }

    /// The first stage in which all of `bits` comes straight from registers.
    fn registered(&self, bits: &Bits) -> usize {
        let stage = self.ready(bits);
        stage + usize::from(self.depth(bits, stage) != Depth::default())
    }

    fn depth(&self, bits: &Bits, stage: usize) -> Depth {
        let unregistered = bits.slices().filter(|s| self.stages[s.node] == stage);
        unregistered.fold(Depth::default(), |depth, s| depth.max(self.depths[s.node]))
    }

    /// The depth of a node's result in that stage, if it fits there.
    fn depth_after(&self, id: NodeId, stage: usize) -> Option<Depth> {
        let node = &self.graph.nodes[id];
        let operands: Vec<_> = node.operands.iter().map(|b| self.depth(b, stage)).collect();
        let mut depth = operands.iter().copied().fold(Depth::default(), Depth::max);
        depth.luts += u32::from(node.op != Op::Field && self.hosts[id].is_none());
        if node.is_adder() {
            // Only a carry input continues a chain. A sum that feeds an adder would start another.
            if operands[0].max(operands[1]).carry_bits > 0 {
                return None;
            }
            depth.carry_bits += node.width;
        }
        (depth.luts <= MAX_LUT_LEVELS && depth.carry_bits <= MAX_CARRY_BITS).then_some(depth)
    }

    fn place_logic(&mut self, id: NodeId) {
        let node = &self.graph.nodes[id];
        let ready = node.operands.iter().map(|bits| self.ready(bits));
        let fit = |stage| Some((stage, self.depth_after(id, stage)?));
        let placed = (ready.fold(0, usize::max)..).find_map(fit);
        (self.stages[id], self.depths[id]) = placed.expect("any node fits after a register");
        for source in node.sources() {
            if self.hosts[source] == Some(id) {
                self.stages[source] = self.stages[id];
            }
        }
    }

    fn place_skew(&mut self, id: NodeId, cycles: isize) {
        let operand = &self.graph.nodes[id].operands[0];
        let stage = self.ready(operand).saturating_add_signed(cycles);
        self.depths[id] = self.depth(operand, stage.saturating_add_signed(-cycles));
        self.stages[id] = stage;
    }

    /// It is a register beside that of its operand, so it needs no delay of its own.
    fn place_hold(&mut self, id: NodeId) {
        let operands = self.graph.nodes[id].operands.iter();
        self.stages[id] = operands
            .map(|bits| self.registered(bits))
            .fold(0, usize::max);
    }

    /// Places the DSPs of one product in consecutive stages, as their cascade needs.
    fn place_chain(&mut self, first: NodeId, live: &[NodeId]) {
        let nodes = &self.graph.nodes;
        let follows = |id: &NodeId| {
            live.contains(id) && matches!(nodes[*id].op, Op::Dsp(Dsp { chained: true, .. }))
        };
        let chain = first..first + 1 + (first + 1..).take_while(follows).count();
        let mut start = 0;
        for (position, node) in nodes[chain.clone()].iter().enumerate() {
            for (index, bits) in node.operands.iter().enumerate() {
                if bits.slices().any(|slice| chain.contains(&slice.node)) {
                    continue;
                }
                // The factors go into registers, but the addend goes straight into the adder.
                let ready = match index {
                    2 => self.registered(bits),
                    _ => self.ready(bits),
                };
                let done = ready.saturating_add_signed(least_lead(node, index));
                start = start.max(done.saturating_sub(position));
            }
        }
        for (position, id) in chain.enumerate() {
            self.stages[id] = start + position;
        }
    }
}

//! A circuit after every pass.

use super::balance::{self, Signal};
use super::graph::{Graph, NodeId};
use super::schedule::Schedule;
use super::{circuit, emit, evaluate, names};

/// A circuit with its registers placed. It takes new inputs in every cycle, and has no reset.
#[derive(Clone, Debug)]
pub struct Pipeline {
    pub(super) graph: Graph,
    pub(super) live: Vec<NodeId>,
    pub(super) names: Vec<String>,
    pub(super) schedule: Schedule,
    pub(super) signals: Vec<Signal>,
}

impl Pipeline {
    pub(super) fn new(graph: Graph) -> Self {
        let live = graph.live_nodes();
        let schedule = Schedule::new(&graph, &live);
        Self {
            names: names::assign(&graph, &live),
            signals: balance::signals(&graph, &live, &schedule),
            graph,
            live,
            schedule,
        }
    }

    /// The module's name.
    pub fn name(&self) -> &str {
        &self.graph.name
    }

    /// The name, without its `_i`, and the width of each input, in the order of declaration.
    pub fn inputs(&self) -> impl Iterator<Item = (&str, u32)> {
        let inputs = self.graph.inputs();
        inputs.map(|(id, node)| (self.names[id].as_str(), node.width))
    }

    /// Whether the lanes have this input in common.
    pub fn shares(&self, input: &str) -> bool {
        let mut inputs = self.graph.inputs();
        inputs.any(|(id, node)| self.names[id] == input && node.shared)
    }

    /// The name, without its `_o`, and the width of each output, in the order of declaration.
    pub fn outputs(&self) -> impl Iterator<Item = (&str, u32)> {
        let outputs = self.graph.outputs.iter();
        outputs.map(|(name, bits)| (name.as_str(), bits.width()))
    }

    /// Clock cycles from the inputs to the outputs, which come straight from registers.
    pub fn latency(&self) -> usize {
        self.schedule.latency
    }

    /// The DSP48E2 slices in one instance.
    pub fn dsps(&self) -> usize {
        let is_dsp = |id: &&NodeId| self.graph.nodes[**id].is_dsp();
        self.live.iter().filter(is_dsp).count()
    }

    /// What the hardware computes from one steady value for each input. Values are cut to their
    /// port's width.
    pub fn evaluate(&self, inputs: &[u128]) -> Vec<u128> {
        self.evaluate_stream(&[inputs]).remove(0)
    }

    /// The same for the inputs of consecutive cycles, which matters if wires are
    /// [skewed](super::Wire::skewed), [held](super::Wire::held) or accumulated.
    /// The first and the last are taken to have been held for ever.
    pub fn evaluate_stream(&self, stream: &[&[u128]]) -> Vec<Vec<u128>> {
        evaluate::evaluate(&self.graph, stream)
    }

    /// The file name and text of the module and of those that it instantiates, leaves first.
    pub fn sources(&self) -> Vec<(String, String)> {
        emit::alone(self)
    }

    /// The same, for a module `array #(Lanes)` that holds any number of instances. Its ports are
    /// unpacked arrays, except for the shared inputs.
    pub fn lane_sources(&self, array: &str) -> Vec<(String, String)> {
        emit::in_lanes(self, circuit::identifier(array))
    }
}

//! SystemVerilog modules from a pipeline.

mod body;
mod expression;

use std::collections::BTreeMap;

use self::body::Body;
use self::expression::{Scope, range};
use super::Pipeline;
use super::balance::{Signal, hull};
use super::graph::{NodeId, Op};

const DSP: &str = include_str!("../../../templates/dsl/keyloom_dsp.sv");
const LONG_DELAY: &str = include_str!("../../../templates/dsl/keyloom_long_delay.sv");
pub(crate) const COPY: &str = include_str!("../../../templates/dsl/keyloom_copy.sv");
const CLOCK: &str = "input  logic clk_i";

/// One module that holds the whole pipeline.
pub(super) fn alone(pipeline: &Pipeline) -> Vec<(String, String)> {
    let scope = Scope::new(pipeline, |_| true, Vec::new());
    let ports = [
        input_ports(pipeline, |_| Some("")),
        output_ports(pipeline, ""),
    ];
    let body = Body::of(&scope).with_outputs().finish();
    let text = header(pipeline, "") + &module(pipeline.name(), "", &ports, &body);
    with_leaves(pipeline, [(pipeline.name(), text)])
}

/// A module for one lane, and a module `array` that holds the lanes and what they share.
pub(super) fn in_lanes(pipeline: &Pipeline, array: &str) -> Vec<(String, String)> {
    let is_shared = |id: NodeId| pipeline.graph.nodes[id].shared;
    let lane = Scope::new(pipeline, |id| !is_shared(id), shared_taps(pipeline));
    let shared = Scope::new(pipeline, is_shared, Vec::new());

    let tap_port = |tap: &Signal| format!("input  logic {}{}", range(tap.bits), lane.name(tap));
    let ports = [
        input_ports(pipeline, |id| (!is_shared(id)).then_some("")),
        lane.taps().iter().map(tap_port).collect(),
        output_ports(pipeline, ""),
    ];
    let lane_text = comment(&format!(
        "One lane of {array}, which describes its function.\n\n\
         A port that ends in _sN_i is common to the lanes, and is already delayed by N cycles."
    )) + &module(
        pipeline.name(),
        "",
        &ports,
        &Body::of(&lane).with_outputs().finish(),
    );

    let ports = [
        input_ports(pipeline, |id| is_shared(id).then_some("")),
        input_ports(pipeline, |id| (!is_shared(id)).then_some("[Lanes]")),
        output_ports(pipeline, "[Lanes]"),
    ];
    let parameters = "#(\n    parameter int Lanes = 1\n) ";
    let body = Body::of(&shared).with_lanes(&lane).finish();
    let array_text = header(pipeline, " a lane") + &module(array, parameters, &ports, &body);
    with_leaves(
        pipeline,
        [(pipeline.name(), lane_text), (array, array_text)],
    )
}

/// The shared signals that a lane reads.
fn shared_taps(pipeline: &Pipeline) -> Vec<Signal> {
    let is_shared = |id: NodeId| pipeline.graph.nodes[id].shared;
    let mut masks = BTreeMap::new();
    for read in pipeline.schedule.reads(&pipeline.graph, &pipeline.live) {
        if is_shared(read.slice.node) && !read.reader.is_some_and(is_shared) {
            *masks.entry((read.stage, read.slice.node)).or_insert(0) |= read.slice.mask();
        }
    }
    let tap = |((stage, node), used)| Signal {
        bits: hull(node, used),
        stage,
        delay: 0,
        used,
    };
    masks.into_iter().map(tap).collect()
}

/// `dimension` gives what follows each input's name, or `None` to leave that input out.
fn input_ports(
    pipeline: &Pipeline,
    dimension: impl Fn(NodeId) -> Option<&'static str>,
) -> Vec<String> {
    let port = |(id, node): (NodeId, &super::graph::Node)| {
        let (range, name) = (expression::width(node.width), &pipeline.names[id]);
        Some(format!("input  logic {range}{name}_i{}", dimension(id)?))
    };
    pipeline.graph.inputs().filter_map(port).collect()
}

fn output_ports(pipeline: &Pipeline, dimension: &str) -> Vec<String> {
    let port = |(name, width)| {
        let range = expression::width(width);
        format!("output logic {range}{name}_o{dimension}")
    };
    pipeline.outputs().map(port).collect()
}

fn header(pipeline: &Pipeline, per: &str) -> String {
    comment(&format!(
        "{}\n\nLatency: {} cycles. It takes new inputs in every cycle, and has no reset.\n\
         DSP slices: {}{per}.\n\
         A signal that ends in _sN belongs to the inputs of N cycles ago.",
        pipeline.graph.description,
        pipeline.latency(),
        pipeline.dsps(),
    ))
}

fn comment(text: &str) -> String {
    let line = |line: &str| format!("// {line}").trim_end().to_owned() + "\n";
    text.split(['\n', '\r']).map(line).collect::<String>() + "\n"
}

fn module(name: &str, parameters: &str, port_groups: &[Vec<String>], body: &str) -> String {
    let groups = port_groups.iter().filter(|group| !group.is_empty());
    let groups = groups.map(|group| format!(",\n\n    {}", group.join(",\n    ")));
    let ports: String = groups.collect();
    format!("module {name} {parameters}(\n    {CLOCK}{ports}\n);\n{body}\nendmodule\n")
}

fn with_leaves<const N: usize>(
    pipeline: &Pipeline,
    modules: [(&str, String); N],
) -> Vec<(String, String)> {
    let has_long_delay = pipeline.signals.iter().any(|signal| signal.delay > 1);
    let mut absorbed = pipeline.schedule.absorbed.iter();
    let has_copy = absorbed.any(|&(id, _)| pipeline.graph.nodes[id].op == Op::Copy);
    let leaves = [
        has_copy.then(|| ("keyloom_copy", COPY.to_owned())),
        (pipeline.dsps() > 0).then(|| ("keyloom_dsp", DSP.to_owned())),
        has_long_delay.then(|| ("keyloom_long_delay", LONG_DELAY.to_owned())),
    ];
    let all = leaves.into_iter().flatten().chain(modules);
    all.map(|(name, text)| (format!("{name}.sv"), text))
        .collect()
}

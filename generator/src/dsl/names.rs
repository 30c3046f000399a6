//! Gives every node a name of its own, as close to the author's as it can.

use std::collections::{HashMap, HashSet};

use super::graph::{Graph, NodeId, Op};

/// One name a node. A node that the author didn't name is called after what it helps to compute.
pub(super) fn assign(graph: &Graph, live: &[NodeId]) -> Vec<String> {
    let mut purposes: Vec<_> = graph.nodes.iter().map(|n| n.name.as_deref()).collect();
    for &id in live.iter().rev() {
        for source in graph.nodes[id].sources() {
            if graph.nodes[source].name.is_none() {
                purposes[source] = purposes[id];
            }
        }
    }
    let wanted = |id: NodeId| {
        let (node, purpose) = (&graph.nodes[id], purposes[id].unwrap_or_default());
        match node.name {
            None => format!("{purpose}_{}", role(node.op)),
            Some(_) => purpose.to_owned(),
        }
    };
    let mut claims = HashMap::new();
    for &id in live {
        *claims.entry(wanted(id)).or_insert(0) += 1;
    }
    let mut taken: HashSet<String> = claims.keys().cloned().collect();
    let mut names = vec![String::new(); graph.nodes.len()];
    for &id in live {
        let name = wanted(id);
        names[id] = if claims[&name] == 1 || graph.nodes[id].op == Op::Input {
            name
        } else {
            let mut numbered = (0..).map(|number| format!("{name}_{number}"));
            let free = numbered.find(|candidate| taken.insert(candidate.clone()));
            free.expect("the numbers don't run out")
        };
    }
    names
}

fn role(op: Op) -> &'static str {
    match op {
        Op::Input | Op::Field => "field",
        Op::Dsp(_) => "tile",
        Op::Copy => "choice",
        Op::Hold => "held",
        Op::Skew(_) => "skew",
        Op::Not => "not",
        Op::And => "and",
        Op::Or => "or",
        Op::Xor => "xor",
        Op::Add => "add",
        Op::Subtract => "sub",
        Op::Select => "mux",
    }
}

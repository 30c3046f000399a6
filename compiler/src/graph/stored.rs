//! A graph as serde stores it: flat, with each constant and each file's name once.

use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;
use std::sync::Arc;

use keyloom_input::Diagnostic;
use serde::{Deserialize, Serialize};

use super::{Formula, Graph, Node, Operation};
use crate::place::Place;

#[derive(Serialize, Deserialize)]
pub(super) struct Stored {
    operations: Vec<Operation>,
    files: Vec<Arc<str>>,
    nodes: Vec<StoredNode>,
    outputs: BTreeMap<String, usize>,
    finality: BTreeMap<String, bool>,
    is_final_by_default: bool,
    file: Option<Arc<str>>,
}

/// Indices into the lists of [`Stored`].
#[derive(Serialize, Deserialize)]
struct StoredNode {
    operation: usize,
    operands: Vec<usize>,
    file_and_line: Option<(usize, usize)>,
}

fn intern<T: Clone + Eq + Hash>(
    item: T,
    list: &mut Vec<T>,
    indices: &mut HashMap<T, usize>,
) -> usize {
    *indices.entry(item).or_insert_with_key(|item| {
        list.push(item.clone());
        list.len() - 1
    })
}

impl From<Graph> for Stored {
    fn from(graph: Graph) -> Self {
        let listing = graph.listing();
        let (mut operations, mut files) = (Vec::new(), Vec::new());
        let (mut known_operations, mut known_files) = (HashMap::new(), HashMap::new());
        let nodes = listing.entries.into_iter().map(|entry| StoredNode {
            operation: intern(entry.operation, &mut operations, &mut known_operations),
            operands: entry.operands,
            file_and_line: entry
                .place
                .map(|place| (intern(place.file, &mut files, &mut known_files), place.line)),
        });
        Self {
            nodes: nodes.collect(),
            operations,
            files,
            outputs: listing.outputs,
            finality: graph.finality,
            is_final_by_default: graph.is_final_by_default,
            file: graph.file,
        }
    }
}

/// Builds the graph again, so that every operation is checked as it was when it was written.
impl TryFrom<Stored> for Graph {
    type Error = Diagnostic;

    fn try_from(stored: Stored) -> Result<Self, Diagnostic> {
        fn get<T>(list: &[T], index: usize) -> Result<&T, Diagnostic> {
            list.get(index).ok_or_else(|| {
                Diagnostic::new("the graph is damaged: it refers to something that it doesn't have")
            })
        }
        let (mut graph, mut nodes) = (
            Self {
                file: stored.file,
                finality: stored.finality,
                is_final_by_default: stored.is_final_by_default,
                ..Self::default()
            },
            Vec::new(),
        );
        for node in stored.nodes {
            let operands = node.operands.iter().map(|&index| get(&nodes, index));
            let operands = operands.collect::<Result<Vec<_>, _>>()?;
            let formula: Formula = match get(&stored.operations, node.operation)?.clone() {
                Operation::Input(input) => graph.input(Arc::unwrap_or_clone(input))?,
                operation if operation.is_leaf() => graph.leaf(operation, &operands)?,
                operation => Node::new(operation, &operands)?.into(),
            };
            if let Some((file, line)) = node.file_and_line {
                formula.stamp(&Place {
                    file: get(&stored.files, file)?.clone(),
                    line,
                });
            }
            nodes.push(formula.node("")?.clone());
        }
        for (name, index) in stored.outputs {
            graph.output(&name, &get(&nodes, index)?.clone().into())?;
        }
        Ok(graph)
    }
}

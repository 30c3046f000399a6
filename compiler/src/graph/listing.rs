//! A graph's nodes in order, with their operands by index. Passes read and rewrite this form.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use keyloom_input::Diagnostic;

use super::{Computed, Extent, Node, Operation};
use crate::place::{Place, locate};

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub operation: Operation,
    /// Earlier entries.
    pub operands: Vec<usize>,
    pub extent: Extent,
    /// Its shape, if it is a tensor. Its extent is then a vector of all its values.
    pub shape: Option<Arc<[usize]>>,
    pub place: Option<Place>,
    /// That of the node which the user wrote, unless a pass added this entry.
    pub serial: Option<u64>,
}

impl Entry {
    /// The first operand, and the second unless it is the same.
    pub fn different_operands(&self) -> (usize, Option<usize>) {
        let first = self.operands[0];
        (
            first,
            self.operands
                .get(1)
                .copied()
                .filter(|&second| second != first),
        )
    }

    /// What a pass adds on this entry's line.
    pub fn beside(&self, operation: Operation, operand: usize, extent: Extent) -> Self {
        Self {
            operation,
            operands: vec![operand],
            extent,
            shape: self.shape.clone(),
            place: self.place.clone(),
            serial: None,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Listing {
    pub entries: Vec<Entry>,
    pub outputs: BTreeMap<String, usize>,
    /// The outputs that will only be decrypted.
    pub finals: BTreeSet<String>,
}

impl Listing {
    /// The leaves and all that they and the outputs need, in the order in which it was written.
    pub(super) fn new(
        leaves: &[Arc<Node>],
        outputs: &BTreeMap<String, Arc<Node>>,
        computed: impl Fn(&Node) -> Option<Arc<Computed>>,
    ) -> Self {
        let roots = leaves.iter().chain(outputs.values());
        let mut pending: BTreeMap<u64, &Node> = roots.map(|node| (node.serial, &**node)).collect();
        let mut needed = Vec::new();
        while let Some((_, node)) = pending.pop_last() {
            let (operation, operands) = match computed(node) {
                Some(computed) => (Operation::Computed(computed), &[][..]),
                None => (node.operation.clone(), &node.operands[..]),
            };
            pending.extend(operands.iter().map(|operand| (operand.serial, &**operand)));
            needed.push((node, operation, operands));
        }
        let (mut listing, mut indices) = (Self::default(), HashMap::new());
        for (node, operation, operands) in needed.into_iter().rev() {
            let index = listing.push(Entry {
                operation,
                operands: operands
                    .iter()
                    .map(|operand| indices[&operand.serial])
                    .collect(),
                extent: node.extent,
                shape: node.shape.clone(),
                place: node.place.get().cloned(),
                serial: Some(node.serial),
            });
            indices.insert(node.serial, index);
        }
        listing.outputs = outputs
            .iter()
            .map(|(name, node)| (name.clone(), indices[&node.serial]))
            .collect();
        listing
    }

    pub fn is_all_final(&self) -> bool {
        !self.outputs.is_empty() && self.finals.len() == self.outputs.len()
    }

    pub fn push(&mut self, entry: Entry) -> usize {
        self.entries.push(entry);
        self.entries.len() - 1
    }

    pub fn extents(&self, entry: &Entry) -> Vec<Extent> {
        entry
            .operands
            .iter()
            .map(|&operand| self.entries[operand].extent)
            .collect()
    }

    /// How many entries and outputs take each entry.
    pub fn uses(&self) -> Vec<usize> {
        let mut uses = vec![0; self.entries.len()];
        let operands = self.entries.iter().flat_map(|entry| &entry.operands);
        operands
            .chain(self.outputs.values())
            .for_each(|&index| uses[index] += 1);
        uses
    }

    /// A new listing, to which `replace` adds what stands for each entry. It gets the entry's old index, and
    /// the entry with its operands' new indices. A refusal names the entry's line.
    pub fn rewrite(
        &self,
        mut replace: impl FnMut(&mut Self, usize, Entry) -> Result<usize, Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let (mut new, mut indices) = (Self::default(), Vec::new());
        for (index, entry) in self.entries.iter().enumerate() {
            let operands = entry
                .operands
                .iter()
                .map(|&operand| indices[operand])
                .collect();
            let replaced = replace(
                &mut new,
                index,
                Entry {
                    operands,
                    ..entry.clone()
                },
            );
            indices.push(replaced.map_err(|fault| locate(fault, entry.place.as_ref()))?);
        }
        new.outputs = self
            .outputs
            .iter()
            .map(|(name, &index)| (name.clone(), indices[index]))
            .collect();
        new.finals = self.finals.clone();
        Ok(new)
    }
}

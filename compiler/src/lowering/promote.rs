//! The pass that treats a vector's matrix products as a tensor's, if all the outputs are final.
//!
//! A tensor's product takes far fewer diagonals, because it may leave copies of its values in the slots after them.

use std::sync::Arc;

use keyloom_input::Diagnostic;

use super::Lowering;
use crate::graph::{Entry, Extent, Linear, Listing, Map, Operation, Sparse, Table};

pub(super) fn run(lowering: &mut Lowering) -> Result<(), Diagnostic> {
    let old = &lowering.listing;
    let needs_slots = |entry: &Entry| {
        entry.extent == Extent::Open || matches!(entry.operation, Operation::ByHand(_))
    };
    if !old.is_all_final()
        || old.entries.iter().any(needs_slots)
        || lowering.placer.program.library().repeats_vectors
    {
        return Ok(());
    }
    let vectors = old
        .outputs
        .iter()
        .filter(|&(_, &index)| old.entries[index].shape.is_none());
    lowering.vector_outputs = vectors.map(|(name, _)| name.clone()).collect();
    lowering.listing = old.rewrite(|listing, _, mut entry| {
        let has_tensor = entry
            .operands
            .iter()
            .any(|&operand| listing.entries[operand].shape.is_some());
        let map = match &entry.operation {
            _ if entry.shape.is_some() => return Ok(listing.push(entry)),
            Operation::Matrix(rows) if rows.iter().flatten().all(|weight| weight.im == 0.0) => {
                let mut matrix = Sparse::new(rows[0].len());
                rows.iter().for_each(|row| {
                    matrix.push_row(row.iter().map(|weight| weight.re).enumerate())
                });
                Some(Map::Linear(Linear {
                    matrix: matrix.into(),
                    inner: 1,
                    area: 1,
                    anchors: vec![0],
                    shape: vec![rows.len()],
                }))
            }
            Operation::Matrix(_) if has_tensor => {
                return Err(Diagnostic::new(
                    "a complex matrix can't follow a real one in a final output",
                ));
            }
            _ if !has_tensor => return Ok(listing.push(entry)),
            Operation::Total => Some(Map::Sum(
                Table(vec![vec![0; size(listing, entry.operands[0])]]),
                vec![1],
            )),
            _ => None,
        };
        let length = entry.extent.length().unwrap_or(1);
        (entry.shape, entry.extent) = (Some([length].into()), Extent::Vector(length));
        match map {
            Some(map) => entry.operation = Operation::Map(Arc::new(map)),
            None => broadcast(listing, &mut entry, length),
        }
        Ok(listing.push(entry))
    })?;
    Ok(())
}

fn size(listing: &Listing, index: usize) -> usize {
    listing.entries[index].extent.length().unwrap_or(1)
}

/// The operands of a tensor's arithmetic must have its shape.
fn broadcast(listing: &mut Listing, entry: &mut Entry, length: usize) {
    for position in 0..entry.operands.len() {
        let operand = entry.operands[position];
        if listing.entries[operand].extent != entry.extent {
            let repeat = Operation::Map(Map::Gather(Table(vec![vec![0; length]])).into());
            entry.operands[position] = listing.push(entry.beside(repeat, operand, entry.extent));
        }
    }
}

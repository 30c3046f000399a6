//! The pass that computes equal subexpressions once.
//!
//! A value with one use dissolves into that use, where its constant factors may cost no level. Sharing it
//! would end that, so only values that get a ciphertext of their own anyway are merged.

use std::collections::HashMap;

use keyloom_input::Diagnostic;

use super::{Lowering, analyses};
use crate::graph::{Listing, Operation};

pub(super) fn run(lowering: &mut Lowering) -> Result<(), Diagnostic> {
    let old = &lowering.listing;
    let (classes, uses) = (analyses::classes(old), old.uses());
    let mut merged = HashMap::new();
    let new = old.rewrite(|listing, index, mut entry| {
        if let (Operation::Multiply, &[a, b]) = (&entry.operation, &old.entries[index].operands[..])
            && classes[a] == classes[b]
        {
            entry.operation = Operation::Power(2);
            entry.operands.truncate(1);
        }
        if uses[index] > 1
            || matches!(
                entry.operation,
                Operation::Apply(..) | Operation::Step(_) | Operation::Ramp(_) | Operation::Map(_)
            )
        {
            return Ok(*merged
                .entry(classes[index])
                .or_insert_with(|| listing.push(entry)));
        }
        Ok(listing.push(entry))
    })?;

    lowering.listing = without_unused(&new)?;
    Ok(())
}

pub(super) fn without_unused(new: &Listing) -> Result<Listing, Diagnostic> {
    let mut is_needed: Vec<bool> = new
        .entries
        .iter()
        .map(|entry| entry.operation.is_leaf())
        .collect();
    new.outputs
        .values()
        .for_each(|&index| is_needed[index] = true);
    for (index, entry) in new.entries.iter().enumerate().rev() {
        if is_needed[index] {
            entry
                .operands
                .iter()
                .for_each(|&operand| is_needed[operand] = true);
        }
    }
    // Nothing that is kept refers to the index of an entry that is dropped.
    new.rewrite(|listing, index, entry| {
        Ok(if is_needed[index] {
            listing.push(entry)
        } else {
            0
        })
    })
}

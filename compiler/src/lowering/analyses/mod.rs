//! What can be known of a graph's values before any of them is placed. An analysis changes nothing.

mod curves;
mod maps;
mod ranges;
mod slots;
mod widths;

use std::collections::HashMap;

pub(super) use self::ranges::Ranges;
pub(super) use self::widths::widths;
use crate::graph::{Extent, Listing, Operation};

/// For each entry, the first that computes the same values in the same way.
pub(super) fn classes(listing: &Listing) -> Vec<usize> {
    let (mut classes, mut first) = (Vec::<usize>::new(), HashMap::new());
    for (index, entry) in listing.entries.iter().enumerate() {
        let mut operands: Vec<usize> = entry
            .operands
            .iter()
            .map(|&operand| classes[operand])
            .collect();
        if matches!(entry.operation, Operation::Add | Operation::Multiply) {
            operands.sort_unstable();
        }
        classes.push(match entry.operation {
            Operation::ByHand(_) => index,
            _ => *first.entry((&entry.operation, operands)).or_insert(index),
        });
    }
    classes
}

/// How many slots must hold a number that goes into a result of this extent, and that result's own `reach`.
pub(super) fn reach_of_operands(extent: Extent, reach: usize, slots: usize) -> usize {
    match extent {
        Extent::Number => reach,
        Extent::Vector(length)
        | Extent::Unpadded {
            length,
            has_copies: false,
        } => length,
        Extent::Unpadded {
            has_copies: true, ..
        }
        | Extent::Open => slots,
    }
}

//! How many values the graph reads of each input that has no length.

use std::collections::BTreeMap;

use crate::graph::{Extent, Listing, Operation};
use crate::program::Width;

/// Those of the inputs that only matrices and shorter vectors read.
pub(in crate::lowering) fn widths(listing: &Listing) -> BTreeMap<String, Width> {
    let all = Width {
        values: usize::MAX,
        is_of_a_matrix: false,
    };
    let (mut read, mut inputs) = (
        vec![Width::default(); listing.entries.len()],
        BTreeMap::new(),
    );
    listing
        .outputs
        .values()
        .for_each(|&output| read[output] = all);
    for (index, entry) in listing.entries.iter().enumerate().rev() {
        let width = match (&entry.operation, entry.extent) {
            (Operation::Input(input), Extent::Open)
                if (1..all.values).contains(&read[index].values) =>
            {
                inputs.insert(input.name.clone(), read[index]);
                continue;
            }
            (Operation::Matrix(rows), _) => Width {
                values: rows[0].len(),
                is_of_a_matrix: true,
            },
            (Operation::Multiply | Operation::Scale(_), Extent::Vector(values)) => Width {
                values,
                is_of_a_matrix: false,
            },
            (Operation::Rotate(_) | Operation::ByHand(_), _) => all,
            (_, Extent::Open) => read[index],
            _ => all,
        };
        for &operand in &entry.operands {
            read[operand] = read[operand].max(width);
        }
    }
    inputs
}

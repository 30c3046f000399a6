//! The range of each value of a graph.
//!
//! Interval arithmetic gives it slot by slot, and it is narrowed where the value is a polynomial in another.

use std::collections::HashMap;

use keyloom_input::Diagnostic;

use super::classes;
use super::curves::Curves;
use super::slots::SlotRanges;
use crate::graph::{Entry, Extent, Listing, Operation};
use crate::place::locate;
use crate::range::Bounds;

#[derive(Debug, Default)]
pub(in crate::lowering) struct Ranges {
    /// One for each entry, but none for the partial results that the pass `layout` adds.
    pub bounds: Vec<Option<Bounds>>,
    /// For each entry, the entries that it is a polynomial in, and the steepest that each polynomial gets.
    pub slopes: Vec<Vec<(usize, f64)>>,
}

/// What is kept of a value until its last use.
struct Live {
    slots: SlotRanges,
    /// Of its values, and of its padding.
    curves: [Curves; 2],
}

impl Ranges {
    /// For an entry that the user wrote.
    pub fn of_entry(&self, index: usize) -> Bounds {
        self.bounds[index].expect("only partial results have no bounds")
    }

    pub fn of(listing: &Listing, slots: usize) -> Result<Self, Diagnostic> {
        let (classes, mut uses_left) = (classes(listing), listing.uses());
        let mut class_uses = vec![0; classes.len()];
        classes
            .iter()
            .zip(&uses_left)
            .for_each(|(&class, uses)| class_uses[class] += uses);
        let (mut ranges, mut live) = (Self::default(), HashMap::<usize, Live>::new());
        for (index, entry) in listing.entries.iter().enumerate() {
            let operands: Vec<&Live> = entry
                .operands
                .iter()
                .map(|operand| &live[operand])
                .collect();
            let of_leaf = match &entry.operation {
                Operation::Computed(computed) => Some(computed.bounds),
                Operation::Declared(declared) => Some(declared.bounds),
                Operation::ByHand(operation) => {
                    let (first, second) = entry.different_operands();
                    Some(operation.bounds(
                        ranges.of_entry(first),
                        second.map(|second| ranges.of_entry(second)),
                        slots,
                    ))
                }
                _ => None,
            };
            let mut own = match of_leaf {
                Some(bounds) => SlotRanges::of_leaf(bounds, entry.extent, slots),
                None => SlotRanges::of(
                    entry,
                    &operands
                        .iter()
                        .map(|operand| &operand.slots)
                        .collect::<Vec<_>>(),
                    slots,
                )
                .map_err(|fault| locate(fault, entry.place.as_ref()))?,
            };
            let is_alike = listing
                .extents(entry)
                .iter()
                .all(|&extent| extent == entry.extent);
            let operands = if is_alike { &operands[..] } else { &[] };
            let class = classes[index];
            let curves = follow_curves(entry, operands, &mut own, class, class_uses[class] > 1);
            ranges
                .bounds
                .push(of_leaf.or_else(|| Some(own.bounds(slots))));
            ranges.slopes.push(
                curves[0]
                    .slopes()
                    .filter(|&(argument, _)| argument != class)
                    .collect(),
            );
            live.insert(index, Live { slots: own, curves });
            for operand in &entry.operands {
                uses_left[*operand] -= 1;
                if uses_left[*operand] == 0 {
                    live.remove(operand);
                }
            }
        }
        Ok(ranges)
    }
}

/// The curves of an entry's values and of its padding. They narrow its ranges.
fn follow_curves(
    entry: &Entry,
    operands: &[&Live],
    ranges: &mut SlotRanges,
    class: usize,
    is_shared: bool,
) -> [Curves; 2] {
    let [mut values, mut padding] = [0, 1].map(|part| {
        let known = operands.iter().map(|operand| &operand.curves[part]);
        Curves::of(&entry.operation, &known.collect::<Vec<_>>())
    });
    values
        .range()
        .into_iter()
        .for_each(|range| ranges.narrow(range));
    if let Some(range) = padding.range() {
        ranges.padding = ranges.padding.overlap(range).unwrap_or(range);
    }
    if is_shared || values.is_empty() {
        values.start(class, ranges.data());
    }
    // Leftovers and copies go through the same arithmetic as the values. Zeros don't.
    if (is_shared || padding.is_empty())
        && matches!(entry.extent, Extent::Number | Extent::Unpadded { .. })
    {
        padding.start(class, ranges.padding);
    }
    [values, padding]
}

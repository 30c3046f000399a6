//! The pass that binds a graph to its parameters and its ciphertexts.
//!
//! An input may get its length only now, and whether a single operation keeps a length depends on the slots.
//! So every extent is worked out again.

use std::collections::HashMap;

use keyloom_input::Diagnostic;

use super::Lowering;
use crate::graph::{Entry, Extent, Formula, Given, Input, Listing, Operation};
use crate::program::Program;
use crate::range::{Bounds, Interval};

pub(super) fn run(lowering: &mut Lowering) -> Result<(), Diagnostic> {
    let (program, nothing) = (&lowering.placer.program, Given::default());
    let (slots, repeats) = (program.params().slots(), program.library().repeats_vectors);
    // Those of the leaves. Only their lengths and their padding matter here.
    let mut bounds: HashMap<usize, Bounds> = HashMap::new();
    lowering.listing = lowering.listing.rewrite(|listing, _, mut entry| {
        entry.extent = entry.operation.extent(&listing.extents(&entry))?;
        if entry.shape.is_none() {
            check_fit(&entry.operation, program)?;
        }
        let index = listing.entries.len();
        match &entry.operation {
            Operation::Input(input) => {
                let given = lowering.given.get(&input.name).unwrap_or(&nothing);
                let declared = input.declare(program.params(), given)?;
                if entry.shape.is_some() {
                    // The pass `layout` declares a tensor's ciphertexts.
                    let range = declared.declaration.range;
                    entry.operation = Operation::Input(
                        Input {
                            range,
                            ..Input::clone(input)
                        }
                        .into(),
                    );
                } else {
                    bounds.insert(index, declared.bounds);
                    entry.extent = Extent::within(declared.bounds, slots, repeats);
                    entry.operation = Operation::Declared(declared.into());
                }
            }
            _ if entry.shape.is_some() => {}
            Operation::Computed(computed) => _ = bounds.insert(index, computed.bounds),
            Operation::ByHand(operation) => {
                let of = |operand: usize| {
                    let extent = listing.entries[operand].extent;
                    let padding = if extent == Extent::Number {
                        Interval::UNIT
                    } else {
                        Interval::ZERO
                    };
                    let usual = Bounds {
                        padding,
                        ..Bounds::vector(Interval::UNIT, extent.length(), slots)
                    };
                    bounds.get(&operand).copied().unwrap_or(usual)
                };
                let (first, second) = entry.different_operands();
                let result = operation.bounds(of(first), second.map(of), slots);
                entry.extent = Extent::within(result, slots, repeats);
                bounds.insert(index, result);
            }
            Operation::Mean => {
                let length = Formula::length_for_mean(listing.extents(&entry)[0].length())?;
                entry.operands[0] =
                    listing.push(entry.beside(Operation::Total, entry.operands[0], Extent::Number));
                entry.operation = Operation::Scale((length as f64).recip().into());
            }
            Operation::Add | Operation::Multiply | Operation::Offset(_) | Operation::Scale(_) => {
                broadcast(listing, &mut entry)
            }
            _ => {}
        }
        Ok(listing.push(entry))
    })?;
    Ok(())
}

/// A vector of one value that meets a longer one becomes its total, which is a number.
fn broadcast(listing: &mut Listing, entry: &mut Entry) {
    for position in 0..entry.operands.len() {
        let operand = entry.operands[position];
        if listing.entries[operand].extent == Extent::Vector(1) && entry.extent.length() > Some(1) {
            entry.operands[position] =
                listing.push(entry.beside(Operation::Total, operand, Extent::Number));
        }
    }
}

fn check_fit(operation: &Operation, program: &Program) -> Result<(), Diagnostic> {
    let length = match operation {
        Operation::Computed(computed) => return program.id(computed.value).map(drop),
        Operation::Matrix(rows) => rows.len().max(rows[0].len()),
        _ => operation.constant().map_or(1, |clear| clear.values().len()),
    };
    let slots = program.params().slots();
    if length <= slots {
        return Ok(());
    }
    Err(Diagnostic::new(format!(
        "there are {length} values, and these parameters have {slots} slots"
    ))
    .help(program.library().remedies.slots))
}

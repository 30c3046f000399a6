//! The pass that sees to the slots after a vector's values, for a library that repeats vectors, as TenSEAL does.
//!
//! An input may have copies of its values there, or leftovers. Slot by slot those do no harm, so they are
//! cleared only where they would reach a value, which may cost a level. A result gets its copies back,
//! because TenSEAL's `matmul` and `pack_vectors` read them.

use keyloom_input::Diagnostic;

use super::analyses::reach_of_operands;
use super::{Goal, Lowering};
use crate::clear::Clear;
use crate::graph::{Entry, Extent, Listing, Operation};
use crate::range::Interval;

/// What a value's uses ask of it.
#[derive(Clone, Copy, Default)]
struct Wants {
    zeros: bool,
    copies: bool,
    /// Of a number: that more slots than the first hold it.
    is_spread: bool,
}

pub(super) fn run(lowering: &mut Lowering) -> Result<(), Diagnostic> {
    let program = &mut lowering.placer.program;
    if !program.library().repeats_vectors {
        return Ok(());
    }
    let (old, slots) = (&lowering.listing, program.params().slots());
    // A program that turns no slots must not come to need rotation keys that its user never made.
    let turns = |entry: &Entry| {
        matches!(
            entry.operation,
            Operation::Total | Operation::Rotate(_) | Operation::Matrix(_)
        )
    };
    let may_repeat = (program.has_keys_at_hand() || old.entries.iter().any(turns))
        && (0..slots.ilog2()).all(|bit| program.can_rotate_by(-1 << bit));
    let wants = wants(old, lowering.goal, slots);
    let mut listing = old.rewrite(|listing, index, mut entry| {
        Padder {
            listing,
            slots,
            may_repeat,
        }
        .pad(&mut entry, wants[index]);
        Ok(listing.push(entry))
    })?;
    if lowering.goal == Goal::Results {
        let spans = spans(&listing, slots);
        let declared = listing
            .entries
            .iter()
            .filter_map(|entry| match &entry.operation {
                Operation::Declared(declared) => declared.declaration.length,
                _ => None,
            });
        let inputs = program
            .declared_inputs()
            .filter_map(|(_, declared)| declared.length)
            .chain(declared);
        let shortest = inputs.min().unwrap_or(slots);
        for (name, index) in listing.outputs.clone() {
            let warning = match listing.entries[index].extent {
                _ if listing.entries[index].shape.is_some() => None,
                Extent::Open if spans[index] > shortest => Some(has_no_length(&name, spans[index])),
                // A single operation returns TenSEAL's own bytes.
                Extent::Vector(_) if listing.entries[index].operation.is_leaf() => None,
                _ => {
                    let repeated = Padder {
                        listing: &mut listing,
                        slots,
                        may_repeat,
                    }
                    .repeated(index);
                    listing.outputs.insert(name.clone(), repeated);
                    lacks_copies(listing.entries[repeated].extent, slots)
                        .then(|| has_no_copies(&name))
                }
            };
            lowering
                .warnings
                .extend(warning.map(|warning| (Some(name), warning)));
        }
    }
    lowering.listing = listing;
    Ok(())
}

fn is_slot_by_slot(operation: &Operation) -> bool {
    use Operation::{Add, Bootstrap, Conjugate, Multiply, Offset, Power, Scale, Within};
    matches!(
        operation,
        Add | Multiply | Offset(_) | Scale(_) | Power(_) | Conjugate | Bootstrap | Within(_)
    )
}

fn lacks_copies(extent: Extent, slots: usize) -> bool {
    match extent {
        Extent::Vector(length) => length < slots,
        Extent::Unpadded { has_copies, .. } => !has_copies,
        Extent::Number | Extent::Open => false,
    }
}

/// Whether an entry reads the slots after its operands' values.
fn reads_padding(listing: &Listing, entry: &Entry, wants: Wants) -> bool {
    match entry.operation {
        Operation::Rotate(_) | Operation::Apply(..) | Operation::Series(_) | Operation::Map(_) => {
            true
        }
        Operation::Total => wants.is_spread,
        Operation::Add | Operation::Multiply => listing.extents(entry).contains(&Extent::Open),
        _ => false,
    }
}

fn wants(listing: &Listing, goal: Goal, slots: usize) -> Vec<Wants> {
    let mut wants = vec![Wants::default(); listing.entries.len()];
    for &index in listing.outputs.values() {
        (wants[index].copies, wants[index].is_spread) =
            (goal == Goal::Results, goal == Goal::Operands);
    }
    for (index, entry) in listing.entries.iter().enumerate().rev() {
        let (own, passes_on) = (wants[index], is_slot_by_slot(&entry.operation));
        let reach = reach_of_operands(entry.extent, if own.is_spread { slots } else { 1 }, slots);
        for &operand in &entry.operands {
            wants[operand].zeros |= reads_padding(listing, entry, own) || passes_on && own.zeros;
            wants[operand].copies |= passes_on && own.copies;
            wants[operand].is_spread |= listing.entries[operand].extent == Extent::Number
                && (reach > 1 || entry.operation.is_leaf());
        }
    }
    wants
}

struct Padder<'a> {
    listing: &'a mut Listing,
    slots: usize,
    may_repeat: bool,
}

impl Padder<'_> {
    /// Gives an entry the operands that it needs, and the extent that it then has.
    fn pad(&mut self, entry: &mut Entry, wants: Wants) {
        let has_number = self.listing.extents(entry).contains(&Extent::Number)
            && is_slot_by_slot(&entry.operation);
        if reads_padding(self.listing, entry, wants) || has_number && wants.zeros {
            entry.operands = entry
                .operands
                .iter()
                .map(|&operand| self.cleared(operand, entry))
                .collect();
        }
        let (Extent::Vector(length), true) = (
            entry.extent,
            entry.shape.is_none() && lacks_copies(entry.extent, self.slots),
        ) else {
            return;
        };
        let is_unpadded = |extent: &Extent| matches!(extent, Extent::Unpadded { .. });
        let (extents, wants_copies) = (self.listing.extents(entry), wants.copies && !wants.zeros);
        let has_vector = matches!(entry.operation.constant(), Some(Clear::Vector(_)));
        let has_zeros = match &entry.operation {
            Operation::Computed(computed) => computed.bounds.padding == Interval::ZERO,
            Operation::Declared(_) => false,
            Operation::ByHand(operation) => operation.clears_padding(length),
            Operation::Multiply if extents.contains(&entry.extent) => true,
            Operation::Scale(_) if has_vector && !wants_copies => true,
            operation => !is_slot_by_slot(operation) || !extents.iter().any(is_unpadded),
        };
        if has_zeros {
            return;
        }
        if wants_copies && !entry.operation.is_leaf() {
            entry.operands = entry
                .operands
                .iter()
                .map(|&operand| self.repeated(operand))
                .collect();
        }
        let has_copies = !self
            .listing
            .extents(entry)
            .into_iter()
            .any(|extent| lacks_copies(extent, self.slots))
            && (wants_copies || !has_vector)
            && (wants_copies && self.may_repeat || !has_number);
        // Zeros are of more use than copies that would be wrong.
        if has_copies || !(has_vector && matches!(entry.operation, Operation::Scale(_))) {
            entry.extent = Extent::Unpadded { length, has_copies };
        }
    }

    fn cleared(&mut self, operand: usize, user: &Entry) -> usize {
        let Extent::Unpadded { length, .. } = self.listing.entries[operand].extent else {
            return operand;
        };
        let mask = Operation::Scale(Clear::mask(length, self.slots));
        self.listing.push(Entry {
            shape: None,
            ..user.beside(mask, operand, Extent::Vector(length))
        })
    }

    fn repeated(&mut self, operand: usize) -> usize {
        let entry = &self.listing.entries[operand];
        match entry.extent {
            Extent::Vector(length) if length < self.slots && self.may_repeat => {
                let extent = Extent::Unpadded {
                    length,
                    has_copies: true,
                };
                self.listing
                    .push(entry.beside(Operation::Repeat, operand, extent))
            }
            _ => operand,
        }
    }
}

/// For each entry, how many of the first slots its values may lie in. A rotation to the right adds to that.
fn spans(listing: &Listing, slots: usize) -> Vec<usize> {
    let mut spans: Vec<usize> = Vec::new();
    for entry in &listing.entries {
        let operands = entry.operands.iter().map(|&operand| spans[operand]);
        let constant = entry.operation.constant().map(|clear| clear.values().len());
        let longest = operands.chain(constant).max().unwrap_or(0);
        spans.push(match (&entry.operation, entry.extent.length()) {
            (_, Some(length)) => length,
            (Operation::Rotate(steps), _) => match steps.rem_euclid(slots as i64) as usize {
                left if left <= slots / 2 => longest.saturating_sub(left),
                left => slots.min(longest + slots - left),
            },
            _ => longest,
        });
    }
    spans
}

fn has_no_length(name: &str, span: usize) -> Diagnostic {
    Diagnostic::new(format!(
        "`{name}` has values in {span} slots, but no length, so TenSEAL's vector gets an input's length and may hide some"
    ))
    .help(format!("multiply it by a plaintext of {span} ones, which gives it that length"))
}

fn has_no_copies(name: &str) -> Diagnostic {
    Diagnostic::new(format!(
        "no copies follow the values of `{name}`, so TenSEAL's `matmul` and `pack_vectors` would give wrong results from it"
    ))
    .help("if you need those, compute it by formulas alone, and compile with the keys of a context that has had `generate_galois_keys()`")
}

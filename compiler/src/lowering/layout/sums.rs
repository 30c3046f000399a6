//! Sums along axes. Where an axis lies along bits of the slot's number, a rotation for each bit adds it up.

use std::collections::BTreeMap;

use keyloom_input::Diagnostic;

use super::diagonals::Source;
use super::{Packer, Part, packings};
use crate::graph::{Operation, Sparse, Table};
use crate::layout::{NONE, Packing};

/// Ciphertexts that can be added slot by slot, and the value of the result that each slot then belongs to.
struct Group {
    members: Vec<usize>,
    totals: Vec<u32>,
}

/// How rotations finish a group's sums.
struct Folding {
    bits: usize,
    /// Whether the rotations go round all the slots, and so leave a whole total in each.
    is_cyclic: bool,
    result: Packing,
}

impl Packer<'_> {
    pub(super) fn sums(
        &mut self,
        operand: usize,
        table: &Table,
        shape: &[usize],
    ) -> Result<Vec<Part>, Diagnostic> {
        let summed: Vec<usize> = (0..table.0.len())
            .filter(|&axis| table.0[axis].iter().all(|&offset| offset == 0))
            .collect();
        let chosen = self.tensors[operand]
            .is_free
            .then(|| packings::usual(&table.shape(), &summed, self.slots));
        let parts = self.parts(operand, chosen)?;
        let sizes = [table.shape().iter().product(), shape.iter().product()];
        let Some(plan) = plan(&parts, table, sizes, self.slots) else {
            let entries = (0..sizes[0]).map(|index| (table.at(index as u32) as usize, index, 1.0));
            let matrix = Sparse::from_entries(sizes[1], sizes[0], entries.collect());
            let targets = packings::usual(shape, &[], self.slots);
            let source = Source::new(&parts, packings::period(&targets));
            let terms = |index: u32| {
                matrix
                    .row(index as usize)
                    .map(|(index, weight)| (index as u32, weight))
            };
            return targets
                .into_iter()
                .map(|packing| {
                    Ok(Part {
                        entry: self.product(&source, &packing, terms)?,
                        packing,
                    })
                })
                .collect();
        };
        let finish = |(group, folding): (Group, Folding)| {
            let sum = self.sum(group.members).expect("a group has a member");
            let strides = packings::strides(self.slots).filter(|bit| folding.bits & bit != 0);
            let mut entry = self.fold(sum, strides.map(|stride| stride as i64).collect());
            if !folding.is_cyclic {
                let mask = self.plaintext(
                    folding
                        .result
                        .iter()
                        .map(|&index| Some(f64::from(index != NONE).into())),
                );
                entry = self.push(Operation::Scale(mask), &[entry]);
            }
            Part {
                packing: folding.result,
                entry,
            }
        };
        Ok(plan.into_iter().map(finish).collect())
    }
}

/// None unless rotations would count each value once, and bring each total into one slot.
fn plan(
    parts: &[Part],
    table: &Table,
    [values, totals]: [usize; 2],
    slots: usize,
) -> Option<Vec<(Group, Folding)>> {
    let repeats = |&bit: &usize| {
        parts
            .iter()
            .all(|part| packings::repeats_across(&part.packing, bit))
    };
    let copies: usize = packings::strides(slots).filter(repeats).sum();
    let mut groups: BTreeMap<(usize, u32), Group> = BTreeMap::new();
    for part in parts {
        let own: Vec<u32> = part.packing.iter().map(|&index| table.at(index)).collect();
        let first = own.iter().position(|&index| index != NONE)?;
        let group = groups.entry((first, own[first])).or_insert_with(|| Group {
            members: Vec::new(),
            totals: own.clone(),
        });
        group.totals = group
            .totals
            .iter()
            .zip(own)
            .map(|(&a, b)| packings::merged(a, b))
            .collect::<Option<_>>()?;
        group.members.push(part.entry);
    }
    let plan: Vec<(Group, Folding)> = groups
        .into_values()
        .map(|group| {
            let folding = fold(&group.totals, copies);
            (group, folding)
        })
        .collect();
    let is_each_once = |size: usize, packings: &mut dyn Iterator<Item = (&Packing, usize)>| {
        let mut counts = vec![0_usize; size];
        for (packing, copies) in packings {
            let originals = packing
                .iter()
                .enumerate()
                .filter(|&(slot, &index)| slot & copies == 0 && index != NONE);
            originals.for_each(|(_, &index)| counts[index as usize] += 1);
        }
        counts.iter().all(|&count| count == 1)
    };
    let is_regular = is_each_once(
        values,
        &mut parts.iter().map(|part| (&part.packing, copies)),
    ) && is_each_once(
        totals,
        &mut plan
            .iter()
            .map(|(_, folding)| (&folding.result, copies | folding.bits)),
    );
    is_regular.then_some(plan)
}

/// `copies` has the bits across which the operand only repeats.
fn fold(totals: &[u32], copies: usize) -> Folding {
    let (slots, mut merged) = (totals.len(), totals.to_vec());
    let mut bits = 0;
    for bit in packings::strides(slots).filter(|bit| bit & copies == 0) {
        if let Some((fewer, true)) = packings::merged_across(&merged, bit) {
            (merged, bits) = (fewer, bits | bit);
        }
    }
    // If nothing else lies along the higher bits, rotating by those too saves the mask and its level.
    let lowest = if bits == 0 {
        slots
    } else {
        1 << bits.trailing_zeros()
    };
    let higher = (slots - lowest) & !copies;
    let mut others = packings::strides(slots).filter(|bit| bit & higher & !bits != 0);
    match others.try_fold(merged.clone(), |merged, bit| {
        Some(packings::merged_across(&merged, bit)?.0)
    }) {
        Some(whole) => Folding {
            bits: higher,
            is_cyclic: true,
            result: (0..slots).map(|slot| whole[slot & !higher]).collect(),
        },
        None => Folding {
            bits,
            is_cyclic: false,
            result: merged.into(),
        },
    }
}

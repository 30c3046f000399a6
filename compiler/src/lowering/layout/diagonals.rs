//! Any linear map from one packing to another, as diagonals times rotations.
//!
//! If the result repeats after fewer slots than the operand does, each repetition takes a share of the terms,
//! and rotations then add the shares up. So a wide matrix takes only as many diagonals as it has rows.

use keyloom_ckks::Complex64;
use keyloom_input::{Diagnostic, check_memory};

use super::{Packer, Part, packings};
use crate::clear::Clear;
use crate::graph::Operation;
use crate::layout::{NONE, Packing};

/// The entries of all the diagonals of a program. As the smallest plaintexts, so many fill 8 GiB.
const MOST_ENTRIES: usize = 1 << 28;
/// A diagonal stands in memory this many times on its way to a program.
const COPIES_IN_MEMORY: usize = 3;

/// Where each value of a tensor lies, for results that repeat after `period` slots.
pub(super) struct Source<'a> {
    parts: &'a [Part],
    period: usize,
    /// After so many slots both the operand and the result repeat.
    length: usize,
    /// The value, its slot modulo the period, its ciphertext and its slot, in that order.
    places: Vec<[u32; 4]>,
    /// Where each value's places start.
    starts: Vec<u32>,
}

impl<'a> Source<'a> {
    pub fn new(parts: &'a [Part], period: usize) -> Self {
        let packings: Vec<Packing> = parts.iter().map(|part| part.packing.clone()).collect();
        let (length, mut places) = (packings::period(&packings).max(period), Vec::new());
        for (part, packing) in packings.iter().enumerate() {
            let used = packing[..length]
                .iter()
                .enumerate()
                .filter(|(_, index)| **index != NONE);
            places.extend(
                used.map(|(slot, &index)| {
                    [index, (slot % period) as u32, part as u32, slot as u32]
                }),
            );
        }
        places.sort_unstable();
        let mut starts = Vec::new();
        for (at, place) in places.iter().enumerate() {
            starts.resize(place[0] as usize + 1, at as u32);
        }
        starts.push(places.len() as u32);
        Self {
            parts,
            period,
            length,
            places,
            starts,
        }
    }

    /// The ciphertext, the rotation and the slot by which a value reaches this slot of the result soonest.
    fn route(&self, index: u32, slot: usize) -> Option<(u32, i64, usize)> {
        let ends = self.starts.get(index as usize..index as usize + 2)?;
        let places = &self.places[ends[0] as usize..ends[1] as usize];
        // Copies are usually evenly spaced, so the first that lies ahead is near this guess.
        let mut ahead = (slot * places.len()) >> self.period.ilog2();
        while ahead > 0 && places[ahead - 1][1] as usize >= slot {
            ahead -= 1;
        }
        while places
            .get(ahead)
            .is_some_and(|place| (place[1] as usize) < slot)
        {
            ahead += 1;
        }
        let &[_, residue, part, from] = places.get(ahead).or(places.first())?;
        let steps = (residue as usize + self.period - slot) & (self.period - 1);
        let steps = steps as i64
            - if steps > self.period / 2 {
                self.period as i64
            } else {
                0
            };
        Some((
            part,
            steps,
            (i64::from(from) - steps) as usize & (self.length - 1),
        ))
    }
}

impl Packer<'_> {
    /// The ciphertext with this packing, whose value `index` is the sum of the source's `terms(index)`.
    pub(super) fn product<T: Iterator<Item = (u32, f64)>>(
        &mut self,
        source: &Source,
        target: &[u32],
        terms: impl Fn(u32) -> T,
    ) -> Result<usize, Diagnostic> {
        // Each diagonal's ciphertext and rotation, and for each of those the diagonal's place in the list.
        let (mut diagonals, mut places) = (Vec::new(), vec![Vec::new(); source.parts.len()]);
        for (slot, &index) in target[..source.period]
            .iter()
            .enumerate()
            .filter(|(_, index)| **index != NONE)
        {
            for (from, weight) in terms(index) {
                let (part, steps, slot) = source.route(from, slot).ok_or_else(|| {
                    Diagnostic::new("the tensor's file leaves out values that this reads")
                        .help("encrypt the data for this program")
                })?;
                let places = &mut places[part as usize];
                if places.is_empty() {
                    *places = vec![usize::MAX; source.period];
                }
                let place = &mut places[steps as usize & (source.period - 1)];
                if *place == usize::MAX {
                    *place = diagonals.len();
                    diagonals.push(((part, steps), vec![0.0; source.length]));
                    self.check_entries(diagonals.len())?;
                }
                diagonals[*place].1[slot] += weight;
            }
        }
        check_memory(
            format!("a product of {} diagonals", diagonals.len()),
            diagonals.len() * self.slots * size_of::<Complex64>() * COPIES_IN_MEMORY,
        )?;
        let mut sum = Vec::new();
        for ((part, steps), diagonal) in diagonals {
            let Part { packing, entry } = &source.parts[part as usize];
            // Where the operand has a zero, any weight will do.
            let is_read =
                |slot: usize| packing[(slot as i64 + steps) as usize & (packing.len() - 1)] != NONE;
            let weight = self
                .plaintext((0..self.slots).map(|slot| {
                    is_read(slot).then(|| diagonal[slot & (source.length - 1)].into())
                }));
            let rotated = if steps == 0 {
                *entry
            } else {
                self.push(Operation::Rotate(steps), &[*entry])
            };
            sum.push(self.push(Operation::Scale(weight), &[rotated]));
        }
        let sum = self
            .sum(sum)
            .unwrap_or_else(|| self.push(Operation::Scale(0.0.into()), &[source.parts[0].entry]));
        let shares = packings::strides(source.length).filter(|&stride| stride >= source.period);
        Ok(self.fold(sum, shares.map(|stride| stride as i64).collect()))
    }

    /// The ciphertext with this packing, from others of the same tensor. With `may_spill`, its unused slots may hold copies.
    pub(super) fn repack(
        &mut self,
        parts: &[Part],
        target: &Packing,
        may_spill: bool,
    ) -> Result<usize, Diagnostic> {
        let covers = |packing: &[u32]| {
            packing
                .iter()
                .zip(&**target)
                .all(|(has, wanted)| has == wanted || *wanted == NONE)
        };
        let Part { packing, entry } = match parts.iter().find(|part| covers(&part.packing)) {
            Some(part) => part.clone(),
            None => self.moved(parts, target)?,
        };
        if may_spill || packing == *target {
            return Ok(entry);
        }
        let keeps = packing
            .iter()
            .zip(&**target)
            .map(|(&has, &wanted)| (has != NONE).then(|| f64::from(wanted != NONE).into()));
        let mask = self.plaintext(keeps);
        Ok(self.push(Operation::Scale(mask), &[entry]))
    }

    /// Moves one copy of each value to its place, and makes the copies beside it by rotations.
    fn moved(&mut self, parts: &[Part], target: &Packing) -> Result<Part, Diagnostic> {
        let (period, mut single, mut spread) = (
            packings::period(std::slice::from_ref(target)),
            target.to_vec(),
            0,
        );
        for bit in packings::strides(period) {
            if let Some((merged, true)) = packings::merged_across(&single, bit)
                && !parts
                    .iter()
                    .all(|part| packings::repeats_across(&part.packing, bit))
            {
                (single, spread) = (merged, spread | bit);
            }
        }
        let entry = match parts.iter().find(|part| *part.packing == *single) {
            Some(part) => part.entry,
            None => self.product(&Source::new(parts, period), &single, |index| {
                std::iter::once((index, 1.0))
            })?,
        };
        let copies = packings::strides(period).filter(|bit| spread & bit != 0);
        Ok(Part {
            packing: (0..self.slots).map(|slot| single[slot & !spread]).collect(),
            entry: self.fold(entry, copies.map(|bit| -(bit as i64)).collect()),
        })
    }

    /// A constant for the slots. One that is the same wherever it matters needs no plaintext, and may cost no level.
    pub(super) fn plaintext(
        &mut self,
        slots: impl Iterator<Item = Option<Complex64>> + Clone,
    ) -> Clear {
        let mut values = slots.clone().flatten();
        let first = values.next().unwrap_or_default();
        if values.all(|value| value == first) {
            return Clear::Number(first);
        }
        self.plaintext_entries += self.slots;
        Clear::Vector(slots.map(Option::unwrap_or_default).collect())
    }

    fn check_entries(&self, diagonals: usize) -> Result<(), Diagnostic> {
        // One product has a smaller limit of its own, which the placer checks again.
        if diagonals * self.slots <= MOST_ENTRIES / 4 && self.plaintext_entries <= MOST_ENTRIES {
            return Ok(());
        }
        Err(Diagnostic::new(format!("this moves values between slots in so many ways that its plaintexts of {} slots would not fit in HBM", self.slots))
            .help("use a smaller matrix or a smaller ring, or reshape and transpose the data before it is encrypted"))
    }
}

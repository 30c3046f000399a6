//! The pass that turns entries into sums for the placer, and so into steps. Nothing in it recurses.
//!
//! Each operation that is placed by hand ends a round, and the outputs end the last. A round goes from its
//! results back, to find how often and how widely each entry is used. Then it goes forward, and keeps each entry
//! as a sum for as long as only one other entry needs it.

mod ends;
mod operations;
mod series;

use std::collections::{BTreeMap, HashMap, HashSet};

use keyloom_input::Diagnostic;

use super::analyses::{Ranges, reach_of_operands};
use super::trial::Plan;
use super::{Goal, Lowering};
use crate::graph::{Computed, Entry, Extent, Listing, Operation};
use crate::place::locate;
use crate::placement::{Placer, Sum};
use crate::program::Value;
use crate::steps::Note;

/// A sum of up to so many ciphertexts is cheaper to repeat than to rescale, if several entries need it.
const FEW_TERMS: usize = 4;
/// A long sum that kept being multiplied through would take quadratic time. So it is computed, which spends a
/// level, once that has happened this often and has taken this many products.
const MOST_PASSES: usize = 32;
const MOST_PRODUCTS: usize = 1 << 26;

/// The ciphertexts that a listing came to.
#[derive(Debug, Default)]
pub(super) struct Placed {
    pub outputs: BTreeMap<String, Value>,
    /// Those of the entries that got one. Each says whether it can stand for its entry in any later formula.
    pub values: BTreeMap<usize, (Value, bool)>,
    /// Those that can, by the serial numbers of their nodes.
    pub computed: HashMap<u64, Computed>,
    /// The levels that every final output could have done without.
    pub spare_levels: usize,
}

pub(super) fn run(lowering: &mut Lowering) -> Result<(), Diagnostic> {
    let Lowering {
        listing,
        placer,
        ranges,
        ..
    } = lowering;
    let mut placed = match lowering.finished.take() {
        Some(trial) => {
            **placer = trial.placer;
            trial.placed
        }
        None => place(placer, listing, ranges, &lowering.plan, lowering.goal)?,
    };
    for (name, warning) in lowering.warnings.drain(..) {
        let named = name.and_then(|name| listing.outputs.get_key_value(&name));
        if let Some((name, &index)) = named.or(listing.outputs.first_key_value()) {
            placer.program.origin.place = listing.entries[index].place.clone();
            placer.program.warn(placed.outputs[name], warning);
        }
    }
    for (&index, &(value, _)) in placed
        .values
        .iter()
        .filter(|(_, (_, is_reusable))| *is_reusable)
    {
        let (entry, Some(bounds)) = (&listing.entries[index], ranges.bounds[index]) else {
            continue;
        };
        let extent = match entry.extent {
            Extent::Unpadded { length, .. } => Extent::Vector(length),
            extent => extent,
        };
        placed.computed.extend(entry.serial.map(|serial| {
            (
                serial,
                Computed {
                    value,
                    bounds,
                    extent,
                },
            )
        }));
    }
    lowering.placed = placed;
    Ok(())
}

pub(super) fn place(
    placer: &mut Placer,
    listing: &Listing,
    ranges: &Ranges,
    plan: &Plan,
    goal: Goal,
) -> Result<Placed, Diagnostic> {
    let mut rounds = Rounds {
        placer,
        listing,
        ranges,
        plan,
        spare_levels: usize::MAX,
        leaves: HashMap::new(),
        lowered: HashMap::new(),
        spent: HashSet::new(),
    };
    let outputs = rounds
        .all(goal)
        .map_err(|fault| locate(fault, rounds.placer.program.origin.place.as_ref()))?;
    let slots = rounds.placer.slots();
    let values = rounds.lowered.iter().filter_map(|(&index, lowered)| {
        let fills_its_slots =
            listing.entries[index].extent != Extent::Number || lowered.reach == slots;
        Some((
            index,
            (lowered.value?, fills_its_slots && !lowered.is_cheap),
        ))
    });
    Ok(Placed {
        outputs,
        values: values.collect(),
        computed: HashMap::new(),
        spare_levels: rounds.spare_levels,
    })
}

/// What a round asks of an entry.
#[derive(Clone, Copy)]
struct Demand {
    uses: usize,
    /// If it is a number, the slots that must hold it.
    reach: usize,
}

/// An entry as far as it has been computed.
struct Lowered {
    sum: Sum,
    /// Its ciphertext, once something has needed that.
    value: Option<Value>,
    /// How often its sum has been multiplied through, and the products that this took.
    passes: [usize; 2],
    is_shared: bool,
    is_cheap: bool,
    reach: usize,
    uses_left: usize,
}

struct Rounds<'a> {
    placer: &'a mut Placer,
    listing: &'a Listing,
    ranges: &'a Ranges,
    plan: &'a Plan,
    spare_levels: usize,
    leaves: HashMap<usize, Value>,
    lowered: HashMap<usize, Lowered>,
    /// The entries that were used up. If a later round needs one again, it is kept for good.
    spent: HashSet<usize>,
}

impl<'a> Rounds<'a> {
    fn all(&mut self, goal: Goal) -> Result<BTreeMap<String, Value>, Diagnostic> {
        let (listing, slots) = (self.listing, self.placer.slots());
        for (index, entry) in listing.entries.iter().enumerate() {
            let value = match &entry.operation {
                Operation::Computed(computed) => computed.value,
                Operation::Declared(declared) => {
                    self.enter(index);
                    self.declare(declared)?
                }
                Operation::ByHand(operation) => {
                    let operands = entry.operands.iter().map(|&operand| self.operand(operand));
                    let operands = operands.collect::<Result<Vec<_>, _>>()?;
                    self.enter(index);
                    operation.append_to(&mut self.placer.program, &operands)?
                }
                _ => continue,
            };
            self.leaves.insert(index, value);
        }
        self.placer.may_bootstrap &= !self.plan.uses_every_level;
        let roots: Vec<usize> = listing.outputs.values().copied().collect();
        let values = self.round(&roots, if goal == Goal::Operands { slots } else { 1 })?;
        let mut outputs = BTreeMap::new();
        for ((name, &index), mut value) in listing.outputs.iter().zip(values) {
            self.enter(index);
            let program = &mut self.placer.program;
            if let Some(&shape) = self
                .plan
                .shapes
                .get(name)
                .filter(|shape| shape.level < value.level())
            {
                value = program.descend(value, shape)?;
            }
            if listing.finals.contains(name) {
                value = self.lowest(value)?;
            }
            let program = &mut self.placer.program;
            if !self.leaves.contains_key(&index) {
                value = program.policy.hand_over(program, value)?;
            }
            if goal == Goal::Results {
                program.output(name, value)?;
                value = program.value(program.steps.outputs[name]);
            }
            outputs.insert(name.clone(), value);
        }
        Ok(outputs)
    }

    /// The ciphertext that an operation which is placed by hand takes.
    fn operand(&mut self, index: usize) -> Result<Value, Diagnostic> {
        if let Some(&value) = self.leaves.get(&index) {
            return Ok(value);
        }
        let value = self.round(&[index], self.placer.slots())?[0];
        self.placer
            .program
            .policy
            .hand_over(&mut self.placer.program, value)
    }

    /// The ciphertexts of these entries. Those that are numbers fill `reach` slots.
    fn round(&mut self, roots: &[usize], reach: usize) -> Result<Vec<Value>, Diagnostic> {
        for (index, demand) in self.demands(roots, reach) {
            self.lower(index, demand)?;
        }
        let value = |&root: &usize| {
            self.enter(root);
            self.placer.is_handing_over = true;
            let value = self.value(root);
            self.placer.is_handing_over = false;
            value
        };
        roots.iter().map(value).collect()
    }

    /// The entries that have yet to be lowered, operands first.
    fn demands(&mut self, roots: &[usize], reach: usize) -> Vec<(usize, Demand)> {
        let (entries, mut pending) = (&self.listing.entries, BTreeMap::new());
        let ask = |pending: &mut BTreeMap<usize, Demand>, index: usize, reach: usize| {
            let demand = pending.entry(index).or_insert(Demand { uses: 0, reach: 1 });
            demand.uses += 1;
            if entries[index].extent == Extent::Number {
                demand.reach = demand.reach.max(reach);
            }
        };
        roots
            .iter()
            .for_each(|&root| ask(&mut pending, root, reach));
        let mut demands = Vec::new();
        while let Some((index, demand)) = pending.pop_last() {
            if let Some(known) = self
                .lowered
                .get_mut(&index)
                .filter(|known| known.reach >= demand.reach)
            {
                (known.uses_left, known.is_shared) = (demand.uses, true);
                if let Some(value) = known.value.filter(|_| !is_cheap(&known.sum)) {
                    known.sum = value.into();
                }
                continue;
            }
            let reach = reach_of_operands(entries[index].extent, demand.reach, self.placer.slots());
            self.formula_operands(index)
                .iter()
                .for_each(|&operand| ask(&mut pending, operand, reach));
            demands.push((index, demand));
        }
        demands.reverse();
        demands
    }

    /// A leaf's operands belong to an earlier round.
    fn formula_operands(&self, index: usize) -> &'a [usize] {
        let entry = self.entry(index);
        if entry.operation.is_leaf() {
            &[]
        } else {
            &entry.operands
        }
    }

    fn lower(&mut self, index: usize, Demand { uses, reach }: Demand) -> Result<(), Diagnostic> {
        self.enter(index);
        let (operation, operands) = (&self.entry(index).operation, self.formula_operands(index));
        let is_shared = uses > 1 || self.spent.contains(&index);
        let mut sum = self.sum_of(index, reach)?;
        if is_shared {
            sum = self.placer.compute_totals(sum)?;
        }
        let is_cheap = is_cheap(&sum);
        let passes = operands
            .iter()
            .map(|operand| self.lowered[operand].passes)
            .max();
        let passes = match (passes.filter(|_| !is_cheap).unwrap_or_default(), operation) {
            ([count, products], Operation::Scale(_)) => [count + 1, products + sum.size()],
            (passes, _) => passes,
        };
        let is_early = self.plan.early.contains(&index);
        let is_due = match operation {
            // The estimates of later steps see a stated range only on a ciphertext.
            Operation::Within(_) => sum.as_ciphertext().is_some(),
            _ => operation.is_leaf() || passes[0] > MOST_PASSES && passes[1] > MOST_PRODUCTS,
        };
        self.lowered.insert(
            index,
            Lowered {
                sum,
                value: None,
                passes,
                is_shared,
                is_cheap,
                reach,
                uses_left: uses,
            },
        );
        if is_shared && !is_cheap || is_due || is_early {
            let value = self.value(index)?;
            let lowered = self.known(index);
            (lowered.sum, lowered.passes) = (value.into(), [0; 2]);
            if is_early {
                self.placer.bootstrap_lowest([value.id].into_iter())?;
            }
        }
        operands.iter().for_each(|&operand| self.release(operand));
        Ok(())
    }

    fn entry(&self, index: usize) -> &'a Entry {
        &self.listing.entries[index]
    }

    /// Says that the next steps, and the next refusal, belong to this entry.
    fn enter(&mut self, index: usize) {
        let (entry, origin) = (self.entry(index), &mut self.placer.program.origin);
        (origin.place, origin.operation) = (entry.place.clone(), Some(entry.operation.name()));
    }

    fn known(&mut self, index: usize) -> &mut Lowered {
        self.lowered
            .get_mut(&index)
            .expect("operands are lowered first")
    }

    /// An entry's ciphertext, with notes of all that the analysis knows of it.
    fn value(&mut self, index: usize) -> Result<Value, Diagnostic> {
        if let Some(value) = self.known(index).value.or(self.leaves.get(&index).copied()) {
            return Ok(*self.known(index).value.insert(value));
        }
        let (sum, bounds) = (self.known(index).sum.clone(), self.ranges.bounds[index]);
        let steps = self.placer.program.steps.nodes.len();
        // The steps belong to the entry's operation, even though a later one asks for them.
        let name = self.entry(index).operation.name();
        let user = self.placer.program.origin.operation.replace(name);
        let mut value = self.placer.compute(sum)?;
        self.placer.program.origin.operation = user;
        if let Some(bounds) = bounds {
            if value.id.0 < steps && self.placer.bounds(value).length != bounds.length {
                value = self.placer.program.copy(value)?;
            }
            self.placer.state_bounds(value, bounds);
        }
        for &(argument, slope) in &self.ranges.slopes[index] {
            if let Some(argument) = self.lowered.get(&argument).and_then(|known| known.value) {
                self.placer.program.note(
                    value,
                    Note::Slope {
                        argument: argument.id,
                        slope,
                    },
                );
            }
        }
        Ok(*self.known(index).value.insert(value))
    }

    /// After its last use, only an entry with a ciphertext, or one that was needed again, is kept.
    fn release(&mut self, index: usize) {
        let is_kept = self.spent.contains(&index);
        let lowered = self.known(index);
        lowered.uses_left -= 1;
        match lowered.value {
            _ if lowered.uses_left > 0 => {}
            Some(value) => (lowered.sum, lowered.passes) = (value.into(), [0; 2]),
            None if is_kept => {}
            None => {
                self.lowered.remove(&index);
                self.spent.insert(index);
            }
        }
    }
}

fn is_cheap(sum: &Sum) -> bool {
    sum.terms.len() <= FEW_TERMS && sum.terms.keys().all(|term| term.as_linear().is_some())
}

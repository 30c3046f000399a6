//! From a formula's graph to sums for the placer. It takes two passes, and neither recurses.
//!
//! The first goes from the results back, and finds how often and how widely each node is used. The second
//! goes forward, and keeps each node as a sum for as long as only one other node needs it.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use keyloom_input::Diagnostic;

use super::curve::Curves;
use super::expression::{Extent, Node, Operation};
use super::ranges::Ranges;
use crate::placement::{Placer, Sum};
use crate::program::{Interval, Program, Value, locate};

/// A sum of up to so many ciphertexts is cheaper to repeat than to rescale, if several nodes need it.
const FEW_TERMS: usize = 4;

/// What is asked of a node.
struct Demand<'a> {
    node: &'a Arc<Node>,
    uses: usize,
    /// If it is a number, the slots that must hold it.
    reach: usize,
}

/// A node as far as it has been computed.
#[derive(Clone, Debug)]
pub(super) struct Lowered {
    pub sum: Sum,
    pub ranges: Ranges,
    /// Its ciphertext, once something has needed that.
    pub value: Option<Value>,
    /// How often its sum has been multiplied through.
    pub passes: usize,
    pub is_shared: bool,
    /// What a vector has in place of the zeros after its values. Its `ranges` take no account of that.
    pub leftovers: Interval,
    /// Of its values, and of its padding.
    curves: [Curves; 2],
    reach: usize,
    uses_left: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Lowering {
    pub placer: Placer,
    /// By serial number.
    pub lowered: HashMap<u64, Lowered>,
    /// The nodes that were used up. If a later result needs one again, it is kept for good.
    spent: HashSet<u64>,
}

impl Lowering {
    pub fn new(program: Program) -> Self {
        Self {
            placer: Placer::new(program),
            lowered: HashMap::new(),
            spent: HashSet::new(),
        }
    }

    /// The ciphertexts of these nodes. Those that are numbers fill `reach` slots.
    pub fn compute(
        &mut self,
        roots: &[&Arc<Node>],
        reach: usize,
    ) -> Result<Vec<Value>, Diagnostic> {
        let line = self.placer.program.place.clone();
        let values = self
            .demands(roots, reach)
            .into_iter()
            .try_for_each(|demand| self.lower(&demand));
        let values = values.and_then(|()| {
            let value = |root: &&Arc<Node>| {
                self.placer.program.place = root.place.get().cloned();
                self.value(root)
            };
            roots.iter().map(value).collect()
        });
        let place = std::mem::replace(&mut self.placer.program.place, line);
        values.map_err(|fault| locate(fault, place.as_ref()))
    }

    /// The nodes that have yet to be lowered, operands first.
    fn demands<'a>(&mut self, roots: &[&'a Arc<Node>], reach: usize) -> Vec<Demand<'a>> {
        let mut pending: BTreeMap<u64, Demand> = BTreeMap::new();
        let ask = |pending: &mut BTreeMap<u64, Demand<'a>>, node: &'a Arc<Node>, reach: usize| {
            let demand = pending.entry(node.serial).or_insert(Demand {
                node,
                uses: 0,
                reach: 1,
            });
            demand.uses += 1;
            if node.extent == Extent::Number {
                demand.reach = demand.reach.max(reach);
            }
        };
        roots.iter().for_each(|root| ask(&mut pending, root, reach));
        let mut demands = Vec::new();
        while let Some((serial, demand)) = pending.pop_last() {
            if let Some(known) = self
                .lowered
                .get_mut(&serial)
                .filter(|known| known.reach >= demand.reach)
            {
                (known.uses_left, known.is_shared) = (demand.uses, true);
                if let Some(value) = known.value.filter(|_| !is_cheap(&known.sum)) {
                    known.sum = value.into();
                }
                continue;
            }
            let reach = match demand.node.extent {
                Extent::Number => demand.reach,
                Extent::Vector(length) => length,
                Extent::Open => self.placer.slots(),
            };
            demand
                .node
                .operands
                .iter()
                .for_each(|operand| ask(&mut pending, operand, reach));
            demands.push(demand);
        }
        demands.reverse();
        demands
    }

    fn lower(&mut self, &Demand { node, uses, reach }: &Demand) -> Result<(), Diagnostic> {
        self.placer.program.place = node.place.get().cloned();
        self.check_fit(node)?;
        let operands: Vec<&Lowered> = node
            .operands
            .iter()
            .map(|operand| &self.lowered[&operand.serial])
            .collect();
        let ranges: Vec<&Ranges> = operands.iter().map(|operand| &operand.ranges).collect();
        let mut ranges = Ranges::of(node, &ranges, &self.placer.program)?;
        let is_shared = uses > 1 || self.spent.contains(&node.serial);
        let curves = follow_curves(node, &operands, &mut ranges, is_shared);
        let passes = operands
            .iter()
            .map(|operand| operand.passes)
            .max()
            .unwrap_or(0);

        let unmasked = self.mask_leftovers(node);
        let leftovers = self.leftovers(node);
        let mut sum = self.sum_of(node, reach, &ranges)?;
        self.lowered.extend(unmasked);
        if is_shared {
            sum = self.placer.compute_totals(sum)?;
        }
        let is_cheap = is_cheap(&sum);
        let lowered = Lowered {
            passes: if is_cheap {
                0
            } else {
                passes + usize::from(matches!(node.operation, Operation::Scale(_)))
            },
            sum,
            ranges,
            value: None,
            is_shared,
            leftovers,
            curves,
            reach,
            uses_left: uses,
        };
        self.lowered.insert(node.serial, lowered);
        if is_shared && !is_cheap || self.is_due(node) {
            let value = self.value(node)?;
            let lowered = self.known(node);
            (lowered.sum, lowered.passes) = (value.into(), 0);
        }
        node.operands
            .iter()
            .for_each(|operand| self.release(operand));
        Ok(())
    }

    /// Whether a node must be computed now, though nothing needs its ciphertext yet.
    fn is_due(&self, node: &Node) -> bool {
        /// A long sum that kept being multiplied through would take quadratic time.
        const MOST_PASSES: usize = 32;
        let lowered = &self.lowered[&node.serial];
        match node.operation {
            Operation::Given(_) => true,
            // The estimates of later steps see a stated range only on a ciphertext.
            Operation::Within(_) => lowered.sum.as_ciphertext().is_some(),
            _ => lowered.passes > MOST_PASSES && lowered.sum.terms.len() > MOST_PASSES,
        }
    }

    fn check_fit(&self, node: &Node) -> Result<(), Diagnostic> {
        let length = match &node.operation {
            Operation::Given(value) => return self.placer.program.id(*value).map(drop),
            Operation::Matrix(rows) => rows.len().max(rows[0].len()),
            Operation::Offset(clear) | Operation::Scale(clear) => clear.values().len(),
            _ => 1,
        };
        let slots = self.placer.slots();
        if length <= slots {
            return Ok(());
        }
        Err(Diagnostic::new(format!(
            "there are {length} values, and these parameters have {slots} slots"
        ))
        .help(self.placer.program.remedy(
            "`keyloom params --for PROGRAM` finds parameters with enough slots, up to 32768",
            "SetBatchSize",
        )))
    }

    pub fn known(&mut self, node: &Node) -> &mut Lowered {
        self.lowered
            .get_mut(&node.serial)
            .expect("operands are lowered first")
    }

    /// A node's ciphertext, with all that the formula knows of its range and its error.
    pub fn value(&mut self, node: &Node) -> Result<Value, Diagnostic> {
        let lowered = self.known(node).clone();
        if let Some(value) = lowered.value {
            return Ok(value);
        }
        let mut bounds = lowered.ranges.bounds(self.placer.slots());
        if lowered.leftovers != Interval::ZERO {
            bounds.padding = lowered.leftovers;
        }
        let value = match node.operation {
            Operation::Given(value) if lowered.sum.as_ciphertext().is_some() => value,
            _ => {
                let steps = self.placer.program.nodes.len();
                let mut value = self.placer.compute(lowered.sum)?;
                let program = &mut self.placer.program;
                if value.id.0 < steps && program.estimate(value).bounds.length != bounds.length {
                    value = program.copy(value)?;
                }
                program.set_bounds(value, bounds);
                value
            }
        };
        for (argument, slope) in lowered.curves[0].slopes() {
            if let Some(argument) = self.lowered.get(&argument).and_then(|known| known.value) {
                self.placer.program.limit_slope(value, argument, slope);
            }
        }
        self.known(node).value = Some(value);
        Ok(value)
    }

    /// After its last use, only a node with a ciphertext, or one that was needed again, is kept.
    fn release(&mut self, node: &Node) {
        let is_kept = self.spent.contains(&node.serial);
        let lowered = self.known(node);
        lowered.uses_left -= 1;
        if lowered.uses_left > 0 {
            return;
        }
        lowered.ranges.merge();
        match lowered.value {
            Some(value) => (lowered.sum, lowered.passes) = (value.into(), 0),
            None if is_kept => {}
            None => {
                self.lowered.remove(&node.serial);
                self.spent.insert(node.serial);
            }
        }
    }
}

fn is_cheap(sum: &Sum) -> bool {
    sum.terms.len() <= FEW_TERMS && sum.terms.keys().all(|term| term.as_linear().is_some())
}

/// The curves of a node's values and of its padding, and its ranges as they narrow them.
fn follow_curves(
    node: &Node,
    operands: &[&Lowered],
    ranges: &mut Ranges,
    is_shared: bool,
) -> [Curves; 2] {
    let is_alike = node
        .operands
        .iter()
        .all(|operand| operand.extent == node.extent);
    let [mut values, mut padding] = [0, 1].map(|part| {
        let known = operands
            .iter()
            .filter(|_| is_alike)
            .map(|operand| &operand.curves[part]);
        Curves::of(&node.operation, &known.collect::<Vec<_>>())
    });
    values
        .range()
        .into_iter()
        .for_each(|range| ranges.narrow(range));
    if let Some(range) = padding.range() {
        ranges.padding = ranges.padding.overlap(range).unwrap_or(range);
    }
    if is_shared || values.is_empty() {
        values.start(node.serial, ranges.data());
    }
    // Only a number's padding, its leftovers, goes through the same arithmetic as its values.
    if (is_shared || padding.is_empty()) && node.extent == Extent::Number {
        padding.start(node.serial, ranges.padding);
    }
    [values, padding]
}

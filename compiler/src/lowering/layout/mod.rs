//! The pass that packs tensors into ciphertexts, and replaces their operations by operations on slots.
//!
//! A tensor stays *lazy* for as long as it can: it is computed straight in whichever packing a use asks for, and
//! the client packs the inputs to suit. Other tensors get ciphertexts of their own, which rotations and masks repack.
//! Every slot that holds no value holds zero.

mod diagonals;
mod linear;
mod packings;
mod sums;
mod values;

use std::collections::{BTreeMap, HashMap};

use keyloom_input::Diagnostic;

use super::Lowering;
use super::analyses::Ranges;
use crate::clear::Clear;
use crate::graph::{Entry, Extent, Given, Listing, Map, Operation, Table};
use crate::layout::{Layout, NONE, Packing, Tensor};
use crate::place::{Place, locate};
use crate::program::Program;
use crate::range::Bounds;

/// No more lazy tensors than this depend on each other in a row, since computing them recurses.
const DEEPEST: usize = 48;

/// One ciphertext of a tensor.
#[derive(Clone)]
struct Part {
    packing: Packing,
    entry: usize,
}

/// What is known of an entry of the old listing.
#[derive(Clone, Default)]
struct State {
    /// Its ciphertexts, unless it is lazy.
    parts: Option<Vec<Part>>,
    /// The packing in which it costs least, if it has one.
    home: Option<Vec<Packing>>,
    /// Whether it comes from lazy inputs alone, so that every packing costs the same.
    is_free: bool,
    /// Whether it takes no key switch, so that it may be computed in several packings.
    is_cheap: bool,
    depth: usize,
    /// Its entry in the new listing, if it is no tensor.
    vector: Option<usize>,
}

struct Packer<'a> {
    old: &'a Listing,
    old_ranges: &'a Ranges,
    given: &'a BTreeMap<String, Given>,
    program: &'a Program,
    slots: usize,
    tensors: Vec<State>,
    /// The entry that holds a tensor in a packing, by those and by whether its unused slots may hold copies.
    packed: HashMap<(usize, Packing, bool), usize>,
    /// The packings that the client makes of each input.
    inputs: BTreeMap<usize, Vec<Packing>>,
    new: Listing,
    ranges: Ranges,
    place: Option<Place>,
    plaintext_entries: usize,
}

pub(super) fn run(lowering: &mut Lowering) -> Result<(), Diagnostic> {
    let old = &lowering.listing;
    if old.entries.iter().all(|entry| entry.shape.is_none()) {
        return Ok(());
    }
    let mut packer = Packer {
        old,
        old_ranges: &lowering.ranges,
        given: lowering.given,
        program: &lowering.placer.program,
        slots: lowering.placer.slots(),
        tensors: Vec::new(),
        packed: HashMap::new(),
        inputs: BTreeMap::new(),
        new: Listing::default(),
        ranges: Ranges::default(),
        place: None,
        plaintext_entries: 0,
    };
    let uses = old.uses();
    for (index, entry) in old.entries.iter().enumerate() {
        packer.place = entry.place.clone();
        packer
            .visit(index, uses[index])
            .map_err(|fault| locate(fault, entry.place.as_ref()))?;
    }
    let mut outputs = BTreeMap::new();
    for (name, &index) in &old.outputs {
        packer.place = old.entries[index].place.clone();
        let tensor = packer.output(name, index, lowering.vector_outputs.contains(name));
        outputs.extend(
            tensor
                .map_err(|fault| locate(fault, packer.place.as_ref()))?
                .map(|tensor| (name.clone(), tensor)),
        );
    }
    let inputs = packer.input_tensors()?;
    (lowering.listing, lowering.ranges) = (packer.new, packer.ranges);
    lowering.placer.program.tensor_inputs.extend(inputs);
    lowering.placer.program.tensor_outputs.extend(outputs);
    Ok(())
}

impl Packer<'_> {
    fn visit(&mut self, index: usize, uses: usize) -> Result<(), Diagnostic> {
        let entry = &self.old.entries[index];
        let Some(shape) = &entry.shape else {
            self.copy_vector(index);
            return Ok(());
        };
        let settled = |parts: Vec<Part>| State {
            home: Some(packings_of(&parts)),
            parts: Some(parts),
            is_cheap: true,
            ..State::default()
        };
        let state = match &entry.operation {
            Operation::Input(_) => match self.given_parts(index)? {
                Some(parts) => settled(parts),
                None => State {
                    is_free: true,
                    is_cheap: true,
                    ..State::default()
                },
            },
            Operation::Map(map) => match (&**map, entry.operands[0]) {
                (Map::Gather(table), operand) => self.view(operand, table)?,
                (Map::Sum(table, _), operand) => settled(self.sums(operand, table, shape)?),
                (Map::Linear(linear), operand) => settled(self.linear(operand, linear)?),
            },
            operation => {
                let operands = || entry.operands.iter().map(|&operand| &self.tensors[operand]);
                let is_linear = matches!(
                    operation,
                    Operation::Add
                        | Operation::Offset(_)
                        | Operation::Scale(_)
                        | Operation::Within(_)
                );
                State {
                    home: operands().find_map(|operand| operand.home.clone()),
                    is_free: operands().all(|operand| operand.is_free),
                    is_cheap: is_linear && operands().all(|operand| operand.is_cheap),
                    depth: operands()
                        .map(|operand| operand.depth + 1)
                        .max()
                        .unwrap_or(0),
                    ..State::default()
                }
            }
        };
        let is_view = matches!(entry.operation, Operation::Map(_));
        let must_settle = state.home.is_some() && !is_view
            || uses > 1 && !state.is_cheap
            || state.depth > DEEPEST;
        let bounds = self.bounds(index);
        state.parts.iter().flatten().for_each(|part| {
            self.ranges.bounds[part.entry]
                .get_or_insert(bounds)
                .is_assumed |= bounds.is_assumed
        });
        self.tensors.push(state);
        if must_settle {
            self.settle(index)?;
        }
        Ok(())
    }

    /// An entry that is no tensor stays as it is. To a tensor's operation, it is a tensor in the first slots.
    fn copy_vector(&mut self, index: usize) {
        let entry = &self.old.entries[index];
        let new = |old: usize| self.tensors[old].vector;
        let operands = entry
            .operands
            .iter()
            .filter_map(|&operand| new(operand))
            .collect();
        let slopes = self.old_ranges.slopes[index]
            .iter()
            .filter_map(|&(argument, slope)| Some((new(argument)?, slope)));
        self.ranges.slopes.push(slopes.collect());
        self.ranges.bounds.push(self.old_ranges.bounds[index]);
        let vector = self.new.push(Entry {
            operands,
            ..entry.clone()
        });
        let length = entry.extent.length().unwrap_or(self.slots);
        let home = (0..self.slots)
            .map(|slot| if slot < length { slot as u32 } else { NONE })
            .collect();
        self.tensors.push(State {
            home: Some(vec![home]),
            is_cheap: true,
            vector: Some(vector),
            ..State::default()
        });
    }

    fn view(&mut self, operand: usize, table: &Table) -> Result<State, Diagnostic> {
        let (size, operand_size) = (table.shape().iter().product::<usize>(), self.size(operand));
        let mut inverse = vec![NONE; operand_size];
        let is_one_to_one = size <= operand_size
            && !table.has_gaps()
            && (0..size as u32).all(|index| {
                std::mem::replace(&mut inverse[table.at(index) as usize], index) == NONE
            });
        if !self.tensors[operand].is_cheap && !is_one_to_one {
            self.settle(operand)?;
        }
        let operand = &self.tensors[operand];
        let renamed = |packing: &Packing| {
            packing
                .iter()
                .map(|&index| inverse.get(index as usize).copied().unwrap_or(NONE))
                .collect()
        };
        let in_use = |packing: &Packing| packing.iter().any(|&index| index != NONE);
        let home = operand
            .home
            .as_ref()
            .filter(|_| is_one_to_one)
            .map(|home| home.iter().map(renamed).filter(in_use).collect::<Vec<_>>());
        Ok(State {
            home: home.filter(|home| !home.is_empty()),
            is_free: operand.is_free,
            is_cheap: operand.is_cheap,
            depth: operand.depth + 1,
            ..State::default()
        })
    }

    /// Gives a tensor ciphertexts of its own.
    fn settle(&mut self, index: usize) -> Result<(), Diagnostic> {
        let parts = self.parts(index, None)?;
        self.tensors[index] = State {
            home: Some(packings_of(&parts)),
            parts: Some(parts),
            is_cheap: true,
            ..State::default()
        };
        Ok(())
    }

    /// A tensor's ciphertexts in the `chosen` packings, or else in those that cost it least.
    fn parts(
        &mut self,
        index: usize,
        chosen: Option<Vec<Packing>>,
    ) -> Result<Vec<Part>, Diagnostic> {
        let usual = || {
            packings::usual(
                self.old.entries[index].shape.as_deref().unwrap_or(&[]),
                &[],
                self.slots,
            )
        };
        let packings = chosen
            .or_else(|| self.tensors[index].home.clone())
            .unwrap_or_else(usual);
        packings
            .into_iter()
            .map(|packing| {
                Ok(Part {
                    entry: self.pack(index, &packing, false)?,
                    packing,
                })
            })
            .collect()
    }

    /// Adds an output's ciphertexts, and gives its layout if it is a tensor.
    fn output(
        &mut self,
        name: &str,
        index: usize,
        is_vector: bool,
    ) -> Result<Option<Tensor>, Diagnostic> {
        let (entry, is_final) = (&self.old.entries[index], self.old.finals.contains(name));
        let named: Vec<(String, usize)>;
        let mut tensor = None;
        if let Some(shape) = &entry.shape {
            let parts = self.parts(index, None)?;
            if is_vector {
                // A promoted vector has its values in the first slots of one ciphertext, and may have copies after them.
                let bounds = self.bounds(index);
                self.ranges.bounds[parts[0].entry] = Some(Bounds {
                    length: entry.extent.length(),
                    padding: bounds.all(),
                    ..bounds
                });
                named = vec![(name.to_owned(), parts[0].entry)];
            } else {
                named = parts
                    .iter()
                    .enumerate()
                    .map(|(position, part)| (Layout::ciphertext_name(name, position), part.entry))
                    .collect();
                tensor = Some(Tensor {
                    layout: Layout {
                        shape: shape.to_vec(),
                        parts: packings_of(&parts),
                    },
                    ranges: None,
                });
            }
        } else {
            named = Vec::from_iter(
                self.tensors[index]
                    .vector
                    .map(|vector| (name.to_owned(), vector)),
            );
        }
        for (name, entry) in named {
            self.new.finals.extend(is_final.then(|| name.clone()));
            if self.new.outputs.insert(name.clone(), entry).is_some() {
                return Err(crate::program::repeated("output", &name));
            }
        }
        Ok(tensor)
    }

    fn size(&self, index: usize) -> usize {
        self.old.entries[index]
            .extent
            .length()
            .unwrap_or(self.slots)
    }

    /// Those of any ciphertext of a tensor.
    fn bounds(&self, index: usize) -> Bounds {
        let bounds = self.old_ranges.of_entry(index);
        Bounds {
            is_assumed: bounds.is_assumed,
            ..Bounds::vector(bounds.data, None, self.slots)
        }
    }

    fn push(&mut self, operation: Operation, operands: &[usize]) -> usize {
        if matches!(&operation, Operation::Scale(factor) if factor.real() == Some(1.0))
            || operation == Operation::Offset(Clear::from(0.0))
        {
            return operands[0];
        }
        self.ranges.bounds.push(None);
        self.ranges.slopes.push(Vec::new());
        let (operands, extent) = (operands.to_vec(), Extent::Vector(self.slots));
        self.new.push(Entry {
            operation,
            operands,
            extent,
            shape: None,
            place: self.place.clone(),
            serial: None,
        })
    }

    fn sum(&mut self, terms: Vec<usize>) -> Option<usize> {
        terms
            .into_iter()
            .reduce(|sum, term| self.push(Operation::Add, &[sum, term]))
    }

    fn fold(&mut self, entry: usize, strides: Vec<i64>) -> usize {
        if strides.is_empty() {
            entry
        } else {
            self.push(Operation::Fold(strides.into()), &[entry])
        }
    }
}

fn packings_of(parts: &[Part]) -> Vec<Packing> {
    parts.iter().map(|part| part.packing.clone()).collect()
}

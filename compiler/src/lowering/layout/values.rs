//! One ciphertext of a tensor, in the packing that a use asks for.

use std::sync::Arc;

use keyloom_ckks::Complex64;
use keyloom_input::Diagnostic;

use super::{Packer, Part, packings};
use crate::clear::Clear;
use crate::graph::{Declared, Extent, Given, Input, Map, Operation};
use crate::layout::{Layout, NONE, Packing, Tensor};

impl Packer<'_> {
    /// With `may_spill`, the slots that the packing doesn't use may hold copies of values.
    pub(super) fn pack(
        &mut self,
        index: usize,
        packing: &Packing,
        may_spill: bool,
    ) -> Result<usize, Diagnostic> {
        let key = (index, packing.clone(), may_spill);
        if let Some(&entry) = self.packed.get(&key) {
            return Ok(entry);
        }
        let entry = match (
            self.tensors[index].parts.clone(),
            self.tensors[index].vector,
        ) {
            (Some(parts), _) => self.repack(&parts, packing, may_spill)?,
            (None, Some(vector)) => {
                let parts = [self.part_of_vector(index, vector)];
                self.tensors[index].parts = Some(parts.to_vec());
                self.repack(&parts, packing, may_spill)?
            }
            (None, None) => {
                let user =
                    std::mem::replace(&mut self.place, self.old.entries[index].place.clone());
                let entry = self.compute(index, packing, may_spill)?;
                self.place = user;
                entry
            }
        };
        // A view knows no more of its values than its operand does, but a stated range may.
        if self.ranges.bounds[entry].is_none()
            || matches!(self.old.entries[index].operation, Operation::Within(_))
        {
            self.ranges.bounds[entry] = Some(self.bounds(index));
        }
        self.packed.insert(key, entry);
        Ok(entry)
    }

    fn part_of_vector(&mut self, index: usize, vector: usize) -> Part {
        let (extent, packing) = (
            self.old.entries[index].extent,
            self.tensors[index]
                .home
                .as_ref()
                .expect("a vector has a home")[0]
                .clone(),
        );
        if let Extent::Vector(_) = extent {
            return Part {
                packing,
                entry: vector,
            };
        }
        let length = self.size(index);
        let entry = self.push(Operation::Scale(Clear::mask(length, self.slots)), &[vector]);
        self.new.entries[entry].extent = Extent::Vector(length);
        Part { packing, entry }
    }

    fn compute(
        &mut self,
        index: usize,
        packing: &Packing,
        may_spill: bool,
    ) -> Result<usize, Diagnostic> {
        let entry = &self.old.entries[index];
        let in_slots = |clear: &Clear, unused: Option<Complex64>| {
            let values = packing.iter().map(move |&index| {
                if index == NONE {
                    unused
                } else {
                    Some(clear.at(index as usize))
                }
            });
            values.collect::<Vec<_>>().into_iter()
        };
        let result = match (&entry.operation, &entry.operands[..]) {
            (Operation::Input(input), _) => self.declare(index, input, packing)?,
            (Operation::Map(map), &[operand]) => {
                // The zeros of a padding are values, though the operand has no use for their slots.
                let may_spill =
                    may_spill && !matches!(&**map, Map::Gather(table) if table.has_gaps());
                let packing = self
                    .before_view(index, packing)
                    .expect("only a view is lazy");
                self.pack(operand, &packing, may_spill)?
            }
            (Operation::Add, operands) => {
                // Each part of a concatenation reaches only some of its ciphertexts.
                let is_empty = |&operand: &usize| {
                    self.before_view(operand, packing)
                        .is_some_and(|packing| packing.iter().all(|&index| index == NONE))
                };
                let mut present: Vec<usize> = operands
                    .iter()
                    .copied()
                    .filter(|operand| !is_empty(operand))
                    .collect();
                present.extend(present.is_empty().then_some(operands[0]));
                let terms = present
                    .into_iter()
                    .map(|operand| self.pack(operand, packing, false))
                    .collect::<Result<_, _>>()?;
                self.sum(terms).expect("there is a term")
            }
            (Operation::Multiply, &[a, b]) => {
                // One factor's zeros clear whatever the other has there.
                let [a, b] = if self.tensors[b].home.is_some() {
                    [b, a]
                } else {
                    [a, b]
                };
                let factors = [self.pack(a, packing, false)?, self.pack(b, packing, true)?];
                self.push(Operation::Multiply, &factors)
            }
            (operation, operands) => {
                let x = self.pack(operands[0], packing, false)?;
                let unused = |value: f64| {
                    packing
                        .iter()
                        .map(move |&index| Some(if index == NONE { value } else { 0.0 }.into()))
                };
                let (x, operation) = match operation {
                    Operation::Offset(constant) => (
                        x,
                        Operation::Offset(
                            self.plaintext(in_slots(constant, Some(Complex64::ZERO))),
                        ),
                    ),
                    Operation::Scale(factor) => {
                        (x, Operation::Scale(self.plaintext(in_slots(factor, None))))
                    }
                    // The unused slots go through the polynomial from the middle of its domain, and back to zero.
                    Operation::Series(fit) => {
                        let [before, after] =
                            [fit.centre, -fit.at(0.0)].map(|value| self.plaintext(unused(value)));
                        let centred = self.push(Operation::Offset(before), &[x]);
                        let series = self.push(operation.clone(), &[centred]);
                        let bounds = self.bounds(index);
                        self.ranges.bounds[series] = Some(crate::range::Bounds {
                            padding: fit.at(0.0).into(),
                            ..bounds
                        });
                        (series, Operation::Offset(after))
                    }
                    _ => (x, operation.clone()),
                };
                self.push(operation, &[x])
            }
        };
        let slopes = self.old_ranges.slopes[index].iter();
        let slopes = slopes.filter_map(|&(argument, slope)| {
            Some((
                *self.packed.get(&(argument, packing.clone(), false))?,
                slope,
            ))
        });
        self.ranges.slopes[result].extend(
            slopes
                .filter(|&(argument, _)| argument != result)
                .collect::<Vec<_>>(),
        );
        Ok(result)
    }

    /// If the entry is a lazy view, the packing of its operand that gives it this one.
    fn before_view(&self, index: usize, packing: &Packing) -> Option<Packing> {
        match &self.old.entries[index].operation {
            Operation::Map(map) => match &**map {
                Map::Gather(table) => Some(packing.iter().map(|&index| table.at(index)).collect()),
                _ => None,
            },
            _ => None,
        }
    }

    /// Adds a ciphertext to those that the client makes of an input.
    fn declare(
        &mut self,
        index: usize,
        input: &Input,
        packing: &Packing,
    ) -> Result<usize, Diagnostic> {
        let parts = self.inputs.entry(index).or_default();
        if let Some(known) = [false, true]
            .iter()
            .find_map(|&may_spill| self.packed.get(&(index, packing.clone(), may_spill)))
        {
            return Ok(*known);
        }
        let name = Layout::ciphertext_name(&input.name, parts.len());
        let given = self.given.get(&input.name);
        let given = given.and_then(|given| given.shapes.get(parts.len()).copied().or(given.shape));
        parts.push(packing.clone());
        let part = Input {
            name,
            shape: None,
            length: None,
            range: None,
            ranges: None,
            ..input.clone()
        };
        let declared = part.declare(
            self.program.params(),
            &Given {
                shape: given,
                ..Given::default()
            },
        )?;
        let declared = Declared {
            bounds: self.bounds(index),
            ..declared
        };
        Ok(self.push(Operation::Declared(Arc::new(declared)), &[]))
    }

    /// The ciphertexts of an input that was packed for another program, or by another release.
    pub(super) fn given_parts(&mut self, index: usize) -> Result<Option<Vec<Part>>, Diagnostic> {
        let Operation::Input(input) = &self.old.entries[index].operation else {
            return Ok(None);
        };
        let Some(layout) = self
            .given
            .get(&input.name)
            .and_then(|given| given.layout.as_ref())
        else {
            return Ok(None);
        };
        let (name, found, wanted) = (
            &input.name,
            layout.shape(),
            input.shape.as_deref().unwrap_or_default(),
        );
        if found != wanted || layout.parts[0].len() != self.slots {
            return Err(Diagnostic::new(format!(
                "`{name}` has the shape {wanted:?} in {} slots, and its ciphertexts have the shape {found:?} in {}",
                self.slots,
                layout.parts[0].len()
            )));
        }
        let parts = layout.parts.iter().map(|packing| {
            Ok(Part {
                entry: self.declare(index, input, packing)?,
                packing: packing.clone(),
            })
        });
        parts.collect::<Result<_, _>>().map(Some)
    }

    pub(super) fn input_tensors(&mut self) -> Result<Vec<(String, Tensor)>, Diagnostic> {
        let mut tensors = Vec::new();
        for (index, entry) in self.old.entries.iter().enumerate() {
            let (Operation::Input(input), Some(shape)) = (&entry.operation, &entry.shape) else {
                continue;
            };
            // An input that nothing reads still has a ciphertext, so that the client treats it as any other.
            if !self.inputs.contains_key(&index) {
                self.declare(
                    index,
                    input,
                    &packings::by_position(1, self.slots, |_| 0)[0],
                )?;
            }
            let layout = Layout {
                shape: shape.to_vec(),
                parts: self.inputs[&index].clone(),
            };
            tensors.push((
                input.name.clone(),
                Tensor {
                    layout,
                    ranges: input.range_array(),
                },
            ));
        }
        Ok(tensors)
    }
}

//! A conversion: several sums of the same limbs, each with weights and a modulus of its own.
//!
//! It takes many instructions to describe one. The rules for their order are those of `keyloom_conversion_decoder`.

use super::usage::data;
use super::{Convert, Rows};
use crate::Hardware;
use crate::lane::Converter;

/// The fields of one `Weights` instruction.
pub type Weights = [u32; 6];

/// One result of a conversion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Output {
    /// The first data row that it is written to.
    pub row: u32,
    /// The index of its modulus.
    pub modulus: u8,
    /// Its `addend` field.
    pub addend: u64,
    /// By part of a weight, from the lowest, and then by step.
    pub weights: Vec<Weights>,
}

/// A conversion, or as much of one as has been described.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Conversion {
    /// log2 of the rows of each limb.
    pub log_rows: u8,
    /// The first data row of each source.
    pub sources: Vec<u32>,
    /// Its results.
    pub outputs: Vec<Output>,
}

impl Output {
    /// The result whose digits have these reduced weights, in the order of the sources.
    pub fn new(converter: Converter, row: u32, modulus: u8, addend: u64, weights: &[u64]) -> Self {
        let step = |part: u32, step: &[u64]| {
            std::array::from_fn(|digit| {
                let weight = step.get(digit).copied().unwrap_or(0);
                (weight >> (part * Converter::DIGIT_BITS)) as u32
            })
        };
        let steps = weights.chunks(2 * converter.pairs as usize);
        let parts =
            (0..converter.digits()).flat_map(|part| steps.clone().map(move |of| step(part, of)));
        Self {
            row,
            modulus,
            addend,
            weights: parts.collect(),
        }
    }

    /// Each digit's whole weight, up to the end of the last step.
    pub fn whole_weights(&self, converter: Converter) -> Vec<u64> {
        let (digits, steps) = (2 * converter.pairs as usize, self.steps(converter));
        let mut whole = vec![0; steps * digits];
        for (index, weights) in self.weights.iter().enumerate() {
            let shift = (index / steps) as u32 * Converter::DIGIT_BITS;
            for (whole, &part) in whole[index % steps * digits..][..digits]
                .iter_mut()
                .zip(weights)
            {
                *whole |= u64::from(part) << shift;
            }
        }
        whole
    }

    /// What pairing the digits adds to the sum: the products of each pair's weights, part by part.
    pub fn pair_products(&self, converter: Converter) -> u128 {
        let steps = self.steps(converter);
        let of_step = |(index, weights): (usize, &Weights)| {
            let pairs = weights.as_chunks().0.iter().take(converter.pairs as usize);
            let sum: u128 = pairs.map(|&[a, b]| u128::from(a) * u128::from(b)).sum();
            sum << ((index / steps) as u32 * Converter::DIGIT_BITS)
        };
        self.weights.iter().enumerate().map(of_step).sum()
    }

    fn steps(&self, converter: Converter) -> usize {
        self.weights.len() / converter.digits() as usize
    }
}

impl Conversion {
    /// What it reads.
    pub fn reads(&self) -> impl Iterator<Item = Rows> {
        self.sources.iter().map(|&row| data(row, self.log_rows))
    }

    /// What it writes.
    pub fn writes(&self) -> impl Iterator<Item = Rows> {
        self.outputs
            .iter()
            .map(|output| data(output.row, self.log_rows))
    }

    /// The instructions that describe it, and last the one that runs it.
    pub fn instructions(&self) -> Vec<Convert> {
        let log_rows = self.log_rows;
        let sources = self.sources.iter();
        let mut parts: Vec<_> = sources
            .map(|&row| Convert::Source { log_rows, row })
            .collect();
        for output in &self.outputs {
            parts.push(Convert::Output {
                log_rows,
                row: output.row,
                spare: 0,
                modulus: output.modulus,
                addend: output.addend,
            });
            let weights = |&[w0, w1, w2, w3, w4, w5]: &Weights| Convert::Weights {
                w0,
                w1,
                w2,
                w3,
                w4,
                w5,
            };
            parts.extend(output.weights.iter().map(weights));
        }
        parts.push(Convert::Convert {});
        parts
    }

    /// Adds what an instruction says, and tells whether it is legal here on this hardware.
    pub fn accept(&mut self, part: Convert, hardware: &Hardware) -> bool {
        let Some(converter) = hardware.lane().converter else {
            return false;
        };
        let due = (converter.steps_for(self.sources.len()) * converter.digits()) as usize;
        let awaits_weights = self
            .outputs
            .last()
            .is_some_and(|last| last.weights.len() < due);
        let fits = |log_rows, row| {
            data(row, log_rows).fit(hardware)
                && (self.sources.is_empty() || log_rows == self.log_rows)
        };
        let is_legal = match part {
            Convert::Source { log_rows, row } => {
                fits(log_rows, row)
                    && self.outputs.is_empty()
                    && self.sources.len() < converter.most_terms()
            }
            Convert::Output { log_rows, row, .. } => {
                let has_room = self.outputs.len() < Converter::MOST_OUTPUTS;
                fits(log_rows, row) && !self.sources.is_empty() && !awaits_weights && has_room
            }
            Convert::Weights { .. } => awaits_weights,
            Convert::Convert {} => !self.outputs.is_empty() && !awaits_weights,
        };
        match part {
            Convert::Source { log_rows, row } => {
                self.log_rows = log_rows;
                self.sources.push(row);
            }
            Convert::Output {
                row,
                modulus,
                addend,
                ..
            } => self.outputs.push(Output {
                row,
                modulus,
                addend,
                weights: Vec::new(),
            }),
            Convert::Weights {
                w0,
                w1,
                w2,
                w3,
                w4,
                w5,
            } => {
                let last = self.outputs.last_mut().into_iter();
                last.for_each(|output| output.weights.push([w0, w1, w2, w3, w4, w5]));
            }
            Convert::Convert {} => {}
        }
        is_legal
    }
}

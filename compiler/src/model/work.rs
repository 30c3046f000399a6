//! Counts of passes and transfers, and the time that they take together.

use keyloom_ckks::Method;
use keyloom_machine::isa::TABLE_WORDS;
use keyloom_machine::lane::Width;
use keyloom_machine::timing::{BURST_ROWS, LOAD_ROW_CYCLES, PERMUTE_ROW_CYCLES, STORE_ROW_CYCLES};
use serde::Serialize;

use super::fit::Fit;
use super::{Costs, MOST_WORTH, is_worth};
use crate::target::Target;

/// The part of the compute array's time that a permutation waits for banks, up to the fitted limit.
const BANK_WAIT: f64 = 0.55;
/// Cycles for an instruction. The dispatcher takes four, and gets ahead while the first limbs load.
const INSTRUCTION: f64 = 3.4;
/// The sums in a conversion.
pub(super) const GROUP: usize = 6;
/// Cycles of a pseudo-channel for a burst, which counts as at least 512 bytes.
const BURST: f64 = 512.0 * 3.0 / 131.0;

/// A part of a key switch, as the paper divides it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Primitive {
    /// Inverse NTTs.
    InverseNtt,
    /// Forward NTTs.
    Ntt,
    /// Base conversions, with their corrections.
    BaseConversion,
    /// Products with the key.
    KeyProduct,
    /// The rest: reading and writing ciphertexts, tensor products and sums.
    Other,
}

impl Primitive {
    /// Every primitive.
    pub(crate) const ALL: [Self; 5] = [
        Self::InverseNtt,
        Self::Ntt,
        Self::BaseConversion,
        Self::KeyProduct,
        Self::Other,
    ];

    /// Its name in tables and plots.
    pub fn name(self) -> &'static str {
        match self {
            Self::InverseNtt => "inverse NTT",
            Self::Ntt => "NTT",
            Self::BaseConversion => "base conversion",
            Self::KeyProduct => "key product",
            Self::Other => "other",
        }
    }
}

/// What one primitive costs. Its compute and memory times overlap, also with those of the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Share {
    /// The primitive.
    pub primitive: Primitive,
    /// NTTs of a limb, or products of a limb.
    pub operations: usize,
    /// Cycles of the compute array.
    pub compute_cycles: usize,
    /// Cycles of the conversion engine, if there is one.
    pub converter_cycles: usize,
    /// Cycles of the load and store engines.
    pub memory_cycles: usize,
}

/// Counts are in limbs, and times in cycles.
#[derive(Clone)]
pub(super) struct Work<'a> {
    target: &'a Target,
    method: Method,
    costs: Costs,
    pub fit: Fit,
    shares: [Share; 5],
    /// The compute cycles that the converter could save, and what it would spend on them.
    convertible: (usize, usize),
    permuted_rows: usize,
    loaded_rows: usize,
    pub stored_rows: usize,
    spilled_rows: usize,
    bursts: usize,
    instructions: usize,
    /// The longest chain of passes that wait for each other.
    pub chain: u64,
}

impl<'a> Work<'a> {
    pub fn new(target: &'a Target, method: Method) -> Self {
        Self {
            target,
            method,
            costs: Costs::of(&target.hardware),
            fit: Fit::of(&target.hardware),
            shares: Primitive::ALL.map(|primitive| Share {
                primitive,
                operations: 0,
                compute_cycles: 0,
                converter_cycles: 0,
                memory_cycles: 0,
            }),
            convertible: (0, 0),
            permuted_rows: 0,
            loaded_rows: 0,
            stored_rows: 0,
            spilled_rows: 0,
            bursts: 0,
            instructions: 0,
            chain: 0,
        }
    }

    /// `count` sums of `terms` products each.
    pub fn sums(&mut self, primitive: Primitive, width: Width, count: usize, terms: usize) {
        let passes = count * self.target.passes_for_sum(width, terms);
        self.compute(primitive, count * terms, passes, self.rows(width));
    }

    /// Sums of scalar terms: `outputs` over each of `lists` lists of limbs.
    pub fn conversions(&mut self, width: Width, lists: usize, outputs: usize, terms: usize) {
        self.sums(Primitive::BaseConversion, width, lists * outputs, terms);
        let Some(converter) = self.target.hardware.lane().converter else {
            return;
        };
        if width == converter.width
            && outputs > 0
            && is_worth(MOST_WORTH, self.target, terms, outputs)
        {
            let (terms, groups) = (terms.min(converter.most_terms()), outputs.div_ceil(GROUP));
            let cost =
                self.costs
                    .conversion(self.rows(width) as u64, terms, outputs.div_ceil(groups));
            self.convertible.0 +=
                lists * outputs * self.target.passes_for_sum(width, terms) * self.rows(width);
            self.convertible.1 += lists * groups * cost.busy as usize;
        }
    }

    /// The work by primitive, with as much on the converter as it has time for.
    pub fn shares(&self) -> [Share; 5] {
        let mut shares = self.shares;
        let (saved, spent) = (self.convertible.0 as f64, self.convertible.1 as f64);
        let part = self.fit.converted[self.method as usize];
        let share = &mut shares[Primitive::BaseConversion as usize];
        share.compute_cycles -= (part * saved) as usize;
        share.converter_cycles = (part * spent) as usize;
        shares
    }

    /// `count` transforms, whose twiddle factors are loaded `tables` times.
    pub fn transforms(&mut self, primitive: Primitive, width: Width, count: usize, tables: usize) {
        let phases = self.target.geometry.phases.len();
        self.compute(
            primitive,
            count,
            count * self.target.passes_for_ntt(width),
            self.rows(width) / 2,
        );
        self.permute(width, count * (phases - 1));
        let common = usize::from(self.target.has_common_twiddles(0));
        self.load(
            primitive,
            width,
            tables * (phases - common) + tables * common / TABLE_WORDS as usize,
        );
    }

    pub fn permute(&mut self, width: Width, count: usize) {
        self.permuted_rows += count * self.rows(width);
        self.instructions += count;
    }

    pub fn load(&mut self, primitive: Primitive, width: Width, count: usize) {
        self.loaded_rows += count * self.rows(width);
        self.transfer(primitive, width, count, LOAD_ROW_CYCLES);
    }

    pub fn store(&mut self, width: Width, count: usize) {
        self.stored_rows += count * self.rows(width);
        self.transfer(Primitive::Other, width, count, STORE_ROW_CYCLES);
    }

    pub fn spill(&mut self, width: Width, count: usize) {
        self.spilled_rows += count * self.rows(width);
        self.store(width, count);
    }

    /// Lengthens the chain by a sum.
    pub fn wait_for_sum(&mut self, width: Width, terms: usize) {
        let pass = self.costs.compute(self.rows(width) as u64);
        self.chain += self.target.passes_for_sum(width, terms) as u64 * (pass.busy + pass.latency);
    }

    /// Lengthens the chain by an NTT.
    pub fn wait_for_transform(&mut self, width: Width) {
        let pass = self.costs.compute(self.rows(width) as u64 / 2);
        self.chain += self.target.passes_for_ntt(width) as u64 * (pass.busy + pass.latency - 1);
        (1..self.target.geometry.phases.len()).for_each(|_| self.wait_for_permutation(width));
    }

    pub fn wait_for_permutation(&mut self, width: Width) {
        let block_rows = (1 << self.target.geometry.block_bits()) / u64::from(width.per_word());
        self.chain += u64::from(PERMUTE_ROW_CYCLES) * (self.rows(width) as u64 + block_rows)
            + self.costs.permute(0, 0).latency;
    }

    /// Everything so far, with `slack` cycles in which no engine is kept busy.
    pub fn cycles(&self, slack: f64) -> f64 {
        let fetched_beats = (self.instructions * 256 / self.target.hardware.port_bits()) as f64;
        let compute = self
            .shares()
            .iter()
            .map(|share| share.compute_cycles)
            .sum::<usize>() as f64;
        let permuted = self.permuted_rows as f64;
        let fit = self.fit;
        let engines = [
            compute + fit.permuted_row_stall * permuted,
            (f64::from(PERMUTE_ROW_CYCLES) * permuted + BANK_WAIT * compute)
                .min(fit.permuted_row * permuted),
            fit.loaded_row * self.loaded_rows as f64 + fetched_beats,
            f64::from(STORE_ROW_CYCLES) * self.stored_rows as f64,
            BURST * (self.bursts as f64 + fetched_beats / 16.0),
            INSTRUCTION * self.instructions as f64,
        ];
        let stalls = fit.spilled_row_stall[self.method as usize] * self.spilled_rows as f64;
        let busy = norm(fit.engine_norm, &engines) + stalls + slack;
        norm(fit.chain_norm, &[busy, self.chain as f64])
    }

    fn compute(&mut self, primitive: Primitive, operations: usize, passes: usize, steps: usize) {
        let share = &mut self.shares[primitive as usize];
        share.operations += operations;
        share.compute_cycles += passes * steps.max(2);
        self.instructions += passes;
    }

    fn transfer(&mut self, primitive: Primitive, width: Width, count: usize, row_cycles: u32) {
        self.shares[primitive as usize].memory_cycles +=
            count * self.rows(width) * row_cycles as usize;
        self.bursts += count * self.rows(width).div_ceil(BURST_ROWS as usize);
        self.instructions += count;
    }

    fn rows(&self, width: Width) -> usize {
        self.target.geometry.rows(width) as usize
    }
}

/// A maximum with a rounded corner: where two bounds are close, each delays the other now and then.
fn norm(power: f64, bounds: &[f64]) -> f64 {
    let sum: f64 = bounds.iter().map(|bound| bound.powf(power)).sum();
    sum.powf(power.recip())
}

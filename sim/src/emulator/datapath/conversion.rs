//! What a conversion does to a group of lanes.
//!
//! The converter divides each whole sum by its radix. Here every product is reduced on its own, by the
//! compute units' arithmetic, with weights that make up for the difference. The residue is the same.

use keyloom_machine::isa::Output;
use keyloom_machine::lane::{Converter, Lane};
use keyloom_machine::reduction::Reduction;

use super::passes::{Lanes, Task};
use super::words::Arithmetic;
use crate::emulator::decoder::Converting;

/// One output, as a constant and a factor for each digit.
pub(super) struct Sum {
    row: u32,
    reduction: Reduction,
    constant: u64,
    factors: Vec<u64>,
}

/// A conversion, in the form in which every group of lanes runs it.
pub(super) struct Sums {
    log_rows: u8,
    sources: Vec<u32>,
    outputs: Vec<Sum>,
}

impl Sum {
    /// On plain integers a conversion's results are unspecified. Here they are zero.
    fn of(lane: &Lane, converter: Converter, output: &Output, reduction: Reduction) -> Self {
        let modulus = match reduction {
            Reduction::Narrow(prime) => u128::from(prime),
            Reduction::Wide(prime) => u128::from(prime),
            Reduction::Plain => 1,
        };
        let halve = |value: u128, _| (value + value % 2 * modulus) / 2;
        let divided = |value: u128| (0..converter.radix_bits).fold(value % modulus, halve) as u64;
        let factor = |weight: u64| divided(u128::from(weight) << lane.primes.radix_bits());
        let addend =
            u128::from(output.addend) % (1 << (converter.digits() * Converter::DIGIT_BITS));
        Self {
            row: output.row,
            reduction,
            constant: divided(
                output.pair_products(converter) + (addend << Converter::ADDEND_SHIFT),
            ),
            factors: output
                .whole_weights(converter)
                .into_iter()
                .map(factor)
                .collect(),
        }
    }
}

impl Sums {
    pub fn of(lane: &Lane, job: &Converting) -> Self {
        let converter = lane
            .converter
            .expect("only a converter's jobs are dispatched");
        let outputs = job.conversion.outputs.iter().zip(&job.reductions);
        Self {
            log_rows: job.conversion.log_rows,
            sources: job.conversion.sources.clone(),
            outputs: outputs
                .map(|(output, &reduction)| Sum::of(lane, converter, output, reduction))
                .collect(),
        }
    }
}

impl Lanes {
    /// An output may take the rows of a source, so all are finished before any is written.
    pub fn convert(&mut self, sums: &Sums) {
        let length = self.words(0, sums.log_rows).len();
        let mut results = vec![0; length * sums.outputs.len()];
        for (sum, result) in sums.outputs.iter().zip(results.chunks_mut(length)) {
            self.run(Task::Sum(sums, sum, result), sum.reduction);
        }
        for (sum, result) in sums.outputs.iter().zip(results.chunks(length)) {
            let rows = self.words(sum.row as usize, sums.log_rows);
            self.data[rows].copy_from_slice(result);
        }
    }

    /// Inlined, so that it takes on the vector instructions of its caller.
    #[inline(always)]
    pub fn sum(&self, arithmetic: impl Arithmetic, sums: &Sums, sum: &Sum, result: &mut [u64]) {
        let digits = self.lane.converter.map_or(1, Converter::digits) as usize;
        let result = result.as_chunks_mut().0;
        result.fill([arithmetic.spread(sum.constant); 4]);
        for (&source, factors) in sums.sources.iter().zip(sum.factors.chunks(digits)) {
            let source = self.data[self.words(source as usize, sums.log_rows)]
                .as_chunks()
                .0;
            for (digit, &factor) in (0..).zip(factors) {
                let factor = [arithmetic.spread(factor); 4];
                let (shift, mask) = (
                    digit * Converter::DIGIT_BITS,
                    u64::MAX >> (64 - 64 / digits),
                );
                for (total, words) in result.iter_mut().zip(source) {
                    let words: &[u64; 4] = words;
                    *total = arithmetic.add(
                        *total,
                        arithmetic.mul(words.map(|word| word >> shift & mask), factor),
                    );
                }
            }
        }
    }
}

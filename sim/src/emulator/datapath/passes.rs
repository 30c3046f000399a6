//! What the compute, load and store instructions do to one group of lanes.

use std::ops::Range;

use keyloom_machine::Hardware;
use keyloom_machine::isa::{
    Addend, Compute, Direction, FactorSource, Memory, Operation, Pairing, Rows, stream_row,
};
use keyloom_machine::lane::{Lane, Reducer, Width};
use keyloom_machine::reduction::Reduction;

use super::wide_words::{Solinas, WideMontgomery, WidePlain};
use super::words::{Arithmetic, Montgomery, Narrow, Plain, Words, swap};
use crate::emulator::decoder::Work;

/// A few lanes' share of every memory, row after row.
pub(super) struct Lanes {
    width: usize,
    pub lane: Lane,
    pub data: Vec<u64>,
    stream: Vec<u64>,
    pub arena: Vec<u64>,
}

impl Lanes {
    pub fn new(hardware: &Hardware, width: usize) -> Self {
        Self {
            width,
            lane: *hardware.lane(),
            data: vec![0; hardware.data_rows() * width],
            stream: vec![0; hardware.stream_rows() * width],
            arena: Vec::new(),
        }
    }

    pub fn execute(&mut self, work: &Work) {
        let (source, target) = (work.usage.source(), work.usage.target);
        let in_hbm = self.words(work.hbm_row, target.log_rows);
        let on_chip = |rows: Rows| self.words(rows.first as usize, rows.log_rows);
        match work.operation {
            Operation::Compute(pass) => match single_stages(pass) {
                Some(stages) => stages
                    .iter()
                    .for_each(|stage| self.pass(stage, work.reduction)),
                None => self.pass(&pass, work.reduction),
            },
            Operation::Load(_) => {
                let to = on_chip(target);
                let memory = match target.memory == Memory::Stream {
                    true => &mut self.stream,
                    false => &mut self.data,
                };
                memory[to].copy_from_slice(&self.arena[in_hbm]);
            }
            Operation::Store(_) => {
                let from = on_chip(source);
                self.arena[in_hbm].copy_from_slice(&self.data[from]);
            }
            Operation::Permute(_) | Operation::Control(_) => {
                unreachable!("{} is not for one group of lanes", work.operation)
            }
        }
    }

    fn pass(&mut self, pass: &Compute, reduction: Reduction) {
        let Lane {
            primes, auxiliary, ..
        } = self.lane;
        match reduction {
            #[cfg(target_arch = "x86_64")]
            Reduction::Narrow(prime) if super::avx2::compute(self, prime, pass) => {}
            Reduction::Narrow(prime) if primes.reducer == Reducer::Barrett => {
                self.compute(Narrow(prime), pass)
            }
            Reduction::Narrow(prime) => self.compute(Montgomery(prime), pass),
            Reduction::Wide(prime) if auxiliary.reducer == Reducer::Solinas => {
                self.compute(Solinas(prime), pass)
            }
            Reduction::Wide(prime) => self.compute(WideMontgomery::new(prime), pass),
            Reduction::Plain => match primes.width {
                Width::Narrow => self.compute(Plain, pass),
                Width::Wide => self.compute(WidePlain, pass),
            },
        }
    }

    /// Inlined, so that it takes on the vector instructions of its caller.
    #[inline(always)]
    pub fn compute(&mut self, arithmetic: impl Arithmetic, operation: &Compute) {
        let per_row = self.width / 4;
        let at = |row: u32| row as usize * per_row;
        let (data, stream) = (self.data.as_chunks_mut().0, self.stream.as_chunks().0);
        match *operation {
            Compute::MulAdd {
                log_rows,
                target,
                source,
                operand,
                addend_source,
                factor_source,
                addend,
                factor,
                ..
            } => {
                let [addend, factor_word] =
                    [addend, factor].map(|scalar| arithmetic.spread(scalar));
                for index in 0..per_row << log_rows {
                    let u = match addend_source {
                        Addend::Operand => data[at(operand) + index],
                        Addend::Scalar => [addend; 4],
                    };
                    let w = match factor_source {
                        FactorSource::Scalar => [factor_word; 4],
                        FactorSource::Stream => stream[at(stream_row(factor)) + index],
                        FactorSource::Operand => data[at(operand) + index],
                    };
                    data[at(target) + index] =
                        arithmetic.add(u, arithmetic.mul(data[at(source) + index], w));
                }
            }
            Compute::MulAddTwo {
                log_rows,
                target,
                source,
                operand,
                addend_source,
                streams,
                second_streams,
                second_source,
                addend,
                factor,
                second_factor,
                ..
            } => {
                for index in 0..per_row << log_rows {
                    let mut sum = match addend_source {
                        Addend::Operand => data[at(operand) + index],
                        Addend::Scalar => [arithmetic.spread(addend.into()); 4],
                    };
                    for (source, streams, factor) in [
                        (source, streams, factor),
                        (second_source, second_streams, second_factor),
                    ] {
                        let w = match streams {
                            true => stream[at(stream_row(factor.into())) + index],
                            false => [arithmetic.spread(factor.into()); 4],
                        };
                        sum = arithmetic.add(sum, arithmetic.mul(data[at(source) + index], w));
                    }
                    data[at(target) + index] = sum;
                }
            }
            Compute::Butterfly {
                log_rows,
                target,
                source,
                twiddles,
                log_stride,
                pairing,
                inverse,
                ..
            } => {
                let steps = 1 << (log_rows - 1);
                for step in 0..steps {
                    let lower = step + (step >> log_stride << log_stride);
                    let upper = lower + (1 << log_stride);
                    let entry = (steps + step) >> log_stride;
                    let table_row = twiddles
                        + if pairing == Pairing::NarrowRows {
                            entry / 2
                        } else {
                            entry
                        };
                    for part in 0..per_row {
                        let (a, b) = (
                            data[at(source + lower) + part],
                            data[at(source + upper) + part],
                        );
                        let c = stream[at(table_row) + part];
                        let (y0, y1) = match pairing {
                            Pairing::TwoStages => unreachable!("two stages are done one by one"),
                            Pairing::WideRows => butterfly(arithmetic, inverse, (a, b), c),
                            Pairing::NarrowRows if entry % 2 == 0 => {
                                butterfly(arithmetic, inverse, (a, b), swap(c, c).0)
                            }
                            Pairing::NarrowRows => {
                                butterfly(arithmetic, inverse, (a, b), swap(c, c).1)
                            }
                            Pairing::WithinWords => {
                                let (y0, y1) = butterfly(arithmetic, inverse, swap(a, b), c);
                                swap(y0, y1)
                            }
                        };
                        data[at(target + lower) + part] = y0;
                        data[at(target + upper) + part] = y1;
                    }
                }
            }
            Compute::Repack {
                log_rows,
                target,
                source,
                direction,
            } => self.repack(log_rows, target, source, direction),
        }
    }

    fn repack(&mut self, log_rows: u8, target: u32, source: u32, direction: Direction) {
        let per_row = self.width / 4;
        let data = self.data.as_chunks_mut().0;
        for row in 0..1 << log_rows {
            for part in 0..per_row {
                let at = |row: u32| row as usize * per_row + part;
                if direction == Direction::Widen {
                    (data[at(target + 2 * row)], data[at(target + 2 * row + 1)]) =
                        swap(data[at(source + row)], [0; 4]);
                } else {
                    let (low, high) =
                        swap(data[at(source + 2 * row)], data[at(source + 2 * row + 1)]);
                    data[at(target + row)] = if direction == Direction::LowHalves {
                        low
                    } else {
                        high
                    };
                }
            }
        }
    }

    fn words(&self, row: usize, log_rows: u8) -> Range<usize> {
        row * self.width..(row + (1 << log_rows)) * self.width
    }
}

#[inline(always)]
fn butterfly(
    arithmetic: impl Arithmetic,
    inverse: bool,
    (a, b): (Words, Words),
    w: Words,
) -> (Words, Words) {
    if inverse {
        return (
            arithmetic.add(a, b),
            arithmetic.mul(arithmetic.sub(a, b), w),
        );
    }
    let product = arithmetic.mul(b, w);
    (arithmetic.add(a, product), arithmetic.sub(a, product))
}

/// The two butterflies that a pass of two stages stands for, in order.
fn single_stages(operation: Compute) -> Option<[Compute; 2]> {
    let Compute::Butterfly {
        log_rows,
        target,
        source,
        modulus,
        twiddles,
        log_stride,
        pairing: Pairing::TwoStages,
        inverse,
    } = operation
    else {
        return None;
    };
    let upper = (Pairing::NarrowRows, log_stride);
    let lower = log_stride
        .checked_sub(1)
        .map_or((Pairing::WithinWords, 0), |stride| {
            (Pairing::NarrowRows, stride)
        });
    let [first, second] = if inverse {
        [lower, upper]
    } else {
        [upper, lower]
    };
    Some(
        [(first, source), (second, target)].map(|((pairing, log_stride), source)| {
            Compute::Butterfly {
                log_rows,
                target,
                source,
                modulus,
                twiddles,
                log_stride,
                pairing,
                inverse,
            }
        }),
    )
}

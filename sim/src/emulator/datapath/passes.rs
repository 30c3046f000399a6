//! What the compute, load and store instructions do to one group of lanes.

use std::ops::Range;

use keyloom_machine::Hardware;
use keyloom_machine::isa::{
    Addend, Compute, Direction, FactorSource, Memory, Operation, Pairing, Rows, TABLE_WORDS,
    stream_row,
};
use keyloom_machine::lane::{Lane, Reducer, Width};
use keyloom_machine::reduction::Reduction;

use super::conversion::{Sum, Sums};
use super::wide_words::{Solinas, WideMontgomery, WidePlain};
use super::words::{Arithmetic, Montgomery, Narrow, Plain, Words, swap};
use crate::emulator::decoder::Work;

/// Work under one modulus.
pub(super) enum Task<'a> {
    Pass(&'a Compute),
    /// One output of a conversion, and where to put it.
    Sum(&'a Sums, &'a Sum, &'a mut [u64]),
}

/// A few lanes' share of every memory, row after row.
pub(super) struct Lanes {
    width: usize,
    pub lane: Lane,
    pub data: Vec<u64>,
    stream: Vec<u64>,
    pub table: Vec<u64>,
    pub arena: Vec<u64>,
}

impl Lanes {
    pub fn new(hardware: &Hardware, width: usize) -> Self {
        Self {
            width,
            lane: *hardware.lane(),
            data: vec![0; hardware.data_rows() * width],
            stream: vec![0; hardware.stream_rows() * width],
            table: vec![0; hardware.table_rows() * TABLE_WORDS as usize],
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
                    .for_each(|stage| self.run(Task::Pass(stage), work.reduction)),
                None => self.run(Task::Pass(&pass), work.reduction),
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
            Operation::Permute(_) | Operation::Convert(_) | Operation::Control(_) => {
                unreachable!("{} is not for one group of lanes", work.operation)
            }
        }
    }

    pub fn run(&mut self, task: Task, reduction: Reduction) {
        let Lane {
            primes,
            auxiliary,
            plain_shift,
            ..
        } = self.lane;
        #[cfg(target_arch = "x86_64")]
        let Some(task) = (match reduction {
            Reduction::Narrow(prime) => super::avx2::compute(self, prime, task),
            Reduction::Wide(_) | Reduction::Plain => Some(task),
        }) else {
            return;
        };
        match reduction {
            Reduction::Narrow(prime) if primes.reducer == Reducer::Barrett => {
                self.perform(Narrow(prime), task)
            }
            Reduction::Narrow(prime) => self.perform(Montgomery(prime), task),
            Reduction::Wide(prime) if auxiliary.reducer == Reducer::Solinas => {
                self.perform(Solinas(prime), task)
            }
            Reduction::Wide(prime) => self.perform(WideMontgomery::new(prime), task),
            Reduction::Plain => match primes.width {
                Width::Narrow => self.perform(Plain(plain_shift), task),
                Width::Wide => self.perform(WidePlain, task),
            },
        }
    }

    /// Inlined, so that it takes on the vector instructions of its caller.
    #[inline(always)]
    pub fn perform(&mut self, arithmetic: impl Arithmetic, task: Task) {
        match task {
            Task::Pass(pass) => self.compute(arithmetic, pass),
            Task::Sum(sums, sum, result) => self.sum(arithmetic, sums, sum, result),
        }
    }

    #[inline(always)]
    fn compute(&mut self, arithmetic: impl Arithmetic, operation: &Compute) {
        let per_row = self.width / 4;
        let at = |row: u32| row as usize * per_row;
        let (data, stream) = (self.data.as_chunks_mut().0, self.stream.as_chunks().0);
        let row_bits = per_row.ilog2();
        let repeated = |first: u32, log_repeat: u8, index: usize| {
            stream[at(first)
                + (index >> row_bits >> log_repeat << row_bits)
                + (index & (per_row - 1))]
        };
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
                log_repeat,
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
                        FactorSource::Stream => repeated(stream_row(factor), log_repeat, index),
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
                log_repeat,
                second_log_repeat,
                ..
            } => {
                for index in 0..per_row << log_rows {
                    let mut sum = match addend_source {
                        Addend::Operand => data[at(operand) + index],
                        Addend::Scalar => [arithmetic.spread(addend.into()); 4],
                    };
                    for (source, streams, factor, log_repeat) in [
                        (source, streams, factor, log_repeat),
                        (
                            second_source,
                            second_streams,
                            second_factor,
                            second_log_repeat,
                        ),
                    ] {
                        let w = match streams {
                            true => repeated(stream_row(factor.into()), log_repeat, index),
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
                common,
                ..
            } => {
                let steps = 1 << (log_rows - 1);
                for step in 0..steps {
                    let lower = step + (step >> log_stride << log_stride);
                    let upper = lower + (1 << log_stride);
                    let entry = (steps + step) >> log_stride;
                    let index = entry >> u32::from(pairing == Pairing::NarrowRows);
                    let shared =
                        common.then(|| [self.table[(twiddles * TABLE_WORDS + index) as usize]; 4]);
                    for part in 0..per_row {
                        let (a, b) = (
                            data[at(source + lower) + part],
                            data[at(source + upper) + part],
                        );
                        let c = shared.unwrap_or_else(|| stream[at(twiddles + index) + part]);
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

    pub fn words(&self, row: usize, log_rows: u8) -> Range<usize> {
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
        common,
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
                common,
            }
        }),
    )
}

//! What each operation reads and writes, under which modulus, and in what order.
//!
//! The checks of legality, the compiler's waits and costs, and the emulator's timing all follow from this.

use super::{
    Addend, Compute, Convert, Direction, Executor, FactorSource, Load, Operation, Pairing, Permute,
    ROW_BITS, Store, TABLE_WORDS,
};

/// A place that holds rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Memory {
    /// The data banks.
    #[default]
    Data,
    /// The stream banks.
    Stream,
    /// The table of twiddle factors that all lanes share.
    Table,
    /// The part of HBM that this buffer register names.
    Buffer(u8),
}

/// A run of rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rows {
    /// Where they are.
    pub memory: Memory,
    /// The first of them.
    pub first: u32,
    /// log2 of their number.
    pub log_rows: u8,
}

/// What an operation does with the memories.
#[derive(Clone, Copy, Debug)]
pub struct Usage {
    /// The engine that executes it.
    pub engine: Executor,
    /// The index of its modulus.
    pub modulus: Option<u8>,
    /// What it takes its values from. A pass reads source `k` a cycle before source `k - 1`.
    pub sources: [Option<Rows>; 3],
    /// The rows that each core multiplies by.
    pub factors: [Option<Rows>; 2],
    /// What it writes.
    pub target: Rows,
    /// The order in which it visits those rows.
    pub walk: Walk,
}

/// The order in which an engine visits its rows.
#[derive(Clone, Copy, Debug)]
pub enum Walk {
    /// A row or a pair of rows in each cycle.
    Pass(Pass),
    /// Block by block, through the reorder buffers.
    Blocks(Permute),
    /// In order, a burst at a time.
    Bursts,
}

/// The steps of the compute engine over one instruction's rows.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pass {
    /// log2 of the steps.
    pub log_steps: u8,
    /// Products that each step adds to a sum.
    pub terms: u32,
    /// NTT stages that it does.
    pub stages: u32,
    /// Whether it treats the halves of a word apart.
    pub splits_words: bool,
    /// Whether it moves values between limbs of both widths.
    pub repacks: bool,
    /// Whether a row of factors serves several steps that would each have their own, or several lanes.
    pub shares_factors: bool,
    /// Whether a step reads a pair of the first source's rows, and nothing else.
    pub reads_pairs: bool,
    /// Whether a step writes a pair of rows.
    pub writes_pairs: bool,
    /// log2 of the distance between the rows of a pair.
    pub log_stride: u8,
    /// Whether its stages are those of an inverse NTT.
    pub inverse: bool,
}

impl Usage {
    /// All that it reads.
    pub fn reads(&self) -> impl Iterator<Item = Rows> + use<> {
        self.sources.into_iter().chain(self.factors).flatten()
    }

    /// The first source, which every operation has.
    pub fn source(&self) -> Rows {
        self.sources[0].expect("every operation has a source")
    }

    fn moving(engine: Executor, source: Rows, target: Rows, walk: Walk) -> Self {
        Self {
            engine,
            modulus: None,
            sources: [Some(source), None, None],
            factors: [None; 2],
            target,
            walk,
        }
    }
}

impl Operation {
    /// What it does with the memories, unless the scheduler executes it or it is a part of a conversion.
    pub fn usage(&self) -> Option<Usage> {
        match *self {
            Self::Compute(compute) => Some(compute.usage()),
            Self::Permute(permute) => Some(permute.usage()),
            Self::Load(load) => Some(load.usage()),
            Self::Store(store) => Some(store.usage()),
            Self::Convert(_) | Self::Control(_) => None,
        }
    }

    /// The index of the modulus that it names.
    pub fn modulus(&self) -> Option<u8> {
        if let Self::Convert(Convert::Output { modulus, .. }) = *self {
            return Some(modulus);
        }
        self.usage()?.modulus
    }
}

impl Compute {
    fn usage(self) -> Usage {
        let pass = |modulus, source, target, pass| Usage {
            modulus,
            ..Usage::moving(Executor::Compute, source, target, Walk::Pass(pass))
        };
        let sum = |log_steps, terms| Pass {
            log_steps,
            terms,
            ..Pass::default()
        };
        match self {
            Self::MulAdd {
                log_rows,
                target,
                source,
                modulus,
                operand,
                addend_source,
                factor_source,
                factor,
                log_repeat,
                ..
            } => {
                let steps = Pass {
                    shares_factors: log_repeat > 0,
                    ..sum(log_rows, 1)
                };
                let [target, source, operand] =
                    [target, source, operand].map(|first| data(first, log_rows));
                let reads_operand =
                    addend_source == Addend::Operand || factor_source == FactorSource::Operand;
                let streams = factor_source == FactorSource::Stream;
                Usage {
                    sources: [Some(source), reads_operand.then_some(operand), None],
                    factors: [
                        streams.then(|| stream(factor, log_rows.saturating_sub(log_repeat))),
                        None,
                    ],
                    ..pass(Some(modulus), source, target, steps)
                }
            }
            Self::MulAddTwo {
                log_rows,
                target,
                source,
                modulus,
                operand,
                addend_source,
                streams,
                second_streams,
                second_source,
                factor,
                second_factor,
                log_repeat,
                second_log_repeat,
                ..
            } => {
                let steps = Pass {
                    shares_factors: log_repeat > 0 || second_log_repeat > 0,
                    ..sum(log_rows, 2)
                };
                let [target, source, operand, second] =
                    [target, source, operand, second_source].map(|first| data(first, log_rows));
                let operand = (addend_source == Addend::Operand).then_some(operand);
                Usage {
                    sources: [Some(source), operand, Some(second)],
                    factors: [
                        (streams, factor, log_repeat),
                        (second_streams, second_factor, second_log_repeat),
                    ]
                    .map(|(streams, factor, log_repeat)| {
                        streams.then(|| stream(factor.into(), log_rows.saturating_sub(log_repeat)))
                    }),
                    ..pass(Some(modulus), source, target, steps)
                }
            }
            Self::Butterfly {
                log_rows,
                target,
                source,
                modulus,
                twiddles,
                log_stride,
                pairing,
                inverse,
                common,
            } => {
                let steps = Pass {
                    log_steps: log_rows.saturating_sub(1),
                    terms: 0,
                    stages: 1 + u32::from(pairing == Pairing::TwoStages),
                    splits_words: pairing != Pairing::WideRows,
                    repacks: false,
                    shares_factors: common,
                    reads_pairs: true,
                    writes_pairs: true,
                    log_stride,
                    inverse,
                };
                let [source, target] = [source, target].map(|first| data(first, log_rows));
                let twiddles = match common {
                    true => table(twiddles, table_log_rows(log_rows)),
                    false => stream(twiddles.into(), log_rows),
                };
                Usage {
                    factors: [Some(twiddles), None],
                    ..pass(Some(modulus), source, target, steps)
                }
            }
            Self::Repack {
                log_rows,
                target,
                source,
                direction,
            } => {
                let widens = direction == Direction::Widen;
                let steps = Pass {
                    repacks: true,
                    reads_pairs: !widens,
                    writes_pairs: widens,
                    ..sum(log_rows, 0)
                };
                let source = data(source, log_rows + u8::from(!widens));
                pass(
                    None,
                    source,
                    data(target, log_rows + u8::from(widens)),
                    steps,
                )
            }
        }
    }
}

impl Permute {
    /// Rows in a block.
    pub fn block_rows(self) -> u32 {
        1 << self.slot_bits.saturating_sub(u8::from(!self.wide))
    }

    fn usage(self) -> Usage {
        let [source, target] = [self.source, self.target].map(|first| data(first, self.log_rows));
        Usage::moving(Executor::Permute, source, target, Walk::Blocks(self))
    }
}

impl Load {
    fn usage(self) -> Usage {
        let target = match (self.common, self.stream) {
            (false, false) => data(self.row, self.log_rows),
            (false, true) => stream(self.row.into(), self.log_rows),
            (true, false) => table(self.row, self.log_rows),
            // No run has a single row, so this is illegal.
            (true, true) => table(self.row, 0),
        };
        let source = buffer(self.buffer, self.offset, self.log_rows);
        Usage::moving(Executor::Load, source, target, Walk::Bursts)
    }
}

impl Store {
    fn usage(self) -> Usage {
        let source = data(self.row, self.log_rows);
        let target = buffer(self.buffer, self.offset, self.log_rows);
        Usage::moving(Executor::Store, source, target, Walk::Bursts)
    }
}

/// The stream row that a factor's field names. Its higher bits are ignored.
pub fn stream_row(factor: u64) -> u32 {
    (factor % (1 << ROW_BITS)) as u32
}

/// log2 of the table's rows that hold a word for each row of a limb.
pub fn table_log_rows(log_rows: u8) -> u8 {
    log_rows.saturating_sub(TABLE_WORDS.ilog2() as u8).max(1)
}

pub(super) fn data(first: u32, log_rows: u8) -> Rows {
    Rows {
        memory: Memory::Data,
        first,
        log_rows,
    }
}

fn stream(factor: u64, log_rows: u8) -> Rows {
    Rows {
        memory: Memory::Stream,
        ..data(stream_row(factor), log_rows)
    }
}

fn table(first: u32, log_rows: u8) -> Rows {
    Rows {
        memory: Memory::Table,
        ..data(first, log_rows)
    }
}

fn buffer(index: u8, offset: u32, log_rows: u8) -> Rows {
    Rows {
        memory: Memory::Buffer(index),
        ..data(offset, log_rows)
    }
}

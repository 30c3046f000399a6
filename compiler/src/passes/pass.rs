//! One pass of an engine over whole limbs, and the instruction that it becomes once they have rows.

use keyloom_machine::isa::{Addend, Compute, Direction, FactorSource, Operation, Pairing, Permute};
use keyloom_machine::lane::Width;

use super::Limb;
use crate::geometry::Geometry;
use crate::target::Modulus;

/// What a pass adds to.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Start {
    Scalar(u64),
    Limb(Limb),
}

/// What a pass multiplies by, as the cores take it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Factor {
    Scalar(u64),
    /// A limb in the stream banks, and log2 of the rows that each of its own serves.
    Stream(Limb, u32),
    /// A limb in the data banks. The pass then starts from a scalar, and has one term.
    Data(Limb),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub source: Limb,
    pub factor: Factor,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Pass {
    Sum {
        modulus: Modulus,
        start: Start,
        first: Term,
        second: Option<Term>,
    },
    Stage {
        modulus: Modulus,
        source: Limb,
        twiddles: Limb,
        /// Whether they are in the hub's table.
        common: bool,
        pairing: Pairing,
        log_stride: u32,
        inverse: bool,
    },
    Repack {
        source: Limb,
        direction: Direction,
    },
    /// Into the order of this phase of the NTT from that of the one before, or back.
    Exchange {
        source: Limb,
        phase: usize,
        inverse: bool,
    },
    Automorphism {
        source: Limb,
        element: u32,
    },
}

impl Start {
    pub fn limb(self) -> Option<Limb> {
        match self {
            Self::Scalar(_) => None,
            Self::Limb(limb) => Some(limb),
        }
    }
}

impl Factor {
    pub fn data(self) -> Option<Limb> {
        match self {
            Self::Data(limb) => Some(limb),
            Self::Scalar(_) | Self::Stream(..) => None,
        }
    }

    fn log_repeat(self) -> u8 {
        match self {
            Self::Stream(_, log_repeat) => log_repeat as u8,
            Self::Scalar(_) | Self::Data(_) => 0,
        }
    }

    fn stream(self) -> Option<Limb> {
        match self {
            Self::Stream(limb, _) => Some(limb),
            Self::Scalar(_) | Self::Data(_) => None,
        }
    }
}

impl Pass {
    /// The running sum comes first, so that its terms are computed in order.
    pub fn inputs(&self) -> impl DoubleEndedIterator<Item = Limb> + use<> {
        let inputs = match *self {
            Self::Sum {
                start,
                first,
                second,
                ..
            } => [
                start.limb().or(first.factor.data()),
                Some(first.source),
                first.factor.stream(),
                second.map(|term| term.source),
                second.and_then(|term| term.factor.stream()),
            ],
            Self::Stage {
                source, twiddles, ..
            } => [Some(source), Some(twiddles), None, None, None],
            Self::Repack { source, .. }
            | Self::Exchange { source, .. }
            | Self::Automorphism { source, .. } => [Some(source), None, None, None, None],
        };
        inputs.into_iter().flatten()
    }

    /// Whether its result may take the rows of an input.
    pub fn works_in_place(&self) -> bool {
        match self {
            Self::Sum { .. } | Self::Stage { .. } | Self::Exchange { .. } => true,
            Self::Repack { .. } | Self::Automorphism { .. } => false,
        }
    }

    /// Its instruction, for a result of that width at row `target`.
    pub fn operation(
        self,
        geometry: &Geometry,
        (width, target): (Width, u32),
        row: impl Fn(Limb) -> u32,
    ) -> Operation {
        let log_rows = geometry.log_rows(width) as u8;
        let permute = |source| Permute {
            log_rows,
            target,
            source: row(source),
            wide: width == Width::Wide,
            slot_bits: geometry.block_bits() as u8,
            field_bits: 0,
            field_shift: 0,
            inverse: false,
            galois: 1,
        };
        match self {
            Self::Sum {
                modulus,
                start,
                first,
                second,
            } => sum((log_rows, target, modulus.index), start, first, second, row).into(),
            Self::Stage {
                modulus,
                source,
                twiddles,
                common,
                pairing,
                log_stride,
                inverse,
            } => Operation::Compute(Compute::Butterfly {
                log_rows,
                target,
                source: row(source),
                modulus: modulus.index,
                twiddles: row(twiddles),
                log_stride: log_stride as u8,
                pairing,
                inverse,
                common,
            }),
            Self::Repack { source, direction } => Operation::Compute(Compute::Repack {
                log_rows: geometry.log_rows(Width::Narrow) as u8,
                target,
                source: row(source),
                direction,
            }),
            Self::Exchange {
                source,
                phase,
                inverse,
            } => Operation::Permute(Permute {
                field_bits: geometry.phases[phase].stages as u8,
                field_shift: geometry.phases[phase].remaining as u8,
                inverse,
                ..permute(source)
            }),
            Self::Automorphism { source, element } => Operation::Permute(Permute {
                galois: element,
                ..permute(source)
            }),
        }
    }
}

fn sum(
    (log_rows, target, modulus): (u8, u32, u8),
    start: Start,
    first: Term,
    second: Option<Term>,
    row: impl Fn(Limb) -> u32,
) -> Compute {
    let (addend_source, addend) = match start {
        Start::Scalar(scalar) => (Addend::Scalar, scalar),
        Start::Limb(_) => (Addend::Operand, 0),
    };
    let fields = |term: Term| match term.factor {
        Factor::Scalar(scalar) => (FactorSource::Scalar, scalar),
        Factor::Stream(limb, _) => (FactorSource::Stream, row(limb).into()),
        Factor::Data(_) => (FactorSource::Operand, 0),
    };
    let (source, (factor_source, factor)) = (row(first.source), fields(first));
    let operand = start.limb().or(first.factor.data()).map_or(0, &row);
    let Some(second) = second else {
        return Compute::MulAdd {
            log_rows,
            target,
            source,
            modulus,
            operand,
            addend_source,
            factor_source,
            addend,
            factor,
            log_repeat: first.factor.log_repeat(),
        };
    };
    let (second_factor_source, second_factor) = fields(second);
    Compute::MulAddTwo {
        log_rows,
        target,
        source,
        modulus,
        operand,
        addend_source,
        streams: factor_source == FactorSource::Stream,
        second_streams: second_factor_source == FactorSource::Stream,
        second_source: row(second.source),
        addend: addend as u32,
        factor: factor as u32,
        second_factor: second_factor as u32,
        log_repeat: first.factor.log_repeat(),
        second_log_repeat: second.factor.log_repeat(),
    }
}

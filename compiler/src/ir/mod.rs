//! One sequence as whole steps on limbs: sums of products, transforms and automorphisms.
//!
//! A step says what is computed, exactly, and nothing of how many passes that takes or where its limbs lie.

mod fold;
mod text;

use keyloom_machine::isa::Direction;
use keyloom_machine::lane::Width;

use crate::target::Modulus;

/// The result of a step, by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Limb(pub usize);

/// The first row of a limb in HBM.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub buffer: u8,
    pub offset: u32,
}

/// Where a limb rests between sequences.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Home {
    Hbm(Place),
    /// The first of its data rows.
    Chip(u32),
}

/// What a sum starts from. It is reduced.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Sum {
    Scalar(u64),
    Limb(Limb),
}

impl Sum {
    pub const ZERO: Self = Self::Scalar(0);

    /// The limb of a sum that has had a term added.
    pub fn limb(self) -> Limb {
        match self {
            Self::Limb(limb) => limb,
            Self::Scalar(_) => unreachable!("every sum has a term"),
        }
    }
}

impl From<Limb> for Sum {
    fn from(limb: Limb) -> Self {
        Self::Limb(limb)
    }
}

/// What a limb is multiplied by. It is reduced.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Factor {
    Scalar(u64),
    /// A limb of a key or a plaintext.
    Stored(Place),
    /// The same, of which only one row in each run of `2^log_repeat` equal ones is stored.
    Repeated {
        place: Place,
        log_repeat: u32,
    },
    Limb(Limb),
    /// A limb over the cores' radix, which is how they multiply by it.
    OverRadix(Limb),
}

#[derive(Clone, Debug)]
pub(crate) enum Step {
    /// A limb of a ciphertext.
    Given(Home),
    /// A limb of a plaintext that is added. Only a sum may use it, as its start or with a scalar factor.
    Stored(Place),
    /// `start + sum(limb * factor)`. A term's limb may be a residue of another prime.
    Sum {
        modulus: Modulus,
        start: Sum,
        terms: Vec<(Limb, Factor)>,
    },
    /// The NTT, or N times its inverse.
    Transform {
        modulus: Modulus,
        inverse: bool,
        source: Limb,
    },
    /// `X -> X^element`, in NTT form.
    Automorphism { source: Limb, element: u32 },
    /// A narrow limb as a wide one, or a half of each value of a wide limb.
    Repack { source: Limb, direction: Direction },
}

/// The steps of a sequence, each after its operands.
///
/// A step is computed when something first needs it, unless it is *settled*: settled steps are computed
/// in the order of their settling. That is how a sequence keeps few limbs alive at once.
#[derive(Debug, Default)]
pub(crate) struct Ir {
    pub steps: Vec<(Width, Step)>,
    pub settled: Vec<Limb>,
    pub results: Vec<(Limb, Home)>,
}

impl Ir {
    pub fn push(&mut self, width: Width, step: Step) -> Limb {
        self.steps.push((width, step));
        Limb(self.steps.len() - 1)
    }

    pub fn width(&self, limb: Limb) -> Width {
        self.steps[limb.0].0
    }

    /// Computes `limb` after all that was settled before, and before all that is settled later.
    pub fn settle(&mut self, limb: Limb) -> Limb {
        self.settled.push(limb);
        limb
    }

    /// Makes `limb` a result. It leaves as soon as the settled limbs that it needs are there.
    pub fn deliver(&mut self, limb: Limb, home: Home) {
        self.results.push((limb, home));
    }
}

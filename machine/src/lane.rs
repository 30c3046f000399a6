//! The kinds of lane. Each is a value, from which the other layers derive all that they do differently.

use std::ops::RangeInclusive;

use serde::Serialize;

/// How residues lie in a lane's 64-bit word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Width {
    /// Two of up to 32 bits.
    Narrow,
    /// One of up to 62 bits.
    Wide,
}

impl Width {
    /// The most bits in a residue.
    pub const fn bits(self) -> u32 {
        match self {
            Self::Narrow => 32,
            Self::Wide => 62,
        }
    }

    /// Residues in a word.
    pub const fn per_word(self) -> u32 {
        u64::BITS / self.bits()
    }
}

/// How a product is brought below its modulus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Reducer {
    /// By a reciprocal, for any odd modulus.
    Barrett,
    /// By two folds, for the moduli just below 2^62 that KLSS uses.
    Solinas,
    /// By clearing the product's low bits, a digit at a time.
    Montgomery {
        /// Bits in a digit. The modulus must be 1 modulo two to this power.
        digit_bits: u32,
        /// Each product comes divided by two to this power.
        radix_bits: u32,
        /// The rounds that clear those bits. One that clears more than a digit saves DSPs, and takes longer.
        rounds: u32,
    },
}

/// What a lane does with one class of moduli.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Arithmetic {
    /// The size of the residues.
    pub width: Width,
    /// The fewest bits in a modulus.
    pub least_bits: u32,
    /// The reduction.
    pub reducer: Reducer,
    /// Products that one pass can add to a sum.
    pub terms: u32,
    /// NTT stages that one pass can do.
    pub stages: u32,
}

impl Arithmetic {
    /// The sizes of the moduli that it takes.
    pub const fn sizes(self) -> RangeInclusive<u32> {
        self.least_bits..=self.width.bits()
    }

    /// Every modulus must be 1 modulo two to this power.
    pub const fn digit_bits(self) -> u32 {
        match self.reducer {
            Reducer::Barrett => 1,
            Reducer::Solinas => SOLINAS_STEP_BITS,
            Reducer::Montgomery { digit_bits, .. } => digit_bits,
        }
    }

    /// Each product comes divided by two to this power.
    pub const fn radix_bits(self) -> u32 {
        match self.reducer {
            Reducer::Barrett | Reducer::Solinas => 0,
            Reducer::Montgomery { radix_bits, .. } => radix_bits,
        }
    }

    /// Whether it can work modulo `modulus`.
    pub fn takes(self, modulus: u64) -> bool {
        let is_near_top = || (1 << self.width.bits()) - modulus + 1 < 1 << SOLINAS_DELTA_BITS;
        self.sizes()
            .contains(&(u64::BITS - modulus.leading_zeros()))
            && modulus % (1 << self.digit_bits()) == 1
            && (self.reducer != Reducer::Solinas || is_near_top())
    }
}

/// A Solinas modulus is `2^62 - delta`, where `delta` fits in this many bits.
pub const SOLINAS_DELTA_BITS: u32 = 26;
const SOLINAS_STEP_BITS: u32 = 17;

const SOLINAS: Arithmetic = Arithmetic {
    width: Width::Wide,
    least_bits: Width::Wide.bits(),
    reducer: Reducer::Solinas,
    terms: 1,
    stages: 1,
};

/// An NTT prime is 1 mod 2N, so digits of 11 bits suit every ring degree from 2^10 up.
const ANY_NTT_PRIME: Arithmetic = Arithmetic {
    width: Width::Wide,
    least_bits: 12,
    reducer: Reducer::Montgomery {
        digit_bits: 11,
        radix_bits: Width::Wide.bits(),
        rounds: 6,
    },
    terms: 1,
    stages: 1,
};

const FOUR_ROUNDS: Arithmetic = Arithmetic {
    reducer: Reducer::Montgomery {
        digit_bits: ANY_NTT_PRIME.digit_bits(),
        radix_bits: ANY_NTT_PRIME.radix_bits(),
        rounds: 4,
    },
    ..ANY_NTT_PRIME
};

/// A second engine in each lane, for sums of limbs times scalars. It multiplies 32-bit digits, which are
/// narrow residues or the halves of wide ones, by weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Converter {
    /// The size of the residues.
    pub width: Width,
    /// Pairs of digits in a step. Each pair takes one multiplier.
    pub pairs: u32,
    /// The most steps in a sum.
    pub steps: u32,
    /// Each sum comes divided by two to this power.
    pub radix_bits: u32,
    /// The Montgomery rounds that divide it.
    pub rounds: u32,
    /// Cycles from the last step of a sum to its result. The generator refuses a pipeline that has another.
    pub latency: u32,
}

impl Converter {
    /// The bits in a digit, and in the part of a weight that one step takes.
    pub const DIGIT_BITS: u32 = 32;
    /// An addend counts two to this power times, because it enters by the middle of Karatsuba's three sums.
    pub const ADDEND_SHIFT: u32 = Self::DIGIT_BITS / 2;
    /// The most results of one conversion.
    pub const MOST_OUTPUTS: usize = 8;

    /// Digits in a residue, and parts in a weight.
    pub const fn digits(self) -> u32 {
        self.width.bits().div_ceil(Self::DIGIT_BITS)
    }

    /// Sources that a step takes.
    pub const fn terms_a_step(self) -> u32 {
        2 * self.pairs / self.digits()
    }

    /// The most sources of one conversion.
    pub const fn most_terms(self) -> usize {
        (self.steps * self.terms_a_step()) as usize
    }

    /// The steps of a sum of that many terms.
    pub const fn steps_for(self, terms: usize) -> u32 {
        (terms as u32).div_ceil(self.terms_a_step())
    }

    /// Cycles for one row of a conversion. Each half of each result is a sum, and one more sum for each
    /// residue of the word finds the products of the paired digits, which the others must leave out.
    pub const fn row_cycles(self, terms: usize, outputs: usize) -> u32 {
        self.steps_for(terms) * (self.width.per_word() + 2 * outputs as u32)
    }
}

/// One kind of lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lane {
    /// For the primes of Q and P. Plain integers have the same width.
    pub primes: Arithmetic,
    /// For the primes of KLSS's modulus T.
    pub auxiliary: Arithmetic,
    /// Cycles from its operands to its results. The generator refuses a pipeline that has another.
    pub latency: u32,
    /// The low bits that a product of plain integers drops.
    pub plain_shift: u32,
    /// Cycles by which the second core's factor is read after the first's, which spares a delay line.
    pub factor_lag: u32,
    /// The conversion engine, if it has one.
    pub converter: Option<Converter>,
    /// Whether factors that repeat from row to row, or from lane to lane, need be loaded only once.
    pub shares_factors: bool,
    /// Lanes on each of the U280's dies when there are 256.
    pub(crate) full_card: [usize; 3],
}

impl Lane {
    /// The paper's lane: a Barrett core for each half of a word.
    pub const BARRETT: Self = Self {
        primes: Arithmetic {
            width: Width::Narrow,
            least_bits: 20,
            reducer: Reducer::Barrett,
            terms: 1,
            stages: 1,
        },
        auxiliary: SOLINAS,
        latency: 25,
        plain_shift: Width::Narrow.bits(),
        factor_lag: 0,
        converter: None,
        shares_factors: false,
        // The HBM's die also holds the memory interconnect, so it takes fewer lanes.
        full_card: [76, 90, 90],
    };

    /// Two Montgomery cores in a row for each half of a word.
    pub const TWO_CORES: Self = Self {
        primes: Arithmetic {
            reducer: Reducer::Montgomery {
                digit_bits: 17,
                radix_bits: 34,
                rounds: 2,
            },
            terms: 2,
            stages: 2,
            ..Self::BARRETT.primes
        },
        latency: 39,
        // The middle die has DSPs for only 89 of these.
        full_card: [77, 89, 90],
        ..Self::BARRETT
    };

    /// One Montgomery core for the whole word. To it, KLSS's primes are like any others.
    pub const WIDE: Self = Self {
        primes: ANY_NTT_PRIME,
        auxiliary: ANY_NTT_PRIME,
        latency: 28,
        plain_shift: Width::Wide.bits(),
        ..Self::BARRETT
    };

    /// Two leaner cores, with no Solinas path, beside a converter. KLSS runs on narrow primes.
    pub const CONVERTING: Self = Self {
        auxiliary: Self::TWO_CORES.primes,
        latency: 28,
        plain_shift: Self::TWO_CORES.primes.radix_bits(),
        factor_lag: 15,
        converter: Some(Converter {
            width: Width::Narrow,
            pairs: 3,
            steps: 4,
            radix_bits: 38,
            rounds: 2,
            latency: 18,
        }),
        shares_factors: true,
        full_card: [79, 87, 90],
        ..Self::TWO_CORES
    };

    /// A wide core that leaves DSPs for a converter.
    pub const WIDE_CONVERTING: Self = Self {
        primes: FOUR_ROUNDS,
        auxiliary: FOUR_ROUNDS,
        latency: 29,
        converter: Some(Converter {
            width: Width::Wide,
            pairs: 2,
            steps: 8,
            radix_bits: 39,
            rounds: 3,
            latency: 23,
        }),
        shares_factors: true,
        full_card: Self::CONVERTING.full_card,
        ..Self::WIDE
    };

    /// Every kind.
    pub const ALL: [Self; 5] = [
        Self::BARRETT,
        Self::TWO_CORES,
        Self::WIDE,
        Self::CONVERTING,
        Self::WIDE_CONVERTING,
    ];

    /// Its place in [`Lane::ALL`].
    pub fn kind(&self) -> usize {
        let kind = Self::ALL.iter().position(|kind| kind == self);
        kind.expect("every lane is listed")
    }

    /// Cores that a value passes through. Each has its own factor, and so its own copy of the stream rows.
    pub fn cores(&self) -> u32 {
        self.primes.terms.max(self.primes.stages)
    }

    /// Data rows that a pass can read in each cycle: a running sum, and a source for each term.
    pub fn data_operands(&self) -> u32 {
        1 + self.primes.terms
    }

    /// Whether its words have halves that it can pair with each other.
    pub fn splits_words(&self) -> bool {
        self.primes.width == Width::Narrow
    }

    /// Whether it works on limbs of both widths, and repacks one as the other.
    pub fn mixes_widths(&self) -> bool {
        self.primes.width != self.auxiliary.width
    }

    /// The arithmetic that it uses for residues of that width.
    pub fn arithmetic(&self, width: Width) -> Arithmetic {
        if width == self.primes.width {
            self.primes
        } else {
            self.auxiliary
        }
    }
}

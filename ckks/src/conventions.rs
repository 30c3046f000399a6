//! Where libraries differ. The golden model and the accelerator's sequences read one table of rules.

use serde::Serialize;

/// Whose choices to follow where libraries differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Conventions {
    /// Centred digits, and slots ordered by powers of 5.
    #[default]
    Keyloom,
    /// Microsoft SEAL's: digits from 0 up, and slots ordered by powers of 3.
    Seal,
    /// OpenFHE 1.2's. They are 1.5's, but for the scale of a product with a plaintext.
    #[serde(rename = "openfhe-1.2")]
    OpenFhe12,
    /// Those of OpenFHE 1.3 to 1.5: nothing is centred or rounded, and a rotation permutes last.
    #[serde(rename = "openfhe-1.5")]
    OpenFhe15,
    /// OpenFHE 1.6's. A rotation permutes before its ModDown, and P may have a prime more.
    #[serde(rename = "openfhe-1.6")]
    OpenFhe16,
}

/// When a rotation applies its automorphism.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Permutes {
    /// Before the key switch, whose key goes from `s(X^g)` to `s`.
    First,
    /// Between the inner products and ModDown. The key goes from `s` to `s(X^(1/g))`.
    Sums,
    /// After the key switch, with the same key as for `Sums`.
    Last,
}

/// What a library does, wherever that changes a bit of a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rules {
    /// The library's name.
    pub library: &'static str,
    /// Stands for the library in a set's identity. Releases that share their keys share it.
    pub(crate) file_code: u64,
    /// Slots are ordered by its powers.
    pub(crate) generator: u32,
    /// Whether ModUp centres its terms.
    pub centres_digits: bool,
    /// Whether a key switch's ModDown rounds. If not, it subtracts a plain base conversion.
    pub rounds_mod_down: bool,
    /// When a rotation permutes.
    pub permutes: Permutes,
    /// Whether zero is encrypted modulo PQ, and divided by P. If not, a public key is modulo Q only.
    pub encrypts_over_p: bool,
    /// Whether encoding transforms only the slots in use, and not the whole ring.
    pub(crate) encodes_by_slots: bool,
    /// Whether a set may have no P, as SEAL's chain of one prime and OpenFHE's BV don't.
    pub(crate) may_lack_p: bool,
    /// P has at least so many bits more than the largest digit, where the library derives it.
    pub(crate) spare_p_bits: u32,
    /// Whether a fixed scale's degree is raised by the last primes, and not by the scale.
    pub lifts_by_primes: bool,
    /// Whether a product with a plaintext is labelled with the square of the ciphertext's scale.
    pub squares_plain_scale: bool,
}

const KEYLOOM: Rules = Rules {
    library: "Keyloom",
    file_code: 0,
    generator: 5,
    centres_digits: true,
    rounds_mod_down: true,
    permutes: Permutes::First,
    encrypts_over_p: true,
    encodes_by_slots: false,
    may_lack_p: false,
    spare_p_bits: 0,
    lifts_by_primes: false,
    squares_plain_scale: false,
};

const SEAL: Rules = Rules {
    library: "SEAL",
    file_code: 1,
    generator: 3,
    centres_digits: false,
    may_lack_p: true,
    ..KEYLOOM
};

const OPENFHE_12: Rules = Rules {
    library: "OpenFHE 1.2",
    file_code: 2,
    centres_digits: false,
    rounds_mod_down: false,
    permutes: Permutes::Last,
    encrypts_over_p: false,
    encodes_by_slots: true,
    may_lack_p: true,
    ..KEYLOOM
};

const OPENFHE_15: Rules = Rules {
    library: "OpenFHE 1.5",
    squares_plain_scale: true,
    ..OPENFHE_12
};

const OPENFHE_16: Rules = Rules {
    library: "OpenFHE 1.6",
    permutes: Permutes::Sums,
    spare_p_bits: 4,
    lifts_by_primes: true,
    ..OPENFHE_15
};

impl Rules {
    /// The automorphisms before and after the products with the key of `element`. One of them is 1.
    pub fn around_key(&self, element: u32) -> [u32; 2] {
        match self.permutes {
            Permutes::First => [element, 1],
            Permutes::Sums | Permutes::Last => [1, element],
        }
    }
}

impl Conventions {
    /// What they amount to.
    #[doc(hidden)]
    pub fn rules(self) -> &'static Rules {
        match self {
            Self::Keyloom => &KEYLOOM,
            Self::Seal => &SEAL,
            Self::OpenFhe12 => &OPENFHE_12,
            Self::OpenFhe15 => &OPENFHE_15,
            Self::OpenFhe16 => &OPENFHE_16,
        }
    }
}

//! What a file says about its contents, apart from the parameters.

use std::fmt;

use keyloom_ckks::{Params, SecretKey};

/// Names a secret key, so that files of different secrets can be told apart.
///
/// It is a one-way hash. It lets someone test a guess of the whole secret, as the public key does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fingerprint(pub(crate) [u8; Self::BYTES]);

impl Fingerprint {
    pub(crate) const BYTES: usize = 16;

    /// The fingerprint of a secret key of these parameters.
    pub fn of(params: &Params, secret: &SecretKey) -> Self {
        // Files carry this hash, so its recipe must never change.
        let mut state = blake2b_simd::Params::new()
            .hash_length(Self::BYTES)
            .personal(b"Keyloom secret")
            .to_state();
        state.update(&params.identity());
        // The coefficients are so small that one prime's residues determine them.
        for residue in secret.poly().wide_limb(params.wide_p().len()).iter() {
            state.update(&residue.to_le_bytes());
        }
        let mut bytes = [0; Self::BYTES];
        bytes.copy_from_slice(state.finalize().as_bytes());
        Self(bytes)
    }
}

/// 32 hexadecimal digits.
impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", u128::from_be_bytes(self.0))
    }
}

/// How many of a ciphertext's slots matter. SEAL's format has no room for either number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lengths {
    /// How many numbers there are, if the slots after them are known to hold zero, as when it is fresh.
    pub encrypted: Option<usize>,
    /// The length that a program gives the value. The slots after that may hold anything.
    pub declared: Option<usize>,
}

impl Lengths {
    /// Each is from 1 to the number of slots, where it is known.
    pub fn new(encrypted: Option<usize>, declared: Option<usize>) -> Self {
        Self {
            encrypted,
            declared,
        }
    }

    /// How many values there are, by either count.
    pub fn known(self) -> Option<usize> {
        self.declared.or(self.encrypted)
    }

    /// A length that no ciphertext of these parameters can have.
    pub(crate) fn impossible(self, params: &Params) -> Option<usize> {
        let mut known = self.encrypted.into_iter().chain(self.declared);
        known.find(|length| !(1..=params.slots()).contains(length))
    }
}

/// The release of SEAL that wrote a file. No release loads the files of a later one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SealVersion {
    pub major: u8,
    pub minor: u8,
}

/// Each format fills in what it has room for.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Label {
    pub secret: Option<Fingerprint>,
    pub lengths: Lengths,
    pub seal_version: Option<SealVersion>,
}

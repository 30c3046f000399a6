//! The few operations that every program is reduced to.

use std::collections::BTreeSet;

use keyloom_ckks::KeyId;
use num_bigint::BigInt;
use num_traits::FromPrimitive;

/// The device names each key through buffer registers, and has only enough for this many at once.
pub(crate) const MAX_KEYS_IN_A_STEP: usize = 29;

/// The result of a step, by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Id(pub usize);

/// A whole number that a float holds exactly, however large, times up to two words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Integer {
    float: u64,
    words: [u64; 2],
}

impl Integer {
    pub fn round(value: f64) -> Self {
        Self {
            float: value.round().to_bits(),
            words: [1; 2],
        }
    }

    /// Exact for powers of two and for two other factors. Any more are rounded into the float.
    pub fn times(mut self, factor: u64) -> Self {
        match self.words.iter_mut().find(|word| **word == 1) {
            Some(word) if !factor.is_power_of_two() => *word = factor,
            _ => self.float = (f64::from_bits(self.float) * factor as f64).to_bits(),
        }
        self
    }

    /// The nearest float, more or less.
    pub fn value(self) -> f64 {
        f64::from_bits(self.float) * self.words[0] as f64 * self.words[1] as f64
    }
}

impl From<Integer> for BigInt {
    fn from(integer: Integer) -> Self {
        let float = Self::from_f64(f64::from_bits(integer.float)).expect("constants are finite");
        float * integer.words[0] * integer.words[1]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Weight {
    Integer(Integer),
    /// The index of a plaintext in the program, or of its buffer in a block.
    Plain(usize),
}

impl Weight {
    pub fn integer(value: f64) -> Self {
        Self::Integer(Integer::round(value))
    }
}

/// Operands above the level of the result lose their upper primes, except where the step rescales.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Step {
    Input,
    /// `offset + sum(operand * weight)`.
    Combine {
        terms: Vec<(Id, Weight)>,
        offset: Option<Weight>,
    },
    Mul(Id, Id),
    /// Divides by all the primes above the result's level.
    Rescale(Id),
    /// An automorphism and its key switch.
    Galois(Id, u32),
    KeySwitch(Id, KeyId),
    /// Takes an input that is given as coefficients to NTT form.
    Ntt(Id),
    /// `addend + sum(a * b)`, relinearised and rescaled by one division.
    Products {
        pairs: Vec<[Id; 2]>,
        addend: Option<Id>,
    },
    /// `sum(giant(plaintext * baby(operand)))`, rescaled. Each plaintext has its two Galois elements.
    Matrix {
        operand: Id,
        plaintexts: usize,
        elements: Vec<[u32; 2]>,
    },
    /// From the centred residues modulo q_0 to every prime.
    Raise(Id),
    /// The same times a factor, and the switch from the sparse secret, which takes the result as one digit.
    RaiseAndSwitch(Id, u32),
}

impl Step {
    pub fn operands(&self) -> Vec<Id> {
        let mut operands = Vec::new();
        self.clone().rename(|id| operands.push(*id), |_| {});
        operands
    }

    pub fn plaintexts(&self) -> Vec<usize> {
        let mut plaintexts = Vec::new();
        self.clone().rename(|_| {}, |index| plaintexts.push(*index));
        plaintexts
    }

    pub fn keys(&self) -> Vec<KeyId> {
        match *self {
            Self::Mul(..) | Self::Products { .. } => vec![KeyId::Relinearise],
            Self::Galois(_, element) => vec![KeyId::Galois(element)],
            Self::KeySwitch(_, key) => vec![key],
            Self::RaiseAndSwitch(..) => vec![KeyId::FromSparse],
            Self::Matrix { ref elements, .. } => {
                let moving = elements.iter().flatten().filter(|&&element| element != 1);
                let keys: BTreeSet<KeyId> = moving.map(|&element| KeyId::Galois(element)).collect();
                keys.into_iter().collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn rename(
        &mut self,
        mut operand: impl FnMut(&mut Id),
        mut plaintext: impl FnMut(&mut usize),
    ) {
        match self {
            Self::Input => {}
            Self::Combine { terms, offset } => {
                terms.iter_mut().for_each(|(id, _)| operand(id));
                for weight in terms.iter_mut().map(|(_, weight)| weight).chain(offset) {
                    if let Weight::Plain(index) = weight {
                        plaintext(index);
                    }
                }
            }
            Self::Mul(a, b) => [a, b].into_iter().for_each(operand),
            Self::Products { pairs, addend } => {
                pairs.iter_mut().flatten().chain(addend).for_each(operand)
            }
            Self::Matrix {
                operand: id,
                plaintexts,
                ..
            } => {
                operand(id);
                plaintext(plaintexts);
            }
            Self::Raise(a)
            | Self::RaiseAndSwitch(a, _)
            | Self::Rescale(a)
            | Self::Galois(a, _)
            | Self::KeySwitch(a, _)
            | Self::Ntt(a) => operand(a),
        }
    }
}

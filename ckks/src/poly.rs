//! Polynomials, plaintexts and ciphertexts. All rest in NTT form.

use std::borrow::Cow;
use std::fmt;

use crate::modular::reverse;
use crate::ring::Limb;
use crate::{Level, Params};

/// A polynomial as one limb a prime, each of N residues in `[0, q)`.
///
/// Values use the primes `[q_0, q_1, ...]`, and keys `[P..., q_0, q_1, ...]`. Residues are held in
/// 32 bits if the parameters are [narrow](Params::is_narrow), and otherwise in 64.
#[derive(Clone, PartialEq, Eq)]
pub struct Poly {
    pub(crate) limbs: Vec<Limb>,
}

impl Poly {
    /// Wraps residues that are already reduced, for narrow parameters.
    ///
    /// # Panics
    /// If there is no limb, or their lengths differ. Operations under other parameters panic on the
    /// result: use [`Poly::from_wide_limbs`] for those.
    pub fn from_limbs(limbs: Vec<Vec<u32>>) -> Self {
        Self::checked(limbs.into_iter().map(Limb::Narrow).collect())
    }

    /// Wraps residues that are already reduced, for any parameters.
    ///
    /// # Panics
    /// If there is no limb, their lengths differ, or a residue of a narrow set has over 32 bits.
    pub fn from_wide_limbs(params: &Params, limbs: Vec<Vec<u64>>) -> Self {
        let width = params.width();
        Self::checked(limbs.into_iter().map(|limb| width.collect(limb)).collect())
    }

    fn checked(limbs: Vec<Limb>) -> Self {
        let first = limbs.first().expect("a polynomial has at least one limb");
        assert!(
            limbs.iter().all(|limb| limb.len() == first.len()),
            "limbs differ in length"
        );
        Self { limbs }
    }

    /// The residues modulo one prime, under any parameters.
    pub fn wide_limb(&self, index: usize) -> Cow<'_, [u64]> {
        self.limbs[index].values()
    }

    /// Every limb, in order, under any parameters.
    pub fn wide_limbs(&self) -> impl ExactSizeIterator<Item = Cow<'_, [u64]>> {
        self.limbs.iter().map(Limb::values)
    }

    /// The residues modulo one prime, under narrow parameters.
    ///
    /// # Panics
    /// Under other parameters: use [`Poly::wide_limb`].
    #[deprecated(note = "it panics on residues of over 32 bits: use `wide_limb`")]
    pub fn limb(&self, index: usize) -> &[u32] {
        match &self.limbs[index] {
            Limb::Narrow(words) => words,
            Limb::Wide(_) => panic!("the residues have over 32 bits: use `Poly::wide_limb`"),
        }
    }

    /// Every limb, in order, under narrow parameters.
    ///
    /// # Panics
    /// As [`Poly::limb`].
    #[deprecated(note = "it panics on residues of over 32 bits: use `wide_limbs`")]
    #[expect(deprecated)]
    pub fn limbs(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        (0..self.limb_count()).map(|index| self.limb(index))
    }

    /// The number of primes.
    pub fn limb_count(&self) -> usize {
        self.limbs.len()
    }

    pub(crate) fn truncated(&self, limbs: usize) -> Self {
        Self {
            limbs: self.limbs[..limbs].to_vec(),
        }
    }

    /// `X -> X^element`, which in NTT form only moves values.
    pub(crate) fn automorphism(&self, element: u32) -> Self {
        assert!(element % 2 == 1, "the Galois element {element} is even");
        if element == 1 {
            return self.clone();
        }
        let n = self.limbs[0].len();
        let source = |i| {
            reverse(
                element as usize * (2 * reverse(i, n.ilog2()) + 1) % (2 * n) / 2,
                n.ilog2(),
            )
        };
        let sources: Vec<usize> = (0..n).map(source).collect();
        Self {
            limbs: self
                .limbs
                .iter()
                .map(|limb| limb.gather(&sources))
                .collect(),
        }
    }
}

/// Shows the shape only: the residues are too many to read, and may be secret.
impl fmt::Debug for Poly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Poly({} x {})", self.limbs.len(), self.limbs[0].len())
    }
}

/// Encoded values.
#[derive(Clone, Debug, PartialEq)]
pub struct Plaintext {
    pub(crate) poly: Poly,
    pub(crate) scale: f64,
}

impl Plaintext {
    /// A polynomial whose slots are the values times `scale`.
    pub fn new(poly: Poly, scale: f64) -> Self {
        Self { poly, scale }
    }

    /// The polynomial.
    pub fn poly(&self) -> &Poly {
        &self.poly
    }

    /// The level.
    pub fn level(&self) -> Level {
        Level(self.poly.limb_count() - 1)
    }

    /// The factor between the values and the slots.
    pub fn scale(&self) -> f64 {
        self.scale
    }
}

/// Encrypted values: `c0 + c1 s` is their plaintext, plus noise.
#[derive(Clone, Debug, PartialEq)]
pub struct Ciphertext {
    pub(crate) polys: [Poly; 2],
    pub(crate) scale: f64,
}

impl Ciphertext {
    /// The ciphertext `[c0, c1]`.
    ///
    /// # Panics
    /// If the polynomials are at different levels.
    pub fn new(polys: [Poly; 2], scale: f64) -> Self {
        assert_eq!(
            polys[0].limb_count(),
            polys[1].limb_count(),
            "c0 and c1 differ in level"
        );
        Self { polys, scale }
    }

    /// `[c0, c1]`.
    pub fn polys(&self) -> &[Poly; 2] {
        &self.polys
    }

    /// The level.
    pub fn level(&self) -> Level {
        Level(self.polys[0].limb_count() - 1)
    }

    /// The factor between the values and the slots.
    pub fn scale(&self) -> f64 {
        self.scale
    }
}

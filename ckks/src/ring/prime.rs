//! Arithmetic modulo one prime. Code above this file doesn't know the size of a word.

use super::limb::{Limb, Width, Word};
use super::narrow::Narrow;
use super::wide::Wide;
use crate::modular;

/// A prime of Q, P or T. It takes and gives reduced limbs, in its own words.
#[derive(Debug)]
pub(crate) struct Prime {
    modulus: u64,
    n: usize,
    kernels: Kernels,
}

#[derive(Debug)]
enum Kernels {
    Narrow(Narrow),
    Wide(Wide),
}

/// Calls a method that [`Narrow`] and [`Wide`] both have, each for its own words.
macro_rules! call {
    ($prime:ident.$method:ident($($argument:expr),*)) => {
        match &$prime.kernels {
            Kernels::Narrow(kernels) => kernels.$method($($argument),*),
            Kernels::Wide(kernels) => kernels.$method($($argument),*),
        }
    };
}

impl Prime {
    pub fn new(modulus: u64, log_n: u32, width: Width) -> Self {
        let kernels = match width {
            Width::Narrow => {
                let q = modulus.try_into().expect("a narrow prime has 32 bits");
                Kernels::Narrow(Narrow::new(q, log_n))
            }
            Width::Wide => Kernels::Wide(Wide::new(modulus, log_n)),
        };
        Self {
            modulus,
            n: 1 << log_n,
            kernels,
        }
    }

    pub fn modulus(&self) -> u64 {
        self.modulus
    }

    pub fn width(&self) -> Width {
        match self.kernels {
            Kernels::Narrow(_) => Width::Narrow,
            Kernels::Wide(_) => Width::Wide,
        }
    }

    /// The limb that repeats one residue.
    pub fn constant(&self, residue: u64) -> Limb {
        match self.width() {
            Width::Narrow => Limb::Narrow(vec![residue as u32; self.n]),
            Width::Wide => Limb::Wide(vec![residue; self.n]),
        }
    }

    pub fn zeros(&self) -> Limb {
        self.constant(0)
    }

    /// The NTT.
    pub fn forward(&self, limb: &mut Limb) {
        call!(self.forward(limb.words_mut()));
    }

    /// The coefficients of a limb in NTT form, times `factor`.
    pub fn inverse(&self, mut limb: Limb, factor: u64) -> Limb {
        let q = self.modulus;
        let factor = modular::mul(factor, modular::inverse(self.n as u64, q), q);
        call!(self.backward(limb.words_mut(), factor));
        limb
    }

    pub fn scale(&self, limb: &mut Limb, factor: u64) {
        call!(self.scale(limb.words_mut(), factor));
    }

    /// `out = offset + sum of row * weight`.
    ///
    /// The rows need not be reduced. They have one width, which is no more than this prime's.
    pub fn combine(&self, terms: &[(&Limb, u64)], offset: u64, out: &mut Limb) {
        fn rows<'a, W: Word>(terms: &[(&'a Limb, u64)]) -> Vec<(&'a [W], u64)> {
            let row = |&(row, weight): &(&'a Limb, u64)| (row.words(), weight);
            terms.iter().map(row).collect()
        }
        match (&self.kernels, terms.first().map(|(row, _)| row.width())) {
            (Kernels::Wide(kernels), Some(Width::Narrow)) => {
                kernels.combine(&rows::<u32>(terms), offset, out.words_mut());
            }
            (Kernels::Wide(kernels), _) => {
                kernels.combine(&rows::<u64>(terms), offset, out.words_mut());
            }
            (Kernels::Narrow(kernels), _) => kernels.combine(&rows(terms), offset, out.words_mut()),
        }
    }

    /// The sum of the pairs' pointwise products.
    pub fn products<'a>(&self, pairs: impl IntoIterator<Item = (&'a Limb, &'a Limb)>) -> Limb {
        let (pairs, mut out) = (pairs.into_iter(), self.zeros());
        call!(
            self.products(
                &pairs
                    .map(|(a, b)| (a.words(), b.words()))
                    .collect::<Vec<_>>(),
                out.words_mut()
            )
        );
        out
    }

    pub fn add(&self, limb: &mut Limb, other: &Limb) {
        call!(self.add(limb.words_mut(), other.words()));
    }

    pub fn sub(&self, limb: &mut Limb, other: &Limb) {
        call!(self.sub(limb.words_mut(), other.words()));
    }

    pub fn add_constant(&self, limb: &mut Limb, constant: u64) {
        call!(self.add_constant(limb.words_mut(), constant));
    }
}

//! Sums that have not been computed yet.

use std::collections::BTreeMap;

use crate::clear::Clear;
use crate::program::Value;
use crate::steps::Id;

/// Ciphertexts and their exponents.
pub(crate) type Factors = BTreeMap<Id, u32>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Term {
    Product(Factors),
    /// By a number of steps that is positive and below the number of slots.
    Rotation(Id, i64),
    /// An index into the placer's totals.
    Total(usize),
}

/// `constant + sum(weight * term)`. It has at least one term, though its weight may be zero.
///
/// Terms are gathered for as long as possible, so that they share one key switch and one rescale.
#[derive(Clone, Debug)]
pub(crate) struct Sum {
    pub terms: BTreeMap<Term, Clear>,
    pub constant: Clear,
}

impl From<Value> for Sum {
    fn from(value: Value) -> Self {
        Self::of(Term::linear(value), 1.0.into())
    }
}

impl Term {
    pub fn linear(value: Value) -> Self {
        Self::Product([(value.id, 1)].into())
    }

    pub fn pair(a: Value, b: Value) -> Self {
        let mut factors = Factors::from([(a.id, 1)]);
        *factors.entry(b.id).or_default() += 1;
        Self::Product(factors)
    }

    /// The ciphertexts that it multiplies or rotates. A total has none until it is computed.
    pub fn factors(&self) -> Factors {
        match self {
            Self::Product(factors) => factors.clone(),
            Self::Rotation(id, _) => [(*id, 1)].into(),
            Self::Total(_) => Factors::new(),
        }
    }

    /// The ciphertext, if the term is just one.
    pub fn as_linear(&self) -> Option<Id> {
        match self {
            Self::Product(factors) if factors.values().eq(&[1]) => factors.keys().next().copied(),
            _ => None,
        }
    }
}

impl Sum {
    pub fn of(term: Term, weight: Clear) -> Self {
        Self {
            terms: [(term, weight)].into(),
            constant: 0.0.into(),
        }
    }

    /// Its term and weight, if it has nothing else.
    pub fn as_single(&self) -> Option<(&Term, &Clear)> {
        let is_single = self.terms.len() == 1 && self.constant.is_zero();
        self.terms.first_key_value().filter(|_| is_single)
    }

    /// The ciphertext, if the sum is just that.
    pub fn as_ciphertext(&self) -> Option<Id> {
        let single = self
            .as_single()
            .filter(|(_, weight)| weight.real() == Some(1.0));
        single?.0.as_linear()
    }

    /// The weight that all its terms have but for their signs, unless it is whole.
    pub fn common_fraction(&self) -> Option<f64> {
        let mut sizes = self
            .terms
            .values()
            .map(|weight| weight.real().map(f64::abs));
        let first = sizes
            .next()?
            .filter(|&size| !Clear::from(size).is_whole())?;
        sizes.all(|size| size == Some(first)).then_some(first)
    }

    /// The numbers in its weights.
    pub fn size(&self) -> usize {
        self.terms
            .values()
            .map(|weight| weight.values().len())
            .sum()
    }

    pub fn add_term(&mut self, term: Term, weight: Clear, slots: usize) {
        let sum = self.terms.entry(term).or_insert(0.0.into());
        *sum = sum.plus(&weight, slots);
    }

    /// Moves the shorter into the longer, so that a long sum takes linear time.
    pub fn plus(mut self, mut other: Self, slots: usize) -> Self {
        if self.terms.len() < other.terms.len() {
            std::mem::swap(&mut self, &mut other);
        }
        for (term, weight) in other.terms {
            self.add_term(term, weight, slots);
        }
        self.offset(&other.constant, slots)
    }

    pub fn offset(mut self, constant: &Clear, slots: usize) -> Self {
        self.constant = self.constant.plus(constant, slots);
        self
    }

    pub fn times(mut self, factor: &Clear) -> Self {
        for weight in self.terms.values_mut().chain([&mut self.constant]) {
            *weight = weight.times(factor);
        }
        self
    }
}

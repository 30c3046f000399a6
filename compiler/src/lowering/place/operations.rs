//! What each operation of a formula makes of its operands' sums.

use keyloom_ckks::Complex64;
use keyloom_input::Diagnostic;

use super::Rounds;
use crate::clear::Clear;
use crate::graph::{Extent, LARGEST_EXPONENT, Operation};
use crate::placement::{Factors, Sum, Term, Window};
use crate::program::Value;
use crate::range::Interval;

/// A product with more different factors is computed before it takes another.
const MOST_FACTORS: usize = 32;
/// Weights that multiply to more than this, or less than its reciprocal, stay with their own factors.
/// `(x / 100)^8` is small where `x^8` is huge.
const WIDEST_WEIGHT: f64 = 1024.0;

impl Rounds<'_> {
    pub(super) fn sum_of(&mut self, index: usize, reach: usize) -> Result<Sum, Diagnostic> {
        let (entry, slots) = (self.entry(index), self.placer.slots());
        let operand = |position: usize| entry.operands[position];
        let in_place = |constant: &Clear| match entry.extent {
            Extent::Unpadded {
                has_copies: true, ..
            } => constant.repeated(slots),
            _ => constant.clone(),
        };
        Ok(match &entry.operation {
            Operation::Computed(_) | Operation::Declared(_) | Operation::ByHand(_) => {
                self.placer.admit(self.leaves[&index], self.plan.ceiling)?;
                self.leaves[&index].into()
            }
            Operation::Add => {
                let [a, b] = [0, 1].map(|position| self.addend(operand(position), entry.extent));
                a.plus(b, slots)
            }
            Operation::Offset(constant) => {
                let constant =
                    in_place(constant).times(&self.mask(Extent::of(constant), entry.extent));
                self.addend(operand(0), entry.extent)
                    .offset(&constant, slots)
            }
            Operation::Scale(factor) => self.take(operand(0)).times(&in_place(factor)),
            Operation::Multiply => self.multiply(&[(operand(0), 1), (operand(1), 1)])?,
            Operation::Power(exponent) => self.multiply(&[(operand(0), *exponent)])?,
            Operation::Total => self.total(index, reach)?,
            Operation::Repeat => {
                let (terms, length) = (
                    self.take(operand(0)),
                    entry.extent.length().unwrap_or(slots),
                );
                self.placer
                    .total(terms, Window::Copies { length }, self.ranges.bounds[index])?
            }
            Operation::Rotate(steps) => {
                let (value, weight) = self.multiple(operand(0))?;
                Sum::of(self.placer.rotation(value, *steps), Clear::Number(weight))
            }
            Operation::Conjugate => {
                let (value, weight) = self.multiple(operand(0))?;
                let conjugate = self.placer.program.conjugate(value)?;
                self.placer.rescale_product(conjugate)?;
                Sum::of(Term::linear(conjugate), Clear::Number(weight.conj()))
            }
            Operation::Matrix(rows) => {
                let (value, weight) = self.multiple(operand(0))?;
                let is_padded = matches!(self.entry(operand(0)).extent, Extent::Vector(_));
                self.placer
                    .matrix_times(rows, value, is_padded)?
                    .times(&Clear::Number(weight))
            }
            Operation::Series(fit) => self.series(index, fit, reach)?.into(),
            Operation::Within(_) => self.take(operand(0)),
            Operation::Fold(strides) => {
                let terms = self.take(operand(0));
                self.placer.total(
                    terms,
                    Window::Strides(strides.clone()),
                    self.ranges.bounds[index],
                )?
            }
            Operation::Bootstrap => {
                let value = self.value(operand(0))?;
                self.placer.bootstrap(self.placer.latest(value.id))?.into()
            }
            Operation::Input(_)
            | Operation::Mean
            | Operation::Apply(..)
            | Operation::Step(_)
            | Operation::Ramp(_)
            | Operation::Larger
            | Operation::Map(_) => {
                unreachable!("earlier passes replace these")
            }
        })
    }

    /// An operand's sum, which is moved out if nothing else needs it.
    pub(super) fn take(&mut self, index: usize) -> Sum {
        let lowered = self.known(index);
        if lowered.is_shared {
            return lowered.sum.clone();
        }
        let terms = std::mem::take(&mut lowered.sum.terms);
        Sum {
            terms,
            constant: lowered.sum.constant.clone(),
        }
    }

    /// What confines a number to the slots of the vector that it is added to.
    pub(super) fn mask(&self, from: Extent, to: Extent) -> Clear {
        match (from, to) {
            (Extent::Number, Extent::Vector(length)) => Clear::mask(length, self.placer.slots()),
            _ => 1.0.into(),
        }
    }

    fn addend(&mut self, index: usize, extent: Extent) -> Sum {
        match (
            self.take(index),
            self.mask(self.entry(index).extent, extent),
        ) {
            (sum, Clear::Number(_)) => sum,
            (sum, mask) => sum.times(&mask),
        }
    }

    /// An entry as a number times a ciphertext.
    fn multiple(&mut self, index: usize) -> Result<(Value, Complex64), Diagnostic> {
        if let Some((term, &Clear::Number(weight))) = self.known(index).sum.as_single()
            && let Some(id) = term.as_linear()
        {
            return Ok((self.placer.program.value(id), weight));
        }
        Ok((self.value(index)?, Complex64::ONE))
    }

    /// An entry as a weight times a product of ciphertexts.
    fn monomial(&mut self, index: usize) -> Result<(Factors, Clear), Diagnostic> {
        if self.known(index).sum.as_single().is_some() {
            let sum = self.known(index).sum.clone();
            let sum = self.placer.compute_totals(sum)?;
            self.known(index).sum = sum;
        }
        let lowered = self.known(index);
        if let Some((Term::Product(factors), weight)) = lowered.sum.as_single() {
            return Ok((factors.clone(), weight.clone()));
        }
        // A fraction that all the terms have may find a cheaper place among the other factors.
        let common = lowered.sum.common_fraction().filter(|_| !lowered.is_shared);
        let value = match common {
            Some(fraction) => {
                let whole = lowered.sum.clone().times(&fraction.recip().into());

                let value = self.placer.compute(whole)?;
                if let Some(bounds) = self.ranges.bounds[index] {
                    self.placer
                        .state_bounds(value, bounds.map(|part| part * fraction.recip().into()));
                }
                value
            }
            None => self.value(index)?,
        };
        Ok(([(value.id, 1)].into(), common.unwrap_or(1.0).into()))
    }

    /// The product of these entries' powers.
    fn multiply(&mut self, powers: &[(usize, u32)]) -> Result<Sum, Diagnostic> {
        let (mut product, mut weight, mut weighted) = (Factors::new(), Clear::from(1.0), 0);
        for &(index, exponent) in powers {
            let (factors, own) = self.monomial(index)?;
            for (id, power) in factors {
                let total = product.entry(id).or_default();
                *total = total.saturating_add(power.saturating_mul(exponent));
            }
            weighted += if own.largest() == 1.0 { 0 } else { exponent };
            weight = weight.times(&if exponent == 1 {
                own
            } else {
                own.map(|value| value.powu(exponent))
            });
        }
        let is_mild =
            weighted < 2 || (WIDEST_WEIGHT.recip()..WIDEST_WEIGHT).contains(&weight.largest());
        let is_short = product.len() <= MOST_FACTORS
            && product.values().all(|&power| power <= LARGEST_EXPONENT);
        if !(is_mild && is_short) {
            (product, weight) = (Factors::new(), 1.0.into());
            for &(index, exponent) in powers {
                *product.entry(self.value(index)?.id).or_default() += exponent;
            }
        }
        Ok(Sum::of(Term::Product(product), weight))
    }

    fn total(&mut self, index: usize, reach: usize) -> Result<Sum, Diagnostic> {
        let (vector, slots) = (self.entry(index).operands[0], self.placer.slots());
        let (extent, padding) = (
            self.entry(vector).extent,
            self.ranges.of_entry(vector).padding,
        );
        let length = extent.length().unwrap_or(slots);
        let window = match extent {
            Extent::Unpadded { .. } => Window::Exact { length },
            _ => Window::Padded { length, reach },
        };
        let terms = self.take(vector);
        let total = self
            .placer
            .total(terms, window, self.ranges.bounds[index])?;
        if extent != Extent::Open || padding == Interval::ZERO {
            return Ok(total);
        }
        let total = self.placer.compute(total)?;
        let warning = Diagnostic::new(format!(
            "this adds up all {slots} slots, and those after the data are no longer zeros"
        ));
        let help = "declare each input's length, as in `input x length 30`; after a rotation, multiply by a plaintext of ones";
        self.placer.program.warn(total, warning.help(help));
        Ok(total.into())
    }
}

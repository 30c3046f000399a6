//! What each operation of a formula makes of its operands' sums.

use keyloom_ckks::Complex64;
use keyloom_input::Diagnostic;

use super::arithmetic::LARGEST_EXPONENT;
use super::expression::{Extent, Node, Operation};
use super::lower::Lowering;
use super::ranges::Ranges;
use crate::placement::{Clear, Factors, Sum, Term, Window};
use crate::program::{Interval, Value};

/// A product with more different factors is computed before it takes another.
const MOST_FACTORS: usize = 32;
/// Weights that multiply to more than this, or less than its reciprocal, stay with their own factors.
/// `(x / 100)^8` is small where `x^8` is huge.
const WIDEST_WEIGHT: f64 = 1024.0;

impl Lowering {
    /// `ranges` are the node's own.
    pub(super) fn sum_of(
        &mut self,
        node: &Node,
        reach: usize,
        ranges: &Ranges,
    ) -> Result<Sum, Diagnostic> {
        let slots = self.placer.slots();
        let operand = |index: usize| &*node.operands[index];
        Ok(match &node.operation {
            Operation::Given(value) => {
                self.placer.admit(*value)?;
                (*value).into()
            }
            Operation::Add => {
                let [a, b] = [0, 1].map(|index| self.addend(operand(index), node.extent));
                a.plus(b, slots)
            }
            Operation::Offset(constant) => {
                let constant = constant.times(&self.mask(Extent::of(constant), node.extent));
                self.addend(operand(0), node.extent)
                    .offset(&constant, slots)
            }
            Operation::Scale(factor) => self.take(operand(0)).times(factor),
            Operation::Multiply => self.multiply(&[(operand(0), 1), (operand(1), 1)])?,
            Operation::Power(exponent) => self.multiply(&[(operand(0), *exponent)])?,
            Operation::Total => self.total(operand(0), reach, ranges)?,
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
                let is_padded = matches!(operand(0).extent, Extent::Vector(_))
                    && self.known(operand(0)).leftovers == Interval::ZERO;
                self.placer
                    .matrix_times(rows, value, is_padded)?
                    .times(&Clear::Number(weight))
            }
            Operation::Apply(function, degree) => self
                .approximate(*function, *degree, operand(0), reach, ranges)?
                .into(),
            Operation::Within(_) => self.take(operand(0)),
        })
    }

    /// An operand's sum, which is moved out if nothing else needs it.
    pub(super) fn take(&mut self, node: &Node) -> Sum {
        let lowered = self.known(node);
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

    fn addend(&mut self, node: &Node, extent: Extent) -> Sum {
        match (self.take(node), self.mask(node.extent, extent)) {
            (sum, Clear::Number(_)) => sum,
            (sum, mask) => sum.times(&mask),
        }
    }

    /// A node as a number times a ciphertext.
    fn multiple(&mut self, node: &Node) -> Result<(Value, Complex64), Diagnostic> {
        if let Some((term, &Clear::Number(weight))) = self.known(node).sum.as_single()
            && let Some(id) = term.as_linear()
        {
            return Ok((self.placer.program.value(id), weight));
        }
        Ok((self.value(node)?, Complex64::ONE))
    }

    /// A node as a weight times a product of ciphertexts.
    fn monomial(&mut self, node: &Node) -> Result<(Factors, Clear), Diagnostic> {
        if self.known(node).sum.as_single().is_some() {
            let sum = self.known(node).sum.clone();
            let sum = self.placer.compute_totals(sum)?;
            self.known(node).sum = sum;
        }
        let slots = self.placer.slots();
        let lowered = self.known(node);
        if let Some((Term::Product(factors), weight)) = lowered.sum.as_single() {
            return Ok((factors.clone(), weight.clone()));
        }
        // A fraction that all the terms have may find a cheaper place among the other factors.
        let common = lowered.sum.common_fraction().filter(|_| !lowered.is_shared);
        let value = match common {
            Some(fraction) => {
                let whole = lowered.sum.clone().times(&fraction.recip().into());
                let bounds = lowered.ranges.bounds(slots);
                let value = self.placer.compute(whole)?;
                self.placer
                    .program
                    .set_bounds(value, bounds.map(|part| part * fraction.recip().into()));
                value
            }
            None => self.value(node)?,
        };
        Ok(([(value.id, 1)].into(), common.unwrap_or(1.0).into()))
    }

    /// The product of these nodes' powers.
    fn multiply(&mut self, powers: &[(&Node, u32)]) -> Result<Sum, Diagnostic> {
        let (mut product, mut weight, mut weighted) = (Factors::new(), Clear::from(1.0), 0);
        for &(node, exponent) in powers {
            let (factors, own) = self.monomial(node)?;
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
            for &(node, exponent) in powers {
                *product.entry(self.value(node)?.id).or_default() += exponent;
            }
        }
        Ok(Sum::of(Term::Product(product), weight))
    }

    fn total(&mut self, vector: &Node, reach: usize, ranges: &Ranges) -> Result<Sum, Diagnostic> {
        let slots = self.placer.slots();
        let length = vector.extent.length().unwrap_or(slots);
        let padding = self.known(vector).ranges.padding;
        let terms = self.take(vector);
        let total = self
            .placer
            .total(terms, Window { length, reach }, ranges.bounds(slots))?;
        if vector.extent != Extent::Open || padding == Interval::ZERO {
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

//! Polynomials whose levels and scales the placer chooses, as it does for any other sum.

use keyloom_input::Diagnostic;

use super::{Placer, Sum, Term};
use crate::circuits::{Arithmetic, Part, evaluate, series_depth};
use crate::clear::Clear;
use crate::program::{Program, Value};

impl Placer {
    /// `offset` plus the sum of `coefficients[k] * T_k(x)`, for slots in [-1, 1]. A degree below 2^d spends d levels.
    pub fn series(
        &mut self,
        x: Value,
        coefficients: &[f64],
        offset: &Clear,
    ) -> Result<Value, Diagnostic> {
        let depth = series_depth(coefficients);
        if self.latest(x.id).level().0 < self.floor().0 + depth {
            self.bootstrap_lowest([x.id].into_iter())?;
        }
        let x = self.latest(x.id);
        evaluate(
            Placed {
                placer: self,
                offset,
            },
            x,
            coefficients,
            depth,
            true,
        )
    }
}

struct Placed<'a> {
    placer: &'a mut Placer,
    offset: &'a Clear,
}

impl Arithmetic for Placed<'_> {
    /// Whether the part is the whole polynomial, which takes the offset.
    type Aim = bool;

    fn program(&mut self) -> &mut Program {
        &mut self.placer.program
    }

    fn aim_of_quotient(&self, _: bool, _: usize, _: Value) -> bool {
        false
    }

    fn part(&mut self, part: Part, _: usize, is_whole: bool) -> Result<Value, Diagnostic> {
        let slots = self.placer.slots();
        let products = part.products.iter().map(|&(a, b)| (Term::pair(a, b), 1.0));
        let multiples = part
            .multiples
            .iter()
            .map(|&(value, factor)| (Term::linear(value), factor));
        let terms = products
            .chain(multiples)
            .map(|(term, weight)| Sum::of(term, weight.into()));
        let sum = terms
            .reduce(|a, b| a.plus(b, slots))
            .expect("a part has a term");
        let sum = sum.offset(&part.constant.into(), slots);
        self.placer.compute(if is_whole {
            sum.offset(self.offset, slots)
        } else {
            sum
        })
    }

    fn power(
        &mut self,
        [a, b]: [Value; 2],
        difference: Option<Value>,
        _: usize,
    ) -> Result<Value, Diagnostic> {
        let mut sum = Sum::of(Term::pair(a, b), 2.0.into());
        match difference {
            Some(value) => sum.add_term(Term::linear(value), (-1.0).into(), self.placer.slots()),
            None => sum.constant = (-1.0).into(),
        }
        self.placer.compute(sum)
    }
}

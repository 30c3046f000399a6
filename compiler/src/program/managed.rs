//! The operations as OpenFHE does them: it chooses every scale, and may rescale and align the operands.

use std::sync::Arc;

use keyloom_ckks::{Complex64, Params, Scaling};
use keyloom_input::Diagnostic;

use super::alignment::{Move, Route};
use super::encoding::Descent;
use super::step::Integer;
use super::{Encoding, Error, Numbers, Operand, Plain, Program, Shape, Step, Value, Weight};

/// OpenFHE keeps this many bits of a constant that it adds.
const KEPT_BITS: f64 = 61.0;

/// A program whose parameters prescribe its scales.
pub(super) struct Managed<'a> {
    program: &'a mut Program,
    params: Params,
}

impl Program {
    pub(super) fn managed(&mut self) -> Option<Managed<'_>> {
        let is_managed = self.params().scaling().is_some() && !self.is_literal;
        is_managed.then(|| Managed {
            params: self.params().clone(),
            program: self,
        })
    }
}

impl Managed<'_> {
    fn scaling(&self) -> &Scaling {
        self.params.scaling().expect("the program is managed")
    }

    pub fn is_automatic(&self) -> bool {
        self.scaling().is_automatic()
    }

    /// `EvalAdd` and `EvalSub`.
    pub fn sum(&mut self, a: Value, sign: f64, b: Operand) -> Result<Value, Diagnostic> {
        self.program.id(a)?;
        let params = self.params.clone();
        let mut first = Route::new(&params, a.shape)?;
        let plain = match b {
            Operand::Plain(plain) => plain,
            Operand::Cipher(b) => {
                self.program.id(b)?;
                let mut second = Route::new(&params, b.shape)?;
                first.align(&mut second)?;
                let (a, b) = (self.follow(a, &first)?, self.follow(b, &second)?);
                if first.degree != second.degree {
                    return self.program.sum(a, sign, b.into());
                }
                // OpenFHE takes the scales of one level and degree to be equal.
                let terms = vec![(a.id, Weight::integer(1.0)), (b.id, Weight::integer(sign))];
                let sum = self.program.push(
                    Step::Combine {
                        terms,
                        offset: None,
                    },
                    a.shape,
                )?;
                let mismatch = Error::bias((b.scale() / a.scale() - 1.0).abs());
                let magnitude = self.program.magnitude(b);
                self.program.add_error(sum, mismatch.times(magnitude));
                return Ok(sum);
            }
        };
        let (offset, error) = match numbers(&plain)? {
            &Numbers::Constant(constant) => {
                self.program.weight(&plain, a.level(), a.scale())?;
                let integer = self.addend(sign * constant, &first);
                let error = (integer.value() / a.scale() - sign * constant).abs();
                (Weight::Integer(integer), Error::bias(error))
            }
            Numbers::Slots(slots) => {
                let mut second = Route::new(&params, Shape::fresh(&params))?;
                first.align(&mut second)?;
                second.lift_to(&first);
                self.plaintext(slots, sign, &second)?
            }
        };
        let a = self.follow(a, &first)?;
        let step = Step::Combine {
            terms: vec![(a.id, Weight::integer(1.0))],
            offset: Some(offset),
        };
        let sum = self.program.push(step, a.shape)?;
        self.program.add_error(sum, error);
        Ok(sum)
    }

    /// `EvalMult`. No rescale follows it: one comes before, if an operand is a product.
    pub fn mul(&mut self, a: Value, b: Operand) -> Result<Value, Diagnostic> {
        self.program.id(a)?;
        let params = self.params.clone();
        let mut first = Route::new(&params, a.shape)?;
        let mut meet = |shape| -> Result<Route, Diagnostic> {
            let mut second = Route::new(&params, shape)?;
            first.align(&mut second)?;
            second.rescale_if_due().map(|()| second)
        };
        let plain = match b {
            Operand::Plain(plain) => plain,
            Operand::Cipher(b) => {
                self.program.id(b)?;
                let second = meet(b.shape)?;
                first.rescale_if_due()?;
                let (a, b) = (self.follow(a, &first)?, self.follow(b, &second)?);
                return self.program.multiply(a, b.into());
            }
        };
        let (weight, error, scale) = match numbers(&plain)? {
            &Numbers::Constant(constant) => {
                first.rescale_if_due()?;
                self.program
                    .weight(&plain, first.shape.level, first.unit())?;
                let integer = first.integer(constant);
                let error = Error::bias((integer / first.unit() - constant).abs());
                (Weight::integer(integer), error, first.unit())
            }
            Numbers::Slots(slots) => {
                let second = meet(Shape::fresh(&params))?;
                first.rescale_if_due()?;
                let (weight, error) = self.plaintext(slots, 1.0, &second)?;
                // OpenFHE squares the scale of a higher degree too, and then never reads the result.
                let squares = params.rules().squares_plain_scale && first.degree == 1;
                let scale = if squares { &first } else { &second }.shape.scale;
                (weight, error, scale)
            }
        };
        let a = self.follow(a, &first)?;
        let shape = self.program.product(a.level(), a.scale() * scale)?;
        let product = self.program.weigh(a, weight, shape)?;
        let magnitude = self.program.magnitude(a);
        self.program.add_error(product, error.times(magnitude));
        self.program.check_rounding(product, &plain, weight, scale);
        Ok(product)
    }

    /// `Rescale`, `count` times. The automatic modes ignore it.
    pub fn rescale(&mut self, mut a: Value, count: usize) -> Result<Value, Diagnostic> {
        self.program.id(a)?;
        let params = self.params.clone();
        for _ in (0..count).take_while(|_| !params.scaling().is_some_and(Scaling::is_automatic)) {
            let mut route = Route::new(&params, a.shape)?;
            if route.degree == 1 {
                return Err(Diagnostic::new(
                    "the scale is below the noise: this rescale leaves a scale of 1",
                )
                .help("rescale once for each product"));
            }
            route.rescale()?;
            a = self.follow(a, &route)?;
        }
        Ok(a)
    }

    /// The whole number that stands for a constant beside this operand.
    fn addend(&self, constant: f64, beside: &Route) -> Integer {
        let level = beside.shape.level;
        let (unit, lifts) = match self.scaling().is_extra(level) {
            true => (self.scaling().scale(level, 2), Vec::new()),
            false => (beside.unit(), beside.lifts()),
        };
        let scaled = constant.abs() * unit;
        let step = (scaled.log2().ceil() - KEPT_BITS).max(0.0).exp2();
        let whole = ((scaled / step + 0.5).trunc() * step).copysign(constant);
        lifts
            .into_iter()
            .fold(Integer::round(whole), Integer::times)
    }

    /// A fresh plaintext at the end of its route, and the error that it gathers on the way.
    fn plaintext(
        &mut self,
        slots: &Arc<[Complex64]>,
        sign: f64,
        route: &Route,
    ) -> Result<(Weight, Error), Diagnostic> {
        let Shape { level, scale } = route.shape;
        let moves = route.moves.iter().map(|&(step, _)| step);
        let encoding = Encoding {
            slots: slots.clone(),
            level,
            scale: sign * scale,
            diagonals: None,
            descent: Some(Arc::new(Descent(moves.collect()))),
        };
        // Only the level where it ends up can be too small for it.
        self.program.check_encoding(&Encoding {
            descent: None,
            ..encoding.clone()
        })?;
        let largest = slots.iter().map(|slot| slot.norm()).fold(0.0, f64::max);
        let rounding = super::noise::of_encoding(&self.params) / self.params.scale();
        let error = Error::bias(route.mismatch() * largest).and(Error::noise(rounding));
        Ok((Weight::Plain(self.program.intern(encoding)), error))
    }

    /// Takes a ciphertext along a route. Operations that move it alike share the result.
    fn follow(&mut self, mut value: Value, route: &Route) -> Result<Value, Diagnostic> {
        for (index, &(step, shape)) in route.moves.iter().enumerate() {
            let is_last = index + 1 == route.moves.len();
            let shape = if is_last { route.shape } else { shape };
            let key = (value.id, step, shape.scale.to_bits());
            if let Some(&known) = self.program.moved.get(&key) {
                value = known;
                continue;
            }
            value = match step {
                Move::Times(integer) => self.program.weigh(value, Weight::Integer(integer), shape),
                Move::Drop(_) => self.program.weigh(value, Weight::integer(1.0), shape),
                Move::Rescale => self.program.push(Step::Rescale(value.id), shape),
            }?;
            if is_last {
                self.program.count_mismatch(value, route.mismatch());
            }
            self.program.moved.insert(key, value);
        }
        Ok(value)
    }
}

fn numbers(plain: &Plain) -> Result<&Numbers, Diagnostic> {
    if plain.scale.is_none() {
        return Ok(&plain.numbers);
    }
    Err(
        Diagnostic::new("OpenFHE chooses the scale of each plaintext itself")
            .help("leave out `scale`"),
    )
}

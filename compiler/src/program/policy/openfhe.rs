//! The operations as OpenFHE does them: it chooses every scale, and may rescale and align the operands.

use std::sync::Arc;

use keyloom_ckks::{Level, Params, Scaling};
use keyloom_input::Diagnostic;

use super::alignment::Route;
use super::handover::{self, NEGLIGIBLE};
use super::{Built, ScalePolicy};
use crate::clear::Clear;
use crate::noise::{self, Error};
use crate::program::{Operand, Plain, Program, Value};
use crate::steps::{Descent, Encoding, Integer, Move, Note, Shape, Step, Weight};

/// OpenFHE keeps this many bits of a constant that it adds.
const KEPT_BITS: f64 = 61.0;
/// A flexible scale is near enough if it differs by less than this, which a key switch's noise exceeds.
const NOISE: f64 = (1 << 18) as f64;

#[derive(Debug)]
pub(super) struct OpenFhe;

pub(super) fn scaling(params: &Params) -> &Scaling {
    params.scaling().expect("the parameters are OpenFHE's")
}

impl ScalePolicy for OpenFhe {
    fn sum(&self, program: &mut Program, a: Value, sign: f64, b: Operand) -> Built {
        Managed::new(program).sum(a, sign, b)
    }

    fn mul(&self, program: &mut Program, a: Value, b: Operand) -> Built {
        Managed::new(program).mul(a, b)
    }

    fn rescale(&self, program: &mut Program, a: Value, count: usize) -> Built {
        Managed::new(program).rescale(a, count)
    }

    fn ignores_drops(&self, params: &Params) -> bool {
        scaling(params).is_automatic()
    }

    fn hand_over(&self, program: &mut Program, value: Value) -> Built {
        let (params, Shape { level, scale }) = (program.params().clone(), value.shape);
        let scaling = scaling(&params);
        let degrees = (scaling.fresh_degree(level)..=2).chain(scaling.degree(level, scale));
        let aim = handover::nearest(value, degrees.map(|degree| scaling.scale(level, degree)));
        let aim = aim.expect("every level has a degree");
        let tolerance = match scaling.is_fixed() {
            true => NEGLIGIBLE,
            false => NEGLIGIBLE.min(NOISE / scaling.scale(level, 1)),
        };
        if !scaling.is_fixed() && handover::mismatch(value, aim) < tolerance {
            return Ok(value);
        }
        let degree = if aim > params.scale_at(level) { 2 } else { 1 };
        handover::reach(program, value, aim, tolerance, |below| {
            scaling.scale(below, degree)
        })
    }

    /// An output that OpenFHE could have made itself keeps its bits and its scale.
    fn hand_over_output(&self, program: &mut Program, value: Value) -> Built {
        let scaling = scaling(program.params());
        if !scaling.is_fixed() && scaling.degree(value.level(), value.scale()).is_some() {
            return Ok(value);
        }
        self.hand_over(program, value)
    }

    fn scales(&self, params: &Params) -> Option<Vec<f64>> {
        let levels = (0..=params.top_level().0).map(Level);
        Some(
            levels
                .map(|level| scaling(params).scale(level, 1))
                .collect(),
        )
    }

    fn pending_rescales(&self, params: &Params, Shape { level, scale }: Shape) -> usize {
        scaling(params)
            .degree(level, scale)
            .map_or(0, |degree| degree as usize - 1)
    }
}

/// A program during one of OpenFHE's operations.
struct Managed<'a> {
    program: &'a mut Program,
    params: Params,
}

impl<'a> Managed<'a> {
    fn new(program: &'a mut Program) -> Self {
        Self {
            params: program.params().clone(),
            program,
        }
    }

    fn scaling(&self) -> &Scaling {
        scaling(&self.params)
    }

    /// `EvalAdd` and `EvalSub`.
    fn sum(&mut self, a: Value, sign: f64, b: Operand) -> Result<Value, Diagnostic> {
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
                self.program
                    .count_bias(sum, handover::mismatch(b, a.scale()), b);
                return Ok(sum);
            }
        };
        let (offset, error) = match numbers(&plain)?.real() {
            Some(constant) => {
                self.program.weight(&plain, a.level(), a.scale())?;
                let integer = self.addend(sign * constant, &first);
                let error = (integer.value() / a.scale() - sign * constant).abs();
                (Weight::Integer(integer), Error::bias(error))
            }
            None => {
                let mut second = Route::new(&params, Shape::fresh(&params))?;
                first.align(&mut second)?;
                second.lift_to(&first);
                self.plaintext(&plain, sign, &second)?
            }
        };
        let a = self.follow(a, &first)?;
        let step = Step::Combine {
            terms: vec![(a.id, Weight::integer(1.0))],
            offset: Some(offset),
        };
        let sum = self.program.push(step, a.shape)?;
        self.program.note(sum, Note::Error(error));
        Ok(sum)
    }

    /// `EvalMult`. No rescale follows it: one comes before, if an operand is a product.
    fn mul(&mut self, a: Value, b: Operand) -> Result<Value, Diagnostic> {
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
        let (weight, error, scale) = match numbers(&plain)?.real() {
            Some(constant) => {
                first.rescale_if_due()?;
                self.program
                    .weight(&plain, first.shape.level, first.unit())?;
                let integer = first.integer(constant);
                let error = Error::bias((integer / first.unit() - constant).abs());
                (Weight::integer(integer), error, first.unit())
            }
            None => {
                let second = meet(Shape::fresh(&params))?;
                first.rescale_if_due()?;
                let (weight, error) = self.plaintext(&plain, 1.0, &second)?;
                // OpenFHE squares the scale of a higher degree too, and then never reads the result.
                let squares = params.rules().squares_plain_scale && first.degree == 1;
                let scale = if squares { &first } else { &second }.shape.scale;
                (weight, error, scale)
            }
        };
        let a = self.follow(a, &first)?;
        let shape = self.program.product(a.level(), a.scale() * scale)?;
        let product = self.program.weigh(a, weight, shape)?;
        self.program.note(product, Note::RelativeError(error, a.id));
        self.program
            .need_precise_factor(product, &plain, weight, scale);
        Ok(product)
    }

    /// `Rescale`, `count` times. The automatic modes ignore it.
    fn rescale(&mut self, mut a: Value, count: usize) -> Result<Value, Diagnostic> {
        self.program.id(a)?;
        let params = self.params.clone();
        for _ in (0..count).take_while(|_| !scaling(&params).is_automatic()) {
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
        plain: &Plain,
        sign: f64,
        route: &Route,
    ) -> Result<(Weight, Error), Diagnostic> {
        let Shape { level, scale } = route.shape;
        let moves = route.moves.iter().map(|&(step, _)| step);
        let encoding = Encoding {
            slots: plain.numbers.in_slots(self.params.slots()),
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
        let largest = plain.numbers.largest();
        let rounding = noise::of_encoding(&self.params) / self.params.scale();
        let error = Error::bias(route.mismatch() * largest).and(Error::noise(rounding));
        Ok((Weight::Plain(self.program.intern(encoding)), error))
    }

    /// Takes a ciphertext along a route. Operations that move it alike share the result.
    fn follow(&mut self, mut value: Value, route: &Route) -> Result<Value, Diagnostic> {
        for (index, &(step, shape)) in route.moves.iter().enumerate() {
            let is_last = index + 1 == route.moves.len();
            let shape = if is_last { route.shape } else { shape };
            let key = (value.id, step, shape.scale.to_bits());
            if let Some(&known) = self.program.memo.moved.get(&key) {
                value = known;
                continue;
            }
            value = match step {
                Move::Times(integer) => self.program.weigh(value, Weight::Integer(integer), shape),
                Move::Drop(_) => self.program.weigh(value, Weight::integer(1.0), shape),
                Move::Rescale => self.program.push(Step::Rescale(value.id), shape),
            }?;
            if is_last {
                handover::count_mismatch(self.program, value, route.mismatch());
            }
            self.program.memo.moved.insert(key, value);
        }
        Ok(value)
    }
}

fn numbers(plain: &Plain) -> Result<&Clear, Diagnostic> {
    if plain.scale.is_none() {
        return Ok(&plain.numbers);
    }
    Err(
        Diagnostic::new("OpenFHE chooses the scale of each plaintext itself")
            .help("leave out `scale`"),
    )
}

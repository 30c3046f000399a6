//! Turns the pieces of a sum into steps, by their plan.

use keyloom_input::Diagnostic;

use super::Placer;
use super::plan::{Piece, Plan};
use super::total::Window;
use crate::clear::Clear;
use crate::program::{Plain, Value};
use crate::steps::{MAX_KEYS_IN_A_STEP, Shape, Step};

/// A pair takes two of the device's buffer registers, as a key does.
const PAIRS_IN_A_STEP: usize = MAX_KEYS_IN_A_STEP - 1;

impl Placer {
    /// With a window, the slots of the result are added up.
    pub(super) fn emit(
        &mut self,
        pieces: &[Piece],
        constant: &Clear,
        plan: &Plan,
        window: Option<&Window>,
    ) -> Result<Value, Diagnostic> {
        let (ready, pending): (Vec<&Piece>, Vec<&Piece>) = pieces
            .iter()
            .partition(|piece| piece.is_ready_for(plan.result.scale));
        // Before the rescale, the noise of a window's key switches is nothing beside the scale.
        if let Some(window) = window.filter(|_| ready.is_empty()) {
            let sum = self.gather(&pending, plan, plan.working)?;
            let sum = self.add_constant(sum, constant)?;
            let total = self.add_up(sum, window)?;
            return self.program.push(Step::Rescale(total.id), plan.result);
        }
        let mut terms = Vec::new();
        if !pending.is_empty() {
            terms.push((self.gather(&pending, plan, plan.result)?, 1.0.into()));
        }
        for piece in ready {
            terms.push(self.term_of(piece, plan.result)?);
        }
        let sum = self.combine(&terms, plan.result)?;
        let sum = self.add_constant(sum, constant)?;
        window.map_or(Ok(sum), |window| self.add_up(sum, window))
    }

    /// The sum of the pieces at the working shape, and then at `end`.
    fn gather(&mut self, pieces: &[&Piece], plan: &Plan, end: Shape) -> Result<Value, Diagnostic> {
        if let [Piece::Rotations(value, weights)] = pieces {
            return self.rotations(*value, weights, plan.working, end);
        }
        let (mut terms, mut pairs) = (Vec::new(), Vec::new());
        for piece in pieces {
            match piece {
                Piece::Pair(factors, weight) => pairs.push(self.weigh(*factors, weight, plan)?),
                _ => terms.push(self.term_of(piece, plan.working)?),
            }
        }
        let mut sum = (!terms.is_empty())
            .then(|| self.combine(&terms, plan.working))
            .transpose()?;
        let mut chunks = pairs.chunks(PAIRS_IN_A_STEP).peekable();
        while let Some(chunk) = chunks.next() {
            let shape = chunks.peek().map_or(end, |_| plan.working);
            sum = Some(self.program.sum_of_products(chunk, sum, shape)?);
        }
        match sum.expect("there is a piece") {
            sum if sum.level() == end.level => Ok(sum),
            sum => self.program.push(Step::Rescale(sum.id), end),
        }
    }

    /// Two factors whose product has the weight, and is at the working level and scale.
    fn weigh(
        &mut self,
        [first, second]: [Value; 2],
        weight: &Clear,
        plan: &Plan,
    ) -> Result<(Value, Value), Diagnostic> {
        let piece = Piece::Pair([first, second], weight.clone());
        if !self.fits(&piece, plan) {
            let (factor, plan) = self
                .plan_factor(&piece, plan)
                .expect("the plan allowed for it");
            return Ok((self.gather(&[&factor], &plan, plan.result)?, second));
        }
        let shape = Shape {
            level: plan.working.level,
            scale: plan.working.scale / second.scale(),
        };
        let is_unchanged =
            weight.real() == Some(1.0) && (shape.scale / first.scale()).round() == 1.0;
        if is_unchanged && second.level() == shape.level {
            return Ok((first, second));
        }
        Ok((self.combine(&[(first, weight.clone())], shape)?, second))
    }

    /// A piece that is no pair, as a ciphertext and its weight.
    fn term_of(&mut self, piece: &Piece, shape: Shape) -> Result<(Value, Clear), Diagnostic> {
        match piece {
            Piece::Linear(value, weight) => Ok((*value, weight.clone())),
            Piece::Rotations(value, weights) => {
                Ok((self.rotations(*value, weights, shape, shape)?, 1.0.into()))
            }
            Piece::Pair(..) => unreachable!("a pair is never ready, and `gather` takes the others"),
        }
    }

    pub(super) fn combine(
        &mut self,
        terms: &[(Value, Clear)],
        shape: Shape,
    ) -> Result<Value, Diagnostic> {
        if let [(value, weight)] = terms
            && value.shape == shape
            && weight.real() == Some(1.0)
        {
            return Ok(*value);
        }
        let terms = terms
            .iter()
            .map(|(value, weight)| (*value, Plain::of(weight.clone())));
        self.program
            .combine(&terms.collect::<Vec<(Value, Plain)>>(), shape)
    }

    fn add_constant(&mut self, value: Value, constant: &Clear) -> Result<Value, Diagnostic> {
        if constant.is_zero() {
            return Ok(value);
        }
        self.program
            .sum(value, 1.0, Plain::of(constant.clone()).into())
    }
}

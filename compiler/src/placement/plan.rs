//! Chooses the highest level, and a scale, at which the pieces of a sum can meet.
//!
//! The pieces are brought to one scale at a *working* level, added, and rescaled together. Those that
//! have the result's scale already skip that, and are added afterwards.

use std::cmp::Reverse;

use keyloom_ckks::Level;

use super::Placer;
use crate::clear::{Clear, is_whole};
use crate::noise;
use crate::program::Value;
use crate::steps::Shape;

/// A run of products may take the scale this far above the steady one. Then one spends a level more.
pub(super) const MOST_EXCESS_BITS: f64 = 4.0;
/// A weight may keep this many bits fewer than a ciphertext does. A smaller one spends a level more.
const MOST_LOST_BITS: f64 = 8.0;
/// Keeps a working scale inside a float's range.
const LARGEST_DIVISOR: f64 = 1e150;

/// A term that one step can compute.
#[derive(Clone, Debug)]
pub(super) enum Piece {
    Linear(Value, Clear),
    /// The first factor is at the higher level, and takes the weight.
    Pair([Value; 2], Clear),
    /// The weight of each number of steps.
    Rotations(Value, Vec<(i64, Clear)>),
}

impl Piece {
    pub fn operands(&self) -> &[Value] {
        match self {
            Self::Linear(value, _) | Self::Rotations(value, _) => std::slice::from_ref(value),
            Self::Pair(factors, _) => factors,
        }
    }

    pub fn replace(&mut self, replacement: impl Fn(Value) -> Value) {
        match self {
            Self::Linear(value, _) | Self::Rotations(value, _) => *value = replacement(*value),
            Self::Pair(factors, _) => {
                *factors = factors.map(replacement);
                factors.sort_by_key(|factor| Reverse(factor.level()));
            }
        }
    }

    pub fn level(&self) -> Level {
        self.operands()[self.operands().len() - 1].level()
    }

    fn scale(&self) -> f64 {
        self.operands().iter().map(|value| value.scale()).product()
    }

    fn weights(&self) -> Vec<&Clear> {
        match self {
            Self::Linear(_, weight) | Self::Pair(_, weight) => vec![weight],
            Self::Rotations(_, weights) => weights.iter().map(|(_, weight)| weight).collect(),
        }
    }

    /// Whether whole numbers bring it to this scale exactly.
    fn is_exact_at(&self, scale: f64) -> bool {
        let ratio = scale / self.scale();
        let is_exact = |weight: &&Clear| weight.real().is_some_and(|real| is_whole(real * ratio));
        self.weights().iter().all(is_exact)
    }

    /// Whether it can join a result of this scale after the rescale.
    pub fn is_ready_for(&self, scale: f64) -> bool {
        !matches!(self, Self::Pair(..)) && self.is_exact_at(scale)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    pub result: Shape,
    pub working: Shape,
    /// Whether it gives up precision or room, as there is no level to spare.
    pub is_forced: bool,
}

impl Placer {
    /// None if the result would lie below `floor`.
    pub(super) fn plan(&self, pieces: &[Piece], floor: Level, is_forced: bool) -> Option<Plan> {
        let highest = pieces.iter().map(Piece::level).min()?;
        let wanted = self
            .is_handing_over
            .then(|| self.program.policy.scale_for_results(&self.program))
            .flatten();
        let levels = (floor.0..=highest.0).rev().map(Level);
        levels.into_iter().find_map(|level| {
            let attempt = |scale, may_rescale_factors| {
                self.plan_for(
                    pieces,
                    Shape { level, scale },
                    may_rescale_factors,
                    is_forced,
                )
            };
            // A piece at this very level has no level to change its scale with.
            let fixed = pieces.iter().filter(|piece| piece.level() == level);
            let scales = match fixed.map(Piece::scale).reduce(f64::max) {
                Some(scale) => vec![scale],
                None => wanted
                    .into_iter()
                    .chain([self.scales.scale(level)])
                    .chain(self.scale_of_products(pieces, level, is_forced))
                    .collect(),
            };
            let mut attempts = scales
                .iter()
                .flat_map(|&scale| [(scale, false), (scale, true)]);
            attempts.find_map(|(scale, may_rescale_factors)| attempt(scale, may_rescale_factors))
        })
    }

    /// The scale that the lowest product comes to of itself, unless that has drifted too far.
    fn scale_of_products(&self, pieces: &[Piece], level: Level, is_forced: bool) -> Option<f64> {
        let pairs = pieces
            .iter()
            .filter(|piece| matches!(piece, Piece::Pair(..)));
        let lowest = pairs.min_by_key(|pair| pair.operands()[0].level())?;
        let scale = lowest.scale() / self.program.divisor(lowest.level(), level);
        let scale = self.scales.raise(level, scale);
        let excess = (scale / self.scales.steady(level)).log2();
        (excess <= MOST_EXCESS_BITS || is_forced).then_some(scale)
    }

    fn plan_for(
        &self,
        pieces: &[Piece],
        result: Shape,
        may_rescale_factors: bool,
        is_forced: bool,
    ) -> Option<Plan> {
        let pending = pieces
            .iter()
            .filter(|piece| !piece.is_ready_for(result.scale));
        let Some(highest) = pending.clone().map(Piece::level).min() else {
            return Some(Plan {
                result,
                working: result,
                is_forced,
            });
        };
        self.plans(result, highest, is_forced).find(|plan| {
            pending.clone().all(|piece| {
                self.fits(piece, plan)
                    || may_rescale_factors && self.plan_factor(piece, plan).is_some()
            })
        })
    }

    /// The ways to reach `result` from a level up to `highest`, the cheapest first.
    fn plans(&self, result: Shape, highest: Level, is_forced: bool) -> impl Iterator<Item = Plan> {
        let plans = (result.level.0 + 1..=highest.0)
            .map(Level)
            .map(move |level| Plan {
                result,
                working: Shape {
                    level,
                    scale: result.scale * self.program.divisor(level, result.level),
                },
                is_forced,
            });
        plans.take_while(|plan| plan.working.scale < LARGEST_DIVISOR * plan.result.scale)
    }

    /// For a pair whose first factor has levels to spare: how that factor takes the weight beforehand.
    pub(super) fn plan_factor(&self, piece: &Piece, plan: &Plan) -> Option<(Piece, Plan)> {
        let Piece::Pair([first, second], weight) = piece else {
            return None;
        };
        let result = Shape {
            level: plan.working.level,
            scale: plan.working.scale / second.scale(),
        };
        let factor = Piece::Linear(*first, weight.clone());
        let lost_bits = (self.scales.steady(plan.result.level) / result.scale).log2();
        let mut plans = self.plans(result, first.level(), plan.is_forced);
        let found = plans.find(|plan| self.fits(&factor, plan));
        Some((factor, found.filter(|_| lost_bits <= MOST_EXCESS_BITS)?))
    }

    /// Whether a piece's weights keep enough bits when they bring it to the working scale.
    pub(super) fn fits(&self, piece: &Piece, plan: &Plan) -> bool {
        let (ratio, params) = (plan.working.scale / piece.scale(), self.program.params());
        let scale = plan.result.scale.min(self.scales.steady(plan.result.level));
        if piece.is_exact_at(plan.working.scale) {
            return true;
        }
        if (scale / ratio).log2() > MOST_LOST_BITS {
            return false;
        }
        let weights = piece.weights();
        let is_constant = weights.iter().all(|weight| weight.real().is_some());
        let rounding = if is_constant {
            0.5
        } else {
            noise::of_encoding(params)
        } / ratio;
        let usual = noise::of_rounding(params) / scale;
        let largest = weights
            .iter()
            .map(|weight| weight.largest())
            .fold(0.0, f64::max);
        let bounds = piece.operands().iter().map(|&value| self.bounds(value));
        let magnitude: f64 = bounds
            .clone()
            .map(|bounds| bounds.data.magnitude())
            .product();
        let is_harmless =
            bounds.clone().all(|bounds| !bounds.is_assumed) && rounding * magnitude <= 4.0 * usual;
        plan.is_forced || is_harmless || rounding <= largest * usual * MOST_LOST_BITS.exp2()
    }
}

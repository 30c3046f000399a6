//! Computes sums of products and rotations, and places their rescales and bootstraps.
//!
//! A [`Sum`] is cut into pieces that one step each can compute (`products`, `total`). `plan` then finds the
//! highest level at which they can meet, at one of the `scales`, and `emit` adds the steps.

mod bootstrap;
mod emit;
mod plan;
mod products;
mod rotations;
mod scales;
mod series;
mod sum;
mod total;

use std::collections::{BTreeMap, HashMap};
use std::sync::{Mutex, MutexGuard, PoisonError};

use keyloom_ckks::Level;
use keyloom_input::Diagnostic;

use self::plan::{Piece, Plan};
use self::scales::Scales;
pub(crate) use self::sum::{Factors, Sum, Term};
use self::total::Total;
pub(crate) use self::total::Window;
use crate::clear::Clear;
use crate::estimate::Ranges;
use crate::program::{Program, Value};
use crate::range::Bounds;
use crate::steps::{Id, Note, Severity, Shape, Step};

/// The analysis of the steps so far, which catches up when it is read.
#[derive(Debug, Default)]
struct LazyRanges(Mutex<Ranges>);

impl LazyRanges {
    fn lock(&self) -> MutexGuard<'_, Ranges> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Clone for LazyRanges {
    fn clone(&self) -> Self {
        Self(self.lock().clone().into())
    }
}

/// A program, and what has been computed in it so far.
#[derive(Clone, Debug)]
pub(crate) struct Placer {
    pub program: Program,
    /// Whether results stay high enough for a bootstrap, and get one when they can't.
    pub may_bootstrap: bool,
    /// Whether the next sum goes back to the library, which may want it at a certain scale.
    pub is_handing_over: bool,
    scales: Scales,
    ranges: LazyRanges,
    has_values: bool,
    products: HashMap<[Id; 2], Value>,

    refreshed: HashMap<Id, Value>,
    totals: Vec<Total>,
}

impl Placer {
    pub fn new(program: Program) -> Self {
        Self {
            scales: Scales::new(&program, program.params().scale()),
            ranges: LazyRanges::default(),
            is_handing_over: false,
            may_bootstrap: program.params().bootstrap().is_some(),
            program,
            has_values: false,
            products: HashMap::new(),

            refreshed: HashMap::new(),
            totals: Vec::new(),
        }
    }

    pub fn slots(&self) -> usize {
        self.program.params().slots()
    }

    pub fn bounds(&self, value: Value) -> Bounds {
        let mut ranges = self.ranges.lock();
        ranges.update(&self.program.steps);
        ranges.bounds(value.id)
    }

    /// Says where a value's slots lie, which the graph shows better than its steps do.
    pub fn state_bounds(&mut self, value: Value, bounds: Bounds) {
        self.program.note(value, Note::Range(bounds));
        self.ranges.lock().restate(value.id, bounds);
    }

    /// Takes note of a value that was made elsewhere. The first sets the scale that results keep.
    ///
    /// Formulas take it at no higher level than the `ceiling`.
    pub fn admit(&mut self, value: Value, ceiling: Option<Level>) -> Result<(), Diagnostic> {
        if !std::mem::replace(&mut self.has_values, true) {
            self.scales = Scales::new(&self.program, value.scale());
        }
        self.scales.note(value.shape);
        self.rescale_product(value)?;
        let latest = self.latest(value.id);
        if let Some(level) = ceiling.filter(|&level| level < latest.level()) {
            let lowered = self.lowered(latest, level)?;
            self.refreshed.insert(value.id, lowered);
        }
        Ok(())
    }

    /// The same values at a level that is no higher, and at the library's scale there if it has one.
    pub fn lowered(&mut self, value: Value, level: Level) -> Result<Value, Diagnostic> {
        match self.program.policy.scales(self.program.params()) {
            Some(scales) if level < value.level() => self.program.descend(
                value,
                Shape {
                    level,
                    scale: scales[level.0],
                },
            ),
            _ => self.combine(
                &[(value, 1.0.into())],
                Shape {
                    level,
                    ..value.shape
                },
            ),
        }
    }

    /// OpenFHE leaves a product as it is until the next. Formulas start from its rescale instead.
    pub fn rescale_product(&mut self, mut value: Value) -> Result<(), Diagnostic> {
        let id = value.id;
        let pending = self
            .program
            .policy
            .pending_rescales(self.program.params(), value.shape);
        let pending = if self.refreshed.contains_key(&id) {
            0
        } else {
            pending
        };
        for level in (0..value.level().0).rev().take(pending).map(Level) {
            let scale = value.scale() / self.program.divisor(value.level(), level);
            value = self
                .program
                .push(Step::Rescale(value.id), Shape { level, scale })?;
            self.scales.note(value.shape);
            self.refreshed.insert(id, value);
        }
        Ok(())
    }

    pub fn compute(&mut self, sum: Sum) -> Result<Value, Diagnostic> {
        let sum = self.compute_totals(sum)?;
        self.compute_with(sum, None)
    }

    /// For a sum with no totals. With a window, its slots are added up too.
    fn compute_with(&mut self, sum: Sum, window: Option<Window>) -> Result<Value, Diagnostic> {
        let mut weights = sum.terms.values().chain([&sum.constant]);
        if !weights.all(|weight| weight.values().iter().all(|value| value.is_finite())) {
            return Err(Diagnostic::new(
                "the constants here multiply to more than a float holds",
            ));
        }
        self.bootstrap_factors(&sum)?;
        // The partial products of the sum don't go back to the library.
        let is_handing_over = std::mem::take(&mut self.is_handing_over);
        let mut pieces = self.pieces(&sum)?;
        self.is_handing_over = is_handing_over;
        let plan = self.find_plan(&mut pieces)?;
        let value = self.emit(&pieces, &sum.constant, &plan, window.as_ref())?;
        self.scales.note(value.shape);
        if plan.is_forced {
            let warning = Diagnostic::new(
                "this would spend one more level, on a tiny factor or on a scale that has grown, and there is none: it loses precision or room",
            );
            let help = self.program.library().remedies.levels;
            self.program
                .report(value, warning.help(help), Severity::ShortChain);
        }
        Ok(value)
    }

    /// Bootstraps the pieces' operands until there is one. Failing that, it goes as low as it must.
    fn find_plan(&mut self, pieces: &mut [Piece]) -> Result<Plan, Diagnostic> {
        loop {
            pieces
                .iter_mut()
                .for_each(|piece| piece.replace(|value| self.latest(value.id)));
            if let Some(plan) = self.plan(pieces, self.floor(), false) {
                return Ok(plan);
            }
            let operands = pieces.iter().flat_map(Piece::operands);
            if !self.bootstrap_lowest(operands.map(|value| value.id))? {
                let plan = |is_forced| self.plan(pieces, Level(0), is_forced);
                return plan(false)
                    .or_else(|| plan(true))
                    .ok_or_else(|| self.out_of_levels(pieces));
            }
        }
    }

    fn pieces(&mut self, sum: &Sum) -> Result<Vec<Piece>, Diagnostic> {
        let terms = || sum.terms.iter().filter(|(_, weight)| !weight.is_zero());
        let mut rotations: BTreeMap<Id, Vec<(i64, Clear)>> = BTreeMap::new();
        for (term, weight) in terms() {
            if let Term::Rotation(id, steps) = *term {
                rotations
                    .entry(id)
                    .or_default()
                    .push((steps, weight.clone()));
            }
        }
        let mut pieces = Vec::new();
        for (term, weight) in terms() {
            let hoisted = term.as_linear().and_then(|id| rotations.get_mut(&id));
            match (term, hoisted.filter(|weights| weights.len() > 1)) {
                (_, Some(weights)) => weights.push((0, weight.clone())),
                (Term::Product(factors), None) => pieces.push(self.piece_of(factors, weight)?),
                _ => {}
            }
        }
        for (id, weights) in rotations {
            let value = self.latest(id);
            pieces.push(match &weights[..] {
                [(steps, weight)] => {
                    Piece::Linear(self.program.rotate_by_route(value, *steps)?, weight.clone())
                }
                _ => Piece::Rotations(value, weights),
            });
        }
        if pieces.is_empty() {
            let id = sum
                .terms
                .keys()
                .find_map(|term| term.factors().into_keys().next());
            let any = self.latest(id.expect("a sum has a term, and its totals were computed"));
            pieces.push(Piece::Linear(any, 0.0.into()));
        }
        Ok(pieces)
    }

    /// The level at which a sum with no totals would end, if each multiplication spends one.
    fn level_of(&self, sum: &Sum) -> i64 {
        let levels = sum
            .terms
            .iter()
            .map(|(term, weight)| self.level_of_product(&term.factors(), weight));
        levels.min().unwrap_or(0)
    }

    fn out_of_levels(&self, pieces: &[Piece]) -> Diagnostic {
        let lowest = pieces.iter().map(Piece::level).min().unwrap_or(Level(0));
        Diagnostic::new(format!(
            "no level left: this multiplies or rescales a value that is at level {lowest} of `{}`",
            self.program.params().name()
        ))
        .help(self.program.library().remedies.levels)
    }
}

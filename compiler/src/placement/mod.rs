//! Computes sums of products and rotations, and places their rescales and bootstraps.
//!
//! A [`Sum`] is cut into pieces that one step each can compute (`products`, `total`). `plan` then finds the
//! highest level at which they can meet, at a scale from the `ladder`, and `emit` adds the steps.

mod clear;
mod emit;
mod ladder;
mod plan;
mod products;
mod refresh;
mod rotations;
mod routes;
mod series;
mod sum;
mod total;

use std::collections::{BTreeMap, HashMap};

use keyloom_ckks::Level;
use keyloom_input::Diagnostic;

pub(crate) use self::clear::Clear;
use self::ladder::Ladder;
use self::plan::{Piece, Plan};
use self::routes::Routes;
pub(crate) use self::sum::{Factors, Sum, Term};
use self::total::Total;
pub(crate) use self::total::Window;
use crate::program::{Gravity, Id, Program, Shape, Step, Value};

/// A program, and what has been computed in it so far.
#[derive(Clone, Debug)]
pub(crate) struct Placer {
    pub program: Program,
    /// Whether results stay high enough for a bootstrap, and get one when they can't.
    pub may_bootstrap: bool,
    ladder: Ladder,
    has_values: bool,
    products: HashMap<[Id; 2], Value>,
    rotations: HashMap<(Id, i64), Value>,
    routes: Option<Routes>,
    refreshed: HashMap<Id, Value>,
    totals: Vec<Total>,
}

impl Placer {
    pub fn new(program: Program) -> Self {
        Self {
            ladder: Ladder::new(program.params(), program.params().scale()),
            may_bootstrap: program.params().bootstrap().is_some(),
            program,
            has_values: false,
            products: HashMap::new(),
            rotations: HashMap::new(),
            routes: None,
            refreshed: HashMap::new(),
            totals: Vec::new(),
        }
    }

    pub fn slots(&self) -> usize {
        self.program.params().slots()
    }

    /// Takes note of a value that was made elsewhere. The first sets the scale that results keep.
    pub fn admit(&mut self, value: Value) -> Result<(), Diagnostic> {
        if !std::mem::replace(&mut self.has_values, true) {
            self.ladder = Ladder::new(self.program.params(), value.scale());
        }
        self.ladder.note(value.shape);
        self.rescale_product(value)
    }

    /// OpenFHE leaves a product as it is until the next. Formulas start from its rescale instead.
    pub fn rescale_product(&mut self, mut value: Value) -> Result<(), Diagnostic> {
        let (params, id) = (self.program.params().clone(), value.id);
        let Some(scaling) = params
            .scaling()
            .filter(|_| !self.refreshed.contains_key(&id))
        else {
            return Ok(());
        };
        let degree = scaling.degree(value.level(), value.scale()).unwrap_or(1);
        for level in (0..value.level().0)
            .rev()
            .take(degree as usize - 1)
            .map(Level)
        {
            let scale = value.scale() / self.program.divisor(value.level(), level);
            value = self
                .program
                .push(Step::Rescale(value.id), Shape { level, scale })?;
            self.ladder.note(value.shape);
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
        self.refresh_factors(&sum)?;
        let mut pieces = self.pieces(&sum)?;
        let plan = self.find_plan(&mut pieces)?;
        let value = self.emit(&pieces, &sum.constant, &plan, window)?;
        self.ladder.note(value.shape);
        if plan.is_forced {
            let warning = Diagnostic::new(
                "this would spend one more level, on a tiny factor or on a scale that has grown, and there is none: it loses precision or room",
            );
            let help = self.more_levels();
            self.program
                .doubt(value, warning.help(help), Gravity::Cramped);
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
            if !self.refresh_lowest(operands.map(|value| value.id))? {
                let plan = |is_forced| self.plan(pieces, Level(0), is_forced);
                return plan(false)
                    .or_else(|| plan(true))
                    .ok_or_else(|| self.out_of_levels(pieces));
            }
        }
    }

    fn pieces(&mut self, sum: &Sum) -> Result<Vec<Piece>, Diagnostic> {
        let terms = || {
            sum.terms
                .iter()
                .filter(|(_, weight)| weight.largest() > 0.0)
        };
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
                [(steps, weight)] => Piece::Linear(self.rotate(value, *steps)?, weight.clone()),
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
        .help(self.more_levels())
    }

    fn more_levels(&self) -> String {
        self.program.remedy(MORE_LEVELS, "SetMultiplicativeDepth")
    }
}

pub(crate) const MORE_LEVELS: &str =
    "`keyloom params --for PROGRAM` finds parameters with enough levels";

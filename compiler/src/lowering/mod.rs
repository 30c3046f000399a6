//! From a graph to a program, by the passes in [`PASSES`].

mod analyses;
mod approximate;
mod bind;
mod bootstraps;
mod builder;
mod comparisons;
mod layout;
mod levels;
mod padding;
mod place;
mod promote;
mod simplify;
mod step_function;
mod trial;

use std::collections::{BTreeMap, BTreeSet};

use std::ops::RangeInclusive;

use keyloom_ckks::Params;
use keyloom_input::Diagnostic;

use self::analyses::Ranges;
pub use self::builder::FormulaBuilder;
use self::trial::{Plan, Trial};
use crate::graph::{Formula, Given, Graph, Listing, Operation, check_known};
use crate::placement::Placer;
use crate::program::{Matrix, Program};

type Pass = fn(&mut Lowering) -> Result<(), Diagnostic>;

const PASSES: [Pass; 10] = [
    // Gives every value its extent under these parameters.
    bind::run,
    // Treats a vector's matrix products as a tensor's, if all the outputs are final.
    promote::run,
    // Computes equal subexpressions once.
    simplify::run,
    // Replaces each comparison by a chain of polynomials.
    comparisons::run,
    // Clears or repeats what follows a vector's values, where the library puts no zeros there.
    padding::run,
    // Replaces each function by a polynomial over its argument's range.
    approximate::run,
    // Packs tensors into ciphertexts.
    layout::run,
    // Decides where bootstraps go.
    bootstraps::run,
    // Drops the levels that final outputs don't need.
    levels::run,
    // Gathers sums, gives them levels and scales, and appends their steps.
    place::run,
];

/// What the passes work on.
struct Lowering<'a> {
    listing: Listing,
    /// The program so far.
    placer: &'a mut Placer,
    given: &'a BTreeMap<String, Given>,
    goal: Goal,
    /// The analysis of the listing, from `approximate` on.
    ranges: Ranges,
    plan: Plan,
    /// A trial that is the whole placement already.
    finished: Option<Trial>,
    /// The outputs that were written as vectors, and stay vectors though `promote` made tensors of them.
    vector_outputs: BTreeSet<String>,
    /// Warnings, and the names of the outputs that they are about.
    warnings: Vec<(Option<String>, Diagnostic)>,
    placed: place::Placed,
}

/// What the listing's outputs are for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    /// They are the program's results.
    Results,
    /// Operations that are placed by hand will take them, so a number must fill every slot.
    Operands,
}

fn lower(
    listing: Listing,
    placer: &mut Placer,
    given: &BTreeMap<String, Given>,
    goal: Goal,
) -> Result<place::Placed, Diagnostic> {
    let mut lowering = Lowering {
        listing,
        placer,
        given,
        goal,
        ranges: Ranges::default(),
        plan: Plan::default(),
        finished: None,
        vector_outputs: BTreeSet::new(),
        warnings: Vec::new(),
        placed: place::Placed::default(),
    };
    let origin = lowering.placer.program.origin.clone();
    let done = PASSES.iter().try_for_each(|pass| pass(&mut lowering));
    lowering.placer.program.origin = origin;
    done.map(|()| lowering.placed)
}

impl Formula {
    /// Where its values lie, by the declared ranges of its inputs.
    pub fn range(&self) -> Result<RangeInclusive<f64>, Diagnostic> {
        let mut graph = Graph::default();
        graph.output(
            "",
            &self
                .columns()
                .map_or_else(|| self.clone(), |columns| Self::stack(columns, -1)),
        )?;
        let listing = graph.listing();
        if listing
            .entries
            .iter()
            .any(|entry| entry.operation == Operation::Mean)
        {
            Self::length_for_mean(None)?;
        }
        // The most slots give the widest ranges.
        let bounds = Ranges::of(&listing, Matrix::MOST_SLOTS)?.of_entry(listing.outputs[""]);
        check_known("this", bounds)?;
        let range = if self.shape().is_some() {
            bounds.data
        } else {
            bounds.all()
        };
        Ok(range.low..=range.high)
    }
}

impl Graph {
    /// The program under these parameters, for fresh ciphertexts and any keys.
    pub fn program(&self, params: &Params) -> Result<Program, Diagnostic> {
        self.lower(Program::new(params), &BTreeMap::new())
    }

    /// Adds the graph to `start`, which is usually empty: `Program::new`, or `Program::with_keys`.
    ///
    /// `given` describes the inputs' data by their names, as far as it is at hand. This refuses what
    /// [`Program::check`] refuses; ask that for the warnings.
    pub fn lower(
        &self,
        start: Program,
        given: &BTreeMap<String, Given>,
    ) -> Result<Program, Diagnostic> {
        let (listing, mut placer) = (self.listing(), Placer::new(start));
        self.check_inputs(&listing)?;
        placer.program.widths.extend(analyses::widths(&listing));
        lower(listing, &mut placer, given, Goal::Results)?;
        if placer.program.outputs().next().is_none() {
            self.check_outputs()?;
        }
        placer.program.check()?;
        Ok(placer.program)
    }
}

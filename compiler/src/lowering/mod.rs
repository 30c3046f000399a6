//! From a graph to a program, by the passes in [`PASSES`].

mod analyses;
mod approximate;
mod bind;
mod bootstraps;
mod builder;
mod padding;
mod place;
mod simplify;

use std::collections::BTreeMap;

use keyloom_ckks::Params;
use keyloom_input::Diagnostic;

use self::analyses::Ranges;
use self::bootstraps::Bootstraps;
pub use self::builder::FormulaBuilder;
use crate::graph::{Given, Graph, Listing};
use crate::placement::Placer;
use crate::program::Program;

type Pass = fn(&mut Lowering) -> Result<(), Diagnostic>;

const PASSES: [Pass; 6] = [
    // Declares the inputs, and gives every value its extent under these parameters.
    bind::run,
    // Computes equal subexpressions once.
    simplify::run,
    // Clears or repeats what follows a vector's values, where the library puts no zeros there.
    padding::run,
    // Replaces each function by a polynomial over its argument's range.
    approximate::run,
    // Decides where bootstraps go.
    bootstraps::run,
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
    bootstraps: Bootstraps,
    /// Warnings about outputs, by their names.
    warnings: Vec<(String, Diagnostic)>,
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
        bootstraps: Bootstraps::default(),
        warnings: Vec::new(),
        placed: place::Placed::default(),
    };
    let origin = lowering.placer.program.origin.clone();
    let done = PASSES.iter().try_for_each(|pass| pass(&mut lowering));
    lowering.placer.program.origin = origin;
    done.map(|()| lowering.placed)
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

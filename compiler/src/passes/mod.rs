//! The work of one sequence, as a graph of passes over whole limbs, with no addresses or times yet.

// A new kind of pass must be a compile error wherever it needs thought.
#![warn(clippy::wildcard_enum_match_arm)]

mod conversion;
mod cut;
mod fuse;
mod pass;
mod share;

use std::collections::BTreeSet;

use keyloom_machine::lane::Width;

pub(crate) use self::conversion::{Conversion, ScalarSum};
pub(crate) use self::cut::cut;
pub(crate) use self::pass::{Factor, Pass, Start, Term};
pub(crate) use self::share::{Plan, Policy, share};
use crate::ir::{Home, Place};
use crate::target::Twiddles;

/// A limb that is written once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Limb(pub usize);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Origin {
    Given(Home),
    /// It goes to the stream banks, as a factor. It has a row for each run of `2^log_repeat` in a whole limb.
    Streamed {
        place: Place,
        log_repeat: u32,
    },
    /// It goes to the hub's table, as twiddle factors.
    Common(Place),
    Computed(Pass),
    /// Either engine may compute it. This is its index among the graph's sums.
    Summed(usize),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub width: Width,
    pub origin: Origin,
}

/// One thing to do, in the order in which a single engine would do them.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Action {
    Compute(Limb, Pass),
    Deliver(Limb, Home),
    /// The plan's conversion of that index.
    Convert(usize),
}

/// A limb to compute, or to deliver if a home is given.
type Goal = (Limb, Option<Home>);

#[derive(Debug, Default)]
pub(crate) struct Graph {
    pub nodes: Vec<Node>,
    sums: Vec<ScalarSum>,
    settled: Vec<Limb>,
    results: Vec<(Limb, Home)>,
    /// The tables that its transforms read.
    pub twiddles: BTreeSet<Twiddles>,
}

impl Graph {
    fn add(&mut self, width: Width, origin: Origin) -> Limb {
        self.nodes.push(Node { width, origin });
        Limb(self.nodes.len() - 1)
    }

    /// What a limb is computed from. Nothing, if it is loaded.
    fn inputs(&self, limb: Limb) -> impl DoubleEndedIterator<Item = Limb> {
        let (pass, sum) = match self.nodes[limb.0].origin {
            Origin::Computed(pass) => (Some(pass), None),
            Origin::Summed(index) => (None, Some(&self.sums[index])),
            Origin::Given(_) | Origin::Streamed { .. } | Origin::Common(_) => (None, None),
        };
        let of_pass = pass.into_iter().flat_map(|pass| pass.inputs());
        of_pass.chain(sum.into_iter().flat_map(ScalarSum::sources))
    }

    /// Everything that the results need, with the settled limbs in their order.
    fn order(&self) -> Vec<Goal> {
        let turns = self.turns();
        let mut needed: Vec<bool> = self.readers().iter().map(|&count| count > 0).collect();
        let settled = self.settled.iter().filter(|limb| needed[limb.0]);
        let results = self.results.iter().map(|&(limb, home)| (limb, Some(home)));
        let mut goals: Vec<_> = settled.map(|&limb| (limb, None)).chain(results).collect();
        goals.sort_by_key(|(limb, _)| turns[limb.0]);

        let mut order = Vec::new();
        for (goal, home) in goals {
            let mut stack = vec![(goal, false)];
            while let Some((limb, inputs_done)) = stack.pop() {
                if inputs_done {
                    order.push((limb, None));
                } else if std::mem::take(&mut needed[limb.0]) {
                    stack.push((limb, true));
                    stack.extend(self.inputs(limb).rev().map(|input| (input, false)));
                }
            }
            order.extend(home.map(|home| (goal, Some(home))));
        }
        order
    }

    /// For each limb, how often the results need it.
    fn readers(&self) -> Vec<u32> {
        let mut readers = vec![0; self.nodes.len()];
        self.results
            .iter()
            .for_each(|(limb, _)| readers[limb.0] += 1);
        for index in (0..self.nodes.len()).rev() {
            if readers[index] > 0 {
                self.inputs(Limb(index))
                    .for_each(|input| readers[input.0] += 1);
            }
        }
        readers
    }

    /// For each limb, how many limbs are settled by the time that it can be computed.
    fn turns(&self) -> Vec<usize> {
        let mut turns = vec![0; self.nodes.len()];
        for (turn, limb) in self.settled.iter().enumerate().rev() {
            turns[limb.0] = turn + 1;
        }
        for index in 0..self.nodes.len() {
            let inputs = self.inputs(Limb(index)).map(|input| turns[input.0]);
            turns[index] = inputs.fold(turns[index], usize::max);
        }
        turns
    }
}

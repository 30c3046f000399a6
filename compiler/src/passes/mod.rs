//! The work of one sequence, as a graph of passes over whole limbs, with no addresses or times yet.

// A new kind of pass must be a compile error wherever it needs thought.
#![warn(clippy::wildcard_enum_match_arm)]

mod cut;
mod fuse;
mod pass;

use std::collections::BTreeSet;

use keyloom_machine::lane::Width;

pub(crate) use self::cut::cut;
pub(crate) use self::pass::{Factor, Pass, Start, Term};
use crate::ir::{Home, Place};
use crate::target::Twiddles;

/// A limb that is written once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Limb(pub usize);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Origin {
    Given(Home),
    /// It goes to the stream banks, as a factor.
    Streamed(Place),
    Computed(Pass),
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
}

#[derive(Debug, Default)]
pub(crate) struct Graph {
    pub nodes: Vec<Node>,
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

    /// Everything that the results need, with the settled limbs in their order.
    pub fn actions(&self) -> Vec<Action> {
        let turns = self.turns();
        let mut needed: Vec<bool> = self.readers().iter().map(|&count| count > 0).collect();
        let settled = self.settled.iter().filter(|limb| needed[limb.0]);
        let results = self.results.iter().map(|&(limb, home)| (limb, Some(home)));
        let mut goals: Vec<_> = settled.map(|&limb| (limb, None)).chain(results).collect();
        goals.sort_by_key(|(limb, _)| turns[limb.0]);

        let mut actions = Vec::new();
        for (goal, home) in goals {
            let mut stack = vec![(goal, false)];
            while let Some((limb, inputs_done)) = stack.pop() {
                let Origin::Computed(pass) = self.nodes[limb.0].origin else {
                    continue;
                };
                if inputs_done {
                    actions.push(Action::Compute(limb, pass));
                } else if std::mem::take(&mut needed[limb.0]) {
                    stack.push((limb, true));
                    stack.extend(pass.inputs().rev().map(|input| (input, false)));
                }
            }
            actions.extend(home.map(|home| Action::Deliver(goal, home)));
        }
        actions
    }

    /// For each limb, how often the results need it.
    fn readers(&self) -> Vec<u32> {
        let mut readers = vec![0; self.nodes.len()];
        self.results
            .iter()
            .for_each(|(limb, _)| readers[limb.0] += 1);
        for (index, node) in self.nodes.iter().enumerate().rev() {
            if let (1.., Origin::Computed(pass)) = (readers[index], node.origin) {
                pass.inputs().for_each(|input| readers[input.0] += 1);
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
        for (index, node) in self.nodes.iter().enumerate() {
            if let Origin::Computed(pass) = node.origin {
                let inputs = pass.inputs().map(|input| turns[input.0]);
                turns[index] = inputs.fold(turns[index], usize::max);
            }
        }
        turns
    }
}

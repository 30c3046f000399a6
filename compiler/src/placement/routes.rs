//! The shortest way to make up each rotation from those whose keys are at hand.

use std::collections::VecDeque;

use crate::program::Program;

/// A longer route would be so slow that it is better to ask for the key.
const LONGEST: usize = 64;

/// For each rotation, the last step of its route. Routes form a tree, so they share their beginnings.
#[derive(Clone, Debug)]
pub(super) struct Routes(Vec<Option<usize>>);

impl Routes {
    /// By a breadth-first search from no rotation.
    pub fn new(program: &Program) -> Self {
        let slots = program.params().slots();
        let has_key = |&steps: &usize| program.can_rotate_by(steps as i64);
        let keys: Vec<usize> = (1..slots).filter(has_key).collect();
        let (mut last_steps, mut pending) = (vec![None; slots], VecDeque::from([(0, 0)]));
        while let Some((from, length)) = pending.pop_front().filter(|&(_, length)| length < LONGEST)
        {
            for &step in &keys {
                let to = (from + step) % slots;
                if to != 0 && last_steps[to].is_none() {
                    last_steps[to] = Some(step);
                    pending.push_back((to, length + 1));
                }
            }
        }
        Self(last_steps)
    }

    /// The steps in their order, if there is a route.
    pub fn to(&self, steps: i64) -> Option<Vec<i64>> {
        let slots = self.0.len();
        let (mut route, mut at) = (Vec::new(), steps.rem_euclid(slots as i64) as usize);
        while at != 0 {
            let step = self.0[at]?;
            route.insert(0, step as i64);
            at = (at + slots - step) % slots;
        }
        Some(route)
    }
}

//! The shortest way to make up each rotation from those that have keys.

use std::collections::VecDeque;
use std::sync::Arc;

use keyloom_ckks::{KeyId, Params};
use keyloom_input::Diagnostic;

use super::{Program, Value};

/// A longer route would be so slow that it is better to ask for the key.
const LONGEST: usize = 64;

/// For each rotation, the last step of its route and the route's length.
///
/// Routes form a tree, so they share their beginnings.
#[derive(Debug)]
pub(crate) struct Routes(Vec<Option<(usize, usize)>>);

impl Routes {
    /// By a breadth-first search from no rotation.
    pub fn new(params: &Params, has_key: impl Fn(KeyId) -> bool) -> Self {
        let slots = params.slots();
        let is_direct = |&steps: &usize| params.step_at_hand(steps as i64, &has_key).is_some();
        let keys: Vec<usize> = (1..slots).filter(is_direct).collect();
        let (mut ends, mut pending) = (vec![None; slots], VecDeque::from([(0, 0)]));
        let mut unreached = slots - 1;
        while let Some((from, length)) = pending
            .pop_front()
            .filter(|&(_, length)| length < LONGEST && unreached > 0)
        {
            for &step in &keys {
                let to = (from + step) % slots;
                if to != 0 && ends[to].is_none() {
                    ends[to] = Some((step, length + 1));
                    pending.push_back((to, length + 1));
                    unreached -= 1;
                }
            }
        }
        Self(ends)
    }

    /// The key switches that a rotation takes, if it has a route.
    pub fn length(&self, steps: i64) -> Option<usize> {
        match steps.rem_euclid(self.0.len() as i64) {
            0 => Some(0),
            steps => Some(self.0[steps as usize]?.1),
        }
    }

    /// The steps in their order, if there is a route.
    fn to(&self, steps: i64) -> Option<Vec<i64>> {
        let slots = self.0.len();
        let (mut route, mut at) = (Vec::new(), steps.rem_euclid(slots as i64) as usize);
        while at != 0 {
            let (step, _) = self.0[at]?;
            route.insert(0, step as i64);
            at = (at + slots - step) % slots;
        }
        Some(route)
    }
}

impl Program {
    /// The routes through the keys at hand, unless the program may use any key.
    pub(crate) fn routes(&mut self) -> Option<Arc<Routes>> {
        let (keys, params) = (self.keys_at_hand.as_ref()?, self.steps.params());
        let new = || Routes::new(params, |key| keys.contains(&key)).into();
        Some(self.memo.routes.get_or_insert_with(new).clone())
    }

    /// Whether a rotation can be made up from the keys at hand.
    pub(crate) fn can_rotate_by(&mut self, steps: i64) -> bool {
        self.routes()
            .is_none_or(|routes| routes.length(steps).is_some())
    }

    /// A rotation by the fewest key switches that the keys at hand allow.
    pub(crate) fn rotate_by_route(
        &mut self,
        value: Value,
        steps: i64,
    ) -> Result<Value, Diagnostic> {
        let routes = self.routes();
        self.rotate_along(routes.as_deref(), value, steps)
    }

    /// A rotation along one of these routes, or else by its own key. Rotations of one value share their first steps.
    pub(crate) fn rotate_along(
        &mut self,
        routes: Option<&Routes>,
        value: Value,
        steps: i64,
    ) -> Result<Value, Diagnostic> {
        let half = self.params().slots() as i64 / 2;
        let nearest_zero = |steps: i64| half - (half - steps).rem_euclid(2 * half);
        let route = routes
            .and_then(|routes| routes.to(steps))
            .unwrap_or(vec![steps]);
        route
            .into_iter()
            .map(nearest_zero)
            .try_fold(value, |value, steps| {
                if !self.memo.rotated.contains_key(&(value.id, steps)) {
                    let rotated = self.rotate(value, steps)?;
                    self.memo.rotated.insert((value.id, steps), rotated);
                }
                Ok(self.memo.rotated[&(value.id, steps)])
            })
    }
}

//! Rotations as Galois elements.

use crate::{Conventions, KeyId, Params, modular};

impl Params {
    pub(crate) fn generator(&self) -> u32 {
        match self.conventions() {
            Conventions::Keyloom => 5,
            Conventions::Seal => 3,
        }
    }

    /// The Galois element that moves slot `i + steps` to slot `i`.
    pub fn rotation_element(&self, steps: i64) -> u32 {
        let steps = steps.rem_euclid(self.slots() as i64) as u64;
        modular::pow(self.generator().into(), steps, 2 * self.n() as u64) as u32
    }

    /// The Galois element that conjugates every slot.
    pub fn conjugation_element(&self) -> u32 {
        2 * self.n() as u32 - 1
    }

    /// What a key is for, in words: "relinearisation", "conjugation" or "rotation by -3".
    pub fn describe_key(&self, id: KeyId) -> String {
        let element = match id {
            KeyId::Relinearise => return "relinearisation".to_owned(),
            KeyId::ToSparse => return "bootstrapping (to the sparse secret)".to_owned(),
            KeyId::FromSparse => return "bootstrapping (from the sparse secret)".to_owned(),
            KeyId::Galois(element) => element,
        };
        let half = self.slots() as i64 / 2;
        match (1 - half..=half).find(|&steps| self.rotation_element(steps) == element) {
            Some(steps) => format!("rotation by {steps}"),
            None if element == self.conjugation_element() => "conjugation".to_owned(),
            None => format!("Galois element {element}"),
        }
    }

    /// The steps that make up a rotation from the keys at hand, chosen as SEAL does.
    ///
    /// That is the step itself if it has a key, and otherwise the signed powers of two in its
    /// non-adjacent form, smallest first. `None` if one of those has no key either.
    #[doc(hidden)]
    pub fn rotation_route(&self, steps: i64, has_key: impl Fn(KeyId) -> bool) -> Option<Vec<i64>> {
        let slots = self.slots() as i64;
        let at_hand = |steps: i64| has_key(KeyId::Galois(self.rotation_element(steps)));
        let mut rest = steps % slots;
        if rest != 0 && at_hand(rest) {
            return Some(vec![rest]);
        }
        let mut route = Vec::new();
        while rest % slots != 0 {
            let power = 1 << rest.trailing_zeros();
            let term = if rest & (2 * power) == 0 {
                power
            } else {
                -power
            };
            route.push(term);
            rest -= term;
        }
        route.iter().all(|&term| at_hand(term)).then_some(route)
    }
}

//! Rotations as Galois elements.

use crate::{KeyId, Params, modular};

impl Params {
    pub(crate) fn generator(&self) -> u32 {
        self.rules().generator
    }

    /// The Galois element that moves slot `i + steps` to slot `i`.
    ///
    /// With fewer than N/2 slots, steps that differ by their number move alike, under different keys.
    pub fn rotation_element(&self, steps: i64) -> u32 {
        let steps = steps.rem_euclid(self.n() as i64 / 2) as u64;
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
        let half = self.n() as i64 / 4;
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
        let whole = steps % (self.n() as i64 / 2);
        if whole != 0 && at_hand(whole) {
            return Some(vec![whole]);
        }
        let mut rest = steps % slots;
        if let Some(alike) = self.step_at_hand(rest, &has_key).filter(|_| rest != 0) {
            return Some(vec![alike]);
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
        let alike = |term| self.step_at_hand(term, &has_key);
        route.into_iter().map(alike).collect()
    }

    /// The step itself if it has a key, or else another that has one and moves the slots alike.
    #[doc(hidden)]
    pub fn step_at_hand(&self, steps: i64, has_key: impl Fn(KeyId) -> bool) -> Option<i64> {
        let (slots, ring) = (self.slots() as i64, self.n() as i64 / 2);
        let mut alike = (0..ring / slots).map(|turns| (steps % ring + turns * slots) % ring);
        alike.find(|&steps| has_key(KeyId::Galois(self.rotation_element(steps))))
    }
}

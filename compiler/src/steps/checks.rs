//! The keys and ciphertexts that a program is given, and whether they suit it.

use std::borrow::Cow;
use std::collections::BTreeMap;

use keyloom_ckks::{Ciphertext, HybridKey, KeyId, Level, Poly};
use keyloom_input::Diagnostic;

use super::{Shape, Steps};

/// Where a program's switching keys come from.
pub trait Keys {
    /// That key, if there is one.
    fn key(&self, id: KeyId) -> Option<Cow<'_, HybridKey>>;
}

impl Keys for BTreeMap<KeyId, HybridKey> {
    fn key(&self, id: KeyId) -> Option<Cow<'_, HybridKey>> {
        self.get(&id).map(Cow::Borrowed)
    }
}

impl Steps {
    /// Refuses ciphertexts that are not exactly the program's inputs.
    pub fn check_inputs(&self, inputs: &BTreeMap<String, Ciphertext>) -> Result<(), Diagnostic> {
        if let Some(name) = inputs.keys().find(|name| !self.inputs.contains_key(*name)) {
            return Err(Diagnostic::new(format!(
                "the program has no input `{name}`"
            )));
        }
        for (name, shape) in self.shapes(&self.inputs) {
            let given = inputs.get(name);
            let given =
                given.ok_or_else(|| Diagnostic::new(format!("the input `{name}` is missing")))?;
            if Shape::of(given) != shape {
                return Err(Diagnostic::new(format!(
                    "the input `{name}` has level {} and scale {}, and the program was built for {} and {}",
                    given.level(),
                    given.scale(),
                    shape.level,
                    shape.scale
                )));
            }
            if !given
                .polys()
                .iter()
                .all(|poly| self.has_residues(poly, self.params().wide_q()))
            {
                return Err(Diagnostic::new(format!(
                    "the input `{name}` comes from other parameters"
                )));
            }
        }
        Ok(())
    }

    /// The key, unless it is missing or has the wrong shape for `level`.
    pub fn fetch_key<'k>(
        &self,
        keys: &'k dyn Keys,
        id: KeyId,
        level: Level,
    ) -> Result<Cow<'k, HybridKey>, Diagnostic> {
        let (key, params) = (keys.key(id).ok_or_else(|| self.missing(id))?, self.params());
        let primes = params.wide_key_primes();
        let limbs = params.wide_p().len() + level.limbs()..=primes.len();
        let serves =
            |poly: &Poly| limbs.contains(&poly.limb_count()) && self.has_residues(poly, &primes);
        // The key to the sparse secret is zero above the level that it was made for.
        let is_blank = || {
            let mask = key.digits()[0][1].wide_limb(params.wide_p().len() + level.0);
            id == KeyId::ToSparse && mask.iter().all(|&residue| residue == 0)
        };
        if key.digits().len() >= params.digits(level).len()
            && key.digits().iter().flatten().all(serves)
            && !is_blank()
        {
            return Ok(key);
        }
        Err(Diagnostic::new(format!(
            "the key for {} comes from other parameters, or stops below level {level}",
            self.describe_key(id)
        )))
    }

    fn has_residues(&self, poly: &Poly, primes: &[u64]) -> bool {
        let is_reduced = |(index, prime): (usize, &u64)| {
            let limb = poly.wide_limb(index);
            limb.len() == self.params().n() && limb.iter().max() < Some(prime)
        };
        (0..poly.limb_count()).zip(primes).all(is_reduced)
    }
}

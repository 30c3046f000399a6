//! The forms in which a key lies in HBM. The host derives each from the user's key, and needs no secret.

use std::borrow::Cow;

use keyloom_ckks::{Context, HybridKey, KeyId, Level, Method};

use crate::steps::{Id, Step, Steps};
use crate::target::{KeyLayout, Target};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Form {
    pub key: KeyId,
    pub method: Method,
    /// The last primes of P, which it is trimmed to.
    pub special_primes: usize,
    pub change: Change,
}

/// What else is done to a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Change {
    Nothing,
    /// Its automorphism is undone, so that a baby step permutes two sums and not each digit and `c0`.
    Permuted(u32),
    /// Its digits are added up.
    Merged,
}

impl Form {
    /// The form in which a step reads one of its keys, in the sequence for `method`.
    pub fn of(program: &Steps, id: Id, key: KeyId, method: Method) -> Self {
        let params = program.params();
        // Where P isn't trimmed, one form serves every level, and a second would take much room.
        let may_permute = params.trims_p() && params.digits(program.key_level(id)).len() > 1;
        let (method, change) = match (&program.nodes[id.0].step, key) {
            (Step::RaiseAndSwitch(..), _) => (Method::Hks, Change::Merged),
            (Step::Matrix { elements, .. }, KeyId::Galois(element))
                if may_permute && elements.iter().all(|&[_, giant]| giant != element) =>
            {
                (method, Change::Permuted(element))
            }
            _ => (method, Change::Nothing),
        };
        Self {
            key,
            method,
            special_primes: program.special_primes(id),
            change,
        }
    }

    pub fn layout(self, target: &Target, level: Level) -> KeyLayout {
        let target = target.with_last_of_p(self.special_primes);
        let mut layout = target.key_layout(self.method, level);
        if self.change == Change::Merged {
            layout.digits = 1;
        }
        layout
    }

    /// The hybrid key that it holds, up to `level`.
    pub fn derive<'k>(
        self,
        context: &Context,
        key: &'k HybridKey,
        level: Level,
    ) -> Cow<'k, HybridKey> {
        let key = context.trim_key(Cow::Borrowed(key), level, self.special_primes);
        match self.change {
            Change::Nothing => key,
            Change::Permuted(element) => {
                Cow::Owned(key.before_automorphism(element, context.params().n()))
            }
            Change::Merged => Cow::Owned(
                context
                    .with_last_of_p(self.special_primes)
                    .merge_digits(&key),
            ),
        }
    }
}

//! The keys that a device needs.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::sync::Arc;

use keyloom_ckks::{self as ckks, HybridKey, KeyId, Level, Params};
use keyloom_compiler::{Keys, Program};
use keyloom_formats::Origin;
use keyloom_formats::streams::{KeyTable, KeyWriter, digit_count};
use keyloom_input::Diagnostic;

use super::Entropy;
use crate::Setup;

/// It is told how many keys are done, and of how many. An error from it ends the work, and leaves no file.
pub type KeyProgress<'a> = &'a mut dyn FnMut(usize, usize) -> Result<(), Diagnostic>;

/// The evaluation keys to make. The relinearisation key is always among them, if the parameters have one.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WantedKeys {
    /// Rotations by these steps.
    pub rotations: Vec<i64>,
    /// The key for conjugation.
    pub conjugation: bool,
    /// Any others, such as those of [`Program::keys`].
    pub others: BTreeSet<KeyId>,
}

impl WantedKeys {
    /// Those that a program needs.
    pub fn of(program: &Program) -> Self {
        Self {
            others: program.keys(),
            ..Self::default()
        }
    }

    /// Their names under these parameters.
    pub fn ids(&self, params: &Params) -> BTreeSet<KeyId> {
        let rotations = self
            .rotations
            .iter()
            .map(|&steps| params.rotation_element(steps));
        let conjugation = self.conjugation.then(|| params.conjugation_element());
        // A rotation by no slots needs no key.
        let elements = rotations.filter(|&element| element != 1).chain(conjugation);
        let relinearise = (!params.wide_p().is_empty()).then_some(KeyId::Relinearise);
        let named = elements.map(KeyId::Galois).chain(relinearise);
        named.chain(self.others.iter().copied()).collect()
    }
}

/// Relinearisation and rotation keys. They can't decrypt.
///
/// Those of a [`SecretKey`](super::SecretKey) hold that secret, and make each key from it when it is
/// asked for: together they can fill a card. What they write has no secret in it.
#[derive(Clone)]
pub struct EvalKeys {
    pub(crate) setup: Setup,
    pub(super) ids: BTreeSet<KeyId>,
    pub(super) supply: Supply,
}

#[derive(Clone)]
pub(super) enum Supply {
    Read(Arc<BTreeMap<KeyId, HybridKey>>),
    Made(Arc<ckks::SecretKey>, Entropy),
}

impl EvalKeys {
    /// Reads files of keys, Keyloom's or another library's. Where two have the same key, the later one wins.
    pub fn read(
        origins: impl IntoIterator<Item = impl Into<Origin>>,
        setup: &Setup,
    ) -> Result<Self, Diagnostic> {
        let (keys, setup) = setup.read_with(|files, params| {
            let mut keys = BTreeMap::new();
            for origin in origins {
                keys.append(&mut files.keys_from(&origin.into(), params)?);
            }
            Ok(keys)
        })?;
        Ok(Self {
            setup,
            ids: keys.keys().copied().collect(),
            supply: Supply::Read(keys.into()),
        })
    }

    /// Writes them in Keyloom's format.
    pub fn write(&self, out: &mut dyn Write, progress: KeyProgress) -> io::Result<()> {
        self.write_merged(out, None, progress)
    }

    /// Their names.
    pub fn ids(&self) -> &BTreeSet<KeyId> {
        &self.ids
    }

    /// What each is for, such as "rotation by 3".
    pub fn names(&self) -> Vec<String> {
        let params = self.setup.params();
        self.ids.iter().map(|&id| params.describe_key(id)).collect()
    }

    /// The same keys for a session of this program. Those that are made stop at the levels that it uses.
    pub fn for_program(&self, program: &Program) -> impl Keys + use<'_> {
        UpToLevels(self, program.key_levels())
    }

    /// The key, or at least as much of it as serves up to `level`.
    pub(crate) fn key_up_to(&self, level: Level, id: KeyId) -> Option<Cow<'_, HybridKey>> {
        match &self.supply {
            Supply::Read(keys) => keys.get(&id).map(Cow::Borrowed),
            Supply::Made(secret, entropy) => self.ids.contains(&id).then(|| {
                Cow::Owned(
                    self.setup
                        .context()
                        .hybrid_key_up_to(level, secret, id, &entropy.keys),
                )
            }),
        }
    }

    /// Writes them among the keys of an `old` file, so that all stay in the order of their names.
    /// Keys pass through memory a digit at a time.
    pub(super) fn write_merged(
        &self,
        out: &mut dyn Write,
        old: Option<(&mut dyn KeyTable, &BTreeSet<KeyId>)>,
        progress: KeyProgress,
    ) -> io::Result<()> {
        let params = self.setup.params();
        let mut uncopied = old
            .as_ref()
            .map(|(_, ids)| (*ids).clone())
            .unwrap_or_default();
        let mut new = (&self.ids - &uncopied).into_iter().peekable();
        let total = new.len() + uncopied.len();
        let mut file = KeyWriter::start(out, params, total, self.setup.provenance.fingerprint())?;
        let mut write_new = |file: &mut KeyWriter, before: Option<KeyId>| {
            while let Some(id) = new.next_if(|&id| before.is_none_or(|before| id < before)) {
                progress(file.written(), total).map_err(io::Error::other)?;
                self.write_key(file, id)?;
            }
            io::Result::Ok(())
        };
        if let Some((old, _)) = old {
            while let Some(id) = old.next_key(params).map_err(io::Error::other)? {
                let mut digits = (0..digit_count(params))
                    .map(|_| old.next_digit(params).map_err(io::Error::other));
                if uncopied.remove(&id) {
                    write_new(&mut file, Some(id))?;
                    file.key(id, digits)?;
                } else {
                    digits.try_for_each(|repeated| repeated.map(drop))?;
                }
            }
        }
        write_new(&mut file, None)?;
        progress(total, total).map_err(io::Error::other)?;
        file.finish()
    }

    fn write_key(&self, file: &mut KeyWriter, id: KeyId) -> io::Result<()> {
        match &self.supply {
            Supply::Read(keys) => file.key(id, keys[&id].digits().iter().map(Ok)),
            Supply::Made(secret, entropy) => {
                let digits = self
                    .setup
                    .context()
                    .hybrid_key_digits(secret, id, &entropy.keys);
                file.key(id, digits.map(Ok))
            }
        }
    }
}

impl Keys for EvalKeys {
    fn key(&self, id: KeyId) -> Option<Cow<'_, HybridKey>> {
        self.key_up_to(self.setup.params().top_level(), id)
    }
}

struct UpToLevels<'a>(&'a EvalKeys, BTreeMap<KeyId, Level>);

impl Keys for UpToLevels<'_> {
    fn key(&self, id: KeyId) -> Option<Cow<'_, HybridKey>> {
        self.0.key_up_to(*self.1.get(&id)?, id)
    }
}

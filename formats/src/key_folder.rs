//! The folder that `keyloom keygen` fills. Keys pass through memory a digit at a time.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use keyloom_ckks::{Context, KeyId, Params, Poly, Randomness, SecretKey, modular};
use keyloom_input::{Batch, Diagnostic, check_writable};

use super::key_table::digit_count;
use super::kind::Kind;
use super::label::Fingerprint;
use super::native::{self, KeyWriter};
use super::provenance::{Provenance, different_secrets};

/// Neither Keyloom nor SEAL draws noise beyond 21.
const NOISE_BOUND: u64 = 32;

/// A secret, and those of its files that exist already.
pub struct KeyFolder {
    folder: PathBuf,
    context: Context,
    randomness: Randomness,
    secret: SecretKey,
    is_new: bool,
    /// The keys in `eval.key`.
    old_keys: BTreeSet<KeyId>,
}

impl KeyFolder {
    /// Draws a secret for a folder that holds no keys. Nothing is written yet.
    pub fn new(folder: &Path, params: &Params, randomness: Randomness) -> Result<Self, Diagnostic> {
        let paths = Self::paths(folder);
        if let Some(old) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
            let help = if *old == paths[0] {
                "pass --extend to make more keys for this secret, or choose another folder"
            } else {
                "choose another folder"
            };
            return Err(
                Diagnostic::new("a key is already there, and keygen never overwrites one")
                    .in_file(old.display())
                    .help(help),
            );
        }
        let context = Context::new(params.clone());
        Ok(Self {
            folder: folder.to_owned(),
            secret: context.secret_key(&randomness),
            context,
            randomness,
            is_new: true,
            old_keys: BTreeSet::new(),
        })
    }

    /// Reads a folder's secret, and refuses any key beside it that was made for another.
    pub fn open(
        folder: &Path,
        params: &Params,
        randomness: Randomness,
    ) -> Result<Self, Diagnostic> {
        let [secret_path, public_path, eval_path] = Self::paths(folder);
        let mut files = Provenance::default();
        let secret = files.read_secret_key(&secret_path, params)?;
        // Not every file has a fingerprint, but with the secret at hand none is needed.
        let check = |path: &Path, pair: &[Poly; 2], under: &SecretKey, primes: &[u64]| {
            if encrypts_zero(pair, under, primes) {
                return Ok(());
            }
            Err(different_secrets(&secret_path, path)
                .help("move it out of the folder, and --extend makes a new one"))
        };
        let (context, mut old_keys) = (Context::new(params.clone()), BTreeSet::new());
        if eval_path.exists() {
            files.read(&eval_path, params, Kind::EvaluationKeys, |file| {
                let (mut table, mut verdict) = (file.keys(params, None)?, Ok(()));
                while let Some(id) = table.next_key(params)? {
                    old_keys.insert(id);
                    let under = context.secret_under(&secret, id);
                    for _ in 0..digit_count(params) {
                        let digit = table.next_digit(params)?;
                        // That key is under the sparse secret, which isn't kept.
                        if id != KeyId::ToSparse {
                            verdict = verdict
                                .and_then(|()| check(&eval_path, &digit, &under, params.wide_p()));
                        }
                    }
                }
                // Only now has the checksum ruled out damage as the cause.
                verdict
            })?;
        }
        if public_path.exists() {
            files.read(&public_path, params, Kind::PublicKey, |file| {
                let key = file.public_key(params)?;
                check(
                    &public_path,
                    key.polys(),
                    &secret,
                    &params.wide_key_primes(),
                )
            })?;
        }
        check_writable(&eval_path)?;
        Ok(Self {
            folder: folder.to_owned(),
            context,
            randomness,
            secret,
            is_new: false,
            old_keys,
        })
    }

    /// The secret key's file, the public key's, and that of the evaluation keys.
    pub fn paths(folder: &Path) -> [PathBuf; 3] {
        ["secret.key", "public.key", "eval.key"].map(|name| folder.join(name))
    }

    /// The secret's fingerprint.
    pub fn fingerprint(&self) -> Fingerprint {
        Fingerprint::of(self.context.params(), &self.secret)
    }

    /// The evaluation keys that the folder has.
    pub fn keys(&self) -> &BTreeSet<KeyId> {
        &self.old_keys
    }

    /// Writes all that is missing, with the keys `wanted`, or after a failure nothing.
    ///
    /// `progress` is told how many evaluation keys are done.
    pub fn write(
        &self,
        wanted: &BTreeSet<KeyId>,
        progress: &mut dyn FnMut(usize),
    ) -> anyhow::Result<()> {
        let (params, ids) = (self.context.params(), wanted | &self.old_keys);
        native::check_key_count(ids.len(), params)?;
        let [secret_path, public_path, eval_path] = Self::paths(&self.folder);
        let mut batch = Batch::default();
        batch.make_folder(&self.folder)?;
        check_writable(&eval_path)?;
        let keys = |out: &mut dyn Write| self.write_keys(out, &ids, &eval_path, progress);
        // The secret comes after the slow part, so that killing the process leaves no copy of it.
        batch.replace(&eval_path, keys)?;
        if self.is_new {
            batch.create(&secret_path, Batch::PRIVATE, |out| {
                native::write_secret_key(out, params, &self.secret)
            })?;
        }
        if self.is_new || !public_path.exists() {
            let key = self.context.public_key(&self.secret, &self.randomness);
            batch.replace(&public_path, |out| {
                native::write_public_key(out, params, &key, Some(self.fingerprint()))
            })?;
        }
        Ok(batch.commit()?)
    }

    /// Merges the new keys into a copy of the old, so that both stay in the order of their names.
    fn write_keys(
        &self,
        out: &mut dyn Write,
        ids: &BTreeSet<KeyId>,
        old_path: &Path,
        progress: &mut dyn FnMut(usize),
    ) -> io::Result<()> {
        let params = self.context.params();
        let mut file = KeyWriter::start(out, params, ids.len(), Some(self.fingerprint()))?;
        let mut new = ids.difference(&self.old_keys).copied().peekable();
        let mut write_new = |file: &mut KeyWriter, before: Option<KeyId>| {
            while let Some(id) = new.next_if(|&id| before.is_none_or(|before| id < before)) {
                progress(file.written());
                let digits = self
                    .context
                    .hybrid_key_digits(&self.secret, id, &self.randomness);
                file.key(id, digits.map(Ok))?;
            }
            io::Result::Ok(())
        };
        if !self.old_keys.is_empty() {
            let mut old = Provenance::default()
                .read(old_path, params, Kind::EvaluationKeys, |old| {
                    old.keys(params, None)
                })
                .map_err(io::Error::other)?;
            let mut uncopied = self.old_keys.clone();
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
        file.finish()
    }
}

/// Whether `b + a s` is small modulo each of `primes`, which are the first of the key's.
///
/// It looks at the constant coefficient only: N times that is the sum of the values in NTT form.
/// Under another secret it is uniform, and so passes with a chance of 65 / prime each time.
fn encrypts_zero([b, a]: &[Poly; 2], secret: &SecretKey, primes: &[u64]) -> bool {
    primes.iter().enumerate().all(|(index, &prime)| {
        let [b, a, s] = [b, a, secret.poly()].map(|poly| poly.wide_limb(index));
        let values = (0..b.len()).map(|i| b[i] + modular::mul(a[i], s[i], prime));
        let sum = values.fold(0, |sum, value| (sum + value) % prime);
        let constant = modular::mul(sum, modular::inverse(b.len() as u64, prime), prime);
        constant.min(prime - constant) <= NOISE_BOUND
    })
}

//! The folder that `keyloom keygen` fills.

use std::collections::BTreeSet;
use std::fs::File;
use std::path::{Path, PathBuf};

use keyloom_ckks::{self as ckks, KeyId, Poly, modular};
use keyloom_formats::Origin;
use keyloom_formats::streams::{check_key_count, different_secrets, digit_count};
use keyloom_input::{Batch, Diagnostic, check_writable};

use super::{Entropy, EvalKeys, KeyProgress, PublicKey, SecretKey};
use crate::Setup;

/// Neither Keyloom nor SEAL draws noise beyond 21.
const NOISE_BOUND: u64 = 32;

/// The three files of one secret. They are written together, or after a failure not at all.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct KeyFolder {
    folder: PathBuf,
    /// `secret.key`, which only its owner can read.
    pub secret: PathBuf,
    /// `public.key`.
    pub public: PathBuf,
    /// `eval.key`.
    pub eval: PathBuf,
}

impl KeyFolder {
    /// The paths in this folder, which need not exist yet.
    pub fn new(folder: impl AsRef<Path>) -> Self {
        let folder = folder.as_ref().to_owned();
        let [secret, public, eval] =
            ["secret.key", "public.key", "eval.key"].map(|name| folder.join(name));
        Self {
            folder,
            secret,
            public,
            eval,
        }
    }

    /// Writes the keys of one secret. It refuses a folder that has any of the three files.
    pub fn create(
        &self,
        secret: &SecretKey,
        public: &PublicKey,
        eval: &EvalKeys,
        progress: KeyProgress,
    ) -> anyhow::Result<()> {
        self.check_vacant()?;
        secret.check(eval.setup.params(), Some(public))?;
        secret.setup.clone().join(&eval.setup)?;
        check_key_count(eval.ids.len(), eval.setup.params())?;
        let mut batch = Batch::default();
        batch.make_folder(&self.folder)?;
        check_writable(&self.eval)?;
        // The secret comes after the slow part, so that killing the process leaves no copy of it.
        batch.create(&self.eval, Batch::SHARED, |out| eval.write(out, progress))?;
        batch.create(&self.public, Batch::SHARED, |out| public.write(out))?;
        batch.create(&self.secret, Batch::PRIVATE, |out| secret.write(out))?;
        Ok(batch.commit()?)
    }

    /// Adds the keys `wanted` to `eval.key`, and writes `public.key` if that is missing. It gives the
    /// folder's secret, and the names of all its evaluation keys.
    ///
    /// It refuses any key in the folder that was made for another secret, and waits for another
    /// process that is extending the same folder.
    pub fn extend(
        &self,
        setup: &Setup,
        wanted: BTreeSet<KeyId>,
        entropy: &Entropy,
        progress: KeyProgress,
    ) -> anyhow::Result<(SecretKey, BTreeSet<KeyId>)> {
        let (secret, params) = (SecretKey::read(&self.secret, setup)?, setup.params());
        let _turn = self.wait_for_turn()?;
        let (old_ids, new) = (self.verify(&secret)?, secret.eval_keys(wanted, entropy)?);
        let ids = &new.ids | &old_ids;
        check_key_count(ids.len(), params)?;
        check_writable(&self.eval)?;
        let mut batch = Batch::default();
        batch.replace(&self.eval, |out| match old_ids.is_empty() {
            true => new.write(out, progress),
            false => (secret.setup.provenance.clone())
                .key_table_from(&Origin::file(&self.eval), params, |old| {
                    Ok(new.write_merged(out, Some((old, &old_ids)), progress))
                })
                .map_err(std::io::Error::other)?,
        })?;
        if !self.public.exists() {
            batch.replace(&self.public, |out| secret.public_key(entropy).write(out))?;
        }
        batch.commit()?;
        Ok((secret, ids))
    }

    fn check_vacant(&self) -> Result<(), Diagnostic> {
        let paths = [&self.secret, &self.public, &self.eval];
        let Some(old) = paths
            .into_iter()
            .find(|path| path.symlink_metadata().is_ok())
        else {
            return Ok(());
        };
        let help = match *old == self.secret {
            true => "pass --extend to make more keys for this secret, or choose another folder",
            false => "choose another folder",
        };
        Err(
            Diagnostic::new("a key is already there, and a new one never replaces it")
                .in_file(old.display())
                .help(help),
        )
    }

    /// Locks the secret's file, which is never replaced, until the result is dropped.
    fn wait_for_turn(&self) -> Result<File, Diagnostic> {
        // NFS locks only a file that is open for writing.
        let writable = File::options().read(true).write(true).open(&self.secret);
        let file = writable.or_else(|_| File::open(&self.secret));
        file.and_then(|file| file.lock().map(|()| file))
            .map_err(|error| {
                Diagnostic::new(format!(
                    "can't lock the folder against other processes: {error}"
                ))
                .in_file(self.secret.display())
                .help("extend a copy of the folder on a local disk")
            })
    }

    /// Holds each key in the folder to the secret, and gives the names of the evaluation keys.
    fn verify(&self, secret: &SecretKey) -> Result<BTreeSet<KeyId>, Diagnostic> {
        let (context, params) = (secret.setup.context(), secret.setup.params());
        // Not every file has a fingerprint, but with the secret at hand none is needed.
        let foreign = |path: &Path| {
            different_secrets(&self.secret.to_string_lossy(), &path.to_string_lossy())
                .help("move it out of the folder, and --extend makes a new one")
        };
        let (mut files, mut ids) = (secret.setup.provenance.clone(), BTreeSet::new());
        if self.eval.exists() {
            files.key_table_from(&Origin::file(&self.eval), params, |table| {
                let mut is_ours = true;
                while let Some(id) = table.next_key(params)? {
                    ids.insert(id);
                    let under = context.secret_under(&secret.key, id);
                    for _ in 0..digit_count(params) {
                        let digit = table.next_digit(params)?;
                        // That key is under the sparse secret, which isn't kept.
                        is_ours &=
                            id == KeyId::ToSparse || encrypts_zero(&digit, &under, params.wide_p());
                    }
                }
                // Only now has the checksum ruled out damage as the cause.
                is_ours.then_some(()).ok_or_else(|| foreign(&self.eval))
            })?;
        }
        if self.public.exists() {
            let key = keyloom_formats::read_public_key(&self.public, params)?;
            if !encrypts_zero(key.polys(), &secret.key, &params.wide_key_primes()) {
                return Err(foreign(&self.public));
            }
        }
        Ok(ids)
    }
}

/// Whether `b + a s` is small modulo each of `primes`, which are the first of the key's.
///
/// It looks at the constant coefficient only: N times that is the sum of the values in NTT form.
/// Under another secret it is uniform, and so passes with a chance of 65 / prime each time.
fn encrypts_zero([b, a]: &[Poly; 2], secret: &ckks::SecretKey, primes: &[u64]) -> bool {
    primes.iter().enumerate().all(|(index, &prime)| {
        let [b, a, s] = [b, a, secret.poly()].map(|poly| poly.wide_limb(index));
        let values = (0..b.len()).map(|i| b[i] + modular::mul(a[i], s[i], prime));
        let sum = values.fold(0, |sum, value| (sum + value) % prime);
        let constant = modular::mul(sum, modular::inverse(b.len() as u64, prime), prime);
        constant.min(prime - constant) <= NOISE_BOUND
    })
}

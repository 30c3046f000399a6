//! Reading files that must belong together, and writing what was computed from them.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Cursor, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use keyloom_ckks::{Ciphertext, HybridKey, KeyId, Params, PublicKey, SecretKey};
use keyloom_input::{Batch, Diagnostic, Source};

use super::kind::Kind;
use super::label::{Fingerprint, Label, Lengths, SealVersion};
use super::opened::{Binary, Opened};
use super::{Format, naming, native, seal};

/// Where the files that were read through it come from: whose secret, and which release of SEAL.
///
/// It refuses a file of another secret than those before it, and passes both facts on to the
/// ciphertexts that it writes. SEAL's files and those of Keyloom's version 1 name no secret.
///
/// ```no_run
/// # use std::path::Path;
/// # use keyloom::ckks::Context;
/// # use keyloom::files::Provenance;
/// let mut files = Provenance::default();
/// let params = files.load_params("set-1", false)?;
/// let (x, _) = files.read_ciphertext(Path::new("x.ct"), &params)?;
/// let (y, _) = files.read_ciphertext(Path::new("y.ct"), &params)?;
/// let sum = Context::new(params.clone()).add(&x, &y);
/// files.write_ciphertext(Path::new("sum.ct"), &params, &sum, Default::default())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Provenance {
    /// The secret, and the first file that named it.
    secret: Option<(Fingerprint, PathBuf)>,
    /// The greatest wins: the best witness, and among those the oldest release.
    seal_version: Option<(Witness, Reverse<SealVersion>)>,
    /// What is read in place of a file, during [`Provenance::with_bytes`].
    pub(super) in_memory: Option<Arc<[u8]>>,
}

/// What shows which SEAL will load a result, from the weakest sign to the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Witness {
    Parameters,
    Key,
    Ciphertext,
}

impl Provenance {
    /// That of a secret which was drawn in this process. `name` stands for its file in messages.
    #[doc(hidden)]
    pub fn of_secret(name: &str, params: &Params, secret: &SecretKey) -> Self {
        Self {
            secret: Some((Fingerprint::of(params, secret), name.into())),
            ..Self::default()
        }
    }

    /// The secret that the files belong to, if any of them says.
    pub fn fingerprint(&self) -> Option<Fingerprint> {
        self.secret.as_ref().map(|(fingerprint, _)| *fingerprint)
    }

    /// As [`load_params`](super::load_params).
    pub fn load_params(
        &mut self,
        name_or_path: &str,
        insecure: bool,
    ) -> Result<Params, Diagnostic> {
        let path = Path::new(name_or_path);
        let is_preset = Params::presets().any(|preset| preset.eq_ignore_ascii_case(name_or_path));
        if self.in_memory.is_none() && (is_preset || !path.exists()) {
            return Params::load(name_or_path);
        }
        naming(path, || match self.open(path, None)? {
            Opened::Binary(Binary::Seal(file)) if file.kind() == Kind::Parameters => {
                self.admit(path, Witness::Parameters, file.label())?;
                file.params(name_or_path, insecure)
            }
            other => Params::parse(&other.text(path, Kind::Parameters, Source::MAX_BYTES)?),
        })
    }

    /// As [`read_keys`](super::read_keys).
    pub fn read_keys(
        &mut self,
        paths: &[impl AsRef<Path>],
        params: &Params,
    ) -> Result<BTreeMap<KeyId, HybridKey>, Diagnostic> {
        let mut keys = BTreeMap::new();
        for path in paths {
            self.read(path.as_ref(), params, Kind::EvaluationKeys, |file| {
                let mut table = file.keys(params)?;
                while let Some(id) = table.next_key(params)? {
                    keys.insert(id, table.whole_key(params)?);
                }
                Ok(())
            })?;
        }
        Ok(keys)
    }

    /// Reads a ciphertext, and what its file says of its length.
    pub fn read_ciphertext(
        &mut self,
        path: &Path,
        params: &Params,
    ) -> Result<(Ciphertext, Lengths), Diagnostic> {
        self.read(path, params, Kind::Ciphertext, |file| {
            let lengths = file.label().lengths;
            Ok((file.ciphertext(params)?, lengths))
        })
    }

    /// Reads a public key.
    pub fn read_public_key(
        &mut self,
        path: &Path,
        params: &Params,
    ) -> Result<PublicKey, Diagnostic> {
        self.read(path, params, Kind::PublicKey, |file| {
            file.public_key(params)
        })
    }

    /// Reads a secret key. Its fingerprint is known whatever the format.
    pub fn read_secret_key(
        &mut self,
        path: &Path,
        params: &Params,
    ) -> Result<SecretKey, Diagnostic> {
        let key = self.read(path, params, Kind::SecretKey, |file| {
            file.secret_key(params)
        })?;
        let label = Label {
            secret: Some(Fingerprint::of(params, &key)),
            ..Label::default()
        };
        self.admit(path, Witness::Key, label).map(|()| key)
    }

    /// Writes a ciphertext that was made from these files, in the [`Format`] of its parameters.
    ///
    /// SEAL's gets the version of the ciphertexts that were read, or else of the keys, or else of
    /// the parameters. Where those differ, it gets the oldest.
    pub fn write_ciphertext(
        &self,
        path: &Path,
        params: &Params,
        ciphertext: &Ciphertext,
        lengths: Lengths,
    ) -> io::Result<()> {
        let mut batch = Batch::default();
        self.stage_ciphertext(&mut batch, path, params, ciphertext, lengths)?;
        batch.commit()
    }

    /// The same, for one of several files that must appear together.
    #[doc(hidden)]
    pub fn stage_ciphertext(
        &self,
        batch: &mut Batch,
        path: &Path,
        params: &Params,
        ciphertext: &Ciphertext,
        lengths: Lengths,
    ) -> io::Result<()> {
        batch.replace(path, |out| {
            self.write_ciphertext_to(out, params, ciphertext, lengths)
        })
    }

    /// The same, to a stream.
    #[doc(hidden)]
    pub fn write_ciphertext_to(
        &self,
        out: &mut dyn Write,
        params: &Params,
        ciphertext: &Ciphertext,
        lengths: Lengths,
    ) -> io::Result<()> {
        let label = Label {
            secret: self.fingerprint(),
            lengths,
            seal_version: self.seal_version.map(|(_, Reverse(version))| version),
        };
        match Format::of(params) {
            Format::Keyloom => native::write_ciphertext(out, params, ciphertext, label),
            Format::Seal => seal::write_ciphertext(out, params, ciphertext, label),
        }
    }

    /// Takes in the files that `other` has read, unless they belong to another secret.
    pub fn join(&mut self, other: Self) -> Result<(), Diagnostic> {
        if let (Some((ours, first)), Some((theirs, second))) = (&self.secret, &other.secret)
            && ours != theirs
        {
            return Err(different_secrets(first, second));
        }
        self.secret = self.secret.take().or(other.secret);
        self.seal_version = self.seal_version.max(other.seal_version);
        Ok(())
    }

    /// The secrets are compared last, so that damage or other parameters are named first.
    pub(super) fn read<T>(
        &mut self,
        path: &Path,
        params: &Params,
        wanted: Kind,
        body: impl FnOnce(Binary) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        naming(path, || {
            let file = self.open(path, Some(params))?.binary(wanted)?;
            let (label, contents) = (file.label(), body(file)?);
            let witness = match wanted {
                Kind::Ciphertext => Witness::Ciphertext,
                _ => Witness::Key,
            };
            self.admit(path, witness, label).map(|()| contents)
        })
    }

    fn open(&self, path: &Path, params: Option<&Params>) -> Result<Opened, Diagnostic> {
        match self.in_memory.clone() {
            Some(bytes) => {
                let size = Some(bytes.len() as u64);
                Opened::from_stream(Cursor::new(bytes), size, params)
            }
            None => Opened::new(path, params),
        }
    }

    fn admit(&mut self, path: &Path, witness: Witness, label: Label) -> Result<(), Diagnostic> {
        self.join(Self {
            secret: label.secret.map(|secret| (secret, path.to_owned())),
            seal_version: label
                .seal_version
                .map(|version| (witness, Reverse(version))),
            in_memory: None,
        })
    }
}

pub(super) fn different_secrets(first: &Path, second: &Path) -> Diagnostic {
    Diagnostic::new(format!(
        "`{}` and `{}` belong to different secret keys",
        first.display(),
        second.display()
    ))
    .in_file(second.display())
    .help("take all keys from one keygen, and encrypt with its public.key")
}

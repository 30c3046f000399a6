//! Reading files that must belong together, and writing what was computed from them.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Cursor, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use keyloom_ckks::{
    Ciphertext, Context, Conventions, HybridKey, KeyId, Params, PublicKey, SecretKey,
};
use keyloom_input::{Batch, Diagnostic, Source, excerpt};

use super::form::Form;
use super::kind::Kind;
use super::label::{Fingerprint, Label, Lengths, SealVersion};
use super::opened::{Binary, Opened, Polys};
use super::openfhe::Signs;
use super::{naming, tenseal, text};

/// Where the files that were read through it come from: whose secret, which library, and which release.
///
/// It refuses a file of another secret than those before it, and writes ciphertexts in the
/// form of those that it read. SEAL's files and those of Keyloom's version 1 name no secret.
///
/// ```no_run
/// # use std::path::Path;
/// # use keyloom_ckks::Context;
/// # use keyloom_formats::Provenance;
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
    /// OpenFHE's name for the secret, and the first file that had it.
    tag: Option<(String, PathBuf)>,
    /// That of the first among the best witnesses, and whether it was in base64.
    form: Option<(Witness, Form, bool)>,
    /// The parameters' file, if it has a secret key in it.
    secret_holder: Option<PathBuf>,
    pub(crate) openfhe_release: Option<Conventions>,
    pub(crate) signs: Signs,
    /// What is read in place of a file, during [`Provenance::with_bytes`].
    pub(crate) in_memory: Option<Arc<[u8]>>,
}

/// What shows which library will load a result, from the weakest sign to the best.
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
            text @ Opened::Other(_) => {
                Params::parse(&text.text(path, Kind::Parameters, Source::MAX_BYTES)?)
            }
            other => {
                let (file, is_base64) = other.binary(Kind::Parameters)?;
                self.join(Self::of_file(path, Witness::Parameters, &file, is_base64))?;
                self.params_in(file, path, name_or_path, insecure)
            }
        })
    }

    fn params_in(
        &mut self,
        file: Binary,
        path: &Path,
        name: &str,
        insecure: bool,
    ) -> Result<Params, Diagnostic> {
        match file {
            Binary::Seal(file) => file.params(name, insecure),
            Binary::Pyfhel(file, scale) => Ok(file.params(name, insecure)?.wrapped(scale, false)),
            Binary::TenSealContext(context) => {
                let (params, has_secret) = context.params(name, insecure)?;
                self.secret_holder = has_secret.then(|| path.to_owned());
                Ok(params)
            }
            Binary::OpenFhe(file) => {
                file.params(name, insecure, (self.openfhe_release, self.signs.clone()))
            }
            Binary::Native(_) | Binary::TenSealVector(_) => {
                unreachable!("neither serves as parameters")
            }
        }
    }

    /// Refuses parameters that came from a context with a secret key in it, as a server should.
    pub fn refuse_secret(&self) -> Result<(), Diagnostic> {
        match &self.secret_holder {
            Some(path) => Err(tenseal::holds_secret().in_file(path.display())),
            None => Ok(()),
        }
    }

    /// As [`read_keys`](super::read_keys).
    ///
    /// OpenFHE's files may have keys under several tags. That of the files before them is taken.
    pub fn read_keys(
        &mut self,
        paths: &[impl AsRef<Path>],
        params: &Params,
    ) -> Result<BTreeMap<KeyId, HybridKey>, Diagnostic> {
        let mut keys = BTreeMap::new();
        for path in paths {
            let (path, surveyed) = (path.as_ref(), self.signs.ciphertext.as_ref());
            let wanted = self
                .tag
                .as_ref()
                .map(|(tag, _)| tag)
                .or(surveyed.map(|(tag, _)| tag))
                .cloned();
            self.read_noting(path, params, Kind::EvaluationKeys, |file, own| {
                let mut table = file.keys(params, wanted.as_deref())?;
                while let Some(id) = table.next_key(params)? {
                    keys.insert(id, table.whole_key(params)?);
                }
                own.tag = table.tag().map(|tag| (tag.to_owned(), path.to_owned()));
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
        let (Polys { polys, scale }, lengths) = self.read_polys(path, params)?;
        match polys.try_into() {
            Ok(pair) => Ok((Ciphertext::new(pair, scale), lengths)),
            Err(polys) => Err(Diagnostic::new(format!(
                "the ciphertext has {} polynomials, not 2",
                Vec::len(&polys)
            ))
            .in_file(path.display())
            .help("relinearize it before saving it")),
        }
    }

    /// The same for one that is to be decrypted with this key, which need not have been relinearised.
    ///
    /// The result then depends on the secret, so it must not be passed on.
    pub fn read_to_decrypt(
        &mut self,
        path: &Path,
        context: &Context,
        key: &SecretKey,
    ) -> Result<(Ciphertext, Lengths), Diagnostic> {
        let (Polys { polys, scale }, lengths) = self.read_polys(path, context.params())?;
        Ok((context.fold(key, polys, scale), lengths))
    }

    fn read_polys(&mut self, path: &Path, params: &Params) -> Result<(Polys, Lengths), Diagnostic> {
        self.read_noting(path, params, Kind::Ciphertext, |file, own| {
            let lengths = file.label().lengths;
            let (polys, whole_form) = file.ciphertext(params)?;
            if let (Some((_, form, _)), Some(whole_form)) = (&mut own.form, whole_form) {
                *form = whole_form;
            }
            Ok((polys, lengths))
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
        let own = Self::of_secret(&path.to_string_lossy(), params, &key);
        self.join(own).map(|()| key)
    }

    /// The form that ciphertexts are written in: `keyloom`, `seal`, `tenseal`, `openfhe` or
    /// `openfhe-json`, with `-base64` after it if they are so spelt.
    pub fn format_name(&self, params: &Params) -> String {
        let (form, is_base64) = self.form(params);
        format!("{}{}", form.name(), if is_base64 { "-base64" } else { "" })
    }

    fn form(&self, params: &Params) -> (Form, bool) {
        match &self.form {
            Some((_, form, is_base64)) if form.suits(params) => (form.clone(), *is_base64),
            _ => (Form::of(params), false),
        }
    }

    /// Writes a ciphertext that was made from these files, in their form.
    ///
    /// That is the form of the first ciphertext that was read, or else of the keys, or else of the
    /// parameters. SEAL's version is chosen likewise, but where those differ it is the oldest.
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
        match self.form(params) {
            (form, false) => form.write(out, params, ciphertext, label),
            (form, true) => text::to_base64(out, |out| form.write(out, params, ciphertext, label)),
        }
    }

    /// Takes in the files that `other` has read, unless they belong to another secret.
    pub fn join(&mut self, other: Self) -> Result<(), Diagnostic> {
        if let (Some((ours, first)), Some((theirs, second))) = (&self.secret, &other.secret)
            && ours != theirs
        {
            return Err(different_secrets(first, second));
        }
        if let (Some((ours, first)), Some((theirs, second))) = (&self.tag, &other.tag)
            && ours != theirs
        {
            return Err(different_secrets(first, second).help(format!(
                "their key tags are `{}` and `{}`: take all files from one key pair",
                excerpt(ours),
                excerpt(theirs)
            )));
        }
        let witness =
            |form: &Option<(Witness, Form, bool)>| form.as_ref().map(|(witness, ..)| *witness);
        if witness(&other.form) > witness(&self.form) {
            self.form = other.form;
        }
        self.tag = self.tag.take().or(other.tag);
        self.secret_holder = self.secret_holder.take().or(other.secret_holder);
        self.secret = self.secret.take().or(other.secret);
        self.seal_version = self.seal_version.max(other.seal_version);
        Ok(())
    }

    pub(crate) fn read<T>(
        &mut self,
        path: &Path,
        params: &Params,
        wanted: Kind,
        body: impl FnOnce(Binary) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        self.read_noting(path, params, wanted, |file, _| body(file))
    }

    /// `body` may add to what the file's start said of its provenance. The secrets are compared last,
    /// so that damage or other parameters are named first.
    fn read_noting<T>(
        &mut self,
        path: &Path,
        params: &Params,
        wanted: Kind,
        body: impl FnOnce(Binary, &mut Self) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        naming(path, || {
            let (mut file, is_base64) = self.open(path, Some(params))?.binary(wanted)?;
            if let Binary::OpenFhe(file) = &mut file {
                file.heed(&self.signs);
            }
            let witness = match wanted {
                Kind::Ciphertext => Witness::Ciphertext,
                _ => Witness::Key,
            };
            let mut own = Self::of_file(path, witness, &file, is_base64);
            let contents = body(file, &mut own)?;
            self.join(own).map(|()| contents)
        })
    }

    pub(crate) fn open(&self, path: &Path, params: Option<&Params>) -> Result<Opened, Diagnostic> {
        match self.in_memory.clone() {
            Some(bytes) => {
                let size = Some(bytes.len() as u64);
                Opened::from_stream(Cursor::new(bytes), size, params)
            }
            None => Opened::new(path, params),
        }
    }

    fn of_file(path: &Path, witness: Witness, file: &Binary, is_base64: bool) -> Self {
        let label = file.label();
        Self {
            secret: label.secret.map(|secret| (secret, path.to_owned())),
            seal_version: label
                .seal_version
                .map(|version| (witness, Reverse(version))),
            tag: file.tag().map(|tag| (tag.to_owned(), path.to_owned())),
            form: file.form().map(|form| (witness, form, is_base64)),
            ..Self::default()
        }
    }
}

pub(crate) fn different_secrets(first: &Path, second: &Path) -> Diagnostic {
    Diagnostic::new(format!(
        "`{}` and `{}` belong to different secret keys",
        first.display(),
        second.display()
    ))
    .in_file(second.display())
    .help("take all keys from one keygen, and encrypt with its public.key")
}

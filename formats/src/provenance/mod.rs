//! Files that must belong together, and the form of what is computed from them.

mod read;

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use keyloom_ckks::{Ciphertext, Context, HybridKey, KeyId, Params, PublicKey, SecretKey};
use keyloom_input::{Diagnostic, excerpt, write_streamed};

pub use self::read::Stored;
use crate::form::Form;
use crate::label::{Fingerprint, Label, Lengths, SealVersion};
use crate::library::LibraryFile;
use crate::origin::Origin;
use crate::signs::Signs;
use crate::text;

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
    secret: Option<(Fingerprint, String)>,
    /// The greatest wins: the best witness, and among those the oldest release.
    seal_version: Option<(Witness, Reverse<SealVersion>)>,
    /// OpenFHE's name for the secret, and the first file that had it.
    tag: Option<(String, String)>,
    /// That of the first among the best witnesses, and whether it was in base64.
    form: Option<(Witness, Form, bool)>,
    /// A server's refusal of the parameters' file, if that has a secret key in it.
    secret_in_params: Option<Diagnostic>,
    signs: Signs,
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

    /// Follows this release of OpenFHE, from `1.2` to `1.6`, whatever the files show.
    ///
    /// Releases 1.5 and 1.6 write the same files, and compute different bits. Call this before
    /// [`Provenance::load_params`], which otherwise takes the latest release that the files allow.
    /// A third number matters only in `1.3.0`, whose ciphertexts have a layout that its keys don't show.
    pub fn follow_openfhe(&mut self, release: &str) -> Result<(), Diagnostic> {
        self.signs.follow_openfhe(release)
    }

    /// The release of OpenFHE that is followed, if the parameters are OpenFHE's.
    #[doc(hidden)]
    pub fn openfhe_release(&self, params: &Params) -> Option<&'static str> {
        self.signs.openfhe_release(params.conventions())
    }

    /// OpenFHE's tag of the keys that will be taken from a file that has several.
    #[doc(hidden)]
    pub fn key_tag(&self) -> Option<&str> {
        let own = self.tag.as_ref().map(|(tag, _)| tag);
        own.or(self.signs.tag.as_ref()).map(String::as_str)
    }

    /// Takes the keys under this tag, unless a file that is read before them has another.
    #[doc(hidden)]
    pub fn prefer_key_tag(&mut self, tag: &str) {
        self.signs.tag = Some(tag.to_owned());
    }

    /// Looks at a key or a ciphertext that will be read later. Call it before [`Provenance::load_params`].
    ///
    /// If the file is OpenFHE's, it may show an earlier release. The first ciphertext also sets the
    /// slots, and the tag of the keys to take. A pipe, or a file that can't be read, is passed over.
    pub fn survey(&mut self, path: &Path) {
        self.survey_from(&path.into());
    }

    /// As [`load_params`](super::load_params).
    pub fn load_params(
        &mut self,
        name_or_path: &str,
        insecure: bool,
    ) -> Result<Params, Diagnostic> {
        self.params_from(&name_or_path.into(), insecure)
    }

    /// Refuses parameters that came from a context with a secret key in it, as a server should.
    pub fn refuse_secret(&self) -> Result<(), Diagnostic> {
        self.secret_in_params.clone().map_or(Ok(()), Err)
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
            keys.append(&mut self.keys_from(&path.into(), params)?);
        }
        Ok(keys)
    }

    /// Reads a ciphertext, and what its file says of its length.
    pub fn read_ciphertext(
        &mut self,
        path: &Path,
        params: &Params,
    ) -> Result<(Ciphertext, Lengths), Diagnostic> {
        self.ciphertext_from(&path.into(), params, None)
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
        self.ciphertext_from(&path.into(), context.params(), Some((context, key)))
    }

    /// Reads a public key.
    pub fn read_public_key(
        &mut self,
        path: &Path,
        params: &Params,
    ) -> Result<PublicKey, Diagnostic> {
        self.public_key_from(&path.into(), params)
    }

    /// Reads a secret key. Its fingerprint is known whatever the format.
    pub fn read_secret_key(
        &mut self,
        path: &Path,
        params: &Params,
    ) -> Result<SecretKey, Diagnostic> {
        self.secret_key_from(&path.into(), params)
    }

    /// The form that ciphertexts are written in: `keyloom`, `seal`, `tenseal`, `openfhe` or
    /// `openfhe-json`, with `-base64` after it if they are so spelt.
    pub fn format_name(&self, params: &Params) -> String {
        let (form, is_base64) = self.form(params);
        format!("{}{}", form.name, if is_base64 { "-base64" } else { "" })
    }

    /// Whether that form has room for a ciphertext's length.
    #[doc(hidden)]
    pub fn saves_lengths(&self, params: &Params) -> bool {
        self.form(params).0.saves_lengths
    }

    fn form(&self, params: &Params) -> (Form, bool) {
        match &self.form {
            Some((_, form, is_base64)) if (form.suits)(params) => (form.clone(), *is_base64),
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
        write_streamed(path, |out| {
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
            (form, false) => (form.write)(out, params, ciphertext, label),
            (form, true) => {
                text::to_base64(out, |out| (form.write)(out, params, ciphertext, label))
            }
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
        self.secret_in_params = self.secret_in_params.take().or(other.secret_in_params);
        self.secret = self.secret.take().or(other.secret);
        self.seal_version = self.seal_version.max(other.seal_version);
        Ok(())
    }

    fn of_file(origin: &Origin, witness: Witness, file: &dyn LibraryFile, is_base64: bool) -> Self {
        let label = file.label();
        Self {
            secret: label.secret.map(|secret| (secret, origin.to_string())),
            seal_version: label
                .seal_version
                .map(|version| (witness, Reverse(version))),
            tag: file.tag().map(|tag| (tag.to_owned(), origin.to_string())),
            form: file.form().map(|form| (witness, form, is_base64)),
            ..Self::default()
        }
    }
}

/// The refusal of two files that must have one secret.
pub fn different_secrets(first: &str, second: &str) -> Diagnostic {
    Diagnostic::new(format!(
        "`{first}` and `{second}` belong to different secret keys"
    ))
    .in_file(second)
    .help("take all keys from one keygen, and encrypt with its public.key")
}

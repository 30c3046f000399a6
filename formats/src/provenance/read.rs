//! Reading each kind of object from any [`Origin`], and noting what its file says.

use std::collections::BTreeMap;

use keyloom_ckks::{Ciphertext, Context, HybridKey, KeyId, Params, Poly, PublicKey, SecretKey};
use keyloom_input::{Diagnostic, Source};

use super::{Provenance, Witness};
use crate::key_table::KeyTable;
use crate::kind::Kind;
use crate::label::Lengths;
use crate::library::{LibraryFile, Polys};
use crate::naming;
use crate::native::StoredTensor;
use crate::opened::Opened;
use crate::origin::Origin;

/// What a file of encrypted values holds.
pub enum Stored {
    /// One ciphertext, and what its file says of its length.
    Vector(Ciphertext, Lengths),
    /// A tensor.
    Tensor(StoredTensor),
}

/// The key that a ciphertext is read for. It lets one be read that was not relinearised.
type Decryptor<'a> = Option<(&'a Context, &'a SecretKey)>;

// The runtime's keys and ciphertexts are the public way to these.
#[doc(hidden)]
impl Provenance {
    /// As [`Provenance::survey`].
    pub fn survey_from(&mut self, origin: &Origin) {
        if origin.can_be_reread()
            && let Ok(Opened::Known { file, .. }) = Opened::new(origin, None, &self.signs)
        {
            file.survey(&mut self.signs);
        }
    }

    /// As [`Provenance::load_params`]. A file's name may be a preset's.
    pub fn params_from(&mut self, origin: &Origin, insecure: bool) -> Result<Params, Diagnostic> {
        let name = origin.to_string();
        let is_preset = Params::presets().any(|preset| preset.eq_ignore_ascii_case(&name));
        if origin
            .path()
            .is_some_and(|path| is_preset || !path.exists())
        {
            return Params::load(&name);
        }
        naming(origin, || match Opened::new(origin, None, &self.signs)? {
            text @ Opened::Other(_) => {
                Params::parse(&text.text(&name, Kind::Parameters, Source::MAX_BYTES)?)
            }
            other => {
                let (file, is_base64) = other.holding(Kind::Parameters)?;
                self.join(Self::of_file(
                    origin,
                    Witness::Parameters,
                    &*file,
                    is_base64,
                ))?;
                let (params, secret) = file.params(&name, insecure, &self.signs)?;
                self.secret_in_params = secret.map(|refusal| refusal.in_file(origin));
                Ok(params)
            }
        })
    }

    /// As [`Provenance::read_keys`], for one file.
    pub fn keys_from(
        &mut self,
        origin: &Origin,
        params: &Params,
    ) -> Result<BTreeMap<KeyId, HybridKey>, Diagnostic> {
        let mut keys = BTreeMap::new();
        self.key_table_from(origin, params, |table| {
            while let Some(id) = table.next_key(params)? {
                keys.insert(id, table.whole_key(params)?);
            }
            Ok(())
        })?;
        Ok(keys)
    }

    /// Lets `read` go through a file's evaluation keys, a digit at a time.
    pub fn key_table_from<T>(
        &mut self,
        origin: &Origin,
        params: &Params,
        read: impl FnOnce(&mut dyn KeyTable) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let wanted = self.key_tag().map(str::to_owned);
        self.read(origin, params, Kind::EvaluationKeys, |file, own| {
            let mut table = file.keys(params, wanted.as_deref())?;
            let contents = read(&mut *table)?;
            own.tag = table.tag().map(|tag| (tag.to_owned(), origin.to_string()));
            Ok(contents)
        })
    }

    /// Reads a ciphertext or a tensor. With a key, it is as [`Provenance::read_to_decrypt`].
    pub fn encrypted_from(
        &mut self,
        origin: &Origin,
        params: &Params,
        key: Decryptor,
    ) -> Result<Stored, Diagnostic> {
        self.read(origin, params, Kind::Ciphertext, |file, own| {
            if file.kind() == Kind::Tensor {
                return file.tensor(params).map(Stored::Tensor);
            }
            let lengths = file.label().lengths;
            let (Polys { polys, scale }, whole_form) = file.ciphertext(params)?;
            if let (Some((_, form, _)), Some(whole_form)) = (&mut own.form, whole_form) {
                *form = whole_form;
            }
            let ciphertext = match key {
                Some((context, key)) => context.fold(key, polys, scale),
                None => Ciphertext::new(polys.try_into().map_err(not_relinearised)?, scale),
            };
            Ok(Stored::Vector(ciphertext, lengths))
        })
    }

    /// As [`Provenance::read_public_key`].
    pub fn public_key_from(
        &mut self,
        origin: &Origin,
        params: &Params,
    ) -> Result<PublicKey, Diagnostic> {
        self.read(origin, params, Kind::PublicKey, |file, _| {
            file.public_key(params)
        })
    }

    /// As [`Provenance::read_secret_key`].
    pub fn secret_key_from(
        &mut self,
        origin: &Origin,
        params: &Params,
    ) -> Result<SecretKey, Diagnostic> {
        let key = self.read(origin, params, Kind::SecretKey, |file, _| {
            file.secret_key(params)
        })?;
        let own = Self::of_secret(&origin.to_string(), params, &key);
        self.join(own).map(|()| key)
    }

    pub(super) fn ciphertext_from(
        &mut self,
        origin: &Origin,
        params: &Params,
        key: Decryptor,
    ) -> Result<(Ciphertext, Lengths), Diagnostic> {
        match self.encrypted_from(origin, params, key)? {
            Stored::Vector(ciphertext, lengths) => Ok((ciphertext, lengths)),
            Stored::Tensor(_) => Err(Kind::Tensor.instead_of(Kind::Ciphertext).in_file(origin)),
        }
    }

    /// `body` may add to what the file's start said of its provenance. The secrets are compared last,
    /// so that damage or other parameters are named first.
    fn read<T>(
        &mut self,
        origin: &Origin,
        params: &Params,
        wanted: Kind,
        body: impl FnOnce(Box<dyn LibraryFile>, &mut Self) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        naming(origin, || {
            let opened = Opened::new(origin, Some(params), &self.signs)?;
            let (file, is_base64) = opened.holding(wanted)?;
            let witness = match wanted {
                Kind::Ciphertext => Witness::Ciphertext,
                _ => Witness::Key,
            };
            let mut own = Self::of_file(origin, witness, &*file, is_base64);
            let contents = body(file, &mut own)?;
            self.join(own).map(|()| contents)
        })
    }
}

fn not_relinearised(polys: Vec<Poly>) -> Diagnostic {
    Diagnostic::new(format!(
        "the ciphertext has {} polynomials, not 2",
        polys.len()
    ))
    .help("relinearize it before saving it")
}

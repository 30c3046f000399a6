//! Reading each kind of object from any [`Origin`], and noting what its file says.

use std::collections::BTreeMap;

use keyloom_ckks::{Ciphertext, Context, HybridKey, KeyId, Params, PublicKey, SecretKey};
use keyloom_input::{Diagnostic, Source};

use super::{Provenance, Witness};
use crate::key_table::KeyTable;
use crate::kind::Kind;
use crate::label::Lengths;
use crate::library::{LibraryFile, Polys};
use crate::naming;
use crate::opened::Opened;
use crate::origin::Origin;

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

    /// As [`Provenance::read_ciphertext`].
    pub fn ciphertext_from(
        &mut self,
        origin: &Origin,
        params: &Params,
    ) -> Result<(Ciphertext, Lengths), Diagnostic> {
        let (Polys { polys, scale }, lengths) = self.polys_from(origin, params)?;
        match polys.try_into() {
            Ok(pair) => Ok((Ciphertext::new(pair, scale), lengths)),
            Err(polys) => Err(Diagnostic::new(format!(
                "the ciphertext has {} polynomials, not 2",
                Vec::len(&polys)
            ))
            .in_file(origin)
            .help("relinearize it before saving it")),
        }
    }

    /// As [`Provenance::read_to_decrypt`].
    pub fn to_decrypt_from(
        &mut self,
        origin: &Origin,
        context: &Context,
        key: &SecretKey,
    ) -> Result<(Ciphertext, Lengths), Diagnostic> {
        let (Polys { polys, scale }, lengths) = self.polys_from(origin, context.params())?;
        Ok((context.fold(key, polys, scale), lengths))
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

    fn polys_from(
        &mut self,
        origin: &Origin,
        params: &Params,
    ) -> Result<(Polys, Lengths), Diagnostic> {
        self.read(origin, params, Kind::Ciphertext, |file, own| {
            let lengths = file.label().lengths;
            let (polys, whole_form) = file.ciphertext(params)?;
            if let (Some((_, form, _)), Some(whole_form)) = (&mut own.form, whole_form) {
                *form = whole_form;
            }
            Ok((polys, lengths))
        })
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

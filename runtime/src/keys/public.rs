//! The key that encrypts.

use std::io::{self, Write};
use std::sync::Arc;

use keyloom_ckks::{self as ckks, Ciphertext, Complex64};
use keyloom_compiler::Shape;
use keyloom_formats::{Lengths, Origin, streams};
use keyloom_input::Diagnostic;

use super::Entropy;
use crate::{Data, Encrypted, Setup, memory};

/// The key that encrypts. Its ciphertexts are written in the format of the library that it came from.
#[derive(Clone)]
pub struct PublicKey {
    pub(crate) setup: Setup,
    pub(super) key: Arc<ckks::PublicKey>,
    /// OpenFHE's file. Ciphertexts copy its context and tag, for which Keyloom's format has no room.
    pub(super) original: Option<Arc<[u8]>>,
}

impl PublicKey {
    /// Reads a public key, or TenSEAL's context.
    pub fn read(origin: impl Into<Origin>, setup: &Setup) -> Result<Self, Diagnostic> {
        let mut origin = origin.into();
        let original = setup
            .params()
            .scaling()
            .map(|_| origin.contents())
            .transpose()?;
        if let Some(bytes) = &original {
            origin = Origin::bytes(&origin.to_string(), Arc::clone(bytes));
        }
        let (key, setup) =
            setup.read_with(|files, params| files.public_key_from(&origin, params))?;
        Ok(Self {
            setup,
            key: key.into(),
            original,
        })
    }

    /// Writes it in Keyloom's format, or OpenFHE's key as it came.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let secret = self.setup.provenance.fingerprint();
        match &self.original {
            Some(bytes) => out.write_all(bytes),
            None => streams::write_public_key(out, self.setup.params(), &self.key, secret),
        }
    }

    /// Its parameters, and the form that its ciphertexts are written in.
    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    /// Encrypts at this level and scale, for no program. An [`Encryptor`](crate::Encryptor) also checks the data.
    pub fn encrypt(
        &self,
        data: &Data,
        shape: Shape,
        entropy: &Entropy,
    ) -> Result<Encrypted, Diagnostic> {
        let slots = self.setup.params().slots();
        let ciphertext = self.encrypt_slots(data.values(), shape, entropy, |refusal| {
            data.locate_excess(refusal, slots)
        })?;
        let lengths = Lengths::new(Some(data.values().len()).filter(|&count| count > 0), None);
        Ok(Encrypted::new(self.setup.clone(), vec![ciphertext], None).with_lengths(lengths))
    }

    /// `locate` says where the values came from, if they can't be encoded.
    pub(crate) fn encrypt_slots(
        &self,
        values: &[Complex64],
        shape: Shape,
        entropy: &Entropy,
        locate: impl FnOnce(Diagnostic) -> Diagnostic,
    ) -> Result<Ciphertext, Diagnostic> {
        let context = self.setup.context();
        self.setup.params().check_level(shape.level)?;
        memory::for_one_object("encrypting", context.params())?;
        let plaintext = (context.encode_input(values, shape.level, shape.scale)).map_err(locate)?;
        entropy
            .for_encryption(|randomness| context.encrypt(&self.key, &plaintext, randomness))
            .map_err(|error| Diagnostic::new(error.to_string()))
    }
}

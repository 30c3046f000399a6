//! Files as bytes in memory, for a program that gets them from another library or over a network.

use std::borrow::Borrow;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use keyloom_ckks::{HybridKey, KeyId, Params, PublicKey, SecretKey};

use super::{Provenance, native};

#[doc(hidden)]
impl Provenance {
    /// Lets `read` take these bytes for the contents of a file, whose path it is given.
    pub fn with_bytes<T>(
        &mut self,
        name: &str,
        bytes: Arc<[u8]>,
        read: impl FnOnce(&mut Self, &Path) -> T,
    ) -> T {
        self.in_memory = Some(bytes);
        let outcome = read(self, Path::new(name));
        self.in_memory = None;
        outcome
    }

    /// Writes a public key, with the fingerprint of these files' secret.
    pub fn write_public_key_to(
        &self,
        out: &mut dyn Write,
        params: &Params,
        key: &PublicKey,
    ) -> io::Result<()> {
        native::write_public_key(out, params, key, self.fingerprint())
    }

    /// Writes evaluation keys likewise, each as soon as the iterator has made it.
    pub fn write_keys_to(
        &self,
        out: &mut dyn Write,
        params: &Params,
        keys: impl ExactSizeIterator<Item = io::Result<(KeyId, impl Borrow<HybridKey>)>>,
    ) -> io::Result<()> {
        let mut file = native::KeyWriter::start(out, params, keys.len(), self.fingerprint())?;
        for key in keys {
            let (id, key) = key?;
            file.key(id, key.borrow().digits().iter().map(Ok))?;
        }
        file.finish()
    }

    /// Writes a secret key.
    pub fn write_secret_key_to(
        out: &mut dyn Write,
        params: &Params,
        key: &SecretKey,
    ) -> io::Result<()> {
        native::write_secret_key(out, params, key)
    }
}

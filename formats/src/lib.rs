//! Files of parameters, keys and ciphertexts.
//!
//! Keyloom's own formats, Microsoft SEAL's, TenSEAL's and OpenFHE's are recognised by content, also
//! in base64. Whatever is read has been checked against the parameters, and whatever is written appears whole or not at all.
//! The functions here take one file at a time. A [`Provenance`] also checks that files belong
//! together, and writes a result in the form of its inputs.

mod form;
mod key_table;
mod kind;
mod label;
mod library;
mod native;
mod opened;
mod openfhe;
mod origin;
mod provenance;
mod reader;
mod seal;
mod signs;
mod tenseal;
mod text;

use std::borrow::Borrow;
use std::collections::BTreeMap;
use std::io;
use std::path::Path;

use keyloom_ckks::{Ciphertext, Conventions, HybridKey, KeyId, Params, PublicKey, SecretKey};
use keyloom_input::{Diagnostic, write_secret, write_streamed};

use self::kind::Kind;
pub use self::label::{Fingerprint, Lengths};
use self::opened::Opened;
pub use self::origin::Origin;
pub use self::provenance::Provenance;
use self::signs::Signs;

/// For the runtime, which writes keys as it makes them, and knows what a tensor's layout means.
#[doc(hidden)]
pub mod streams {
    pub use crate::key_table::{KeyTable, digit_count};
    pub use crate::native::{
        KeyWriter, StoredTensor, check_key_count, write_public_key, write_secret_key, write_tensor,
    };
    pub use crate::provenance::{Stored, different_secrets};
}

/// How a ciphertext is written if it answers no file. See [`Provenance::format_name`] for one that does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    /// Keyloom's own, with a checksum.
    Keyloom,
    /// Microsoft SEAL's, uncompressed.
    Seal,
}

impl Format {
    /// SEAL's format for SEAL's parameters, and otherwise Keyloom's.
    pub fn of(params: &Params) -> Self {
        match params.conventions() {
            Conventions::Seal => Self::Seal,
            _ => Self::Keyloom,
        }
    }
}

/// A preset, a TOML file, or a library's parameters or context. `insecure` lifts the limit on a library's.
pub fn load_params(name_or_path: &str, insecure: bool) -> Result<Params, Diagnostic> {
    Provenance::default().load_params(name_or_path, insecure)
}

/// The evaluation keys in these files. Where two have the same key, the later one wins.
pub fn read_keys(
    paths: &[impl AsRef<Path>],
    params: &Params,
) -> Result<BTreeMap<KeyId, HybridKey>, Diagnostic> {
    Provenance::default().read_keys(paths, params)
}

/// Reads a ciphertext.
pub fn read_ciphertext(path: &Path, params: &Params) -> Result<Ciphertext, Diagnostic> {
    Ok(Provenance::default().read_ciphertext(path, params)?.0)
}

/// Reads a public key.
pub fn read_public_key(path: &Path, params: &Params) -> Result<PublicKey, Diagnostic> {
    Provenance::default().read_public_key(path, params)
}

/// Reads a secret key.
pub fn read_secret_key(path: &Path, params: &Params) -> Result<SecretKey, Diagnostic> {
    Provenance::default().read_secret_key(path, params)
}

/// Opens a file of numbers. If it holds keys or a ciphertext instead, the refusal says so.
#[doc(hidden)]
pub fn open_numbers(path: &Path) -> Result<Box<dyn io::BufRead>, Diagnostic> {
    let origin = Origin::file(path);
    naming(&origin, || {
        match Opened::new(&origin, None, &Signs::default())? {
            Opened::Other(stream) => Ok(stream),
            other => Err(other.kind().instead_of(Kind::Numbers)),
        }
    })
}

/// Refuses a path for a ciphertext or numbers that can't be written, or that holds keys.
#[doc(hidden)]
pub fn check_output(path: &Path) -> Result<(), Diagnostic> {
    keyloom_input::check_writable(path)?;
    // Opening a pipe would wait for a writer.
    let old = path
        .is_file()
        .then(|| Opened::new(&path.into(), None, &Signs::default()).ok())
        .flatten();
    match old.map(|old| old.kind()) {
        None | Some(Kind::Ciphertext | Kind::Tensor | Kind::Unknown) => Ok(()),
        Some(kind) => Err(
            Diagnostic::new(format!("the output would overwrite {kind}"))
                .in_file(path.display())
                .help("choose another name"),
        ),
    }
}

/// Writes a ciphertext, in the [`Format`] of its parameters. For SEAL that is version 4.3.
pub fn write_ciphertext(path: &Path, params: &Params, ciphertext: &Ciphertext) -> io::Result<()> {
    Provenance::default().write_ciphertext(path, params, ciphertext, Lengths::default())
}

/// Writes evaluation keys, each as soon as the iterator has made it.
pub fn write_keys(
    path: &Path,
    params: &Params,
    keys: impl ExactSizeIterator<Item = (KeyId, impl Borrow<HybridKey>)>,
) -> io::Result<()> {
    write_streamed(path, |out| {
        let mut file = native::KeyWriter::start(out, params, keys.len(), None)?;
        for (id, key) in keys {
            file.key(id, key.borrow().digits().iter().map(Ok))?;
        }
        file.finish()
    })
}

/// Writes a public key.
pub fn write_public_key(path: &Path, params: &Params, key: &PublicKey) -> io::Result<()> {
    write_streamed(path, |out| native::write_public_key(out, params, key, None))
}

/// Writes a secret key that only its owner can read. Fails if anything is already at `path`.
pub fn write_secret_key(path: &Path, params: &Params, key: &SecretKey) -> io::Result<()> {
    let mut bytes = Vec::new();
    native::write_secret_key(&mut bytes, params, key)?;
    write_secret(path, bytes)
}

fn naming<T>(
    origin: &Origin,
    work: impl FnOnce() -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    work().map_err(|error| error.in_file(origin))
}

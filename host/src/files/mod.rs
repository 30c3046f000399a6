//! Parameter, key, ciphertext and number files.
//!
//! Keyloom's own formats and Microsoft SEAL's are recognised by content. Whatever is read has been
//! checked against the parameters, and whatever is written appears whole or not at all.

mod kind;
mod native;
mod numbers;
mod opened;
mod reader;
mod seal;

use std::borrow::Borrow;
use std::collections::BTreeMap;
use std::io;
use std::path::Path;

use keyloom_ckks::{Ciphertext, Conventions, HybridKey, KeyId, Params, PublicKey, SecretKey};
use keyloom_input::{Diagnostic, Source, write_secret, write_streamed};

use self::kind::Kind;
#[doc(hidden)]
pub use self::native::check_key_count;
pub use self::numbers::{DecimalMark, NumberOptions, Numbers};
use self::opened::{Binary, Opened};

/// How a ciphertext is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    /// Keyloom's own, with a checksum.
    Keyloom,
    /// Microsoft SEAL's, version 4.3, uncompressed.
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

/// A preset, a TOML file or SEAL's parameter file. `insecure` lifts SEAL's security limit.
pub fn load_params(name_or_path: &str, insecure: bool) -> Result<Params, Diagnostic> {
    let path = Path::new(name_or_path);
    if Params::presets().any(|preset| preset.eq_ignore_ascii_case(name_or_path)) || !path.exists() {
        return Params::load(name_or_path);
    }
    naming(path, || match Opened::new(path, None)? {
        Opened::Binary(Binary::Seal(file)) if file.kind() == Kind::Parameters => {
            file.params(name_or_path, insecure)
        }
        other => Params::parse(&other.text(path, Kind::Parameters, Source::MAX_BYTES)?),
    })
}

/// The evaluation keys in these files. Where two have the same key, the later one wins.
pub fn read_keys(
    paths: &[impl AsRef<Path>],
    params: &Params,
) -> Result<BTreeMap<KeyId, HybridKey>, Diagnostic> {
    let mut keys = BTreeMap::new();
    for path in paths {
        keys.extend(read(
            path.as_ref(),
            params,
            Kind::EvaluationKeys,
            Binary::keys,
        )?);
    }
    Ok(keys)
}

/// Reads a ciphertext.
pub fn read_ciphertext(path: &Path, params: &Params) -> Result<Ciphertext, Diagnostic> {
    read(path, params, Kind::Ciphertext, Binary::ciphertext)
}

/// Reads a public key.
pub fn read_public_key(path: &Path, params: &Params) -> Result<PublicKey, Diagnostic> {
    read(path, params, Kind::PublicKey, Binary::public_key)
}

/// Reads a secret key.
pub fn read_secret_key(path: &Path, params: &Params) -> Result<SecretKey, Diagnostic> {
    read(path, params, Kind::SecretKey, Binary::secret_key)
}

/// Refuses a path for a ciphertext or numbers that can't be written, or that holds keys.
#[doc(hidden)]
pub fn check_output(path: &Path) -> Result<(), Diagnostic> {
    keyloom_input::check_writable(path)?;
    // Opening a pipe would wait for a writer.
    let old = path
        .is_file()
        .then(|| Opened::new(path, None).ok())
        .flatten();
    match old.map(|old| old.kind()) {
        None | Some(Kind::Ciphertext | Kind::Unknown) => Ok(()),
        Some(kind) => Err(
            Diagnostic::new(format!("the output would overwrite {kind}"))
                .in_file(path.display())
                .help("choose another name"),
        ),
    }
}

/// Writes a ciphertext, in the [`Format`] of its parameters.
pub fn write_ciphertext(path: &Path, params: &Params, ciphertext: &Ciphertext) -> io::Result<()> {
    write_streamed(path, |out| match Format::of(params) {
        Format::Keyloom => native::write_ciphertext(out, params, ciphertext),
        Format::Seal => seal::write_ciphertext(out, params, ciphertext),
    })
}

/// Writes evaluation keys, each as soon as the iterator has made it.
pub fn write_keys(
    path: &Path,
    params: &Params,
    keys: impl ExactSizeIterator<Item = (KeyId, impl Borrow<HybridKey>)>,
) -> io::Result<()> {
    write_streamed(path, |out| native::write_keys(out, params, keys))
}

/// Writes a public key.
pub fn write_public_key(path: &Path, params: &Params, key: &PublicKey) -> io::Result<()> {
    write_streamed(path, |out| native::write_public_key(out, params, key))
}

/// Writes a secret key that only its owner can read. Fails if anything is already at `path`.
pub fn write_secret_key(path: &Path, params: &Params, key: &SecretKey) -> io::Result<()> {
    let mut bytes = Vec::new();
    native::write_secret_key(&mut bytes, params, key)?;
    write_secret(path, bytes)
}

fn read<T>(
    path: &Path,
    params: &Params,
    wanted: Kind,
    body: fn(Binary, &Params) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    naming(path, || {
        body(Opened::new(path, Some(params))?.binary(wanted)?, params)
    })
}

fn naming<T>(path: &Path, work: impl FnOnce() -> Result<T, Diagnostic>) -> Result<T, Diagnostic> {
    work().map_err(|error| error.in_file(path.display()))
}

//! A file whose format has been recognised from its first bytes.

use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read};
use std::path::Path;

use keyloom_ckks::{Ciphertext, Params, PublicKey, SecretKey};
use keyloom_input::{Diagnostic, Source};

use super::key_table::KeyTable;
use super::kind::Kind;
use super::label::Label;
use super::reader::unreadable;
use super::{native, seal};

pub(super) enum Opened {
    Binary(Binary),
    Other(Box<dyn BufRead>),
}

pub(super) enum Binary {
    Native(native::File),
    Seal(seal::File),
}

impl Opened {
    /// Reads the file only once, so it may be a pipe.
    pub fn new(path: &Path, params: Option<&Params>) -> Result<Self, Diagnostic> {
        let file = File::open(path).map_err(unreadable)?;
        let metadata = file.metadata().map_err(unreadable)?;
        let size = metadata.is_file().then_some(metadata.len());
        Self::from_stream(file, size, params)
    }

    /// `size` is that of the whole stream, if it is known.
    pub fn from_stream(
        mut file: impl Read + 'static,
        size: Option<u64>,
        params: Option<&Params>,
    ) -> Result<Self, Diagnostic> {
        let mut start = Vec::new();
        (&mut file)
            .take(native::MAGIC.len() as u64)
            .read_to_end(&mut start)
            .map_err(unreadable)?;
        let stream = Cursor::new(start.clone()).chain(BufReader::new(file));
        Ok(if start == native::MAGIC {
            Self::Binary(Binary::Native(native::File::open(stream, size)?))
        } else if start.starts_with(&seal::MAGIC) {
            Self::Binary(Binary::Seal(seal::File::open(stream, size, params)?))
        } else {
            Self::Other(Box::new(stream))
        })
    }

    pub fn kind(&self) -> Kind {
        match self {
            Self::Binary(Binary::Native(file)) => file.kind(),
            Self::Binary(Binary::Seal(file)) => file.kind(),
            Self::Other(_) => Kind::Unknown,
        }
    }

    pub fn binary(self, wanted: Kind) -> Result<Binary, Diagnostic> {
        let found = self.kind();
        match self {
            Self::Binary(file) if found == wanted => Ok(file),
            Self::Binary(_) => Err(found.instead_of(wanted)),
            Self::Other(mut stream) => match stream.fill_buf() {
                Ok([]) => Err(Diagnostic::new(format!(
                    "expected {wanted}, but the file is empty"
                ))),
                _ => Err(found.instead_of(wanted)),
            },
        }
    }

    pub fn text(self, path: &Path, wanted: Kind, limit: u64) -> Result<Source, Diagnostic> {
        let Self::Other(stream) = self else {
            return Err(self.kind().instead_of(wanted));
        };
        let mut bytes = Vec::new();
        stream
            .take(limit + 1)
            .read_to_end(&mut bytes)
            .map_err(unreadable)?;
        if bytes.len() as u64 > limit {
            return Err(Diagnostic::new(format!(
                "the file is larger than the limit of {} MiB",
                limit >> 20
            )));
        }
        Source::from_bytes(path.display().to_string(), &bytes)
    }
}

impl Binary {
    pub fn label(&self) -> Label {
        match self {
            Self::Native(file) => file.label(),
            Self::Seal(file) => file.label(),
        }
    }

    pub fn ciphertext(self, params: &Params) -> Result<Ciphertext, Diagnostic> {
        match self {
            Self::Native(file) => file.ciphertext(params),
            Self::Seal(file) => file.ciphertext(params),
        }
    }

    pub fn keys(self, params: &Params) -> Result<Box<dyn KeyTable>, Diagnostic> {
        match self {
            Self::Native(file) => file.keys(params),
            Self::Seal(file) => file.keys(params),
        }
    }

    pub fn public_key(self, params: &Params) -> Result<PublicKey, Diagnostic> {
        match self {
            Self::Native(file) => file.public_key(params),
            Self::Seal(file) => file.public_key(params),
        }
    }

    pub fn secret_key(self, params: &Params) -> Result<SecretKey, Diagnostic> {
        match self {
            Self::Native(file) => file.secret_key(params),
            Self::Seal(file) => file.secret_key(params),
        }
    }
}

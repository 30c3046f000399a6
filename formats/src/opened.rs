//! A file whose format has been recognised from its first bytes.

use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read};
use std::path::Path;

use keyloom_ckks::{Params, Poly, PublicKey, SecretKey};
use keyloom_input::{Diagnostic, Source};

use super::form::Form;
use super::key_table::KeyTable;
use super::kind::Kind;
use super::label::Label;
use super::reader::unreadable;
use super::{native, openfhe, seal, tenseal, text};

/// Enough to pass Pyfhel's longest prefix.
const TELLING_BYTES: u64 = 2048;
/// SEAL's limit on the polynomials of a ciphertext.
pub(crate) const MOST_POLYS: usize = 16;

/// A ciphertext, which may not have been relinearised. It has at least two polynomials.
pub(crate) struct Polys {
    pub polys: Vec<Poly>,
    pub scale: f64,
}

pub(crate) enum Opened {
    Binary {
        file: Binary,
        is_base64: bool,
    },
    /// Its start can't be read, but shows what it holds.
    Refused(Kind, Diagnostic),
    Other(Box<dyn BufRead>),
}

/// A file of parameters, keys or a ciphertext. OpenFHE's may be JSON.
pub(crate) enum Binary {
    Native(native::File),
    Seal(seal::File),
    /// SEAL's parameters, and the scale from the prefix before them.
    Pyfhel(seal::File, f64),
    TenSealContext(tenseal::Context),
    TenSealVector(tenseal::Vector),
    OpenFhe(openfhe::File),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Container {
    Native,
    Seal,
    /// With the length of its prefix.
    Pyfhel(usize),
    TenSeal(Kind),
    OpenFhe,
    /// With whether it is UTF-16 or has a byte-order mark.
    OpenFheJson(bool),
}

impl Container {
    fn of(start: &[u8]) -> Option<Self> {
        let signs = [
            (start.starts_with(&native::MAGIC), Self::Native),
            (start.starts_with(&seal::MAGIC), Self::Seal),
            (openfhe::is_binary(start), Self::OpenFhe),
            (openfhe::is_json(start), Self::OpenFheJson(false)),
            (
                openfhe::is_json(&first_bytes(text::ascii(start))),
                Self::OpenFheJson(true),
            ),
        ];
        let plain = signs.into_iter().find(|(is_there, _)| *is_there);
        (plain.map(|(_, container)| container))
            .or_else(|| pyfhel_prefix(start).map(Self::Pyfhel))
            .or_else(|| tenseal::recognise(start).map(Self::TenSeal))
    }
}

/// Pyfhel's context has a security level, a list of 32-bit sizes and a scale before SEAL's parameters.
fn pyfhel_prefix(start: &[u8]) -> Option<usize> {
    let sizes = u64::from_le_bytes(*start.get(4..)?.first_chunk()?);
    let length = 20 + 4 * usize::from(u16::try_from(sizes).ok()?);
    start
        .get(length..)?
        .starts_with(&seal::MAGIC)
        .then_some(length)
}

/// As much of a file's start as makes sense to this decoder.
fn first_bytes(decoder: impl Read) -> Vec<u8> {
    let bytes = BufReader::with_capacity(48, decoder).bytes();
    bytes.map_while(Result::ok).collect()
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
        mut size: Option<u64>,
        params: Option<&Params>,
    ) -> Result<Self, Diagnostic> {
        let mut start = Vec::new();
        (&mut file)
            .take(TELLING_BYTES)
            .read_to_end(&mut start)
            .map_err(unreadable)?;
        let mut stream: Box<dyn BufRead> =
            Box::new(Cursor::new(start.clone()).chain(BufReader::new(file)));
        let is_base64 = Container::of(&start).is_none();
        if is_base64 {
            start = first_bytes(text::from_base64(&start[..]));
        }
        let Some(container) = Container::of(&start) else {
            return Ok(Self::Other(stream));
        };
        if is_base64 {
            (stream, size) = (Box::new(BufReader::new(text::from_base64(stream))), None);
        }
        let openfhe = |stream, is_json| match openfhe::File::open(stream, is_json) {
            Ok(file) => Self::Binary {
                file: Binary::OpenFhe(file),
                is_base64,
            },
            Err((kind, refusal)) => Self::Refused(kind, refusal),
        };
        let file = match container {
            Container::Native => Binary::Native(native::File::open(stream, size)?),
            Container::Seal => Binary::Seal(seal::File::open(stream, size, params)?),
            Container::Pyfhel(length) => {
                let mut prefix = vec![0; length];
                stream.read_exact(&mut prefix).map_err(unreadable)?;
                let scale = prefix.last_chunk().copied().map_or(0.0, f64::from_le_bytes);
                let size = size.map(|size| size.saturating_sub(length as u64));
                let file = seal::File::open(stream, size, params)?;
                Binary::Pyfhel(file.expecting(Kind::Parameters)?, scale)
            }
            Container::TenSeal(Kind::Parameters) => {
                Binary::TenSealContext(tenseal::Context::open(stream)?)
            }
            Container::TenSeal(_) => Binary::TenSealVector(tenseal::Vector::open(stream, params)?),
            Container::OpenFhe => return Ok(openfhe(Box::new(stream), false)),
            Container::OpenFheJson(false) => return Ok(openfhe(Box::new(stream), true)),
            Container::OpenFheJson(true) => {
                return Ok(openfhe(Box::new(text::ascii(stream)), true));
            }
        };
        Ok(Self::Binary { file, is_base64 })
    }

    pub fn kind(&self) -> Kind {
        match self {
            Self::Binary { file, .. } => file.kind(),
            Self::Refused(kind, _) => *kind,
            Self::Other(_) => Kind::Unknown,
        }
    }

    /// The file, and whether it is in base64.
    pub fn binary(self, wanted: Kind) -> Result<(Binary, bool), Diagnostic> {
        let found = self.kind();
        match self {
            Self::Binary { file, is_base64 } if file.serves_as(wanted) => Ok((file, is_base64)),
            Self::Binary { .. } => Err(found.instead_of(wanted)),
            Self::Refused(_, refusal) => Err(refusal),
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

/// Each reader is for a file that [serves](Binary::serves_as) as what it reads.
impl Binary {
    fn kind(&self) -> Kind {
        match self {
            Self::Native(file) => file.kind(),
            Self::Seal(file) | Self::Pyfhel(file, _) => file.kind(),
            Self::TenSealContext(_) => Kind::Parameters,
            Self::TenSealVector(_) => Kind::Ciphertext,
            Self::OpenFhe(file) => file.kind(),
        }
    }

    /// TenSEAL's context has keys in it, and every file of OpenFHE's has its context.
    fn serves_as(&self, wanted: Kind) -> bool {
        match self {
            Self::TenSealContext(_) => wanted != Kind::Ciphertext,
            Self::OpenFhe(file) if wanted == Kind::Parameters => file.kind() != Kind::SecretKey,
            _ => self.kind() == wanted,
        }
    }

    pub fn label(&self) -> Label {
        match self {
            Self::Native(file) => file.label(),
            Self::Seal(file) | Self::Pyfhel(file, _) => file.label(),
            Self::TenSealContext(context) => context.label(),
            Self::TenSealVector(vector) => vector.label(),
            Self::OpenFhe(_) => Label::default(),
        }
    }

    /// OpenFHE's name for the secret. That of evaluation keys is known only once they are read.
    pub fn tag(&self) -> Option<&str> {
        match self {
            Self::OpenFhe(file) => file.tag(),
            _ => None,
        }
    }

    /// The form that a ciphertext made from this file would have, if the file has a say in that.
    pub fn form(&self) -> Option<Form> {
        match self {
            Self::Native(_) => None,
            Self::Seal(_) | Self::Pyfhel(..) => Some(Form::Seal),
            Self::TenSealContext(_) | Self::TenSealVector(_) => Some(Form::TenSeal(None)),
            Self::OpenFhe(file) => file.form(),
        }
    }

    /// The ciphertext, and its form with all that only its end tells.
    pub fn ciphertext(self, params: &Params) -> Result<(Polys, Option<Form>), Diagnostic> {
        let form = self.form();
        match self {
            Self::Native(file) => {
                let ciphertext = file.ciphertext(params)?;
                let (polys, scale) = (ciphertext.polys().to_vec(), ciphertext.scale());
                Ok((Polys { polys, scale }, form))
            }
            Self::Seal(file) => Ok((file.polys(params)?, form)),
            Self::TenSealVector(vector) => vector.ciphertext(params),
            Self::OpenFhe(file) => file.ciphertext(params),
            other => Err(other.kind().instead_of(Kind::Ciphertext)),
        }
    }

    /// `tag` chooses among the keys in a file of OpenFHE's.
    pub fn keys(self, params: &Params, tag: Option<&str>) -> Result<Box<dyn KeyTable>, Diagnostic> {
        match self {
            Self::Native(file) => file.keys(params),
            Self::Seal(file) => file.keys(params),
            Self::TenSealContext(context) => Ok(context.keys()),
            Self::OpenFhe(file) => file.keys(tag),
            other => Err(other.kind().instead_of(Kind::EvaluationKeys)),
        }
    }

    pub fn public_key(self, params: &Params) -> Result<PublicKey, Diagnostic> {
        match self {
            Self::Native(file) => file.public_key(params),
            Self::Seal(file) => file.public_key(params),
            Self::TenSealContext(context) => context.public_key(params),
            Self::OpenFhe(file) => file.public_key(params),
            other => Err(other.kind().instead_of(Kind::PublicKey)),
        }
    }

    pub fn secret_key(self, params: &Params) -> Result<SecretKey, Diagnostic> {
        match self {
            Self::Native(file) => file.secret_key(params),
            Self::Seal(file) => file.secret_key(params),
            Self::TenSealContext(context) => context.secret_key(params),
            Self::OpenFhe(file) => file.secret_key(params),
            other => Err(other.kind().instead_of(Kind::SecretKey)),
        }
    }
}

//! Microsoft SEAL's files, which are also Pyfhel's and node-seal's.
//!
//! SEAL puts the special prime P last, where Keyloom's keys have it first.

mod container;
mod objects;
mod seed;

use std::io::{self, BufRead, Cursor, Read, Write};
use std::sync::Arc;

use keyloom_ckks::{Ciphertext, Params, PublicKey, SecretKey};
use keyloom_input::Diagnostic;

pub(super) use self::container::MAGIC;
use crate::Format;
use crate::form::Form;
use crate::key_table::KeyTable;
use crate::kind::Kind;
use crate::label::{Label, SealVersion};
use crate::library::{LibraryFile, Polys, Unread, Unreadable};
use crate::reader::{Reader, corrupt, unreadable};
use crate::signs::Signs;

/// Enough of a body to reach the header of a ciphertext's array.
const TELLING_BYTES: usize = objects::CIPHERTEXT_FIELD_BYTES + MAGIC.len();

/// A file whose header has been read.
pub(super) struct File {
    reader: Reader,
    kind: Kind,
    version: SealVersion,
    /// The scale, from the prefix that Pyfhel puts before the parameters.
    pyfhel_scale: Option<f64>,
}

impl File {
    pub fn new(
        stream: impl BufRead + 'static,
        size: Option<u64>,
        params: Option<&Params>,
    ) -> Result<Self, Diagnostic> {
        let mut body = container::unwrap(stream, size)?;
        let mut start = Vec::new();
        (&mut body.stream)
            .take(TELLING_BYTES as u64)
            .read_to_end(&mut start)
            .map_err(unreadable)?;
        Ok(Self {
            kind: recognise(start.clone(), params),
            reader: Reader::new(Cursor::new(start).chain(body.stream), body.limit),
            version: body.version,
            pyfhel_scale: None,
        })
    }

    pub fn parameters(mut self, name: &str, insecure: bool) -> Result<Params, Diagnostic> {
        let (n, primes) = objects::parameters(&mut self.reader)?;
        self.reader.finish()?;
        Params::from_seal(name, n, &primes, insecure)
    }

    /// For an object inside another library's file, whose place there says what it is.
    pub fn expecting(self, kind: Kind) -> Result<Self, Diagnostic> {
        match self.kind {
            found if found == kind => Ok(self),
            found => Err(corrupt(format_args!("it has {found} in place of {kind}"))),
        }
    }

    pub fn polys(self, params: &Params) -> Result<Polys, Diagnostic> {
        self.body(params, objects::ciphertext)
    }

    fn body<T>(
        mut self,
        params: &Params,
        read: fn(&mut Reader, &Params) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        check_conventions(params)?;
        let contents = read(&mut self.reader, params)?;
        self.reader.finish().map(|()| contents)
    }
}

impl LibraryFile for File {
    fn recognises(start: &[u8]) -> bool {
        start.starts_with(&MAGIC) || pyfhel_prefix(start).is_some()
    }

    fn open(mut file: Unread) -> Result<Self, Unreadable> {
        let Some(length) = pyfhel_prefix(file.start).filter(|_| !file.start.starts_with(&MAGIC))
        else {
            return Ok(Self::new(file.stream, file.size, file.params)?);
        };
        let mut prefix = vec![0; length];
        file.stream.read_exact(&mut prefix).map_err(unreadable)?;
        let size = file.size.map(|size| size.saturating_sub(length as u64));
        Ok(Self {
            pyfhel_scale: prefix.last_chunk().copied().map(f64::from_le_bytes),
            ..Self::new(file.stream, size, file.params)?.expecting(Kind::Parameters)?
        })
    }

    fn kind(&self) -> Kind {
        self.kind
    }

    fn label(&self) -> Label {
        Label {
            seal_version: Some(self.version),
            ..Label::default()
        }
    }

    fn form(&self) -> Option<Form> {
        Some(form())
    }

    fn params(
        self: Box<Self>,
        name: &str,
        insecure: bool,
        _: &Signs,
    ) -> Result<(Params, Option<Diagnostic>), Diagnostic> {
        let params = match self.pyfhel_scale {
            Some(scale) => self.parameters(name, insecure)?.wrapped(scale, false),
            None => self.parameters(name, insecure)?,
        };
        Ok((params, None))
    }

    fn ciphertext(self: Box<Self>, params: &Params) -> Result<(Polys, Option<Form>), Diagnostic> {
        Ok((self.polys(params)?, Some(form())))
    }

    fn keys(
        self: Box<Self>,
        params: &Params,
        _: Option<&str>,
    ) -> Result<Box<dyn KeyTable>, Diagnostic> {
        check_conventions(params)?;
        Ok(Box::new(objects::Keys::open(self.reader, params)?))
    }

    fn public_key(self: Box<Self>, params: &Params) -> Result<PublicKey, Diagnostic> {
        self.body(params, objects::key_pair).map(PublicKey::new)
    }

    fn secret_key(self: Box<Self>, params: &Params) -> Result<SecretKey, Diagnostic> {
        self.body(params, objects::secret).map(SecretKey::new)
    }
}

/// Pyfhel's context has a security level, a list of 32-bit sizes and a scale before SEAL's parameters.
fn pyfhel_prefix(start: &[u8]) -> Option<usize> {
    let sizes = u64::from_le_bytes(*start.get(4..)?.first_chunk()?);
    let length = 20 + 4 * usize::from(u16::try_from(sizes).ok()?);
    start.get(length..)?.starts_with(&MAGIC).then_some(length)
}

pub(crate) fn form() -> Form {
    Form {
        name: "seal",
        suits: has_seal_conventions,
        saves_lengths: false,
        write: Arc::new(write_ciphertext),
    }
}

pub(crate) fn has_seal_conventions(params: &Params) -> bool {
    Format::of(params) == Format::Seal
}

fn check_conventions(params: &Params) -> Result<(), Diagnostic> {
    if has_seal_conventions(params) {
        return Ok(());
    }
    Err(Diagnostic::new(format!(
        "the file is SEAL's, and was made with other parameters than `{}`",
        params.name()
    ))
    .help("save SEAL's EncryptionParameters, and pass that file as --params"))
}

/// SEAL doesn't label its objects, but each kind has its first inner header in another place.
fn recognise(mut start: Vec<u8>, params: Option<&Params>) -> Kind {
    start.resize(TELLING_BYTES, 0);
    let has_header = |offset: usize| start[offset..].starts_with(&MAGIC);
    let is_one = |offset: usize| start[offset..].starts_with(&1f64.to_le_bytes());
    if has_header(17) && start[5..9] == [0; 4] {
        Kind::Parameters
    } else if has_header(objects::CIPHERTEXT_FIELD_BYTES) && start[33] != 0 {
        // A public key is a ciphertext of scale 1, in NTT form, that has P too if there is one.
        let lacks_p = params.is_some_and(|params| {
            !params.wide_p().is_empty() && objects::level_primes(&start[..32], params).is_some()
        });
        if is_one(57) && start[32] == 1 && !lacks_p {
            Kind::PublicKey
        } else {
            Kind::Ciphertext
        }
    } else if is_one(40) {
        Kind::SecretKey
    } else if has_header(48) && start[47] != 0 {
        // A scale has an exponent, where a key has the top of a small count.
        Kind::Plaintext
    } else {
        Kind::EvaluationKeys
    }
}

pub(super) fn write_ciphertext(
    out: &mut dyn Write,
    params: &Params,
    ciphertext: &Ciphertext,
    label: Label,
) -> io::Result<()> {
    let version = label.seal_version.unwrap_or(container::DEFAULT_VERSION);
    let (n, limbs) = (params.n() as u64, ciphertext.level().limbs());
    let mut array = words([2 * n * limbs as u64]);
    for poly in ciphertext.polys() {
        for index in 0..limbs {
            array.extend(words(poly.wide_limb(index).iter().copied()));
        }
    }
    let body = [
        &objects::parms_id(params, &params.wide_q()[..limbs])[..],
        &[u8::from(true)],
        &words([2, n, limbs as u64, ciphertext.scale().to_bits(), 1]),
        &container::header(version, array.len() as u64),
        &array,
    ]
    .concat();
    out.write_all(&container::header(version, body.len() as u64))?;
    out.write_all(&body)
}

fn words(words: impl IntoIterator<Item = u64>) -> Vec<u8> {
    let words: Vec<[u8; 8]> = words.into_iter().map(u64::to_le_bytes).collect();
    words.into_flattened()
}

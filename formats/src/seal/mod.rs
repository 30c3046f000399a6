//! Microsoft SEAL's files.
//!
//! SEAL puts the special prime P last, where Keyloom's keys have it first.

mod container;
mod objects;
mod seed;

use std::io::{self, BufRead, Cursor, Read, Write};

use keyloom_ckks::{Ciphertext, Params, PublicKey, SecretKey};
use keyloom_input::Diagnostic;

pub(super) use self::container::MAGIC;
use super::Format;
use super::key_table::KeyTable;
use super::kind::Kind;
use super::label::{Label, SealVersion};
use super::opened::Polys;
use super::reader::{Reader, corrupt, unreadable};

/// Enough of a body to reach the header of a ciphertext's array.
const TELLING_BYTES: usize = objects::CIPHERTEXT_FIELD_BYTES + MAGIC.len();

/// A file whose header has been read.
pub(super) struct File {
    reader: Reader,
    kind: Kind,
    version: SealVersion,
}

impl File {
    pub fn open(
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
        })
    }

    pub fn kind(&self) -> Kind {
        self.kind
    }

    pub fn label(&self) -> Label {
        Label {
            seal_version: Some(self.version),
            ..Label::default()
        }
    }

    pub fn params(mut self, name: &str, insecure: bool) -> Result<Params, Diagnostic> {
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

    pub fn keys(self, params: &Params) -> Result<Box<dyn KeyTable>, Diagnostic> {
        check_conventions(params)?;
        Ok(Box::new(objects::Keys::open(self.reader, params)?))
    }

    pub fn public_key(self, params: &Params) -> Result<PublicKey, Diagnostic> {
        self.body(params, objects::key_pair).map(PublicKey::new)
    }

    pub fn secret_key(self, params: &Params) -> Result<SecretKey, Diagnostic> {
        self.body(params, objects::secret).map(SecretKey::new)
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

fn check_conventions(params: &Params) -> Result<(), Diagnostic> {
    if Format::of(params) == Format::Seal {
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

//! Keyloom's own format, which docs/files.md lays out: a header and a body, each with a checksum.

use std::borrow::Borrow;
use std::io::{self, Read, Write};

use keyloom_ckks::{Ciphertext, HybridKey, KeyId, Params, Poly, PublicKey, SecretKey};
use keyloom_input::Diagnostic;

use super::kind::Kind;
use super::reader::{MAX_BYTES, Reader, check_scale, check_size, corrupt};

/// The first byte keeps it from being taken for text.
pub(super) const MAGIC: [u8; 8] = *b"\x89KEYLOOM";
const VERSION: u32 = 1;
/// The header and both checksums.
const FRAME_BYTES: u64 = 72;

/// Each is stored as its position here.
const KINDS: [Kind; 4] = [
    Kind::SecretKey,
    Kind::PublicKey,
    Kind::EvaluationKeys,
    Kind::Ciphertext,
];

struct Header {
    kind: Kind,
    identity: [u8; 32],
    log_n: u32,
    /// The primes of a ciphertext, or the keys in the file.
    count: u32,
    scale: f64,
}

impl Header {
    fn new(kind: Kind, params: &Params, count: usize, scale: f64) -> Self {
        Self {
            kind,
            identity: params.identity(),
            log_n: params.log_n(),
            count: count as u32,
            scale,
        }
    }

    fn file_bytes(&self, params: &Params) -> u64 {
        let limb = (params.n() * size_of::<u32>()) as u64;
        let (count, key_poly) = (
            u64::from(self.count),
            params.key_primes().len() as u64 * limb,
        );
        FRAME_BYTES
            + match self.kind {
                Kind::SecretKey => key_poly,
                Kind::PublicKey => 2 * key_poly,
                Kind::EvaluationKeys => count * (4 + digit_count(params) as u64 * 2 * key_poly),
                _ => 2 * count * limb,
            }
    }
}

fn digit_count(params: &Params) -> usize {
    params.digits(params.top_level()).len()
}

/// Galois elements are odd, which leaves the even codes for the other keys.
fn key_code(id: KeyId) -> u32 {
    match id {
        KeyId::Galois(element) => element,
        KeyId::Relinearise => 0,
        KeyId::ToSparse => 2,
        KeyId::FromSparse => 4,
    }
}

fn key_id(code: u32, params: &Params) -> Result<KeyId, Diagnostic> {
    match code {
        0 => Ok(KeyId::Relinearise),
        2 => Ok(KeyId::ToSparse),
        4 => Ok(KeyId::FromSparse),
        _ if code % 2 == 1 && code <= params.conjugation_element() => Ok(KeyId::Galois(code)),
        _ => Err(corrupt(format_args!("no key has the code {code}"))),
    }
}

/// A file whose header has been read.
pub(super) struct File {
    reader: Reader,
    header: Header,
    size: Option<u64>,
}

impl File {
    pub fn open(stream: impl Read + 'static, size: Option<u64>) -> Result<Self, Diagnostic> {
        let mut reader = Reader::new(stream, MAX_BYTES);
        reader.bytes::<{ MAGIC.len() }>()?;
        let (version, kind, identity) = (reader.u32()?, reader.u32()?, reader.bytes()?);
        let (log_n, count, scale) = (reader.u32()?, reader.u32()?, reader.f64()?);
        verify(&mut reader)?;
        if version != VERSION {
            return Err(Diagnostic::new(format!(
                "the file has format version {version}, and this Keyloom reads version {VERSION}"
            ))
            .help("upgrade Keyloom"));
        }
        let kind = *KINDS
            .get(kind as usize)
            .ok_or_else(|| corrupt(format_args!("no kind of file has the code {kind}")))?;
        let header = Header {
            kind,
            identity,
            log_n,
            count,
            scale,
        };
        Ok(Self {
            reader,
            header,
            size,
        })
    }

    pub fn kind(&self) -> Kind {
        self.header.kind
    }

    pub fn secret_key(self, params: &Params) -> Result<SecretKey, Diagnostic> {
        self.body(params, |reader, _| {
            reader
                .poly::<4>(params.n(), &params.key_primes())
                .map(SecretKey::new)
        })
    }

    pub fn public_key(self, params: &Params) -> Result<PublicKey, Diagnostic> {
        self.body(params, |reader, _| {
            pair(reader, params, &params.key_primes()).map(PublicKey::new)
        })
    }

    pub fn keys(self, params: &Params) -> Result<Vec<(KeyId, HybridKey)>, Diagnostic> {
        let primes = params.key_primes();
        self.body(params, |reader, header| {
            let keys = (0..header.count).map(|_| {
                let id = key_id(reader.u32()?, params)?;
                let digits = (0..digit_count(params)).map(|_| pair(reader, params, &primes));
                Ok((id, HybridKey::new(digits.collect::<Result<_, _>>()?)))
            });
            keys.collect()
        })
    }

    pub fn ciphertext(self, params: &Params) -> Result<Ciphertext, Diagnostic> {
        self.body(params, |reader, header| {
            let primes = params.q().get(..header.count as usize);
            let primes = primes
                .filter(|primes| !primes.is_empty())
                .ok_or_else(|| corrupt(format_args!("it claims {} primes", header.count)))?;
            Ok(Ciphertext::new(
                pair(reader, params, primes)?,
                check_scale(header.scale)?,
            ))
        })
    }

    fn body<T>(
        mut self,
        params: &Params,
        read: impl FnOnce(&mut Reader, &Header) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        if self.header.identity != params.identity() {
            let difference = match self.header.log_n {
                same if same == params.log_n() => "the primes or digits differ".to_owned(),
                other => format!("it has N = 2^{other}, not 2^{}", params.log_n()),
            };
            return Err(Diagnostic::new(format!(
                "the file was made with other parameters than `{}`: {difference}",
                params.name()
            ))
            .help("use the same --params for the keys, the ciphertexts and the run"));
        }
        check_size(self.header.file_bytes(params), self.size)?;
        let contents = read(&mut self.reader, &self.header)?;
        verify(&mut self.reader)?;
        self.reader.finish().map(|()| contents)
    }
}

fn pair(reader: &mut Reader, params: &Params, primes: &[u32]) -> Result<[Poly; 2], Diagnostic> {
    Ok([
        reader.poly::<4>(params.n(), primes)?,
        reader.poly::<4>(params.n(), primes)?,
    ])
}

fn verify(reader: &mut Reader) -> Result<(), Diagnostic> {
    if reader.checksum() == reader.u32()? {
        return Ok(());
    }
    Err(corrupt("its checksum doesn't match"))
}

struct Writer<'a> {
    out: &'a mut dyn Write,
    checksum: crc32fast::Hasher,
}

impl<'a> Writer<'a> {
    fn start(out: &'a mut dyn Write, header: Header) -> io::Result<Self> {
        let kind = KINDS
            .iter()
            .take_while(|&&kind| kind != header.kind)
            .count() as u32;
        let mut writer = Self {
            out,
            checksum: crc32fast::Hasher::new(),
        };
        writer.bytes(&MAGIC)?;
        writer.words(&[VERSION, kind])?;
        writer.bytes(&header.identity)?;
        writer.words(&[header.log_n, header.count])?;
        writer.bytes(&header.scale.to_le_bytes())?;
        writer.append_checksum().map(|()| writer)
    }

    fn bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.checksum.update(bytes);
        self.out.write_all(bytes)
    }

    fn words(&mut self, words: &[u32]) -> io::Result<()> {
        let bytes: Vec<[u8; 4]> = words.iter().map(|word| word.to_le_bytes()).collect();
        self.bytes(bytes.as_flattened())
    }

    fn polys(&mut self, polys: &[Poly]) -> io::Result<()> {
        polys
            .iter()
            .flat_map(Poly::limbs)
            .try_for_each(|limb| self.words(limb))
    }

    fn append_checksum(&mut self) -> io::Result<()> {
        self.words(&[self.checksum.clone().finalize()])
    }
}

fn write_polys(out: &mut dyn Write, header: Header, polys: &[Poly]) -> io::Result<()> {
    let mut writer = Writer::start(out, header)?;
    writer.polys(polys)?;
    writer.append_checksum()
}

pub(super) fn write_secret_key(
    out: &mut dyn Write,
    params: &Params,
    key: &SecretKey,
) -> io::Result<()> {
    let header = Header::new(Kind::SecretKey, params, 1, 1.0);
    write_polys(out, header, std::slice::from_ref(key.poly()))
}

pub(super) fn write_public_key(
    out: &mut dyn Write,
    params: &Params,
    key: &PublicKey,
) -> io::Result<()> {
    write_polys(
        out,
        Header::new(Kind::PublicKey, params, 1, 1.0),
        key.polys(),
    )
}

pub(super) fn write_ciphertext(
    out: &mut dyn Write,
    params: &Params,
    ciphertext: &Ciphertext,
) -> io::Result<()> {
    let (limbs, scale) = (ciphertext.level().limbs(), ciphertext.scale());
    let header = Header::new(Kind::Ciphertext, params, limbs, scale);
    write_polys(out, header, ciphertext.polys())
}

/// Refuses more evaluation keys than one file may hold.
pub fn check_key_count(count: usize, params: &Params) -> Result<(), Diagnostic> {
    let key_bytes =
        Header::new(Kind::EvaluationKeys, params, 1, 1.0).file_bytes(params) - FRAME_BYTES;
    let most = (MAX_BYTES - FRAME_BYTES) / key_bytes;
    if count as u64 <= most {
        return Ok(());
    }
    Err(Diagnostic::new(format!(
        "{count} keys would pass the limit of {} GiB for a file, which holds {most}",
        MAX_BYTES >> 30
    ))
    .help("make keys for powers of two: other rotations are composed from them"))
}

pub(super) fn write_keys(
    out: &mut dyn Write,
    params: &Params,
    keys: impl ExactSizeIterator<Item = (KeyId, impl Borrow<HybridKey>)>,
) -> io::Result<()> {
    check_key_count(keys.len(), params).map_err(io::Error::other)?;
    let header = Header::new(Kind::EvaluationKeys, params, keys.len(), 1.0);
    let mut writer = Writer::start(out, header)?;
    for (id, key) in keys {
        writer.words(&[key_code(id)])?;
        writer.polys(key.borrow().digits().as_flattened())?;
    }
    writer.append_checksum()
}

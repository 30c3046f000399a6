//! What comes before the body.
//!
//! Every version begins with the fields of version 1 and their checksum, so that an earlier release
//! can tell a later version from damage. Version 2 adds a label, with a checksum of its own.

use keyloom_ckks::Params;
use keyloom_input::Diagnostic;

use super::{first_primes, width};
use crate::key_table::digit_count;
use crate::kind::Kind;
use crate::label::{Fingerprint, Label, Lengths};
use crate::reader::{Reader, corrupt};

/// The first byte keeps it from being taken for text.
pub(super) const MAGIC: [u8; 8] = *b"\x89KEYLOOM";
const VERSION: u32 = 2;

/// Each is stored as its position here.
const KINDS: [Kind; 5] = [
    Kind::SecretKey,
    Kind::PublicKey,
    Kind::EvaluationKeys,
    Kind::Ciphertext,
    Kind::Tensor,
];

/// What stands for a fingerprint that isn't known. An unknown length is 0 too.
const NO_FINGERPRINT: Fingerprint = Fingerprint([0; Fingerprint::BYTES]);

pub(super) const CHECKSUM_BYTES: u64 = 4;

pub(super) struct Header {
    pub kind: Kind,
    identity: [u8; 32],
    log_n: u32,
    /// The primes of a ciphertext, or the keys in the file, or the ciphertexts of a tensor.
    pub count: u32,
    pub scale: f64,
    pub label: Label,
}

impl Header {
    /// The header of a file of `count` keys, or the start of a ciphertext's.
    pub fn new(kind: Kind, params: &Params, count: usize, secret: Option<Fingerprint>) -> Self {
        Self {
            kind,
            identity: params.identity(),
            log_n: params.log_n(),
            count: count as u32,
            scale: 1.0,
            label: Label {
                secret,
                ..Label::default()
            },
        }
    }

    pub fn read(reader: &mut Reader) -> Result<Self, Diagnostic> {
        reader.bytes::<{ MAGIC.len() }>()?;
        let (version, kind, identity) = (reader.u32()?, reader.u32()?, reader.bytes()?);
        let (log_n, count, scale) = (reader.u32()?, reader.u32()?, reader.f64()?);
        verify(reader)?;
        let label = match version {
            1 => Label::default(),
            VERSION => read_label(reader)?,
            _ => {
                return Err(Diagnostic::new(format!(
                    "the file has format version {version}, and this Keyloom reads versions 1 to {VERSION}"
                ))
                .help("upgrade Keyloom"));
            }
        };
        let kind = *KINDS
            .get(kind as usize)
            .ok_or_else(|| corrupt(format_args!("no kind of file has the code {kind}")))?;
        Ok(Self {
            kind,
            identity,
            log_n,
            count,
            scale,
            label,
        })
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let kind = KINDS.iter().take_while(|&&kind| kind != self.kind).count();
        let word = |value: usize| (value as u32).to_le_bytes();
        let Label {
            secret, lengths, ..
        } = self.label;
        let fields = [
            &MAGIC[..],
            &VERSION.to_le_bytes(),
            &word(kind),
            &self.identity,
            &self.log_n.to_le_bytes(),
            &self.count.to_le_bytes(),
            &self.scale.to_le_bytes(),
        ]
        .concat();
        let label = [
            &secret.unwrap_or(NO_FINGERPRINT).0[..],
            &word(lengths.encrypted.unwrap_or(0)),
            &word(lengths.declared.unwrap_or(0)),
        ]
        .concat();
        let mut bytes = Vec::new();
        for part in [fields, label] {
            bytes.extend(part);
            bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        }
        bytes
    }

    /// Refuses a file of other parameters.
    pub fn check_params(&self, params: &Params) -> Result<(), Diagnostic> {
        if self.identity == params.identity() {
            return Ok(());
        }
        let difference = match self.log_n {
            same if same == params.log_n() => "the primes or digits differ".to_owned(),
            other => format!("it has N = 2^{other}, not 2^{}", params.log_n()),
        };
        Err(Diagnostic::new(format!(
            "the file was made with other parameters than `{}`: {difference}",
            params.name()
        ))
        .help("use the same --params for the keys, the ciphertexts and the run"))
    }

    /// The primes of each polynomial in the body.
    pub fn primes(&self, params: &Params) -> Result<Vec<u64>, Diagnostic> {
        match self.kind {
            Kind::Ciphertext => first_primes(params, self.count),
            _ => Ok(params.wide_key_primes()),
        }
    }

    pub fn body_bytes(&self, params: &Params) -> Result<u64, Diagnostic> {
        let widths: usize = self.primes(params)?.into_iter().map(width).sum();
        let poly = (params.n() * widths) as u64;
        let key = size_of::<u32>() as u64 + digit_count(params) as u64 * 2 * poly;
        Ok(match self.kind {
            Kind::SecretKey => poly,
            Kind::EvaluationKeys => key.saturating_mul(self.count.into()),
            _ => 2 * poly,
        })
    }
}

fn read_label(reader: &mut Reader) -> Result<Label, Diagnostic> {
    let secret = Fingerprint(reader.bytes()?);
    let [encrypted, declared] =
        [reader.u32()?, reader.u32()?].map(|length| (length > 0).then_some(length as usize));
    verify(reader)?;
    Ok(Label {
        secret: (secret != NO_FINGERPRINT).then_some(secret),
        lengths: Lengths::new(encrypted, declared),
        ..Label::default()
    })
}

/// Reads the checksum of all that came before.
pub(super) fn verify(reader: &mut Reader) -> Result<(), Diagnostic> {
    if reader.checksum() == reader.u32()? {
        return Ok(());
    }
    Err(corrupt("its checksum doesn't match"))
}

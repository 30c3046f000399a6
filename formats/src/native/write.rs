//! Writing the newest version.

use std::borrow::Borrow;
use std::io::{self, Write};

use keyloom_ckks::{Ciphertext, KeyId, Params, Poly, PublicKey, SecretKey};
use keyloom_input::Diagnostic;

use super::header::{CHECKSUM_BYTES, Header};
use super::{key_code, width};
use crate::kind::Kind;
use crate::label::{Fingerprint, Label};
use crate::reader::MAX_BYTES;

/// Writes a secret key.
pub fn write_secret_key(out: &mut dyn Write, params: &Params, key: &SecretKey) -> io::Result<()> {
    let header = Header::new(
        Kind::SecretKey,
        params,
        1,
        Some(Fingerprint::of(params, key)),
    );
    write_whole(out, params, &header, std::slice::from_ref(key.poly()))
}

/// Writes a public key, with its secret's fingerprint if that is known.
pub fn write_public_key(
    out: &mut dyn Write,
    params: &Params,
    key: &PublicKey,
    secret: Option<Fingerprint>,
) -> io::Result<()> {
    let header = Header::new(Kind::PublicKey, params, 1, secret);
    write_whole(out, params, &header, key.polys())
}

pub(crate) fn write_ciphertext(
    out: &mut dyn Write,
    params: &Params,
    ciphertext: &Ciphertext,
    label: Label,
) -> io::Result<()> {
    if let Some(length) = label.lengths.impossible(params) {
        let cause = format!("the length {length} is outside 1 to {}", params.slots());
        return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
    }
    let mut header = Header::new(Kind::Ciphertext, params, ciphertext.level().limbs(), None);
    (header.scale, header.label) = (ciphertext.scale(), label);
    write_whole(out, params, &header, ciphertext.polys())
}

/// Refuses more evaluation keys than one file may hold.
pub fn check_key_count(count: usize, params: &Params) -> Result<(), Diagnostic> {
    let header = Header::new(Kind::EvaluationKeys, params, 1, None);
    let room = MAX_BYTES - header.to_bytes().len() as u64 - CHECKSUM_BYTES;
    let most = room / header.body_bytes(params)?;
    if count as u64 <= most {
        return Ok(());
    }
    let help = match most {
        0 => "use parameters with fewer digits (dnum)",
        _ => "make keys for powers of two: other rotations are composed from them",
    };
    Err(Diagnostic::new(format!(
        "{count} keys would pass the limit of {} GiB for a file, which holds {most}",
        MAX_BYTES >> 30
    ))
    .help(help))
}

/// A file of evaluation keys, each written as its digits arrive.
pub struct KeyWriter<'a> {
    writer: Writer<'a>,
    count: usize,
    written: usize,
}

impl<'a> KeyWriter<'a> {
    /// Begins a file of so many keys.
    pub fn start(
        out: &'a mut dyn Write,
        params: &Params,
        count: usize,
        secret: Option<Fingerprint>,
    ) -> io::Result<Self> {
        check_key_count(count, params).map_err(io::Error::other)?;
        let header = Header::new(Kind::EvaluationKeys, params, count, secret);
        Ok(Self {
            writer: Writer::start(out, params, &header)?,
            count,
            written: 0,
        })
    }

    /// Writes the next key.
    pub fn key(
        &mut self,
        id: KeyId,
        digits: impl Iterator<Item = io::Result<impl Borrow<[Poly; 2]>>>,
    ) -> io::Result<()> {
        self.writer.bytes(&key_code(id).to_le_bytes())?;
        for digit in digits {
            self.writer.polys(digit?.borrow())?;
        }
        self.written += 1;
        Ok(())
    }

    /// How many keys are done.
    pub fn written(&self) -> usize {
        self.written
    }

    /// Ends the file, once it has all its keys.
    pub fn finish(self) -> io::Result<()> {
        if self.written != self.count {
            let cause = format!("{} of {} keys were given", self.written, self.count);
            return Err(io::Error::other(cause));
        }
        self.writer.finish()
    }
}

fn write_whole(
    out: &mut dyn Write,
    params: &Params,
    header: &Header,
    polys: &[Poly],
) -> io::Result<()> {
    let mut writer = Writer::start(out, params, header)?;
    writer.polys(polys)?;
    writer.finish()
}

pub(super) struct Writer<'a> {
    out: &'a mut dyn Write,
    /// Those of the next polynomials.
    pub primes: Vec<u64>,
    checksum: crc32fast::Hasher,
}

impl<'a> Writer<'a> {
    pub fn start(out: &'a mut dyn Write, params: &Params, header: &Header) -> io::Result<Self> {
        let foreign = |_| io::Error::other("the ciphertext has more primes than its parameters");
        let mut writer = Self {
            out,
            primes: header.primes(params).map_err(foreign)?,
            checksum: crc32fast::Hasher::new(),
        };
        writer.bytes(&header.to_bytes()).map(|()| writer)
    }

    pub fn bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.checksum.update(bytes);
        self.out.write_all(bytes)
    }

    pub fn polys(&mut self, polys: &[Poly]) -> io::Result<()> {
        for poly in polys {
            if poly.limb_count() != self.primes.len() {
                return Err(io::Error::other(
                    "the key doesn't have all the primes of its parameters",
                ));
            }
            for index in 0..self.primes.len() {
                let limb = poly.wide_limb(index);
                self.bytes(&match width(self.primes[index]) {
                    4 => narrow::<4>(&limb),
                    _ => narrow::<8>(&limb),
                })?;
            }
        }
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.bytes(&self.checksum.clone().finalize().to_le_bytes())
    }
}

fn narrow<const WIDTH: usize>(limb: &[u64]) -> Vec<u8> {
    let low_bytes = |residue: &u64| std::array::from_fn(|index| residue.to_le_bytes()[index]);
    let words: Vec<[u8; WIDTH]> = limb.iter().map(low_bytes).collect();
    words.into_flattened()
}

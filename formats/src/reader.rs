//! Little-endian fields from a stream.
//!
//! No length in a file sizes an allocation: memory grows a limb at a time, as the bytes arrive.

use std::fmt::Display;
use std::io::{self, Read};

use keyloom_input::Diagnostic;

/// The size of the largest key or ciphertext file, before and after decompression.
pub(crate) const MAX_BYTES: u64 = 16 << 30;

/// The residues of a polynomial, prime by prime.
pub(crate) type Limbs = Vec<Vec<u64>>;

const AGAIN: &str = "copy it again in binary mode, or make it again";

pub(crate) fn corrupt(cause: impl Display) -> Diagnostic {
    Diagnostic::new(format!("the file is corrupt: {cause}")).help(AGAIN)
}

pub(crate) fn truncated(cause: impl Display) -> Diagnostic {
    Diagnostic::new(format!("the file is truncated: {cause}")).help(AGAIN)
}

pub(crate) fn unreadable(error: io::Error) -> Diagnostic {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => truncated("it ends in the middle of its data"),
        _ if error.raw_os_error().is_some() => {
            Diagnostic::new(format!("can't read the file: {error}"))
        }
        _ if error
            .get_ref()
            .is_some_and(|cause| cause.is::<base64::DecodeError>()) =>
        {
            corrupt(format_args!("its base64 can't be decoded ({error})"))
        }
        _ => corrupt(format_args!("its data can't be decompressed ({error})")),
    }
}

/// Refuses a header's claim at once, unless the file is a pipe and its size unknown.
pub(crate) fn check_size(claimed: u64, actual: Option<u64>) -> Result<(), Diagnostic> {
    match actual {
        _ if claimed > MAX_BYTES => Err(corrupt(format_args!(
            "its header claims {claimed} bytes, and the limit is {} GiB",
            MAX_BYTES >> 30
        ))),
        Some(actual) if actual < claimed => Err(truncated(format_args!(
            "it has {actual} of {claimed} bytes"
        ))),
        Some(actual) if actual > claimed => Err(Diagnostic::new(format!(
            "the file has {actual} bytes, and its header accounts for {claimed}"
        ))
        .help("keep one object in each file, and copy it in binary mode")),
        _ => Ok(()),
    }
}

pub(crate) fn check_scale(scale: f64) -> Result<f64, Diagnostic> {
    if scale.is_normal() && scale > 0.0 {
        return Ok(scale);
    }
    Err(corrupt(format_args!("its scale is {scale:e}")))
}

pub(crate) struct Reader {
    stream: Box<dyn Read>,
    position: u64,
    limit: u64,
    checksum: crc32fast::Hasher,
}

impl Reader {
    /// Reads at most `limit` bytes of `stream`.
    pub fn new(stream: impl Read + 'static, limit: u64) -> Self {
        Self {
            stream: Box::new(stream),
            position: 0,
            limit,
            checksum: crc32fast::Hasher::new(),
        }
    }

    pub fn position(&self) -> u64 {
        self.position
    }

    /// The CRC-32 of all that has been read.
    pub fn checksum(&self) -> u32 {
        self.checksum.clone().finalize()
    }

    pub fn fill(&mut self, bytes: &mut [u8]) -> Result<(), Diagnostic> {
        self.position += bytes.len() as u64;
        if self.position > self.limit {
            return Err(corrupt(format_args!(
                "its data runs past the limit of {} bytes",
                self.limit
            )));
        }
        self.stream.read_exact(bytes).map_err(unreadable)?;
        self.checksum.update(bytes);
        Ok(())
    }

    pub fn bytes<const N: usize>(&mut self) -> Result<[u8; N], Diagnostic> {
        let mut bytes = [0; N];
        self.fill(&mut bytes).map(|()| bytes)
    }

    pub fn u32(&mut self) -> Result<u32, Diagnostic> {
        self.bytes().map(u32::from_le_bytes)
    }

    pub fn u64(&mut self) -> Result<u64, Diagnostic> {
        self.bytes().map(u64::from_le_bytes)
    }

    pub fn f64(&mut self) -> Result<f64, Diagnostic> {
        self.bytes().map(f64::from_le_bytes)
    }

    /// Reads a 64-bit field that can only have one value.
    pub fn expect(&mut self, what: &str, value: usize) -> Result<(), Diagnostic> {
        match self.u64()? {
            found if found == value as u64 => Ok(()),
            found => Err(corrupt(format_args!("its {what} is {found}, not {value}"))),
        }
    }

    /// `n` residues for each prime, each of `width(prime)` bytes, which is 4 or 8.
    pub fn limbs(
        &mut self,
        n: usize,
        primes: &[u64],
        width: fn(u64) -> usize,
    ) -> Result<Limbs, Diagnostic> {
        let mut bytes = Vec::new();
        let limbs = primes.iter().map(|&prime| {
            bytes.resize(n * width(prime), 0);
            self.fill(&mut bytes)?;
            let limb = match width(prime) {
                4 => widen::<4>(&bytes),
                _ => widen::<8>(&bytes),
            };
            if limb.iter().any(|&residue| residue >= prime) {
                return Err(corrupt(format_args!(
                    "a residue is not below its prime {prime}"
                )));
            }
            Ok(limb)
        });
        limbs.collect()
    }

    /// Checks that nothing is left, which also makes a decompressor verify its trailer.
    pub fn finish(&mut self) -> Result<(), Diagnostic> {
        match self.stream.read(&mut [0]).map_err(unreadable)? {
            0 => Ok(()),
            _ => Err(corrupt("there are bytes after the end of its data")),
        }
    }
}

fn widen<const WIDTH: usize>(bytes: &[u8]) -> Vec<u64> {
    let words = bytes.as_chunks::<WIDTH>().0.iter().map(|bytes| {
        let mut word = [0; 8];
        word[..WIDTH].copy_from_slice(bytes);
        u64::from_le_bytes(word)
    });
    words.collect()
}

//! Keys and ciphertexts that travel as text, which an editor or a shell may have saved its own way.

use std::io::{self, BufReader, Read, Write};

use base64::alphabet::STANDARD;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use base64::read::DecoderReader;
use base64::write::EncoderWriter;

static BASE64: GeneralPurpose = GeneralPurpose::new(
    &STANDARD,
    GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

/// A stream without some of its bytes.
struct Sieve<R> {
    stream: R,
    keeps: fn(u8) -> bool,
}

impl<R: Read> Read for Sieve<R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        loop {
            let (count, mut kept) = (self.stream.read(bytes)?, 0);
            for index in 0..count {
                bytes[kept] = bytes[index];
                kept += usize::from((self.keeps)(bytes[index]));
            }
            if kept > 0 || count == 0 {
                return Ok(kept);
            }
        }
    }
}

/// Whether a byte can be ASCII, and not part of a byte-order mark or the empty half of UTF-16.
fn is_ascii(byte: u8) -> bool {
    ![0, 0xBB, 0xBF, 0xEF, 0xFE, 0xFF].contains(&byte)
}

/// As much of a file's start as makes sense to this decoder.
pub(crate) fn first_bytes(decoder: impl Read) -> Vec<u8> {
    let bytes = BufReader::with_capacity(48, decoder).bytes();
    bytes.map_while(Result::ok).collect()
}

/// ASCII text, from UTF-8 with a mark or from UTF-16.
pub(crate) fn ascii<R: Read>(stream: R) -> impl Read {
    Sieve {
        stream,
        keeps: is_ascii,
    }
}

/// The bytes that base64 stands for. It may be broken into lines, or quoted.
pub(crate) fn from_base64<R: Read>(stream: R) -> impl Read {
    let keeps = |byte: u8| is_ascii(byte) && !byte.is_ascii_whitespace() && byte != b'"';
    DecoderReader::new(Sieve { stream, keeps }, &BASE64)
}

/// Writes base64 on one line, with no line break after it.
pub(crate) fn to_base64(
    out: &mut dyn Write,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut encoder = EncoderWriter::new(io::BufWriter::new(out), &BASE64);
    contents(&mut encoder)?;
    encoder.finish()?.flush()
}

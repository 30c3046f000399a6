//! The 16-byte header around every SEAL object, and the compression of the outermost one.

use std::io::{self, BufRead, Read};

use keyloom_input::Diagnostic;

use crate::label::SealVersion;
use crate::reader::{MAX_BYTES, Reader, check_size, corrupt, unreadable};

pub(crate) const MAGIC: [u8; 3] = [0x5E, 0xA1, HEADER_BYTES as u8];
pub(super) const HEADER_BYTES: u64 = 16;

const MAJOR: u8 = 4;
const NEWEST_MINOR: u8 = 4;
/// For a file that answers none of SEAL's: the version that both seal-python 4.4 and TenSEAL 0.3.18 load.
pub(super) const DEFAULT_VERSION: SealVersion = SealVersion {
    major: MAJOR,
    minor: 3,
};

const PLAIN: u8 = 0;
const ZLIB: u8 = 1;
const ZSTD: u8 = 2;

/// Random residues of 14 bits or more, in 64-bit words, shrink by less than 5 times.
const MAX_EXPANSION: u64 = 16;
/// Room for a Galois table's empty slots, which shrink to nothing.
const SPARE_BYTES: u64 = 1 << 20;

struct Header {
    version: SealVersion,
    /// How the body is compressed.
    mode: u8,
    /// The size of the body in the file.
    stored: u64,
}

/// The outermost body, which is decompressed as it is read.
pub(super) struct Body {
    pub stream: Box<dyn Read>,
    /// The most bytes that it may hold.
    pub limit: u64,
    pub version: SealVersion,
}

fn parse(header: [u8; HEADER_BYTES as usize]) -> Result<Header, Diagnostic> {
    let [
        magic @ ..,
        major,
        minor,
        mode,
        _,
        _,
        s0,
        s1,
        s2,
        s3,
        s4,
        s5,
        s6,
        s7,
    ] = header;
    if magic != MAGIC {
        return Err(corrupt("an object inside it has no header"));
    }
    if major != MAJOR || minor > NEWEST_MINOR {
        return Err(Diagnostic::new(format!(
            "the file is from SEAL {major}.{minor}, and Keyloom reads {MAJOR}.0 to {MAJOR}.{NEWEST_MINOR}"
        ))
        .help("save it again with one of those versions"));
    }
    let size = u64::from_le_bytes([s0, s1, s2, s3, s4, s5, s6, s7]);
    let body = size.checked_sub(HEADER_BYTES);
    Ok(Header {
        version: SealVersion { major, minor },
        mode,
        stored: body.ok_or_else(|| corrupt(format_args!("an object claims {size} bytes")))?,
    })
}

/// The header of an uncompressed object.
pub(super) fn header(SealVersion { major, minor }: SealVersion, body_bytes: u64) -> Vec<u8> {
    let size = (HEADER_BYTES + body_bytes).to_le_bytes();
    [&MAGIC[..], &[major, minor, PLAIN, 0, 0], &size].concat()
}

pub(super) fn unwrap(
    mut stream: impl BufRead + 'static,
    file_size: Option<u64>,
) -> Result<Body, Diagnostic> {
    let mut header = [0; HEADER_BYTES as usize];
    stream.read_exact(&mut header).map_err(unreadable)?;
    let Header {
        version,
        mode,
        stored,
    } = parse(header)?;
    check_size(HEADER_BYTES + stored, file_size)?;
    let expanded = MAX_BYTES.min(MAX_EXPANSION * stored + SPARE_BYTES);
    let (stream, limit): (Box<dyn Read>, u64) = match mode {
        PLAIN => (Box::new(stream), stored),
        ZLIB => (
            Box::new(flate2::bufread::ZlibDecoder::new(stream)),
            expanded,
        ),
        ZSTD => {
            let decoder = ruzstd::decoding::StreamingDecoder::new(stream);
            (
                Box::new(decoder.map_err(|error| unreadable(io::Error::other(error)))?),
                expanded,
            )
        }
        _ => return Err(corrupt(format_args!("SEAL has no compression mode {mode}"))),
    };
    Ok(Body {
        stream,
        limit,
        version,
    })
}

/// Reads an object that lies inside another.
pub(super) fn nested<T>(
    reader: &mut Reader,
    body: impl FnOnce(&mut Reader) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    let Header { mode, stored, .. } = parse(reader.bytes()?)?;
    if mode != PLAIN {
        return Err(corrupt("an object inside it claims to be compressed"));
    }
    let start = reader.position();
    let object = body(reader)?;
    match reader.position() - start {
        used if used == stored => Ok(object),
        used => Err(corrupt(format_args!(
            "an object of {used} bytes claims {stored}"
        ))),
    }
}

//! Telling a file's format from its contents, and reading it into rows of cells.

mod npy;
mod xlsx;

use std::io::{self, Read};

use flate2::read::MultiGzDecoder;
use keyloom_input::{Diagnostic, Source};

use crate::sheet::Sheet;
use crate::{NumberOptions, text};

/// The size of the largest file of numbers, also after decompression.
const MAX_BYTES: u64 = 16 << 20;

const GZIP: &[u8] = b"\x1f\x8b\x08";
const NPY: &[u8] = b"\x93NUMPY";
const ZIP: &[u8] = b"PK\x03\x04";

/// The first bytes of files that may well hold numbers, what they are, and what to do instead.
const OTHERS: [(&[u8], &str, &str); 7] = [
    (
        b"\xd0\xcf\x11\xe0",
        "an .xls workbook, or one with a password",
        "save it as .xlsx or CSV, with no password",
    ),
    (b"PAR1", "a Parquet file", "save it as CSV"),
    (b"\x89HDF", "an HDF5 file", "save the array with numpy.save"),
    (
        b"MATLAB 5",
        "a MATLAB file",
        "save the array with writematrix",
    ),
    (b"BZh9", "compressed with bzip2", "unpack it first"),
    (b"\xfd7zXZ", "compressed with xz", "unpack it first"),
    (
        b"\x28\xb5\x2f\xfd",
        "compressed with Zstandard",
        "unpack it first",
    ),
];

/// The contents of a file, unpacked if it is gzipped.
pub(super) fn contents(stream: impl Read) -> Result<Vec<u8>, Diagnostic> {
    let bytes = read_all(stream, "the file is", unreadable)?;
    if !bytes.starts_with(GZIP) {
        return Ok(bytes);
    }
    read_all(
        MultiGzDecoder::new(&bytes[..]),
        "unpacked, the file is",
        |error| {
            Diagnostic::new(format!("the gzip data is damaged: {error}"))
                .help("copy the file again")
        },
    )
}

pub(super) fn sheet(bytes: &[u8], options: &NumberOptions) -> Result<Sheet, Diagnostic> {
    if bytes.starts_with(NPY) {
        return npy::sheet(bytes);
    }
    if bytes.starts_with(ZIP) {
        return xlsx::sheet(bytes, options.sheet.as_deref());
    }
    let source = Source::from_bytes("", bytes).map_err(|not_text| {
        let other = OTHERS.iter().find(|(start, ..)| bytes.starts_with(start));
        match other {
            Some((_, what, help)) => Diagnostic::new(format!("the file is {what}")).help(*help),
            None => not_text.help("save it as CSV in UTF-8, as .xlsx or as .npy"),
        }
    })?;
    text::sheet(source.text(), options)
}

pub(super) fn unreadable(error: io::Error) -> Diagnostic {
    Diagnostic::new(format!("can't read the file: {error}"))
}

fn read_all(
    stream: impl Read,
    subject: &str,
    failure: fn(io::Error) -> Diagnostic,
) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    stream
        .take(MAX_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(failure)?;
    if bytes.len() as u64 > MAX_BYTES {
        let most = MAX_BYTES >> 20;
        return Err(Diagnostic::new(format!(
            "{subject} larger than the limit of {most} MiB"
        )));
    }
    Ok(bytes)
}

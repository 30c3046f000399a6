//! Telling a file's format from its contents, and reading it into rows of cells.

mod archive;
mod npy;
mod xlsx;

use std::io::{self, Read};

use flate2::read::MultiGzDecoder;
use keyloom_input::{Diagnostic, Source, excerpt, read_at_most};

pub use self::npy::write_npy;
use crate::sheet::Sheet;
use crate::{NumberOptions, text};

/// The size of the largest file of numbers, also after decompression.
const MAX_BYTES: u64 = 512 << 20;

const GZIP: &[u8] = b"\x1f\x8b\x08";
const NPY: &[u8] = b"\x93NUMPY";
const ZIP: &[u8] = b"PK\x03\x04";

/// The first bytes of files that may well hold numbers, what they are, and what to do instead.
const OTHERS: [(&[u8], &str, &str); 11] = [
    (
        b"\xd0\xcf\x11\xe0",
        "an .xls workbook, or one with a password",
        "save it as .xlsx or CSV, with no password",
    ),
    (ZIP, "an archive within an archive", "unpack it first"),
    (b"ARROW1", "a Feather file", "save it as CSV"),
    (
        b"\x80\x04",
        "a Python pickle",
        "save it as CSV or with numpy.save",
    ),
    (
        b"\x80\x05",
        "a Python pickle",
        "save it as CSV or with numpy.save",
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
    if !bytes.starts_with(ZIP) {
        return array_or_text(bytes, options);
    }
    let (archive, wanted) = (archive::open(bytes)?, options.sheet.as_deref());
    match archive.index_for_name("xl/workbook.xml") {
        Some(_) => xlsx::sheet(bytes, archive, wanted),
        None => array_or_text(&archive::member(archive, wanted)?, options),
    }
}

fn array_or_text(bytes: &[u8], options: &NumberOptions) -> Result<Sheet, Diagnostic> {
    if bytes.starts_with(NPY) {
        return npy::sheet(bytes);
    }
    let source = Source::from_bytes("", bytes).map_err(|not_text| {
        let other = OTHERS.iter().find(|(start, ..)| bytes.starts_with(start));
        match other {
            _ if !not_text.is_refusal() => not_text,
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
    read_at_most(stream, MAX_BYTES, 0, failure)?.ok_or_else(|| {
        let most = MAX_BYTES >> 20;
        Diagnostic::new(format!("{subject} larger than the limit of {most} MiB"))
            .help("keep only the rows and columns that you need")
    })
}

/// The position among `names` of the sheet with that name, or at that position from 1.
fn find_sheet(names: &[String], wanted: &str) -> Result<usize, Diagnostic> {
    let same = names.iter().position(|name| name == wanted);
    let similar = || (names.iter()).position(|name| name.to_lowercase() == wanted.to_lowercase());
    let by_position = || wanted.parse::<usize>().ok()?.checked_sub(1);
    let found = same.or_else(similar).or_else(by_position);
    found.filter(|&index| index < names.len()).ok_or_else(|| {
        Diagnostic::new(format!("there is no sheet `{wanted}`")).help(choose_among(names))
    })
}

fn choose_among(names: &[String]) -> String {
    let names: Vec<_> = names.iter().take(20).map(|name| excerpt(name)).collect();
    format!("pass --sheet with one of: {}", names.join(", "))
}

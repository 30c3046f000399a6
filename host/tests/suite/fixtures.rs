//! The files in tests/fixtures, whose README says how they were made.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use keyloom::files;
use keyloom_ckks::Params;

pub const NATIVE: [&str; 4] = [
    "keyloom-1/secret.key",
    "keyloom-1/public.key",
    "keyloom-1/eval.key",
    "keyloom-1/x.ct",
];
pub const WIDE: [&str; 4] = [
    "keyloom-2/secret.key",
    "keyloom-2/public.key",
    "keyloom-2/eval.key",
    "keyloom-2/x.ct",
];
pub const SEAL: [&str; 6] = [
    "tenseal/parms",
    "tenseal/secret",
    "tenseal/public",
    "tenseal/relin",
    "tenseal/galois",
    "tenseal/x",
];

pub fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/fixtures")
        .join(name)
}

pub fn bytes(name: &str) -> Vec<u8> {
    fs::read(path(name)).unwrap()
}

pub fn native_params() -> Params {
    files::load_params(path("keyloom-1/params.toml").to_str().unwrap(), false).unwrap()
}

pub fn wide_params() -> Params {
    files::load_params(path("keyloom-2/params.toml").to_str().unwrap(), false).unwrap()
}

pub fn seal_params() -> Params {
    files::load_params(path("tenseal/parms").to_str().unwrap(), true).unwrap()
}

/// One of TenSEAL's files in another mode: 0 for plain, 1 for zlib, 2 for zstd.
pub fn recompress(file: &[u8], mode: u8) -> Vec<u8> {
    if mode == file[5] {
        return file.to_vec();
    }
    let mut body = Vec::new();
    ruzstd::decoding::StreamingDecoder::new(&file[16..])
        .unwrap()
        .read_to_end(&mut body)
        .unwrap();
    wrap(&file[..16], &body, mode)
}

/// A SEAL file with this header, but for the mode and the size.
pub fn wrap(header: &[u8], body: &[u8], mode: u8) -> Vec<u8> {
    let mut stored = Vec::new();
    match mode {
        0 => stored.extend(body),
        1 => drop(
            flate2::read::ZlibEncoder::new(body, flate2::Compression::fast())
                .read_to_end(&mut stored)
                .unwrap(),
        ),
        _ => ruzstd::encoding::compress(
            body,
            &mut stored,
            ruzstd::encoding::CompressionLevel::Uncompressed,
        ),
    }
    [
        &header[..5],
        &[mode, 0, 0],
        &(16 + stored.len() as u64).to_le_bytes(),
        &stored,
    ]
    .concat()
}

/// Makes the checksums of one of Keyloom's files right again, after a change.
pub fn reseal(mut bytes: Vec<u8>) -> Vec<u8> {
    let label_end = (bytes.get(8) == Some(&2)).then_some(92);
    for end in [64]
        .into_iter()
        .chain(label_end)
        .chain([bytes.len().saturating_sub(4)])
    {
        if end + 4 <= bytes.len() {
            let checksum = crc32fast::hash(&bytes[..end]);
            bytes[end..end + 4].copy_from_slice(&checksum.to_le_bytes());
        }
    }
    bytes
}

/// A file of version 2 without its label, which is what version 1 held.
pub fn as_version_1(file: &[u8]) -> Vec<u8> {
    assert_eq!(file[8], 2);
    reseal([&file[..8], &[1], &file[9..68], &file[96..]].concat())
}

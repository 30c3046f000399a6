//! Images, labels and network weights, in the formats that they are published in.
//!
//! Files are recognised by content, and may be gzipped.

mod decode;
mod drawing;
mod idx;
mod ink;
mod page;
mod picture;
mod weights;

use std::path::Path;

use flate2::read::MultiGzDecoder;
use keyloom_input::{Diagnostic, check_memory, read_at_most, read_bytes};

pub use self::weights::Weights;

const MAX_BYTES: u64 = 1 << 30;
const CLASSES: u8 = 10;
const DIGIT_SIDE: usize = 28;
const PHOTO_BYTES: usize = 3 * Images::PHOTO_SIDE.pow(2);

/// At least one image. Each is bytes, by channel, row and column.
#[derive(Clone, Debug)]
pub struct Images {
    pixels: Vec<u8>,
    bytes_each: usize,
    labels: Option<Vec<u8>>,
}

impl Images {
    /// The side of what [`Images::photos`] gives.
    pub const PHOTO_SIDE: usize = 32;

    /// Digits of 28 x 28: an IDX file of MNIST, or a PNG or JPEG of one digit in any size and colours.
    pub fn digits(path: &Path) -> Result<Self, Diagnostic> {
        let pixels = read(path, |bytes| match Kind::of(bytes) {
            Kind::Idx => idx::images(bytes, DIGIT_SIDE),
            Kind::Picture(decode) => drawing::as_mnist(&decode(bytes)?),
            other => Err(other.refuse("an IDX file of MNIST, a PNG or a JPEG")),
        })?;
        Ok(Self {
            pixels,
            bytes_each: DIGIT_SIDE * DIGIT_SIDE,
            labels: None,
        })
    }

    /// Colour images of 32 x 32: a binary file of CIFAR-10 with its labels, or a PNG or JPEG of any size.
    pub fn photos(path: &Path) -> Result<Self, Diagnostic> {
        let (pixels, labels) =
            read(path, |bytes| match Kind::of(bytes) {
                Kind::Picture(decode) => Ok((decode(bytes)?.thumbnail(Self::PHOTO_SIDE), None)),
                Kind::Cifar => {
                    let records = bytes.chunks(1 + PHOTO_BYTES);
                    let pixels: Vec<_> = records.clone().map(|record| &record[1..]).collect();
                    let labels = records.map(|record| record[0]).collect();
                    Ok((pixels.concat(), Some(labels)))
                }
                other => Err(other
                    .refuse("a binary file of CIFAR-10 (3,073 bytes an image), a PNG or a JPEG")),
            })?;
        Ok(Self {
            pixels,
            bytes_each: PHOTO_BYTES,
            labels,
        })
    }

    /// The same images, with their labels from an IDX file.
    pub fn labelled(self, path: &Path) -> Result<Self, Diagnostic> {
        let labels = read(path, |bytes| match Kind::of(bytes) {
            Kind::Idx => idx::labels(bytes, self.count()),
            other => Err(other.refuse("an IDX file of labels")),
        })?;
        Ok(Self {
            labels: Some(labels),
            ..self
        })
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.pixels.len() / self.bytes_each
    }

    /// Each image, with its label if that is known.
    pub fn iter(&self) -> impl Iterator<Item = (&[u8], Option<usize>)> {
        let label = |index: usize| self.labels.as_ref().map(|labels| labels[index].into());
        let images = self.pixels.chunks(self.bytes_each).enumerate();
        images.map(move |(index, image)| (image, label(index)))
    }
}

/// What a file looks like.
enum Kind {
    Empty,
    Idx,
    /// With what decodes it.
    Picture(fn(&[u8]) -> Result<picture::Picture, Diagnostic>),
    Cifar,
    OtherPicture,
    Archive,
    Pickle,
    Unknown,
}

impl Kind {
    fn of(bytes: &[u8]) -> Self {
        let mut records = bytes.chunks(1 + PHOTO_BYTES);
        match bytes {
            [] => Self::Empty,
            _ if records.all(|record| record.len() > PHOTO_BYTES && record[0] < CLASSES) => {
                // A set of digits can have the length of some photos, and is mostly zeros.
                match idx::images(bytes, DIGIT_SIDE).is_ok()
                    || idx::labels(bytes, bytes.len() - 8).is_ok()
                {
                    true => Self::Idx,
                    false => Self::Cifar,
                }
            }
            [0, 0, 8..=14, 1..=4, ..] => Self::Idx,
            [0x89, b'P', b'N', b'G', ..] => Self::Picture(decode::png),
            [0xff, 0xd8, 0xff, ..] => Self::Picture(decode::jpeg),
            // WebP, and the HEIC and AVIF of phones.
            _ if bytes.get(8..12) == Some(b"WEBP") || bytes.get(4..8) == Some(b"ftyp") => {
                Self::OtherPicture
            }
            [b'B', b'M', ..] | [b'G', b'I', b'F', b'8', ..] => Self::OtherPicture,
            [b'P', b'K', 3, 4, ..] => Self::Archive,
            _ if bytes.get(257..262) == Some(b"ustar") => Self::Archive,
            [0x80, 2..=5, ..] => Self::Pickle,
            _ => Self::Unknown,
        }
    }

    fn refuse(self, wanted: &str) -> Diagnostic {
        let (found, help) = match self {
            Self::Empty => ("an empty file", "fetch it again"),
            Self::Idx => ("an IDX file", "MNIST's files are for `lola`"),
            Self::Picture(_) => ("a picture", "pictures go with --images"),
            Self::Cifar => ("images of CIFAR-10", "they are for `resnet20`"),
            Self::OtherPicture => ("a picture in another format", "save it as a PNG or a JPEG"),
            Self::Archive => ("an archive", "unpack it, and pass one of its files"),
            Self::Pickle => ("a Python pickle", "CIFAR-10 also has a binary version"),
            Self::Unknown => ("something else", "check that the file is whole"),
        };
        Diagnostic::new(format!("expected {wanted}, and found {found}")).help(help)
    }
}

fn read<T>(
    path: &Path,
    parse: impl FnOnce(&[u8]) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    let parsed = gunzip(read_bytes(path, MAX_BYTES)?).and_then(|bytes| {
        // Images and labels are copied out of the file's bytes.
        check_memory("a copy of the file's contents", bytes.len() + (1 << 20))?;
        parse(&bytes)
    });
    parsed.map_err(|fault| fault.in_file(path.display()))
}

fn gunzip(bytes: Vec<u8>) -> Result<Vec<u8>, Diagnostic> {
    if !bytes.starts_with(&[0x1f, 0x8b, 8]) {
        return Ok(bytes);
    }
    let damaged = |error| {
        Diagnostic::new(format!("the gzip data is damaged: {error}")).help("fetch the file again")
    };
    read_at_most(MultiGzDecoder::new(&bytes[..]), MAX_BYTES - 1, 0, damaged)?.ok_or_else(|| {
        let most = MAX_BYTES >> 20;
        Diagnostic::new(format!("the file unpacks to {most} MiB or more"))
    })
}

//! A file whose library has been recognised from its first bytes.

use std::io::{BufRead, BufReader, Cursor, Read};

use keyloom_ckks::Params;
use keyloom_input::{Diagnostic, Source};

use crate::kind::Kind;
use crate::library::{LIBRARIES, Library, LibraryFile, Unread, Unreadable};
use crate::origin::Origin;
use crate::reader::unreadable;
use crate::signs::Signs;
use crate::text;

/// Enough to pass Pyfhel's longest prefix.
const TELLING_BYTES: u64 = 2048;

pub(crate) enum Opened {
    Known {
        file: Box<dyn LibraryFile>,
        is_base64: bool,
    },
    /// Its start can't be read, but shows what it holds.
    Refused(Kind, Diagnostic),
    /// No library's, and so perhaps text.
    Other(Box<dyn BufRead>),
}

fn library_of(start: &[u8]) -> Option<Library> {
    let mut libraries = LIBRARIES.into_iter();
    libraries.find(|library| (library.recognises)(start))
}

impl Opened {
    /// Reads the file only once, so it may be a pipe.
    pub fn new(
        origin: &Origin,
        params: Option<&Params>,
        signs: &Signs,
    ) -> Result<Self, Diagnostic> {
        let ((mut file, mut size), mut start) = (origin.open()?, Vec::new());
        (&mut file)
            .take(TELLING_BYTES)
            .read_to_end(&mut start)
            .map_err(unreadable)?;
        let mut stream: Box<dyn BufRead> =
            Box::new(Cursor::new(start.clone()).chain(BufReader::new(file)));
        let is_base64 = library_of(&start).is_none();
        if is_base64 {
            start = text::first_bytes(text::from_base64(&start[..]));
        }
        let Some(library) = library_of(&start) else {
            return Ok(Self::Other(stream));
        };
        if is_base64 {
            (stream, size) = (Box::new(BufReader::new(text::from_base64(stream))), None);
        }
        let unread = Unread {
            stream,
            start: &start,
            size,
            params,
            signs,
        };
        match (library.open)(unread) {
            Ok(file) => Ok(Self::Known { file, is_base64 }),
            Err(Unreadable(Some(kind), refusal)) => Ok(Self::Refused(kind, refusal)),
            Err(Unreadable(None, refusal)) => Err(refusal),
        }
    }

    pub fn kind(&self) -> Kind {
        match self {
            Self::Known { file, .. } => file.kind(),
            Self::Refused(kind, _) => *kind,
            Self::Other(_) => Kind::Unknown,
        }
    }

    /// The file, and whether it is in base64.
    pub fn holding(self, wanted: Kind) -> Result<(Box<dyn LibraryFile>, bool), Diagnostic> {
        let found = self.kind();
        match self {
            Self::Known { file, is_base64 } if file.serves_as(wanted) => Ok((file, is_base64)),
            Self::Known { .. } => Err(found.instead_of(wanted)),
            Self::Refused(_, refusal) => Err(refusal),
            Self::Other(mut stream) => match stream.fill_buf() {
                Ok([]) => Err(Diagnostic::new(format!(
                    "expected {wanted}, but the file is empty"
                ))),
                _ => Err(found.instead_of(wanted)),
            },
        }
    }

    pub fn text(self, name: &str, wanted: Kind, limit: u64) -> Result<Source, Diagnostic> {
        let Self::Other(stream) = self else {
            return Err(self.kind().instead_of(wanted));
        };
        let mut bytes = Vec::new();
        stream
            .take(limit + 1)
            .read_to_end(&mut bytes)
            .map_err(unreadable)?;
        if bytes.len() as u64 > limit {
            return Err(Diagnostic::new(format!(
                "the file is larger than the limit of {} MiB",
                limit >> 20
            )));
        }
        Source::from_bytes(name, &bytes)
    }
}

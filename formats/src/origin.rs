//! Where parameters, keys and ciphertexts are read from.

use std::fmt;
use std::fs::File;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use keyloom_input::{Diagnostic, check_memory, read_at_most};

use crate::naming;
use crate::reader::{MAX_BYTES, corrupt, unreadable};

/// A file, bytes in memory, or a stream. Its format is told from its contents.
#[derive(Clone)]
pub struct Origin {
    /// The file's path, or what messages call the bytes.
    name: PathBuf,
    contents: Contents,
}

#[derive(Clone)]
enum Contents {
    File,
    Bytes(SharedBytes),
    Stream(Arc<Mutex<Option<Box<dyn Read + Send>>>>),
}

#[derive(Clone)]
struct SharedBytes(Arc<dyn AsRef<[u8]> + Send + Sync>);

impl AsRef<[u8]> for SharedBytes {
    fn as_ref(&self) -> &[u8] {
        (*self.0).as_ref()
    }
}

impl Origin {
    /// The file at this path, which may be a pipe.
    pub fn file(path: impl AsRef<Path>) -> Self {
        Self {
            name: path.as_ref().to_owned(),
            contents: Contents::File,
        }
    }

    /// Bytes, which messages will call by this name.
    pub fn bytes(name: &str, bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Self {
        Self {
            name: name.into(),
            contents: Contents::Bytes(SharedBytes(Arc::new(bytes))),
        }
    }

    /// A stream that holds one object. Like a pipe, it can be read only once.
    pub fn stream(name: &str, stream: impl Read + Send + 'static) -> Self {
        Self {
            name: name.into(),
            contents: Contents::Stream(Arc::new(Mutex::new(Some(Box::new(stream))))),
        }
    }

    /// The file's path, unless this is no file.
    pub fn path(&self) -> Option<&Path> {
        matches!(self.contents, Contents::File).then_some(&self.name)
    }

    /// Whether reading it leaves it there to be read again.
    pub(crate) fn can_be_reread(&self) -> bool {
        match self.contents {
            Contents::File => self.name.is_file(),
            Contents::Bytes(_) => true,
            Contents::Stream(_) => false,
        }
    }

    /// All its bytes.
    #[doc(hidden)]
    pub fn contents(&self) -> Result<Arc<[u8]>, Diagnostic> {
        naming(self, || {
            let (stream, size) = self.open()?;
            let bytes = read_at_most(stream, MAX_BYTES, size.unwrap_or(0), unreadable)?;
            let bytes = bytes.ok_or_else(|| corrupt("it has no end"))?;
            check_memory("reading the file", bytes.len())?;
            Ok(bytes.into())
        })
    }

    /// Its contents, and their size if that is known.
    pub(crate) fn open(&self) -> Result<(Box<dyn Read>, Option<u64>), Diagnostic> {
        match &self.contents {
            Contents::File => {
                let file = File::open(&self.name).map_err(unreadable)?;
                let metadata = file.metadata().map_err(unreadable)?;
                Ok((Box::new(file), metadata.is_file().then_some(metadata.len())))
            }
            Contents::Bytes(bytes) => {
                let size = bytes.as_ref().len() as u64;
                Ok((Box::new(Cursor::new(bytes.clone())), Some(size)))
            }
            Contents::Stream(stream) => match stream.lock().ok().and_then(|mut s| s.take()) {
                Some(stream) => Ok((stream, None)),
                None => Err(Diagnostic::new("the stream has been read already")
                    .help("give its contents as bytes, which can be read many times")),
            },
        }
    }
}

impl<P: AsRef<Path>> From<P> for Origin {
    fn from(path: P) -> Self {
        Self::file(path)
    }
}

/// What messages call it.
impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name.display().fmt(f)
    }
}

impl fmt::Debug for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Origin").field(&self.name).finish()
    }
}

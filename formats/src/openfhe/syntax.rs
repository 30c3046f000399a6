//! The two spellings of cereal's archives, which OpenFHE calls BINARY and JSON.
//!
//! Both are read in one pass, in the order that they were written, and neither is ever held whole.

use std::io::Read;

use keyloom_input::Diagnostic;

use crate::reader::{MAX_BYTES, corrupt, truncated, unreadable};

/// The name of a list's item, which has none.
pub(super) const ITEM: &str = "";
/// Room for a key tag or a class's name.
pub(super) const LONGEST_STRING: usize = 4096;
/// The most that is recorded. A context of 96 primes takes a tenth of this as JSON.
const LONGEST_RECORD: usize = 4 << 20;
const CHUNK_BYTES: u64 = 1 << 16;

/// How many items a list has left, if its spelling says.
pub(super) struct Items(pub Option<u64>);

/// Every value has a name, which only JSON spells out.
pub(super) trait Syntax {
    fn source(&mut self) -> &mut Source;

    /// Passes a value's name, so that a record can start at the value, which is then read as an [`ITEM`].
    fn name(&mut self, name: &str) -> Result<(), Diagnostic>;

    fn enter(&mut self, name: &str) -> Result<(), Diagnostic>;

    fn leave(&mut self) -> Result<(), Diagnostic>;

    fn list(&mut self, name: &str) -> Result<Items, Diagnostic>;

    /// Whether an item follows. If not, the list is over.
    fn has_item(&mut self, items: &mut Items) -> Result<bool, Diagnostic>;

    /// An integer that takes `bytes` in binary.
    fn unsigned(&mut self, name: &str, bytes: usize) -> Result<u64, Diagnostic>;

    /// A float that takes `bytes` in binary.
    fn float(&mut self, name: &str, bytes: usize) -> Result<f64, Diagnostic>;

    fn flag(&mut self, name: &str) -> Result<(), Diagnostic>;

    fn string(&mut self, name: &str) -> Result<String, Diagnostic>;

    /// Whether the next value has this name. In binary, `test` must tell that from the words ahead.
    fn is_next(&mut self, name: &str, test: fn(&Ahead) -> bool) -> Result<bool, Diagnostic>;

    /// Whether the next value is an object, and not a list. In binary, `test` must tell.
    fn is_object(&mut self, test: fn(&Ahead) -> bool) -> Result<bool, Diagnostic> {
        self.is_next(ITEM, test)
    }

    /// Checks that nothing is left.
    fn finish(&mut self) -> Result<(), Diagnostic>;

    /// A list of at most `most` integers of 64 bits.
    fn words(&mut self, name: &str, most: usize) -> Result<Vec<u64>, Diagnostic> {
        let (mut items, mut words) = (self.list(name)?, Vec::new());
        while self.has_item(&mut items)? {
            if words.len() == most {
                return Err(corrupt(format_args!("a list has more than {most} numbers")));
            }
            words.push(self.unsigned(ITEM, 8)?);
        }
        Ok(words)
    }
}

/// The next bytes of a binary archive.
pub(super) struct Ahead<'a>(pub &'a [u8]);

impl Ahead<'_> {
    pub const BYTES: usize = 128;

    /// The 32 bits at this offset, or zero past the end.
    pub fn word(&self, offset: usize) -> u32 {
        let bytes = self.0.get(offset..).and_then(<[u8]>::first_chunk);
        bytes.copied().map_or(0, u32::from_le_bytes)
    }
}

/// A stream that can be looked ahead in, and recorded.
pub(super) struct Source {
    stream: Box<dyn Read>,
    buffer: Vec<u8>,
    start: usize,
    position: u64,
    record: Option<Vec<u8>>,
}

impl Source {
    pub fn new(stream: Box<dyn Read>) -> Self {
        Self {
            stream,
            buffer: Vec::new(),
            start: 0,
            position: 0,
            record: None,
        }
    }

    pub fn position(&self) -> u64 {
        self.position
    }

    /// At least `count` bytes, unless the stream ends first. The count must be small.
    pub fn peek(&mut self, count: usize) -> Result<&[u8], Diagnostic> {
        if self.buffer.len() - self.start < count {
            if self.position > MAX_BYTES {
                let limit = MAX_BYTES >> 30;
                return Err(Diagnostic::new(format!(
                    "the file is larger than the limit of {limit} GiB"
                ))
                .help("serialize only the keys that the program needs"));
            }
            self.buffer.drain(..std::mem::take(&mut self.start));
            let mut chunk = self.stream.by_ref().take(CHUNK_BYTES);
            chunk.read_to_end(&mut self.buffer).map_err(unreadable)?;
        }
        Ok(&self.buffer[self.start..])
    }

    /// The next `count` bytes. The count must be small.
    pub fn take(&mut self, count: usize) -> Result<&[u8], Diagnostic> {
        if self.peek(count)?.len() < count {
            return Err(truncated("it ends in the middle of its data"));
        }
        let bytes = &self.buffer[self.start..][..count];
        self.start += count;
        self.position += count as u64;
        if let Some(record) = &mut self.record {
            if record.len() > LONGEST_RECORD {
                return Err(corrupt("its context has no end"));
            }
            record.extend(bytes);
        }
        Ok(bytes)
    }

    pub fn start_record(&mut self) {
        self.record = Some(Vec::new());
    }

    pub fn end_record(&mut self) -> Vec<u8> {
        self.record.take().unwrap_or_default()
    }

    pub fn finish(&mut self) -> Result<(), Diagnostic> {
        match self.peek(1)? {
            [] => Ok(()),
            _ => Err(corrupt("there are bytes after the end of its data")),
        }
    }
}

/// Cereal's portable binary: little-endian values, with no names and no padding.
pub(super) struct Binary(pub Source);

impl Syntax for Binary {
    fn source(&mut self) -> &mut Source {
        &mut self.0
    }

    fn name(&mut self, _: &str) -> Result<(), Diagnostic> {
        Ok(())
    }

    fn enter(&mut self, _: &str) -> Result<(), Diagnostic> {
        Ok(())
    }

    fn leave(&mut self) -> Result<(), Diagnostic> {
        Ok(())
    }

    fn list(&mut self, name: &str) -> Result<Items, Diagnostic> {
        self.unsigned(name, 8).map(Some).map(Items)
    }

    fn has_item(&mut self, items: &mut Items) -> Result<bool, Diagnostic> {
        items.0 = items.0.and_then(|left| left.checked_sub(1));
        Ok(items.0.is_some())
    }

    fn unsigned(&mut self, _: &str, bytes: usize) -> Result<u64, Diagnostic> {
        let mut word = [0; 8];
        word[..bytes].copy_from_slice(self.0.take(bytes)?);
        Ok(u64::from_le_bytes(word))
    }

    fn float(&mut self, name: &str, bytes: usize) -> Result<f64, Diagnostic> {
        Ok(match self.unsigned(name, bytes)? {
            bits if bytes == 4 => f32::from_bits(bits as u32).into(),
            bits => f64::from_bits(bits),
        })
    }

    fn flag(&mut self, name: &str) -> Result<(), Diagnostic> {
        self.unsigned(name, 1).map(drop)
    }

    fn string(&mut self, name: &str) -> Result<String, Diagnostic> {
        let length = self.unsigned(name, 8)?;
        if length > LONGEST_STRING as u64 {
            return Err(corrupt(format_args!("a name claims {length} bytes")));
        }
        let text = self.0.take(length as usize)?.to_vec();
        String::from_utf8(text).map_err(|_| corrupt("a name is not text"))
    }

    fn is_next(&mut self, _: &str, test: fn(&Ahead) -> bool) -> Result<bool, Diagnostic> {
        Ok(test(&Ahead(self.0.peek(Ahead::BYTES)?)))
    }

    fn finish(&mut self) -> Result<(), Diagnostic> {
        self.0.finish()
    }

    fn words(&mut self, name: &str, most: usize) -> Result<Vec<u64>, Diagnostic> {
        const RUN: usize = 1024;
        let count = self.unsigned(name, 8)?;
        if count > most as u64 {
            return Err(corrupt(format_args!("a list claims {count} numbers")));
        }
        let mut words = Vec::new();
        while words.len() < count as usize {
            let bytes = self.0.take(8 * RUN.min(count as usize - words.len()))?;
            words.extend(bytes.as_chunks().0.iter().copied().map(u64::from_le_bytes));
        }
        Ok(words)
    }
}

//! Protocol buffers, read as a stream. The usual decoders hold a whole message, and so the keys twice.

use std::cell::RefCell;
use std::io::{self, BufRead, BufReader, Read};
use std::rc::Rc;

use keyloom_input::Diagnostic;

use crate::reader::{MAX_BYTES, corrupt, unreadable};

const VARINT: u64 = 0;
const DOUBLE: u64 = 1;
const BYTES: u64 = 2;

pub(super) enum Field {
    Varint,
    Double(f64),
    /// Their number. They are next in the stream, and are passed over unless they are read.
    Bytes(u64),
}

/// A stream and the position in it, which a message shares with the readers of its fields.
#[derive(Clone)]
struct Shared(Rc<RefCell<(Box<dyn BufRead>, u64)>>);

impl Read for Shared {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let (stream, position) = &mut *self.0.borrow_mut();
        stream
            .read(bytes)
            .inspect(|&count| *position += count as u64)
    }
}

pub(super) struct Message {
    stream: Shared,
    /// Where the next field starts.
    next: u64,
    /// None if it ends with the stream.
    end: Option<u64>,
}

impl Message {
    pub fn new(stream: Box<dyn BufRead>) -> Self {
        Self {
            stream: Shared(Rc::new(RefCell::new((stream, 0)))),
            next: 0,
            end: None,
        }
    }

    fn position(&self) -> u64 {
        self.stream.0.borrow().1
    }

    /// The next field and its number.
    pub fn field(&mut self) -> Result<Option<(u64, Field)>, Diagnostic> {
        let unread = self.next.saturating_sub(self.position());
        let passed = io::copy(&mut self.stream.by_ref().take(unread), &mut io::sink());
        if passed.map_err(unreadable)? < unread {
            return Err(unreadable(io::ErrorKind::UnexpectedEof.into()));
        }
        let is_over = match self.end {
            Some(end) => self.next == end,
            None => self
                .stream
                .0
                .borrow_mut()
                .0
                .fill_buf()
                .map_err(unreadable)?
                .is_empty(),
        };
        if is_over {
            return Ok(None);
        }
        let key = self.varint()?;
        let (field, length) = match key % 8 {
            VARINT => self.varint().map(|_| (Field::Varint, 0))?,
            DOUBLE => {
                let mut bytes = [0; 8];
                self.stream.read_exact(&mut bytes).map_err(unreadable)?;
                (Field::Double(f64::from_le_bytes(bytes)), 0)
            }
            BYTES => self.varint().map(|length| (Field::Bytes(length), length))?,
            other => return Err(corrupt(format_args!("a field has the type {other}"))),
        };
        self.next = self.position().saturating_add(length);
        if self.next > self.end.unwrap_or(MAX_BYTES) {
            return Err(corrupt(format_args!("a field claims {length} bytes")));
        }
        Ok(Some((key / 8, field)))
    }

    /// The bytes of the field that was just met.
    pub fn bytes(&self) -> impl BufRead + 'static {
        BufReader::new(self.stream.clone().take(self.next - self.position()))
    }

    /// The same, as a message.
    pub fn inner(&self) -> Self {
        Self {
            stream: self.stream.clone(),
            next: self.position(),
            end: Some(self.next),
        }
    }

    fn varint(&mut self) -> Result<u64, Diagnostic> {
        read_varint(&mut self.stream)
    }
}

pub(super) fn read_varint(stream: &mut impl Read) -> Result<u64, Diagnostic> {
    let mut value = 0;
    for shift in (0..u64::BITS).step_by(7) {
        let mut byte = [0];
        stream.read_exact(&mut byte).map_err(unreadable)?;
        value |= u64::from(byte[0] & 0x7F) << shift;
        if byte[0] < 0x80 {
            return Ok(value);
        }
    }
    Err(corrupt("a number has no end"))
}

pub(super) fn varint(mut value: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
    bytes
}

pub(super) fn bytes_field(number: u64, bytes: &[u8]) -> Vec<u8> {
    [
        &varint(8 * number + BYTES),
        &varint(bytes.len() as u64),
        bytes,
    ]
    .concat()
}

pub(super) fn double_field(number: u64, value: f64) -> Vec<u8> {
    [&varint(8 * number + DOUBLE)[..], &value.to_le_bytes()].concat()
}

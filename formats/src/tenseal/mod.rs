//! What TenSEAL's `serialize` writes: SEAL's objects, as the fields of a protocol buffer.

mod context;
mod message;

use std::io::{self, BufRead, Write};

use keyloom_ckks::{Ciphertext, Params};
use keyloom_input::Diagnostic;

pub(super) use self::context::{Context, holds_secret};
use self::message::{Field, Message, bytes_field, double_field, read_varint, varint};
use super::form::Form;
use super::kind::Kind;
use super::label::{Label, Lengths};
use super::opened::Polys;
use super::reader::{check_scale, corrupt, truncated, unreadable};
use super::seal;

/// The fields of a vector.
const LENGTHS: u64 = 1;
const CIPHERTEXT: u64 = 2;
const SCALE: u64 = 3;

/// What these first bytes begin: a context's first field is SEAL's, and a vector's second.
pub(super) fn recognise(start: &[u8]) -> Option<Kind> {
    let field = |bytes, key: u8| {
        let mut rest = <[u8]>::strip_prefix(bytes, &[key])?;
        read_varint(&mut rest).ok().map(|length| (length, rest))
    };
    let (length, first) = field(start, 0x0A)?;
    if first.starts_with(&seal::MAGIC) {
        return Some(Kind::Parameters);
    }
    let (_, second) = field(first.get(usize::try_from(length).ok()?..)?, 0x12)?;
    second.starts_with(&seal::MAGIC).then_some(Kind::Ciphertext)
}

/// A `CKKSVector` that has been read as far as its ciphertext.
pub(super) struct Vector {
    message: Message,
    length: usize,
    ciphertext: seal::File,
}

impl Vector {
    pub fn open(stream: Box<dyn BufRead>, params: Option<&Params>) -> Result<Self, Diagnostic> {
        let mut message = Message::new(stream);
        let Some((LENGTHS, Field::Bytes(_))) = message.field()? else {
            return Err(corrupt("it has no length"));
        };
        let mut lengths = message.bytes();
        let length = read_varint(&mut lengths)?;
        if !lengths.fill_buf().map_err(unreadable)?.is_empty() {
            return Err(several_ciphertexts());
        }
        let Some((CIPHERTEXT, Field::Bytes(size))) = message.field()? else {
            return Err(corrupt("it has no ciphertext"));
        };
        Ok(Self {
            length: length.try_into().unwrap_or(usize::MAX),
            ciphertext: seal::File::open(message.bytes(), Some(size), params)?,
            message,
        })
    }

    pub fn label(&self) -> Label {
        Label {
            lengths: Lengths::new(None, Some(self.length)),
            ..self.ciphertext.label()
        }
    }

    /// The polynomials and their scale, and the form that a result takes after them.
    pub fn ciphertext(mut self, params: &Params) -> Result<(Polys, Option<Form>), Diagnostic> {
        if !params.is_for_vectors() {
            return Err(Diagnostic::new(format!(
                "the file is TenSEAL's vector, and `{}` is not TenSEAL's context",
                params.name()
            ))
            .help("pass what the context's serialize() gives as --params"));
        }
        let impossible = self.label().lengths.impossible(params);
        let polys = self.ciphertext.expecting(Kind::Ciphertext)?.polys(params)?;
        let scale = match self.message.field()? {
            Some((SCALE, Field::Double(scale))) => check_scale(scale)?,
            Some((CIPHERTEXT, _)) => return Err(several_ciphertexts()),
            Some(_) => return Err(corrupt("it has no scale")),
            None => return Err(truncated("it ends before its scale")),
        };
        match (self.message.field()?, impossible) {
            (Some((_, Field::Varint)), _) => Err(several_ciphertexts()),
            (Some(_), _) => Err(corrupt("there are bytes after the end of its data")),
            (None, Some(length)) => Err(corrupt(format_args!("it claims a length of {length}"))),
            (None, None) => Ok((polys, Some(Form::TenSeal(Some((self.length, scale)))))),
        }
    }
}

fn several_ciphertexts() -> Diagnostic {
    Diagnostic::new("the file is a tensor, or a vector that takes several ciphertexts")
        .help("pass a ckks_vector of at most half as many values as the poly_modulus_degree")
}

/// `input` is the length and the scale of a vector that it was computed from.
pub(super) fn write_vector(
    out: &mut dyn Write,
    (params, ciphertext, label): (&Params, &Ciphertext, Label),
    input: Option<(usize, f64)>,
) -> io::Result<()> {
    let (usual_length, scale) = input.unwrap_or((params.slots(), ciphertext.scale()));
    let length = label
        .lengths
        .declared
        .or(label.lengths.encrypted)
        .unwrap_or(usual_length);
    let mut object = Vec::new();
    seal::write_ciphertext(&mut object, params, ciphertext, label)?;
    out.write_all(&bytes_field(LENGTHS, &varint(length as u64)))?;
    out.write_all(&bytes_field(CIPHERTEXT, &object))?;
    out.write_all(&double_field(SCALE, scale))
}

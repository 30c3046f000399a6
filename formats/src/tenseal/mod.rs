//! What TenSEAL's `serialize` writes: SEAL's objects, as the fields of a protocol buffer.

mod context;
mod message;

use std::io::{self, BufRead, Write};
use std::sync::Arc;

use keyloom_ckks::{Ciphertext, Params};
use keyloom_input::Diagnostic;

pub(super) use self::context::Context;
use self::message::{Field, Message, bytes_field, double_field, read_varint, varint};
use crate::form::Form;
use crate::kind::Kind;
use crate::label::{Label, Lengths};
use crate::library::{LibraryFile, Polys, Unread, Unreadable};
use crate::reader::{check_scale, corrupt, truncated, unreadable};
use crate::seal;

/// The fields of a vector.
const LENGTHS: u64 = 1;
const CIPHERTEXT: u64 = 2;
const SCALE: u64 = 3;

/// What these first bytes begin: a context's first field is SEAL's, and a vector's second.
fn recognise(start: &[u8]) -> Option<Kind> {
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

impl LibraryFile for Vector {
    fn recognises(start: &[u8]) -> bool {
        recognise(start) == Some(Kind::Ciphertext)
    }

    fn open(file: Unread) -> Result<Self, Unreadable> {
        let mut message = Message::new(file.stream);
        let Some((LENGTHS, Field::Bytes(_))) = message.field()? else {
            return Err(corrupt("it has no length").into());
        };
        let mut lengths = message.bytes();
        let length = read_varint(&mut lengths)?;
        if !lengths.fill_buf().map_err(unreadable)?.is_empty() {
            return Err(several_ciphertexts().into());
        }
        let Some((CIPHERTEXT, Field::Bytes(size))) = message.field()? else {
            return Err(corrupt("it has no ciphertext").into());
        };
        Ok(Self {
            length: length.try_into().unwrap_or(usize::MAX),
            ciphertext: seal::File::new(message.bytes(), Some(size), file.params)?,
            message,
        })
    }

    fn kind(&self) -> Kind {
        Kind::Ciphertext
    }

    fn form(&self) -> Option<Form> {
        Some(form(None))
    }

    fn label(&self) -> Label {
        Label {
            lengths: Lengths::new(None, Some(self.length)),
            ..self.ciphertext.label()
        }
    }

    fn ciphertext(
        mut self: Box<Self>,
        params: &Params,
    ) -> Result<(Polys, Option<Form>), Diagnostic> {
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
            (None, None) => Ok((polys, Some(form(Some((self.length, scale)))))),
        }
    }
}

fn several_ciphertexts() -> Diagnostic {
    Diagnostic::new("the file is a tensor, or a vector that takes several ciphertexts")
        .help("pass a ckks_vector of at most half as many values as the poly_modulus_degree")
}

/// `input` is the length and the scale of a vector that it was computed from.
fn form(input: Option<(usize, f64)>) -> Form {
    Form {
        name: "tenseal",
        suits: seal::has_seal_conventions,
        saves_lengths: true,
        write: Arc::new(move |out, params, ciphertext, label| {
            write_vector(out, (params, ciphertext, label), input)
        }),
    }
}

fn write_vector(
    out: &mut dyn Write,
    (params, ciphertext, label): (&Params, &Ciphertext, Label),
    input: Option<(usize, f64)>,
) -> io::Result<()> {
    let (usual_length, scale) = input.unwrap_or((params.slots(), ciphertext.scale()));
    let length = label.lengths.known().unwrap_or(usual_length);
    let mut object = Vec::new();
    seal::write_ciphertext(&mut object, params, ciphertext, label)?;
    out.write_all(&bytes_field(LENGTHS, &varint(length as u64)))?;
    out.write_all(&bytes_field(CIPHERTEXT, &object))?;
    out.write_all(&double_field(SCALE, scale))
}

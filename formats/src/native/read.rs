//! Reading the body, which is the same in every version.

use keyloom_ckks::{KeyId, Params, Poly, PublicKey, SecretKey};
use keyloom_input::Diagnostic;

use super::header::{CHECKSUM_BYTES, Header, MAGIC, verify};
use super::{StoredTensor, key_id, width};
use crate::form::Form;
use crate::key_table::KeyTable;
use crate::kind::Kind;
use crate::label::Label;
use crate::library::{LibraryFile, Polys, Unread, Unreadable};
use crate::reader::{MAX_BYTES, Reader, check_scale, check_size, corrupt};

/// A file whose header has been read.
pub(crate) struct File {
    reader: Reader,
    header: Header,
    size: Option<u64>,
}

impl LibraryFile for File {
    fn recognises(start: &[u8]) -> bool {
        start.starts_with(&MAGIC)
    }

    fn open(file: Unread) -> Result<Self, Unreadable> {
        let mut reader = Reader::new(file.stream, MAX_BYTES);
        Ok(Self {
            header: Header::read(&mut reader)?,
            reader,
            size: file.size,
        })
    }

    fn kind(&self) -> Kind {
        self.header.kind
    }

    /// Whoever reads a ciphertext takes a tensor too, or refuses it in words of its own.
    fn serves_as(&self, wanted: Kind) -> bool {
        self.kind() == wanted || (self.kind(), wanted) == (Kind::Tensor, Kind::Ciphertext)
    }

    fn label(&self) -> Label {
        self.header.label
    }

    /// It has room for any parameters, so it leaves the choice to another library's files.
    fn form(&self) -> Option<Form> {
        None
    }

    fn secret_key(self: Box<Self>, params: &Params) -> Result<SecretKey, Diagnostic> {
        self.whole(params, Body::poly).map(SecretKey::new)
    }

    fn public_key(self: Box<Self>, params: &Params) -> Result<PublicKey, Diagnostic> {
        self.whole(params, Body::pair).map(PublicKey::new)
    }

    fn keys(
        self: Box<Self>,
        params: &Params,
        _: Option<&str>,
    ) -> Result<Box<dyn KeyTable>, Diagnostic> {
        Ok(Box::new(Keys {
            unread: self.header.count,
            body: self.body(params)?,
        }))
    }

    fn ciphertext(self: Box<Self>, params: &Params) -> Result<(Polys, Option<Form>), Diagnostic> {
        let Header { scale, label, .. } = self.header;
        let polys = self.whole(params, Body::pair)?.into();
        if let Some(length) = label.lengths.impossible(params) {
            return Err(corrupt(format_args!("it claims a length of {length}")));
        }
        let scale = check_scale(scale)?;
        Ok((Polys { polys, scale }, None))
    }

    fn tensor(self: Box<Self>, params: &Params) -> Result<StoredTensor, Diagnostic> {
        self.header.check_params(params)?;
        let mut body = Body {
            reader: self.reader,
            primes: Vec::new(),
        };
        body.tensor(params, self.header.count)
    }
}

impl File {
    fn whole<T>(
        self,
        params: &Params,
        read: fn(&mut Body, &Params) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let mut body = self.body(params)?;
        let contents = read(&mut body, params)?;
        body.finish().map(|()| contents)
    }

    fn body(self, params: &Params) -> Result<Body, Diagnostic> {
        self.header.check_params(params)?;
        let (frame, body) = (
            self.reader.position() + CHECKSUM_BYTES,
            self.header.body_bytes(params)?,
        );
        check_size(frame.saturating_add(body), self.size)?;
        Ok(Body {
            primes: self.header.primes(params)?,
            reader: self.reader,
        })
    }
}

pub(super) struct Body {
    pub reader: Reader,
    /// Those of the next polynomials.
    pub primes: Vec<u64>,
}

impl Body {
    fn poly(&mut self, params: &Params) -> Result<Poly, Diagnostic> {
        let limbs = self.reader.limbs(params.n(), &self.primes, width)?;
        Ok(Poly::from_wide_limbs(params, limbs))
    }

    pub fn pair(&mut self, params: &Params) -> Result<[Poly; 2], Diagnostic> {
        Ok([self.poly(params)?, self.poly(params)?])
    }

    pub fn finish(&mut self) -> Result<(), Diagnostic> {
        verify(&mut self.reader)?;
        self.reader.finish()
    }
}

struct Keys {
    body: Body,
    unread: u32,
}

impl KeyTable for Keys {
    fn next_key(&mut self, params: &Params) -> Result<Option<KeyId>, Diagnostic> {
        if self.unread == 0 {
            return self.body.finish().map(|()| None);
        }
        self.unread -= 1;
        key_id(self.body.reader.u32()?, params).map(Some)
    }

    fn next_digit(&mut self, params: &Params) -> Result<[Poly; 2], Diagnostic> {
        self.body.pair(params)
    }
}

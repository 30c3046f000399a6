//! TenSEAL's context: parameters, then a public part with keys, then perhaps a private part.

use keyloom_ckks::{KeyId, Params, Poly, PublicKey, SecretKey};
use keyloom_input::Diagnostic;

use super::message::{Field, Message};
use crate::form::Form;
use crate::key_table::KeyTable;
use crate::kind::Kind;
use crate::label::Label;
use crate::library::{LibraryFile, Unread, Unreadable};
use crate::reader::{corrupt, truncated};
use crate::seal;
use crate::signs::Signs;

const PARAMETERS: u64 = 1;
const PUBLIC: u64 = 2;
const PRIVATE: u64 = 3;

/// What a context holds after its parameters.
enum Part {
    Object(Kind, seal::File),
    Scale(f64),
}

/// A context that has been read as far as its parameters.
pub(crate) struct Context {
    parameters: seal::File,
    parts: Parts,
}

struct Parts {
    message: Message,
    /// The public or the private part, and its number.
    inner: Option<(u64, Message)>,
    has_public_part: bool,
}

/// The refusal of a context whose secret key would go where the computation runs.
fn holds_secret() -> Diagnostic {
    Diagnostic::new("the context holds the secret key, which a run never needs")
        .help("keep that file private, and pass one from context.serialize(save_secret_key=False)")
}

impl LibraryFile for Context {
    fn recognises(start: &[u8]) -> bool {
        super::recognise(start) == Some(Kind::Parameters)
    }

    fn open(file: Unread) -> Result<Self, Unreadable> {
        let mut message = Message::new(file.stream);
        let Some((PARAMETERS, Field::Bytes(size))) = message.field()? else {
            return Err(corrupt("it has no parameters").into());
        };
        Ok(Self {
            parameters: seal::File::new(message.bytes(), Some(size), None)?,
            parts: Parts {
                message,
                inner: None,
                has_public_part: false,
            },
        })
    }

    fn kind(&self) -> Kind {
        Kind::Parameters
    }

    fn serves_as(&self, wanted: Kind) -> bool {
        wanted != Kind::Ciphertext
    }

    fn form(&self) -> Option<Form> {
        Some(super::form(None))
    }

    fn label(&self) -> Label {
        self.parameters.label()
    }

    fn params(
        mut self: Box<Self>,
        name: &str,
        insecure: bool,
        _: &Signs,
    ) -> Result<(Params, Option<Diagnostic>), Diagnostic> {
        let params = self
            .parameters
            .expecting(Kind::Parameters)?
            .parameters(name, insecure)?;
        let (mut scale, mut has_secret) = (0.0, false);
        while let Some(part) = self.parts.next(&params)? {
            match part {
                Part::Scale(global) => scale = global,
                Part::Object(kind, _) => has_secret |= kind == Kind::SecretKey,
            }
        }
        Ok((params.wrapped(scale, true), has_secret.then(holds_secret)))
    }

    fn keys(self: Box<Self>, _: &Params, _: Option<&str>) -> Result<Box<dyn KeyTable>, Diagnostic> {
        Ok(Box::new(Keys {
            parts: self.parts,
            table: None,
        }))
    }

    fn public_key(mut self: Box<Self>, params: &Params) -> Result<PublicKey, Diagnostic> {
        let help = "make the context with public-key encryption, and serialize it with save_public_key=True";
        self.parts
            .find(Kind::PublicKey, params, help)?
            .public_key(params)
    }

    fn secret_key(mut self: Box<Self>, params: &Params) -> Result<SecretKey, Diagnostic> {
        let help = "pass a file from context.serialize(save_secret_key=True)";
        self.parts
            .find(Kind::SecretKey, params, help)?
            .secret_key(params)
    }
}

impl Parts {
    fn next(&mut self, params: &Params) -> Result<Option<Part>, Diagnostic> {
        loop {
            let Some((number, inner)) = &mut self.inner else {
                match self.message.field()? {
                    Some((number @ (PUBLIC | PRIVATE), Field::Bytes(_))) => {
                        self.has_public_part |= number == PUBLIC;
                        self.inner = Some((number, self.message.inner()));
                    }
                    Some(_) => {}
                    None if self.has_public_part => return Ok(None),
                    None => return Err(truncated("it ends before its public part")),
                }
                continue;
            };
            let (kind, size) = match (*number, inner.field()?) {
                (PUBLIC, Some((1, Field::Bytes(size)))) => (Kind::PublicKey, size),
                (PUBLIC, Some((3, Field::Double(scale)))) => return Ok(Some(Part::Scale(scale))),
                (PUBLIC, Some((4 | 5, Field::Bytes(size)))) => (Kind::EvaluationKeys, size),
                (PRIVATE, Some((1, Field::Bytes(size)))) => (Kind::SecretKey, size),
                (_, Some(_)) => continue,
                (_, None) => {
                    self.inner = None;
                    continue;
                }
            };
            let file = seal::File::new(inner.bytes(), Some(size), Some(params))?;
            return Ok(Some(Part::Object(kind, file.expecting(kind)?)));
        }
    }

    fn find(
        &mut self,
        wanted: Kind,
        params: &Params,
        help: &str,
    ) -> Result<Box<seal::File>, Diagnostic> {
        while let Some(part) = self.next(params)? {
            match part {
                Part::Object(kind, file) if kind == wanted => return Ok(file.into()),
                _ => {}
            }
        }
        Err(Diagnostic::new(format!(
            "expected {wanted}, but the context was saved without one"
        ))
        .help(help))
    }
}

/// The relinearisation keys, and then the Galois keys.
struct Keys {
    parts: Parts,
    table: Option<Box<dyn KeyTable>>,
}

impl KeyTable for Keys {
    fn next_key(&mut self, params: &Params) -> Result<Option<KeyId>, Diagnostic> {
        loop {
            if let Some(table) = &mut self.table {
                match table.next_key(params)? {
                    None => self.table = None,
                    id => return Ok(id),
                }
            }
            match self.parts.next(params)? {
                Some(Part::Object(Kind::EvaluationKeys, file)) => {
                    self.table = Some(Box::new(file).keys(params, None)?)
                }
                Some(Part::Object(Kind::SecretKey, _)) => return Err(holds_secret()),
                Some(_) => {}
                None => return Ok(None),
            }
        }
    }

    fn next_digit(&mut self, params: &Params) -> Result<[Poly; 2], Diagnostic> {
        self.table
            .as_mut()
            .expect("a key was named")
            .next_digit(params)
    }
}

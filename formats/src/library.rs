//! What each library's module gives the rest of the crate. A new library joins [`LIBRARIES`].

use std::io::BufRead;

use keyloom_ckks::{Params, Poly, PublicKey, SecretKey};
use keyloom_input::Diagnostic;

use crate::form::Form;
use crate::key_table::KeyTable;
use crate::kind::Kind;
use crate::label::Label;
use crate::signs::Signs;
use crate::{native, openfhe, seal, tenseal};

/// The first that recognises a file reads it.
pub(crate) const LIBRARIES: [Library; 5] = [
    Library::of::<native::File>(),
    Library::of::<seal::File>(),
    Library::of::<openfhe::File>(),
    Library::of::<tenseal::Context>(),
    Library::of::<tenseal::Vector>(),
];

/// SEAL's limit on the polynomials of a ciphertext.
pub(crate) const MOST_POLYS: usize = 16;

/// A ciphertext, which may not have been relinearised. It has at least two polynomials.
pub(crate) struct Polys {
    pub polys: Vec<Poly>,
    pub scale: f64,
}

/// A file that is about to be read, once, from its first byte.
pub(crate) struct Unread<'a> {
    pub stream: Box<dyn BufRead>,
    /// The bytes by which it was recognised.
    pub start: &'a [u8],
    /// That of the whole stream, if it is known.
    pub size: Option<u64>,
    pub params: Option<&'a Params>,
    pub signs: &'a Signs,
}

/// Why a file's start can't be read, and what the file holds, as far as that showed.
pub(crate) struct Unreadable(pub Option<Kind>, pub Diagnostic);

impl From<Diagnostic> for Unreadable {
    fn from(refusal: Diagnostic) -> Self {
        Self(None, refusal)
    }
}

/// One library's file, which has been read far enough to tell what it holds.
///
/// Each reader is called only on a file that [serves](LibraryFile::serves_as) as what it reads.
pub(crate) trait LibraryFile {
    /// Whether these first bytes are this library's.
    fn recognises(start: &[u8]) -> bool
    where
        Self: Sized;

    fn open(file: Unread) -> Result<Self, Unreadable>
    where
        Self: Sized;

    fn kind(&self) -> Kind;

    /// A file may hold more than its kind says, as a context with keys in it does.
    fn serves_as(&self, wanted: Kind) -> bool {
        self.kind() == wanted
    }

    fn label(&self) -> Label {
        Label::default()
    }

    /// The library's name for the secret. That of evaluation keys is known only once they are read.
    fn tag(&self) -> Option<&str> {
        None
    }

    /// The form that a ciphertext made from this file would have, if the file has a say in that.
    fn form(&self) -> Option<Form>;

    /// Notes what the file shows that its parameters don't. A fault is left for its reader to name.
    fn survey(self: Box<Self>, _signs: &mut Signs) {}

    /// The parameters, and their refusal by a server if the file has the secret key in it too.
    fn params(
        self: Box<Self>,
        _name: &str,
        _insecure: bool,
        _signs: &Signs,
    ) -> Result<(Params, Option<Diagnostic>), Diagnostic> {
        Err(self.kind().instead_of(Kind::Parameters))
    }

    /// The ciphertext, and its form with all that only its end tells.
    fn ciphertext(self: Box<Self>, _params: &Params) -> Result<(Polys, Option<Form>), Diagnostic> {
        Err(self.kind().instead_of(Kind::Ciphertext))
    }

    fn tensor(self: Box<Self>, _params: &Params) -> Result<native::StoredTensor, Diagnostic> {
        Err(self.kind().instead_of(Kind::Tensor))
    }

    /// `tag` chooses among the keys of several secrets.
    fn keys(
        self: Box<Self>,
        _params: &Params,
        _tag: Option<&str>,
    ) -> Result<Box<dyn KeyTable>, Diagnostic> {
        Err(self.kind().instead_of(Kind::EvaluationKeys))
    }

    fn public_key(self: Box<Self>, _params: &Params) -> Result<PublicKey, Diagnostic> {
        Err(self.kind().instead_of(Kind::PublicKey))
    }

    fn secret_key(self: Box<Self>, _params: &Params) -> Result<SecretKey, Diagnostic> {
        Err(self.kind().instead_of(Kind::SecretKey))
    }
}

/// The way from a file's first bytes to its [`LibraryFile`].
#[derive(Clone, Copy)]
pub(crate) struct Library {
    pub recognises: fn(&[u8]) -> bool,
    pub open: fn(Unread) -> Result<Box<dyn LibraryFile>, Unreadable>,
}

impl Library {
    const fn of<F: LibraryFile + 'static>() -> Self {
        Self {
            recognises: F::recognises,
            open: |file| Ok(Box::new(F::open(file)?)),
        }
    }
}

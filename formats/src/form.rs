//! The form that a ciphertext is written in. A result takes that of the files it was made from.

use std::fmt;
use std::io::{self, Write};
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use keyloom_ckks::{Ciphertext, Params};

use crate::label::Label;
use crate::{Format, native, seal};

type Writer = dyn Fn(&mut dyn Write, &Params, &Ciphertext, Label) -> io::Result<()>
    + Send
    + Sync
    + RefUnwindSafe;

#[derive(Clone)]
pub(crate) struct Form {
    pub name: &'static str,
    /// Whether it has room for ciphertexts of these parameters.
    pub suits: fn(&Params) -> bool,
    /// Whether its files say how many values they hold.
    pub saves_lengths: bool,
    /// It may hold what a result copies from an input, such as OpenFHE's context.
    pub write: Arc<Writer>,
}

impl Form {
    /// For a ciphertext that answers no file.
    pub fn of(params: &Params) -> Self {
        match Format::of(params) {
            Format::Keyloom => native::form(),
            Format::Seal => seal::form(),
        }
    }
}

impl fmt::Debug for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

//! A ciphertext, with all that its file would say of it.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::Arc;

use keyloom_ckks::Ciphertext;
use keyloom_formats::{Lengths, Origin};
use keyloom_input::Diagnostic;

use crate::Setup;

/// A ciphertext that knows its parameters, its secret, its length and its library's format.
#[derive(Clone, Debug)]
pub struct Encrypted {
    pub(crate) setup: Setup,
    pub(crate) ciphertext: Arc<Ciphertext>,
    pub(crate) lengths: Lengths,
    /// The file that it was read from, for messages.
    pub(crate) file: Option<String>,
    /// Why its values, while they were in the clear, did not suit an input of that name. This tells
    /// of the values, so it is never written.
    pub(crate) objections: BTreeMap<String, Diagnostic>,
}

impl Encrypted {
    /// Reads a ciphertext, Keyloom's or another library's.
    pub fn read(origin: impl Into<Origin>, setup: &Setup) -> Result<Self, Diagnostic> {
        let origin = origin.into();
        let ((ciphertext, lengths), setup) =
            setup.read_with(|files, params| files.ciphertext_from(&origin, params))?;
        Ok(Self::new(setup, ciphertext, lengths).read_from(&origin))
    }

    /// Writes it in the form of the files that it was made from.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let Setup { provenance, .. } = &self.setup;
        provenance.write_ciphertext_to(out, self.setup.params(), &self.ciphertext, self.lengths)
    }

    /// Its parameters, and the form that it is written in.
    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    /// The polynomials, with their level and scale.
    pub fn ciphertext(&self) -> &Ciphertext {
        &self.ciphertext
    }

    /// How many of its slots matter, as far as that is known.
    pub fn lengths(&self) -> Lengths {
        self.lengths
    }

    /// The same with these lengths, for which another library's format may have had no room.
    #[must_use]
    pub fn with_lengths(self, lengths: Lengths) -> Self {
        Self { lengths, ..self }
    }

    pub(crate) fn new(setup: Setup, ciphertext: Ciphertext, lengths: Lengths) -> Self {
        Self {
            setup,
            ciphertext: ciphertext.into(),
            lengths,
            file: None,
            objections: BTreeMap::new(),
        }
    }

    pub(crate) fn into_ciphertext(self) -> Ciphertext {
        Arc::unwrap_or_clone(self.ciphertext)
    }

    pub(crate) fn read_from(self, origin: &Origin) -> Self {
        let file = origin.path().map(|_| origin.to_string());
        Self { file, ..self }
    }

    /// Names its file in a diagnostic, if it has one.
    pub(crate) fn locate(&self, diagnostic: Diagnostic) -> Diagnostic {
        match &self.file {
            Some(file) => diagnostic.in_file(file),
            None => diagnostic,
        }
    }
}

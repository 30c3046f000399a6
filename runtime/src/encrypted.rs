//! A ciphertext or a tensor's ciphertexts, with all that a file would say of them.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::Arc;

use keyloom_ckks::{Ciphertext, SecretKey};
use keyloom_compiler::{Layout, Shape};
use keyloom_formats::streams::{Stored, StoredTensor, write_tensor};
use keyloom_formats::{Lengths, Origin};
use keyloom_input::Diagnostic;

use crate::{Setup, names};

/// An encrypted vector, which is one ciphertext, or an encrypted tensor, which has a layout and any number of them.
///
/// It knows its parameters, its secret, its length and its library's format.
#[derive(Clone, Debug)]
pub struct Encrypted {
    pub(crate) setup: Setup,
    /// There is at least one.
    pub(crate) ciphertexts: Arc<Vec<Ciphertext>>,
    pub(crate) layout: Option<Layout>,
    pub(crate) lengths: Lengths,
    /// The file that it was read from, for messages.
    pub(crate) file: Option<String>,
    /// Why its values, while they were in the clear, did not suit an input of that name. This tells
    /// of the values, so it is never written.
    pub(crate) objections: BTreeMap<String, Diagnostic>,
}

impl Encrypted {
    /// Reads a ciphertext, Keyloom's or another library's, or a tensor.
    pub fn read(origin: impl Into<Origin>, setup: &Setup) -> Result<Self, Diagnostic> {
        Self::read_for(&origin.into(), setup, None)
    }

    /// Writes it in the form of the files that it was made from. A tensor is always in Keyloom's format.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let (provenance, params) = (&self.setup.provenance, self.setup.params());
        let Some(layout) = &self.layout else {
            return provenance.write_ciphertext_to(out, params, &self.ciphertexts[0], self.lengths);
        };
        let packing = |part| layout.slots(part).map(|index| Some(index? as u32));
        let parts = self.ciphertexts.iter().enumerate();
        let parts = parts.map(|(part, ciphertext)| (packing(part).collect(), ciphertext));
        write_tensor(out, params, provenance.fingerprint(), layout.shape(), parts)
    }

    /// Its parameters, and the form that it is written in.
    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    /// A vector's one ciphertext, or a tensor's in the order of its layout.
    pub fn ciphertexts(&self) -> &[Ciphertext] {
        &self.ciphertexts
    }

    /// A tensor's shape, and where its values lie. A vector has none.
    pub fn layout(&self) -> Option<&Layout> {
        self.layout.as_ref()
    }

    /// The level and the scale of its lowest ciphertext.
    pub fn level_and_scale(&self) -> Shape {
        let shapes = self.ciphertexts.iter().map(Shape::of);
        let lowest = shapes.min_by_key(|shape| shape.level);
        lowest.expect("there is a ciphertext")
    }

    /// How many of a vector's slots matter, as far as that is known.
    pub fn lengths(&self) -> Lengths {
        self.lengths
    }

    /// The same with these lengths, for which another library's format may have had no room.
    #[must_use]
    pub fn with_lengths(self, lengths: Lengths) -> Self {
        Self { lengths, ..self }
    }

    pub(crate) fn new(setup: Setup, ciphertexts: Vec<Ciphertext>, layout: Option<Layout>) -> Self {
        Self {
            setup,
            ciphertexts: ciphertexts.into(),
            layout,
            lengths: Lengths::default(),
            file: None,
            objections: BTreeMap::new(),
        }
    }

    /// With the key that will decrypt it, a ciphertext need not have been relinearised.
    pub(crate) fn read_for(
        origin: &Origin,
        setup: &Setup,
        key: Option<&SecretKey>,
    ) -> Result<Self, Diagnostic> {
        let key = key.map(|key| (setup.context(), key));
        let (stored, setup) =
            setup.read_with(|files, params| files.encrypted_from(origin, params, key))?;
        let read = match stored {
            Stored::Vector(ciphertext, lengths) => {
                Self::new(setup, vec![ciphertext], None).with_lengths(lengths)
            }
            Stored::Tensor(StoredTensor { shape, parts }) => {
                let packings = parts.iter().map(|(packing, _)| packing.iter());
                let slots = packings.map(|slots| slots.map(|&index| Some(index? as usize)));
                let layout = Layout::new(&shape, slots).map_err(|fault| fault.in_file(origin))?;
                let ciphertexts = parts.into_iter().map(|(_, ciphertext)| ciphertext);
                Self::new(setup, ciphertexts.collect(), Some(layout))
            }
        };
        let file = origin.path().map(|_| origin.to_string());
        Ok(Self { file, ..read })
    }

    /// Its ciphertexts, under the names that a program has for those of its input `name`.
    pub(crate) fn into_named(
        self,
        name: &str,
    ) -> impl Iterator<Item = (String, Ciphertext)> + use<> {
        let names = names::ciphertexts(name, self.layout());
        names
            .into_iter()
            .zip(Arc::unwrap_or_clone(self.ciphertexts))
    }

    /// Names its file in a diagnostic, if it has one.
    pub(crate) fn locate(&self, diagnostic: Diagnostic) -> Diagnostic {
        match &self.file {
            Some(file) => diagnostic.in_file(file),
            None => diagnostic,
        }
    }
}

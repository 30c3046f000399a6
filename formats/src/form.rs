//! The forms that a ciphertext is written in. A result takes that of the files it was made from.

use std::io::{self, Write};
use std::sync::Arc;

use keyloom_ckks::{Ciphertext, Params};

use super::label::Label;
use super::{Format, native, openfhe, seal, tenseal};

#[derive(Clone, Debug)]
pub(crate) enum Form {
    Keyloom,
    Seal,
    /// With the length and the scale of an input, if there was one.
    TenSeal(Option<(usize, f64)>),
    OpenFhe(Arc<openfhe::Preamble>),
}

impl Form {
    /// For a ciphertext that answers no file.
    pub fn of(params: &Params) -> Self {
        match Format::of(params) {
            Format::Keyloom => Self::Keyloom,
            Format::Seal => Self::Seal,
        }
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Keyloom => "keyloom",
            Self::Seal => "seal",
            Self::TenSeal(_) => "tenseal",
            Self::OpenFhe(preamble) if preamble.is_json() => "openfhe-json",
            Self::OpenFhe(_) => "openfhe",
        }
    }

    /// Whether it has room for ciphertexts of these parameters.
    pub fn suits(&self, params: &Params) -> bool {
        match self {
            Self::Keyloom => true,
            Self::Seal | Self::TenSeal(_) => Format::of(params) == Format::Seal,
            Self::OpenFhe(_) => params.scaling().is_some(),
        }
    }

    pub fn write(
        &self,
        out: &mut dyn Write,
        params: &Params,
        ciphertext: &Ciphertext,
        label: Label,
    ) -> io::Result<()> {
        match self {
            Self::Keyloom => native::write_ciphertext(out, params, ciphertext, label),
            Self::Seal => seal::write_ciphertext(out, params, ciphertext, label),
            Self::TenSeal(input) => tenseal::write_vector(out, (params, ciphertext, label), *input),
            Self::OpenFhe(preamble) => preamble.write(out, params, ciphertext),
        }
    }
}

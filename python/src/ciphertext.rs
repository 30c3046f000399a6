//! Ciphertexts, with all that their files would say of them.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use keyloom::files::{Lengths, Provenance};
use keyloom::{Diagnostic, Shape, ckks};
use pyo3::prelude::*;

use crate::job::Job;
use crate::params::Params;
use crate::storage::{Origin, store};

/// How many numbers were encrypted, and how many a program declares.
type LengthPair = (Option<usize>, Option<usize>);

#[pyclass(frozen, from_py_object, module = "keyloom._native")]
#[derive(Clone)]
pub struct Ciphertext {
    pub params: Params,
    pub value: Arc<ckks::Ciphertext>,
    pub lengths: Lengths,
    pub files: Provenance,
    /// Why its values, while they were in the clear, did not suit an input of that name. This tells
    /// of the values, so it is never saved or pickled.
    pub objections: BTreeMap<String, Diagnostic>,
}

/// What a program takes from an input's ciphertext, where it doesn't state that itself.
#[derive(Clone, Copy)]
pub struct Given {
    pub shape: Shape,
    /// Only that of one of TenSEAL's vectors, whose values repeat through the slots.
    pub length: Option<usize>,
}

impl Ciphertext {
    pub fn given(&self) -> Given {
        let length = self.lengths.declared.or(self.lengths.encrypted);
        Given {
            shape: Shape::of(&self.value),
            length: length.filter(|_| self.params.set.is_for_vectors()),
        }
    }
}

#[pymethods]
impl Ciphertext {
    /// A pickle passes the `lengths`, for which other libraries' formats have no room.
    #[staticmethod]
    fn load(origin: Origin, params: Params, lengths: Option<LengthPair>) -> Job {
        Job::spawn(move |_| {
            let mut files = params.files.clone();
            let (value, recorded) = origin.read(&mut files, |files, path| {
                files.read_ciphertext(path, &params.set)
            })?;
            let given = lengths.map(|(encrypted, declared)| Lengths::new(encrypted, declared));
            Ok(Self {
                params,
                value: value.into(),
                lengths: given.unwrap_or(recorded),
                files,
                objections: BTreeMap::new(),
            })
        })
    }

    fn store(&self, path: Option<PathBuf>) -> Job {
        let this = self.clone();
        Job::spawn(move |_| {
            store(path, |out| {
                (this.files).write_ciphertext_to(out, &this.params.set, &this.value, this.lengths)
            })
        })
    }

    #[getter]
    fn level(&self) -> usize {
        self.value.level().0
    }

    #[getter]
    fn scale(&self) -> f64 {
        self.value.scale()
    }

    #[getter]
    fn lengths(&self) -> LengthPair {
        (self.lengths.encrypted, self.lengths.declared)
    }
}

//! Ciphertexts, with all that their files would say of them.

use std::path::PathBuf;

use keyloom::Encrypted;
use keyloom::files::Lengths;
use pyo3::prelude::*;

use crate::job::Job;
use crate::params::Params;
use crate::storage::{Origin, store};

/// How many numbers were encrypted, and how many a program declares.
type LengthPair = (Option<usize>, Option<usize>);

#[pyclass(frozen, from_py_object, module = "keyloom._native")]
#[derive(Clone)]
pub struct Ciphertext(pub Encrypted);

#[pymethods]
impl Ciphertext {
    /// A pickle passes the `lengths`, for which other libraries' formats have no room.
    #[staticmethod]
    fn load(origin: Origin, params: Params, lengths: Option<LengthPair>) -> Job {
        Job::spawn(move |_| {
            let read = Encrypted::read(origin, &params.setup)?;
            Ok(Self(match lengths {
                Some((encrypted, declared)) => read.with_lengths(Lengths::new(encrypted, declared)),
                None => read,
            }))
        })
    }

    fn store(&self, path: Option<PathBuf>) -> Job {
        let encrypted = self.0.clone();
        Job::spawn(move |_| store(path, |out| encrypted.write(out)))
    }

    #[getter]
    fn level(&self) -> usize {
        self.0.ciphertext().level().0
    }

    #[getter]
    fn scale(&self) -> f64 {
        self.0.ciphertext().scale()
    }

    #[getter]
    fn lengths(&self) -> LengthPair {
        (self.0.lengths().encrypted, self.0.lengths().declared)
    }
}

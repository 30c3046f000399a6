//! Ciphertexts, with all that their files would say of them.

use std::hash::{DefaultHasher, Hash, Hasher};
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
        self.0.level_and_scale().level.0
    }

    #[getter]
    fn scale(&self) -> f64 {
        self.0.level_and_scale().scale
    }

    #[getter]
    fn shape(&self) -> Option<Vec<usize>> {
        Some(self.0.layout()?.shape().to_vec())
    }

    #[getter]
    fn ciphertexts(&self) -> usize {
        self.0.ciphertexts().len()
    }

    /// A hash of all that a program is built for: the length, the levels, the scales and the layout.
    fn form(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.0.lengths().known().hash(&mut hasher);
        for (part, ciphertext) in self.0.ciphertexts().iter().enumerate() {
            (ciphertext.level().0, ciphertext.scale().to_bits()).hash(&mut hasher);
            let slots = self.0.layout().map(|layout| layout.slots(part));
            slots
                .into_iter()
                .flatten()
                .for_each(|index| index.hash(&mut hasher));
        }
        hasher.finish()
    }

    #[getter]
    fn lengths(&self) -> LengthPair {
        (self.0.lengths().encrypted, self.0.lengths().declared)
    }
}

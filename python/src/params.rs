//! Parameter sets.

use std::path::PathBuf;
use std::sync::Arc;

use keyloom::ckks;
use keyloom::{Setup, SetupOptions, files};
use pyo3::prelude::*;

use crate::errors::guard;
use crate::job::Job;
use crate::storage::{Origin, store};

#[pyclass(frozen, from_py_object, module = "keyloom._native")]
#[derive(Clone)]
pub struct Params {
    pub setup: Setup,
    /// A file that gives this set again.
    contents: Arc<[u8]>,
}

impl Params {
    pub fn set(&self) -> &ckks::Params {
        self.setup.params()
    }
}

#[pymethods]
impl Params {
    /// A file's name may be a preset's. The `samples` show what OpenFHE's context leaves open.
    #[staticmethod]
    fn load(
        origin: Origin,
        insecure: bool,
        openfhe: Option<String>,
        key_tag: Option<String>,
        samples: Vec<Origin>,
    ) -> Job {
        Job::spawn(move |watch| {
            watch.begin("Reading the parameters");
            let (origin, mut options) = (files::Origin::from(origin), SetupOptions::default());
            (options.insecure, options.openfhe, options.key_tag) = (insecure, openfhe, key_tag);
            options.samples.extend(samples.into_iter().map(Into::into));
            let setup = Setup::read(origin.clone(), &options)?;
            let set = setup.params().clone();
            // A ciphertext may have other slots than its context, and then only it gives the set again.
            let has_the_slots = |origin: &&files::Origin| {
                let alone = Setup::read((*origin).clone(), &setup.options());
                alone.is_ok_and(|alone| alone.require(&set, "it").is_ok())
            };
            let mut candidates = std::iter::once(&origin).chain(&options.samples);
            let source = match options.samples.is_empty() {
                true => &origin,
                false => candidates.find(has_the_slots).unwrap_or(&origin),
            };
            let contents = match ckks::Params::preset_text(set.name()) {
                Some(text) if source.path().is_some() => text.as_bytes().into(),
                _ => source.contents()?,
            };
            watch.warn(set.warnings().iter().cloned());
            Ok(Self { setup, contents })
        })
    }

    #[staticmethod]
    fn presets() -> Vec<&'static str> {
        ckks::Params::presets().collect()
    }

    #[getter]
    fn name(&self) -> &str {
        self.set().name()
    }

    #[getter]
    fn slots(&self) -> usize {
        self.set().slots()
    }

    #[getter]
    fn levels(&self) -> usize {
        self.set().fresh_level().0
    }

    /// OpenFHE's release and key tag, which a pickle needs beside the file.
    #[getter]
    fn openfhe(&self) -> (Option<String>, Option<String>) {
        let options = self.setup.options();
        (options.openfhe, options.key_tag)
    }

    fn refuse_secret(&self, py: Python<'_>) -> PyResult<()> {
        guard(py, || Ok(self.setup.provenance().refuse_secret()?))
    }

    fn store(&self, path: Option<PathBuf>) -> Job {
        let this = self.clone();
        Job::spawn(move |_| {
            this.setup.provenance().refuse_secret()?;
            store(path, |out| out.write_all(&this.contents))
        })
    }

    fn report(&self) -> Job {
        let set = self.set().clone();
        Job::spawn(move |_| Ok(set.report().to_string()))
    }
}

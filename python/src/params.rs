//! Parameter sets.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use keyloom::Diagnostic;
use keyloom::ckks::{self, Context};
use keyloom::files::Provenance;
use pyo3::prelude::*;

use crate::job::Job;
use crate::storage::{Origin, store};

/// A set, and what the files that are made under it inherit from its own.
#[pyclass(frozen, from_py_object, module = "keyloom._native")]
#[derive(Clone)]
pub struct Params {
    pub set: ckks::Params,
    pub files: Provenance,
    /// A file that gives this set again.
    contents: Arc<[u8]>,
    context: Arc<OnceLock<Context>>,
}

impl Params {
    pub fn context(&self) -> &Context {
        self.context.get_or_init(|| Context::new(self.set.clone()))
    }

    /// Files are checked as they are read. This is for what was made or read under another set.
    pub fn require(&self, wanted: &ckks::Params, what: &str) -> Result<(), Diagnostic> {
        if self.set.identity() == wanted.identity() {
            return Ok(());
        }
        Err(Diagnostic::new(format!(
            "{what} was made with `{}`, and these parameters are `{}`: the primes or digits differ",
            self.set.name(),
            wanted.name()
        ))
        .help("use the same parameters for the keys, the ciphertexts and the program"))
    }
}

#[pymethods]
impl Params {
    /// A file's name may be a preset's.
    #[staticmethod]
    fn load(origin: Origin, insecure: bool) -> Job {
        Job::spawn(move |watch| {
            watch.begin("Reading the parameters");
            let mut files = Provenance::default();
            let name = origin.name();
            let set = origin.read(&mut files, |files, _| files.load_params(&name, insecure))?;
            let contents = match &origin {
                Origin::Bytes(_, bytes) => bytes[..].into(),
                Origin::File(path) => match ckks::Params::preset_text(set.name()) {
                    Some(text) => text.as_bytes().into(),
                    None => std::fs::read(path)?.into(),
                },
            };
            watch.warn(set.warnings().iter().cloned());
            Ok(Self {
                set,
                files,
                contents,
                context: Arc::default(),
            })
        })
    }

    #[staticmethod]
    fn presets() -> Vec<&'static str> {
        ckks::Params::presets().collect()
    }

    #[getter]
    fn name(&self) -> &str {
        self.set.name()
    }

    #[getter]
    fn slots(&self) -> usize {
        self.set.slots()
    }

    #[getter]
    fn levels(&self) -> usize {
        self.set.fresh_level().0
    }

    fn store(&self, path: Option<PathBuf>) -> Job {
        let contents = self.contents.clone();
        Job::spawn(move |_| store(path, |out| out.write_all(&contents)))
    }

    fn report(&self) -> Job {
        let set = self.set.clone();
        Job::spawn(move |_| Ok(set.report().to_string()))
    }
}

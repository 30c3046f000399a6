//! Parameter sets.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use keyloom::Diagnostic;
use keyloom::ckks::{self, Context};
use keyloom::files::Provenance;
use pyo3::prelude::*;

use crate::errors::guard;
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
        if is_alike(&self.set, wanted) {
            return Ok(());
        }
        Err(Diagnostic::new(format!(
            "{what} was made with `{}`, and these parameters are `{}`: the primes, digits, slots or conventions differ",
            self.set.name(),
            wanted.name()
        ))
        .help("use the same parameters for the keys, the ciphertexts and the program"))
    }
}

fn is_alike(a: &ckks::Params, b: &ckks::Params) -> bool {
    (a.identity(), a.slots()) == (b.identity(), b.slots())
}

/// The release of OpenFHE that a set follows.
fn release(set: &ckks::Params) -> Option<String> {
    let name = serde_json::to_value(set.conventions()).ok()?;
    Some(name.as_str()?.strip_prefix("openfhe-")?.to_owned())
}

fn read(
    origin: &Origin,
    insecure: bool,
    openfhe: Option<&str>,
    samples: &[Origin],
) -> Result<(ckks::Params, Provenance), Diagnostic> {
    let mut files = Provenance::default();
    if let Some(release) = openfhe {
        files.follow_openfhe(release)?;
    }
    for sample in samples {
        sample.read(&mut files, Provenance::survey);
    }
    let name = origin.name();
    let set = origin.read(&mut files, |files, _| files.load_params(&name, insecure))?;
    Ok((set, files))
}

#[pymethods]
impl Params {
    /// A file's name may be a preset's. The `samples` show what OpenFHE's context leaves open.
    #[staticmethod]
    fn load(origin: Origin, insecure: bool, openfhe: Option<String>, samples: Vec<Origin>) -> Job {
        Job::spawn(move |watch| {
            watch.begin("Reading the parameters");
            let (set, files) = read(&origin, insecure, openfhe.as_deref(), &samples)?;
            // A ciphertext may have other slots than its context, and then only it gives the set again.
            let has_the_slots = |origin: &&Origin| {
                let alone = read(origin, true, release(&set).as_deref(), &[]);
                alone.is_ok_and(|(alone, _)| is_alike(&alone, &set))
            };
            let mut candidates = std::iter::once(&origin).chain(&samples);
            let source = match samples.is_empty() {
                true => &origin,
                false => candidates.find(has_the_slots).unwrap_or(&origin),
            };
            let contents = match ckks::Params::preset_text(set.name()) {
                Some(text) if matches!(source, Origin::File(_)) => text.as_bytes().into(),
                _ => source.contents()?,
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

    #[getter]
    fn openfhe(&self) -> Option<String> {
        release(&self.set)
    }

    fn refuse_secret(&self, py: Python<'_>) -> PyResult<()> {
        guard(py, || Ok(self.files.refuse_secret()?))
    }

    fn store(&self, path: Option<PathBuf>) -> Job {
        let this = self.clone();
        Job::spawn(move |_| {
            this.files.refuse_secret()?;
            store(path, |out| out.write_all(&this.contents))
        })
    }

    fn report(&self) -> Job {
        let set = self.set.clone();
        Job::spawn(move |_| Ok(set.report().to_string()))
    }
}

//! A parameter set, with what is known of the files that go with it.

use std::sync::{Arc, OnceLock};

use keyloom_ckks::{Context, Params};
use keyloom_compiler::Program;
use keyloom_formats::{Origin, Provenance};
use keyloom_input::Diagnostic;

use crate::memory;

/// Parameters, and what the keys and ciphertexts under them inherit from the parameters' file.
#[derive(Clone, Debug)]
pub struct Setup {
    params: Params,
    pub(crate) provenance: Provenance,
    /// Its tables take long to make, so all copies share it.
    context: Arc<OnceLock<Arc<Context>>>,
}

/// What a library's context leaves open.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SetupOptions {
    /// Accepts a library's parameters that are below 128-bit security.
    pub insecure: bool,
    /// The release of OpenFHE whose bits are wanted, such as `1.5`. By default, the latest that the files allow.
    pub openfhe: Option<String>,
    /// Ciphertexts and keys that will be read later. OpenFHE's show their release, slots and key tag.
    pub samples: Vec<Origin>,
    /// The tag of the keys to take from OpenFHE's files. By default, that of the first ciphertext among the samples.
    pub key_tag: Option<String>,
}

impl Setup {
    /// Reads a preset, a TOML file, or a library's parameters or context.
    pub fn read(origin: impl Into<Origin>, options: &SetupOptions) -> Result<Self, Diagnostic> {
        let mut provenance = Provenance::default();
        if let Some(release) = &options.openfhe {
            provenance.follow_openfhe(release)?;
        }
        if let Some(tag) = &options.key_tag {
            provenance.prefer_key_tag(tag);
        }
        for sample in &options.samples {
            provenance.survey_from(sample);
        }
        let params = provenance.params_from(&origin.into(), options.insecure)?;
        Ok(Self {
            provenance,
            ..params.into()
        })
    }

    /// The parameters.
    pub fn params(&self) -> &Params {
        &self.params
    }

    /// What its files have shown: their secret, and the form that ciphertexts are written in.
    pub fn provenance(&self) -> &Provenance {
        &self.provenance
    }

    /// The options under which its file alone gives this setup again.
    #[doc(hidden)]
    pub fn options(&self) -> SetupOptions {
        SetupOptions {
            insecure: true,
            openfhe: self
                .provenance
                .openfhe_release(&self.params)
                .map(str::to_owned),
            samples: Vec::new(),
            key_tag: self.provenance.key_tag().map(str::to_owned),
        }
    }

    /// Refuses other parameters than those `wanted`. `what` names the thing that has this setup.
    #[doc(hidden)]
    pub fn require(&self, wanted: &Params, what: &str) -> Result<(), Diagnostic> {
        let own = &self.params;
        if (own.identity(), own.slots()) == (wanted.identity(), wanted.slots()) {
            return Ok(());
        }
        Err(Diagnostic::new(format!(
            "{what} was made with `{}`, and these parameters are `{}`: the primes, digits, slots or conventions differ",
            own.name(),
            wanted.name()
        ))
        .help("use the same parameters for the keys, the ciphertexts and the program"))
    }

    pub(crate) fn of_program(program: &Program) -> Self {
        Self {
            context: Arc::new(Arc::clone(program.context()).into()),
            ..program.params().clone().into()
        }
    }

    pub(crate) fn context(&self) -> &Context {
        self.context
            .get_or_init(|| Context::new(self.params.clone()).into())
    }

    /// Reads an object, and gives it with a setup that has taken in what its file says.
    pub(crate) fn read_with<T>(
        &self,
        read: impl FnOnce(&mut Provenance, &Params) -> Result<T, Diagnostic>,
    ) -> Result<(T, Self), Diagnostic> {
        memory::for_one_object("reading a key or a ciphertext", &self.params)?;
        let mut own = self.clone();
        Ok((read(&mut own.provenance, &self.params)?, own))
    }

    /// Takes in another object's files, unless they belong to another secret.
    pub(crate) fn join(&mut self, other: &Self) -> Result<(), Diagnostic> {
        self.provenance.join(other.provenance.clone())
    }
}

impl From<Params> for Setup {
    fn from(params: Params) -> Self {
        Self {
            params,
            provenance: Provenance::default(),
            context: Arc::default(),
        }
    }
}

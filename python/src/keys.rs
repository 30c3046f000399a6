//! The three kinds of key, and what each does.

use std::path::PathBuf;

use keyloom::keys::{self, Entropy, KeyFolder, WantedKeys};
use keyloom::{Data, Diagnostic, Encryptor};
use pyo3::prelude::*;

use crate::ciphertext::Ciphertext;
use crate::errors::guard;
use crate::job::{Job, Watch};
use crate::numbers::Values;
use crate::params::Params;
use crate::program::Program;
use crate::storage::{Origin, store};

/// With a seed, keys are those of `keygen --seed`, and ciphertexts those of `encrypt --seed`.
#[pyclass(frozen, from_py_object, module = "keyloom._native")]
#[derive(Clone)]
pub struct Randomness(Entropy);

#[pymethods]
impl Randomness {
    #[new]
    fn new(py: Python<'_>, seed: Option<u64>) -> PyResult<Self> {
        guard(py, || Ok(Self(Entropy::new(seed)?)))
    }
}

#[pyclass(frozen, from_py_object, module = "keyloom._native")]
#[derive(Clone)]
pub struct SecretKey(keys::SecretKey);

#[pymethods]
impl SecretKey {
    #[staticmethod]
    fn generate(params: Params, randomness: Randomness) -> Job {
        Job::spawn(move |watch| {
            watch.begin("Making a secret key");
            Ok(Self(keys::SecretKey::generate(
                &params.setup,
                &randomness.0,
            )?))
        })
    }

    #[staticmethod]
    fn load(origin: Origin, params: Params) -> Job {
        Job::spawn(move |_| Ok(Self(keys::SecretKey::read(origin, &params.setup)?)))
    }

    fn store(&self, path: Option<PathBuf>) -> Job {
        let key = self.0.clone();
        Job::spawn(move |_| match path {
            Some(path) => key.save(&path).map(|()| Vec::new()),
            None => store(None, |out| key.write(out)),
        })
    }

    fn check(&self, py: Python<'_>, params: Params, public: Option<PublicKey>) -> PyResult<()> {
        guard(py, || {
            Ok(self
                .0
                .check(params.set(), public.as_ref().map(|key| &key.0))?)
        })
    }

    fn public_key(&self, randomness: Randomness) -> Job {
        let key = self.0.clone();
        Job::spawn(move |watch| {
            watch.begin("Making a public key");
            Ok(PublicKey(key.public_key(&randomness.0)))
        })
    }

    fn eval_keys(&self, program: Program, randomness: Randomness) -> Job {
        let key = self.0.clone();
        Job::spawn(move |_| {
            let ids = WantedKeys::of(&program.0).ids(program.0.params());
            Ok(EvalKeys(key.eval_keys(ids, &randomness.0)?))
        })
    }

    fn read_to_decrypt(&self, origin: Origin) -> Job {
        let key = self.0.clone();
        Job::spawn(move |_| Ok(Ciphertext(key.read_to_decrypt(origin)?)))
    }

    fn decrypt(&self, ciphertext: Ciphertext) -> Job {
        let key = self.0.clone();
        Job::spawn(move |watch| {
            watch.begin("Decrypting");
            Ok(Values(key.decrypt(&ciphertext.0)?.into()))
        })
    }
}

#[pyclass(frozen, from_py_object, module = "keyloom._native")]
#[derive(Clone)]
pub struct PublicKey(keys::PublicKey);

#[pymethods]
impl PublicKey {
    #[staticmethod]
    fn load(origin: Origin, params: Params) -> Job {
        Job::spawn(move |_| Ok(Self(keys::PublicKey::read(origin, &params.setup)?)))
    }

    fn store(&self, path: Option<PathBuf>) -> Job {
        let key = self.0.clone();
        Job::spawn(move |_| store(path, |out| key.write(out)))
    }

    /// The ciphertexts of these inputs, in their order. Each has a name, values and a shape.
    fn encrypt(
        &self,
        program: Program,
        inputs: Vec<(String, Values, Vec<usize>)>,
        randomness: Randomness,
    ) -> Job {
        let key = self.0.clone();
        Job::spawn(move |watch| {
            watch.begin_counting("Encrypting", "inputs", inputs.len() as u64);
            let encryptor = Encryptor::new(program.0, key, randomness.0)?;
            let data = inputs.into_iter().map(|(name, values, shape)| {
                (name, Data::new(values.0.iter().copied()).with_shape(&shape))
            });
            let data: Vec<_> = data.collect();
            let encryption = encryptor.encrypt(&data)?;
            watch.warn(encryption.warnings().iter().cloned());
            let ciphertexts = encryption.map(|input| {
                watch.advance();
                watch
                    .check()
                    .and(input)
                    .map(|(_, encrypted)| Ciphertext(encrypted))
            });
            Ok(ciphertexts.collect::<Result<Vec<_>, _>>()?)
        })
    }

    fn encrypt_for_any(&self, program: Program, values: Values, randomness: Randomness) -> Job {
        let key = self.0.clone();
        Job::spawn(move |watch| {
            watch.begin("Encrypting");
            let encryptor = Encryptor::new(program.0, key, randomness.0)?;
            let (encrypted, warnings) =
                encryptor.encrypt_for_any(&Data::new(values.0.iter().copied()))?;
            watch.warn(warnings);
            Ok(Ciphertext(encrypted))
        })
    }
}

#[pyclass(frozen, from_py_object, module = "keyloom._native")]
#[derive(Clone)]
pub struct EvalKeys(pub keys::EvalKeys);

#[pymethods]
impl EvalKeys {
    #[staticmethod]
    fn load(origins: Vec<Origin>, params: Params) -> Job {
        Job::spawn(move |watch| {
            watch.begin("Reading the evaluation keys");
            let wanted = origins.into_iter().take_while(|_| watch.check().is_ok());
            let keys = keys::EvalKeys::read(wanted, &params.setup)?;
            Ok(watch.check().map(|()| Self(keys))?)
        })
    }

    fn store(&self, path: Option<PathBuf>) -> Job {
        let keys = self.0.clone();
        Job::spawn(move |watch| store(path, |out| keys.write(out, &mut key_progress(watch))))
    }

    fn names(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        guard(py, || Ok(self.0.names()))
    }
}

fn key_progress(watch: &Watch) -> impl FnMut(usize, usize) -> Result<(), Diagnostic> {
    |done, total| {
        watch.begin_counting("Writing evaluation keys", "keys", total as u64);
        watch.reach(done as u64);
        watch.check()
    }
}

#[pyfunction]
pub fn save_folder(folder: PathBuf, secret: SecretKey, public: PublicKey, eval: EvalKeys) -> Job {
    Job::spawn(move |watch| {
        KeyFolder::new(folder).create(&secret.0, &public.0, &eval.0, &mut key_progress(watch))
    })
}

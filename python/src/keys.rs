//! The three kinds of key, and what each does.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use keyloom::ckks::{self, HybridKey, KeyId, Level};
use keyloom::files::{Fingerprint, KeyFolder, Lengths, Provenance};
use keyloom::{Diagnostic, Shape, check_values, decrypt_or_refuse};
use keyloom_input::{Batch, check_writable, write_secret};
use pyo3::prelude::*;

use crate::ciphertext::Ciphertext;
use crate::errors::guard;
use crate::job::{Job, Watch, lock};
use crate::numbers::Values;
use crate::params::Params;
use crate::program::Program;
use crate::storage::{Origin, require_vacant, store};

/// With a seed, keys are those of `keygen --seed`, and ciphertexts those of `encrypt --seed`.
#[pyclass(frozen, from_py_object, module = "keyloom._native")]
#[derive(Clone)]
pub struct Randomness {
    keys: Arc<ckks::Randomness>,
    /// With no seed each encryption asks the system, or forked processes would repeat each other.
    encryptions: Option<Arc<Mutex<ckks::Randomness>>>,
}

#[pymethods]
impl Randomness {
    #[new]
    fn new(py: Python<'_>, seed: Option<u64>) -> PyResult<Self> {
        guard(py, || {
            Ok(Self {
                keys: ckks::Randomness::new(seed)?.into(),
                encryptions: seed.map(|seed| Mutex::new(ckks::Randomness::from_seed(seed)).into()),
            })
        })
    }
}

#[pyclass(frozen, from_py_object, module = "keyloom._native")]
#[derive(Clone)]
pub struct SecretKey {
    params: Params,
    key: Arc<ckks::SecretKey>,
    files: Provenance,
    name: String,
}

#[pymethods]
impl SecretKey {
    #[staticmethod]
    fn generate(params: Params, randomness: Randomness) -> Job {
        Job::spawn(move |watch| {
            watch.begin("Making a secret key");
            let key = params.context().secret_key(&randomness.keys);
            let name = format!(
                "<secret {:.8}>",
                Fingerprint::of(&params.set, &key).to_string()
            );
            let mut files = params.files.clone();
            files.join(Provenance::of_secret(&name, &params.set, &key))?;
            Ok(Self {
                params,
                key: key.into(),
                files,
                name,
            })
        })
    }

    #[staticmethod]
    fn load(origin: Origin, params: Params) -> Job {
        Job::spawn(move |_| {
            let mut files = params.files.clone();
            let key = origin.read(&mut files, |files, path| {
                files.read_secret_key(path, &params.set)
            })?;
            Ok(Self {
                params,
                key: key.into(),
                files,
                name: origin.name(),
            })
        })
    }

    fn store(&self, path: Option<PathBuf>) -> Job {
        let this = self.clone();
        Job::spawn(move |_| {
            let bytes = store(None, |out| this.write(out))?;
            match path {
                Some(path) => {
                    require_vacant(&path, "choose another name")?;
                    check_writable(&path)?;
                    Ok(write_secret(path, bytes).map(|()| Vec::new())?)
                }
                None => Ok(bytes),
            }
        })
    }

    /// Refuses other parameters, and a public key that is known to be another secret's.
    fn check(&self, py: Python<'_>, params: Params, public: Option<PublicKey>) -> PyResult<()> {
        guard(py, || {
            self.params.require(&params.set, "the secret key")?;
            let others = public.map(|key| key.files).unwrap_or_default();
            Ok(self.files.clone().join(others)?)
        })
    }

    fn public_key(&self, randomness: Randomness) -> Job {
        let this = self.clone();
        Job::spawn(move |watch| {
            watch.begin("Making a public key");
            let key = this
                .params
                .context()
                .public_key(&this.key, &randomness.keys);
            Ok(PublicKey {
                params: this.params,
                key: key.into(),
                files: this.files,
                original: None,
            })
        })
    }

    /// Those that `keygen --for` makes.
    fn eval_keys(&self, program: Program, randomness: Randomness) -> Job {
        let this = self.clone();
        Job::spawn(move |_| {
            let mut ids = program.0.keys();
            if !this.params.set.wide_p().is_empty() {
                ids.insert(KeyId::Relinearise);
            }
            Ok(EvalKeys {
                params: this.params,
                ids,
                supply: Supply::Made(this.key, randomness.keys),
                files: this.files,
            })
        })
    }

    /// Takes a ciphertext that isn't relinearised too. The result may tell of the secret, so it is
    /// only for `decrypt`.
    fn read_to_decrypt(&self, origin: Origin) -> Job {
        let mut this = self.clone();
        Job::spawn(move |_| {
            let (value, lengths) = origin.read(&mut this.files, |files, path| {
                files.read_to_decrypt(path, this.params.context(), &this.key)
            })?;
            Ok(Ciphertext {
                params: this.params,
                value: value.into(),
                lengths,
                files: this.files,
                objections: BTreeMap::new(),
            })
        })
    }

    /// Every slot.
    fn decrypt(&self, ciphertext: Ciphertext) -> Job {
        let mut this = self.clone();
        Job::spawn(move |watch| {
            watch.begin("Decrypting");
            ciphertext
                .params
                .require(&this.params.set, "the ciphertext")?;
            this.files.join(ciphertext.files)?;
            let (context, key) = (this.params.context(), (&*this.key, this.name.as_ref()));
            let plaintext = decrypt_or_refuse(context, key, &ciphertext.value)?;
            Ok(Values(context.decode_complex(&plaintext).into()))
        })
    }
}

impl SecretKey {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        Provenance::write_secret_key_to(out, &self.params.set, &self.key)
    }
}

#[pyclass(frozen, from_py_object, module = "keyloom._native")]
#[derive(Clone)]
pub struct PublicKey {
    params: Params,
    key: Arc<ckks::PublicKey>,
    files: Provenance,
    /// OpenFHE's file. Ciphertexts copy its context and tag, for which Keyloom's format has no room.
    original: Option<Arc<[u8]>>,
}

#[pymethods]
impl PublicKey {
    #[staticmethod]
    fn load(origin: Origin, params: Params) -> Job {
        Job::spawn(move |_| {
            let mut files = params.files.clone();
            let key = origin.read(&mut files, |files, path| {
                files.read_public_key(path, &params.set)
            })?;
            let original = params.set.scaling().map(|_| origin.contents());
            Ok(Self {
                original: original.transpose()?,
                params,
                key: key.into(),
                files,
            })
        })
    }

    fn store(&self, path: Option<PathBuf>) -> Job {
        let this = self.clone();
        Job::spawn(move |_| store(path, |out| this.write(out)))
    }

    /// Encrypts for the first of the inputs `wanted` that takes these values. The ciphertext
    /// remembers which of them and of the `others` don't.
    fn encrypt(
        &self,
        program: Program,
        values: Values,
        wanted: Vec<String>,
        others: Vec<String>,
        randomness: Randomness,
    ) -> Job {
        let this = self.clone();
        Job::spawn(move |watch| {
            watch.begin("Encrypting");
            this.params.require(program.0.params(), "the public key")?;
            let declarations: BTreeMap<_, _> = program.0.declared_inputs().collect();
            let objection = |name: &String| {
                let fault = check_values(name, &declarations[name.as_str()], &values.0, &[]);
                Some((name.clone(), fault.err()?))
            };
            let mut objections: BTreeMap<_, _> =
                wanted.iter().chain(&others).filter_map(objection).collect();
            let Some(name) = wanted.iter().find(|name| !objections.contains_key(*name)) else {
                let first = wanted.first().and_then(|name| objections.remove(name));
                return Err(first
                    .unwrap_or(Diagnostic::new("the program has no input"))
                    .into());
            };

            let (context, declaration) = (this.params.context(), &declarations[name.as_str()]);
            let Shape { level, scale } =
                declaration.shape.unwrap_or(Shape::fresh(&this.params.set));
            let plaintext = context.encode_input(&values.0, level, scale)?;
            let value = match &randomness.encryptions {
                Some(seeded) => context.encrypt(&this.key, &plaintext, &mut lock(seeded)),
                None => context.encrypt(&this.key, &plaintext, &mut ckks::Randomness::from_os()?),
            };
            Ok(Ciphertext {
                value: value.into(),
                lengths: Lengths::new(Some(values.0.len()), declaration.length),
                params: this.params.clone(),
                files: this.files,
                objections,
            })
        })
    }
}

impl PublicKey {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        match &self.original {
            Some(bytes) => out.write_all(bytes),
            None => (self.files).write_public_key_to(out, &self.params.set, &self.key),
        }
    }
}

#[derive(Clone)]
enum Supply {
    Read(Arc<BTreeMap<KeyId, HybridKey>>),
    /// Each key is made when it is asked for, and not kept: together they can fill a card.
    Made(Arc<ckks::SecretKey>, Arc<ckks::Randomness>),
}

#[pyclass(frozen, from_py_object, module = "keyloom._native")]
#[derive(Clone)]
pub struct EvalKeys {
    pub params: Params,
    pub ids: BTreeSet<KeyId>,
    pub files: Provenance,
    supply: Supply,
}

#[pymethods]
impl EvalKeys {
    /// Where two files have the same key, the later one wins.
    #[staticmethod]
    fn load(origins: Vec<Origin>, params: Params) -> Job {
        Job::spawn(move |watch| {
            watch.begin("Reading the evaluation keys");
            let (mut files, mut keys) = (params.files.clone(), BTreeMap::new());
            for origin in origins {
                watch.check()?;
                keys.append(&mut origin.read(&mut files, |files, path| {
                    files.read_keys(&[path], &params.set)
                })?);
            }
            Ok(Self {
                params,
                ids: keys.keys().copied().collect(),
                files,
                supply: Supply::Read(keys.into()),
            })
        })
    }

    fn store(&self, path: Option<PathBuf>) -> Job {
        let this = self.clone();
        Job::spawn(move |watch| store(path, |out| this.write(out, watch)))
    }

    fn names(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        let name = |&id| self.params.set.describe_key(id);
        guard(py, || Ok(self.ids.iter().map(name).collect()))
    }
}

impl EvalKeys {
    /// The key, or at least as much of it as serves up to `level`.
    pub fn key(&self, id: KeyId, level: Level) -> Option<Cow<'_, HybridKey>> {
        match &self.supply {
            Supply::Read(keys) => keys.get(&id).map(Cow::Borrowed),
            Supply::Made(secret, randomness) => self.ids.contains(&id).then(|| {
                let context = self.params.context();
                Cow::Owned(context.hybrid_key_up_to(level, secret, id, randomness))
            }),
        }
    }

    fn write(&self, out: &mut dyn Write, watch: &Watch) -> io::Result<()> {
        watch.begin_counting("Writing evaluation keys", "keys", self.ids.len() as u64);
        let keys = self.ids.iter().enumerate().map(|(index, &id)| {
            watch.reach(index as u64);
            watch.check().map_err(io::Error::other)?;
            let key = self.key(id, self.params.set.top_level());
            Ok((id, key.expect("it has each key that it lists")))
        });
        self.files.write_keys_to(out, &self.params.set, keys)
    }
}

/// Writes the three files of `keygen`, or after a failure none.
#[pyfunction]
pub fn save_folder(folder: PathBuf, secret: SecretKey, public: PublicKey, eval: EvalKeys) -> Job {
    Job::spawn(move |watch| {
        let paths = KeyFolder::paths(&folder);
        for path in &paths {
            require_vacant(path, "choose another folder")?;
        }
        let ([secret_path, public_path, eval_path], mut batch) = (paths, Batch::default());
        batch.make_folder(&folder)?;
        // The secret comes after the slow part, so that killing the process leaves no copy of it.
        batch.create(&eval_path, Batch::SHARED, |out| eval.write(out, watch))?;
        batch.create(&public_path, Batch::SHARED, |out| public.write(out))?;
        batch.create(&secret_path, Batch::PRIVATE, |out| secret.write(out))?;
        watch.check()?;
        Ok(batch.commit()?)
    })
}

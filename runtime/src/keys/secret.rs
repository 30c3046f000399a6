//! The key that decrypts.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use keyloom_ckks::{self as ckks, Ciphertext, Complex64, KeyId};
use keyloom_formats::{Fingerprint, Origin, Provenance, streams};
use keyloom_input::{Batch, Diagnostic, check_memory, check_writable};

use super::eval::Supply;
use super::{Entropy, EvalKeys, PublicKey};
use crate::{Encrypted, Setup, memory};

/// The key that decrypts, and from which the others are made.
#[derive(Clone)]
pub struct SecretKey {
    pub(crate) setup: Setup,
    pub(crate) key: Arc<ckks::SecretKey>,
    /// Its file, or what stands for that in messages.
    name: String,
}

impl SecretKey {
    /// Draws a new secret. Parameters that were read from a key or a ciphertext may belong to another.
    pub fn generate(setup: &Setup, entropy: &Entropy) -> Result<Self, Diagnostic> {
        memory::for_one_object("making keys", setup.params())?;
        let (key, mut setup) = (setup.context().secret_key(&entropy.keys), setup.clone());
        let fingerprint = Fingerprint::of(setup.params(), &key).to_string();
        let name = format!("<secret {fingerprint:.8}>");
        let own = Provenance::of_secret(&name, setup.params(), &key);
        setup.provenance.join(own)?;
        Ok(Self {
            setup,
            key: key.into(),
            name,
        })
    }

    /// Reads a secret key, or TenSEAL's context that holds one.
    pub fn read(origin: impl Into<Origin>, setup: &Setup) -> Result<Self, Diagnostic> {
        let origin = origin.into();
        let (key, setup) =
            setup.read_with(|files, params| files.secret_key_from(&origin, params))?;
        Ok(Self {
            setup,
            key: key.into(),
            name: origin.to_string(),
        })
    }

    /// Writes it in Keyloom's format.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        streams::write_secret_key(out, self.setup.params(), &self.key)
    }

    /// Writes it to a new file that only its owner can read.
    pub fn save(&self, path: &Path) -> anyhow::Result<()> {
        if path.symlink_metadata().is_ok() {
            let taken = Diagnostic::new("a file is already there, and a new key replaces none");
            return Err(taken
                .in_file(path.display())
                .help("choose another name")
                .into());
        }
        check_writable(path)?;
        let mut batch = Batch::default();
        batch.create(path, Batch::PRIVATE, |out| self.write(out))?;
        Ok(batch.commit()?)
    }

    /// What the files of this secret call it.
    pub fn fingerprint(&self) -> Fingerprint {
        Fingerprint::of(self.setup.params(), &self.key)
    }

    /// Refuses other parameters, and a public key that is known to be another secret's.
    #[doc(hidden)]
    pub fn check(
        &self,
        params: &ckks::Params,
        public: Option<&PublicKey>,
    ) -> Result<(), Diagnostic> {
        self.setup.require(params, "the secret key")?;
        public.map_or(Ok(()), |key| self.setup.clone().join(&key.setup))
    }

    /// Makes a public key.
    pub fn public_key(&self, entropy: &Entropy) -> PublicKey {
        PublicKey {
            key: self
                .setup
                .context()
                .public_key(&self.key, &entropy.keys)
                .into(),
            setup: self.setup.clone(),
            original: None,
        }
    }

    /// The evaluation keys with these names. Each is made only when it is loaded or written.
    pub fn eval_keys(
        &self,
        ids: BTreeSet<KeyId>,
        entropy: &Entropy,
    ) -> Result<EvalKeys, Diagnostic> {
        if let Some(&id) = ids.first() {
            let params = self.setup.params();
            params
                .require_switching(&format!("a key for {} is wanted", params.describe_key(id)))?;
        }
        Ok(EvalKeys {
            setup: self.setup.clone(),
            ids,
            supply: Supply::Made(Arc::clone(&self.key), entropy.clone()),
        })
    }

    /// Reads a ciphertext that need not have been relinearised. The result then depends on the
    /// secret, so it is only for [`SecretKey::decrypt`].
    pub fn read_to_decrypt(&self, origin: impl Into<Origin>) -> Result<Encrypted, Diagnostic> {
        Encrypted::read_for(&origin.into(), &self.setup, Some(&self.key))
    }

    /// Every slot of a vector, or a tensor's values in row-major order. It refuses a ciphertext of another
    /// secret, and one that is pure noise.
    ///
    /// An input's value that its program never reads may not have been encrypted, and is then NaN.
    pub fn decrypt(&self, encrypted: &Encrypted) -> Result<Vec<Complex64>, Diagnostic> {
        encrypted
            .setup
            .require(self.setup.params(), "the ciphertext")?;
        self.setup.clone().join(&encrypted.setup)?;
        let slots = |part: usize| {
            self.slots(&encrypted.ciphertexts()[part])
                .map_err(|fault| encrypted.locate(fault))
        };
        let Some(layout) = encrypted.layout() else {
            return slots(0);
        };
        let size = layout.shape().iter().product();
        check_memory("decrypting", size * size_of::<Complex64>())?;
        let mut values = vec![Complex64::from(f64::NAN); size];
        for part in 0..layout.ciphertexts() {
            for (index, slot) in layout.slots(part).zip(slots(part)?) {
                if let Some(index) = index.filter(|&index| values[index].is_nan()) {
                    values[index] = slot;
                }
            }
        }
        Ok(values)
    }

    fn slots(&self, ciphertext: &Ciphertext) -> Result<Vec<Complex64>, Diagnostic> {
        memory::for_one_object("decrypting", self.setup.params())?;
        let context = self.setup.context();
        let plaintext = context.decrypt(&self.key, ciphertext);
        if !context.is_garbage(&plaintext) {
            return Ok(context.decode_complex(&plaintext));
        }
        let noise = Diagnostic::new(format!(
            "the ciphertext decrypts to noise under `{}`: it was made or computed with another \
             secret's keys, or its values overflowed the modulus",
            self.name
        ));
        let help =
            "take all keys from one keygen, and leave enough levels for the size of the result";
        Err(noise.help(help))
    }
}

//! The owner of a secret key, with the other keys that one program needs.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io;
use std::path::Path;

use keyloom_ckks::{Ciphertext, Complex64, HybridKey, KeyId, Level, Plaintext};
use keyloom_compiler::{Keys, Program};
use keyloom_input::Diagnostic;

use crate::keys::{Entropy, EvalKeys, KeyFolder, PublicKey, SecretKey, WantedKeys};
use crate::{Data, Encrypted, Encryptor, Setup, names, unknown_name};

/// The slots of each of a program's inputs, by name. For a tensor, they are its values in row-major order.
pub type Slots = BTreeMap<String, Vec<f64>>;

/// Encrypts a program's inputs and decrypts its outputs.
///
/// It makes each switching key when that is asked for, and keeps none: together they can fill a card.
pub struct Client {
    secret: SecretKey,
    encryptor: Encryptor,
    eval_keys: EvalKeys,
    key_levels: BTreeMap<KeyId, Level>,
    warnings: Vec<Diagnostic>,
}

impl Client {
    /// The same seed gives the same keys and ciphertexts. With none, the operating system gives one.
    pub fn new(program: &Program, seed: Option<u64>) -> io::Result<Self> {
        let entropy = Entropy::new(seed)?;
        SecretKey::generate(&Setup::of_program(program), &entropy)
            .and_then(|secret| Self::with_keys(program, secret, None, entropy))
            .map_err(io::Error::other)
    }

    /// A client with a secret that exists already. With no public key, it makes one.
    pub fn with_keys(
        program: &Program,
        secret: SecretKey,
        public: Option<PublicKey>,
        entropy: Entropy,
    ) -> Result<Self, Diagnostic> {
        secret.check(program.params(), public.as_ref())?;
        let public = public.unwrap_or_else(|| secret.public_key(&entropy));
        Ok(Self {
            eval_keys: secret.eval_keys(WantedKeys::of(program).ids(program.params()), &entropy)?,
            encryptor: Encryptor::new(program.clone(), public, entropy)?,
            key_levels: program.key_levels(),
            warnings: Vec::new(),
            secret,
        })
    }

    /// Writes its three keys to a folder that has none, as `keyloom keygen` does.
    pub fn save(&self, folder: &Path) -> anyhow::Result<()> {
        let public = self.encryptor.public_key();
        KeyFolder::new(folder).create(&self.secret, public, &self.eval_keys, &mut |_, _| Ok(()))
    }

    /// The key that decrypts, also from files.
    pub fn secret_key(&self) -> &SecretKey {
        &self.secret
    }

    /// What encrypts some of the inputs at a time, or for files. It holds no secret.
    pub fn encryptor(&self) -> &Encryptor {
        &self.encryptor
    }

    /// The keys that a device needs for the program.
    pub fn eval_keys(&self) -> &EvalKeys {
        &self.eval_keys
    }

    /// Encrypts each input at the level and scale that the program takes it at.
    ///
    /// A tensor is given under its own name, with its values in row-major order, and the result has each of its ciphertexts.
    ///
    /// Values are refused unless they have the length and the range that the program declares, and
    /// if an overflow is certain. [`Client::warnings`] then has any lesser doubts.
    pub fn encrypt<T: Copy + Into<Complex64>>(
        &mut self,
        slots: &BTreeMap<String, Vec<T>>,
    ) -> Result<BTreeMap<String, Ciphertext>, Diagnostic> {
        let data = names::inputs(self.encryptor.program())
            .into_iter()
            .map(|(name, _)| {
                let missing = || Diagnostic::new(format!("the input `{name}` is missing"));
                let values = slots.get(name).ok_or_else(missing)?;
                Ok((name.to_owned(), Data::new(values.iter().copied())))
            });
        let data = data.collect::<Result<Vec<_>, Diagnostic>>()?;
        let encryption = self.encryptor.encrypt(&data)?;
        self.warnings = encryption.warnings().to_vec();
        let mut ciphertexts = BTreeMap::new();
        for input in encryption {
            let (name, input) = input?;
            ciphertexts.extend(input.into_named(&name));
        }
        Ok(ciphertexts)
    }

    /// What may go wrong with the data that [`Client::encrypt`] last took, where it is beyond the ±1
    /// that the program assumes of an input with no declared range.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The real parts of all the slots.
    pub fn decrypt(&self, ciphertext: &Ciphertext) -> Vec<f64> {
        self.secret
            .setup
            .context()
            .decode(&self.plaintext(ciphertext))
    }

    /// All the slots.
    pub fn decrypt_complex(&self, ciphertext: &Ciphertext) -> Vec<Complex64> {
        self.secret
            .setup
            .context()
            .decode_complex(&self.plaintext(ciphertext))
    }

    /// The real parts of the values of the output `name`, which is a tensor, in row-major order.
    ///
    /// `outputs` are a run's, and [`Program::tensor_outputs`] has the shape.
    pub fn decrypt_tensor(
        &self,
        outputs: &BTreeMap<String, Ciphertext>,
        name: &str,
    ) -> Result<Vec<f64>, Diagnostic> {
        let tensors = self.encryptor.program().tensor_outputs();
        let known = || Vec::from_iter(tensors.keys().map(String::as_str));
        let tensor = tensors.get(name);
        let layout = &tensor
            .ok_or_else(|| unknown_name("tensor output", name, &known()))?
            .layout;
        let parts = names::ciphertexts(name, Some(layout))
            .into_iter()
            .map(|part| {
                let missing =
                    || Diagnostic::new(format!("the outputs lack the ciphertext `{part}`"));
                outputs.get(&part).cloned().ok_or_else(missing)
            });
        let (setup, parts) = (self.secret.setup.clone(), parts.collect::<Result<_, _>>()?);
        let values = self
            .secret
            .decrypt(&Encrypted::new(setup, parts, Some(layout.clone())))?;
        Ok(values.iter().map(|value| value.re).collect())
    }

    fn plaintext(&self, ciphertext: &Ciphertext) -> Plaintext {
        self.secret
            .setup
            .context()
            .decrypt(&self.secret.key, ciphertext)
    }
}

impl Keys for Client {
    fn key(&self, id: KeyId) -> Option<Cow<'_, HybridKey>> {
        self.eval_keys.key_up_to(*self.key_levels.get(&id)?, id)
    }
}

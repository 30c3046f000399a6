//! The owner of a secret key, for runs in which one process plays both sides.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::sync::Arc;

use keyloom_ckks::{
    Ciphertext, Complex64, Context, HybridKey, KeyId, Level, Plaintext, PublicKey, Randomness,
    SecretKey,
};
use keyloom_compiler::{Declaration, Keys, Program, Shape};
use keyloom_input::Diagnostic;

use crate::declared::check_values;

/// The slots of each of a program's inputs, by name.
pub type Slots = BTreeMap<String, Vec<f64>>;

/// Encrypts a program's inputs and decrypts its outputs.
///
/// It makes each switching key when that is asked for, and keeps none: together they can fill a card.
pub struct Client {
    context: Arc<Context>,
    inputs: Vec<(String, Shape, Declaration)>,
    key_levels: BTreeMap<KeyId, Level>,
    randomness: Randomness,
    secret: SecretKey,
    public: PublicKey,
}

impl Client {
    /// The same seed gives the same keys and ciphertexts. With none, the operating system gives one.
    pub fn new(program: &Program, seed: Option<u64>) -> io::Result<Self> {
        let randomness = Randomness::new(seed)?;
        let secret = program.context().secret_key(&randomness);
        Ok(Self {
            context: Arc::clone(program.context()),
            inputs: program
                .inputs()
                .zip(program.declared_inputs())
                .map(|((name, shape), (_, declaration))| (name.to_owned(), shape, declaration))
                .collect(),
            key_levels: program.key_levels(),
            public: program.context().public_key(&secret, &randomness),
            secret,
            randomness,
        })
    }

    /// Encrypts each input at the level and scale that the program takes it at.
    ///
    /// Values are refused unless they have the length and the range that the program declares.
    pub fn encrypt<T: Copy + Into<Complex64>>(
        &mut self,
        slots: &BTreeMap<String, Vec<T>>,
    ) -> Result<BTreeMap<String, Ciphertext>, Diagnostic> {
        let (context, mut inputs) = (&self.context, BTreeMap::new());
        for (name, shape, declaration) in &self.inputs {
            let missing = || Diagnostic::new(format!("the input `{name}` is missing"));
            let values = slots.get(name).ok_or_else(missing)?;
            let values: Vec<Complex64> = values.iter().map(|&value| value.into()).collect();
            check_values(name, declaration, &values, &[])?;
            let plaintext = context.encode_input(&values, shape.level, shape.scale)?;
            let input = context.encrypt(&self.public, &plaintext, &mut self.randomness);
            inputs.insert(name.to_owned(), input);
        }
        Ok(inputs)
    }

    /// The real parts of all the slots.
    pub fn decrypt(&self, ciphertext: &Ciphertext) -> Vec<f64> {
        let context = &self.context;
        context.decode(&context.decrypt(&self.secret, ciphertext))
    }

    /// All the slots.
    pub fn decrypt_complex(&self, ciphertext: &Ciphertext) -> Vec<Complex64> {
        let context = &self.context;
        context.decode_complex(&context.decrypt(&self.secret, ciphertext))
    }
}

impl Keys for Client {
    fn key(&self, id: KeyId) -> Option<Cow<'_, HybridKey>> {
        let (context, level) = (&self.context, *self.key_levels.get(&id)?);
        let key = context.hybrid_key_up_to(level, &self.secret, id, &self.randomness);
        Some(Cow::Owned(key))
    }
}

/// Decrypts with the key from that file, unless the result is pure noise.
pub fn decrypt_or_refuse(
    context: &Context,
    (key, file): (&SecretKey, &Path),
    ciphertext: &Ciphertext,
) -> Result<Plaintext, Diagnostic> {
    let plaintext = context.decrypt(key, ciphertext);
    if !context.is_garbage(&plaintext) {
        return Ok(plaintext);
    }
    Err(Diagnostic::new(format!(
        "the ciphertext decrypts to noise under `{}`: it was made or computed with another \
         secret's keys, or its values overflowed the modulus",
        file.display()
    ))
    .help("take all keys from one keygen, and leave enough levels for the size of the result"))
}

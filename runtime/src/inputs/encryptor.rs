//! Encrypting data for a program, which it must suit.

use std::collections::BTreeMap;
use std::sync::Arc;

use keyloom_compiler::{Declaration, Program, Shape};
use keyloom_formats::Lengths;
use keyloom_input::Diagnostic;

use super::Data;
use super::declared::{check_values, unknown_name};
use crate::Encrypted;
use crate::keys::{Entropy, PublicKey};

/// Encrypts a program's inputs with a public key, each at the level and scale that the program takes it at.
///
/// Data is refused unless it has the length and the range that the program declares. Where no range is
/// declared and the data goes beyond ±1, the program's forecast is made again for that data.
#[derive(Clone)]
pub struct Encryptor {
    program: Arc<Program>,
    declarations: BTreeMap<String, Declaration>,
    key: PublicKey,
    entropy: Entropy,
}

/// Data that has passed its checks. As an iterator, it encrypts one input at a time, and gives its name too.
pub struct Encryption<'a> {
    encryptor: &'a Encryptor,
    data: std::slice::Iter<'a, (String, Data)>,
    warnings: Vec<Diagnostic>,
    objections: BTreeMap<String, Diagnostic>,
}

impl Encryptor {
    /// Refuses a key of other parameters than the program's.
    pub fn new(
        program: impl Into<Arc<Program>>,
        key: PublicKey,
        entropy: Entropy,
    ) -> Result<Self, Diagnostic> {
        let program: Arc<Program> = program.into();
        key.setup.require(program.params(), "the public key")?;
        let declarations = program
            .declared_inputs()
            .map(|(name, declared)| (name.to_owned(), declared));
        Ok(Self {
            declarations: declarations.collect(),
            program,
            key,
            entropy,
        })
    }

    /// The program.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The key.
    pub fn public_key(&self) -> &PublicKey {
        &self.key
    }

    /// Checks the data for some or all of the inputs, by name. A table's column is called `TABLE.HEADING`.
    pub fn encrypt<'a>(&'a self, data: &'a [(String, Data)]) -> Result<Encryption<'a>, Diagnostic> {
        let mut warnings = Vec::new();
        for (name, data) in data {
            warnings.extend(self.check(name, data)?);
        }
        let seen = data
            .iter()
            .map(|(name, data)| (name.as_str(), data.values()));
        warnings.extend(self.program.check_data(&seen.collect())?);
        Ok(Encryption {
            encryptor: self,
            data: data.iter(),
            warnings,
            // Comparing each of many inputs with all the others would take quadratic time.
            objections: match data {
                [(_, only)] => self.objections(only),
                _ => BTreeMap::new(),
            },
        })
    }

    /// Encrypts for whichever input takes the data, but for a table's columns. It gives its warnings too.
    pub fn encrypt_for_any(&self, data: &Data) -> Result<(Encrypted, Vec<Diagnostic>), Diagnostic> {
        let mut objections = self.objections(data);
        let takers: Vec<&str> = self
            .vectors()
            .filter(|name| !objections.contains_key(*name))
            .collect();
        let Some(first) = takers.first() else {
            let objection = self
                .vectors()
                .next()
                .and_then(|name| objections.remove(name));
            return Err(
                objection.unwrap_or(Diagnostic::new("the program has no input that is a vector"))
            );
        };
        // The forecast takes any other input with no range to be as large.
        let open = takers
            .iter()
            .find(|&&name| self.declarations[name].range.is_none());
        let seen = open.map(|&name| (name, data.values()));
        let mut warnings = match self.program.check_data(&seen.into_iter().collect()) {
            // The data may be meant for only one of the inputs that take it, so nothing is certain.
            Err(refusal) if takers.len() > 1 => vec![refusal],
            verdict => verdict?,
        };
        if let [only] = takers[..] {
            warnings.extend(self.check(only, data)?);
        }
        // A length is saved with the ciphertext, and shows a mix-up later. A range can't be.
        let saves_length = self
            .key
            .setup
            .provenance
            .saves_lengths(self.program.params());
        let hides_mix_up = |name: &&String| {
            let (count, length) = (data.values().len(), self.declarations[*name].length);
            let is_miscounted = length.is_some_and(|length| length != count)
                || self.program.check_count(name, count).is_err();
            !(saves_length && is_miscounted)
        };
        if let Some(other) = objections.keys().find(hides_mix_up) {
            let warning = Diagnostic::new(format!(
                "these values suit the input `{first}` and not `{other}`, and once their ciphertext is saved, nothing can check that it is given for the right one"
            ));
            warnings.push(warning.help("name the input when you encrypt"));
        }
        Ok((
            Encrypted {
                objections,
                ..self.seal(first, data)?
            },
            warnings,
        ))
    }

    fn check(&self, name: &str, data: &Data) -> Result<Option<Diagnostic>, Diagnostic> {
        let names = || Vec::from_iter(self.declarations.keys().map(String::as_str));
        let declaration = self
            .declarations
            .get(name)
            .ok_or_else(|| unknown_name("input", name, &names()))?;
        check_values(name, declaration, data)?;
        self.program.check_count(name, data.values().len())
    }

    /// The inputs that are no table's columns, as they were declared.
    fn vectors(&self) -> impl Iterator<Item = &str> {
        let inputs = self.program.inputs_as_declared().into_iter();
        inputs
            .filter(|(_, declared)| declared.column.is_none())
            .map(|(name, _)| name)
    }

    /// Why the data doesn't suit each of those that it doesn't.
    fn objections(&self, data: &Data) -> BTreeMap<String, Diagnostic> {
        let objection = |name: &str| Some((name.to_owned(), self.check(name, data).err()?));
        self.vectors().filter_map(objection).collect()
    }

    fn seal(&self, name: &str, data: &Data) -> Result<Encrypted, Diagnostic> {
        let declaration = &self.declarations[name];
        let shape = declaration
            .shape
            .unwrap_or(Shape::fresh(self.program.params()));
        let mut encrypted = self.key.encrypt(data, shape, &self.entropy)?;
        encrypted.lengths = Lengths::new(encrypted.lengths.encrypted, declaration.length);
        Ok(encrypted)
    }
}

impl Encryption<'_> {
    /// What may go wrong when the program runs on this data.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl Iterator for Encryption<'_> {
    type Item = Result<(String, Encrypted), Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        let (name, data) = self.data.next()?;
        let objections = std::mem::take(&mut self.objections);
        let sealed = self.encryptor.seal(name, data);
        Some(sealed.map(|encrypted| {
            (
                name.clone(),
                Encrypted {
                    objections,
                    ..encrypted
                },
            )
        }))
    }
}

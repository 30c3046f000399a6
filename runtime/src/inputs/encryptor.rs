//! Encrypting data for a program, which it must suit.

use std::collections::BTreeMap;
use std::sync::Arc;

use keyloom_compiler::{Declaration, Layout, Program, Shape};
use keyloom_formats::Lengths;
use keyloom_input::Diagnostic;

use super::Data;
use super::declared::{check_tensor, check_values, unknown_name};
use crate::keys::{Entropy, PublicKey};
use crate::{Encrypted, names};

/// Encrypts a program's inputs with a public key, each at the level and scale that the program takes it at.
///
/// Data is refused unless it has the length or the shape, and the range, that the program declares. Where no range is
/// declared and the data goes beyond ±1, the program's forecast is made again for that data.
#[derive(Clone)]
pub struct Encryptor {
    program: Arc<Program>,
    /// Those of the vectors, and of each ciphertext of the tensors.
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
        let tensors = self.program.tensor_inputs();
        Ok(Encryption {
            encryptor: self,
            data: data.iter(),
            warnings,
            // Comparing each of many inputs with all the others would take quadratic time.
            objections: match data {
                [(name, only)] if tensors.contains_key(name) => self.objections(
                    tensors
                        .keys()
                        .map(String::as_str)
                        .filter(|other| other != name),
                    only,
                ),
                [(_, only)] => self.objections(self.vectors(), only),
                _ => BTreeMap::new(),
            },
        })
    }

    /// Encrypts for whichever input takes the data, but for tensors and a table's columns. It gives its warnings too.
    pub fn encrypt_for_any(&self, data: &Data) -> Result<(Encrypted, Vec<Diagnostic>), Diagnostic> {
        let mut objections = self.objections(self.vectors(), data);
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
        if let Some(tensor) = self.program.tensor_inputs().get(name) {
            return check_tensor(name, tensor, data).map(|()| None);
        }
        let names = || {
            Vec::from_iter(
                names::inputs(&self.program)
                    .into_iter()
                    .map(|(name, _)| name),
            )
        };
        let declaration = self
            .declarations
            .get(name)
            .ok_or_else(|| unknown_name("input", name, &names()))?;
        check_values(name, declaration, data)?;
        self.program.check_count(name, data.values().len())
    }

    /// The inputs that are neither tensors nor a table's columns, as they were declared.
    fn vectors(&self) -> impl Iterator<Item = &str> {
        let inputs = names::inputs_as_declared(&self.program).into_iter();
        inputs
            .filter(|(name, declared)| {
                declared.column.is_none() && !self.program.tensor_inputs().contains_key(*name)
            })
            .map(|(name, _)| name)
    }

    /// Why the data doesn't suit each of these inputs that it doesn't.
    fn objections<'a>(
        &self,
        names: impl Iterator<Item = &'a str>,
        data: &Data,
    ) -> BTreeMap<String, Diagnostic> {
        let objection = |name: &str| Some((name.to_owned(), self.check(name, data).err()?));
        names.filter_map(objection).collect()
    }

    fn seal(&self, name: &str, data: &Data) -> Result<Encrypted, Diagnostic> {
        if let Some(tensor) = self.program.tensor_inputs().get(name) {
            return self.seal_tensor(name, &tensor.layout, data);
        }
        let declaration = &self.declarations[name];
        let mut encrypted = self.key.encrypt(data, self.shape(name), &self.entropy)?;
        encrypted.lengths = Lengths::new(encrypted.lengths.encrypted, declaration.length);
        Ok(encrypted)
    }

    fn seal_tensor(
        &self,
        name: &str,
        layout: &Layout,
        data: &Data,
    ) -> Result<Encrypted, Diagnostic> {
        let parts = (0..layout.ciphertexts()).map(|part| {
            let slots = layout.pack(data.values(), part);
            let shape = self.shape(&Layout::ciphertext_name(name, part));
            let locate = |refusal| data.locate_excess(refusal, usize::MAX);
            self.key.encrypt_slots(&slots, shape, &self.entropy, locate)
        });
        let parts = parts.collect::<Result<_, _>>()?;
        Ok(Encrypted::new(
            self.key.setup.clone(),
            parts,
            Some(layout.clone()),
        ))
    }

    /// The level and the scale at which the program takes one of its ciphertexts.
    fn shape(&self, ciphertext: &str) -> Shape {
        let declared = self.declarations[ciphertext].shape;
        declared.unwrap_or(Shape::fresh(self.program.params()))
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

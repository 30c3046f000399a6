//! The keys and ciphertexts that a run is given, and whether they suit its program.

use std::collections::BTreeMap;

use keyloom_ckks::{Ciphertext, Params};
use keyloom_compiler::{Given, Graph, Program, Shape};
use keyloom_formats::Lengths;
use keyloom_input::Diagnostic;

use super::declared::{check_lengths, has_leftovers, unknown_name};
use crate::keys::EvalKeys;
use crate::{Encrypted, Setup};

/// The keys and the ciphertexts that are at hand for a run.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Arguments {
    /// With none, a program may use any key. That is enough to count its cycles.
    pub keys: Option<EvalKeys>,
    /// Each input's name and ciphertext. The results take the format of the first.
    pub inputs: Vec<(String, Encrypted)>,
}

/// A run's inputs once they have passed their checks, and what its results inherit from them.
#[derive(Debug)]
#[non_exhaustive]
pub struct Admitted {
    /// What [`Session::run`](crate::Session::run) takes.
    pub inputs: BTreeMap<String, Ciphertext>,
    /// What may make the results wrong.
    pub warnings: Vec<Diagnostic>,
    setup: Setup,
    output_lengths: BTreeMap<String, Lengths>,
}

impl Arguments {
    /// These keys, and these inputs by name.
    pub fn new(
        keys: Option<EvalKeys>,
        inputs: impl IntoIterator<Item = (String, Encrypted)>,
    ) -> Self {
        Self {
            keys,
            inputs: inputs.into_iter().collect(),
        }
    }

    /// The ciphertext for an input.
    pub fn input(&self, name: &str) -> Option<&Encrypted> {
        let input = self.inputs.iter().find(|(known, _)| known == name);
        input.map(|(_, encrypted)| encrypted)
    }

    /// The graph's program for these keys, from which it makes up its rotations, and for the levels and
    /// scales of these ciphertexts.
    pub fn fit(&self, graph: &Graph, params: &Params) -> Result<Program, Diagnostic> {
        let start = match &self.keys {
            Some(keys) => Program::with_keys(params, keys.ids().iter().copied()),
            None => Program::new(params),
        };
        let given = self.inputs.iter().map(|(name, input)| {
            (
                name.clone(),
                Given::ciphertext(Shape::of(&input.ciphertext), input.lengths.known()),
            )
        });
        graph.lower(start, &given.collect())
    }

    /// Whether the program needs no key but these, and takes these ciphertexts at the levels and scales that they have.
    pub fn suit(&self, program: &Program) -> bool {
        let has_keys = |keys: &EvalKeys| program.keys().is_subset(keys.ids());
        let declarations: BTreeMap<_, _> = program.declared_inputs().collect();
        let is_taken = |(name, input): &(String, Encrypted)| {
            declarations.get(name.as_str()).is_none_or(|declared| {
                // TenSEAL's values repeat through the slots, so a program must know their number.
                let lacks_length = program.params().is_for_vectors()
                    && declared.length.is_none()
                    && input.lengths.known().is_some();
                declared.shape == Some(Shape::of(&input.ciphertext)) && !lacks_length
            })
        };
        self.keys.as_ref().is_none_or(has_keys) && self.inputs.iter().all(is_taken)
    }

    /// Refuses what the program can't take at any level, and otherwise gives the warnings. Inputs may be missing.
    pub fn check(&self, program: &Program) -> Result<Vec<Diagnostic>, Diagnostic> {
        Ok(self.examine(program)?.1)
    }

    /// Refuses a run unless it has a ciphertext for each of the program's inputs.
    pub fn check_complete(&self, program: &Program) -> Result<(), Diagnostic> {
        let names: Vec<&str> = program.inputs().map(|(name, _)| name).collect();
        match names.iter().find(|name| self.input(name).is_none()) {
            Some(name) => Err(Diagnostic::new(format!(
                "no ciphertext is given for the input `{name}`"
            ))
            .help(format!("its inputs are {}", names.join(", ")))),
            None => Ok(()),
        }
    }

    /// Makes both checks, for a run of a program that they [suit](Arguments::suit).
    pub fn admit(self, program: &Program) -> Result<Admitted, Diagnostic> {
        let (setup, warnings) = self.examine(program)?;
        self.check_complete(program)?;
        // Zeros follow a result's values only if they followed those of the inputs.
        let has_zeros =
            |(_, input): &(String, Encrypted)| !has_leftovers(input.lengths, program.params());
        let had_zeros = self.inputs.iter().all(has_zeros);
        let lengths = |(name, _): (&str, Shape)| {
            let keeps_zeros = program
                .forecast(name)
                .is_some_and(|forecast| forecast.is_followed_by_zeros);
            let length = program.output_length(name);
            (
                name.to_owned(),
                Lengths::new(length.filter(|_| had_zeros && keeps_zeros), length),
            )
        };
        let bare = |(name, input): (String, Encrypted)| (name, input.into_ciphertext());
        Ok(Admitted {
            output_lengths: program.outputs().map(lengths).collect(),
            inputs: self.inputs.into_iter().map(bare).collect(),
            warnings,
            setup,
        })
    }

    /// What the results inherit, and the warnings.
    fn examine(&self, program: &Program) -> Result<(Setup, Vec<Diagnostic>), Diagnostic> {
        let (params, mut unmet) = (
            program.params(),
            BTreeMap::from_iter(program.declared_inputs()),
        );
        let names: Vec<&str> = unmet.keys().copied().collect();
        let (mut setup, mut warnings) = (Setup::of_program(program), Vec::new());
        for (name, input) in &self.inputs {
            let declaration = unmet.remove(name.as_str()).ok_or_else(|| {
                match names.contains(&name.as_str()) {
                    true => Diagnostic::new(format!("the input `{name}` is given twice")),
                    false => unknown_name("input", name, &names),
                }
            })?;
            input
                .setup
                .require(params, &format!("the input `{name}`"))?;
            if let Some(objection) = input.objections.get(name) {
                return Err(objection.clone());
            }
            setup.join(&input.setup)?;
            let count = input.lengths.known().unwrap_or(0);
            for verdict in [
                check_lengths(name, &declaration, input.lengths, params),
                program.check_count(name, count),
            ] {
                let warning = verdict.map_err(|fault| input.locate(fault))?;
                warnings.extend(warning.map(|warning| input.locate(warning)));
            }
        }
        if let Some(keys) = &self.keys {
            keys.setup.require(params, "each evaluation key")?;
            if !program.keys().is_empty() {
                setup.join(&keys.setup)?;
            } else if let Err(mismatch) = setup.clone().join(&keys.setup) {
                // Keys that nothing reads can't spoil the result.
                warnings.push(mismatch.help("this program uses no key, so leave out --keys"));
            }
        }
        Ok((setup, warnings))
    }
}

impl Admitted {
    /// The run's outputs, each with its length, and with the secret and the format of the inputs.
    pub fn results(&self, outputs: BTreeMap<String, Ciphertext>) -> BTreeMap<String, Encrypted> {
        let result = |(name, ciphertext): (String, Ciphertext)| {
            let lengths = self.output_lengths.get(&name).copied().unwrap_or_default();
            (
                name,
                Encrypted::new(self.setup.clone(), ciphertext, lengths),
            )
        };
        outputs.into_iter().map(result).collect()
    }
}

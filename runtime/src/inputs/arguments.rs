//! The keys and ciphertexts that a run is given, and whether they suit its program.

use std::collections::BTreeMap;

use keyloom_ckks::{Ciphertext, Params};
use keyloom_compiler::{Given, Graph, Layout, Program, Shape};
use keyloom_formats::Lengths;
use keyloom_input::Diagnostic;

use super::declared::{check_lengths, check_shape, has_leftovers, unknown_name};
use crate::keys::EvalKeys;
use crate::{Encrypted, Setup, names};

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
    /// Each output's name, with a vector's lengths or a tensor's layout.
    outputs: Vec<(String, Lengths, Option<Layout>)>,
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
    /// scales of these ciphertexts. It repacks a tensor whose layout is not the one that it would choose.
    pub fn fit(&self, graph: &Graph, params: &Params) -> Result<Program, Diagnostic> {
        // The client chose its layouts, levels and keys by this program, and a second choice might differ.
        let has_choices = graph.inputs().any(|input| input.shape.is_some())
            || graph.outputs().any(|name| graph.is_final(name));
        let usual = has_choices.then(|| graph.program(params).ok()).flatten();
        if let Some(usual) = usual.filter(|usual| self.suit(usual)) {
            return Ok(usual);
        }
        let given = self.inputs.iter().map(|(name, input)| {
            let mut given = Given::ciphertext(input.level_and_scale(), input.lengths.known());
            given.shapes = input.ciphertexts().iter().map(Shape::of).collect();
            (name.clone(), given)
        });
        let mut given: BTreeMap<String, Given> = given.collect();
        loop {
            let start = match &self.keys {
                Some(keys) => Program::with_keys(params, keys.ids().iter().copied()),
                None => Program::new(params),
            };
            let program = graph.lower(start, &given);
            let program = program.map_err(|fault| self.blame_low_input(fault, graph, params))?;
            // Fixing one tensor's layout may change the choice for another.
            let mut is_settled = true;
            for (name, input) in &self.inputs {
                let (chosen, own) = (layout_of(&program, name), input.layout());
                if chosen != own
                    && check_shape(name, chosen, own).is_ok()
                    && let Some(given) = given.get_mut(name).filter(|given| given.layout.is_none())
                {
                    (given.layout, is_settled) = (own.cloned(), false);
                }
            }
            if is_settled {
                return Ok(program);
            }
        }
    }

    /// Where the parameters have levels enough and an input has lost them, other parameters are not the way out.
    fn blame_low_input(&self, fault: Diagnostic, graph: &Graph, params: &Params) -> Diagnostic {
        let lacks_levels = fault.message().starts_with("no level left");
        let Some(usual) = lacks_levels.then(|| graph.program(params).ok()).flatten() else {
            return fault;
        };
        let help = names::inputs(&usual).into_iter().find_map(|(name, declared)| {
            let (found, wanted) = (self.input(name)?.level_and_scale().level, declared.shape?.level);
            (found < wanted).then(|| format!(
                "`{name}` is at level {found}, and level {wanted} would do: encrypt it for this program, or if it is a result, declare that output `reusable` and leave it enough levels"
            ))
        });
        help.into_iter().fold(fault, Diagnostic::help)
    }

    /// Whether the program needs no key but these, and takes these ciphertexts with the levels, scales and layouts that they have.
    pub fn suit(&self, program: &Program) -> bool {
        let has_keys = |keys: &EvalKeys| program.keys().is_subset(keys.ids());
        let declarations: BTreeMap<_, _> = program.declared_inputs().collect();
        let is_taken = |(name, input): &(String, Encrypted)| {
            let parts = names::ciphertexts(name, input.layout());
            let mut parts = parts.iter().zip(input.ciphertexts());
            layout_of(program, name) == input.layout()
                && parts.all(|(part, ciphertext)| {
                    declarations.get(part.as_str()).is_none_or(|declared| {
                        // TenSEAL's values repeat through the slots, so a program must know their number.
                        let lacks_length = program.params().is_for_vectors()
                            && declared.length.is_none()
                            && input.lengths.known().is_some();
                        declared.shape == Some(Shape::of(ciphertext)) && !lacks_length
                    })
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
        let names: Vec<&str> = names::inputs(program)
            .into_iter()
            .map(|(name, _)| name)
            .collect();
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
        let is_repacked =
            |(name, input): &&(String, Encrypted)| layout_of(program, name) != input.layout();
        if let Some((name, input)) = self.inputs.iter().find(is_repacked) {
            let fault = Diagnostic::new(format!(
                "`{name}` has another layout than the program takes"
            ));
            return Err(input.locate(fault.help("build the program with `Arguments::fit`")));
        }
        // Zeros follow a result's values only if they followed those of the inputs.
        let has_zeros =
            |(_, input): &(String, Encrypted)| !has_leftovers(input.lengths, program.params());
        let had_zeros = self.inputs.iter().all(has_zeros);
        let output = |name: &str| {
            let keeps_zeros = program
                .forecast(name)
                .is_some_and(|forecast| forecast.is_followed_by_zeros);
            let length = program.output_length(name);
            (
                name.to_owned(),
                Lengths::new(length.filter(|_| had_zeros && keeps_zeros), length),
                program
                    .tensor_outputs()
                    .get(name)
                    .map(|tensor| tensor.layout.clone()),
            )
        };
        let bare = |(name, input): (String, Encrypted)| input.into_named(&name);
        Ok(Admitted {
            outputs: names::outputs(program).into_iter().map(output).collect(),
            inputs: self.inputs.into_iter().flat_map(bare).collect(),
            warnings,
            setup,
        })
    }

    /// What the results inherit, and the warnings.
    fn examine(&self, program: &Program) -> Result<(Setup, Vec<Diagnostic>), Diagnostic> {
        let (params, mut unmet) = (
            program.params(),
            BTreeMap::from_iter(names::inputs(program)),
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
            check_shape(name, layout_of(program, name), input.layout())
                .map_err(|fault| input.locate(fault))?;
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
    /// The run's outputs, each with its length or its layout, and with the secret and the format of the inputs.
    pub fn results(
        &self,
        mut outputs: BTreeMap<String, Ciphertext>,
    ) -> BTreeMap<String, Encrypted> {
        let result = |(name, lengths, layout): &(String, Lengths, Option<Layout>)| {
            let parts = names::ciphertexts(name, layout.as_ref());
            let parts = parts.iter().map(|part| outputs.remove(part));
            let result = Encrypted::new(
                self.setup.clone(),
                parts.collect::<Option<_>>()?,
                layout.clone(),
            );
            Some((name.clone(), result.with_lengths(*lengths)))
        };
        self.outputs.iter().filter_map(result).collect()
    }
}

/// The layout in which the program takes an input, if that is a tensor.
fn layout_of<'a>(program: &'a Program, name: &str) -> Option<&'a Layout> {
    Some(&program.tensor_inputs().get(name)?.layout)
}

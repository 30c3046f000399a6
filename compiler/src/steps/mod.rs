//! A program as the back end sees it: steps on ciphertexts, each with its level and scale.
//!
//! `program` appends the steps, `estimate` analyses them, and `link` compiles them.

mod checks;
mod encoding;
mod note;
mod reference;
mod special;
mod step;
mod text;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use keyloom_ckks::{Ciphertext, Context, KeyId, Level, Params};
use keyloom_input::Diagnostic;

pub use self::checks::Keys;
pub(crate) use self::encoding::{Descent, Diagonals, Encoding, Identity, Move};
pub(crate) use self::note::{BootstrapError, Finding, Need, Note, Severity};
pub(crate) use self::step::{Id, Integer, MAX_KEYS_IN_A_STEP, Step, Weight};
use crate::place::Place;

/// All that a program needs to know of a ciphertext.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shape {
    /// Its level.
    pub level: Level,
    /// Its scale.
    pub scale: f64,
}

impl Shape {
    /// The shape of a ciphertext that has just been encrypted or bootstrapped.
    pub fn fresh(params: &Params) -> Self {
        Self {
            level: params.fresh_level(),
            scale: params.scale(),
        }
    }

    /// The shape of this ciphertext.
    pub fn of(ciphertext: &Ciphertext) -> Self {
        Self {
            level: ciphertext.level(),
            scale: ciphertext.scale(),
        }
    }
}

/// The largest bound that a bootstrap takes. Its error grows with the bound's square, and beyond this leaves nothing.
pub(crate) const LARGEST_BOOTSTRAP_BOUND: f64 = 65536.0;

/// What a step is part of, for messages and profiles.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Origin {
    pub place: Option<Place>,
    /// The operation of the user's program, such as `sigmoid`.
    pub operation: Option<&'static str>,
    /// What a profile counts the step under.
    pub stage: Option<&'static str>,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub step: Step,
    pub shape: Shape,
    pub origin: Origin,
    pub notes: Vec<Note>,
}

#[derive(Clone, Debug)]
pub(crate) struct Steps {
    pub context: Arc<Context>,
    /// Operands come before their uses.
    pub nodes: Vec<Node>,
    pub plaintexts: Vec<Encoding>,
    pub inputs: BTreeMap<String, Id>,
    /// The inputs that a device is given as coefficients, and not in NTT form.
    pub coefficient_inputs: BTreeSet<Id>,
    pub outputs: BTreeMap<String, Id>,
    /// The rotation that each rotation key was first asked for by.
    pub rotation_steps: BTreeMap<KeyId, i64>,
}

impl Steps {
    pub fn new(params: &Params) -> Self {
        Self {
            context: Arc::new(Context::new(params.clone())),
            nodes: Vec::new(),
            plaintexts: Vec::new(),
            inputs: BTreeMap::new(),
            coefficient_inputs: BTreeSet::new(),
            outputs: BTreeMap::new(),
            rotation_steps: BTreeMap::new(),
        }
    }

    pub fn params(&self) -> &Params {
        self.context.params()
    }

    pub fn level(&self, id: Id) -> Level {
        self.nodes[id.0].shape.level
    }

    pub fn scale(&self, id: Id) -> f64 {
        self.nodes[id.0].shape.scale
    }

    /// The shapes of the inputs or of the outputs, in the order of their names.
    pub fn shapes<'a>(
        &'a self,
        names: &'a BTreeMap<String, Id>,
    ) -> impl Iterator<Item = (&'a str, Shape)> {
        names
            .iter()
            .map(|(name, id)| (name.as_str(), self.nodes[id.0].shape))
    }

    /// The level at which a step works: that of its lowest operand.
    pub fn switch_level(&self, id: Id) -> Level {
        let operands = self.nodes[id.0].step.operands().into_iter();
        operands
            .map(|operand| self.level(operand))
            .min()
            .unwrap_or(self.level(id))
    }

    /// What a rescale between two levels divides by.
    pub fn divisor(&self, from: Level, to: Level) -> f64 {
        let primes = &self.params().wide_q()[to.limbs()..from.limbs()];
        primes.iter().map(|&prime| prime as f64).product()
    }

    /// The scale of a step's result before its rescale.
    pub fn raised_scale(&self, id: Id) -> f64 {
        self.scale(id) * self.divisor(self.switch_level(id), self.level(id))
    }

    /// The integer, or the scale at which the plaintext is encoded.
    pub fn factor(&self, weight: Weight) -> f64 {
        match weight {
            Weight::Integer(integer) => integer.value(),
            Weight::Plain(index) => self.plaintexts[index].scale,
        }
    }

    /// What the scales of a matrix step multiply its entries by.
    pub fn matrix_gain(&self, id: Id, operand: Id, plaintexts: usize) -> f64 {
        self.scale(operand) * self.plaintexts[plaintexts].scale / self.raised_scale(id)
    }

    pub fn is_rotation(&self, step: &Step) -> bool {
        matches!(*step, Step::Galois(_, element) if element != self.params().conjugation_element())
    }

    /// The steps that the outputs depend on, in order, without the inputs.
    pub fn needed_steps(&self) -> Vec<Id> {
        let mut needed = vec![false; self.nodes.len()];
        self.outputs.values().for_each(|id| needed[id.0] = true);
        let mut steps = Vec::new();
        for (index, node) in self.nodes.iter().enumerate().rev() {
            if needed[index] && node.step != Step::Input {
                node.step
                    .operands()
                    .iter()
                    .for_each(|id| needed[id.0] = true);
                steps.push(Id(index));
            }
        }
        steps.reverse();
        steps
    }

    /// The keys that the outputs depend on, and the highest level at which each is used.
    pub fn key_levels(&self) -> BTreeMap<KeyId, Level> {
        let mut levels = BTreeMap::new();
        for id in self.needed_steps() {
            for key in self.nodes[id.0].step.keys() {
                let highest = levels.entry(key).or_insert(Level(0));
                *highest = self.key_level(id).max(*highest);
            }
        }
        levels
    }

    pub fn describe_key(&self, key: KeyId) -> String {
        match self.rotation_steps.get(&key) {
            Some(steps) => format!("rotation by {steps}"),
            None => self.params().describe_key(key),
        }
    }

    pub fn missing(&self, key: KeyId) -> Diagnostic {
        Diagnostic::new(format!("the key for {} is missing", self.describe_key(key)))
            .help("make that key, and pass it with the others")
    }
}

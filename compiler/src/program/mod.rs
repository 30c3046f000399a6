//! Programs over ciphertexts. Each operation is checked as it is added.

mod alignment;
mod checks;
mod declaration;
mod encoding;
mod estimate;
mod forecast;
mod handover;
mod managed;
mod matrix;
mod operand;
mod operations;
mod pitfalls;
mod reference;
mod special;
mod step;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use keyloom_ckks::{Context, KeyId, Level, Params};
use keyloom_input::Diagnostic;

pub use self::checks::Keys;
pub(crate) use self::declaration::interval;
pub use self::declaration::{Column, Declaration};
pub(crate) use self::encoding::{Diagonals, Encoding};
pub use self::estimate::Rounded;
pub(crate) use self::estimate::{Bounds, Error, Interval, noise, times};
use self::estimate::{Estimate, Summary};
use self::forecast::Doubt;
pub use self::forecast::Forecast;
pub(crate) use self::forecast::{Gravity, Place, locate};
pub use self::matrix::Matrix;
pub(crate) use self::matrix::{ByOffset, Transforms, accumulate};
pub(crate) use self::operand::Numbers;
pub use self::operand::{Operand, Plain, Shape, Value};
pub(crate) use self::step::{Id, MAX_KEYS_IN_A_STEP, Step, Weight};

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub step: Step,
    pub shape: Shape,
    pub stage: Option<&'static str>,
}

/// Encrypted inputs, operations on them, and outputs. The crate's documentation has an example.
#[derive(Clone, Debug)]
pub struct Program {
    identity: u64,
    context: Arc<Context>,
    pub(crate) nodes: Vec<Node>,
    pub(crate) inputs: BTreeMap<String, Id>,
    /// The inputs that a device is given as coefficients, and not in NTT form.
    pub(crate) coefficient_inputs: BTreeSet<Id>,
    pub(crate) outputs: BTreeMap<String, Id>,
    pub(crate) plaintexts: Vec<Encoding>,
    plaintext_indices: HashMap<encoding::Identity, usize>,
    /// The matrices of bootstraps, by their slots.
    pub(crate) transforms: HashMap<usize, Arc<Transforms>>,
    keys_at_hand: Option<BTreeSet<KeyId>>,
    /// The steps that each rotation key was first asked for by.
    rotation_steps: BTreeMap<KeyId, i64>,
    declarations: BTreeMap<String, Declaration>,
    /// One for each node.
    estimates: Vec<Estimate>,
    /// One for each plaintext.
    summaries: Vec<Summary>,
    /// How many inputs and rotations there have been.
    noise_sources: u32,
    doubts: Vec<Doubt>,
    /// Whether operations take their operands as they are, even under OpenFHE's parameters.
    pub(crate) is_literal: bool,
    /// Where OpenFHE's alignment has taken each value, by the move and the bits of the scale after it.
    moved: HashMap<(Id, alignment::Move, u64), Value>,
    /// The line that the next steps come from.
    pub(crate) place: Option<Place>,
    /// What a profile counts the next steps under.
    stage: Option<&'static str>,
}

impl Program {
    /// The most operations in a program.
    pub(crate) const MAX_OPERATIONS: usize = 1_000_000;

    /// An empty program, which may use any key.
    pub fn new(params: &Params) -> Self {
        static PROGRAMS: AtomicU64 = AtomicU64::new(0);
        Self {
            identity: PROGRAMS.fetch_add(1, Ordering::Relaxed),
            context: Arc::new(Context::new(params.clone())),
            nodes: Vec::new(),
            inputs: BTreeMap::new(),
            coefficient_inputs: BTreeSet::new(),
            outputs: BTreeMap::new(),
            plaintexts: Vec::new(),
            plaintext_indices: HashMap::new(),
            transforms: HashMap::new(),
            keys_at_hand: None,
            rotation_steps: BTreeMap::new(),
            declarations: BTreeMap::new(),
            estimates: Vec::new(),
            summaries: Vec::new(),
            noise_sources: 0,
            doubts: Vec::new(),
            is_literal: false,
            moved: HashMap::new(),
            place: None,
            stage: None,
        }
    }

    /// An empty program that has only these keys. It composes rotations from them as SEAL does.
    pub fn with_keys(params: &Params, keys: impl IntoIterator<Item = KeyId>) -> Self {
        Self {
            keys_at_hand: Some(keys.into_iter().collect()),
            ..Self::new(params)
        }
    }

    /// The parameters.
    pub fn params(&self) -> &Params {
        self.context.params()
    }

    /// The golden model of those parameters, which also makes keys and encrypts.
    pub fn context(&self) -> &Arc<Context> {
        &self.context
    }

    /// Adds an input at the level and scale of a fresh ciphertext.
    pub fn input(&mut self, name: &str) -> Result<Value, Diagnostic> {
        self.input_of(name, Shape::fresh(self.params()))
    }

    /// Adds an input of that level and scale.
    pub fn input_of(&mut self, name: &str, shape: Shape) -> Result<Value, Diagnostic> {
        self.params().check_level(shape.level)?;
        check_scale(shape.scale)?;
        if self.inputs.contains_key(name) {
            return Err(Diagnostic::new(format!(
                "there is already an input `{name}`"
            )));
        }
        let value = self.push(Step::Input, shape)?;
        self.inputs.insert(name.to_owned(), value.id);
        Ok(value)
    }

    /// Leaves an input's NTT to the device. Only the returned value may be used afterwards.
    pub(crate) fn transform_input(&mut self, input: Value) -> Result<Value, Diagnostic> {
        let id = self.id(input)?;
        self.coefficient_inputs.insert(id);
        self.push(Step::Ntt(id), input.shape)
    }

    /// Makes `value` a result.
    ///
    /// Under OpenFHE's or TenSEAL's parameters, it first gets a scale that the library can go on with.
    pub fn output(&mut self, name: &str, value: Value) -> Result<(), Diagnostic> {
        if self.outputs.contains_key(name) {
            return Err(Self::repeated_output(name));
        }
        self.id(value)?;
        let value = self.hand_over_output(value)?;
        self.outputs.insert(name.to_owned(), value.id);
        Ok(())
    }

    pub(crate) fn repeated_output(name: &str) -> Diagnostic {
        Diagnostic::new(format!("there is already an output `{name}`"))
    }

    /// The inputs, in the order of their names.
    pub fn inputs(&self) -> impl Iterator<Item = (&str, Shape)> {
        self.shapes(&self.inputs)
    }

    /// The outputs, in the order of their names.
    pub fn outputs(&self) -> impl Iterator<Item = (&str, Shape)> {
        self.shapes(&self.outputs)
    }

    /// The keys that the outputs depend on.
    pub fn keys(&self) -> BTreeSet<KeyId> {
        self.key_levels().into_keys().collect()
    }

    /// The highest level at which each of those keys is used.
    #[doc(hidden)]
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

    /// Counts the next steps under this name in a profile, or with none by their kinds. Gives the name before.
    #[doc(hidden)]
    pub fn set_stage(&mut self, stage: Option<&'static str>) -> Option<&'static str> {
        std::mem::replace(&mut self.stage, stage)
    }

    /// What a key is for, such as "rotation by -3".
    pub fn describe_key(&self, key: KeyId) -> String {
        match self.rotation_steps.get(&key) {
            Some(steps) => format!("rotation by {steps}"),
            None => self.params().describe_key(key),
        }
    }

    /// The steps that the outputs depend on, in order, without the inputs.
    pub(crate) fn needed_steps(&self) -> Vec<Id> {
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

    pub(crate) fn level(&self, id: Id) -> Level {
        self.nodes[id.0].shape.level
    }

    /// What a rescale between two levels divides by.
    pub(crate) fn divisor(&self, from: Level, to: Level) -> f64 {
        let primes = &self.params().wide_q()[to.limbs()..from.limbs()];
        primes.iter().map(|&prime| prime as f64).product()
    }

    pub(crate) fn id(&self, value: Value) -> Result<Id, Diagnostic> {
        let node = self
            .nodes
            .get(value.id.0)
            .filter(|_| value.program == self.identity);
        match node {
            Some(node) if node.shape == value.shape => Ok(value.id),
            _ => Err(Diagnostic::new("the operand belongs to another program")),
        }
    }

    /// The index of a plaintext, which all its uses share.
    pub(crate) fn intern(&mut self, encoding: Encoding) -> usize {
        let known = self.plaintext_indices.entry(encoding.identity());
        *known.or_insert_with(|| {
            self.summaries
                .push(Summary::new(&encoding, self.context.params()));
            self.plaintexts.push(encoding);
            self.plaintexts.len() - 1
        })
    }

    /// The level at which a step works: that of its lowest operand.
    pub(crate) fn switch_level(&self, id: Id) -> Level {
        let operands = self.nodes[id.0].step.operands().into_iter();
        operands
            .map(|operand| self.level(operand))
            .min()
            .unwrap_or(self.level(id))
    }

    pub(crate) fn push(&mut self, step: Step, shape: Shape) -> Result<Value, Diagnostic> {
        if self.nodes.len() == Self::MAX_OPERATIONS {
            let most = Self::MAX_OPERATIONS;
            return Err(
                Diagnostic::new(format!("the program has more than {most} operations"))
                    .help("split it, and pass the outputs of one part to the next"),
            );
        }
        let estimate = self.estimate_step(&step, shape);
        self.estimates.push(estimate);
        let stage = self.stage;
        self.nodes.push(Node { step, shape, stage });
        Ok(self.value(Id(self.nodes.len() - 1)))
    }

    pub(crate) fn value(&self, id: Id) -> Value {
        Value {
            program: self.identity,
            id,
            shape: self.nodes[id.0].shape,
        }
    }

    fn shapes<'a>(
        &'a self,
        names: &'a BTreeMap<String, Id>,
    ) -> impl Iterator<Item = (&'a str, Shape)> {
        names
            .iter()
            .map(|(name, id)| (name.as_str(), self.nodes[id.0].shape))
    }
}

fn check_scale(scale: f64) -> Result<(), Diagnostic> {
    if scale.is_finite() && scale > 0.0 {
        return Ok(());
    }
    Err(Diagnostic::new(format!(
        "the scale {scale} is not a positive number"
    )))
}

//! Builds a program an operation at a time, and checks each operation as it is added.
//!
//! A [`Program`] joins three parts: its `steps`, the `policy` by which operations treat scales, and the
//! `estimate`, which is worked out from the steps when it is first asked for.

mod data;
mod declaration;
mod matrix;
mod operand;
mod operations;
mod policy;
mod routes;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use keyloom_ckks::{Ciphertext, Context, KeyId, Level, Params};
use keyloom_input::Diagnostic;

pub(crate) use self::data::Width;
pub use self::declaration::{Column, Declaration};
pub use self::matrix::Matrix;
pub(crate) use self::matrix::{ByOffset, Preference, Transforms, accumulate};
pub use self::operand::{Operand, Plain, Value};
use self::policy::ScalePolicy;
pub(crate) use self::routes::Routes;
use crate::estimate::{Estimate, Forecast};
use crate::layout::Tensor;
use crate::library::Library;
use crate::steps::{
    Encoding, Finding, Id, Identity, Keys, Move, Node, Note, Origin, Severity, Shape, Step, Steps,
};

/// Encrypted inputs, operations on them, and outputs. The crate's documentation has an example.
///
/// It prints as its steps, with their levels and scales. That text may change in any release.
#[derive(Clone, Debug)]
pub struct Program {
    identity: u64,
    pub(crate) steps: Steps,
    pub(crate) policy: &'static dyn ScalePolicy,
    estimate: OnceLock<Estimate>,
    declarations: BTreeMap<String, Declaration>,
    /// Of the inputs that have no length, those whose later values no output reads.
    pub(crate) widths: BTreeMap<String, Width>,
    pub(crate) tensor_inputs: BTreeMap<String, Tensor>,
    pub(crate) tensor_outputs: BTreeMap<String, Tensor>,
    /// None if the program may use any key.
    keys_at_hand: Option<BTreeSet<KeyId>>,
    /// What the next steps are part of.
    pub(crate) origin: Origin,
    /// Whether one step stands for each bootstrap, in a trial that will never run.
    pub(crate) sketches_bootstraps: bool,
    pub(crate) memo: Memo,
}

/// What has been worked out once, and is shared by every later use.
#[derive(Clone, Debug, Default)]
pub(crate) struct Memo {
    plaintexts: HashMap<Identity, usize>,
    /// The matrices of bootstraps, by their slots. They take long to make, so clones of a program share them.
    pub transforms: Arc<Mutex<HashMap<usize, Arc<Transforms>>>>,
    /// Where OpenFHE's alignment has taken each value, by the move and the bits of the scale after it.
    moved: HashMap<(Id, Move, u64), Value>,
    /// The routes through the keys at hand.
    routes: Option<Arc<Routes>>,
    /// The rotations along routes, by their operands and steps.
    rotated: HashMap<(Id, i64), Value>,
}

impl Program {
    /// The most operations in a program.
    pub(crate) const MAX_OPERATIONS: usize = 1_000_000;

    /// An empty program, which may use any key.
    pub fn new(params: &Params) -> Self {
        static PROGRAMS: AtomicU64 = AtomicU64::new(0);
        Self {
            identity: PROGRAMS.fetch_add(1, Ordering::Relaxed),
            steps: Steps::new(params),
            policy: policy::of(Library::of(params).scales),
            estimate: OnceLock::new(),
            declarations: BTreeMap::new(),
            widths: BTreeMap::new(),
            tensor_inputs: BTreeMap::new(),
            tensor_outputs: BTreeMap::new(),
            keys_at_hand: None,
            origin: Origin::default(),
            sketches_bootstraps: false,
            memo: Memo::default(),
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
        self.steps.params()
    }

    /// The golden model of those parameters, which also makes keys and encrypts.
    pub fn context(&self) -> &Arc<Context> {
        &self.steps.context
    }

    /// Adds an input at the level and scale of a fresh ciphertext.
    pub fn input(&mut self, name: &str) -> Result<Value, Diagnostic> {
        self.input_of(name, Shape::fresh(self.params()))
    }

    /// Adds an input of that level and scale.
    pub fn input_of(&mut self, name: &str, shape: Shape) -> Result<Value, Diagnostic> {
        self.params().check_level(shape.level)?;
        check_scale(shape.scale)?;
        if self.steps.inputs.contains_key(name) {
            return Err(repeated("input", name));
        }
        let value = self.push(Step::Input, shape)?;
        self.edit().inputs.insert(name.to_owned(), value.id);
        Ok(value)
    }

    /// Leaves an input's NTT to the device. Only the returned value may be used afterwards.
    pub(crate) fn transform_input(&mut self, input: Value) -> Result<Value, Diagnostic> {
        let id = self.id(input)?;
        self.edit().coefficient_inputs.insert(id);
        self.push(Step::Ntt(id), input.shape)
    }

    /// Makes `value` a result.
    ///
    /// Under OpenFHE's or TenSEAL's parameters, it first gets a scale that the library can go on with.
    pub fn output(&mut self, name: &str, value: Value) -> Result<(), Diagnostic> {
        if self.steps.outputs.contains_key(name) {
            return Err(repeated("output", name));
        }
        self.id(value)?;
        let value = self.policy.hand_over_output(self, value)?;
        self.edit().outputs.insert(name.to_owned(), value.id);
        Ok(())
    }

    /// The inputs, in the order of their names.
    pub fn inputs(&self) -> impl Iterator<Item = (&str, Shape)> {
        self.steps.shapes(&self.steps.inputs)
    }

    /// The outputs, in the order of their names.
    pub fn outputs(&self) -> impl Iterator<Item = (&str, Shape)> {
        self.steps.shapes(&self.steps.outputs)
    }

    /// The inputs that are tensors, by name. [`Program::inputs`] has their ciphertexts, under [`Layout::ciphertext_name`](crate::Layout::ciphertext_name).
    pub fn tensor_inputs(&self) -> &BTreeMap<String, Tensor> {
        &self.tensor_inputs
    }

    /// The same for the outputs.
    pub fn tensor_outputs(&self) -> &BTreeMap<String, Tensor> {
        &self.tensor_outputs
    }

    /// The keys that the outputs depend on. They don't depend on the hardware.
    pub fn keys(&self) -> BTreeSet<KeyId> {
        self.key_levels().into_keys().collect()
    }

    /// The highest level at which each of those keys is used.
    #[doc(hidden)]
    pub fn key_levels(&self) -> BTreeMap<KeyId, Level> {
        self.steps.key_levels()
    }

    /// What a key is for, such as "rotation by -3".
    pub fn describe_key(&self, key: KeyId) -> String {
        self.steps.describe_key(key)
    }

    /// Counts the next steps under this name in a profile, or with none by their kinds. Gives the name before.
    #[doc(hidden)]
    pub fn set_stage(&mut self, stage: Option<&'static str>) -> Option<&'static str> {
        std::mem::replace(&mut self.origin.stage, stage)
    }

    /// Computes the outputs in software. Every device gives the same bits.
    pub fn evaluate(
        &self,
        keys: &dyn Keys,
        inputs: &BTreeMap<String, Ciphertext>,
    ) -> Result<BTreeMap<String, Ciphertext>, Diagnostic> {
        self.steps.evaluate(keys, inputs)
    }

    /// The room and precision of the output with that name.
    pub fn forecast(&self, name: &str) -> Option<Forecast> {
        Some(self.estimate().outputs.get(name)?.0.clone())
    }

    /// How many of an output's slots hold its values, if that follows from the inputs' lengths.
    pub fn output_length(&self, name: &str) -> Option<usize> {
        self.estimate().outputs.get(name)?.1
    }

    /// Refuses a program whose results are sure to be wrong, and otherwise gives its warnings.
    pub fn check(&self) -> Result<Vec<Diagnostic>, Diagnostic> {
        let named = |diagnostic| self.name_tensors(diagnostic);
        let warnings = self.estimate().warnings().map_err(named)?;
        Ok(warnings.into_iter().map(named).collect())
    }

    /// Refuses the program if a longer chain of primes would do away with one of its warnings.
    #[doc(hidden)]
    pub fn check_space(&self) -> Result<(), Diagnostic> {
        let shortage = self.estimate().shortage().cloned();
        shortage.map_or(Ok(()), |shortage| Err(self.name_tensors(shortage)))
    }

    fn estimate(&self) -> &Estimate {
        self.estimate.get_or_init(|| Estimate::of(&self.steps))
    }

    /// The steps, for a change that outdates the estimate.
    fn edit(&mut self) -> &mut Steps {
        self.estimate.take();
        &mut self.steps
    }

    pub(crate) fn library(&self) -> &'static Library {
        Library::of(self.params())
    }

    pub(crate) fn divisor(&self, from: Level, to: Level) -> f64 {
        self.steps.divisor(from, to)
    }

    pub(crate) fn id(&self, value: Value) -> Result<Id, Diagnostic> {
        match self
            .steps
            .nodes
            .get(value.id.0)
            .filter(|_| value.program == self.identity)
        {
            Some(node) if node.shape == value.shape => Ok(value.id),
            _ => Err(Diagnostic::new("the operand belongs to another program")),
        }
    }

    pub(crate) fn value(&self, id: Id) -> Value {
        Value {
            program: self.identity,
            id,
            shape: self.steps.nodes[id.0].shape,
        }
    }

    /// The index of a plaintext, which all its uses share.
    pub(crate) fn intern(&mut self, encoding: Encoding) -> usize {
        *self
            .memo
            .plaintexts
            .entry(encoding.identity())
            .or_insert_with(|| {
                self.steps.plaintexts.push(encoding);
                self.steps.plaintexts.len() - 1
            })
    }

    pub(crate) fn push(&mut self, step: Step, shape: Shape) -> Result<Value, Diagnostic> {
        let (id, most) = (Id(self.steps.nodes.len()), Self::MAX_OPERATIONS);
        if id.0 == most {
            return Err(
                Diagnostic::new(format!("the program has more than {most} operations"))
                    .help("split it, and pass the outputs of one part to the next"),
            );
        }
        let (origin, notes) = (self.origin.clone(), Vec::new());
        self.edit().nodes.push(Node {
            step,
            shape,
            origin,
            notes,
        });
        Ok(self.value(id))
    }

    pub(crate) fn note(&mut self, value: Value, note: Note) {
        self.edit().nodes[value.id.0].notes.push(note);
    }

    /// Warns, at the present line, if an output comes to depend on `value`.
    pub(crate) fn warn(&mut self, value: Value, diagnostic: Diagnostic) {
        self.report(value, diagnostic, Severity::Warning);
    }

    pub(crate) fn report(&mut self, value: Value, diagnostic: Diagnostic, severity: Severity) {
        let diagnostic = crate::place::locate(diagnostic, self.origin.place.as_ref());
        self.note(
            value,
            Note::Finding(
                Finding {
                    diagnostic,
                    severity,
                }
                .into(),
            ),
        );
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.steps.fmt(f)
    }
}

/// The refusal of a second input or output with one name.
pub(crate) fn repeated(kind: &str, name: &str) -> Diagnostic {
    Diagnostic::new(format!("there is already an {kind} `{name}`"))
}

pub(crate) fn check_scale(scale: f64) -> Result<(), Diagnostic> {
    if scale.is_finite() && scale > 0.0 {
        return Ok(());
    }
    Err(Diagnostic::new(format!(
        "the scale {scale} is not a positive number"
    )))
}

//! Formulas beside operations that are placed by hand, in one program.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use keyloom_input::Diagnostic;

use super::{Goal, lower};
use crate::graph::{Computed, Extent, Formula, Graph, Operation};
use crate::placement::Placer;
use crate::program::{Column, Declaration, Program, Value, repeated};

/// Builds a program from formulas, and places all their rescales and bootstraps.
///
/// Unlike a [`Graph`], it has its parameters from the start, so any method of [`Program`] can come between formulas.
///
/// ```
/// use keyloom_ckks::Params;
/// use keyloom_compiler::{Declaration, Formula, FormulaBuilder, Function, Program};
///
/// let mut builder = FormulaBuilder::new(Program::new(&Params::load("set-1")?));
/// let x = builder.input("x", Declaration::default().with_length(3).with_range(-1.0..=1.0))?;
/// let score = x.dot(Formula::vector([0.5, -1.0, 2.0])) + 0.3;
/// builder.output("y", &score.apply(Function::Sigmoid, None))?;
///
/// let program = builder.finish()?;
/// assert!(program.check()?.is_empty());
/// assert!(program.forecast("y").unwrap().precision_bits > 10.0);
/// # Ok::<(), keyloom_input::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct FormulaBuilder {
    placer: Placer,
    /// Only its outputs. They are computed last, when it is known what they share.
    graph: Graph,
    /// The nodes that have ciphertexts already, by their serial numbers.
    computed: HashMap<u64, Arc<Computed>>,
    /// What [`FormulaBuilder::value`] has given for each node.
    handed_over: HashMap<u64, Value>,
}

impl FormulaBuilder {
    /// Goes on from what the program has, which is usually nothing.
    pub fn new(program: Program) -> Self {
        Self {
            placer: Placer::new(program),
            graph: Graph::default(),
            computed: HashMap::new(),
            handed_over: HashMap::new(),
        }
    }

    /// The program so far, for operations that are placed by hand.
    pub fn program(&mut self) -> &mut Program {
        &mut self.placer.program
    }

    /// Adds an input.
    pub fn input(&mut self, name: &str, declaration: Declaration) -> Result<Formula, Diagnostic> {
        let value = self.program().declare(name, declaration)?;
        Ok(self.formula(value))
    }

    /// Adds a table, with a ciphertext for each heading and a row in each slot.
    ///
    /// Each column's ciphertext is the input that [`Column::input_name`] names.
    pub fn table<'a>(
        &mut self,
        name: &str,
        columns: impl IntoIterator<Item = (&'a str, Declaration)>,
    ) -> Result<Formula, Diagnostic> {
        let mut inputs = Vec::new();
        for (heading, mut declaration) in columns {
            let input = declaration
                .column
                .insert(Column::new(name, heading))
                .input_name();
            inputs.push(self.input(&input, declaration)?);
        }
        let table = Formula::table(name, inputs);
        table.check().map(|()| table)
    }

    /// A ciphertext of the program, as a formula. It keeps its length if zeros still follow its values.
    pub fn formula(&self, value: Value) -> Formula {
        let program = &self.placer.program;
        if let Err(foreign) = program.id(value) {
            return foreign.into();
        }
        let bounds = self.placer.bounds(value);
        let extent = Extent::within(
            bounds,
            self.placer.slots(),
            program.library().repeats_vectors,
        );
        Formula::cipher(
            Operation::Computed(
                Computed {
                    value,
                    bounds,
                    extent,
                }
                .into(),
            ),
            &[],
        )
    }

    /// Computes a formula now, for operations that are placed by hand. A number fills every slot.
    pub fn value(&mut self, formula: &Formula) -> Result<Value, Diagnostic> {
        let node = formula.node("an operation")?;
        if let Operation::Computed(computed) = &node.operation {
            return Ok(computed.value);
        }
        if !self.handed_over.contains_key(&node.serial) {
            let mut graph = Graph::default();
            graph.output("", formula)?;
            let value = self.lower(&graph, Goal::Operands)?[""];
            self.handed_over.insert(node.serial, value);
        }
        Ok(self.handed_over[&node.serial])
    }

    /// Makes a formula a result.
    pub fn output(&mut self, name: &str, formula: &Formula) -> Result<(), Diagnostic> {
        if self.program().steps.outputs.contains_key(name) {
            return Err(repeated("output", name));
        }
        self.graph.output(name, formula)
    }

    /// Computes the outputs. It refuses what [`Program::check`] refuses; ask that for the warnings.
    pub fn finish(mut self) -> Result<Program, Diagnostic> {
        let graph = std::mem::take(&mut self.graph);
        self.lower(&graph, Goal::Results)?;
        self.placer.program.check()?;
        Ok(self.placer.program)
    }

    fn lower(&mut self, graph: &Graph, goal: Goal) -> Result<BTreeMap<String, Value>, Diagnostic> {
        let listing = graph.listing_with(|node| self.computed.get(&node.serial).cloned());
        graph.check_inputs(&listing)?;
        let placed = lower(listing, &mut self.placer, &BTreeMap::new(), goal)?;
        self.computed.extend(
            placed
                .computed
                .into_iter()
                .map(|(serial, computed)| (serial, computed.into())),
        );
        Ok(placed.outputs)
    }
}

//! Adds formulas to a program.

use std::collections::BTreeMap;
use std::sync::Arc;

use keyloom_input::Diagnostic;

use super::Formula;
use super::expression::{Extent, Node, Operation};
use super::lower::Lowering;
use crate::program::{Column, Declaration, Interval, Place, Program, Value};

/// Builds a program from formulas, and places all their rescales and bootstraps.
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
    lowering: Lowering,
    /// They are computed last, when it is known what they share.
    outputs: BTreeMap<String, Arc<Node>>,
}

impl FormulaBuilder {
    /// Goes on from what the program has, which is usually nothing.
    pub fn new(program: Program) -> Self {
        Self {
            lowering: Lowering::new(program),
            outputs: BTreeMap::new(),
        }
    }

    /// The program so far, for operations that are placed by hand.
    pub fn program(&mut self) -> &mut Program {
        &mut self.lowering.placer.program
    }

    /// Says on which line of the user's source what follows is written, for messages.
    #[doc(hidden)]
    pub fn set_place(&mut self, file: Arc<str>, line: usize) {
        self.program().place = Some(Place { file, line });
    }

    /// Says that a formula was written on that line, but for the parts that have a line already.
    #[doc(hidden)]
    pub fn stamp(&mut self, formula: &Formula) {
        if let Some(place) = &self.program().place {
            formula.stamp(place);
        }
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
        if inputs.is_empty() {
            return Err(Diagnostic::new(format!(
                "the table `{name}` has no columns"
            )));
        }
        Ok(Formula::list(inputs))
    }

    /// A ciphertext of the program, as a formula. It keeps its length if zeros still follow its values.
    pub fn formula(&self, value: Value) -> Formula {
        let program = &self.lowering.placer.program;
        if let Err(foreign) = program.id(value) {
            return foreign.into();
        }
        let (bounds, slots) = (program.estimate(value).bounds, program.params().slots());
        let is_padded = bounds.padding == Interval::ZERO || program.params().is_for_vectors();
        let length = bounds.length.filter(|&length| length == slots || is_padded);
        Formula::cipher(
            Operation::Given(value),
            &[],
            length.map_or(Extent::Open, Extent::Vector),
        )
    }

    /// Computes a formula now, for operations that are placed by hand. A number fills every slot.
    pub fn value(&mut self, formula: &Formula) -> Result<Value, Diagnostic> {
        let node = formula.node("an operation")?;
        match node.operation {
            Operation::Given(value) => Ok(value),
            _ => {
                let value = self
                    .lowering
                    .compute(&[node], self.lowering.placer.slots())?[0];
                self.program().hand_over(value)
            }
        }
    }

    /// Makes a formula a result.
    pub fn output(&mut self, name: &str, formula: &Formula) -> Result<(), Diagnostic> {
        let node = formula.node("an output")?;
        if self.outputs.contains_key(name) || self.program().outputs.contains_key(name) {
            return Err(Program::repeated_output(name));
        }
        self.outputs.insert(name.to_owned(), node.clone());
        Ok(())
    }

    /// Computes the outputs. It refuses what [`Program::check`] refuses; ask that for the warnings.
    pub fn finish(self) -> Result<Program, Diagnostic> {
        // The levels that a bootstrap would start from may be enough to end the program without one.
        if self.lowering.placer.may_bootstrap {
            let mut without = self.clone();
            without.lowering.placer.may_bootstrap = false;
            if let Ok(program) = without.compute_outputs()
                && self
                    .outputs
                    .keys()
                    .filter_map(|name| program.forecast(name))
                    .all(|output| output.room_needed <= output.room)
            {
                return Ok(program);
            }
        }
        self.compute_outputs()
    }

    fn compute_outputs(mut self) -> Result<Program, Diagnostic> {
        let roots: Vec<&Arc<Node>> = self.outputs.values().collect();
        let values = self.lowering.compute(&roots, 1)?;
        let mut program = self.lowering.placer.program;
        for ((name, node), value) in self.outputs.iter().zip(values) {
            program.place = node.place.get().cloned();
            let value = match node.operation {
                Operation::Given(_) => value,
                _ => program.hand_over(value)?,
            };
            program.output(name, value)?;
        }
        program.place = None;
        program.check()?;
        Ok(program)
    }
}

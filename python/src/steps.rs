//! What the lines of a Python program did to its formulas, kept so that it can be done again: for other
//! parameters, for the keys and ciphertexts at hand, or in another process.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use anyhow::{Result, bail};
use keyloom::ckks::{self, Level};
use keyloom::{Column, Declaration, Diagnostic, Formula, FormulaBuilder, Function, Program, Shape};
use pyo3::prelude::*;

use crate::ciphertext::Given;
use crate::errors::guard;
use crate::job::{Job, lock};
use crate::numbers::Values;
use crate::params::Params;

type Range = (f64, f64);

/// `keyloom._formula.Step`. Its operands are the results of earlier steps, by their positions.
#[derive(FromPyObject)]
pub struct Written<'py>(String, Vec<usize>, Bound<'py, PyAny>, String, usize);

/// An input's name, its length, its level and its scale.
#[derive(FromPyObject)]
struct Input(String, Option<usize>, Option<usize>, Option<f64>);

enum Operation {
    Input(Input, Option<Range>),
    /// With each column's heading and range.
    Table(Input, Vec<(String, Option<Range>)>),
    Output(String),
    Constant(Formula),
    List,
    Column(usize),
    Unary(fn(&Formula) -> Formula),
    Binary(fn(&Formula, &Formula) -> Formula),
    Rotate(i64),
    Apply(Function, Option<usize>),
    Within(Range),
}

pub struct Step {
    operation: Operation,
    operands: Vec<usize>,
    file: Arc<str>,
    line: usize,
}

impl Step {
    pub fn new(Written(name, operands, argument, file, line): Written<'_>) -> Result<Self> {
        let numbers = |Values(values): &Values| values.to_vec();
        let operation = match name.as_str() {
            "input" => {
                let (input, range) = argument.extract()?;
                Operation::Input(input, range)
            }
            "table" => {
                let (input, columns) = argument.extract()?;
                Operation::Table(input, columns)
            }
            "output" => Operation::Output(argument.extract()?),
            "vector" => Operation::Constant(Formula::vector(numbers(&argument.extract()?))),
            "matrix" => {
                let rows: Vec<Values> = argument.extract()?;
                Operation::Constant(Formula::matrix(rows.iter().map(numbers)))
            }
            "list" => Operation::List,
            "column" => Operation::Column(argument.extract()?),
            "negate" => Operation::Unary(|a| -a),
            "sum" => Operation::Unary(Formula::sum),
            "mean" => Operation::Unary(Formula::mean),
            "conj" => Operation::Unary(Formula::conj),
            "+" => Operation::Binary(|a, b| a + b),
            "-" => Operation::Binary(|a, b| a - b),
            "*" => Operation::Binary(|a, b| a * b),
            "/" => Operation::Binary(|a, b| a / b),
            "@" => Operation::Binary(|a, b| a.matmul(b)),
            "**" => Operation::Binary(|a, b| a.pow(b)),
            "rotate" => Operation::Rotate(argument.extract()?),
            "within" => Operation::Within(argument.extract()?),
            _ => match Function::ALL.into_iter().find(|known| known.name() == name) {
                Some(function) => Operation::Apply(function, argument.extract()?),
                None => bail!("this Keyloom has no operation `{name}`"),
            },
        };
        Ok(Self {
            operation,
            operands,
            file: file.into(),
            line,
        })
    }
}

impl Input {
    /// What is not stated is that of the ciphertext, if there is one, or else that of a fresh one.
    fn declare(
        &self,
        range: Option<Range>,
        given: Option<&Given>,
        set: &ckks::Params,
    ) -> Declaration {
        let &Self(_, length, level, scale) = self;
        let shape = given.map(|given| given.shape);
        let level = level.map(Level).or(shape.map(|shape| shape.level));
        let level = level.unwrap_or(set.fresh_level());
        let scale = scale.or(shape.map(|shape| shape.scale));
        let scale = scale.unwrap_or_else(|| set.scale_at(level));
        let mut declaration = Declaration::default().with_shape(Shape { level, scale });
        declaration.length = length.or(given.and_then(|given| given.length));
        declaration.range = range.map(|(low, high)| low..=high);
        declaration
    }
}

/// A program that is taking steps.
pub struct Builder {
    builder: FormulaBuilder,
    /// The inputs' ciphertexts that are at hand.
    shapes: BTreeMap<String, Given>,
    results: Vec<Formula>,
}

impl Builder {
    pub fn new(program: Program, shapes: BTreeMap<String, Given>) -> Self {
        Self {
            builder: FormulaBuilder::new(program),
            shapes,
            results: Vec::new(),
        }
    }

    pub fn take(&mut self, step: &Step) -> Result<&Formula, Diagnostic> {
        self.builder.set_place(step.file.clone(), step.line);
        let result = self.perform(step);
        let result = result.and_then(|formula| formula.check().map(|()| formula));
        let formula = result.map_err(|fault| fault.in_file(&step.file).at_line(step.line))?;
        self.builder.stamp(&formula);
        self.results.push(formula);
        Ok(&self.results[self.results.len() - 1])
    }

    pub fn finish(self) -> Result<Program, Diagnostic> {
        let program = self.builder.finish()?;
        if program.outputs().next().is_none() {
            return Err(Diagnostic::new("the program has no output")
                .help("add one, as in `program.output(\"y\", formula)`"));
        }
        Ok(program)
    }

    fn perform(&mut self, step: &Step) -> Result<Formula, Diagnostic> {
        let operands: Vec<&Formula> = step.operands.iter().map(|&at| &self.results[at]).collect();
        let set = self.builder.program().params().clone();
        Ok(match &step.operation {
            Operation::Input(input, range) => {
                let declaration = input.declare(*range, self.shapes.get(&input.0), &set);
                self.builder.input(&input.0, declaration)?
            }
            Operation::Table(input, columns) => {
                let columns = columns.iter().map(|(heading, range)| {
                    let name = Column::new(&input.0, heading).input_name();
                    (
                        heading.as_str(),
                        input.declare(*range, self.shapes.get(&name), &set),
                    )
                });
                self.builder.table(&input.0, columns)?
            }
            Operation::Output(name) => {
                self.builder.output(name, operands[0])?;
                operands[0].clone()
            }
            Operation::Constant(formula) => formula.clone(),
            Operation::List => Formula::list(operands.into_iter().cloned()),
            Operation::Column(index) => operands[0].columns().unwrap_or_default()[*index].clone(),
            Operation::Unary(function) => function(operands[0]),
            Operation::Binary(function) => function(operands[0], operands[1]),
            Operation::Rotate(steps) => operands[0].rotate(*steps),
            Operation::Apply(function, degree) => operands[0].apply(*function, *degree),
            Operation::Within((low, high)) => operands[0].within(*low..=*high),
        })
    }
}

/// A program as it is being written, which refuses a step on the line where that is taken.
#[pyclass(frozen, module = "keyloom._native")]
pub struct Draft(Mutex<Builder>);

#[pymethods]
impl Draft {
    #[staticmethod]
    fn start(params: Params) -> Job {
        Job::spawn(move |_| {
            let builder = Builder::new(Program::new(&params.set), BTreeMap::new());
            Ok(Self(builder.into()))
        })
    }

    /// Gives the result's length if it has one, and its number of columns if it is a table.
    fn take(&self, py: Python<'_>, step: Written<'_>) -> PyResult<(Option<usize>, Option<usize>)> {
        guard(py, || {
            let step = Step::new(step)?;
            let mut builder = lock(&self.0);
            let formula = builder.take(&step)?;
            Ok((formula.length(), formula.columns().map(<[_]>::len)))
        })
    }
}

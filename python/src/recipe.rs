//! All that it takes to build a program, under any parameters and for any keys and ciphertexts.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use keyloom::ckks::Complex64;
use keyloom::devices::presets;
use keyloom::files::{NumberOptions, Numbers, Table, beside_program};
use keyloom::{Diagnostic, Plain, Shape, Source, Surroundings, choose_params, unknown_length};
use pyo3::prelude::*;

use crate::ciphertext::{Ciphertext, Given};
use crate::errors::guard;
use crate::executable::Target;
use crate::job::{Job, Watch};
use crate::keys::EvalKeys;
use crate::numbers::Values;
use crate::params::Params;
use crate::program::Program;
use crate::steps::{Builder, Step, Written};

type Shapes = BTreeMap<String, Given>;

/// A program's file: its name, its text, and the plaintexts and matrices that it names.
#[derive(Clone, FromPyObject, IntoPyObject)]
struct Text(
    String,
    String,
    BTreeMap<String, Values>,
    BTreeMap<String, Vec<Values>>,
);

/// What a text refers to.
struct Referred<'a> {
    text: Text,
    shapes: &'a Shapes,
    /// The program's path, while the files beside it are read for the first time.
    reading: Option<(&'a Path, &'a Watch)>,
}

impl Surroundings for Referred<'_> {
    fn input(&mut self, name: &str) -> Result<Option<Shape>, Diagnostic> {
        Ok(self.shapes.get(name).map(|given| given.shape))
    }

    fn length(&self, name: &str) -> Option<usize> {
        self.shapes.get(name)?.length
    }

    fn plaintext(&mut self, path: &str) -> Result<Plain, Diagnostic> {
        let Text(_, _, plaintexts, _) = &mut self.text;
        if let Some((program, watch)) = self.reading.filter(|_| !plaintexts.contains_key(path)) {
            let file = beside_program(program, path)?;
            let numbers = Numbers::read(&file, &NumberOptions::default())?;
            watch.warn(numbers.warnings);
            plaintexts.insert(path.to_owned(), Values(numbers.values.into()));
        }
        Ok(plaintexts[path].0.iter().copied().collect())
    }

    fn matrix(&mut self, path: &str) -> Result<Vec<Vec<Complex64>>, Diagnostic> {
        let Text(_, _, _, matrices) = &mut self.text;
        if let Some((program, watch)) = self.reading.filter(|_| !matrices.contains_key(path)) {
            let file = beside_program(program, path)?;
            let matrix = Table::read(&file, &NumberOptions::default())?.matrix()?;
            watch.warn(matrix.warnings);
            let rows = matrix.rows.into_iter().map(|row| Values(row.into()));
            matrices.insert(path.to_owned(), rows.collect());
        }
        Ok(matrices[path].iter().map(|row| row.0.to_vec()).collect())
    }
}

/// Reads a program's file and those that it names, so that none is needed again.
#[pyfunction]
pub fn read_program(path: PathBuf, params: Params) -> Job {
    Job::spawn(move |watch| {
        watch.begin("Reading the program");
        let source = Source::read(&path)?;
        let (name, text) = (source.name().to_owned(), source.text().to_owned());
        let mut referred = Referred {
            text: Text(name, text, BTreeMap::new(), BTreeMap::new()),
            shapes: &Shapes::new(),
            reading: Some((&path, watch)),
        };
        keyloom::Program::new(&params.set).parse(&source, &mut referred)?;
        Ok(referred.text)
    })
}

enum Form {
    Steps(Vec<Step>),
    Text(Text),
}

#[pyclass(frozen, module = "keyloom._native")]
pub struct Recipe(Arc<Form>);

impl Form {
    fn follow(
        &self,
        empty: keyloom::Program,
        shapes: &Shapes,
        watch: &Watch,
    ) -> Result<keyloom::Program, Diagnostic> {
        watch.check()?;
        match self {
            Self::Steps(steps) => {
                let mut builder = Builder::new(empty, shapes.clone());
                steps
                    .iter()
                    .try_for_each(|step| builder.take(step).map(drop))?;
                builder.finish()
            }
            Self::Text(text) => {
                let mut referred = Referred {
                    text: text.clone(),
                    shapes,
                    reading: None,
                };
                empty.parse(&Source::new(&text.0, &text.1), &mut referred)
            }
        }
    }
}

#[pymethods]
impl Recipe {
    #[staticmethod]
    fn of_steps(py: Python<'_>, steps: Vec<Written<'_>>) -> PyResult<Self> {
        let steps = guard(py, || steps.into_iter().map(Step::new).collect())?;
        Ok(Self(Form::Steps(steps).into()))
    }

    #[staticmethod]
    fn of_text(text: Text) -> Self {
        Self(Form::Text(text).into())
    }

    /// With `keys`, rotations are made up from those. Inputs take the shapes of their ciphertexts.
    fn build(
        &self,
        params: Params,
        keys: Option<EvalKeys>,
        inputs: BTreeMap<String, Ciphertext>,
    ) -> Job {
        let form = self.0.clone();
        Job::spawn(move |watch| {
            watch.begin("Placing levels and scales");
            let empty = match keys {
                Some(keys) => keyloom::Program::with_keys(&params.set, keys.0.ids().clone()),
                None => keyloom::Program::new(&params.set),
            };
            let shapes = inputs
                .into_iter()
                .map(|(name, input)| (name, input.given()));
            let program = form.follow(empty, &shapes.collect(), watch)?;
            watch.warn(program.check()?);
            Ok(Program(program.into()))
        })
    }

    /// The text of the parameter file that `keyloom params --for` would write.
    fn choose_params(&self, bits: f64, target: Option<Target>) -> Job {
        let form = self.0.clone();
        Job::spawn(move |watch| {
            watch.begin("Trying parameter sets");
            let hardware = target.map_or_else(presets, |target| Ok(vec![target.0]))?;
            let build = |set: &_| form.follow(keyloom::Program::new(set), &Shapes::new(), watch);
            let choice = choose_params(build, bits, &hardware)?;
            watch.warn(unknown_length(&choice.program));
            Ok(choice.text)
        })
    }
}

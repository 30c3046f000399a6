//! A program's graph, from which it is built under any parameters and for any keys and ciphertexts.

use std::path::PathBuf;
use std::sync::Mutex;

use keyloom::devices::presets;
use keyloom::files::NumberOptions;
use keyloom::{Given, Input, ProgramFile, RangeArray, choose_params, unknown_length};
use pyo3::prelude::*;

use crate::errors::guard;
use crate::executable::Target;
use crate::formula::{Formula, Place};
use crate::job::{Job, lock};
use crate::keys::EvalKeys;
use crate::params::Params;
use crate::program::{Inputs, Program, arguments};

type Range = Option<(f64, f64)>;
/// The shape of an array of ranges, and their ends.
type Ranges = (Vec<usize>, Vec<(f64, f64)>);

/// An input's name, its length, its level and its scale.
#[derive(FromPyObject)]
struct Stated(String, Option<usize>, Option<usize>, Option<f64>);

impl Stated {
    fn input(&self) -> Input {
        let mut input = Input::new(&self.0);
        (input.length, input.level, input.scale) = (self.1, self.2, self.3);
        input
    }
}

#[pyclass(frozen, module = "keyloom._native")]
pub struct Graph(Mutex<keyloom::Graph>);

impl Graph {
    pub fn get(&self) -> keyloom::Graph {
        lock(&self.0).clone()
    }
}

#[pymethods]
impl Graph {
    #[new]
    fn new(is_final_by_default: bool) -> Self {
        Self(
            is_final_by_default
                .then(keyloom::Graph::with_final_outputs)
                .unwrap_or_default()
                .into(),
        )
    }

    /// Reads a program's file and those that it names, so that none is needed again.
    #[staticmethod]
    fn read(path: PathBuf, params: Params) -> Job {
        Job::spawn(move |watch| {
            watch.begin("Reading the program");
            let ProgramFile {
                graph, warnings, ..
            } = ProgramFile::read(&path, &NumberOptions::default())?;
            watch.warn(warnings);
            graph.program(params.set())?;
            Ok(Self(graph.into()))
        })
    }

    #[staticmethod]
    fn from_bytes(py: Python<'_>, bytes: &[u8]) -> PyResult<Self> {
        guard(py, || {
            Ok(Self(postcard::from_bytes::<keyloom::Graph>(bytes)?.into()))
        })
    }

    fn to_bytes(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        guard(py, || Ok(postcard::to_stdvec(&self.get())?))
    }

    fn copy(&self) -> Self {
        Self(self.get().into())
    }

    fn __str__(&self) -> String {
        self.get().to_string()
    }

    /// Adds a vector with one range, or a table with a range for each heading. A refusal changes nothing.
    fn input(
        &self,
        py: Python<'_>,
        stated: Stated,
        ranges: Vec<Range>,
        headings: Option<Vec<String>>,
        params: Option<Params>,
        place: Place,
    ) -> PyResult<Formula> {
        let whole = stated.input();
        let inputs = match &headings {
            Some(headings) => headings
                .iter()
                .map(|heading| whole.column(heading))
                .collect(),
            None => vec![whole],
        };
        let mut graph = lock(&self.0);
        let add = |graph: &mut keyloom::Graph, (mut input, range): (Input, Range)| {
            input.range = range.map(|(low, high)| low..=high);
            if let Some(params) = &params {
                input.declaration(params.set(), &Given::default())?;
            }
            graph.input(input)
        };
        guard(py, || {
            let before = (inputs.len() > 1).then(|| graph.clone());
            let added = inputs
                .into_iter()
                .zip(ranges)
                .map(|input| add(&mut graph, input));
            let mut columns = added.collect::<Result<Vec<_>, _>>().map_err(|fault| {
                before.into_iter().for_each(|before| *graph = before);
                place.refusal(fault)
            })?;
            place.wrote(match headings {
                Some(_) => keyloom::Formula::table(&stated.0, columns),
                None => columns.remove(0),
            })
        })
    }

    fn tensor(
        &self,
        py: Python<'_>,
        stated: Stated,
        shape: Vec<usize>,
        ranges: Option<Ranges>,
        place: Place,
    ) -> PyResult<Formula> {
        let mut input = stated.input().with_shape(&shape);
        input.ranges = ranges.map(|(shape, ends)| {
            RangeArray::new(&shape, ends.into_iter().map(|(low, high)| low..=high))
        });
        guard(py, || {
            place.wrote(lock(&self.0).input(input).unwrap_or_else(Into::into))
        })
    }

    fn output(
        &self,
        py: Python<'_>,
        name: &str,
        formula: Formula,
        is_final: Option<bool>,
        place: Place,
    ) -> PyResult<()> {
        guard(py, || {
            let mut graph = lock(&self.0);
            graph
                .output(name, &formula.0)
                .map_err(|fault| place.refusal(fault))?;
            is_final
                .into_iter()
                .for_each(|is_final| graph.set_final(name, is_final));
            Ok(())
        })
    }

    /// With `keys`, rotations are made up from those. Inputs take the shapes of their ciphertexts.
    fn build(&self, params: Params, keys: Option<EvalKeys>, inputs: Inputs) -> Job {
        let graph = self.get();
        Job::spawn(move |watch| {
            watch.begin("Placing levels and scales");
            let program = arguments(keys, inputs).fit(&graph, params.set())?;
            watch.warn(program.check()?);
            Ok(Program(program.into()))
        })
    }

    /// The text of the parameter file that `keyloom params --for` would write.
    fn choose_params(&self, bits: f64, target: Option<Target>) -> Job {
        let graph = self.get();
        Job::spawn(move |watch| {
            watch.begin("Trying parameter sets");
            let hardware = target.map_or_else(presets, |target| Ok(vec![target.0]))?;
            let build = |set: &_| watch.check().and_then(|()| graph.program(set));
            let choice = choose_params(build, bits, &hardware)?;
            watch.warn(unknown_length(&choice.program));
            Ok(choice.text)
        })
    }
}

//! Hardware, and programs that are compiled for it.

use std::sync::Arc;

use anyhow::Result;
use keyloom::devices::{Executor, fastest, presets};
use keyloom::figures::{Cost, Figures};
use keyloom::{Device, Hardware, MethodChoice, Source, compile_to_fit};
use keyloom_generator::Board;
use pyo3::prelude::*;

use crate::errors::{choice, guard};
use crate::job::Job;
use crate::params::Params;
use crate::program::Program;

/// A preset's name, or a file's name with its contents.
type Described = (String, Option<Vec<u8>>);

/// Figures as the command line's JSON, and as its text.
pub type Shown = (String, String);

pub fn show(figures: &(impl serde::Serialize + ToString)) -> Result<Shown> {
    Ok((serde_json::to_string(figures)?, figures.to_string()))
}

/// Hardware on its board.
#[pyclass(frozen, from_py_object, module = "keyloom._native")]
#[derive(Clone)]
pub struct Target(pub Hardware);

#[pymethods]
impl Target {
    /// With no `hardware`, the fastest preset that takes the parameters.
    #[staticmethod]
    fn load(hardware: Option<Described>, board: Option<Described>, params: Params) -> Job {
        Job::spawn(move |_| {
            let hardware = match hardware {
                Some((name, None)) => Hardware::load(&name)?,
                Some((name, Some(bytes))) => Hardware::parse(&Source::from_bytes(name, &bytes)?)?,
                None => fastest(presets()?, params.set())?,
            };
            let board = board.map(|board| match board {
                (name, None) => Board::load(&name),
                (name, Some(bytes)) => Board::parse(&Source::from_bytes(name, &bytes)?),
            });
            Ok(Self(match board {
                Some(board) => board?.place(&hardware)?,
                None => hardware,
            }))
        })
    }

    #[staticmethod]
    fn presets() -> Vec<&'static str> {
        Hardware::presets().collect()
    }

    #[getter]
    fn name(&self) -> &str {
        self.0.name()
    }
}

#[pyclass(frozen, from_py_object, module = "keyloom._native")]
#[derive(Clone)]
pub struct Executable(pub Arc<keyloom::Executable>);

#[pymethods]
impl Executable {
    #[staticmethod]
    fn compile(py: Python<'_>, program: Program, target: Target, method: &str) -> PyResult<Job> {
        let method = guard(py, || Ok(choice::<MethodChoice>("method", method)?))?;
        Ok(Job::spawn(move |watch| {
            watch.begin("Compiling");
            let executable = compile_to_fit(&program.0, &target.0, method.into())?;
            Ok(Self(executable.into()))
        }))
    }

    fn cost(&self, profile: bool, graph: &crate::graph::Graph) -> Job {
        let (executable, graph) = (self.0.clone(), graph.get());
        Job::spawn(move |watch| {
            let instructions = executable.instructions_executed();
            watch.begin_counting("Counting cycles", "instructions", instructions);
            let mut timer = keyloom::timer(&executable)?;
            timer.stop_on(watch.stop.clone());
            let report = timer.run(executable.table(), &mut |now| watch.reach(now.instructions))?;
            let figures = Figures::new(&executable, Executor::Emulator, report, None, profile);
            show(&Cost::new(&executable, figures).with_advice(&graph))
        })
    }
}

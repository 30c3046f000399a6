//! `keyloom._native`, the compiled part of the Python package. `keyloom/_native.pyi` has its types.
//!
//! It is no interface for users: the package's Python modules are. Whatever may take long returns
//! a [`job::Job`], which Python waits for.

mod ciphertext;
mod errors;
mod executable;
mod formula;
mod graph;
mod job;
mod keys;
mod numbers;
mod params;
mod program;

mod session;

mod storage;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the command line, and gives its exit status.
#[pyfunction]
fn main(py: Python<'_>, words: Vec<OsString>) -> u8 {
    py.detach(|| keyloom::cli::main(words))
}

/// Removes the files of jobs that were stopped, and haven't yet noticed. Python calls it as it exits.
#[pyfunction]
fn abandon_files() {
    keyloom_input::Batch::abandon_all(|| ());
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    job::note_process();
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(main, module)?)?;
    module.add_function(wrap_pyfunction!(abandon_files, module)?)?;
    module.add_function(wrap_pyfunction!(errors::panic_for_tests, module)?)?;
    module.add_function(wrap_pyfunction!(keys::save_folder, module)?)?;

    module.add_class::<ciphertext::Ciphertext>()?;
    module.add_class::<executable::Executable>()?;
    module.add_class::<executable::Target>()?;
    module.add_class::<formula::Formula>()?;
    module.add_class::<graph::Graph>()?;
    module.add_class::<job::Job>()?;
    module.add_class::<keys::EvalKeys>()?;
    module.add_class::<keys::PublicKey>()?;
    module.add_class::<keys::Randomness>()?;
    module.add_class::<keys::SecretKey>()?;
    module.add_class::<params::Params>()?;
    module.add_class::<program::Program>()?;

    module.add_class::<session::Session>()
}

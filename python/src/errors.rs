//! Refusals, failures and panics, as the package's exceptions.

use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::{Result, anyhow};
use keyloom::Diagnostic;
use pyo3::prelude::*;

use crate::job::Job;

/// The arguments of `keyloom.Error` and `keyloom.Warning`: text, message, help, file and line.
pub type Parts = (
    String,
    String,
    Option<String>,
    Option<String>,
    Option<usize>,
);

pub fn parts(diagnostic: &Diagnostic) -> Parts {
    (
        diagnostic.to_string(),
        diagnostic.message().to_owned(),
        diagnostic.help_text().map(str::to_owned),
        diagnostic.file().map(str::to_owned),
        diagnostic.line(),
    )
}

/// `keyloom.Error` where the command line exits with status 2, and `keyloom.Failure` for status 1.
pub fn exception(py: Python<'_>, error: anyhow::Error) -> PyErr {
    let error = match error.downcast::<PyErr>() {
        Ok(raised) => return raised,
        Err(error) => error,
    };
    let (class, arguments) = match keyloom::refusal(&error) {
        Some(why) => ("Error", parts(why)),
        None => ("Failure", parts(&Diagnostic::new(format!("{error:#}")))),
    };
    let made = py.import("keyloom._errors").and_then(|module| {
        module
            .getattr(class)?
            .call_method1("_from_native", arguments)
    });
    made.map_or_else(|broken| broken, PyErr::from_value)
}

/// Does the work, and makes an error of a panic.
pub fn catch<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied());
        Err(anyhow!(
            "Keyloom met a bug of its own; please report it: {}",
            text.unwrap_or("a panic")
        ))
    })
}

/// For work that is too short to be a job.
pub fn guard<T>(py: Python<'_>, work: impl FnOnce() -> Result<T>) -> PyResult<T> {
    catch(work).map_err(|error| exception(py, error))
}

/// No input is known to cause a panic, so the tests need this one.
#[pyfunction]
pub fn panic_for_tests(py: Python<'_>, in_a_job: bool) -> PyResult<Job> {
    guard(py, || {
        assert!(in_a_job, "on purpose");
        Ok(Job::spawn(|_| -> Result<bool> { panic!("on purpose") }))
    })
}

/// One of an option's values, by the name that the command line has for it.
pub fn choice<T: clap::ValueEnum>(option: &str, name: &str) -> Result<T, Diagnostic> {
    T::from_str(name, true).map_err(|_| {
        let values = T::value_variants().iter().filter_map(T::to_possible_value);
        let names: Vec<String> = values.map(|value| value.get_name().to_owned()).collect();
        Diagnostic::new(format!("`{name}` is no value for `{option}`"))
            .help(format!("the values are {}", names.join(", ")))
            .suggest(name, &names)
    })
}

//! Work on another thread, so that Python stays free to show progress and to notice Ctrl-C.
//!
//! Those threads never call into Python, so one that is left behind does no harm at exit.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;
use std::{process, thread};

use anyhow::{Result, anyhow};
use keyloom::Diagnostic;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::errors::{Parts, catch, exception, parts};

/// What the command line has on its main thread.
const STACK_BYTES: usize = 8 << 20;

static FIRST_PROCESS: OnceLock<u32> = OnceLock::new();

/// A result that becomes a Python object on the thread that waits for it.
type Delivery = Box<dyn FnOnce(Python<'_>) -> PyResult<Py<PyAny>> + Send>;

/// What a stage does, the things that it counts, how many are done, and how many there are.
type Stage = (String, &'static str, u64, Option<u64>);

/// What a job and the thread that waits for it tell each other meanwhile.
#[derive(Default)]
pub struct Watch {
    pub stop: Arc<AtomicBool>,
    stage: Mutex<Stage>,
    warnings: Mutex<Vec<Diagnostic>>,
}

/// No lock here guards anything that a panic could leave half changed.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Watch {
    pub fn begin(&self, what: impl Into<String>) {
        *lock(&self.stage) = (what.into(), "", 0, None);
    }

    pub fn begin_counting(&self, what: &str, things: &'static str, total: u64) {
        *lock(&self.stage) = (what.to_owned(), things, 0, Some(total));
    }

    pub fn reach(&self, count: u64) {
        lock(&self.stage).2 = count;
    }

    pub fn advance(&self) {
        lock(&self.stage).2 += 1;
    }

    pub fn warn(&self, warnings: impl IntoIterator<Item = Diagnostic>) {
        lock(&self.warnings).extend(warnings);
    }

    /// Fails once nobody is waiting for the job any more.
    pub fn check(&self) -> Result<(), Diagnostic> {
        match self.stop.load(Ordering::Relaxed) {
            true => Err(Diagnostic::new("the work was stopped")),
            false => Ok(()),
        }
    }
}

/// The working end of a job.
pub struct Ticket {
    pub watch: Arc<Watch>,
    results: Sender<Result<Delivery>>,
}

impl Ticket {
    /// Only the first result counts.
    pub fn deliver<T>(&self, result: Result<T>)
    where
        T: for<'py> IntoPyObject<'py> + Send + 'static,
    {
        let convert = |value: T| -> Delivery { Box::new(move |py| value.into_py_any(py)) };
        self.results.send(result.map(convert)).ok();
    }

    /// Starts a thread for the work, and delivers what that returns.
    pub fn spawn<T>(self, work: impl FnOnce(&Self) -> Result<T> + Send + 'static)
    where
        T: for<'py> IntoPyObject<'py> + Send + 'static,
    {
        let results = self.results.clone();
        let body = move || self.deliver(catch(|| with_threads(|| work(&self))));
        if let Err(error) = thread::Builder::new().stack_size(STACK_BYTES).spawn(body) {
            results.send(Err(error.into())).ok();
        }
    }
}

pub fn note_process() {
    FIRST_PROCESS.get_or_init(process::id);
}

/// After a fork, as by `multiprocessing`, rayon's shared threads are gone, and it would wait for ever.
fn with_threads<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    if FIRST_PROCESS.get() == Some(&process::id()) {
        return work();
    }
    let pool = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES);
    pool.build()?.install(work)
}

/// The waiting end.
#[pyclass(frozen, module = "keyloom._native")]
pub struct Job {
    watch: Arc<Watch>,
    results: Mutex<Receiver<Result<Delivery>>>,
}

impl Job {
    pub fn new() -> (Self, Ticket) {
        let (watch, (sender, receiver)) = (Arc::<Watch>::default(), mpsc::channel());
        let ticket = Ticket {
            watch: watch.clone(),
            results: sender,
        };
        let results = Mutex::new(receiver);
        (Self { watch, results }, ticket)
    }

    pub fn spawn<T>(work: impl FnOnce(&Watch) -> Result<T> + Send + 'static) -> Self
    where
        T: for<'py> IntoPyObject<'py> + Send + 'static,
    {
        let (job, ticket) = Self::new();
        ticket.spawn(|ticket| work(&ticket.watch));
        job
    }
}

#[pymethods]
impl Job {
    /// The result in a tuple, or None if it hasn't come in that time. The GIL is released meanwhile.
    fn wait(&self, py: Python<'_>, milliseconds: u64) -> PyResult<Option<(Py<PyAny>,)>> {
        let patience = Duration::from_millis(milliseconds);
        let result = match py.detach(|| lock(&self.results).recv_timeout(patience)) {
            Ok(result) => result,
            Err(RecvTimeoutError::Timeout) => return Ok(None),
            Err(RecvTimeoutError::Disconnected) => Err(anyhow!("the work ended with no result")),
        };
        let delivery = result.map_err(|error| exception(py, error))?;
        Ok(Some((delivery(py)?,)))
    }

    fn stage(&self) -> Stage {
        lock(&self.watch.stage).clone()
    }

    fn warnings(&self) -> Vec<Parts> {
        lock(&self.watch.warnings).iter().map(parts).collect()
    }

    fn stop(&self) {
        self.watch.stop.store(true, Ordering::Relaxed);
    }
}

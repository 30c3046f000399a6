//! A program on a device. No device may change threads, so each session has one of its own.

use std::borrow::Cow;
use std::collections::{BTreeMap, VecDeque};
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, Sender};

use anyhow::Result;
use keyloom::ckks::{HybridKey, KeyId};
use keyloom::devices::{CardOptions, Executor, seconds};
use keyloom::figures::Figures;
use keyloom::{Admitted, Diagnostic, Keys, Outcome, Progress};
use pyo3::prelude::*;

use crate::ciphertext::Ciphertext;
use crate::errors::{catch, choice, guard};
use crate::executable::{Executable, Shown, show};
use crate::job::{Job, Ticket, Watch, lock};
use crate::keys::EvalKeys;
use crate::program::{Inputs, arguments};

type Task = Box<dyn FnOnce(&mut Loaded<'_>) + Send>;

/// A run's outputs and its figures.
type Finished = (BTreeMap<String, Ciphertext>, Shown);

/// The command line's options, with the numbers as text.
#[derive(FromPyObject)]
struct Options(
    String,
    Option<PathBuf>,
    Option<PathBuf>,
    Option<String>,
    Option<String>,
);

impl Options {
    fn parse(self) -> Result<(Executor, Option<PathBuf>, CardOptions), Diagnostic> {
        let Self(on, waveform, xclbin, card, timeout) = self;
        let refusal = |option: &str, text: &str, why: &str| {
            Diagnostic::new(format!("`{text}` is no value for `{option}`: {why}"))
        };
        let card = card.map(|text| text.parse().map_err(|why| refusal("card", &text, why)));
        let timeout =
            timeout.map(|text| seconds(&text).map_err(|why| refusal("timeout", &text, why)));
        let mut options = CardOptions::default();
        (options.xclbin, options.card, options.timeout) =
            (xclbin, card.transpose()?, timeout.transpose()?);
        Ok((choice("on", &on)?, waveform, options))
    }
}

/// Hands keys to the device, and counts them. After a stop it has none, which ends the loading.
struct Loading<'a> {
    keys: &'a dyn Keys,
    watch: &'a Watch,
}

impl Keys for Loading<'_> {
    fn key(&self, id: KeyId) -> Option<Cow<'_, HybridKey>> {
        self.watch.check().ok()?;
        let key = self.keys.key(id);
        self.watch.advance();
        key
    }
}

/// What the session's thread holds.
struct Loaded<'a> {
    session: keyloom::Session<'a>,
    executable: &'a keyloom::Executable,
    keys: EvalKeys,
    on: Executor,
    /// What the results that are owed will inherit, oldest first.
    owed: VecDeque<Admitted>,
}

impl Loaded<'_> {
    fn submit(&mut self, inputs: Inputs, watch: &Watch) -> Result<Option<Finished>> {
        // Python has shown the warnings, when it asked whether the inputs suit the program.
        let mut admitted =
            arguments(Some(self.keys.clone()), inputs).admit(self.executable.program())?;
        let inputs = std::mem::take(&mut admitted.inputs);
        let outcome = self
            .session
            .submit(&inputs, &mut progress(self.executable, watch))?;
        self.owed.push_back(admitted);
        outcome.map(|outcome| self.finish(outcome)).transpose()
    }

    fn collect(&mut self, watch: &Watch) -> Result<Option<Finished>> {
        let outcome = self
            .session
            .collect(&mut progress(self.executable, watch))?;
        outcome.map(|outcome| self.finish(outcome)).transpose()
    }

    fn finish(&mut self, outcome: Outcome) -> Result<Finished> {
        let admitted = self.owed.pop_front().expect("each outcome was submitted");
        let results = admitted.results(outcome.outputs).into_iter();
        let outputs = results
            .map(|(name, result)| (name, Ciphertext(result)))
            .collect();
        let times = self.session.wall_times();
        let figures = Figures::new(self.executable, self.on, outcome.report, times, false);
        Ok((outputs, show(&figures)?))
    }
}

fn progress<'a>(
    executable: &keyloom::Executable,
    watch: &'a Watch,
) -> impl FnMut(Progress) + use<'a> {
    watch.begin_counting(
        "Running",
        "instructions",
        executable.instructions_executed(),
    );
    |now| watch.reach(now.instructions)
}

/// The thread ends when `tasks` is dropped, and `ended` then hangs up.
struct Link {
    tasks: Sender<Task>,
    ended: Receiver<()>,
}

#[pyclass(frozen, module = "keyloom._native")]
pub struct Session(Mutex<Option<Link>>);

impl Session {
    fn ask<T>(
        &self,
        work: impl FnOnce(&mut Loaded<'_>, &Watch) -> Result<T> + Send + 'static,
    ) -> Job
    where
        T: for<'py> IntoPyObject<'py> + Send + 'static,
    {
        let (job, ticket) = Job::new();
        let task = move |loaded: &mut Loaded<'_>| {
            loaded.session.stop_on(ticket.watch.stop.clone());
            ticket.deliver(catch(|| work(loaded, &ticket.watch)));
        };
        // A task that is dropped fails its job.
        if let Some(link) = &*lock(&self.0) {
            link.tasks.send(Box::new(task)).ok();
        }
        job
    }
}

#[pymethods]
impl Session {
    #[staticmethod]
    fn open(
        py: Python<'_>,
        executable: Executable,
        keys: EvalKeys,
        options: Options,
    ) -> PyResult<Job> {
        let (on, waveform, card) = guard(py, || Ok(options.parse()?))?;
        let ((job, ticket), executable) = (Job::new(), executable.0);
        ticket.spawn(move |ticket: &Ticket| {
            // Declared first, so that it is dropped after the device.
            let (_alive, ended) = mpsc::channel();
            let (watch, hardware) = (&*ticket.watch, executable.hardware());
            watch.begin(on.delay(hardware).unwrap_or("Opening the device".into()));
            let mut device = on.open(hardware, waveform.as_deref(), &card)?;

            let forms = executable.key_forms().len() as u64;
            watch.begin_counting("Loading the program and its keys", "keys", forms);
            let loading = Loading {
                keys: &keys.0.for_program(executable.program()),
                watch,
            };
            let mut loaded = Loaded {
                session: keyloom::Session::load_for_batches(&mut *device, &executable, &loading)?,
                executable: &executable,
                keys: keys.clone(),
                on,
                owed: VecDeque::new(),
            };
            let (tasks, queue) = mpsc::channel::<Task>();
            ticket.deliver(Ok(Self(Some(Link { tasks, ended }).into())));
            queue.into_iter().for_each(|task| task(&mut loaded));
            Ok(())
        });
        Ok(job)
    }

    /// Begins a batch, and forgets what an earlier one still owes.
    fn begin(&self) -> Job {
        self.ask(|loaded, _| {
            loaded.owed.clear();
            Ok(loaded.session.discard()?)
        })
    }

    fn submit(&self, inputs: Inputs) -> Job {
        self.ask(move |loaded, watch| loaded.submit(inputs, watch))
    }

    fn collect(&self) -> Job {
        self.ask(|loaded, watch| loaded.collect(watch))
    }

    /// When the job ends, the card is free and the waveform is whole.
    fn close(&self) -> Job {
        let ended = lock(&self.0).take().map(|link| link.ended);
        Job::spawn(move |watch| {
            watch.begin("Closing the device");
            Ok(ended.is_some_and(|ended| ended.recv().is_err()))
        })
    }
}

//! The performance counters, and their places among the counter registers.

use serde::Serialize;

use crate::isa::Executor;

/// A counter's index and name, and where its value goes.
type Place<'a> = (usize, String, &'a mut u64);

/// The index of the first of an engine's eight counters.
fn group(engine: Executor) -> usize {
    8 + 8 * engine as usize
}

/// One of the four in-order engines that every configuration has. `engine as usize` indexes [`Counters::engines`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Engine {
    /// The array of compute units.
    Compute,
    /// The permute unit.
    Permute,
    /// Transfers from HBM.
    Load,
    /// Transfers to HBM.
    Store,
}

impl Engine {
    /// Every engine, by index.
    pub const ALL: [Self; 4] = [Self::Compute, Self::Permute, Self::Load, Self::Store];

    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Compute => "compute",
            Self::Permute => "permute",
            Self::Load => "load",
            Self::Store => "store",
        }
    }
}

/// How one engine spent its cycles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct EngineCounters {
    /// Cycles of work.
    pub busy: u64,
    /// Cycles waiting for each engine's results.
    pub waiting_for: [u64; 4],
    /// Cycles in which another engine had the bank.
    pub bank_conflict: u64,
    /// Cycles waiting for HBM or for buffer space.
    pub memory_wait: u64,
}

impl EngineCounters {
    fn fields(&mut self, engine: Executor) -> Vec<Place<'_>> {
        let (first, name) = (group(engine), engine.name());
        let mut fields = vec![(first, format!("{name}: busy"), &mut self.busy)];
        for (other, cycles) in Engine::ALL.into_iter().zip(&mut self.waiting_for) {
            let label = format!("{name}: waiting for {}", other.name());
            fields.push((first + 1 + other as usize, label, cycles));
        }
        let conflict = format!("{name}: bank conflict");
        fields.push((first + 5, conflict, &mut self.bank_conflict));
        let memory = format!("{name}: waiting for HBM or buffer space");
        fields.push((first + 6, memory, &mut self.memory_wait));
        fields
    }
}

/// What a device with a conversion engine counts besides its [`Counters`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ConverterCounters {
    /// How the converter spent its cycles.
    pub engine: EngineCounters,
    /// Cycles in which each [`Engine`], and last the converter itself, waited for its results.
    pub awaited_by: [u64; 5],
}

impl ConverterCounters {
    /// Gathers the counters from a function that reads one by its index.
    #[doc(hidden)]
    pub fn read<E>(mut counter: impl FnMut(usize) -> Result<u64, E>) -> Result<Self, E> {
        let mut counters = Self::default();
        for (index, _, field) in counters.engine.fields(Executor::Convert) {
            *field = counter(index)?;
        }
        for (engine, cycles) in Executor::ALL.into_iter().zip(&mut counters.awaited_by) {
            *cycles = counter(group(engine) + 7)?;
        }
        Ok(counters)
    }
}

/// What the device counted during one run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Counters {
    /// Cycles from the core's start pulse to its done pulse.
    pub cycles: u64,
    /// Instructions executed.
    pub instructions: u64,
    /// Key switches that took the HKS sequence.
    pub hks_switches: u64,
    /// Key switches that took the KLSS sequence.
    pub klss_switches: u64,
    /// Indexed by [`Engine`].
    pub engines: [EngineCounters; 4],
}

impl Counters {
    /// Gathers the counters from a function that reads one by its index.
    #[doc(hidden)]
    pub fn read<E>(mut counter: impl FnMut(usize) -> Result<u64, E>) -> Result<Self, E> {
        let mut counters = Self::default();
        for (index, _, field) in counters.fields() {
            *field = counter(index)?;
        }
        Ok(counters)
    }

    /// Each counter's index, name and value.
    #[doc(hidden)]
    pub fn entries(mut self) -> Vec<(usize, String, u64)> {
        let fields = self.fields().into_iter();
        fields
            .map(|(index, name, value)| (index, name, *value))
            .collect()
    }

    fn fields(&mut self) -> Vec<Place<'_>> {
        let mut fields = vec![
            (0, "cycles".to_owned(), &mut self.cycles),
            (1, "instructions".to_owned(), &mut self.instructions),
            (2, "HKS switches".to_owned(), &mut self.hks_switches),
            (3, "KLSS switches".to_owned(), &mut self.klss_switches),
        ];
        for (engine, counters) in Engine::ALL.into_iter().zip(&mut self.engines) {
            fields.extend(counters.fields(engine.into()));
        }
        fields
    }
}

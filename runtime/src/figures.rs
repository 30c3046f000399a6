//! What a run cost and gave. Each type serialises to the command line's JSON, and displays as its text.

use std::fmt::{self, Write};
use std::path::Path;

use indicatif::{HumanBytes, HumanCount};
use keyloom_ckks::{Level, Method};
use keyloom_compiler::{Executable, Forecast, Layout, Program, Rounded};
use keyloom_generator::{ConverterCounters, Counters, EngineCounters};
use keyloom_machine::isa;
use keyloom_sim::{DeviceError, RunReport, Timeline, WallTimes};
use serde::Serialize;

use crate::devices::Executor;
use crate::stages::Stages;
use crate::{ASSUMED_MEGAHERTZ, cost, names};

#[derive(Clone, Copy, Serialize)]
struct Switches {
    hks: u64,
    klss: u64,
}

impl Switches {
    fn method(self) -> &'static str {
        match (self.hks, self.klss) {
            (0, 0) => "none",
            (_, 0) => "hks",
            (0, _) => "klss",
            _ => "mixed",
        }
    }
}

/// How each engine spent its cycles.
#[derive(Serialize)]
struct Profile {
    #[serde(flatten)]
    counters: Counters,
    #[serde(skip_serializing_if = "Option::is_none")]
    converter: Option<ConverterCounters>,
}

/// What one run cost.
#[derive(Serialize)]
pub struct Figures {
    hardware: String,
    params: String,
    insecure: bool,
    on: Executor,
    cycles: u64,
    milliseconds_at_300_mhz: f64,
    method: &'static str,
    switches: Switches,
    hbm_read_bytes: Option<u64>,
    hbm_write_bytes: Option<u64>,
    spill_bytes: Option<u64>,
    #[serde(flatten)]
    wall_times: Option<WallTimes>,
    profile: Profile,
    #[serde(skip_serializing_if = "Option::is_none")]
    stages: Option<Stages>,
    #[serde(skip)]
    shows_profile: bool,
}

impl Figures {
    /// The text has the table of each engine's cycles only if it `shows_profile`.
    pub fn new(
        executable: &Executable,
        on: Executor,
        report: RunReport,
        wall_times: Option<WallTimes>,
        shows_profile: bool,
    ) -> Self {
        let switches = Switches {
            hks: report.counters.hks_switches,
            klss: report.counters.klss_switches,
        };
        Self {
            hardware: executable.hardware().name().to_owned(),
            params: executable.program().params().name().to_owned(),
            insecure: executable.program().params().is_insecure(),
            on,
            cycles: report.cycles,
            milliseconds_at_300_mhz: report.cycles as f64 / ASSUMED_MEGAHERTZ / 1e3,
            method: switches.method(),
            switches,
            hbm_read_bytes: report.hbm_read_bytes,
            hbm_write_bytes: report.hbm_write_bytes,
            spill_bytes: report
                .hbm_write_bytes
                .map(|bytes| bytes.saturating_sub(executable.result_bytes())),
            wall_times,
            profile: Profile {
                counters: report.counters,
                converter: report.converter,
            },
            stages: None,
            shows_profile,
        }
    }

    /// Adds where the cycles and bytes of that timeline's run went.
    #[must_use]
    pub fn with_stages(self, executable: &Executable, timeline: &Timeline) -> Self {
        let stages = Some(Stages::new(executable, timeline, self.cycles));
        Self { stages, ..self }
    }
}

impl fmt::Display for Figures {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "hardware      {}", self.hardware)?;
        let (cycles, time) = (HumanCount(self.cycles), self.milliseconds_at_300_mhz);
        writeln!(
            f,
            "cycles        {cycles} ({}), {time:.3} ms at an assumed {ASSUMED_MEGAHERTZ} MHz",
            self.on
        )?;
        writeln!(
            f,
            "key switches  {} HKS, {} KLSS",
            self.switches.hks, self.switches.klss
        )?;
        if let [Some(read), Some(written), Some(spilled)] =
            [self.hbm_read_bytes, self.hbm_write_bytes, self.spill_bytes]
                .map(|bytes| bytes.map(HumanBytes))
        {
            writeln!(
                f,
                "HBM           {read} read, {written} written, {spilled} of that spilled"
            )?;
        }
        if let Some(times) = self.wall_times {
            writeln!(
                f,
                "on the card   {:.6} s in the kernel, {:.6} s in transfers",
                times.kernel_seconds, times.transfer_seconds
            )?;
        }
        if self.shows_profile {
            f.write_str(&profile_table(&self.profile)?)?;
        }
        self.stages.iter().try_for_each(|stages| stages.fmt(f))
    }
}

fn profile_table(
    Profile {
        counters,
        converter,
    }: &Profile,
) -> Result<String, fmt::Error> {
    let engines = counters
        .engines
        .into_iter()
        .chain(converter.map(|converter| converter.engine));
    let names: Vec<_> = engines
        .clone()
        .zip(isa::Executor::ALL)
        .map(|(_, engine)| engine.name())
        .collect();
    let mut causes = vec!["busy".to_owned()];
    causes.extend(names.iter().map(|name| format!("waiting for {name}")));
    causes.extend(["bank conflict", "HBM or buffers", "nothing to do"].map(String::from));
    let column = |(index, engine): (usize, EngineCounters)| {
        let mut cycles = vec![engine.busy];
        cycles.extend(engine.waiting_for);
        cycles.extend(converter.map(|converter| converter.awaited_by[index]));
        cycles.extend([engine.bank_conflict, engine.memory_wait]);
        cycles.push(counters.cycles.saturating_sub(cycles.iter().sum()));
        cycles
    };
    let columns: Vec<_> = engines.enumerate().map(column).collect();
    let mut table = format!("\n{:19}", "cycles");
    names
        .iter()
        .try_for_each(|name| write!(table, "{name:>20}"))?;
    for (row, cause) in causes.iter().enumerate() {
        write!(table, "\n{cause:19}")?;
        for column in &columns {
            let share = 100.0 * column[row] as f64 / counters.cycles.max(1) as f64;
            write!(
                table,
                "{:>13} {share:5.1}%",
                HumanCount(column[row]).to_string()
            )?;
        }
    }
    Ok(table + "\n\n")
}

/// One of a program's results, what to expect of it, and its file if it was written.
#[derive(Serialize)]
pub struct Output<'a> {
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    level: Level,
    scale: f64,
    length: Option<usize>,
    /// That of a tensor. Its other figures are the worst among its ciphertexts.
    #[serde(skip_serializing_if = "Option::is_none")]
    shape: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ciphertexts: Option<usize>,
    room: f64,
    precision_bits: f64,
    range: [f64; 2],
    /// Whether an input with no declared range was taken to lie in [-1, 1].
    assumes_unit_inputs: bool,
}

impl<'a> Output<'a> {
    /// `name` must be one of the program's outputs.
    #[doc(hidden)]
    pub fn new(program: &Program, name: &'a str, file: Option<&Path>) -> Self {
        let layout = program
            .tensor_outputs()
            .get(name)
            .map(|tensor| &tensor.layout);
        let parts = names::ciphertexts(name, layout);
        let forecasts = parts.iter().filter_map(|part| program.forecast(part));
        let forecast = forecasts
            .reduce(worst)
            .expect("the output's name was checked");
        Self {
            name,
            file: file.map(|path| path.display().to_string()),
            level: forecast.shape.level,
            scale: forecast.shape.scale,
            length: program.output_length(name),
            shape: layout.map(|layout| layout.shape().to_vec()),
            ciphertexts: layout.map(Layout::ciphertexts),
            room: forecast.room,
            precision_bits: forecast.precision_bits,
            range: forecast.range.into_inner().into(),
            assumes_unit_inputs: forecast.is_assumed,
        }
    }

    /// Each of the program's outputs, with no file.
    pub fn all(program: &'a Program) -> Vec<Self> {
        let outputs = names::outputs(program).into_iter();
        outputs.map(|name| Self::new(program, name, None)).collect()
    }
}

/// What holds for both of two ciphertexts, in the figures that an [`Output`] shows.
fn worst(mut a: Forecast, b: Forecast) -> Forecast {
    a.shape = std::cmp::min_by_key(a.shape, b.shape, |shape| shape.level);
    a.room = a.room.min(b.room);
    a.precision_bits = a.precision_bits.min(b.precision_bits);
    a.range = a.range.start().min(*b.range.start())..=a.range.end().max(*b.range.end());
    a.is_assumed |= b.is_assumed;
    a
}

impl fmt::Display for Output<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "output        {}", self.name)?;
        if let Some(file) = &self.file {
            write!(f, " in {file}")?;
        }
        if let (Some(shape), Some(count)) = (&self.shape, self.ciphertexts) {
            write!(f, ", {}", names::tensor(shape, count))?;
        }
        writeln!(
            f,
            ", at level {} and scale 2^{:.3}",
            self.level,
            self.scale.log2()
        )?;
        let ([low, high], room) = (self.range.map(Rounded), Rounded(self.room));
        write!(
            f,
            "              room ±{room}; {:.1} bits after the point, and values from {low} to {high}",
            self.precision_bits
        )?;
        if self.assumes_unit_inputs {
            f.write_str(" if inputs lie within ±1")?;
        }
        Ok(())
    }
}

#[derive(Serialize)]
struct Key {
    key: String,
    method: Method,
    level: Level,
    /// The primes of P that it is trimmed to, if those are not all.
    #[serde(skip_serializing_if = "Option::is_none")]
    special_primes: Option<usize>,
    bytes: u64,
}

/// All that is known of a compiled program before it runs.
#[derive(Serialize)]
pub struct Cost<'a> {
    #[serde(flatten)]
    figures: Figures,
    instructions: usize,
    hbm_bytes: u64,
    pcie_in_bytes: u64,
    pcie_out_bytes: u64,
    keys: Vec<Key>,
    outputs: Vec<Output<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cycles_if_final: Option<u64>,
    #[serde(skip)]
    executable: &'a Executable,
}

impl<'a> Cost<'a> {
    /// Adds the cycles that the program's graph would take with final outputs, if that saves a third.
    #[must_use]
    pub fn with_advice(self, graph: &keyloom_compiler::Graph) -> Self {
        Self {
            cycles_if_final: crate::finality::cycles_if_final(
                graph,
                self.executable,
                self.figures.cycles,
            ),
            ..self
        }
    }

    /// Counts the cycles by the emulator's timing. This needs no keys and no inputs.
    pub fn of(executable: &'a Executable) -> Result<Self, DeviceError> {
        let figures = Figures::new(
            executable,
            Executor::Emulator,
            cost(executable)?,
            None,
            false,
        );
        Ok(Self::new(executable, figures))
    }

    /// `figures` come from the emulator's timing.
    pub fn new(executable: &'a Executable, figures: Figures) -> Self {
        let program = executable.program();
        let keys = executable.key_forms().into_iter().map(|form| Key {
            key: program.describe_key(form.key),
            method: form.method,
            level: form.level,
            special_primes: Some(form.special_primes)
                .filter(|&count| count < program.params().wide_p().len()),
            bytes: form.bytes,
        });
        let [pcie_in_bytes, pcie_out_bytes] = executable.transfer_bytes();
        Self {
            figures,
            instructions: executable.instructions(),
            hbm_bytes: executable.arena_bytes(),
            pcie_in_bytes,
            pcie_out_bytes,
            keys: keys.collect(),
            cycles_if_final: None,
            executable,
            outputs: Output::all(program),
        }
    }
}

impl fmt::Display for Cost<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.figures.fmt(f)?;
        let (data, instructions) = (
            HumanBytes(self.hbm_bytes),
            HumanCount(self.instructions as u64),
        );
        writeln!(
            f,
            "size          {data} of keys and data, and {instructions} instructions"
        )?;
        let [sent, returned] = [self.pcie_in_bytes, self.pcie_out_bytes].map(HumanBytes);
        writeln!(
            f,
            "PCIe          {sent} to the card and {returned} back, in each run"
        )?;
        for key in &self.keys {
            let trimmed = key
                .special_primes
                .map(|count| format!(", with P trimmed to {count}"));
            writeln!(
                f,
                "key           {}, as {} for {} up to level {}{}",
                key.key,
                HumanBytes(key.bytes),
                key.method.to_string().to_uppercase(),
                key.level,
                trimmed.unwrap_or_default()
            )?;
        }
        self.outputs
            .iter()
            .try_for_each(|output| writeln!(f, "{output}"))?;
        self.cycles_if_final.map_or(Ok(()), |cycles| writeln!(f, "note          if the outputs will only be decrypted, mark them final: that takes {} cycles", HumanCount(cycles)))
    }
}

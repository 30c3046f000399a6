//! Hardware configurations: the few numbers from which everything else is derived.

use std::ops::RangeInclusive;

use keyloom_input::{Diagnostic, Source};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::isa::{TABLE_WORDS, table_log_rows};
use crate::lane::{Converter, Lane, Width};

const PRESETS: &[(&str, &str)] = &[
    ("small", include_str!("../presets/small.toml")),
    ("u280", include_str!("../presets/u280.toml")),
    ("u280-fast", include_str!("../presets/u280-fast.toml")),
    ("small-wide", include_str!("../presets/small-wide.toml")),
    ("u280-wide", include_str!("../presets/u280-wide.toml")),
    ("small-fast", include_str!("../presets/small-fast.toml")),
    (
        "u280-fast-half",
        include_str!("../presets/u280-fast-half.toml"),
    ),
    (
        "u280-wide-half",
        include_str!("../presets/u280-wide-half.toml"),
    ),
];

/// Part of the identity. Raise it when the instruction set, the register map or the HBM layout
/// changes, so that a host refuses older bitstreams.
const FORMAT: usize = 1;
const MAX_ROWS: usize = 1 << 18;
const MAX_DIES: usize = 3;
const HBM_CHANNELS: usize = 32;
/// The size of a pseudo-channel on the U280, and so unless a board says otherwise.
const CHANNEL_BYTES: u64 = 256 << 20;
/// A port's share of the arena is one of XRT's buffers, which must be smaller than this.
const MOST_PORT_BYTES: u64 = 4 << 30;

/// A hardware file as the user wrote it.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Literal {
    units: usize,
    word: Option<String>,
    cores: Option<usize>,
    converter: Option<bool>,
    max_log_n: Option<u32>,
    data_rows: Option<usize>,
    stream_rows: Option<usize>,
    die_lanes: Option<Vec<usize>>,
}

/// The key at fault, and what is wrong with it.
type Refusal = (&'static str, Diagnostic);

/// A checked configuration of the accelerator.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Hardware {
    name: String,
    units: usize,
    word: Width,
    cores: usize,
    converter: bool,
    max_log_n: u32,
    data_rows: usize,
    stream_rows: usize,
    die_lanes: Vec<usize>,
    #[serde(skip)]
    lane: Lane,
    #[serde(skip)]
    channel_bytes: u64,
}

impl Hardware {
    /// Loads a preset by name, or a TOML file by path.
    pub fn load(name_or_path: &str) -> Result<Self, Diagnostic> {
        Self::parse(&Source::preset_or_file("hardware", name_or_path, PRESETS)?)
    }

    /// Reads the text of a hardware file.
    pub fn parse(source: &Source) -> Result<Self, Diagnostic> {
        Self::check(source.name().to_owned(), source.parse_toml()?)
            .map_err(|(key, problem)| source.blame(key, problem))
    }

    /// The default configuration of that size.
    pub fn with_units(units: usize) -> Result<Self, Diagnostic> {
        let literal = Literal {
            units,
            ..Literal::default()
        };
        Self::check(format!("{units} units"), literal).map_err(|(_, problem)| problem)
    }

    /// The names that [`Hardware::load`] knows.
    pub fn presets() -> impl Iterator<Item = &'static str> {
        PRESETS.iter().map(|&(name, _)| name)
    }

    fn check(name: String, literal: Literal) -> Result<Self, Refusal> {
        let units = power_of_two("units", literal.units, 4..=256)?;
        let cores = power_of_two("cores", literal.cores.unwrap_or(1), 1..=2)?;
        let word = word(literal.word.as_deref())?;
        let converter = literal.converter.unwrap_or(false);
        let lane = lane(word, cores, converter)?;
        if lane.shares_factors && units < TABLE_WORDS as usize {
            let problem = Diagnostic::new(format!("a converter needs {TABLE_WORDS} units or more"));
            return Err(("units", problem.help(format!("set units = {TABLE_WORDS}"))));
        }
        let max_log_n = literal
            .max_log_n
            .unwrap_or(if units >= 64 { 16 } else { 15 });
        if !(10..=16).contains(&max_log_n) {
            let problem =
                Diagnostic::new(format!("max_log_n = {max_log_n} is outside 10 to 16")).help(
                    format!("set max_log_n = {}, or remove it", max_log_n.clamp(10, 16)),
                );
            return Err(("max_log_n", problem));
        }
        let wide_limb = (1 << max_log_n) / units;
        let data_rows = literal.data_rows.unwrap_or((16 * wide_limb).max(16384));
        let stream_rows = literal
            .stream_rows
            .unwrap_or((8 * wide_limb).max(2048) / cores);
        let least_stream_rows = (4 * wide_limb).max(64);
        Ok(Self {
            name,
            units,
            word,
            cores,
            converter,
            max_log_n,
            data_rows: power_of_two("data_rows", data_rows, 8 * wide_limb..=MAX_ROWS)?,
            stream_rows: power_of_two("stream_rows", stream_rows, least_stream_rows..=MAX_ROWS)?,
            die_lanes: die_lanes(literal.die_lanes, units, &lane)?,
            lane,
            channel_bytes: CHANNEL_BYTES,
        })
    }

    /// The preset's name or the file's path. It has no effect on the generated sources.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Compute units, which is also the 64-bit words in a row.
    pub fn units(&self) -> usize {
        self.units
    }

    /// Bytes in a row.
    pub fn row_bytes(&self) -> u64 {
        8 * self.units as u64
    }

    /// What each lane can do.
    #[doc(hidden)]
    pub fn lane(&self) -> &Lane {
        &self.lane
    }

    /// Whether the hardware file has `cores = 2`.
    #[deprecated = "it describes only one kind of lane; compare `cores()` instead"]
    pub fn is_chained(&self) -> bool {
        self.cores == 2
    }

    /// Cores that a value passes through in a lane. A pass does as many NTT stages, or terms of a sum.
    pub fn cores(&self) -> usize {
        self.cores
    }

    /// Whether the lanes have a second engine, for base conversions.
    pub fn has_converter(&self) -> bool {
        self.converter
    }

    /// Every ring degree from 2^10 up to this power of two runs.
    pub fn max_log_n(&self) -> u32 {
        self.max_log_n
    }

    /// Rows in the four data banks together.
    pub fn data_rows(&self) -> usize {
        self.data_rows
    }

    /// Rows of stream memory. Each core has a copy of them.
    pub fn stream_rows(&self) -> usize {
        self.stream_rows
    }

    /// Rows in the table of the twiddle factors that all lanes share: room for four transforms, or none.
    #[doc(hidden)]
    pub fn table_rows(&self) -> usize {
        let log_rows = self.max_log_n - self.units.ilog2() - self.word.per_word().ilog2();
        usize::from(self.lane.shares_factors) * (4 << table_log_rows(log_rows as u8))
    }

    /// Lanes on each die, from the HBM's die upward.
    #[doc(hidden)]
    pub fn die_lanes(&self) -> &[usize] {
        &self.die_lanes
    }

    /// Lanes that share one AXI port.
    #[doc(hidden)]
    pub fn port_lanes(&self) -> usize {
        self.units.min(8)
    }

    /// AXI ports to HBM.
    pub fn ports(&self) -> usize {
        self.units / self.port_lanes()
    }

    /// Data width of a port: a beat carries half of each lane's word.
    pub fn port_bits(&self) -> usize {
        32 * self.port_lanes()
    }

    /// Port `p` is linked to this many pseudo-channels, from `p` times this number.
    #[doc(hidden)]
    pub fn channels_per_port(&self) -> usize {
        (HBM_CHANNELS / self.ports()).min(8)
    }

    /// Bytes in a pseudo-channel of HBM.
    #[doc(hidden)]
    pub fn channel_bytes(&self) -> u64 {
        self.channel_bytes
    }

    /// The same design, with the same identity, on pseudo-channels of another size.
    #[doc(hidden)]
    pub fn with_channel_bytes(&self, bytes: u64) -> Self {
        Self {
            channel_bytes: bytes.min(MOST_PORT_BYTES / self.channels_per_port() as u64),
            ..self.clone()
        }
    }

    /// Bytes of HBM that one port reaches. Those of port `p` begin at `p` times this address.
    #[doc(hidden)]
    pub fn port_bytes(&self) -> u64 {
        self.channels_per_port() as u64 * self.channel_bytes
    }

    /// Bytes of HBM that its ports reach together.
    #[doc(hidden)]
    pub fn hbm_bytes(&self) -> u64 {
        self.ports() as u64 * self.port_bytes()
    }

    /// The value of the identity register: a hash of everything that a program depends on.
    pub fn identity(&self) -> u64 {
        let sizes = [
            FORMAT,
            self.units,
            self.cores,
            self.max_log_n as usize,
            self.data_rows,
            self.stream_rows,
        ];
        // Defaults are left out, so that bitstreams from before there was a choice keep their identity.
        let word = (self.word != Width::Narrow).then_some(self.word.bits() as usize);
        let converter = self.lane.converter.map(Converter::most_terms);
        let choices = word.iter().chain(&converter);
        let mut hash = Sha256::new();
        for &value in sizes.iter().chain(choices).chain(&self.die_lanes) {
            hash.update((value as u64).to_le_bytes());
        }
        hash.finalize()[..8]
            .iter()
            .fold(0, |word, &byte| word << 8 | u64::from(byte))
    }
}

fn word(given: Option<&str>) -> Result<Width, Refusal> {
    match given {
        None | Some("narrow") => Ok(Width::Narrow),
        Some("wide") => Ok(Width::Wide),
        Some(other) => {
            let problem = Diagnostic::new(format!("there is no word {other:?}"));
            let help = "set word = \"narrow\" for primes of up to 32 bits, or word = \"wide\" for up to 61";
            Err(("word", problem.help(help)))
        }
    }
}

fn lane(word: Width, cores: usize, converter: bool) -> Result<Lane, Refusal> {
    let lanes = Lane::ALL.into_iter();
    let mut kinds =
        lanes.filter(|lane| lane.primes.width == word && lane.converter.is_some() == converter);
    let first = kinds.clone().next().expect("each word has both kinds");
    kinds
        .find(|lane| lane.cores() as usize == cores)
        .ok_or_else(|| {
            let (key, with) = match converter {
                true => ("converter", " and a converter"),
                false => ("cores", ""),
            };
            let problem =
                Diagnostic::new(format!("no lane of this word has cores = {cores}{with}"));
            (key, problem.help(format!("set cores = {}", first.cores())))
        })
}

fn power_of_two(
    key: &'static str,
    value: usize,
    range: RangeInclusive<usize>,
) -> Result<usize, Refusal> {
    if value.is_power_of_two() && range.contains(&value) {
        return Ok(value);
    }
    let (least, most) = range.into_inner();
    let problem = Diagnostic::new(format!(
        "{key} = {value} is not a power of two from {least} to {most}"
    ))
    .help(format!(
        "set {key} = {}",
        value.clamp(least, most).next_power_of_two()
    ));
    Err((key, problem))
}

fn die_lanes(given: Option<Vec<usize>>, units: usize, lane: &Lane) -> Result<Vec<usize>, Refusal> {
    let default = match units {
        256 => lane.full_card.to_vec(),
        128 => vec![40, 88],
        _ => vec![units],
    };
    let Some(lanes) = given else {
        return Ok(default);
    };
    let each_fits = lanes.iter().all(|count| (1..=units).contains(count));
    if lanes.len() <= MAX_DIES && each_fits && lanes.iter().sum::<usize>() == units {
        return Ok(lanes);
    }
    let problem = Diagnostic::new(format!(
        "die_lanes = {lanes:?} must be one to {MAX_DIES} positive counts that add up to {units}"
    ))
    .help(format!("set die_lanes = {default:?}, or remove it"));
    Err(("die_lanes", problem))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<Hardware, Diagnostic> {
        Hardware::parse(&Source::new("hw.toml", text))
    }

    #[test]
    fn presets_have_their_documented_shapes() {
        let shape = |name| {
            let hw = Hardware::load(name).unwrap();
            (
                hw.units(),
                hw.max_log_n(),
                hw.ports(),
                hw.port_bits(),
                hw.channels_per_port(),
            )
        };
        assert_eq!(shape("small"), (16, 15, 2, 256, 8));
        assert_eq!(shape("u280"), (256, 16, 32, 256, 1));
    }

    #[test]
    fn every_size_and_degree_has_valid_defaults_and_its_own_identity() {
        let mut identities = std::collections::HashSet::new();
        for log_units in 2..=8 {
            for log_n in 10..=16 {
                let converting = [
                    "cores = 2\nconverter = true",
                    "word = 'wide'\nconverter = true",
                ];
                let converting = converting.into_iter().filter(|_| log_units > 2);
                for lane in ["", "cores = 2", "word = 'wide'"]
                    .into_iter()
                    .chain(converting)
                {
                    let text = format!("units = {}\nmax_log_n = {log_n}\n{lane}", 1 << log_units);
                    assert!(identities.insert(parse(&text).unwrap().identity()));
                }
            }
        }
        assert!(identities.contains(&Hardware::load("u280").unwrap().identity()));
    }

    #[test]
    fn a_refusal_names_the_line_and_a_value_that_works() {
        for (text, line, fix) in [
            ("units = 24", 1, "units = 32"),
            ("units = 4\nword = 'wide'\ncores = 2", 3, "cores = 1"),
            ("units = 4\nword = '61'", 2, "word = \"wide\""),
            ("units = 8\nconverter = true", 2, "cores = 2"),
            ("units = 4\ncores = 2\nconverter = true", 1, "units = 8"),
            ("units = 0", 1, "units = 4"),
            ("units = 9223372036854775807", 1, "units = 256"),
            ("units = 16\nmax_log_n = 64", 2, "max_log_n = 16"),
            ("units = 16\ndata_rows = 1024", 2, "data_rows = 16384"),
            ("units = 16\nstream_rows = 9000", 2, "stream_rows = 16384"),
            ("units = 16\ndie_lanes = [16, 0]", 2, "die_lanes = [16]"),
            ("units = 16\ndie_lanes = []", 2, "die_lanes = [16]"),
        ] {
            let refusal = parse(text).unwrap_err();
            assert_eq!(refusal.line(), Some(line), "{refusal}");
            assert!(refusal.help_text().unwrap().contains(fix), "{refusal}");
        }
    }
}

//! A streaming permutation of any fixed order, as a block of its own.

mod order;
mod routing;

use askama::Template;
use keyloom_input::{Diagnostic, Source};
use serde_json::json;

use self::routing::Routing;
use crate::FileSet;
use crate::template::render;

const TOP: &str = "keyloom_permutation";
const LINE_WIDTH: usize = 100;

/// A checked permutation of frames, and the shape of the stream that carries them.
#[derive(Clone, Debug)]
pub struct Permutation {
    order: Vec<usize>,
    lanes: usize,
    bits: u32,
}

#[derive(Template)]
#[template(path = "permutation/keyloom_permutation_pkg.sv")]
struct Package {
    lanes: usize,
    bits: u32,
    rows: usize,
    row_bits: u32,
    switches: [(&'static str, Vec<String>); 2],
    addresses: String,
}

#[derive(Template)]
#[template(path = "permutation/keyloom_permutation.sv")]
struct Top {
    lanes: usize,
    rows: usize,
    latency: u32,
}

#[derive(Template)]
#[template(path = "permutation/keyloom_permutation_tb.sv")]
struct Testbench {
    latency: u32,
    order: String,
}

impl Permutation {
    /// `order` lists, for each output word, the index of its input word.
    pub fn parse(order: &Source, lanes: usize, bits: u32) -> Result<Self, Diagnostic> {
        if !lanes.is_power_of_two() || !(2..=256).contains(&lanes) {
            let message = format!("{lanes} lanes are not a power of two from 2 to 256");
            let nearest = lanes.clamp(2, 256).next_power_of_two();
            return Err(Diagnostic::new(message).help(format!("use {nearest} lanes")));
        }
        if !(1..=1024).contains(&bits) {
            return Err(Diagnostic::new(format!(
                "words have 1 to 1024 bits, not {bits}"
            )));
        }
        let (name, order) = (order.name(), order::parse(order)?);
        let (words, whole) = (order.len(), order.len().next_multiple_of(lanes));
        if words != whole {
            let message = format!("{words} words don't fill rows of {lanes} lanes");
            let help = format!("use fewer lanes, or pad the frame to {whole} words");
            return Err(Diagnostic::new(message).in_file(name).help(help));
        }
        Ok(Self { order, lanes, bits })
    }

    /// Cycles from a frame's last input row to its first output row.
    pub fn latency(&self) -> u32 {
        2 * self.lanes.ilog2() + 4
    }

    /// The sources with a self-checking testbench, `files.f` and `manifest.json`.
    pub fn files(&self) -> FileSet {
        let (lanes, rows, latency) = (self.lanes, self.order.len() / self.lanes, self.latency());
        let half = include_str!("../../templates/permutation/keyloom_permutation_half.sv");
        let order = table(self.order.iter().map(usize::to_string), 4);
        let sources = vec![
            (format!("{TOP}_pkg.sv"), render(&self.package())),
            (format!("{TOP}_half.sv"), half.to_owned()),
            (
                format!("{TOP}.sv"),
                render(&Top {
                    lanes,
                    rows,
                    latency,
                }),
            ),
        ];
        let testbench = (
            format!("{TOP}_tb.sv"),
            render(&Testbench { latency, order }),
        );
        let description = json!({
            "top": TOP, "latency": latency, "lanes": lanes, "rows": rows, "bits": self.bits,
        });
        FileSet::of_sources(sources, Some(testbench), description)
    }

    fn package(&self) -> Package {
        let (lanes, rows) = (self.lanes, self.order.len() / self.lanes);
        let row_bits = rows.next_power_of_two().ilog2().max(1);
        let routing = Routing::of(&self.order, lanes);
        let tables = |stages: &[Vec<bool>]| {
            let of_stage = |stage: &Vec<bool>| table(stage.chunks(lanes / 2).map(literal), 6);
            stages.iter().map(of_stage).collect()
        };
        let bits_of = |&row: &usize| (0..row_bits).map(move |bit| row >> bit & 1 == 1);
        let addresses: Vec<_> = routing.rows.iter().flat_map(bits_of).collect();
        Package {
            lanes,
            bits: self.bits,
            rows,
            row_bits,
            switches: [
                ("EntrySwitches", tables(&routing.entry)),
                ("ExitSwitches", tables(&routing.exit)),
            ],
            addresses: table(addresses.chunks(lanes * row_bits as usize).map(literal), 4),
        }
    }
}

/// A sized literal of these bits, lowest first.
fn literal(bits: &[bool]) -> String {
    let value = |nibble: &[bool]| {
        nibble
            .iter()
            .rev()
            .fold(0, |sum, &bit| 2 * sum + u8::from(bit))
    };
    let digits = bits
        .chunks(4)
        .rev()
        .map(|nibble| format!("{:x}", value(nibble)));
    format!("{}'h{}", bits.len(), digits.collect::<String>())
}

/// The entries with commas between them, in indented lines.
fn table(entries: impl Iterator<Item = String>, indent: usize) -> String {
    let entries: Vec<_> = entries.collect();
    let widest = entries.iter().map(String::len).max().unwrap_or(0);
    let per_line = ((LINE_WIDTH - indent) / (widest + 2)).max(1);
    let lines = entries
        .chunks(per_line)
        .map(|line| " ".repeat(indent) + &line.join(", "));
    lines.collect::<Vec<_>>().join(",\n")
}

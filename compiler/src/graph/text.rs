//! A graph as text, with a line for each operation.

use std::fmt;

use super::{ByHand, Entry, Extent, Graph, Input, Operation};
use crate::clear::Clear;

/// A longer constant is shown by its length.
const MOST_VALUES_SHOWN: usize = 4;

impl fmt::Display for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listing = self.listing();
        for (index, entry) in listing.entries.iter().enumerate() {
            let line = format!("%{index} = {}", describe(entry));
            match &entry.shape {
                Some(shape) => write!(f, "{line:<56} ; shape {shape:?}"),
                None => write!(f, "{line:<56} ; {}", entry.extent),
            }?;
            match &entry.place {
                Some(place) => writeln!(f, ", {place}"),
                None => writeln!(f),
            }?;
        }
        let mut outputs = listing.outputs.iter();
        outputs.try_for_each(|(name, index)| {
            writeln!(
                f,
                "output {} %{index}{}",
                name.escape_debug(),
                if self.is_final(name) { " final" } else { "" }
            )
        })
    }
}

fn describe(entry: &Entry) -> String {
    let (name, operands) = (
        entry.operation.name(),
        entry.operands.iter().map(|index| format!("%{index}")),
    );
    let words = |words: Vec<String>| format!("{name} {}", words.join(" "));
    let operands: Vec<String> = operands.collect();
    let a = operands.first().map_or("", String::as_str);
    match &entry.operation {
        Operation::Input(input) => words(clauses(input)),
        Operation::ByHand(operation) => words([operands, arguments(operation)].concat()),
        Operation::Add | Operation::Multiply => operands.join(&format!(" {name} ")),
        Operation::Offset(clear) | Operation::Scale(clear) => format!("{a} {name} {clear}"),
        Operation::Power(exponent) => format!("{a}^{exponent}"),
        Operation::Matrix(rows) => format!("[{} x {}] @ {a}", rows.len(), rows[0].len()),
        Operation::Rotate(steps) => format!("rotate({a}, {steps})"),
        Operation::Apply(_, Some(degree)) => format!("{name}({a}, degree={degree})"),
        Operation::Step(Some(gap)) => format!("greater({a}, 0, gap={gap})"),
        Operation::Ramp(Some(error)) => format!("relu({a}, error={error})"),
        Operation::Series(fit) => format!("{name}({a}, degree={})", fit.degree()),
        Operation::Within(range) => format!("{a} range {} {}", range.low, range.high),
        _ => format!("{name}({})", operands.join(", ")),
    }
}

fn clauses(input: &Input) -> Vec<String> {
    let clauses = [
        Some(input.name.escape_debug().to_string()),
        input
            .range
            .as_ref()
            .map(|range| format!("range {} {}", range.start(), range.end())),
        input.level.map(|level| format!("level {level}")),
        input.scale.map(|scale| format!("scale {scale:e}")),
    ];
    clauses.into_iter().flatten().collect()
}

fn arguments(operation: &ByHand) -> Vec<String> {
    let words = match operation {
        ByHand::Add(Some((clear, scale)))
        | ByHand::Sub(Some((clear, scale)))
        | ByHand::Mul(Some((clear, scale))) => {
            vec![
                Some(clear.to_string()),
                scale.map(|scale| format!("scale {scale:e}")),
            ]
        }
        ByHand::Rotate(steps) => vec![Some(steps.to_string())],
        ByHand::Bootstrap {
            slots,
            is_real,
            bound,
        } => vec![
            slots.map(|slots| format!("slots {slots}")),
            is_real.then(|| "real".to_owned()),
            Some(format!("within {bound}")),
        ],
        _ => Vec::new(),
    };
    words.into_iter().flatten().collect()
}

impl fmt::Display for Extent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self, self.length()) {
            (Self::Number, _) => f.write_str("number"),
            (_, Some(length)) => write!(f, "length {length}"),
            (_, None) => f.write_str("no length"),
        }
    }
}

impl fmt::Display for Clear {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = self.values().iter().map(|value| match value.im {
            0.0 => value.re.to_string(),
            _ => format!("({value})"),
        });
        match self {
            Self::Vector(values) if values.len() > MOST_VALUES_SHOWN => {
                write!(f, "[{} values]", values.len())
            }
            Self::Vector(_) => write!(f, "[{}]", shown.collect::<Vec<_>>().join(", ")),
            Self::Number(_) => f.write_str(&shown.collect::<String>()),
        }
    }
}

//! The steps that the outputs need, as text.

use std::fmt;

use keyloom_ckks::KeyId;

use super::{Id, Step, Steps, Weight};

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "%{}", self.0)
    }
}

impl fmt::Display for Weight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(integer) if integer.value().abs() < 1e6 => {
                write!(f, "{}", integer.value())
            }
            Self::Integer(integer) => write!(f, "{:.6e}", integer.value()),
            Self::Plain(index) => write!(f, "plain{index}"),
        }
    }
}

impl Steps {
    fn describe(&self, step: &Step) -> String {
        let sum = |terms: Vec<String>| terms.join(" + ");
        match step {
            Step::Input => "input".to_owned(),
            Step::Combine { terms, offset } => {
                let terms = terms.iter().map(|(id, weight)| format!("{id} * {weight}"));
                sum(terms
                    .chain(offset.map(|offset| offset.to_string()))
                    .collect())
            }
            Step::Mul(a, b) => format!("mul {a} {b}"),
            Step::Products { pairs, addend } => {
                let pairs = pairs.iter().map(|[a, b]| format!("{a} * {b}"));
                format!(
                    "products {}",
                    sum(pairs.chain(addend.map(|id| id.to_string())).collect())
                )
            }
            Step::Rescale(a) => format!("rescale {a}"),
            Step::Galois(a, element) => {
                format!("{a} after {}", self.describe_key(KeyId::Galois(*element)))
            }
            Step::KeySwitch(a, key) => {
                format!("switch {a} by the key for {}", self.describe_key(*key))
            }
            Step::Matrix {
                operand,
                plaintexts,
                elements,
            } => {
                let (diagonals, keys) = (elements.len(), step.keys().len());
                format!("matrix plain{plaintexts} {operand}, {diagonals} diagonals, {keys} keys")
            }
            Step::Ntt(a) => format!("ntt {a}"),
            Step::Raise(a) => format!("raise {a}"),
            Step::RaiseAndSwitch(a, factor) => format!("raise and switch {a} * {factor}"),
        }
    }
}

impl fmt::Display for Steps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let inputs = self
            .inputs
            .iter()
            .map(|(name, &id)| (id, format!("input {}", name.escape_debug())));
        let steps = self
            .needed_steps()
            .into_iter()
            .map(|id| (id, self.describe(&self.nodes[id.0].step)));
        for (id, text) in inputs.chain(steps) {
            let node = &self.nodes[id.0];
            let (line, level) = (format!("{id} = {text}"), node.shape.level);
            write!(
                f,
                "{line:<56} ; level {level}, scale 2^{:.3}",
                node.shape.scale.log2()
            )?;
            match &node.origin.place {
                Some(place) => writeln!(f, ", {place}"),
                None => writeln!(f),
            }?;
        }
        self.outputs
            .iter()
            .try_for_each(|(name, id)| writeln!(f, "output {} {id}", name.escape_debug()))
    }
}

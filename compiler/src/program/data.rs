//! Holding a program to data that is known in the clear, where its inputs declare no range or no length.

use std::collections::BTreeMap;

use keyloom_ckks::Complex64;
use keyloom_input::Diagnostic;

use super::Program;
use crate::estimate::Estimate;
use crate::layout::Layout;
use crate::range::Interval;
use crate::steps::{Finding, Severity};

#[doc(hidden)]
impl Program {
    /// The warnings that [`Program::check`] lacks, for this data of some of the inputs. It refuses data
    /// that is sure to overflow an output.
    ///
    /// An input with neither data nor a range is taken to be as large as the largest of those with data.
    /// So however the inputs are shared among calls, the call that has the largest covers them all.
    pub fn check_data(
        &self,
        data: &BTreeMap<&str, &[Complex64]>,
    ) -> Result<Vec<Diagnostic>, Diagnostic> {
        // A tensor's ciphertexts go by its name, and its range is theirs.
        let mut owners = BTreeMap::new();
        for (name, tensor) in &self.tensor_inputs {
            let parts =
                (0..tensor.layout.ciphertexts()).map(|part| Layout::ciphertext_name(name, part));
            owners.extend(parts.map(|part| (part, (name.as_str(), tensor.ranges.is_none()))));
        }
        let around = |values: &[Complex64]| Interval::around(values.iter().copied());
        let extremes: BTreeMap<_, _> = data
            .iter()
            .map(|(&name, values)| (name, around(values)))
            .collect();
        let open = self.declared_inputs().filter_map(|(own, declared)| {
            let (name, is_open) = owners
                .get(own)
                .copied()
                .unwrap_or((own, declared.range.is_none()));
            is_open.then(|| (self.steps.inputs[own], (name, extremes.get(name).copied())))
        });
        let (ids, ranges): (Vec<_>, Vec<_>) = open.unzip();
        let seen = ranges
            .iter()
            .filter_map(|&(name, range)| Some((name, range?)));
        let largest = seen.max_by(|a, b| a.1.magnitude().total_cmp(&b.1.magnitude()));
        let Some((name, largest)) = largest.filter(|(_, range)| range.magnitude() > 1.0) else {
            return Ok(Vec::new());
        };
        let feared = Interval::within(largest.magnitude(), largest.is_real);
        let observed = ranges
            .iter()
            .map(|(_, range)| (range.unwrap_or(feared), range.is_some()));
        let observed = ids.into_iter().zip(observed);
        let estimate = Estimate::for_data(&self.steps, &observed.collect());

        let unseen = ranges.iter().find(|(_, range)| range.is_none());
        let condition = unseen
            .map(|(other, _)| format!(", and if `{other}` is as large"))
            .unwrap_or_default();
        let explain = |Finding {
                           diagnostic: found,
                           severity,
                       }: &Finding| {
            let (low, high) = (largest.low.floor(), largest.high.ceil());
            let declare =
                format!("give each input its range, such as `range {low} {high}` for `{name}`");
            let help = match severity {
                _ if !largest.is_real => "divide the data before it is encrypted".to_owned(),
                Severity::Warning => declare,
                _ => format!("{declare}; then {}", self.library().remedies.room),
            };
            let found = self.name_tensors(found.clone());
            found.clone().help(help).reworded(format!(
                "the program takes `{name}` to lie within ±1, and its data lies from {largest}. With that data{condition}, {}",
                found.message()
            ))
        };
        // A few large values share the modulus with the empty slots, so only their mean is sure to overflow it.
        let shortest = data
            .values()
            .map(|values| values.len())
            .min()
            .unwrap_or(0)
            .min(self.params().slots());
        let is_certain = estimate.outputs.values().any(|(forecast, length)| {
            let least =
                Interval::new(*forecast.range.start(), *forecast.range.end()).least_magnitude();
            least * length.unwrap_or(shortest).min(shortest) as f64
                > forecast.room * self.params().slots() as f64
        });
        let mut warnings: Vec<Diagnostic> = Vec::new();
        for finding in estimate.beyond(self.estimate()) {
            let found = &finding.diagnostic;
            if is_certain && finding.severity == Severity::Fatal {
                return Err(explain(finding));
            }
            if warnings
                .iter()
                .all(|known| (known.file(), known.line()) != (found.file(), found.line()))
            {
                warnings.push(explain(finding));
            }
        }
        Ok(warnings)
    }

    /// For an input with no declared length, refuses more values than its matrices have columns, and warns
    /// of any that a shorter vector multiplies away.
    pub fn check_count(&self, name: &str, count: usize) -> Result<Option<Diagnostic>, Diagnostic> {
        let Some(width) = self.widths.get(name).filter(|width| width.values < count) else {
            return Ok(None);
        };
        let values = width.values;
        let loss = |cause: String| {
            let loss = Diagnostic::new(format!(
                "`{name}` is given {count} values, and {cause}, so the rest would be lost"
            ));
            loss.help(format!(
                "give it {values} values, and declare `length {values}`"
            ))
        };
        match width.is_of_a_matrix {
            true => Err(loss(format!("its matrix takes {values}"))),
            false => Ok(Some(loss(format!("is multiplied by a vector of {values}")))),
        }
    }
}

impl Program {
    /// Users know a tensor by its own name, and not by those of its ciphertexts.
    pub(super) fn name_tensors(&self, diagnostic: Diagnostic) -> Diagnostic {
        let is_tensor = |name: &&str| {
            self.tensor_inputs.contains_key(*name) || self.tensor_outputs.contains_key(*name)
        };
        let pieces = diagnostic.message().split('`').map(|piece| {
            let name = piece
                .strip_suffix(']')
                .and_then(|piece| Some(piece.rsplit_once('[')?.0));
            name.filter(is_tensor).unwrap_or(piece)
        });
        let message = Vec::from_iter(pieces).join("`");
        diagnostic.reworded(message)
    }
}

/// How many of an input's first values can reach an output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Width {
    pub values: usize,
    pub is_of_a_matrix: bool,
}

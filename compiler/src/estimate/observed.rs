//! The estimate again, for data that the client has seen in place of the range that was assumed.
//!
//! It reads the steps that will run. Lowering the graph again would give other steps, such as a
//! bootstrap with a wider bound, and so would say nothing of these.

use std::collections::BTreeMap;

use keyloom_input::Diagnostic;

use super::{Analyses, Estimate, Ranges, warning};
use crate::range::{Bounds, Interval};
use crate::steps::{Finding, Id, Note, Step, Steps, Weight};

/// A stated range is exceeded only beyond this share of its magnitude, since weights are rounded.
const ROUNDING: f64 = 1e-3;

/// How a value's bounds follow from the data.
#[derive(Clone, Copy, PartialEq)]
enum Dependence {
    /// They don't: they were declared or stated.
    None,
    /// The value is an input times a constant, plus another, so it reaches its bounds.
    Exact,
    /// Its bounds may be wider than its values.
    Loose,
}

/// The range of an input's data, and whether that data was seen or is only feared.
pub(crate) type Observed = (Interval, bool);

impl Estimate {
    /// `data` must have every input that has no declared range.
    pub fn for_data(steps: &Steps, data: &BTreeMap<Id, Observed>) -> Self {
        let (mut ranges, mut dependences, mut broken) =
            (Ranges::default(), Vec::new(), BTreeMap::new());
        ranges.update_with(steps, |ranges, id, noted| {
            let mut bounds = ranges.by_rule(steps, id);
            let mut dependence = dependence(&steps.nodes[id.0].step, &dependences);
            if let Some(&(range, is_seen)) = data.get(&id) {
                // TenSEAL's copies, and a vector that fills the slots, have data where others have zeros.
                let padding = if noted.padding == Interval::ZERO {
                    Interval::ZERO
                } else {
                    range
                };
                bounds = Bounds {
                    data: range,
                    padding,
                    is_assumed: false,
                    ..noted
                };
                dependence = if is_seen {
                    Dependence::Exact
                } else {
                    Dependence::Loose
                };
            }
            for note in &steps.nodes[id.0].notes {
                match *note {
                    Note::Range(stated) if stated.is_assumed => bounds.length = stated.length,
                    Note::Range(stated) => {
                        broken.extend(
                            contradiction(bounds.data, dependence, stated.data)
                                .map(|found| (id, found)),
                        );
                        (bounds, dependence) = (stated, Dependence::None);
                    }
                    Note::UnitRange => bounds = bounds.map(|_| Interval::UNIT),
                    Note::RangeOf(original) | Note::Bootstrap { original, .. } => {
                        (bounds, dependence) = (ranges.bounds(original), dependences[original.0]);
                    }
                    Note::Total { vector, count } => {
                        bounds.data = ranges.bounds(vector).data * (count as f64).into();
                        bounds.padding = bounds.data.hull(Interval::ZERO);
                    }
                    _ => {}
                }
            }
            dependences.push(dependence);
            match dependence {
                Dependence::None => noted,
                _ => bounds,
            }
        });
        Self::with(steps, &ranges, |analyses, id| {
            let stated = broken.get(&id).cloned();
            stated
                .or_else(|| analyses.check_placed_bootstrap(id))
                .map(warning)
        })
    }

    /// The findings that an earlier estimate of the same steps doesn't have.
    pub fn beyond<'a>(&'a self, earlier: &'a Self) -> impl Iterator<Item = &'a Finding> {
        let is_known = |finding: &Finding| {
            earlier
                .findings
                .iter()
                .any(|known| known.diagnostic == finding.diagnostic)
        };
        self.findings
            .iter()
            .filter(move |finding| !is_known(finding))
    }
}

impl Analyses<'_> {
    /// A bootstrap that the compiler placed took its bound from the assumed range.
    fn check_placed_bootstrap(&self, id: Id) -> Option<Diagnostic> {
        self.steps.nodes[id.0]
            .notes
            .iter()
            .find_map(|note| match *note {
                Note::Bootstrap { original, error } => self.check_bootstrap(original, error.bound),
                _ => None,
            })
    }
}

fn dependence(step: &Step, earlier: &[Dependence]) -> Dependence {
    let is_number = |weight: &Weight| matches!(weight, Weight::Integer(_));
    match step {
        Step::Rescale(operand) => earlier[operand.0],
        Step::Combine { terms, offset }
            if terms.len() == 1 && is_number(&terms[0].1) && offset.iter().all(is_number) =>
        {
            earlier[terms[0].0.0]
        }
        _ if step
            .operands()
            .iter()
            .all(|operand| earlier[operand.0] == Dependence::None) =>
        {
            Dependence::None
        }
        _ => Dependence::Loose,
    }
}

/// The warning for data that is sure to leave a range which the program states further on.
fn contradiction(found: Interval, dependence: Dependence, stated: Interval) -> Option<Diagnostic> {
    let allowed = stated + Interval::within(ROUNDING * stated.magnitude(), true);
    let is_broken = match dependence {
        Dependence::None => false,
        Dependence::Exact => !allowed.contains(found),
        Dependence::Loose => found.is_real && allowed.overlap(found).is_none(),
    };
    is_broken.then(|| Diagnostic::new("these values leave the range that is stated for them"))
}

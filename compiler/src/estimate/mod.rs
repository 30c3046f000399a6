//! Analyses of a program's steps: each value's range and error, and what the user must hear of them.
//!
//! The rules see one step at a time. Where the builder knew better, the step has a note that says so.

mod forecast;
mod mask;
mod observed;
mod pitfalls;
mod precision;
mod ranges;
mod summary;

use std::collections::{BTreeMap, HashSet};

use keyloom_input::Diagnostic;

pub use self::forecast::Forecast;
use self::precision::Precision;
pub(crate) use self::ranges::Ranges;
use crate::place::locate;
use crate::steps::{Finding, Id, Note, Severity, Steps};

/// What the analyses say of a whole program.
#[derive(Clone, Debug)]
pub(crate) struct Estimate {
    /// Each output's forecast, and its length if that is known.
    pub outputs: BTreeMap<String, (Forecast, Option<usize>)>,
    findings: Vec<Finding>,
    /// About inputs that are too large to encrypt.
    input_overflows: Vec<Finding>,
}

/// The analyses, from which forecasts and findings are drawn.
struct Analyses<'a> {
    steps: &'a Steps,
    ranges: &'a Ranges,
    precision: Precision<'a>,
}

impl Estimate {
    pub fn of(steps: &Steps) -> Self {
        let mut ranges = Ranges::default();
        ranges.update(steps);
        Self::with(steps, &ranges, |_, _| None)
    }

    /// `check_more` may add a finding about each step.
    fn with(
        steps: &Steps,
        ranges: &Ranges,
        check_more: impl Fn(&Analyses, Id) -> Option<Finding>,
    ) -> Self {
        let precision = Precision::of(steps, ranges);
        let analyses = Analyses {
            steps,
            ranges,
            precision,
        };
        let at = |id: Id| {
            move |finding: Finding| Finding {
                diagnostic: locate(finding.diagnostic, steps.nodes[id.0].origin.place.as_ref()),
                ..finding
            }
        };
        let (mut findings, mut outputs) = (Vec::new(), BTreeMap::new());
        for id in steps.inputs.values().copied() {
            findings.extend(check_more(&analyses, id).map(at(id)));
        }
        for id in steps.needed_steps() {
            let found = steps.nodes[id.0]
                .notes
                .iter()
                .filter_map(|note| match note {
                    Note::Finding(finding) => Some(Finding::clone(finding)),
                    Note::Needs(need) => analyses.check_need(id, *need),
                    _ => None,
                });
            findings.extend(found.chain(check_more(&analyses, id)).map(at(id)));
        }
        for (name, &id) in &steps.outputs {
            let forecast = analyses.forecast(id);
            findings.extend(analyses.check_output(name, id, &forecast).map(at(id)));
            outputs.insert(name.clone(), (forecast, ranges.bounds(id).length));
        }
        let overflow = |(name, &id): (&String, &Id)| {
            analyses
                .check_room(name, id, &analyses.forecast(id))
                .map(at(id))
        };
        let input_overflows = steps.inputs.iter().filter_map(overflow).collect();
        Self {
            outputs,
            findings,
            input_overflows,
        }
    }

    /// The warnings, unless a result is sure to be wrong.
    pub fn warnings(&self) -> Result<Vec<Diagnostic>, Diagnostic> {
        if let Some(fatal) = self
            .findings
            .iter()
            .find(|finding| finding.severity == Severity::Fatal)
        {
            return Err(fatal.diagnostic.clone());
        }
        // A line in a loop would say the same each time around.
        let mut seen = HashSet::new();
        let warnings = self
            .findings
            .iter()
            .map(|finding| &finding.diagnostic)
            .filter(|warning| {
                let kind = warning
                    .message()
                    .replace(|c: char| c.is_ascii_digit() || c == '.', "");
                seen.insert((warning.line(), kind))
            });
        Ok(warnings.cloned().collect())
    }

    /// The first finding that a longer chain of primes would do away with.
    pub fn shortage(&self) -> Option<&Diagnostic> {
        let mut findings = self.findings.iter().chain(&self.input_overflows);
        Some(
            &findings
                .find(|finding| finding.severity != Severity::Warning)?
                .diagnostic,
        )
    }
}

fn warning(diagnostic: Diagnostic) -> Finding {
    Finding {
        diagnostic,
        severity: Severity::Warning,
    }
}

//! Comparing a report with an earlier one.

use std::path::Path;

use keyloom::{Diagnostic, Source};
use keyloom_synthesis::Resources;

/// Yosys's mapping moves a little with every edit.
const TOLERANCE_PERCENT: u64 = 3;
const WITHIN_GUIDELINES: &str = "within guidelines";
const OVERLOADED: &str = "nets with too many loads";

pub fn read_expected(path: &Path) -> Result<Resources, Diagnostic> {
    serde_json::from_str(Source::read(path)?.text()).map_err(|error| {
        Diagnostic::new(format!("this is not a resource report: {error}"))
            .in_file(path.display())
            .help("write one with `keyloom resources --hw HW --json`")
    })
}

/// The figures that are to be compared, by name, with whether each may drift.
fn figures(resources: &Resources) -> Vec<(String, u64, bool)> {
    let deepest = resources
        .deepest_paths
        .first()
        .map_or(0, |path| path.lut_levels);
    let mut figures = vec![
        ("fits".to_owned(), resources.fits.into(), false),
        ("LUT levels".to_owned(), deepest.into(), false),
        (
            "unregistered crossings".to_owned(),
            resources.unregistered_crossings.len() as u64,
            false,
        ),
    ];
    let within = resources.within_guidelines.into();
    figures.extend([
        (WITHIN_GUIDELINES.to_owned(), within, false),
        (OVERLOADED.to_owned(), resources.overloaded_nets(), false),
    ]);
    for block in &resources.blocks {
        let figure = |(kind, count)| {
            (
                format!("{kind}s of the {}", block.name),
                count,
                ["LUT", "FF"].contains(&kind),
            )
        };
        figures.extend(block.used.amounts().map(figure));
    }
    let boundaries = resources.boundaries.iter().enumerate();
    figures.extend(
        boundaries
            .map(|(index, boundary)| (format!("wires above die {index}"), boundary.wires, true)),
    );
    figures
}

pub fn changes(expected: &Resources, obtained: &Resources) -> Vec<String> {
    // A report that lists no fan-outs is from a release that measured neither of these.
    let is_older = expected.largest_fan_outs.is_empty();
    let expected = figures(expected);
    let change = |(name, now, may_drift): (String, u64, bool)| {
        if is_older && [WITHIN_GUIDELINES, OVERLOADED].contains(&name.as_str()) {
            return None;
        }
        let Some(&(_, before, _)) = expected.iter().find(|figure| figure.0 == name) else {
            return Some(format!("{name}: {now}, which is new"));
        };
        let allowed = if may_drift {
            before / 100 * TOLERANCE_PERCENT
        } else {
            0
        };
        (now.abs_diff(before) > allowed).then(|| format!("{name}: {now} instead of {before}"))
    };
    figures(obtained).into_iter().filter_map(change).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn expected() -> Resources {
        let file = concat!(env!("CARGO_MANIFEST_DIR"), "/../expected/u280-on-u280.json");
        read_expected(file.as_ref()).unwrap()
    }

    #[test]
    fn one_net_over_the_limit_or_one_excess_is_a_change_unless_the_report_is_older() {
        let report = |nets_over_limit: u64, within_guidelines| {
            let signal = serde_json::json!([
                { "loads": 512 + nets_over_limit, "net": "a_q", "copies": 1, "nets_over_limit": nets_over_limit }
            ]);
            let mut report = expected();
            report.largest_fan_outs = serde_json::from_value(signal).unwrap();
            report.within_guidelines = within_guidelines;
            report
        };
        let (mut before, after) = (report(0, true), report(1, false));
        assert_eq!(
            changes(&before, &after),
            [
                "within guidelines: 0 instead of 1",
                "nets with too many loads: 1 instead of 0"
            ]
        );
        before.largest_fan_outs.clear();
        assert_eq!(changes(&before, &after), [""; 0]);
    }

    #[test]
    fn luts_may_drift_a_little_and_dsps_not_at_all() {
        let (before, mut after) = (expected(), expected());
        after.blocks[0].used.lut += before.blocks[0].used.lut / 50;
        assert_eq!(changes(&before, &after), [""; 0]);
        after.blocks[0].used.lut += before.blocks[0].used.lut / 50;
        after.blocks[0].used.dsp -= 1;
        let found = changes(&before, &after);
        assert!(
            found[0].starts_with("DSPs of the compute array"),
            "{found:?}"
        );
        assert!(found.len() == 2 && found[1].starts_with("LUTs of the compute array"));
    }
}

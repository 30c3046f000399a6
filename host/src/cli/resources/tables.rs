//! The report as text.

use indicatif::HumanCount;
use keyloom_generator::Budget;
use keyloom_synthesis::{Die, Excess, FanOut, Resources};

/// Table III of Xu, Adivarahan, Kannan and Prasanna, from Vivado, in the order of
/// [`Budget::amounts`]. It counts block RAMs of 18 Kb, which are halved here.
const PAPER: [(&str, [u64; 5]); 5] = [
    ("compute array", [8704, 650_000, 1_223_000, 0, 0]),
    ("permute unit", [0, 194_000, 270_000, 128, 0]),
    ("scratchpad", [0, 29_000, 40_000, 1536, 800]),
    ("others", [0, 235_000, 497_000, 192, 0]),
    ("total", [8704, 1_108_000, 2_030_000, 1856, 800]),
];

const LISTED: usize = 20;

fn row(name: &str, cells: impl IntoIterator<Item = impl ToString>) -> String {
    let cells = cells
        .into_iter()
        .map(|cell| format!("{:>12}", cell.to_string()));
    format!("{name:<18}{}", cells.collect::<String>())
}

fn counts(amount: Budget) -> impl Iterator<Item = HumanCount> {
    amount
        .amounts()
        .into_iter()
        .map(|(_, count)| HumanCount(count))
}

fn percent(used: u64, budget: u64) -> String {
    match budget {
        0 => format!("{used} of 0"),
        _ => format!("{:.1}%", 100.0 * used as f64 / budget as f64),
    }
}

fn shares(used: Budget, budget: Budget) -> impl Iterator<Item = String> {
    let pairs = used.amounts().into_iter().zip(budget.amounts());
    pairs.map(|((_, used), (_, budget))| percent(used, budget))
}

pub fn describe(title: &str, resources: &Resources) -> Vec<String> {
    let Resources { total, budget, .. } = *resources;
    let kinds = total.amounts().map(|(kind, _)| kind);
    let mut lines = vec![
        format!(
            "{title}, from synthesis by {}. Nothing was placed or routed.\n",
            resources.tool
        ),
        row("Block", kinds.into_iter().chain(["LUT levels"])),
    ];
    lines.extend(resources.blocks.iter().map(|block| {
        row(
            &block.name,
            counts(block.used).chain([HumanCount(block.lut_levels.into())]),
        )
    }));
    lines.extend([
        row("total", counts(total)),
        row("budget", counts(budget)),
        row("used", shares(total, budget)),
        String::new(),
        row("The paper (Vivado)", kinds),
    ]);
    lines.extend(PAPER.map(|(name, figures)| row(name, figures.map(HumanCount))));
    let of_slices = resources.dies.iter().take(1).flat_map(Die::slice_shares);
    let die_kinds = kinds.into_iter().chain(of_slices.map(|(kind, _)| kind));
    lines.extend([String::new(), row("Use of each die", die_kinds)]);
    for (index, die) in resources.dies.iter().enumerate() {
        let of_slices = die
            .slice_shares()
            .map(|(_, share)| percent(share.used, share.available));
        lines.push(row(
            &format!("die {index}"),
            shares(die.used, die.budget).chain(of_slices),
        ));
    }
    lines.push(String::new());
    for (index, boundary) in resources.boundaries.iter().enumerate() {
        let (wires, budget) = (HumanCount(boundary.wires), HumanCount(boundary.budget));
        lines.push(format!(
            "Wires between dies {index} and {}: {wires} of {budget}",
            index + 1
        ));
    }
    lines.push(match resources.unregistered_crossings.len() {
        0 => "Every die crossing goes from register to register.".to_owned(),
        _ => "These die crossings don't go from register to register:".to_owned(),
    });
    lines.extend(listed(resources.unregistered_crossings.iter().cloned()));
    lines.push(format!(
        "Deepest logic, against a limit of {} LUT levels:",
        Resources::MAX_LUT_LEVELS
    ));
    let paths = resources.deepest_paths.iter();
    lines.extend(listed(paths.map(|path| {
        format!(
            "{} levels from {} to {}",
            path.lut_levels, path.from, path.to
        )
    })));
    lines.push(format!(
        "Largest fan-outs, against a limit of {} loads (nets above it: {}):",
        Resources::MAX_LOADS,
        HumanCount(resources.overloaded_nets())
    ));
    lines.extend(listed(resources.largest_fan_outs.iter().map(fan_out)));
    let fits = if resources.fits {
        "fits"
    } else {
        "does not fit"
    };
    lines.push(if resources.within_guidelines {
        format!("\nThe design {fits}. It is within the guidelines for routing.")
    } else {
        format!("\nThe design {fits}. With the memory interconnect, it exceeds these guidelines for routing:")
    });
    lines.extend(listed(resources.excesses.iter().map(excess)));
    lines.push(match resources.slice_excesses.is_empty() {
        true => "Carry cells and LUT memory are within AMD's limits on every die.".to_owned(),
        false => "Apart from those guidelines, it exceeds AMD's limits on:".to_owned(),
    });
    lines.extend(listed(resources.slice_excesses.iter().map(excess)));
    lines
}

fn fan_out(signal: &FanOut) -> String {
    let mut text = format!("{} loads on {}", HumanCount(signal.loads), signal.net);
    if signal.copies > 1 {
        text += &format!(", merged from {} copies", HumanCount(signal.copies));
    }
    if signal.nets_over_limit > 1 {
        let nets = HumanCount(signal.nets_over_limit);
        text += &format!(", one of {nets} such nets above the limit");
    }
    if let Some(to) = &signal.to {
        text += &format!("\n    leading to {to}");
    }
    text
}

fn excess(excess: &Excess) -> String {
    format!(
        "{}: {} at {:.1}%, against {}%",
        excess.place, excess.resource, excess.percent, excess.limit_percent
    )
}

fn listed(items: impl ExactSizeIterator<Item = String>) -> impl Iterator<Item = String> {
    let more = items.len().saturating_sub(LISTED);
    let rest = (more > 0).then(|| format!("and {more} more, which --json lists"));
    items
        .take(LISTED)
        .chain(rest)
        .map(|item| format!("  {item}"))
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    #[test]
    fn carry_cells_and_lut_memory_stand_beside_the_guidelines() {
        let file = "/../expected/u280-fast-half-on-u280.json";
        let text = std::fs::read(env!("CARGO_MANIFEST_DIR").to_owned() + file).unwrap();
        let mut report: Value = serde_json::from_slice(&text).unwrap();
        report["dies"][0]["carry8"] = json!({ "used": 30, "available": 100 });
        report["dies"][0]["lut_memory"] = json!({ "used": 5, "available": 100 });
        report["slice_excesses"] = json!([
            { "place": "die 0", "resource": "CARRY8", "percent": 30.0, "limit_percent": 25 }
        ]);
        let text = describe("", &serde_json::from_value(report).unwrap()).join("\n");
        for phrase in [
            "CARRY8  LUT memory\n",
            "30.0%        5.0%\n",
            "It is within the guidelines for routing.",
            "die 0: CARRY8 at 30.0%, against 25%",
        ] {
            assert!(text.contains(phrase), "{phrase}: {text}");
        }
    }
}

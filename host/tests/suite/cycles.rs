//! Cycle counts are deterministic, so they are checked in. `make record` writes them again.

use std::fs;

use keyloom::ckks::{Level, Method, Params};
use keyloom::{Benchmark, Device, Hardware, Program, RunReport, Strategy};

use crate::tools::in_repository;

pub const HKS: Strategy = Strategy::Only(Method::Hks);
pub const KLSS: Strategy = Strategy::Only(Method::Klss);

/// By the emulator's timing, which other tests hold to the RTL's. Also gives the bytes spilled.
pub fn cost(program: &Program, hardware: &Hardware, strategy: Strategy) -> (RunReport, u64) {
    let executable = program.compile(hardware, strategy).unwrap();
    let report = keyloom::cost(&executable).unwrap();
    assert_eq!(
        report.counters.instructions,
        executable.instructions_executed()
    );
    (
        report,
        report.hbm_write_bytes.unwrap() - executable.result_bytes(),
    )
}

#[test]
fn no_operation_has_become_slower() {
    let path = in_repository("host/tests/cycles.csv");
    let recorded = fs::read_to_string(&path).unwrap();
    let (mut measured, mut changes) = (String::new(), Vec::new());
    for line in recorded.lines() {
        let [hardware, params, op, level, method, cycles, spill] =
            line.split(',').collect::<Vec<_>>()[..]
        else {
            panic!("{line}")
        };
        let Ok(level) = level.parse() else {
            measured += &format!("{line}\n");
            continue;
        };
        let benchmark = Benchmark::ALL
            .into_iter()
            .find(|benchmark| benchmark.name() == op)
            .unwrap();
        let program = benchmark
            .program(&Params::load(params).unwrap(), Level(level))
            .unwrap();
        let (report, spilled) = cost(
            &program,
            &Hardware::load(hardware).unwrap(),
            if method == "hks" { HKS } else { KLSS },
        );
        let now = format!(
            "{hardware},{params},{op},{level},{method},{},{spilled}",
            report.cycles
        );
        if now != line {
            let is_worse =
                report.cycles > cycles.parse().unwrap() || spilled > spill.parse().unwrap();
            changes.push(format!(
                "{}: {now} (was {cycles},{spill})",
                if is_worse { "WORSE" } else { "better" }
            ));
        }
        measured += &format!("{now}\n");
    }
    if std::env::var_os("KEYLOOM_RECORD").is_some() {
        return fs::write(path, measured).unwrap();
    }
    assert!(
        changes.is_empty(),
        "{}\nIf that is meant, run `make record`.",
        changes.join("\n")
    );
}

#[test]
fn the_recorded_cycles_meet_their_targets() {
    let recorded = fs::read_to_string(in_repository("host/tests/cycles.csv")).unwrap();
    let figures = |case: &str| -> [u64; 2] {
        let line = recorded.lines().find_map(|line| line.strip_prefix(case));
        let (cycles, spill) = line.unwrap().split_once(',').unwrap();
        [cycles, spill].map(|figure| figure.parse().unwrap())
    };
    for (case, most) in [
        ("u280,set-1,rotate,8,hks,", 42_000),
        ("u280,set-2,rotate,38,hks,", 800_000),
        ("u280,set-2,mult,38,hks,", 825_000),
        ("u280,set-2,rotate,38,klss,", 1_600_000),
        ("u280,set-3,rotate,25,hks,", 560_000),
        ("u280,set-3,rotate,25,klss,", 420_000),
        ("u280-wide,wide-1,mult,19,klss,", 470_000),
    ] {
        let [cycles, spill] = figures(case);
        assert!(cycles <= most && spill == 0, "{case}{cycles},{spill}");
    }
    let [hks, klss] =
        ["hks", "klss"].map(|method| figures(&format!("u280-wide,wide-1,mult,19,{method},"))[0]);
    assert!(10 * hks >= 13 * klss, "{hks} {klss}");
    // These spill: the converter's results take the room of limbs that are read only once more.
    for (case, most) in [
        ("u280-fast,set-2,mult,38,hks,", 230_000),
        ("u280-fast,set-2,rotate,38,hks,", 220_000),
        ("u280-wide,wide-2,mult,23,hks,", 510_000),
        ("u280-fast-half,set-2,mult,38,hks,", 520_000),
    ] {
        assert!(figures(case)[0] <= most, "{case}");
    }
}

#[test]
fn twice_the_memory_latency_costs_the_headline_operations_under_three_percent() {
    for (hardware, params, benchmark) in [
        ("u280-fast", "set-2", Benchmark::Mult),
        ("u280-fast", "set-2", Benchmark::Rotate),
        ("u280-wide", "wide-2", Benchmark::Mult),
        ("u280-fast-half", "set-2", Benchmark::Mult),
    ] {
        let params = Params::load(params).unwrap();
        let program = benchmark.program(&params, params.top_level()).unwrap();
        let executable = program
            .compile(&Hardware::load(hardware).unwrap(), HKS)
            .unwrap();
        let [usual, slower] = [0, 80].map(|added| {
            let mut timer = keyloom::timer(&executable)
                .unwrap()
                .with_added_latency(added);
            timer.run(executable.table(), &mut |_| {}).unwrap().cycles
        });
        println!("{hardware} {benchmark}: {usual} and {slower}");
        assert!(
            usual < slower && 100 * slower <= 103 * usual,
            "{hardware} {benchmark}"
        );
    }
}

//! The analytical model against the emulator, and the choices that follow from it.

use keyloom::ckks::{Level, Method, Params};
use keyloom::model::Model;
use keyloom::{Benchmark, Hardware, Program, Shape, Source, Strategy};

use crate::cycles::{HKS, KLSS, cost};
use crate::folder::Folder;

fn cycles(
    benchmark: Benchmark,
    hardware: &Hardware,
    params: &Params,
    level: usize,
    strategy: Strategy,
) -> f64 {
    cost(
        &benchmark.program(params, Level(level)).unwrap(),
        hardware,
        strategy,
    )
    .0
    .cycles as f64
}

#[test]
fn the_model_is_within_ten_percent() {
    use Benchmark::{Add, KeySwitch, Mult, Ntt, Rescale, Rotate};
    const UNFITTED: &str = "log_n = 15\nq_bits = [60, 45, 45, 45, 45, 45, 45, 45, 45, 45, 45, 45]\n\
                            p_bits = [60, 60, 60, 60]\ndnum = 3\nscale_bits = 45";
    const U280_WIDE: &str = "units = 256\nword = 'wide'\nconverter = true";
    let mut misses = Vec::new();
    for (hardware, params, levels) in [
        ("units = 4", "toy", [1, 5]),
        ("units = 16", "toy", [2, 4]),
        ("units = 64", "set-1", [1, 8]),
        ("units = 256", "set-1", [3, 8]),
        ("units = 256", "set-2", [1, 14]),
        ("units = 256", "set-3", [7, 19]),
        ("units = 256\ncores = 2", "set-2", [2, 12]),
        ("units = 256\ncores = 2", "set-3", [10, 22]),
        // No constant of the model was fitted to wide lanes without a converter.
        ("units = 16\nword = 'wide'", "toy-wide", [2, 5]),
        ("units = 256\nword = 'wide'", "wide-1", [4, 19]),
        ("units = 256\nword = 'wide'", "wide-2", [3, 9]),
        (U280_WIDE, "wide-1", [4, 19]),
        (U280_WIDE, "wide-2", [4, 23]),
        (U280_WIDE, UNFITTED, [3, 11]),
        ("units = 256\ncores = 2\nconverter = true", "set-2", [5, 19]),
    ] {
        let (hardware, params) = (
            Hardware::parse(&Source::new(hardware, hardware)).unwrap(),
            match params {
                UNFITTED => Params::parse(&Source::new("unfitted", params)).unwrap(),
                preset => Params::load(preset).unwrap(),
            },
        );
        let model = Model::new(&hardware, &params).unwrap();
        let by_hks = [Add, Ntt, Rescale, KeySwitch, Mult].map(|benchmark| (benchmark, Method::Hks));
        for (benchmark, method) in by_hks.into_iter().chain([(Rotate, Method::Klss)]) {
            for level in levels {
                let predicted = model
                    .estimate(benchmark, method, Level(level))
                    .unwrap()
                    .cycles as f64;
                let ratio = predicted
                    / cycles(benchmark, &hardware, &params, level, Strategy::Only(method));
                if !(0.9..=1.1).contains(&ratio) {
                    misses.push(format!(
                        "{:?} {} {benchmark} {method} level {level}: {ratio:.3}",
                        hardware.name(),
                        params.name()
                    ));
                }
            }
        }
    }
    assert!(misses.is_empty(), "{}", misses.join("\n"));
}

#[test]
fn adaptive_is_within_three_percent_of_the_better_method() {
    let plain = [("toy", 1), ("set-1", 1), ("set-2", 13), ("set-3", 1)].map(|case| ("u280", case));
    let others = [
        ("u280-fast", ("set-3", 11)),
        ("u280-wide", ("wide-1", 1)),
        ("u280-wide", ("wide-2", 23)),
    ];
    for (preset, (name, stride)) in plain.into_iter().chain(others) {
        let (hardware, params) = (Hardware::load(preset).unwrap(), Params::load(name).unwrap());
        let table = Model::new(&hardware, &params).unwrap().table();
        for level in (0..params.wide_q().len()).step_by(stride) {
            let [hks, klss] = [HKS, KLSS]
                .map(|strategy| cycles(Benchmark::KeySwitch, &hardware, &params, level, strategy));
            let chosen = if table.uses_klss(level) { klss } else { hks };
            assert!(
                chosen <= 1.03 * hks.min(klss),
                "{name} at level {level}: HKS {hks}, KLSS {klss}"
            );
            match (preset, name, level) {
                ("u280", "set-3", 25) => assert!(hks >= 1.2 * klss),
                ("u280", "set-3", 3) => assert!(hks < klss),
                _ => {}
            }
        }
    }
}

#[test]
fn adaptive_suits_the_products_of_formulas_too() {
    let (hardware, params) = (
        Hardware::load("u280-wide").unwrap(),
        Params::load("wide-1").unwrap(),
    );
    for level in [6, 7, 8, 9, 10, 19].map(Level) {
        let mut program = Program::new(&params);
        let shape = Shape {
            level,
            scale: params.scale(),
        };
        let [x, y] = ["x", "y"].map(|name| program.input_of(name, shape).unwrap());
        let z = program.mul_rescale(x, y).unwrap();
        program.output("z", z).unwrap();
        let [hks, klss, adaptive] = [HKS, KLSS, Strategy::Adaptive]
            .map(|strategy| cost(&program, &hardware, strategy).0.cycles);
        assert!(
            100 * adaptive <= 103 * hks.min(klss),
            "level {level}: {hks} {klss} {adaptive}"
        );
    }
}

#[test]
fn a_chain_of_multiplications_is_fastest_when_adaptive() {
    let mut program = Program::new(&Params::load("set-3").unwrap());
    let [mut x, y] = ["x", "y"].map(|name| program.input(name).unwrap());
    while x.level() > Level(1) {
        x = program
            .mul(x, y)
            .and_then(|product| program.rescale(product))
            .unwrap();
    }
    program.output("z", x).unwrap();
    let hardware = Hardware::load("u280").unwrap();
    let [hks, klss, adaptive] =
        [HKS, KLSS, Strategy::Adaptive].map(|strategy| cost(&program, &hardware, strategy).0);
    assert!(
        adaptive.cycles < hks.cycles.min(klss.cycles),
        "{} {} {}",
        adaptive.cycles,
        hks.cycles,
        klss.cycles
    );
    assert!(adaptive.counters.hks_switches > 0 && adaptive.counters.klss_switches > 0);
}

#[test]
fn the_model_picks_gamma_unless_the_file_fixes_it() {
    let (hardware, params) = (
        Hardware::load("u280").unwrap(),
        Params::load("set-1").unwrap(),
    );
    let klss = |params: &Params| cycles(Benchmark::KeySwitch, &hardware, params, 8, KLSS);
    let fixed = (1..=10).map(|gamma| params.with_gamma(gamma).unwrap());
    assert!(
        fixed.clone().all(
            |params| Model::new(&hardware, &params).unwrap().params().gamma() == params.gamma()
        )
    );
    assert!(klss(&params) <= 1.05 * fixed.map(|params| klss(&params)).fold(f64::MAX, f64::min));
}

#[test]
fn the_command_lists_every_level_and_plots_users_names_as_text() {
    let folder = Folder::new();
    let name = "<a>&\"\u{1}.toml";
    folder.write(name, "units = 256");
    let result = folder.run(&format!("model --hw {name} --params set-3 --plot m.svg"));
    let levels = result["levels"].as_array().unwrap();
    assert!(
        levels
            .iter()
            .map(|row| row["level"].as_u64().unwrap())
            .eq(0..26)
    );
    for row in levels {
        let faster = if row["klss_cycles"].as_u64() < row["hks_cycles"].as_u64() {
            "klss"
        } else {
            "hks"
        };
        assert_eq!(row["choice"], faster);
    }
    let svg = String::from_utf8(folder.read("m.svg")).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts: Vec<&str> = document
        .descendants()
        .filter_map(|node| node.text())
        .map(str::trim)
        .collect();
    for text in [
        "One keyswitch on <a>&\" .toml with set-3 (model)",
        "KLSS",
        "base conversion",
    ] {
        assert!(texts.contains(&text), "{text}");
    }
}

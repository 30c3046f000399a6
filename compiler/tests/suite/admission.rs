//! What hardware refuses before anything is compiled, and what it suggests.

use keyloom_ckks::Params;
use keyloom_compiler::{Program, Strategy};
use keyloom_input::Source;
use keyloom_machine::Hardware;

#[test]
fn a_refused_set_names_the_presets_that_take_it() {
    let seventeen_bits =
        "log_n = 10\nq = [4294955009, 65537]\np_bits = [32]\nscale_bits = 25\ninsecure = true";
    let seventeen_bits = Params::parse(&Source::new("p.toml", seventeen_bits)).unwrap();
    let [wide_1, wide_2, set_2] =
        ["wide-1", "wide-2", "set-2"].map(|name| Params::load(name).unwrap());
    for (preset, params, cause, first) in [
        ("small", &wide_1, "60 bits", "small-wide"),
        ("u280-fast", &wide_1, "60 bits", "u280-wide"),
        ("small", &seventeen_bits, "17 bits", "small-wide"),
        ("small-wide", &wide_2, "2^16", "u280-wide-half"),
        ("small", &set_2, "2^16", "u280-fast-half"),
    ] {
        let compile = |name: &str| {
            Program::new(params).compile(&Hardware::load(name).unwrap(), Strategy::Adaptive)
        };
        let refusal = compile(preset).unwrap_err();
        let help = refusal.help_text().unwrap();
        let named: Vec<_> = help
            .split('`')
            .filter_map(|word| word.strip_prefix("--hw "))
            .collect();
        assert!(
            refusal.message().contains(cause) && named[0] == first,
            "{refusal}"
        );
        assert!(
            named.into_iter().all(|name| compile(name).is_ok()),
            "{refusal}"
        );
    }
}

#[test]
fn keys_that_overfill_hbm_are_refused_by_their_size() {
    let check = |rotations: i64| {
        let mut program = Program::new(&Params::load("set-2").unwrap());
        let x = program.input("x").unwrap();
        let y = (1..=rotations).fold(x, |x, steps| program.rotate(x, steps).unwrap());
        program.output("y", y).unwrap();
        program.check_keys_fit(&Hardware::load("u280").unwrap(), Strategy::Adaptive)
    };
    // A key has 3 digits of 2 polynomials of 54 limbs, and so 81 MiB.
    assert!(check(101).is_ok());
    let refusal = check(1000).unwrap_err();
    assert!(
        refusal.message().contains("1000 keys take 81000 MiB"),
        "{refusal}"
    );
}

//! A start that comes while the core is still held in reset.

use keyloom_generator::{Design, Hardware};
use keyloom_sim::verilator::{Build, PowerUp};

use super::Bench;

#[test]
fn a_start_is_passed_on_once_and_only_after_the_reset() {
    let design = Design::generate(&Hardware::load("small").unwrap());
    let library = Build::new("keyloom_reset_stretch", design.sources())
        .compile()
        .unwrap();
    for start in 0..24 {
        let mut bench = Bench(library.instantiate(PowerUp::Random(start)));
        bench.reset(&["start_i"]);
        let mut passed = Vec::new();
        for cycle in 0..48 {
            bench.set("start_i", cycle == start);
            bench.tick();
            assert_eq!(bench.is_high("rst_o"), cycle < 15, "cycle {cycle}");
            passed.extend(bench.is_high("start_o").then_some(cycle));
        }
        assert_eq!(passed, [start.max(16)]);
    }
}

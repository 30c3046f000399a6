//! The arithmetic cores after synthesis, against plain integers. `make netlists` runs these.

use keyloom_generator::arith;
use keyloom_generator::dsl::Pipeline;
use keyloom_synthesis::{Yosys, gate_level_sources};

use crate::multipliers::FULL_SIZE;
use crate::vectors::{Vector, check_sources};
use crate::{converter, unit};

const VECTORS: usize = 100_000;

fn check_netlist(pipeline: &Pipeline, vectors: impl IntoIterator<Item = Vector>) {
    let yosys = Yosys::find().unwrap();
    let netlist = gate_level_sources(&yosys, &pipeline.sources(), pipeline.name()).unwrap();
    check_sources(pipeline, &netlist, vectors);
}

#[test]
fn the_multipliers_survive_synthesis() {
    for case in FULL_SIZE {
        check_netlist(&case.pipeline(), case.random_vectors(VECTORS));
    }
}

#[test]
fn the_compute_units_survive_synthesis() {
    for hardware in unit::every_kind() {
        check_netlist(
            arith::unit(&hardware),
            unit::random_vectors(&hardware, VECTORS),
        );
    }
}

#[test]
fn the_converters_survive_synthesis() {
    for hardware in converter::both_words() {
        check_netlist(
            arith::converter(&hardware).unwrap(),
            converter::random_vectors(&hardware, VECTORS),
        );
    }
}

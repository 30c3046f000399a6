//! Test values for arithmetic, and a testbench for any pipeline.

use std::collections::VecDeque;

use fastrand::Rng;
use keyloom_generator::dsl::Pipeline;
use keyloom_sim::verilator::{Build, PowerUp};

/// The value of each input, and that expected of each output, unless they are of no interest.
pub type Vector = (Vec<u128>, Vec<u128>);

/// A value below `bound`, often at one of its ends.
pub fn corner_biased(rng: &mut Rng, bound: u128) -> u64 {
    let near = rng.u128(..bound.min(3));
    let value = match rng.u8(..8) {
        0 => near,
        1 | 2 => bound - 1 - near,
        3 => ((1 << rng.u32(..=bound.ilog2())) + bound - near) % bound,
        _ => rng.u128(..bound),
    };
    value as u64
}

/// An odd number of exactly that many bits, often the smallest or the largest.
pub fn odd_modulus(rng: &mut Rng, bits: u32) -> u64 {
    1 << (bits - 1) | corner_biased(rng, 1 << (bits - 1)) | 1
}

/// Feeds the pipeline's RTL one vector in every cycle.
pub fn check_rtl(pipeline: &Pipeline, vectors: impl IntoIterator<Item = Vector>) {
    check_sources(pipeline, &pipeline.sources(), vectors);
}

/// The same, for other sources that should behave as the pipeline does.
pub fn check_sources(
    pipeline: &Pipeline,
    sources: &[(String, String)],
    vectors: impl IntoIterator<Item = Vector>,
) {
    let library = Build::new(pipeline.name(), sources).compile().unwrap();
    let mut model = library.instantiate(PowerUp::Random(1));
    let pin = |name: &str, suffix| model.pin(&format!("{name}_{suffix}")).unwrap();
    let inputs: Vec<_> = pipeline.inputs().map(|(name, _)| pin(name, "i")).collect();
    let outputs: Vec<_> = pipeline.outputs().map(|(name, _)| pin(name, "o")).collect();
    let clock = pin("clk", "i");
    model.tick(clock);

    let (mut in_flight, mut checked) = (VecDeque::from(vec![None; pipeline.latency() - 1]), 0);
    let draining = std::iter::repeat_n(None, pipeline.latency() - 1);
    for vector in vectors.into_iter().map(Some).chain(draining) {
        for (&pin, &value) in inputs
            .iter()
            .zip(vector.iter().flat_map(|vector| &vector.0))
        {
            model.set_u128(pin, value);
        }
        in_flight.push_back(vector);
        model.tick(clock);
        if let Some(Some((given, expected))) = in_flight.pop_front()
            && !expected.is_empty()
        {
            let obtained: Vec<_> = outputs.iter().map(|&pin| model.get_u128(pin)).collect();
            assert_eq!(obtained, expected, "{} of {given:?}", pipeline.name());
            checked += 1;
        }
    }
    assert!(checked > 0);
}

use super::{Circuit, Pipeline, Wire};

fn unary(width: u32, build: impl for<'c> FnOnce(Wire<'c>) -> Wire<'c>) -> Pipeline {
    let circuit = Circuit::new("unary", "");
    circuit.output("y", build(circuit.input("x", width)));
    circuit.pipeline()
}

fn text(sources: Vec<(String, String)>, leaves: usize) -> String {
    let modules = sources.into_iter().skip(leaves);
    modules
        .map(|(name, text)| format!("==> {name}\n{text}"))
        .collect()
}

#[test]
fn products_take_the_fewest_dsps_that_cover_what_is_asked() {
    for (widths, kept, slack, dsps) in [
        ([26, 17], 43, 0, 1),
        ([17, 26], 43, 0, 1),
        ([18, 18], 36, 0, 2),
        ([32, 32], 64, 0, 4),
        ([32, 32], 34, 0, 3),
        ([34, 34], 68, 25, 3),
        ([34, 34], 68, 24, 4),
        ([62, 62], 124, 0, 12),
    ] {
        let pipeline = unary(128, |x| {
            let product = x.low(widths[0]).times((x >> 64).low(widths[1]));
            if slack > 0 {
                product.estimate(slack)
            } else {
                product.low(kept)
            }
        });
        assert_eq!(
            (pipeline.dsps(), pipeline.latency()),
            (dsps, dsps + 2),
            "{widths:?}"
        );
    }
}

#[test]
fn an_estimate_falls_short_by_less_than_its_slack() {
    for slack in 0..=128 {
        let pipeline = unary(64, |x| x.times(x).estimate(slack));
        let largest = u128::from(u64::MAX);
        let shortfall = largest * largest - pipeline.evaluate(&[largest])[0];
        assert_eq!(shortfall.unbounded_shr(slack), 0, "{slack}");
    }
}

#[test]
fn a_stage_holds_four_lut_levels_and_one_carry_chain() {
    let gates = |count| unary(8, |x| (0..count).fold(x, |y, _| y ^ x >> 1)).latency();
    assert_eq!([0, 1, 4, 5, 8, 9].map(gates), [1, 1, 1, 2, 2, 3]);
    let adders = |count| unary(8, |x| (0..count).fold(x, |y, _| y + x)).latency();
    assert_eq!([1, 2, 3].map(adders), [1, 2, 3]);
    let wide = |width| unary(width, |x| x + (x >> 1)).latency();
    assert_eq!([64, 70, 71, 127].map(wide), [1, 1, 2, 3]);
}

#[test]
fn logic_that_no_output_needs_is_dropped() {
    let pipeline = unary(32, |x| (x * x).low(17));
    assert_eq!(pipeline.dsps(), 1);
}

#[test]
fn a_module_reads_like_its_formula() {
    let circuit = Circuit::new("scaled_distance", "y = |a - b| k + a");
    let [a, b, k] = ["a", "b", "k"].map(|name| circuit.input(name, 24));
    let difference = (a - b).named("difference");
    let distance = difference.top().choose((b - a).low(24), difference.low(24));
    circuit.output("y", (distance.named("distance") * k).named("scaled") + a);
    insta::assert_snapshot!(text(circuit.pipeline().sources(), 1));
}

#[test]
fn lanes_share_what_depends_only_on_shared_inputs() {
    let circuit = Circuit::new("lane", "y = x^2 + 3 offset");
    let (x, offset) = (circuit.input("x", 16), circuit.shared_input("offset", 16));
    let tripled = (offset + (offset << 1)).named("tripled");
    circuit.output("y", (x * x).named("square") + tripled);
    insta::assert_snapshot!(text(circuit.pipeline().lane_sources("lanes"), 1));
}

#[test]
fn a_description_stays_a_comment() {
    let circuit = Circuit::new("quiet", "one\nendmodule\rtwo");
    circuit.output("y", circuit.input("x", 1));
    assert!(
        circuit.pipeline().sources()[0]
            .1
            .starts_with("// one\n// endmodule\n// two\n")
    );
}

#[test]
#[should_panic(expected = "is not an identifier")]
fn a_name_must_be_an_identifier() {
    unary(8, |x| (!x).named("y; endmodule"));
}

#[test]
#[should_panic(expected = "a wire of 8 bits has no bits 4..9")]
fn bits_must_exist() {
    unary(8, |x| x.bits(4..9));
}

#[test]
#[should_panic(expected = "belongs to another circuit")]
fn circuits_do_not_mix() {
    let [first, second] = ["first", "second"].map(|name| Circuit::new(name, ""));
    first.output("y", first.input("x", 8) + second.input("x", 8));
}

#[test]
fn a_note_stays_one_comment_above_its_logic() {
    let circuit = Circuit::new("noted", "y = a + b");
    let [a, b] = ["a", "b"].map(|name| circuit.input(name, 4));
    circuit.output("y", (a + b).explained("a + b\nendmodule"));
    let (_, text) = circuit.pipeline().sources().pop().unwrap();
    assert!(
        text.contains("  // = a + b endmodule\n  logic [4:0] y_s0;"),
        "{text}"
    );
}

//! Any formula, however mangled, is refused at a line or gives a program that compiles.

use std::sync::LazyLock;

use keyloom_ckks::Params;
use keyloom_compiler::Strategy;
use keyloom_machine::Hardware;
use proptest::prelude::{ProptestConfig, Strategy as _, prop, prop_oneof, proptest};
use proptest::test_runner::RngSeed;

use crate::golden::{chain, params, parse};

const START: &str = "input x length 3 range -1 1; input open; input low level 1 scale 2^20 range 0 1e9; \
    input T columns a b length 3 range 1 2; W = matrix 2x3; w = plain 1x3; big = square x; y = x";
const ATOMS: &str = "x x x y y y open low big T T.a W w [1,2] [x,y] 0 1 -1 2 3 0.5 1i 1e-9 1e9 1e308 5e-324 2^20 511 nan";
const SYMBOLS: &str = "+ - * / @ ^ ** ( ) [ ] , = # \" . é − ; range degree= sum( rotate( e i";
const FUNCTIONS: &str = "sum mean conj sigmoid tanh exp sqrt inverse relu -";

fn any_of(words: &'static str) -> impl proptest::strategy::Strategy<Value = String> {
    prop::sample::select(words.split(' ').map(str::to_owned).collect::<Vec<_>>())
}

/// Mostly well formed, so that most get past the parser.
fn formula() -> impl proptest::strategy::Strategy<Value = String> {
    any_of(ATOMS).prop_recursive(3, 12, 2, |inner| {
        let pair = (inner.clone(), inner.clone());
        prop_oneof![
            12 => (pair.clone(), any_of("+ + - * * * / @ ^")).prop_map(|((a, b), operator)| format!("({a}{operator}{b})")),
            4 => (any_of(FUNCTIONS), inner).prop_map(|(name, a)| format!("{name}({a})")),
            2 => (pair.clone(), any_of("dot rotate")).prop_map(|((a, b), name)| format!("{name}({a},{b})")),
            1 => (pair, any_of(SYMBOLS)).prop_map(|((a, b), symbol)| format!("{a}{symbol}{b}")),
        ]
    })
}

const TENSORS: &str = "input A shape 3 range -1 1; input B shape 2 3 range 1 2; input C shape 200 3 1; input s shape range 0 1; \
    input x length 3 range -1 1; input T columns a b length 3 range 1 2; W = matrix 2x3; w = plain 1x3; y = B";
const TENSOR_FORMS: &str = "(#+#) (#*#) (#-#) (#/#) (#@#) (#@#) (#>#) #^2 sum(#) sum(#,0) mean(#,-1,1) var(#) max(#,0) transpose(#) reshape(#,-1) \
    reshape(#,[1,1,-1]) #[0] #[::-1] #[...,1:] pad(#,1) stack(#,#) concatenate(#,#) where(#,#,#) maximum(#,#) abs(#) clip(#,0,1) sin(#) conj(#) \
    softmax(#) argmax(#,gap=1) avg_pool2d(#,1) conv2d(#,reshape(w,[1,1,1,3])) chebyshev(#,[1,2],[-9,9]) rotate(#,1) [#,#]";

fn tensor_formula() -> impl proptest::strategy::Strategy<Value = String> {
    any_of("A A B B C s x T W w y 2 [1,2]").prop_recursive(3, 12, 3, |inner| {
        let filled = |(form, operands): (String, [String; 3])| {
            operands
                .iter()
                .fold(form, |form, operand| form.replacen('#', operand, 1))
        };
        (any_of(TENSOR_FORMS), [inner.clone(), inner.clone(), inner]).prop_map(filled)
    })
}

fn assert_refused_at_a_line_or_compiles(set: &Params, hardware: &str, text: &str) {
    match parse(set, text) {
        Ok(program) => {
            let is_finite = |(name, _)| program.forecast(name).unwrap().precision_bits.is_finite();
            assert!(program.outputs().all(is_finite));
            program
                .compile(&Hardware::load(hardware).unwrap(), Strategy::Adaptive)
                .unwrap();
        }
        Err(refusal) => assert!(
            refusal.file().is_some() && refusal.line().is_some(),
            "{refusal}"
        ),
    }
}

fn line() -> impl proptest::strategy::Strategy<Value = String> {
    prop_oneof![
        8 => formula().prop_map(|formula| format!("y = {formula}")),
        1 => (formula(), any_of(ATOMS)).prop_map(|(formula, end)| format!("y = {formula} range -1 {end}")),
        1 => formula().prop_map(|formula| format!("repeat 2; y = {formula}; end")),
        2 => (any_of("add mul"), any_of(ATOMS)).prop_map(|(name, b)| format!("y = {name} y {b}")),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: std::env::var("PROPTEST_CASES").map_or(1500, |cases| cases.parse().unwrap()),
        rng_seed: RngSeed::Fixed(std::env::var("PROPTEST_RNG_SEED").map_or(1, |seed| seed.parse().unwrap())),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_formula_is_refused_at_a_line_or_compiles(lines in prop::collection::vec(line(), 1..4)) {
        static TOY: LazyLock<Params> = LazyLock::new(|| params("toy"));
        assert_refused_at_a_line_or_compiles(&TOY, "small", &format!("{START}; {}; output y", lines.join("; ")));
    }

    #[test]
    fn any_tensor_formula_is_refused_at_a_line_or_compiles(formula in tensor_formula()) {
        static SET: LazyLock<Params> = LazyLock::new(|| chain(8, 40));
        assert_refused_at_a_line_or_compiles(&SET, "small-wide", &format!("{TENSORS}; y = {formula}; output y"));
    }
}

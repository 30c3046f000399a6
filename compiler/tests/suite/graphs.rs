//! The graph, its text and its stored form, and what the passes make of it.

use std::collections::BTreeMap;

use keyloom_ckks::Level;
use keyloom_compiler::{
    Declaration, Formula, FormulaBuilder, Given, Graph, Input, Program, Shape, Strategy,
};
use keyloom_machine::Hardware;

use crate::golden::{Files, assert_gives, chain, entry, params, parse, source, tenseals_keys};

const X: [f64; 4] = [-1.0, -0.4, 0.3, 1.0];
const Z: [f64; 4] = [0.9, -1.0, 0.5, 0.2];
const INPUTS: [(&str, &[f64]); 2] = [("x", &X), ("z", &Z)];
const DECLARED: &str = "input x length 4 range -1 1; input z length 4 range -1 1";

const EVERY_OPERATION: &str = "input x length 4 range -1 1; input T columns a b length 4 range 0 1; input open level 3; \
    W = matrix 4x4; h = tanh(W @ x + [1, 0, 0, -1], degree=3) range -1 1; t = mul h 0.5 scale 2^20; \
    s = sum((T @ [2, -1])^2 * conj(x)); r = rotate(open, -2) + 1; output t; output s; output r";

fn graph(text: &str) -> Graph {
    Graph::parse(&source(text), &mut Files).unwrap()
}

fn image(program: &Program) -> Vec<u8> {
    let hardware = Hardware::load("small-wide").unwrap();
    program
        .compile(&hardware, Strategy::Adaptive)
        .unwrap()
        .image()
}

fn count(program: &Program, word: &str) -> usize {
    program.to_string().matches(word).count()
}

#[test]
fn a_graph_prints_with_its_lengths_and_lines() {
    insta::assert_snapshot!(graph(EVERY_OPERATION).to_string());
}

#[test]
fn a_program_prints_with_its_levels_and_scales() {
    insta::assert_snapshot!(
        graph(EVERY_OPERATION)
            .program(&chain(6, 40))
            .unwrap()
            .to_string()
    );
}

#[test]
fn a_stored_graph_gives_the_same_instructions_and_holds_each_constant_once() {
    let original = graph(EVERY_OPERATION);
    let copy: Graph = serde_json::from_str(&serde_json::to_string(&original).unwrap()).unwrap();
    assert_eq!(copy.to_string(), original.to_string());
    let [a, b] = [original, copy].map(|graph| image(&graph.program(&chain(6, 40)).unwrap()));
    assert!(a == b);

    let size = |times| {
        let text = format!("input y; W = matrix 64x64; repeat {times}; y = W @ y; end; output y");
        serde_json::to_string(&graph(&text)).unwrap().len()
    };
    assert!(size(50) < size(1) * 5 / 4);
}

#[test]
fn a_damaged_graph_is_refused_or_still_makes_sense() {
    let stored = serde_json::to_string(&graph(EVERY_OPERATION)).unwrap();
    let (mut random, mut refused) = (fastrand::Rng::with_seed(1), 0);
    let digits: Vec<usize> = stored
        .match_indices(|c: char| c.is_ascii_digit())
        .map(|(at, _)| at)
        .collect();
    for _ in 0..400 {
        let (mut damaged, at) = (stored.clone(), digits[random.usize(..digits.len())]);
        damaged.replace_range(at..=at, &random.u32(..20).to_string());
        let graph = serde_json::from_str::<Graph>(&damaged).ok();
        refused += usize::from(graph.is_none_or(|graph| graph.program(&chain(6, 40)).is_err()));
    }
    assert!((40..360).contains(&refused), "{refused}");
}

#[test]
fn a_graph_is_checked_without_parameters() {
    let (mut first, mut second) = (Graph::default(), Graph::default());
    let x = first.input(Input::new("x")).unwrap();
    assert!(
        first.input(Input::new("x")).is_err()
            && first.input(Input::new("z").with_range(1.0..=0.0)).is_err()
    );
    assert_eq!(
        first.check().unwrap_err().message(),
        "the program has no output"
    );
    first.output("y", &(&x + 1.0)).unwrap();
    first.check().unwrap();
    second.input(Input::new("x")).unwrap();
    second.output("y", &(&x + 1.0)).unwrap();
    for refusal in [second.check(), second.program(&params("toy")).map(drop)] {
        assert_eq!(
            refusal.unwrap_err().message(),
            "the operand belongs to another program"
        );
    }
}

#[test]
fn one_graph_takes_the_shapes_and_ranges_of_its_data() {
    let (params, graph) = (chain(6, 40), graph("input x; y = x^2; output y"));
    let mut given = Given::ciphertext(
        Shape {
            level: Level(2),
            scale: params.scale(),
        },
        None,
    );
    given.range = Some(2.0..=3.0);
    let program = graph
        .lower(
            Program::new(&params),
            &BTreeMap::from([("x".to_owned(), given)]),
        )
        .unwrap();
    let forecast = program.forecast("y").unwrap();
    assert_eq!(
        (forecast.shape.level, forecast.range, forecast.is_assumed),
        (Level(1), 4.0..=9.0, false)
    );
}

#[test]
fn what_the_client_needs_is_the_same_on_any_hardware() {
    let program = graph(EVERY_OPERATION).program(&params("lola")).unwrap();
    for hardware in ["u280", "u280-fast", "u280-wide"] {
        let executable = program
            .compile(&Hardware::load(hardware).unwrap(), Strategy::Adaptive)
            .unwrap();
        let keys = executable.key_forms().into_iter().map(|form| form.key);
        assert_eq!(
            keys.collect::<std::collections::BTreeSet<_>>(),
            program.keys()
        );
    }
}

#[test]
fn equal_subexpressions_are_one() {
    let distance = X.iter().zip(Z).map(|(x, z)| (x - z).powi(2)).sum::<f64>();
    for square in [
        "dot(x - z, x - z)",
        "sum((x - z) * 2 * (x - z)) / 2",
        "sum((-z + x) * (x - z))",
    ] {
        let text = format!("{DECLARED}; y = sqrt({square} + 0.5); output y");
        assert_gives(
            &parse(&chain(10, 40), &text).unwrap(),
            &INPUTS,
            &[(distance + 0.5).sqrt()],
        );
    }
    let products = |formula| {
        count(
            &parse(
                &chain(8, 40),
                &format!("{DECLARED}; y = {formula}; output y"),
            )
            .unwrap(),
            "products",
        )
    };
    assert_eq!(
        products("tanh(x + z) + 2 * tanh(z + x)"),
        products("tanh(x + z)")
    );
}

#[test]
fn a_running_average_takes_one_level() {
    for (decay, rounds) in [("0.999", 365), ("[0.999, 0.99, 0.995, 1]", 100)] {
        let lines = (0..rounds)
            .map(|i| format!("input x{i} length 4 range 0 1; y = {decay}*y + 0.001*x{i}; "));
        let text = format!(
            "input y length 4 range 0 1; {}output y",
            lines.collect::<String>()
        );
        let (params, names) = (
            params("toy"),
            (0..rounds).map(|i| format!("x{i}")).collect::<Vec<_>>(),
        );
        let mut inputs: Vec<(&str, &[f64])> = names
            .iter()
            .map(|name| (name.as_str(), &[0.5; 4][..]))
            .collect();
        inputs.push(("y", &[1.0; 4]));
        let expected = (0..rounds).fold(1.0, |y, _| 0.999 * y + 0.0005);
        assert_eq!(
            assert_gives(&parse(&params, &text).unwrap(), &inputs, &[expected]),
            1
        );
    }
}

#[test]
fn a_vector_of_one_value_is_broadcast() {
    let text = format!(
        "{DECLARED}; input s length 1 range 0 1; y = x * s + s + (s * [1, 2, 3, 4]); output y"
    );
    let expected = [0, 1, 2, 3].map(|i| 0.5 * X[i] + 0.5 + 0.5 * (i + 1) as f64);
    assert_gives(
        &parse(&chain(4, 40), &text).unwrap(),
        &[INPUTS[0], INPUTS[1], ("s", &[0.5])],
        &expected,
    );
}

#[test]
fn a_function_needs_no_value_in_the_slots_after_the_data() {
    let program = parse(&chain(6, 40), "input x range 1 2; y = inverse(x); output y").unwrap();
    assert_eq!(program.check().unwrap(), []);
    for length in [3, 512] {
        let x: Vec<f64> = (0..length).map(|i| 1.0 + f64::from(i) / 512.0).collect();
        assert_gives(
            &program,
            &[("x", &x)],
            &x.iter().map(|x| x.recip()).collect::<Vec<_>>(),
        );
    }
}

#[test]
fn a_matrix_product_is_chained_where_keys_are_missing_or_too_large() {
    let params = chain(2, 40);
    let text = "input x length 64 range -1 1; W = matrix 256x64; y = W @ x; output y";
    let x: Vec<f64> = (0..64).map(|index| entry(index, 3)).collect();
    let expected: Vec<f64> = (0..256)
        .map(|row| (0..64).map(|column| entry(row, column) * x[column]).sum())
        .collect();
    let chained = Program::with_keys(&params, tenseals_keys(&params))
        .parse(&source(text), &mut Files)
        .unwrap();
    assert_eq!(assert_gives(&chained, &[("x", &x)], &expected), 1);
    assert!(
        count(&chained, "matrix") == 0 && count(&chained, "rotation") <= 40,
        "{chained}"
    );
    assert_eq!(count(&parse(&params, text).unwrap(), "rotation"), 0);

    let wide = parse(
        &self::params("wide-1"),
        "input x length 784; W = matrix 10x784; y = W @ x; output y",
    )
    .unwrap();
    wide.check_keys_fit(&Hardware::load("u280-wide").unwrap(), Strategy::Adaptive)
        .unwrap();
    assert_eq!(count(&wide, "matrix"), 0);
}

#[test]
fn a_value_that_fans_out_is_bootstrapped_before_it_does() {
    let sum = "(u*z + 0.1)^2 - (u*x + 0.2)^2 + (u^2 + 0.3)^2 - (u*(x + z) - 0.1)^2";
    let text = format!("{DECLARED}; u = x^2 - 0.5; s = {sum} ; y = s^4; output y");
    let program = parse(&params("toy-boot"), &text).unwrap();
    // At the latest moment, each of the four branches would take one, and their sum another.
    assert_eq!(count(&program, "to the sparse secret"), 2);
    let expected = [0, 1, 2, 3].map(|slot| {
        let (x, z, u) = (X[slot], Z[slot], X[slot].powi(2) - 0.5);
        let [a, b, c, d] =
            [u * z + 0.1, u * x + 0.2, u * u + 0.3, u * (x + z) - 0.1].map(|term| term * term);
        (a - b + c - d).powi(4)
    });
    assert_gives(&program, &INPUTS, &expected);
}

#[test]
fn a_builder_computes_a_formula_once_across_operations_placed_by_hand() {
    let mut builder = FormulaBuilder::new(Program::new(&chain(6, 40)));
    let declaration = Declaration::default().with_length(4).with_range(-1.0..=1.0);
    let [x, z] = ["x", "z"].map(|name| builder.input(name, declaration.clone()).unwrap());
    let shared = &x * &z + 0.5;
    let value = builder.value(&shared).unwrap();
    assert_eq!(builder.value(&shared).unwrap(), value);
    let negated = builder.program().neg(value).unwrap();
    let y = builder.formula(negated) * Formula::vector([1.0, 2.0, 3.0, 4.0]) + &shared;
    builder.output("y", &y).unwrap();
    let program = builder.finish().unwrap();
    assert_eq!(count(&program, "products"), 1);
    assert_gives(
        &program,
        &INPUTS,
        &[0, 1, 2, 3].map(|i| -(i as f64) * (X[i] * Z[i] + 0.5)),
    );
}

//! Every example, as its README runs it.

use std::process::Command;

use crate::seal::python;
use crate::tools::{in_repository, install, succeed};

#[path = "../../examples/variance.rs"]
mod variance;

/// The numbers on the lines that hold nothing else.
fn numbers(mut command: Command) -> Vec<f64> {
    command.env("KEYLOOM", env!("CARGO_BIN_EXE_keyloom"));
    succeed(&mut command)
        .lines()
        .filter_map(|line| line.parse().ok())
        .collect()
}

fn assert_near(obtained: &[f64], expected: &[f64]) {
    assert_within(2e-3, obtained, expected);
}

fn assert_within(tolerance: f64, obtained: &[f64], expected: &[f64]) {
    assert_eq!(obtained.len(), expected.len(), "{obtained:?}");
    let near = obtained
        .iter()
        .zip(expected)
        .all(|(a, b)| (a - b).abs() < tolerance);
    assert!(near, "{obtained:?} for {expected:?}");
}

#[test]
fn dot_product() {
    assert_near(
        &numbers(Command::new(in_repository("examples/dot-product/run"))),
        &[7.75],
    );
}

#[test]
fn polynomial() {
    let expected = [-4.0f64, -1.5, 0.0, 0.5, 3.0].map(|x| 0.5 + 0.197 * x - 0.004 * x.powi(3));
    assert_near(
        &numbers(Command::new(in_repository("examples/polynomial/run"))),
        &expected,
    );
}

/// The rows of a file in examples/formulas, without its header.
fn rows(name: &str) -> Vec<Vec<f64>> {
    let path = in_repository("examples/formulas").join(name);
    let row = |line: &str| line.split(',').map(|cell| cell.parse().ok()).collect();
    let text = std::fs::read_to_string(path).unwrap();
    text.lines().filter_map(row).collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn assert_formula_gives(name: &str, settings: &[(&str, &str)], expected: &[f64]) {
    let mut command = Command::new(in_repository("examples/formulas/run"));
    command.arg(name).envs(settings.iter().copied());
    assert_within(1e-3, &numbers(command), expected);
}

#[test]
fn logistic_scores() {
    let score = |row: &Vec<f64>| 1.0 / (1.0 + (-0.3 - dot(row, &[0.6, -0.9, 1.1, -0.4])).exp());
    let expected: Vec<f64> = rows("logistic.csv").iter().map(score).collect();
    assert_eq!(expected.len(), 500);
    assert_formula_gives("logistic", &[], &expected);
}

#[test]
fn mean_and_variance() {
    let heights = rows("variance.csv").concat();
    let mean = heights.iter().sum::<f64>() / 200.0;
    assert_formula_gives(
        "variance",
        &[],
        &[mean, dot(&heights, &heights) / 200.0 - mean * mean],
    );
}

#[test]
fn matrix_times_vector_in_rtl() {
    let x = rows("matrix.csv").concat();
    let expected: Vec<f64> = rows("weights/square.csv")
        .iter()
        .map(|row| dot(row, &x))
        .collect();
    assert_formula_gives("matrix", &[("HW", "small"), ("ON", "rtl")], &expected);
}

#[test]
fn two_layer_network() {
    let layer = |number: u32, x: &[f64]| -> Vec<f64> {
        let [weights, biases] =
            ["layer", "bias"].map(|kind| rows(&format!("weights/{kind}-{number}.csv")));
        weights
            .iter()
            .zip(biases)
            .map(|(row, bias)| dot(row, x) + bias[0])
            .collect()
    };
    let hidden: Vec<f64> = layer(1, &rows("network.csv").concat())
        .into_iter()
        .map(f64::tanh)
        .collect();
    assert_formula_gives("network", &[], &layer(2, &hidden));
}

#[test]
fn seal_round_trip() {
    assert_near(
        &numbers(python("examples/seal/round_trip.py")),
        &[-1.0, 1.5, 0.0],
    );
}

#[test]
fn tenseal_round_trip() {
    let mut command = python("examples/tenseal/score.py");
    command.env("PYTHONPATH", install("tenseal"));
    assert_near(&numbers(command), &[15.0]);
}

#[test]
fn rust_api() {
    assert_near(
        &[variance::variance(&[0.2, 0.4, 0.4, 1.0]).unwrap()],
        &[0.09],
    );
    variance::main().unwrap();
}

//! Programs that run on the keys and ciphertexts that a release made, to its levels and scales.

use std::fs;

use keyloom::ckks::Context;
use keyloom::files;
use serde_json::Value;

use crate::command::{json, keyloom};
use crate::folder::Folder;
use crate::tools::in_repository;

const X: [f64; 8] = [0.5, -0.25, 0.75, 1.0, -1.0, 0.125, 0.25, -0.5];
const WEIGHTS: [f64; 4] = [1.0, 0.5, -1.0, 0.25];
const A: [f64; 4] = [0.5, -0.25, 0.75, 1.0];
const B: [f64; 4] = [1.0, 0.5, -1.0, 0.25];

/// A slot of a ciphertext that has zeros after these values.
fn slot(values: &[f64], index: usize) -> f64 {
    values.get(index).copied().unwrap_or(0.0)
}

fn first(count: usize, value: impl Fn(usize) -> f64) -> Vec<f64> {
    (0..count).map(value).collect()
}

/// A row of `square.csv` or `wide.csv`, times x.
fn product(row: usize) -> f64 {
    let entry = |column: usize| (((3 * row + 5 * column + row * column) % 9) as f64 - 4.0) / 8.0;
    (0..X.len()).map(|column| entry(column) * X[column]).sum()
}

/// Runs `program`, and compares the first slots of each output.
fn check(release: &str, program: &str, inputs: &[&str], expected: &[(&str, Vec<f64>)]) {
    let (fixtures, work) = (in_repository("host/tests/fixtures/programs"), Folder::new());
    let stored = |name: &str| fixtures.join(release).join(name);
    let mut run = keyloom(&format!(
        "run {program}.kl --params params.toml --hw small --on emulator --check \
         --keys {release}/{program}.key"
    ));
    for name in inputs {
        run.arg(format!("--input={name}={release}/{name}.ct"));
    }
    for (name, _) in expected {
        run.arg(format!("--output={name}={}", work.path(name).display()));
    }
    let (status, printed) = json(run.current_dir(&fixtures));
    assert_eq!(status, 0, "{printed}");

    let params = files::load_params(fixtures.join("params.toml").to_str().unwrap(), false).unwrap();
    let secret = files::read_secret_key(&stored("secret.key"), &params).unwrap();
    let context = Context::new(params.clone());
    let recorded = fs::read(stored(&format!("{program}.json"))).unwrap();
    let recorded: Value = serde_json::from_slice(&recorded).unwrap();
    assert_eq!(recorded.as_object().unwrap().len(), expected.len());
    for (name, values) in expected {
        let output = files::read_ciphertext(&work.path(name), &params).unwrap();
        let then = &recorded[name];
        assert_eq!(then["level"], output.level().0, "{name}");
        let drift = output.scale() / then["scale"].as_f64().unwrap() - 1.0;
        assert!(drift.abs() < 1e-14, "{name}: {} for {then}", output.scale());
        let slots = context.decode(&context.decrypt(&secret, &output));
        for (slot, value) in slots.iter().zip(values) {
            assert!((slot - value).abs() < 1e-3, "{name}: {slot} for {value}");
        }
    }
}

#[test]
fn single_operations() {
    let y = |i: usize| slot(&X, i + 3) * (slot(&X, i + 3) - slot(&WEIGHTS, i + 3)) + 0.5;
    let expected = [
        ("y", first(12, y)),
        ("h", first(12, |i| -0.5 * slot(&X, i))),
    ];
    for release in ["88e6d3b", "e483e50"] {
        check(release, "operations", &["x"], &expected);
    }
}

#[test]
fn matrix_products() {
    let squared = first(8, |row| (product(row) + 0.25).powi(2));
    for (program, y) in [("square", squared), ("wide", first(2, product))] {
        check(
            "e483e50",
            program,
            &["x"],
            &[("y", first(16, |i| slot(&y, i)))],
        );
    }
}

#[test]
fn sums() {
    let (squares, mean) = (X.iter().map(|x| x * x).sum(), X.iter().sum::<f64>() / 8.0);
    let expected = [("y", vec![squares]), ("h", first(8, |i| X[i] - mean))];
    check("e483e50", "sum", &["x"], &expected);
}

#[test]
fn rotations_and_a_polynomial() {
    let y = |i: usize| slot(&X, i + 1) + 0.5 * slot(&X, i + 3) - slot(&X, i.wrapping_sub(2));
    let h = |i: usize| 0.3 * X[i].powi(3) + X[i];
    check(
        "e483e50",
        "rotations",
        &["x"],
        &[("y", first(12, y)), ("h", first(8, h))],
    );
}

#[test]
fn a_table() {
    let y = first(4, |i| 0.5 * A[i] - 0.25 * B[i] + A[i] * B[i]);
    check(
        "e483e50",
        "table",
        &["X.a", "X.b"],
        &[("y", y), ("h", vec![0.5])],
    );
}

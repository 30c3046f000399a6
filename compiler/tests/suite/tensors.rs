//! Tensors on the golden model. The Python package's tests compare random ones with NumPy.

use std::collections::BTreeMap;

use keyloom_ckks::{Complex64, Level, Params};
use keyloom_compiler::{Given, Graph, Layout, Program};

use crate::golden::{
    Files, Slots, chain, entry, params, parse, precision, run, seal, source, tenseals_keys,
};

/// The value of any input at a row-major index.
fn datum(index: usize) -> f64 {
    (index * index * 7 % 23) as f64 / 11.0 - 1.0
}

fn sum(count: usize, term: impl Fn(usize) -> f64) -> f64 {
    (0..count).map(term).sum()
}

#[track_caller]
fn assert_gives(program: &Program, expected: impl Fn(usize) -> f64) {
    let mut inputs = Slots::new();
    for (name, declared) in program.declared_inputs() {
        inputs.insert(
            name.to_owned(),
            (0..declared.length.unwrap_or(0))
                .map(|index| datum(index).into())
                .collect(),
        );
    }
    for (name, tensor) in program.tensor_inputs() {
        let values: Vec<Complex64> = (0..tensor.layout.shape().iter().product())
            .map(|index| datum(index).into())
            .collect();
        for part in 0..tensor.layout.ciphertexts() {
            inputs.insert(
                Layout::ciphertext_name(name, part),
                tensor.layout.pack(&values, part),
            );
        }
    }
    let outputs = run(program, &inputs);
    let obtained = match program.tensor_outputs().get("y") {
        Some(tensor) => tensor
            .layout
            .unpack(&Vec::from_iter((0..tensor.layout.ciphertexts()).map(
                |part| outputs[&Layout::ciphertext_name("y", part)].clone(),
            ))),
        None => outputs["y"][..program.output_length("y").unwrap()].to_vec(),
    };
    let bits = precision(
        &obtained,
        &Vec::from_iter((0..obtained.len()).map(expected)),
    );
    let predicted = program
        .outputs()
        .map(|(name, _)| program.forecast(name).unwrap().precision_bits)
        .fold(f64::MAX, f64::min);
    assert!(
        bits > 6.0 && bits > predicted - 2.0,
        "{bits:.1} bits, and {predicted:.1} were predicted"
    );
}

fn check(set: &Params, text: &str, expected: impl Fn(usize) -> f64) -> Program {
    println!("{text}");
    let program = parse(set, &format!("{text}; output y final")).unwrap();
    assert_eq!(program.check().unwrap(), []);
    assert_gives(&program, expected);
    program
}

fn key_switches(program: &Program) -> usize {
    ["rotation", "matrix", "products"]
        .iter()
        .map(|word| program.to_string().matches(word).count())
        .sum()
}

#[test]
fn matrices_in_the_clear_multiply_vectors_and_batches_of_any_size() {
    let set = chain(4, 40);
    for (rows, columns) in [(10, 100), (1, 7), (40, 3), (700, 20), (3, 900), (64, 64)] {
        let matrix = format!("W = matrix {rows}x{columns}");
        let row = |row: usize, x: &dyn Fn(usize) -> f64| {
            sum(columns, |column| entry(row, column) * x(column))
        };
        check(
            &set,
            &format!("input x shape {columns} range -1 1; {matrix}; y = W @ x + 1"),
            |i| row(i, &datum) + 1.0,
        );
        check(
            &set,
            &format!("input x shape {columns} range -1 1; {matrix}; s = x^2; y = W @ (s + s*x)"),
            |i| row(i, &|j| datum(j).powi(2) * (1.0 + datum(j))),
        );
        if rows.max(columns) <= 512 {
            check(
                &set,
                &format!("input x length {columns} range -1 1; {matrix}; y = (W @ x)^2 - mean(x)"),
                |i| row(i, &datum).powi(2) - sum(columns, datum) / columns as f64,
            );
        }
    }
    for batch in [3, 100, 600] {
        let text = format!(
            "input X shape {batch} 5 range -1 1; W = matrix 5x3; V = matrix 3x2; y = (X @ W)^2 @ V"
        );
        let hidden =
            |sample: usize, unit| sum(5, |j| datum(sample * 5 + j) * entry(j, unit)).powi(2);
        let program = check(&set, &text, |i| {
            sum(3, |unit| hidden(i / 2, unit) * entry(unit, i % 2))
        });
        // A batch that fills the slots takes no rotation.
        assert_eq!(program.keys().len() == 1, batch == 600);
    }
}

#[test]
fn sums_and_broadcasts_follow_every_axis() {
    let set = chain(6, 40);
    for [a, b, c] in [[2, 3, 5], [4, 8, 16], [3, 200, 2], [600, 2, 3]] {
        let input = format!("input X shape {a} {b} {c} range -1 1");
        let at = |i, j, k| datum((i * b + j) * c + k);
        check(&set, &format!("{input}; y = sum(X)"), |_| {
            sum(a * b * c, datum)
        });
        check(&set, &format!("{input}; y = mean(X, axis=0)"), |n| {
            sum(a, |i| at(i, n / c, n % c)) / a as f64
        });
        for (axis, count) in [(0, a), (1, b), (2, c)] {
            let squares = |n: usize| {
                let along = |t| match axis {
                    0 => at(t, n / c % b, n % c),
                    1 => at(n / c / b, t, n % c),
                    _ => at(n / c / b, n / c % b, t),
                };
                datum(n).powi(2) - sum(count, |t| along(t).powi(2)) / count as f64
            };
            check(
                &set,
                &format!("{input}; S = X^2; y = S - mean(S, axis={axis}, keepdims=true)"),
                squares,
            );
        }
    }
}

#[test]
fn views_of_inputs_are_free_and_those_of_results_are_right() {
    let (set, input) = (chain(4, 40), "input X shape 30 20 range -1 1");
    let view = check(
        &set,
        &format!("{input}; y = transpose(X)[1:, ::-2] + pad(X[:17, :15], [[1, 1], [0, 0]])"),
        |n| {
            let (i, j) = (n / 15, n % 15);
            datum((29 - 2 * j) * 20 + i + 1)
                + if (1..18).contains(&i) {
                    datum((i - 1) * 20 + j)
                } else {
                    0.0
                }
        },
    );
    assert_eq!(key_switches(&view), 0);
    let square = |n| datum(n).powi(2);
    check(
        &set,
        &format!("{input}; S = X^2; y = S * pad(S[:-1], [[0, 1], [0, 0]])"),
        |n| if n < 580 { square(n).powi(2) } else { 0.0 },
    );
    check(
        &set,
        &format!("{input}; S = X^2; y = S[1:] - S[:-1]"),
        |n| square(n + 20) - square(n),
    );
    check(
        &set,
        &format!("{input}; S = X^2; y = S[:20] * transpose(S[:20])"),
        |n| square(n) * square(n % 20 * 20 + n / 20),
    );
    check(
        &set,
        &format!("{input}; S = X^2; y = concatenate([reshape(S, -1), S[3]])"),
        |n| square(if n < 600 { n } else { n - 540 }),
    );
    check(
        &set,
        &format!("{input}; S = X^2; y = sum(reshape(S + S[0], [100, 6]), axis=1)"),
        |n| sum(6, |k| square(6 * n + k) + square((6 * n + k) % 20)),
    );
}

#[test]
fn two_encrypted_matrices_multiply() {
    for [m, k, n] in [[4, 4, 4], [3, 7, 5], [9, 70, 2]] {
        let inputs = format!("input A shape {m} {k} range -1 1; input B shape {k} {n} range -1 1");
        let product = |power: i32| {
            move |i: usize| {
                sum(k, |t| {
                    (datum(i / n * k + t) * datum(t * n + i % n)).powi(power)
                })
            }
        };
        check(&chain(4, 40), &format!("{inputs}; y = A @ B"), product(1));
        check(
            &chain(6, 40),
            &format!("{inputs}; y = A^2 @ B^2"),
            product(2),
        );
    }
}

#[test]
fn comparisons_are_right_outside_their_gaps() {
    let (set, input) = (chain(30, 45), "input X shape 40 3 range -1 1");
    let column = |j: usize| move |i: usize| datum(3 * i + j);
    check(
        &set,
        &format!("{input}; y = sum(where(greater(X[:, 0], 0.05, gap=0.03), X[:, 1], 0))"),
        |_| sum(40, |i| f64::from(column(0)(i) > 0.05) * column(1)(i)),
    );
    check(&set, &format!("{input}; y = relu(X, error=1e-4)"), |n| {
        datum(n).max(0.0)
    });
    check(
        &set,
        &format!("{input}; y = clip(abs(X, error=0.004), 0.2, 0.7, error=0.004)"),
        |n| datum(n).abs().clamp(0.2, 0.7),
    );
    check(
        &set,
        &format!("{input}; y = max(X, axis=1, error=0.004)"),
        |i| (0..3).map(|j| column(j)(i)).fold(-1.0, f64::max),
    );
    check(
        &set,
        &format!("{input}; y = argmax(X, axis=1, gap=0.08)"),
        |i| {
            (0..3)
                .rev()
                .max_by(|&a, &b| column(a)(i).total_cmp(&column(b)(i)))
                .unwrap() as f64
        },
    );
    check(
        &set,
        "input x length 9 range -1 1; y = maximum(x, mean(x), error=0.001)",
        |n| datum(n).max(sum(9, datum) / 9.0),
    );

    let program = parse(
        &chain(40, 45),
        "input x shape 5 range -1 1; y = argmax(x); output y",
    )
    .unwrap();
    assert_eq!(program.check().unwrap().len(), 1);
    assert_gives(&program, |_| 4.0);
    let warnings = parse(&set, &format!("{input}; y = X > 0; output y"))
        .unwrap()
        .check()
        .unwrap();
    assert!(
        warnings[0].message().contains("differ by at least 0.00391")
            && warnings[0].line() == Some(2),
        "{warnings:?}"
    );
}

#[test]
fn functions_leave_the_unused_slots_alone() {
    let (set, input) = (chain(20, 45), "input X shape 5 3 range -1 1");
    let row = |n: usize| [0, 1, 2].map(|j| datum(n / 3 * 3 + j));
    check(
        &set,
        &format!("{input}; y = log(X + 2) / (X + 3) + sin(3 * X) * rsqrt(X + 2)"),
        |n| {
            let x = datum(n);
            (x + 2.0).ln() / (x + 3.0) + (3.0 * x).sin() / (x + 2.0).sqrt()
        },
    );
    check(&set, &format!("{input}; y = softmax(X)"), |n| {
        datum(n).exp() / row(n).map(f64::exp).iter().sum::<f64>()
    });
    check(&set, &format!("{input}; y = layer_norm(X, eps=0.1)"), |n| {
        let mean = row(n).iter().sum::<f64>() / 3.0;
        (datum(n) - mean)
            / (row(n).map(|x| (x - mean).powi(2)).iter().sum::<f64>() / 3.0 + 0.1).sqrt()
    });
    check(
        &set,
        &format!("{input}; y = chebyshev(X, [1, 0, 2], [-2, 2])"),
        |n| datum(n).powi(2) - 1.0,
    );
    check(
        &params("toy-boot"),
        &format!("{input}; y = bootstrap(X^2) * X"),
        |n| datum(n).powi(3),
    );
}

#[test]
fn a_final_output_drops_its_spare_levels_and_no_other_does() {
    let (set, text) = (chain(10, 40), "input x length 4 range -1 1; y = x^4");
    let levels = |program: &Program| {
        [program.inputs().next(), program.outputs().next()].map(|end| end.unwrap().1.level.0)
    };
    assert_eq!(levels(&check(&set, text, |n| datum(n).powi(4))), [2, 0]);
    assert_eq!(
        levels(&parse(&set, &format!("{text}; output y")).unwrap()),
        [10, 8]
    );
    assert_eq!(
        levels(&parse(&set, "input x shape 4 range -1 1; y = x^4; output y").unwrap()),
        [2, 0]
    );
    assert_eq!(
        levels(
            &parse(
                &set,
                "input x shape 4 range -1 1; y = x^4; output y reusable"
            )
            .unwrap()
        ),
        [10, 8]
    );

    // A ciphertext that is higher than needed loses its levels first.
    let high = parse(
        &set,
        "input x length 4 range -1 1 level 10; y = x^4; output y final",
    )
    .unwrap();
    assert_eq!(
        (levels(&high), high.key_levels().into_values().max()),
        ([10, 0], Some(Level(2)))
    );
    assert_gives(&high, |n| datum(n).powi(4));
}

#[test]
fn a_tensor_that_was_packed_in_another_way_is_repacked() {
    let set = chain(4, 40);
    let graph = Graph::parse(
        &source("input X shape 3 50 range -1 1; W = matrix 50x2; y = X @ W + sum(X); output y"),
        &mut Files,
    )
    .unwrap();
    let mut given = Given::default();
    let scattered = |part: usize| {
        (0..512).map(move |slot| Some(slot * 5 % 512 + 100 * part).filter(|&index| index < 150))
    };
    given.layout = Some(Layout::new(&[3, 50], [0, 1].map(scattered)).unwrap());
    let program = graph
        .lower(
            Program::new(&set),
            &BTreeMap::from([("X".to_owned(), given.clone())]),
        )
        .unwrap();
    assert_eq!(
        Some(&program.tensor_inputs()["X"].layout),
        given.layout.as_ref()
    );
    assert_gives(&program, |n| {
        sum(50, |j| datum(n / 2 * 50 + j) * entry(j, n % 2)) + sum(150, datum)
    });
}

#[test]
fn a_librarys_keys_are_enough() {
    let set = seal().wrapped(40f64.exp2(), true);
    let text = source(
        "input X shape 6 20 range -1 1; W = matrix 20x7; y = sum((X @ W)^2, axis=0); output y",
    );
    let program = Program::with_keys(&set, tenseals_keys(&set))
        .parse(&text, &mut Files)
        .unwrap();
    assert_gives(&program, |n| {
        sum(6, |i| sum(20, |j| datum(i * 20 + j) * entry(j, n)).powi(2))
    });
}

#[test]
fn what_makes_no_sense_is_refused_at_its_line() {
    let lines = [
        "input Z shape 100000 100000",
        "input Z shape 3 0",
        "input Z shape 3 length 3",
        "y = X + [1, 2]",
        "y = X @ X",
        "y = X[4]",
        "y = X[0, 0, 0]",
        "y = X[::0]",
        "y = X[2:2]",
        "y = reshape(X, [5, -1])",
        "y = sum(X, axis=2)",
        "y = sum(X, axes=1)",
        "y = transpose(X, [0, 0])",
        "y = concatenate([X, transpose(X)])",
        "y = rotate(X, 1)",
        "y = neg X",
        "y = X + rotate(v, 1)",
        "y = greater(X, 0, gap=0)",
        "y = greater(X, 0, gap=1e-20)",
        "y = argmax(X, gap=-1)",
        "y = chebyshev(X, [1, 2], [0, 1])",
        "y = log(X)",
        "y = conv2d(X, [[1]])",
        "y = max_pool2d(reshape(X, [1, 4, 3]), 5)",
    ];
    let verdict = |line| {
        let text = format!("input X shape 4 3 range -1 1; input v length 3; {line}; output y");
        format!("{line}\n{}\n", parse(&chain(20, 40), &text).unwrap_err())
    };
    insta::assert_snapshot!(lines.map(verdict).join("\n"));
}

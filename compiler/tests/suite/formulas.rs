//! What formulas compute, and at what depth, on the golden model.

use keyloom_ckks::{Complex64, KeyId, Level, Params};
use keyloom_compiler::{Declaration, Formula, FormulaBuilder, Function, Program, Strategy};
use keyloom_machine::Hardware;

use crate::golden::{
    Files, assert_gives, chain, entry, params, parse, precision, real, run, source,
};

const X: [f64; 5] = [-1.0, -0.4, 0.1, 0.7, 1.0];
const Z: [f64; 5] = [0.9, -1.0, 0.5, 0.2, -0.3];
const INPUTS: [(&str, &[f64]); 2] = [("x", &X), ("z", &Z)];

fn with_inputs(lines: &str) -> String {
    format!("input x length 5 range -1 1; input z length 5 range -1 1; {lines}; output y")
}

fn sigmoid(x: f64) -> f64 {
    1.0 / (1.0 + (-x).exp())
}

fn total(terms: impl Fn(f64, f64) -> f64) -> f64 {
    X.iter().zip(Z).map(|(&x, z)| terms(x, z)).sum()
}

#[test]
fn vectors_come_out_right_at_the_least_depth_with_zeros_after_them() {
    type Case = (&'static str, usize, fn(f64, f64) -> f64);
    let cases: [Case; 22] = [
        ("y = 3*x - z + 0.25", 0, |x, z| 3.0 * x - z + 0.25),
        ("y = x/3/5*7", 1, |x, _| x * 7.0 / 15.0),
        ("y = -2*x*z + x", 1, |x, z| x - 2.0 * x * z),
        ("y = x^3 + z", 2, |x, z| x.powi(3) + z),
        ("y = 0.5 + 0.197*x - 0.004*x**3", 2, |x, _| {
            0.5 + 0.197 * x - 0.004 * x.powi(3)
        }),
        ("y = 0.3*x^7", 3, |x, _| 0.3 * x.powi(7)),
        ("y = x*z*x*z*x*z*x*z", 3, |x, z| (x * z).powi(4)),
        ("y = 0.3*x*z + 0.7*z*z", 2, |x, z| 0.3 * x * z + 0.7 * z * z),
        ("y = (x*z + 1)/2*z", 2, |x, z| (x * z + 1.0) / 2.0 * z),
        ("u = x^3; v = z^4; y = u*v + u + v", 3, |x, z| {
            (x.powi(3) + 1.0) * (z.powi(4) + 1.0) - 1.0
        }),
        ("y = -x^2 + 2^-1", 1, |x, _| 0.5 - x * x),
        ("y = x - mean(x)", 1, |x, _| x - total(|x, _| x) / 5.0),
        ("y = z * sum(x)", 1, |_, z| z * total(|x, _| x)),
        ("y = (x*1i + z) * conj(x*1i + z)", 2, |x, z| x * x + z * z),
        ("y = sigmoid(4*x)", 4, |x, _| sigmoid(4.0 * x)),
        ("y = tanh(x + z)", 5, |x, z| (x + z).tanh()),
        ("y = exp(x, degree=7)", 3, |x, _| x.exp()),
        ("y = sqrt(x + 2)", 3, |x, _| (x + 2.0).sqrt()),
        ("y = z * inverse(2*x - 3)", 5, |x, z| z / (2.0 * x - 3.0)),
        ("y = relu(x - 2) + relu(x + 2)", 0, |x, _| x + 2.0),
        ("y = x; repeat 3; y = 1.5*y - 0.5*y^3; end", 6, |x, _| {
            (0..3).fold(x, |y, _| 1.5 * y - 0.5 * y.powi(3))
        }),
        (
            "p = mul x z; q = p + x^2; r = neg q; y = r / 2",
            3,
            |x, z| -(x * z + x * x) / 2.0,
        ),
    ];
    for params in [chain(8, 32), chain(8, 40), chain(8, 54)] {
        for (lines, depth, function) in cases {
            println!("{lines}");
            let program = parse(&params, &with_inputs(lines)).unwrap();
            let expected = X.iter().zip(Z).map(|(&x, z)| function(x, z));
            let expected: Vec<f64> = expected.chain([0.0; 507]).collect();
            let spent = assert_gives(&program, &INPUTS, &expected);
            assert!(spent <= depth, "{spent} levels");
            assert_eq!(
                (program.check().unwrap(), program.output_length("y")),
                (vec![], Some(5))
            );
        }
    }
}

#[test]
fn a_total_is_a_number_in_slot_0() {
    let weighted: f64 = X
        .iter()
        .enumerate()
        .map(|(index, x)| x * entry(0, index))
        .sum();
    let mean = total(|x, _| x) / 5.0;
    let cases = [
        ("y = sum(x + 1)", 0, total(|x, _| x + 1.0)),
        ("y = x @ z - sum(z)", 1, total(|x, z| x * z - z)),
        (
            "y = mean((x - mean(x))^2)",
            3,
            total(|x, _| (x - mean).powi(2)) / 5.0,
        ),
        (
            "w = plain 1x5; y = sigmoid(dot(x, w) + 0.3)",
            4,
            sigmoid(weighted + 0.3),
        ),
        ("y = sum(sigmoid(x))", 3, total(|x, _| sigmoid(x))),
        ("y = inverse(sum(x + 2))", 4, 1.0 / total(|x, _| x + 2.0)),
        (
            "s = sum(x * 9) range 3 4; y = sqrt(s)",
            3,
            total(|x, _| 9.0 * x).sqrt(),
        ),
        (
            "y = sum(rotate(x, 2) + rotate(z, -3))",
            0,
            total(|x, z| x + z),
        ),
    ];
    for (lines, depth, expected) in cases {
        println!("{lines}");
        let program = parse(&chain(6, 40), &with_inputs(lines)).unwrap();
        assert_eq!(assert_gives(&program, &INPUTS, &[expected]), depth);
        assert_eq!(
            (program.check().unwrap(), program.output_length("y")),
            (vec![], Some(1))
        );
    }
}

#[test]
fn matrices_of_any_shape_take_one_level_with_any_keys() {
    let params = params("toy");
    let powers = (0..9).flat_map(|bit| [1 << bit, -1 << bit]);
    let powers = powers.map(|steps| KeyId::Galois(params.rotation_element(steps)));
    for (rows, columns) in [(64, 64), (3, 40), (40, 3), (20, 300), (2, 1)] {
        let x: Vec<f64> = (0..columns).map(|index| entry(index, 3) * 4.0).collect();
        let row = |row| {
            (0..columns)
                .map(|column| entry(row, column) * x[column])
                .sum::<f64>()
        };
        let expected: Vec<f64> = (0..rows)
            .map(|index| row(index) / 3.0)
            .chain([0.0; 99])
            .collect();
        let text = format!(
            "input x length {columns} range -1 1; W = matrix {rows}x{columns}; y = W @ x / 3; output y"
        );
        for program in [
            Program::new(&params),
            Program::with_keys(&params, powers.clone()),
        ] {
            let program = program.parse(&source(&text), &mut Files).unwrap();
            assert_eq!(assert_gives(&program, &[("x", &x)], &expected), 1);
            assert!(program.keys().len().pow(2) <= 9 * (rows + columns));
        }
    }
}

#[test]
fn a_table_has_a_ciphertext_for_each_column() {
    let text = "input T columns length \"net pay\" length 5 range -1 1; H = (T @ [[1, 2, 0], [0.5, 0, -1]] + [0, 0.1, 0.2])^2; \
        y = H @ [1, -1, 0.5] + T.net_pay; output y";
    let program = parse(&params("toy"), text).unwrap();
    let row = |(x, z): (&f64, f64)| {
        (x + 0.5 * z).powi(2) - (2.0 * x + 0.1).powi(2) + 0.5 * (0.2 - z).powi(2) + z
    };
    let expected: Vec<f64> = X.iter().zip(Z).map(row).collect();
    assert_gives(&program, &[("T.length", &X), ("T.net_pay", &Z)], &expected);
    let (name, declared) = program.declared_inputs().last().unwrap();
    assert_eq!(
        (name, declared.length, declared.range),
        ("T.net_pay", Some(5), Some(-1.0..=1.0))
    );
    assert_eq!(declared.column.unwrap().heading, "net pay");
}

#[test]
fn scales_hold_steady_down_the_whole_chain() {
    let squares =
        |times| format!("input x range -1 1; y = x; repeat {times}; y = y^2 - 0.5; end; output y");
    let end =
        |params: &Params, text: &str| parse(params, text).unwrap().outputs().next().unwrap().1;
    for (set, times, level) in [
        ("set-3", 15, 9),
        ("set-3", 23, 1),
        ("set-2", 7, 31),
        ("set-2", 36, 1),
    ] {
        let shape = end(&params(set), &squares(times));
        assert_eq!(shape.level, Level(level), "{set}");
        assert!(
            (31.9..36.0).contains(&shape.scale.log2()),
            "{set}: {shape:?}"
        );
    }
    assert_eq!(
        end(&params("set-1"), "input x; y = x^256; output y").level,
        Level(0)
    );
    let growth = "input x; y = x; repeat 37; y = 1.01 * y; y = neg y; end; output y";
    let shape = end(&params("set-2"), growth);
    assert!(
        shape.level == Level(1) && (shape.scale.log2() - 32.0).abs() < 0.6,
        "{shape:?}"
    );

    // Primes that are larger than the scale, and primes of which a level takes two.
    let long = |bits: u32, count| {
        format!(
            "q_bits = {:?}; p_bits = [32, 32, 32]",
            [vec![32, 32], vec![bits; count]].concat()
        )
    };
    let sets = [
        (long(32, 37), 32, 36),
        (long(32, 8), 26, 8),
        (long(22, 16), 40, 8),
    ];
    for (chain, scale_bits, times) in sets {
        let program = parse(
            &params(&format!("{chain}; scale_bits = {scale_bits}")),
            &squares(times),
        );
        let expected = X.map(|x| (0..times).fold(x, |y, _| y * y - 0.5));
        assert_gives(&program.unwrap(), &INPUTS, &expected);
    }
}

#[test]
fn bootstraps_are_placed_only_where_the_levels_run_out() {
    let params = params("toy-boot");
    for (range, step, times, bootstraps) in [
        (1.0, 0.5, 3, false),
        (1.0, 0.5, 7, true),
        (1.5, 1.25, 5, true),
    ] {
        let text = format!(
            "input x length 5 range -{range} {range}; y = x; repeat {times}; y = y^2 - {step}; end; output y"
        );
        let program = parse(&params, &text).unwrap();
        assert_eq!(program.keys().contains(&KeyId::ToSparse), bootstraps);
        assert_eq!(program.check().unwrap(), []);
        assert_gives(
            &program,
            &INPUTS,
            &X.map(|x| (0..times).fold(x, |y, _| y * y - step)),
        );
    }
    let program = parse(&params, &with_inputs("y = sigmoid(3*x + z)")).unwrap();
    let expected: Vec<f64> = X.iter().zip(Z).map(|(x, z)| sigmoid(3.0 * x + z)).collect();
    assert_gives(&program, &INPUTS, &expected);
}

#[test]
fn a_tiny_constant_keeps_its_bits() {
    for (input, factor, expected) in [
        ("x", "1e-9", 1.0),
        ("x", "1e-10", 0.1),
        ("x range 0 1e9", "1e-10", 0.1),
    ] {
        let program = parse(
            &params("toy"),
            &format!("input {input}; y = x * {factor}; output y"),
        )
        .unwrap();
        assert!(precision(&run(&program, &real(&[("x", &[1e9])]))["y"], &[expected]) > 16.0);
    }
}

#[test]
fn an_operation_takes_a_complex_constant() {
    let program = parse(
        &params("toy"),
        "input x; y = mul x 0+1i; y = add y 1-2j; output y",
    )
    .unwrap();
    let expected = X.map(|x| Complex64::new(1.0, x - 2.0));
    assert!(precision(&run(&program, &real(&INPUTS))["y"], &expected) > 16.0);
}

#[test]
fn the_words_of_formulas_are_still_names() {
    let text = "input sum; input range; repeat = add sum range; end = neg repeat; matrix = sub end sum; \
        square = matrix + sum(sum); y = square * 2 - range; output y";
    let program = parse(&params("toy"), text).unwrap();
    assert_gives(
        &program,
        &[("sum", &[0.5, 0.25]), ("range", &[1.0, 0.0])],
        &[-3.5, 0.5],
    );
}

#[test]
fn rust_gives_the_same_instructions_as_the_text() {
    let params = params("toy");
    let mut builder = FormulaBuilder::new(Program::new(&params));
    let declaration = Declaration::default().with_length(5).with_range(-1.0..=1.0);
    let [x, z] = ["x", "z"].map(|name| builder.input(name, declaration.clone()).unwrap());
    let matrix = Formula::matrix((0..5).map(|row| (0..5).map(move |column| entry(row, column))));
    let y = (matrix.matmul(&x) - 2.0 * &z).apply(Function::Tanh, Some(5)) + x.mean();
    builder.output("y", &y).unwrap();
    let text = with_inputs("W = matrix 5x5; y = tanh(W @ x - 2*z, degree=5) + mean(x)");
    let [built, parsed] = [builder.finish(), parse(&params, &text)].map(|program| {
        let hardware = Hardware::load("small").unwrap();
        program
            .unwrap()
            .compile(&hardware, Strategy::Adaptive)
            .unwrap()
            .image()
    });
    assert!(built == parsed);
}

/// Anything quadratic or recursive in these would take hours, or overflow the stack.
#[test]
fn long_formulas_compile() {
    let loops = [
        "repeat 50000; y = y + x; end",
        "repeat 5000; y = y * 0.999 + x; t = 2 * y; u = neg t; end",
        "r = x; repeat 5000; r = neg r; y = r - y; end",
        &format!("y = x{}", " + x * z".repeat(50_000)),
    ];
    for lines in loops {
        parse(&params("toy"), &with_inputs(&format!("y = x; {lines}"))).unwrap();
    }
}

#[test]
fn rotations_are_made_up_from_whatever_keys_there_are() {
    let params = params("toy");
    let keys = [1, -3].map(|steps| KeyId::Galois(params.rotation_element(steps)));
    let text = source(&with_inputs(
        "y = z * sum(x) + 0.5 * rotate(x, 2) - rotate(x, -1)",
    ));
    let program = Program::with_keys(&params, keys.into_iter().chain([KeyId::Relinearise]));
    let x = |slot: usize| X.get(slot).copied().unwrap_or(0.0);
    let expected =
        [0, 1, 2, 3, 4].map(|i| Z[i] * total(|x, _| x) + 0.5 * x(i + 2) - x(i.wrapping_sub(1)));
    assert_gives(
        &program.parse(&text, &mut Files).unwrap(),
        &INPUTS,
        &expected,
    );
}

#[test]
fn the_range_of_an_iteration_does_not_blow_up() {
    let iterations = [
        ("y = x; repeat 6; y = (3 - y*y) * y / 2; end", -1.0, 1.0),
        ("y = mean(x); repeat 6; y = 1.5*y - 0.5*y^3; end", -1.0, 1.0),
        (
            "a = x/2 + 1; y = 2 - a; repeat 4; y = y * (2 - a*y); end",
            2.0 / 3.0,
            2.0,
        ),
    ];
    for (lines, low, high) in iterations {
        let program = parse(&chain(14, 40), &with_inputs(lines)).unwrap();
        let forecast = program.forecast("y").unwrap();
        let misses = [
            forecast.range.start() - low,
            forecast.range.end() - high,
            forecast.room_needed - high,
        ];
        assert!(
            misses.iter().all(|miss| miss.abs() < 1e-6) && forecast.precision_bits > 18.0,
            "{lines}: {forecast:?}"
        );
    }
}

#[test]
fn an_operation_meets_a_total_in_every_slot() {
    let text = with_inputs("s = sum(z); d = sub x s; t = neg s; y = d * t + sum(z)");
    let sum = total(|_, z| z);
    assert_gives(
        &parse(&params("toy"), &text).unwrap(),
        &INPUTS,
        &X.map(|x| (sum - x) * sum + sum),
    );
}

//! Matrix products, polynomials and bootstraps: the right values, and the golden model's bits on a device.

use std::collections::BTreeMap;

use keyloom::ckks::{Complex64, Level, Method, Params};
use keyloom::{
    Client, Diagnostic, Emulator, Hardware, Matrix, Program, Session, Shape, Source, Strategy,
    Value,
};

use crate::folder::Folder;

pub const HKS: &[Method] = &[Method::Hks];
pub const BOTH: &[Method] = &[Method::Hks, Method::Klss];

/// Values whose two parts are uniform in [-1, 1].
pub fn uniform(count: usize, seed: u64) -> Vec<Complex64> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut part = || 2.0 * random.f64() - 1.0;
    (0..count).map(|_| Complex64::new(part(), part())).collect()
}

pub fn parse(toml: &str) -> Params {
    Params::parse(&Source::new("test.toml", toml)).unwrap()
}

/// Runs a circuit on `values`, repeated to fill the slots, and gives the worst slot's bits and the result.
pub fn precision(
    params: &Params,
    methods: &[Method],
    values: &[Complex64],
    expected: &[Complex64],
    circuit: impl FnOnce(&mut Program, Value) -> Result<Value, Diagnostic>,
) -> (f64, Value) {
    let mut program = Program::new(params);
    let x = program.input("x").unwrap();
    let y = circuit(&mut program, x).unwrap();
    program.output("y", y).unwrap();

    let mut client = Client::new(&program, Some(1)).unwrap();
    let values = values.repeat(params.slots() / values.len());
    let inputs = client
        .encrypt(&BTreeMap::from([("x".into(), values)]))
        .unwrap();
    let outputs = program.evaluate(&client, &inputs).unwrap();

    let two_cores = Hardware::parse(&Source::new("two_cores", "units = 16\ncores = 2")).unwrap();
    let preset = if params.is_narrow() {
        "small"
    } else {
        "small-wide"
    };
    let runs = methods
        .iter()
        .map(|&method| (Hardware::load(preset).unwrap(), method));
    for (hardware, method) in
        runs.chain((methods == BOTH && params.is_narrow()).then_some((two_cores, Method::Hks)))
    {
        let (executable, mut device) = (
            program.compile(&hardware, Strategy::Only(method)).unwrap(),
            Emulator::new(&hardware),
        );
        let mut session = Session::load(&mut device, &executable, &client).unwrap();
        assert_eq!(
            session.run(&inputs, &mut |_| {}).unwrap().outputs,
            outputs,
            "{method}"
        );
    }
    let slots = client.decrypt_complex(&outputs["y"]);
    let errors = slots
        .iter()
        .zip(expected.iter().cycle())
        .map(|(slot, expected)| (slot - expected).norm());
    (-errors.fold(0.0, f64::max).log2(), y)
}

#[test]
fn matrices_of_every_shape() {
    let one_prime_digits =
        parse("log_n = 10\nq_bits = [32, 27, 32]\np_bits = [32]\ninsecure = true");
    let toy = Params::load("toy").unwrap();
    let band: Vec<i64> = (-15..16).map(|steps| 4 * steps).collect();
    for (params, methods, size, offsets) in [
        (&toy, BOTH, 512, vec![0]),
        (&toy, BOTH, 512, vec![64]),
        (
            &toy,
            BOTH,
            512,
            vec![-33, -32, -31, -1, 0, 1, 31, 32, 33, 200],
        ),
        (&one_prime_digits, BOTH, 512, band),
        (&one_prime_digits, BOTH, 16, (1..16).collect()),
        (&one_prime_digits, HKS, 1, vec![0]),
        // This takes more keys than one step can read.
        (&one_prime_digits, HKS, 256, (0..256).collect()),
    ] {
        let diagonals: Vec<_> = (2..)
            .zip(offsets)
            .map(|(seed, steps)| (steps, uniform(size, seed)))
            .collect();
        let x = uniform(size, 1);
        let term = |row: usize, (steps, diagonal): &(i64, Vec<Complex64>)| {
            diagonal[row] * x[(row as i64 + steps).rem_euclid(size as i64) as usize]
        };
        let expected: Vec<Complex64> = (0..size)
            .map(|row| diagonals.iter().map(|pair| term(row, pair)).sum())
            .collect();
        let matrix = Matrix::from_diagonals(size, diagonals).unwrap();
        let (bits, y) = precision(params, methods, &x, &expected, |program, x| {
            program.matrix_product(&matrix, x)
        });
        assert!(bits > 13.0, "{bits} bits at size {size}");
        assert_eq!(
            (y.level().0 + 1, y.scale()),
            (params.top_level().0, params.scale())
        );
    }
}

#[test]
fn a_matrix_takes_rows_and_columns_and_may_save_keys() {
    let params = Params::load("toy").unwrap();
    let matrix = Matrix::from_fn(2, |row, column| [[1.0, 2.0], [0.0, -3.0]][row][column]).unwrap();
    let (x, expected) = (
        [0.5, 0.25].map(Complex64::from),
        [1.0, -0.75].map(Complex64::from),
    );
    assert!(
        precision(&params, HKS, &x, &expected, |program, x| program
            .matrix_product(&matrix, x))
        .0 > 18.0
    );

    let keys = |matrix: &Matrix| {
        let mut program = Program::new(&params);
        let x = program.input("x").unwrap();
        let y = program.matrix_product(matrix, x).unwrap();
        program.output("y", y).unwrap();
        program.keys().len()
    };
    let dense = Matrix::from_fn(64, |row, column| (row + column + 1) as f64).unwrap();
    assert!(keys(&dense) > 14);
    assert_eq!(keys(&dense.with_fewest_keys()), 14);
}

#[test]
fn polynomials_take_the_least_depth() {
    let params = parse(&format!(
        "log_n = 10\nq_bits = {:?}\np_bits = [32, 32, 32, 32]\ndnum = 3\ninsecure = true",
        [32; 9]
    ));
    let x: Vec<Complex64> = uniform(510, 1)
        .iter()
        .map(|x| x.re)
        .chain([1.0, -1.0])
        .map(Complex64::from)
        .collect();
    let dense = |degree: usize| {
        uniform(degree + 1, 2)
            .iter()
            .enumerate()
            .map(|(k, c)| c.re / (1 + k * k) as f64)
            .collect::<Vec<_>>()
    };
    let odd = dense(27)
        .iter()
        .enumerate()
        .map(|(k, c)| c * (k % 2) as f64)
        .collect();
    let cases = [0, 1, 2, 3, 4, 6, 8, 16, 31, 127]
        .map(dense)
        .into_iter()
        .chain([vec![], odd, vec![0.0, 0.0, 0.0, 0.5, 0.0]]);
    for (coefficients, depth) in cases.zip([1, 1, 2, 2, 3, 3, 4, 5, 5, 7, 1, 5, 2]) {
        let value = |x: &Complex64| {
            coefficients
                .iter()
                .enumerate()
                .map(|(k, c)| c * (k as f64 * x.re.acos()).cos())
                .sum::<f64>()
        };
        let expected: Vec<Complex64> = x.iter().map(|x| value(x).into()).collect();
        let methods = if depth <= 3 { BOTH } else { HKS };
        let (bits, y) = precision(&params, methods, &x, &expected, |program, x| {
            program.polynomial(x, &coefficients)
        });
        assert!(bits > 16.0, "{bits} bits for {coefficients:?}");
        assert_eq!((y.level(), y.scale()), (Level(8 - depth), params.scale()));
    }
}

#[test]
fn wide_primes_give_matrices_and_polynomials_more_bits() {
    let widest =
        parse("log_n = 10\nq_bits = [61, 54, 54, 54, 54]\np_bits = [61, 61]\ninsecure = true");
    let x: Vec<Complex64> = uniform(16, 1).iter().map(|x| x.re.into()).collect();
    let entry = |row: usize, column: usize| (row as f64 - column as f64) / 100.0;
    let matrix = Matrix::from_fn(16, entry).unwrap();
    let coefficients: Vec<f64> = (1..=8).map(|k| 1.0 / f64::from(k)).collect();
    let expected = (0..16).map(|row| {
        let angle = (0..16)
            .map(|column| entry(row, column) * x[column].re)
            .sum::<f64>()
            .acos();
        let terms = (0..)
            .zip(&coefficients)
            .map(|(k, c)| c * (f64::from(k) * angle).cos());
        Complex64::from(terms.sum::<f64>())
    });
    let expected: Vec<Complex64> = expected.collect();
    for (params, least) in [(Params::load("toy-wide").unwrap(), 25.0), (widest, 38.0)] {
        let (bits, _) = precision(&params, BOTH, &x, &expected, |program, x| {
            let product = program.matrix_product(&matrix, x)?;
            program.polynomial(product, &coefficients)
        });
        assert!(bits > least, "{bits} bits");
    }
}

#[test]
fn a_bootstrap_keeps_15_bits_of_any_values() {
    let params = Params::load("toy-boot").unwrap();
    let corner = vec![Complex64::new(1.0, -1.0); 512];
    for (values, methods) in [
        (uniform(512, 1), BOTH),
        (corner, &[]),
        (uniform(128, 1), HKS),
        (uniform(8, 1), &[]),
        (uniform(1, 1), &[]),
    ] {
        let (bits, y) = precision(&params, methods, &values, &values, |program, x| {
            program.bootstrap(x, values.len())
        });
        assert!(bits > 15.0, "{bits} bits in {} slots", values.len());
        assert_eq!(
            Shape {
                level: y.level(),
                scale: y.scale()
            },
            Shape::fresh(&params)
        );
    }
    let values = uniform(512, 2);
    let real: Vec<Complex64> = values.iter().map(|value| value.re.into()).collect();
    assert!(
        precision(&params, HKS, &values, &real, |program, x| program
            .bootstrap_real(x, 512))
        .0 > 15.0
    );
}

#[test]
fn a_result_can_be_multiplied_down_every_level_and_bootstrapped_again() {
    let params = Params::load("toy-boot").unwrap();
    let values: Vec<Complex64> = uniform(512, 1).iter().map(|value| value * 0.7).collect();
    let expected: Vec<Complex64> = values.iter().map(|value| value.powi(4) + value).collect();
    let circuit = |program: &mut Program, x| {
        let mut y = program.bootstrap(x, 512)?;
        while y.level() > params.bootstrap().unwrap().input_level() {
            y = program.mul_rescale(y, y)?;
        }
        let y = program.bootstrap(y, 512)?;
        program.add(y, x)
    };
    assert!(precision(&params, HKS, &values, &expected, circuit).0 > 14.0);
}

#[test]
fn bootstraps_share_their_keys_and_plaintexts() {
    let arena_rows = |count| {
        let mut program = Program::new(&Params::load("toy-boot").unwrap());
        let mut x = program.input("x").unwrap();
        for _ in 0..count {
            x = program.bootstrap(x, 512).unwrap();
        }
        program.output("y", x).unwrap();
        program
            .compile(&Hardware::load("small").unwrap(), Strategy::Adaptive)
            .unwrap()
            .arena_rows()
    };
    assert!(arena_rows(3) < arena_rows(1) * 21 / 20);
}

#[test]
fn a_bootstrap_is_bit_exact_in_rtl() {
    let printed =
        Folder::new().run("bench bootstrap --hw small --params toy-boot --on rtl --seed 1");
    assert_eq!(printed["bit_exact"], true);
    assert!(printed["precision_bits"].as_f64() > Some(15.0), "{printed}");
}

#[test]
fn a_text_program_bootstraps_with_the_keys_made_for_it() {
    let folder = Folder::new();
    folder.write(
        "p.kl",
        "input x\ns = square x\nr = rescale s\ny = bootstrap r slots 512 real\noutput y",
    );
    folder.write("x.csv", "0.5\n-0.9");
    folder.run("keygen --params toy-boot --out . --for p.kl");
    folder.run("encrypt x.csv --params toy-boot --key public.key --out x.ct");
    folder.run("run p.kl --hw small --params toy-boot --on emulator --keys eval.key --input x=x.ct --output y=y.ct");
    let printed =
        folder.run("decrypt y.ct --params toy-boot --key secret.key --count 3 --digits 3");
    assert_eq!(
        (&printed["values"], &printed["level"]),
        (&serde_json::json!([0.25, 0.81, 0.0]), &4.into())
    );

    for (params, lines, causes) in [
        (
            "toy",
            "input x\ny = bootstrap x",
            ["p.kl:2", "no primes aside"],
        ),
        (
            "toy-boot",
            "input x level 1\ny = bootstrap x",
            ["p.kl:2", "starts from 2"],
        ),
        (
            "toy-boot",
            "input x\ny = bootstrap x slots 24",
            ["p.kl:2", "power of two"],
        ),
        (
            "toy-boot",
            "input x\ns = square x\ny = bootstrap s",
            ["p.kl:3", "rescale first"],
        ),
    ] {
        folder.write("p.kl", format!("{lines}\noutput y"));
        folder.assert_refused(&format!("cost p.kl --hw small --params {params}"), &causes);
    }
}

#[test]
fn bad_matrices_and_polynomials_are_refused() {
    let params = Params::load("toy").unwrap();
    let mut program = Program::with_keys(&params, []);
    let (x, last) = (
        program.input("x").unwrap(),
        Shape {
            level: Level(0),
            scale: 1024.0,
        },
    );
    let last = program.input_of("last", last).unwrap();
    let coarse = program
        .input_of(
            "coarse",
            Shape {
                level: Level(5),
                scale: 1e6,
            },
        )
        .unwrap();
    let shift = |size| Matrix::from_diagonals(size, [(3, vec![1.0; size])]).unwrap();
    for (refusal, cause) in [
        (Matrix::from_fn(3, |_, _| 1.0).unwrap_err(), "power of two"),
        (
            Matrix::from_diagonals(2, [(1, vec![1.0])]).unwrap_err(),
            "diagonal 1",
        ),
        (Matrix::from_fn(2, |_, _| f64::NAN).unwrap_err(), "finite"),
        (
            program.matrix_product(&shift(1024), x).unwrap_err(),
            "512 slots",
        ),
        (
            program.matrix_product(&shift(512), x).unwrap_err(),
            "rotation by 3",
        ),
        (
            program.matrix_product(&shift(512), last).unwrap_err(),
            "no level left",
        ),
        (program.polynomial(x, &[1.0; 33]).unwrap_err(), "spends 6"),
        (
            program.polynomial(x, &[1.0; 3]).unwrap_err(),
            "relinearisation",
        ),
        (
            program.polynomial(x, &[1.0, f64::NAN]).unwrap_err(),
            "not finite",
        ),
        (
            program.polynomial(coarse, &[1.0; 3]).unwrap_err(),
            "too far from the primes",
        ),
    ] {
        assert!(refusal.message().contains(cause), "{refusal}");
    }
}

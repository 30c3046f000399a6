//! Sets that trim P, the layouts of bootstraps, and the profile of their stages.

use std::collections::BTreeMap;

use keyloom::ckks::{Complex64, KeyId, Level, Params};
use keyloom::{Benchmark, Client, Hardware, Matrix, Program, Strategy};

use crate::circuits::{BOTH, HKS, parse, precision, uniform};
use crate::folder::Folder;
use crate::workloads::{shrunk, shrunk_text};

/// Two digits of four primes.
fn chain(trims: bool) -> Params {
    parse(&format!(
        "log_n = 10\nq_bits = {:?}\np_bits = {:?}\ndnum = 2\ntrim_p = {trims}\ninsecure = true",
        [32; 8], [32; 5]
    ))
}

/// Each kind of key switch, from two digits down to one of two primes.
#[test]
fn trimming_p_keeps_the_precision_and_shrinks_the_keys() {
    let x: Vec<Complex64> = uniform(16, 1).iter().map(|x| x * 0.7).collect();
    let entry = |row: usize, column: usize| ((row * 5 + column * 3) % 7) as f64 / 48.0;
    let matrix = Matrix::from_fn(16, entry).unwrap();
    let round = |x: Vec<Complex64>| {
        let product = |row| (0..16).map(|column| entry(row, column) * x[column]).sum();
        let y: Vec<Complex64> = (0..16).map(product).collect();
        (0..16)
            .map(|row| y[(row + 1) % 16].powi(2) * 3.0 + x[row])
            .collect::<Vec<_>>()
    };
    let expected = round(round(x.clone()));
    let [whole, trimmed] = [false, true].map(|trims| {
        let mut bytes = 0;
        let (bits, _) = precision(&chain(trims), BOTH, &x, &expected, |program, mut x| {
            for is_fused in [true, false] {
                let y = program.matrix_product(&matrix, x)?;
                let y = program.rotate(y, 1)?;
                let tripled = program.mul(y, keyloom::Plain::from(3.0).at_scale(1.0))?;
                let square = match is_fused {
                    true => program.mul_rescale(y, tripled)?,
                    false => program.mul(y, tripled).and_then(|y| program.rescale(y))?,
                };
                let level = square.level();
                let scale = square.scale() * program.params().wide_q()[level.0] as f64;
                let terms = [square, x].map(|term| (term, 1.0.into()));
                let sum = program.weighted_sum(&terms, keyloom::Shape { level, scale })?;
                x = program.rescale(sum)?;
            }
            let mut low = Program::new(program.params());
            let shape = keyloom::Shape {
                level: Level(1),
                scale: x.scale(),
            };
            let input = low.input_of("x", shape)?;
            let rotated = low.rotate(input, 1)?;
            low.output("y", rotated)?;
            let executable = low.compile(&Hardware::load("small")?, Strategy::Adaptive)?;
            bytes = executable.key_forms()[0].bytes;
            let there = program.rotate(x, 1)?;
            program.rotate(there, -1)
        });
        (bits, bytes)
    });
    assert!(
        trimmed.0 > 15.0 && trimmed.0 > whole.0 - 1.0,
        "{trimmed:?} against {whole:?}"
    );
    // A pair of polynomials, of two primes and of five or three more.
    assert_eq!([whole.1, trimmed.1], [7, 5].map(|limbs| 2 * limbs * 4096));
}

#[test]
fn each_layout_keeps_its_bits() {
    let values = uniform(512, 1);
    for (preset, methods, least) in [
        ("boot-fast", BOTH, 17.0),
        ("boot-wide", HKS, 24.0),
        ("resnet-fast", &[], 8.5),
    ] {
        let (bits, _) = precision(&shrunk(preset), methods, &values, &values, |program, x| {
            program.bootstrap(x, 512)
        });
        assert!(bits > least, "{bits} bits under {preset}");
    }
}

#[test]
fn the_first_prime_may_have_any_size() {
    let (text, values) = (shrunk_text("boot"), uniform(512, 1));
    for (first, least) in [(26, 11.0), (41, 17.0)] {
        let text = text
            .replacen("    32,", &format!("    {first},"), 1)
            .replace("p_bits = [", "p_bits = [32, ");
        let (bits, _) = precision(&parse(&text), &[], &values, &values, |program, x| {
            program.bootstrap(x, 512)
        });
        assert!(bits > least, "{bits} bits from a prime of {first}");
    }
}

#[test]
fn a_bootstrap_takes_the_range_that_it_is_told() {
    let values: Vec<Complex64> = uniform(512, 1).iter().map(|x| x * 100.0).collect();
    let bits = |bound| {
        let circuit = |program: &mut Program, x| program.bootstrap_within(x, 512, bound);
        precision(&shrunk("boot-fast"), &[], &values, &values, circuit).0
    };
    assert!(bits(100) > 10.0 && bits(1) < 0.0, "{}", bits(100));

    let folder = Folder::new();
    let cost = "cost p.kl --hw small --params toy-boot";
    folder.write(
        "p.kl",
        "input x range -9 9\ny = bootstrap x real within 9\noutput y",
    );
    assert!(folder.run(cost)["outputs"][0]["precision_bits"].as_f64() > Some(12.0));
    for (bound, cause) in [
        ("0", "from 1 to 65536"),
        ("65537", "from 1 to 65536"),
        ("2.5", "whole number"),
    ] {
        folder.write(
            "p.kl",
            format!("input x\ny = bootstrap x within {bound}\noutput y"),
        );
        folder.assert_refused(cost, &["p.kl:2", cause]);
    }
}

#[test]
fn levels_in_an_order_that_noise_would_drown_are_refused() {
    let text =
        shrunk_text("boot-fast").replace("[1, 2, 2, 1, 2, 2, 1, 2]", "[2, 2, 2, 2, 2, 1, 1, 1]");
    let text = text.replace(
        "32, 32, 32, 32, 32, 32, 32, 32, 32, 32, 32, 32, 32, # the red",
        "20, 20, 20, 32, 32, 32, 32, 32, 32, 32, 32, 32, 32, # the red",
    );
    let fault = Benchmark::Bootstrap
        .program(&parse(&text), Level(3))
        .unwrap_err();
    assert!(fault.message().contains("noise would drown"), "{fault}");
}

#[test]
fn a_sparse_key_from_before_sparse_rescale_was_set_is_refused() {
    let text = shrunk_text("boot-fast");
    let program = |text: &str| {
        Benchmark::Bootstrap
            .program(&parse(text), Level(3))
            .unwrap()
    };
    let (before, after) = (
        program(&text.replace("sparse_rescale = true", "")),
        program(&text),
    );
    let context = before.context();
    let randomness = keyloom::ckks::Randomness::new(Some(1)).unwrap();
    let secret = context.secret_key(&randomness);
    let keys = after
        .keys()
        .into_iter()
        .map(|id| (id, context.hybrid_key(&secret, id, &randomness)));
    let slots = BTreeMap::from([("x".to_owned(), vec![0.5])]);
    let inputs = Client::new(&after, Some(1))
        .unwrap()
        .encrypt(&slots)
        .unwrap();
    let fault = after
        .evaluate(&keys.collect::<BTreeMap<_, _>>(), &inputs)
        .unwrap_err();
    assert!(
        fault.message().contains("sparse secret") && fault.message().contains("below level 1"),
        "{fault}"
    );
}

/// Users have stored these keys. The figures are the number of automorphisms, and the sum of their elements.
#[test]
fn a_presets_bootstrap_keeps_its_keys() {
    let found = ["boot", "resnet", "boot-fast", "boot-wide"].map(|preset| {
        let program = Benchmark::Bootstrap.program(&Params::load(preset).unwrap(), Level(3));
        let elements = program
            .unwrap()
            .keys()
            .into_iter()
            .filter_map(|key| match key {
                KeyId::Galois(element) => Some(element),
                _ => None,
            });
        elements.fold((0, 0), |(count, sum), element| (count + 1, sum + element))
    });
    assert_eq!(
        found,
        [(76, 5075754), (49, 3337583), (61, 4189467), (59, 4041641)]
    );
}

#[test]
fn the_stages_of_a_profile_add_up_to_the_run() {
    let folder = Folder::new();
    folder.write("p.kl", "input x\ns = x * x\ny = bootstrap s\noutput y");
    let cost = "cost p.kl --hw small --params toy-boot";
    assert!(folder.run(cost).get("stages").is_none());
    let report = folder.run(&format!("{cost} --profile"));
    let stages = report["stages"].as_array().unwrap();
    let names: Vec<_> = stages
        .iter()
        .map(|stage| stage["stage"].as_str().unwrap())
        .collect();
    assert_eq!(
        names,
        [
            "products",
            "to coefficients",
            "raise",
            "to slots",
            "reduction",
            "all"
        ]
    );

    let (all, stages) = stages.split_last().unwrap();
    let cycles = stages.iter().map(|stage| stage["cycles"].as_u64().unwrap());
    assert_eq!(cycles.sum::<u64>(), report["cycles"]);
    assert_eq!(all["written_bytes"], report["hbm_write_bytes"]);
    // What else is read is instructions, of which the fetch unit may take a few too many.
    let kinds = all["read_bytes"].as_object().unwrap().values();
    let data: u64 = kinds.map(|bytes| bytes.as_u64().unwrap()).sum();
    let fetched = report["hbm_read_bytes"].as_u64().unwrap() - data;
    let executed = 32 * report["profile"]["instructions"].as_u64().unwrap();
    assert!(
        (executed..2 * executed).contains(&fetched),
        "{fetched} for {executed}"
    );
    // The raise reads two keys, and no plaintext.
    let keys = report["keys"].as_array().unwrap().iter();
    let keys = keys.filter(|key| key["key"].as_str().unwrap().contains("sparse"));
    let bytes: u64 = keys.map(|key| key["bytes"].as_u64().unwrap()).sum();
    assert_eq!(stages[2]["read_bytes"]["keys"], bytes);
    assert_eq!(stages[2]["read_bytes"]["plaintexts"], 0);
}

#[test]
fn the_stages_show_the_converter_where_there_is_one() {
    let folder = Folder::new();
    folder.write("p.kl", "input x\ny = x * x\noutput y");
    let work = |hardware| {
        let cost = format!("cost p.kl --hw {hardware} --params set-2 --profile");
        let report = folder.run(&cost);
        let work = report["stages"][0]["estimated_work_cycles"]["convert"].as_f64();
        work.map(|work| work / report["cycles"].as_f64().unwrap())
    };
    assert_eq!(work("u280"), None);
    assert!((0.5..1.0).contains(&work("u280-fast").unwrap()));
}

#[test]
fn only_a_bootstrap_has_parameters_of_its_own_to_bench() {
    let folder = Folder::new();
    folder.assert_refused("bench mult", &["needs --params"]);
    // These are too small for the sets, and so name them.
    folder.assert_refused("bench bootstrap --hw small", &["boot-fast"]);
    folder.assert_refused("bench bootstrap --hw small-wide", &["boot-wide"]);
}

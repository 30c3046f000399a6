//! Formulas on devices and through the command line. What they compute is tested in the compiler's suite.

use std::collections::BTreeMap;

use keyloom::ckks::{Method, Params};
use keyloom::{
    Client, Declaration, Emulator, Formula, FormulaBuilder, Function, Hardware, Program, Session,
    Strategy,
};

use crate::command::keyloom;
use crate::folder::Folder;

fn program(set: &str, length: usize, formula: impl Fn(Formula) -> Formula) -> Program {
    let mut builder = FormulaBuilder::new(Program::new(&Params::load(set).unwrap()));
    let declaration = Declaration::default()
        .with_length(length)
        .with_range(-1.0..=1.0);
    let x = builder.input("x", declaration).unwrap();
    builder.output("y", &formula(x)).unwrap();
    builder.finish().unwrap()
}

/// Formulas use steps in ways that single operations don't: products and matrices with no rescale or two.
#[test]
fn devices_give_the_golden_models_bits() {
    let formulas: [fn(Formula) -> Formula; 5] = [
        |x| x.rotate(1) + x.rotate(2) * 3.0 - &x,
        |x| 0.3 * &x * &x + 0.2 * x.rotate(1) + 0.1 * x.rotate(5) + x.conj(),
        |x| (&x - x.mean()).pow(2.0).sum() + x.apply(Function::Sigmoid, Some(7)),
        |x| {
            Formula::matrix((0..20).map(|row| (0..20).map(move |column| f64::from(row ^ column))))
                .matmul(x)
        },
        |x| (0..30).fold(&x * 1e-9, |sum, index| sum + (&x + f64::from(index)) * &x),
    ];
    for (set, hardware) in [("toy", "small"), ("toy-wide", "small-wide")] {
        let hardware = Hardware::load(hardware).unwrap();
        for (index, formula) in formulas.into_iter().enumerate() {
            let program = program(set, 20, formula);
            let mut client = Client::new(&program, Some(1)).unwrap();
            let inputs = client
                .encrypt(&[("x".to_owned(), vec![0.5; 20])].into())
                .unwrap();
            let golden = program.evaluate(&client, &inputs).unwrap();
            for method in [Method::Hks, Method::Klss] {
                let executable = program.compile(&hardware, Strategy::Only(method)).unwrap();
                let mut device = Emulator::new(&hardware);
                let mut session = Session::load(&mut device, &executable, &client).unwrap();
                let outputs = session.run(&inputs, &mut |_| {}).unwrap().outputs;
                assert!(
                    outputs == golden,
                    "formula {index} under {set}, by {method}"
                );
            }
        }
    }
}

#[test]
fn products_share_a_key_switch_and_rotations_a_mod_up() {
    let folder = Folder::new();
    let cost = |options: &str, lines: &str| {
        folder.write(
            "p.kl",
            format!("input a\ninput b\ninput c\ninput d\n{lines}\noutput y"),
        );
        folder.run(&format!("cost p.kl --method hks {options}"))
    };
    for lines in [
        "y = a*b + c*d + a*d - b*c",
        "p = 0.3*a*b\nq = c*d/7 + a^2\ny = p + q + 2*b*c + a",
    ] {
        assert_eq!(
            cost("--hw small --params toy", lines)["switches"]["hks"],
            1,
            "{lines}"
        );
    }
    let terms: Vec<String> = (1..=8)
        .map(|steps| format!("0.{steps}1 * rotate(a, {steps})"))
        .collect();
    let [one, eight] = [
        "y = rotate a 1".to_owned(),
        format!("y = {}", terms.join(" + ")),
    ]
    .map(|lines| {
        cost("--hw u280 --params set-2", &lines)["cycles"]
            .as_f64()
            .unwrap()
    });
    assert!(
        eight <= 2.5 * one,
        "{eight} cycles, and {one} for one rotation"
    );
}

#[test]
fn cost_gives_room_precision_and_transfers_and_warns_at_the_line() {
    let folder = Folder::new();
    folder.write(
        "p.kl",
        "input x level 1\ny = square x\ny = rescale y\noutput y",
    );
    let cost = folder.run("cost p.kl --hw small --params set-1");
    let output = &cost["outputs"][0];
    assert!(
        (output["room"].as_f64().unwrap() - 0.5).abs() < 0.01,
        "{output}"
    );
    assert!(
        (15.0..18.0).contains(&output["precision_bits"].as_f64().unwrap()),
        "{output}"
    );
    let limb = 4 << 14;
    assert_eq!(
        [&cost["pcie_in_bytes"], &cost["pcie_out_bytes"]],
        [4 * limb, 2 * limb]
    );

    let mut command = keyloom("cost p.kl --hw small --params set-1");
    let warned = command
        .current_dir(folder.path(""))
        .output()
        .unwrap()
        .stderr;
    let warned = String::from_utf8(warned).unwrap();
    assert!(
        warned.contains("warning: `y` holds only ±0.499") && warned.contains("p.kl:3"),
        "{warned}"
    );
}

#[test]
fn chosen_parameters_keep_the_bits_and_cost_more_for_more() {
    let folder = Folder::new();
    folder.write(
        "p.kl",
        "input x length 3000 range -3 3\ny = x^3 + sum(x) / 1000\noutput y",
    );
    let choices = [6, 30].map(|bits| {
        let choice = folder.run(&format!(
            "params --for p.kl --bits {bits} --out {bits}.toml"
        ));
        let hardware = choice["hardware"].as_str().unwrap();
        let cost = folder.run(&format!("cost p.kl --params {bits}.toml --hw {hardware}"));
        let output = &cost["outputs"][0];
        assert_eq!(
            (&cost["cycles"], &cost["insecure"]),
            (&choice["cycles"], &false.into())
        );
        assert!(
            output["precision_bits"].as_f64() >= Some(bits.into()),
            "{output}"
        );
        assert!(output["room"].as_f64() >= Some(36.0), "{output}");
        cost["cycles"].as_u64().unwrap()
    });
    let preset = folder.run("cost p.kl --params set-1")["cycles"]
        .as_u64()
        .unwrap();
    assert!(
        choices[0] < choices[1].min(preset),
        "{choices:?}, and {preset} under set-1"
    );

    folder.assert_refused(
        "params --for p.kl --out p.kl",
        &["would overwrite the program"],
    );
    folder.write(
        "p.kl",
        "input x length 3 range -1 1\ny = relu(x, degree=3)\noutput y",
    );
    folder.assert_refused("params --for p.kl --bits 12", &["keeps 12 bits", "degree="]);
    folder.write("p.kl", "input x\ny = x +\noutput y");
    folder.assert_refused("params --for p.kl", &["the formula ends", "p.kl:2"]);
}

/// Repeats `x^2 - 0.5` on the golden model, in every slot.
fn iterate(set: &str, times: usize) {
    let slots = Params::load(set).unwrap().slots();
    let program = program(set, slots, |x| (0..times).fold(x, |x, _| x.pow(2.0) - 0.5));
    assert_eq!(program.check().unwrap(), []);
    let values: Vec<f64> = (0..slots).map(|slot| (slot as f64).sin()).collect();
    let mut client = Client::new(&program, Some(1)).unwrap();
    let inputs = client
        .encrypt(&BTreeMap::from([("x".to_owned(), values.clone())]))
        .unwrap();
    let result = client.decrypt(&program.evaluate(&client, &inputs).unwrap()["y"]);
    let errors = values
        .iter()
        .zip(result)
        .map(|(&x, y)| (y - (0..times).fold(x, |x, _| x * x - 0.5)).abs());
    let (error, forecast) = (errors.fold(0.0, f64::max), program.forecast("y").unwrap());
    println!(
        "{set}, {times} times: off by {error:.1e}, or {:.1} bits. {forecast:?}",
        -error.log2()
    );
    assert!(error < 1e-3 && -error.log2() > forecast.precision_bits - 2.0);
}

/// At N = 2^16, the smallest primes that would keep the bits are too few for so long a chain.
#[test]
#[ignore = "takes a minute: `make formulas` runs it"]
fn deep_programs_get_a_chain_and_not_bootstraps() {
    let folder = Folder::new();
    folder.write(
        "p.kl",
        "input x range -1 1\nrepeat 37\nx = x^2 - 0.25\nend\noutput x",
    );
    let choice = folder.run("params --for p.kl --hw u280-fast");
    assert!(
        !choice["text"].as_str().unwrap().contains("bootstrap"),
        "{choice}"
    );
}

#[test]
#[ignore = "takes a minute: `make formulas` runs it"]
fn deep_without_drift() {
    iterate("set-2", 36);
}

#[test]
#[ignore = "takes minutes: `make formulas` runs it"]
fn deep_with_bootstraps() {
    iterate("boot", 60);
}

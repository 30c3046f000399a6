//! Tensors as one object and one file, from the client to the server and back.

use std::collections::BTreeMap;

use keyloom::ckks::Params;
use keyloom::files::{NumberOptions, Origin, Table, write_npy};
use keyloom::{Client, Emulator, Encrypted, Graph, Hardware, Input, Session, Setup, Strategy};
use serde_json::{Value, json};

use crate::fixtures;
use crate::folder::Folder;

const PARAMS: &str = "--params toy-wide";
const RUN: &str = "--params toy-wide --hw small-wide --keys keys/eval.key";

/// Values from 0 to 1.
fn random(count: usize) -> Vec<f64> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..count).map(|_| random.f64()).collect()
}

fn npy(shape: &[usize], values: &[f64]) -> Vec<u8> {
    let mut bytes = Vec::new();
    write_npy(&mut bytes, shape, values.iter().copied()).unwrap();
    bytes
}

fn csv(width: usize, values: &[f64]) -> String {
    let line = |row: &[f64]| Vec::from_iter(row.iter().map(f64::to_string)).join(",") + "\n";
    values.chunks(width).map(line).collect()
}

/// A folder with the program `p.kl` and its keys.
fn with_program(text: &str) -> Folder {
    let folder = Folder::new();
    folder.write("p.kl", text);
    folder.run(&format!("keygen {PARAMS} --for p.kl --out keys --seed 1"));
    folder
}

fn encrypt(data: &str) -> String {
    format!("encrypt {data} {PARAMS} --for p.kl --key keys/public.key --out in --seed 2")
}

fn decrypt(file: &str) -> String {
    format!("decrypt {file} {PARAMS} --key keys/secret.key")
}

fn assert_close(printed: &Value, shape: &[usize], expected: impl IntoIterator<Item = f64>) {
    assert_eq!(printed["shape"], json!(shape));
    let (found, expected) = (
        printed["values"].as_array().unwrap(),
        Vec::from_iter(expected),
    );
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(expected) {
        assert!(
            (found.as_f64().unwrap() - expected).abs() < 1e-3,
            "{found} for {expected}"
        );
    }
}

#[test]
fn a_table_over_several_ciphertexts_is_bit_exact_in_rtl() {
    let folder = with_program(
        "input T shape 601 3 range 0 1\ny = T[:, 0] * T[:, 2]\ntotal = sum(T[:, 1])\noutput y\noutput total",
    );
    let values = random(601 * 3);
    folder.write("t.csv", format!("a,b,c\n{}", csv(3, &values)));
    let written = &folder.run(&encrypt("t.csv"))["inputs"][0];
    assert_eq!(
        (&written["name"], &written["shape"]),
        (&json!("T"), &json!([601, 3]))
    );
    let ran = folder.run(&format!(
        "run p.kl {RUN} --on rtl --check --inputs in --output y=y.ct --output total=total.ct"
    ));
    assert_eq!(ran["bit_exact"], true);
    let rows = || values.chunks(3);
    assert_close(
        &folder.run(&decrypt("y.ct")),
        &[601],
        rows().map(|row| row[0] * row[2]),
    );
    assert_close(
        &folder.run(&decrypt("total.ct")),
        &[],
        [rows().map(|row| row[1]).sum()],
    );

    let cost = folder.run(&format!("cost p.kl {PARAMS} --hw small-wide"));
    assert_eq!(cost["cycles"], ran["cycles"]);
    let outputs = cost["outputs"].as_array().unwrap().iter();
    let shown =
        outputs.map(|output| json!([output["name"], output["shape"], output["ciphertexts"]]));
    assert_eq!(
        Value::from_iter(shown),
        json!([["total", [], 1], ["y", [601], 2]])
    );
}

#[test]
fn arrays_go_in_and_come_out_as_npy_and_as_csv() {
    let folder = with_program("input T shape 2 3 5 range 0 1\ny = T + 1\noutput y");
    let values = random(30);
    folder.write("t.npy", npy(&[2, 3, 5], &values));
    folder.write("t.csv", csv(5, &values));
    assert!(
        folder
            .warnings(&encrypt("t.npy"))
            .iter()
            .all(|warning| warning.contains("seed"))
    );
    let first = folder.read("in/T.ct");
    folder.run(&encrypt("t.csv"));
    assert!(folder.read("in/T.ct") == first);
    folder.run(&format!(
        "run p.kl {RUN} --on emulator --input T=in/T.ct --output y=y.ct"
    ));
    for (file, shape) in [("y.npy", &[2, 3, 5][..]), ("y.csv", &[6, 5])] {
        folder.run(&decrypt(&format!("y.ct --out {file}")));
        let table = Table::read(&folder.path(file), &NumberOptions::default()).unwrap();
        let (found, numbers) = table.array().unwrap();
        let numbers = Value::from_iter(numbers.values.iter().map(|value| value.re));
        assert_close(
            &json!({ "shape": found, "values": numbers }),
            shape,
            values.iter().map(|value| value + 1.0),
        );
    }
    folder.assert_refused(&decrypt("y.ct --count 2"), &["is a tensor"]);
}

#[test]
fn a_result_is_repacked_for_the_next_program() {
    // The two halves of the result are at different levels.
    let folder = with_program(
        "input T shape 520 2 range 0 1\ny = stack([T[:, 0] * T[:, 1], T[:, 1]])\noutput y reusable",
    );
    let values = random(1040);
    folder.write("t.csv", csv(2, &values));
    folder.run(&encrypt("t.csv"));
    folder.run(&format!(
        "run p.kl {RUN} --on emulator --inputs in --output y=y.ct"
    ));
    folder.write(
        "q.kl",
        "input Y shape 2 520 range 0 1\nz = Y[0, 1:] - Y[1, :-1]\noutput z",
    );
    let powers = Vec::from_iter((0..9).map(|bit| (1 << bit).to_string())).join(",");
    folder.run(&format!(
        "keygen {PARAMS} --out keys --extend --rotations {powers}"
    ));
    folder.run(&format!(
        "run q.kl {RUN} --on emulator --input Y=y.ct --output z=z.ct"
    ));
    let expected = values
        .windows(4)
        .step_by(2)
        .map(|two| two[2] * two[3] - two[1]);
    assert_close(&folder.run(&decrypt("z.ct")), &[519], expected);
}

#[test]
fn a_final_result_is_refused_with_the_way_to_keep_its_levels() {
    let first = "input T shape 4 range 0 1\ny = T + 1\noutput y";
    let folder = with_program(first);
    folder.write("t.npy", npy(&[4], &random(4)));
    folder.write("q.kl", "input Y shape 4 range 1 2\nz = Y * Y\noutput z");
    let run_first = || {
        folder.run(&encrypt("t.npy"));
        folder.run(&format!(
            "run p.kl {RUN} --on emulator --inputs in --output y=y.ct"
        ));
    };
    let second = format!("run q.kl {RUN} --on emulator --input Y=y.ct --output z=z.ct");
    run_first();
    folder.assert_refused(&second, &["`Y` is at level 0", "`reusable`"]);
    folder.write("p.kl", format!("{first} reusable"));
    run_first();
    folder.run(&second);
    let squares = random(4).into_iter().map(|value| (value + 1.0).powi(2));
    assert_close(&folder.run(&decrypt("z.ct")), &[4], squares);
}

#[test]
fn values_that_were_never_encrypted_are_not_taken_for_zeros() {
    let folder = with_program("input T shape 4 2 range 0 1\ny = T[:, 0] + 1\noutput y");
    folder.write("t.npy", npy(&[4, 2], &random(8)));
    folder.run(&encrypt("t.npy"));
    let values = &folder.run(&decrypt("in/T.ct"))["values"];
    assert!(values[0].is_number() && values[1].is_null());
    folder.write(
        "q.kl",
        "input T shape 4 2 range 0 1\ny = T[:, 1] + 1\noutput y",
    );
    folder.assert_refused(
        &format!("run q.kl {RUN} --on emulator --inputs in --output y=y.ct"),
        &["leaves out values"],
    );
}

#[test]
fn data_is_held_to_the_shape_and_the_range() {
    let folder = with_program(
        "input T shape 2 3 range 0 1\ninput v length 2 range 0 1\ny = T * 2\nw = v * 2\noutput y\noutput w",
    );
    folder.write("high.csv", "0.5,0.5,0.5\n0.5,0.5,7.5\n");
    folder.write("turned.npy", npy(&[3, 2], &random(6)));
    folder.write("turned.csv", csv(2, &random(6)));
    for (data, causes) in [
        (
            "high.csv --input T",
            &["7.5, at `T[1, 2]`", "high.csv:2"][..],
        ),
        ("turned.npy --input T", &["shape (2, 3)", "shape (3, 2)"]),
        ("turned.csv --input T", &["shape (3, 2)", "`shape 3 2`"]),
        ("high.csv", &["--input T"]),
        ("high.csv --input T[0]", &["its inputs are T, v"]),
    ] {
        folder.assert_refused(&encrypt(data), causes);
    }
    folder.write("t.csv", csv(3, &random(6)));
    folder.write("v.csv", csv(1, &random(2)));
    folder.run(&encrypt("t.csv --input T"));
    folder.run(&encrypt("v.csv --input v"));
    folder.write("q.kl", "input T shape 3 2\ny = T * 2\noutput y");
    for (given, cause) in [
        ("p.kl --inputs in --input T=in/v.ct", "is given a vector"),
        (
            "p.kl --inputs in --input v=in/T.ct",
            "takes `v` as a vector",
        ),
        ("p.kl --input v=in/v.ct", "for the input `T`"),
        ("q.kl --inputs in", "given a tensor of the shape (2, 3)"),
    ] {
        folder.assert_refused(
            &format!("run {given} {RUN} --on emulator --output y=y.ct"),
            &[cause],
        );
    }
}

#[test]
fn a_tensor_with_no_range_is_forecast_again_under_its_own_name() {
    let folder = with_program(
        "input T shape 600 2\ninput R shape 3 range 0 1\ny = T^4\nz = R^4\noutput y\noutput z",
    );
    let about_data = |values: &[f64]| {
        folder.write("t.npy", npy(&[600, 2], values));
        let mut warnings = folder.warnings(&encrypt("t.npy --input T"));
        warnings.retain(|warning| !warning.contains("seed"));
        warnings
    };
    assert_eq!(about_data(&random(1200)), [""; 0]);
    let large = Vec::from_iter(random(1200).iter().map(|value| value * 1e5));
    let [warning] = &about_data(&large)[..] else {
        panic!("one warning is wanted")
    };
    assert!(
        warning.contains("takes `T` to lie") && warning.contains("`y` holds only"),
        "{warning}"
    );
    assert!(!warning.contains("`R"), "{warning}");
}

#[test]
fn other_libraries_keys_take_tensors_in_keylooms_format() {
    for (source, params) in [("tenseal", "parms"), ("openfhe/fixed", "context")] {
        let folder = Folder::new();
        for name in [params, "public", "secret", "relin"] {
            folder.write(name, fixtures::bytes(&format!("{source}/{name}")));
        }
        let (values, params) = (random(1400), format!("--params {params} --insecure"));
        folder.write(
            "p.kl",
            "input T shape 700 2 range 0 1\ny = T[:, 0] + T[:, 1]\noutput y",
        );
        folder.write("t.csv", csv(2, &values));
        folder.run(&format!(
            "encrypt t.csv {params} --for p.kl --key public --out in --seed 1"
        ));
        folder.run(&format!(
            "run p.kl {params} --on emulator --keys relin --inputs in --output y=y"
        ));
        assert!(folder.read("y").starts_with(b"\x89KEYLOOM"));
        let sums = values.chunks(2).map(|row| row[0] + row[1]);
        assert_close(
            &folder.run(&format!("decrypt y {params} --key secret")),
            &[700],
            sums,
        );
    }
}

#[test]
fn the_stored_tensor_opens_and_damage_is_refused() {
    let (folder, file) = (Folder::new(), fixtures::bytes("keyloom-2/T.ct"));
    for name in ["params.toml", "secret.key", "T.ct"] {
        folder.write(name, fixtures::bytes(&format!("keyloom-2/{name}")));
    }
    let printed = folder.run("decrypt T.ct --params params.toml --key secret.key");
    assert_close(&printed, &[2, 3], [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);

    let setup = Setup::from(fixtures::wide_params());
    let read = |bytes: Vec<u8>| Encrypted::read(Origin::bytes("T", bytes), &setup);
    for at in (0..200).chain([file.len() - 1]) {
        assert!(read(file[..at].to_vec()).is_err(), "{at}");
        for byte in [0, 0x7f, 0xff].into_iter().filter(|&byte| byte != file[at]) {
            let mut changed = file.clone();
            changed[at] = byte;
            assert!(read(changed.clone()).is_err(), "{at}");
            // With checksums that match, it may be another tensor, but never one with a value outside its shape.
            if let Ok(other) = read(fixtures::reseal(changed)) {
                let layout = other.layout().unwrap();
                assert!(
                    layout
                        .slots(0)
                        .flatten()
                        .all(|index| index < layout.shape().iter().product())
                );
            }
        }
    }
    let refusal = keyloom::files::read_ciphertext(&folder.path("T.ct"), setup.params());
    assert!(
        refusal
            .unwrap_err()
            .message()
            .contains("an encrypted tensor")
    );
}

#[test]
fn the_rust_client_takes_and_gives_values_in_row_major_order() -> anyhow::Result<()> {
    let mut graph = Graph::default();
    let x = graph.input(Input::new("x").with_shape(&[300, 3]).with_range(0.0..=1.0))?;
    graph.output("y", &x.pow(2.0))?;
    let (program, hardware) = (
        graph.program(&Params::load("toy-wide")?)?,
        Hardware::load("small-wide")?,
    );
    let (mut client, values) = (Client::new(&program, Some(1))?, random(900));
    let inputs = client.encrypt(&BTreeMap::from([("x".to_owned(), values.clone())]))?;
    assert!(
        inputs
            .values()
            .all(|input| input.level() < program.params().top_level())
    );
    let (executable, mut device) = (
        program.compile(&hardware, Strategy::Adaptive)?,
        Emulator::new(&hardware),
    );
    let outcome = Session::load(&mut device, &executable, &client)?.run(&inputs, &mut |_| {})?;
    let y = client.decrypt_tensor(&outcome.outputs, "y")?;
    assert_close(
        &json!({ "shape": [], "values": y }),
        &[],
        values.iter().map(|value| value * value),
    );
    let short = client.encrypt(&BTreeMap::from([("x".to_owned(), random(899))]));
    assert!(short.unwrap_err().message().contains("899 values"));
    assert!(client.decrypt_tensor(&outcome.outputs, "x").is_err());
    Ok(())
}

//! Data for inputs that declare no range or no length, and results that become inputs.

use serde_json::{Value, json};

use crate::folder::Folder;

const ENCRYPT: &str = "encrypt t.csv --for p.kl --params p.toml --key keys/public.key --out in";
const RUN: &str = "run p.kl --params p.toml --keys keys/eval.key --inputs in --output y=y.ct";

/// The parameters are a preset's, or with none those that are chosen for the program.
fn with_program(program: &str, preset: Option<&str>) -> Folder {
    let folder = Folder::new();
    folder.write("p.kl", program);
    folder.write("w.csv", "1,2,3\n4,5,6");
    folder.write("v.csv", "1\n2\n3");
    match preset.and_then(keyloom::ckks::Params::preset_text) {
        Some(text) => folder.write("p.toml", text),
        None => drop(folder.run("params --for p.kl --bits 10 --hw small --out p.toml")),
    }
    folder.run("keygen --params p.toml --out keys --for p.kl");
    folder
}

fn result(folder: &Folder, count: usize) -> Value {
    folder.run(&format!(
        "decrypt y.ct --params p.toml --key keys/secret.key --digits 1 --count {count}"
    ))["values"]
        .take()
}

#[track_caller]
fn assert_warns(folder: &Folder, words: &str, phrases: &[&str]) {
    let warnings = folder.warnings(words);
    let has_all = |warning: &String| phrases.iter().all(|phrase| warning.contains(phrase));
    assert!(warnings.iter().any(has_all), "{warnings:?}");
}

#[test]
fn data_beyond_the_assumed_range_is_forecast_again() {
    let folder = with_program(
        "input price\ninput quantity\ny = price * quantity\noutput y",
        None,
    );
    let table = |rows: &str| folder.write("t.csv", format!("price,quantity\n{rows}"));
    table("3,2\n-5,4");
    assert_eq!(folder.warnings(ENCRYPT), [""; 0]);
    folder.run(RUN);
    assert_eq!(result(&folder, 2), json!([6.0, -20.0]));

    table("1,1\n90000,80000");
    assert_warns(
        &folder,
        ENCRYPT,
        &["`price`", "p.kl:3", "`y` holds only", "`range 1 90000`"],
    );
    // Either would fit with the other within ±1.
    assert_warns(
        &folder,
        &format!("{ENCRYPT} --input price"),
        &["if `quantity` is as large"],
    );
    table(&"90000,80000\n".repeat(2048));
    folder.assert_refused(ENCRYPT, &["an overflow is certain"]);

    folder.write("p.kl", "input price length 2048 range 0 90000\ninput quantity range 0 80000\ny = price * quantity\noutput y");
    folder.run("params --for p.kl --bits 4 --out p.toml");
    let renamed = |words: &str| words.replace("keys/", "new/");
    folder.run("keygen --params p.toml --out new --for p.kl");
    assert_eq!(folder.warnings(&renamed(ENCRYPT)), [""; 0]);
    folder.run(&renamed(RUN));
    let printed = folder.run("decrypt y.ct --params p.toml --key new/secret.key --digits 0");
    assert_eq!(printed["values"][2047], 7.2e9);
}

#[test]
fn a_sum_of_a_few_large_values_draws_no_warning() {
    let folder = with_program("input x length 3\ny = x - mean(x)\noutput y", None);
    folder.write("t.csv", "10\n20\n30");
    assert_eq!(folder.warnings(ENCRYPT), [""; 0]);
}

#[test]
fn data_beyond_a_bootstraps_bound_or_a_stated_range_draws_a_warning() {
    for (lines, cause) in [
        ("y = bootstrap x", "a bootstrap takes values from -1 to 1"),
        (
            "y = x\nrepeat 12\ny = y * y / 1500\nend",
            "a bootstrap takes values",
        ),
        (
            "z = x range -4 4\ny = z * z",
            "leave the range that is stated",
        ),
        (
            "z = x * x range 0 1\ny = sigmoid(z)",
            "leave the range that is stated",
        ),
    ] {
        let folder = Folder::new();
        folder.write("p.kl", format!("input x\n{lines}\noutput y"));
        folder.run("keygen --params toy-boot --out keys");
        let encrypt = ENCRYPT.replace("p.toml", "toy-boot");
        folder.write("t.csv", "0.5\n-1");
        assert_eq!(folder.warnings(&encrypt), [""; 0], "{lines}");
        folder.write("t.csv", "1000\n2000");
        assert_warns(&folder, &encrypt, &["1000 to 2000", cause]);
    }
}

#[test]
fn values_that_a_matrix_would_drop_are_refused() {
    let folder = with_program(
        "input x\nW = matrix w.csv\ny = W @ (2 * x)\noutput y",
        Some("toy"),
    );
    folder.write("t.csv", "1\n1\n1\n1");
    let causes = ["given 4 values", "takes 3", "`length 3`"];
    folder.assert_refused(ENCRYPT, &causes);
    folder.run("encrypt t.csv --params p.toml --key keys/public.key --out x.ct");
    folder.assert_refused(&RUN.replace("--inputs in", "--input x=x.ct"), &causes);
    folder.write("t.csv", "1\n1\n1");
    folder.run(ENCRYPT);
    folder.run(RUN);
    assert_eq!(result(&folder, 2), json!([12.0, 30.0]));

    folder.write("t.csv", "1\n1\n1\n1");
    folder.write("p.kl", "input x\nv = plain v.csv\ny = x @ v\noutput y");
    assert_warns(&folder, ENCRYPT, &["given 4 values", "a vector of 3"]);
    folder.write(
        "p.kl",
        "input x\nW = matrix w.csv\ny = W @ x + W @ rotate(x, 1)\noutput y",
    );
    assert_eq!(folder.warnings(ENCRYPT), [""; 0]);
}

#[test]
fn a_result_draws_a_warning_only_if_leftovers_follow_it() {
    let folder = with_program("input x\ny = sum(x)\noutput y", Some("toy"));
    folder.write("t.csv", "0.25\n0.25\n0.25\n0.25");
    let again = format!("{RUN} --input x=y.ct");
    for (first, second, total) in [
        ("sum(x)", "input x", None),
        ("sum(x)", "input x length 1", None),
        ("3 * x", "input x", Some(3.0)),
        ("3 * x", "input x length 4", Some(3.0)),
    ] {
        folder.write("p.kl", format!("input x length 4\ny = {first}\noutput y"));
        folder.run(ENCRYPT);
        folder.run(RUN);
        folder.write("p.kl", format!("{second}\ny = sum(x)\noutput y"));
        match total {
            None => assert_warns(&folder, &again, &["counts on zeros", "y.ct"]),
            Some(total) => {
                assert_eq!(folder.warnings(&again), [""; 0], "{first}");
                assert_eq!(result(&folder, 1), json!([total]));
            }
        }
    }
}

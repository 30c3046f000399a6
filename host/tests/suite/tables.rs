//! `encrypt --for`, `run --inputs`, and the lengths that results carry.

use std::collections::BTreeMap;
use std::fs;

use keyloom::ckks::Params;
use keyloom::{Client, Declaration, Program};
use serde_json::{Value, json};

use crate::folder::Folder;

const PROGRAM: &str = "input X columns age body_mass length 3 range 0 2
input bonus length 3 range -1 1
w = plain \"w.csv\"
score = X @ w + bonus
total = sum(bonus)
output score
output total";
const TABLE: &str = "name,Body Mass,bonus,age\nAda,1,0.5,2\nBo,0.5,-1,0\nCy,2,0.25,1\n";
const ENCRYPT: &str = "encrypt t.csv --for p.kl --params toy --key keys/public.key --out in/1";
const RUN: &str =
    "run p.kl --hw small --params toy --keys keys/eval.key --inputs in/1 --output score=y.ct";

fn with_program(program: &str) -> Folder {
    let folder = Folder::new();
    folder.write("p.kl", program);
    folder.write("t.csv", TABLE);
    folder.write("w.csv", "0.5\n-0.25");
    folder.run("keygen --params toy --out keys --for p.kl");
    folder
}

fn decrypt(folder: &Folder, name: &str) -> Value {
    folder.run(&format!(
        "decrypt {name} --params toy --key keys/secret.key --digits 3"
    ))["values"]
        .take()
}

#[test]
fn each_input_comes_from_its_column_and_each_result_has_its_length() {
    let folder = with_program(PROGRAM);
    let printed = folder.run(ENCRYPT);
    assert_eq!(printed["inputs"][1]["out"], "in/1/X.body_mass.ct");
    // Whatever else the folder holds is not read.
    folder.write("in/1/notes.ct", "text");
    folder.run(&format!("{RUN} --output total=total.ct"));
    assert_eq!(decrypt(&folder, "y.ct"), json!([1.25, -1.125, 0.25]));
    assert_eq!(decrypt(&folder, "total.ct"), json!([-0.25]));

    folder.write("zero.csv", "0\n0\n0");
    folder.run("encrypt zero.csv --params toy --key keys/public.key --out zero.ct");
    folder.run(&format!("{RUN} --input bonus=zero.ct"));
    assert_eq!(decrypt(&folder, "y.ct"), json!([0.75, -0.125, 0.0]));
}

#[test]
fn data_that_breaks_a_declaration_is_refused_and_nothing_is_written() {
    let folder = with_program(PROGRAM);
    for (old, new, causes) in [
        (
            "-1,0",
            "-1.5,0",
            ["t.csv:3", "-1.5, in slot 1 of `bonus`", "range -1.5 1"],
        ),
        ("Cy,2", "Cy,2.01", ["t.csv:4", "`X.body_mass`", "0 to 2"]),
        ("0.25", "0.25i", ["t.csv:4", "`bonus`", "real numbers"]),
        ("Cy,2,0.25,1\n", "", ["t.csv", "a length of 3", "has 2"]),
        ("Cy", "Di,1,1,1\nCy", ["t.csv:5", "a length of 3", "has 4"]),
        ("0.25", "?", ["t.csv:4", "?", "help"]),
        (",age", ",years", ["t.csv", "`age`", "--input NAME"]),
    ] {
        folder.write("t.csv", TABLE.replace(old, new));
        folder.assert_refused(ENCRYPT, &causes);
        assert!(!folder.path("in").exists());
    }
    folder.assert_refused(&format!("{ENCRYPT} --input bonu"), &["`bonu`", "`bonus`"]);
    folder.assert_refused(&format!("{ENCRYPT} --column bonus"), &["--input NAME"]);
    folder.assert_refused(&format!("{ENCRYPT} --level 2"), &["--level"]);
}

#[test]
fn inputs_of_other_lengths_come_from_files_of_their_own() {
    let folder = with_program(
        "input x length 2 level 2\ninput y length 3\nscore = x * sum(y)\noutput score",
    );
    folder.run(&format!("{ENCRYPT} --input y --column age"));
    folder.assert_refused(RUN, &["the input `x`", "in/1/x.ct"]);
    folder.assert_refused(&format!("{ENCRYPT} --input x"), &["`x`", "--column NAME"]);
    for list in [
        "0.5\n-1",
        "[0.5, -1]",
        "value\n0.5\n-1",
        "height,width\n0.5,-1",
        "w,x\n9,0.5\n9,-1",
    ] {
        folder.write("t.csv", list);
        assert_eq!(
            folder.run(&format!("{ENCRYPT} --input x"))["inputs"][0]["level"],
            2
        );
        assert_eq!(decrypt(&folder, "in/1/x.ct"), json!([0.5, -1.0]), "{list}");
    }
    folder.run(RUN);
    assert_eq!(decrypt(&folder, "y.ct"), json!([1.5, -3.0]));

    folder.write("p.kl", "input x length 2\nscore = -x\noutput score");
    fs::rename(folder.path("in/1/y.ct"), folder.path("in/1/x.ct")).unwrap();
    folder.assert_refused(RUN, &["in/1/x.ct", "a length of 2", "has 3"]);
    folder.assert_refused(&RUN.replace("in/1", "in/2"), &["in/2", "takes a folder"]);
}

#[test]
fn a_program_that_declares_no_length_gives_every_slot() {
    let folder = with_program("input age\nw = plain w.csv\nscore = mul age w\noutput score");
    folder.run(ENCRYPT);
    folder.run(RUN);
    assert_eq!(decrypt(&folder, "y.ct").as_array().unwrap().len(), 512);
}

#[test]
fn the_client_holds_data_to_its_declaration_too() {
    let mut program = Program::new(&Params::load("toy").unwrap());
    let declaration = Declaration::default().with_length(2).with_range(0.0..=1.0);
    program.declare("x", declaration).unwrap();
    let mut client = Client::new(&program, Some(1)).unwrap();
    let mut encrypt =
        |values: &[f64]| client.encrypt(&BTreeMap::from([("x".into(), values.to_vec())]));
    assert!(encrypt(&[0.0, 1.0]).is_ok());
    assert!(
        encrypt(&[0.5])
            .unwrap_err()
            .message()
            .contains("a length of 2")
    );
    assert!(
        encrypt(&[0.5, 1.5])
            .unwrap_err()
            .message()
            .contains("outside its range")
    );
}

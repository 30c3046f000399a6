//! OpenFHE's own files and the digests of its results, from tests/fixtures. `make openfhe` runs the library itself.

use std::fs;
use std::io::{BufWriter, Read, Write};

use keyloom::files::Provenance;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::fixtures;
use crate::folder::Folder;
use crate::shortage::limited;

const PARAMS: &str = "--params context --insecure";
const KEYS: &str = "--keys relin --keys rotation";

/// A copy of a set of fixtures, with its JSON unpacked. The other sets are in `all`.
fn copy_of(set: &str) -> Folder {
    let folder = Folder::new();
    std::os::unix::fs::symlink(fixtures::path("openfhe"), folder.path("all")).unwrap();
    for entry in fs::read_dir(fixtures::path("openfhe").join(set)).unwrap() {
        let entry = entry.unwrap();
        let (name, bytes) = (
            entry.file_name().into_string().unwrap(),
            fs::read(entry.path()).unwrap(),
        );
        let Some(name) = name.strip_suffix(".gz") else {
            folder.write(&name, bytes);
            continue;
        };
        let mut text = Vec::new();
        flate2::read::GzDecoder::new(&bytes[..])
            .read_to_end(&mut text)
            .unwrap();
        folder.write(name, text);
    }
    folder
}

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.read(name)).unwrap()
}

/// Runs a set's program, and writes every result under its own name.
fn run_program(folder: &Folder, options: &str) -> Value {
    let program = text(folder, "program");
    let names = program
        .lines()
        .filter_map(|line| line.strip_prefix("output "));
    let outputs: Vec<_> = names
        .map(|name| format!("--output {name}={name}"))
        .collect();
    folder.run(&format!(
        "run program --hw small-wide {options} {}",
        outputs.join(" ")
    ))
}

/// Of a binary ciphertext's residues and the fields after them, as tests/openfhe/client.py has it.
fn digest(folder: &Folder, name: &str) -> String {
    let (mut files, path) = (Provenance::default(), folder.path(name));
    let params = files.load_params(path.to_str().unwrap(), true).unwrap();
    let (ciphertext, _) = files.read_ciphertext(&path, &params).unwrap();
    let mut hash = Sha256::new();
    for poly in ciphertext.polys() {
        for residue in (0..poly.limb_count()).flat_map(|limb| poly.wide_limb(limb).to_vec()) {
            hash.update(residue.to_le_bytes());
        }
    }
    let file = folder.read(name);
    hash.update(&file[file.len() - 48..][..36]);
    format!("{:x}", hash.finalize())
}

/// The results that aren't this release's. Those that it gets wrong have no digest.
fn differences(folder: &Folder, release: &str) -> Vec<String> {
    let expected = text(folder, &format!("{release}.sha256"));
    assert!(expected.lines().count() > 5);
    let pairs = expected.lines().map(|line| line.split_once(' ').unwrap());
    let different = pairs.filter(|&(name, expected)| digest(folder, name) != expected);
    different.map(|(name, _)| name.to_owned()).collect()
}

#[track_caller]
fn assert_gives(folder: &Folder, release: &str, options: &str) -> Value {
    let report = run_program(
        folder,
        &format!("{PARAMS} {KEYS} --input x=x --input low=low --check {options}"),
    );
    assert_eq!(differences(folder, release), [""; 0], "{release} {options}");
    report
}

fn values(folder: &Folder, name: &str) -> Vec<f64> {
    let printed = folder.run(&format!("decrypt {name} {PARAMS} --key secret"));
    serde_json::from_value(printed["values"].clone()).unwrap()
}

#[track_caller]
fn assert_near(obtained: &[f64], expected: impl IntoIterator<Item = f64>) {
    let expected: Vec<f64> = expected.into_iter().collect();
    let is_near = obtained
        .iter()
        .zip(&expected)
        .all(|(a, b)| (a - b).abs() < 1e-6);
    assert!(
        is_near && obtained.len() == expected.len(),
        "{obtained:?} for {expected:?}"
    );
}

#[test]
fn three_digits_give_openfhes_bits_in_rtl() {
    let folder = copy_of("three-digits");
    for method in ["hks", "klss"] {
        for (release, option) in [("1.5.1", "--openfhe 1.5"), ("1.6.1", "")] {
            let report = assert_gives(
                &folder,
                release,
                &format!("--on rtl --method {method} {option}"),
            );
            assert_eq!(report["method"], method);
        }
    }
    assert!(!differences(&folder, "1.5.1").is_empty());
}

#[test]
fn files_that_show_an_earlier_release_get_its_bits() {
    for (set, release) in [("1.2.3", "1.2.3"), ("1.3.0", "1.3.0"), ("manual", "1.5.1")] {
        assert_gives(&copy_of(set), release, "");
    }
}

#[test]
fn an_operand_that_fixedauto_loses_before_1_6_is_kept() {
    let folder = copy_of("fixed");
    assert_gives(&folder, "1.6.1", "");
    let names = |release| -> Vec<String> {
        let digests = text(&folder, &format!("{release}.sha256"));
        digests
            .lines()
            .map(|line| line.split(' ').next().unwrap().to_owned())
            .collect()
    };
    let mut wrong = names("1.6.1");
    wrong.retain(|name| !names("1.5.1").contains(name));
    let right: Vec<_> = wrong.iter().map(|name| values(&folder, name)).collect();
    assert_gives(&folder, "1.5.1", "--openfhe 1.5");
    assert!(!wrong.is_empty());
    for (name, right) in wrong.iter().zip(right) {
        assert_near(&values(&folder, name), right);
    }
}

#[test]
fn json_is_answered_in_json_with_the_same_contents() {
    let folder = copy_of("manual");
    folder.write("program", "input x\nz = square x\noutput z");
    let read = |options: &str| {
        run_program(&folder, &format!("--insecure {options}"));
        let (mut files, path) = (Provenance::default(), folder.path("z"));
        let params = files.load_params(path.to_str().unwrap(), true).unwrap();
        (
            files.read_ciphertext(&path, &params).unwrap().0,
            files.format_name(&params),
        )
    };
    let (expected, form) = read("--params context.json --keys relin.json --input x=x");
    assert_eq!(form, "openfhe");
    // As Windows' shell saves text.
    let wide = format!("\u{FEFF}{}", text(&folder, "x.json").replace('\n', "\r\n"));
    folder.write(
        "x.utf16",
        wide.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    for x in ["x.json", "x.utf16"] {
        let (obtained, form) = read(&format!("--params context --keys relin --input x={x}"));
        assert!(obtained == expected && form == "openfhe-json");
        serde_json::from_slice::<Value>(&folder.read("z")).unwrap();
    }
}

#[test]
fn formulas_run_on_what_we_encrypt_with_openfhes_key() {
    let folder = copy_of("three-digits");
    folder.write("y.csv", "0.5\n-2\n3");
    let written = folder.run(&format!("encrypt y.csv {PARAMS} --key public --out y"));
    assert_eq!(
        (&written["format"], &written["slots"]),
        (&json!("openfhe"), &json!(8))
    );
    folder.write(
        "program",
        "input x\ninput y length 3\nz = x * rotate(y, 2) + sum(y) / 2\noutput z",
    );
    let (x, y) = (
        values(&folder, "x"),
        [3.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.5, -2.0],
    );
    for release in ["1.5", "1.6"] {
        run_program(
            &folder,
            &format!("{PARAMS} {KEYS} --input x=x --input y=y --check --openfhe {release}"),
        );
        assert_near(
            &values(&folder, "z"),
            x.iter().zip(y).map(|(x, y)| x * y + 0.75),
        );
    }
}

#[test]
fn a_stranger_in_the_folder_of_inputs_has_no_say_in_the_keys() {
    let folder = copy_of("manual");
    folder.write("a.ct", folder.read("all/fixed/x"));
    folder.write("x.ct", folder.read("x"));
    folder.write("program", "input x\nz = square x\noutput z");
    run_program(&folder, &format!("{PARAMS} {KEYS} --inputs ."));
    assert_near(
        &values(&folder, "z"),
        values(&folder, "x").iter().map(|x| x * x),
    );
}

#[test]
fn what_a_context_lacks_is_asked_of_openfhe() {
    let folder = copy_of("manual");
    for (program, setter) in [
        ("input x\nz = x^5\noutput z", "SetMultiplicativeDepth"),
        ("input x length 9\noutput x", "SetBatchSize"),
    ] {
        folder.write("p.kl", program);
        folder.assert_refused(&format!("cost p.kl {PARAMS}"), &[setter]);
    }
}

#[test]
fn a_ciphertext_for_1_3_0_has_that_releases_layout() {
    let folder = copy_of("1.3.0");
    folder.run(&format!(
        "encrypt weights.csv {PARAMS} --key public --out y --openfhe 1.3.0"
    ));
    let fields = |name| folder.read(name).last_chunk::<48>().unwrap()[..36].to_vec();
    assert_eq!(fields("y"), fields("x"));
}

#[test]
fn what_keyloom_does_not_run_is_refused_by_name() {
    let folder = copy_of("contexts");
    for (name, cause) in [
        ("composite", "composite scaling"),
        ("bfv", "BFV"),
        ("large", "131072"),
    ] {
        folder.assert_refused(&format!("params {name}"), &[cause, "help: "]);
    }
    folder.assert_refused("params bootstrapping", &["--insecure"]);
    assert_eq!(
        folder.run("params bootstrapping --insecure")["conventions"],
        "openfhe-1.6"
    );
}

#[test]
fn sums_are_right_at_depth_0_and_under_bv() {
    for (set, keys) in [("flat", ""), ("flat-ext", ""), ("bv", "--keys relin")] {
        let folder = copy_of(&format!("unusual/{set}"));
        folder.write("y.csv", "0.01\n0.02");
        folder.write("program", "input x\ninput y\nz = x + y\noutput z");
        folder.run(&format!("encrypt y.csv {PARAMS} --key public --out y"));
        run_program(
            &folder,
            &format!("{PARAMS} {keys} --input x=x --input y=y --check"),
        );
        assert_near(&values(&folder, "z"), [1.01, 2.02]);
        // Ours has OpenFHE's own level, degree and scale.
        let fields = |name| folder.read(name).last_chunk::<48>().unwrap()[..36].to_vec();
        assert_eq!(fields("y"), fields("x"), "{set}");
    }
}

#[test]
fn a_key_switch_under_bv_is_refused_by_name() {
    let folder = copy_of("unusual/bv");
    folder.write("p.kl", "input x\nz = x * x\noutput z");
    for words in ["cost p.kl", "keygen --out k --rotations 1"] {
        folder.assert_refused(
            &format!("{words} {PARAMS}"),
            &["BV", "SetKeySwitchTechnique(HYBRID)"],
        );
    }
}

#[test]
fn keys_are_taken_from_among_other_schemes_and_from_a_bare_map() {
    let folder = copy_of("unusual/shared");
    folder.write("program", "input x\nz = rotate(x * x, 1)\noutput z");
    for params in ["context", "relin", "columns"] {
        let files = "--keys relin --keys columns --input x=x";
        run_program(&folder, &format!("--params {params} --insecure {files}"));
        assert_near(&values(&folder, "z"), [4.0, 1.0]);
    }
    folder.assert_refused(
        &format!("cost program {PARAMS} --keys relin"),
        &["several tags"],
    );
}

/// A file with one run of bytes changed, wherever it occurs.
fn replaced(mut file: Vec<u8>, old: &[u8], new: &[u8]) -> Vec<u8> {
    let places: Vec<usize> = (0..file.len())
        .filter(|&at| file[at..].starts_with(old))
        .collect();
    assert!(!places.is_empty());
    places
        .iter()
        .for_each(|&at| file[at..][..new.len()].copy_from_slice(new));
    file
}

#[test]
fn bad_files_are_refused_with_their_cause() {
    let folder = copy_of("manual");
    let (x, relin, x_json) = (
        folder.read("x"),
        folder.read("relin"),
        text(&folder, "x.json"),
    );
    let mut beyond = x.clone();
    beyond[4000..4016].fill(0xFF);
    folder.write("beyond", beyond);
    folder.write("cut", &relin[..relin.len() / 2]);
    folder.write("cut.json", &x_json[..x_json.len() / 2]);
    folder.write("longer", [&x[..], &[0]].concat());
    folder.write(
        "stranger",
        replaced(relin.clone(), &relin[17..49], &[b'7'; 32]),
    );
    folder.write(
        "vast",
        replaced(
            x.clone(),
            &[1, 0, 0, 0, 0, 0, 4, 0, 0, 0, 0, 0, 0],
            &[1, 0, 0, 0, 0, 0, 4, 0, 0, 0, 1],
        ),
    );
    // The first prime becomes a pointer to the basis that it is part of.
    folder.write(
        "loop",
        replaced(x, &0x8000_0005u32.to_le_bytes(), &4u32.to_le_bytes()),
    );
    folder.write("p.kl", "input x\nz = square x\noutput z");
    let run = format!("run p.kl {PARAMS} --keys relin --input x=x --output z=z");
    for (old, new, cause) in [
        ("x=x", "x=beyond", "not below its prime"),
        ("x=x", "x=cut.json", "truncated"),
        ("x=x", "x=longer", "bytes after the end"),
        ("x=x", "x=vast", "a list claims"),
        ("x=x", "x=loop", "a pointer leads to no object"),
        ("x=x", "x=public", "holds a public key"),
        ("context", "all/fixed/context", "other parameters"),
        ("relin", "cut", "truncated"),
        ("relin", "stranger", "under another tag"),
        ("relin", "secret", "never needs the secret key"),
        ("relin", "rotation", "relinearisation"),
        ("relin", "relin --openfhe 1.6", "pass --openfhe 1.5"),
        ("relin", "relin --openfhe 2.0", "from 1.2 to 1.6"),
        ("context", "toy-wide", "pass that file as --params"),
        ("z=z", "z=secret", "overwrite a secret key"),
    ] {
        folder.assert_refused(&run.replace(old, new), &[cause]);
    }
}

#[test]
fn json_is_never_held_whole() {
    let folder = copy_of("manual");
    let mut padded = BufWriter::new(fs::File::create(folder.path("padded")).unwrap());
    let relin = text(&folder, "relin.json");
    let spaces = " ".repeat((160 << 20) / relin.lines().count());
    relin.lines().enumerate().for_each(|(index, line)| {
        writeln!(padded, "{line}{}", if index > 2 { &spaces } else { "" }).unwrap();
    });
    padded.flush().unwrap();
    folder.write("p.kl", "input x\nz = square x\noutput z");
    let words = "cost p.kl --hw small-wide --params padded --insecure --keys padded";
    assert_eq!(limited(&folder, "-v 131072", words), (0, "null".to_owned()));
}

#[test]
fn a_complex_result_under_a_context_for_real_numbers_draws_a_warning() {
    let folder = copy_of("fixed");
    let is_warned_of = |formula: &str| {
        folder.write(
            "p.kl",
            format!("input x range -1 1\nz = {formula}\noutput z"),
        );
        let warnings = folder.warnings(&format!("cost p.kl --hw small-wide {PARAMS}"));
        warnings
            .iter()
            .any(|warning| warning.contains("may be complex"))
    };
    assert!(is_warned_of("x * 1i") && is_warned_of("add x 1+2i") && is_warned_of("x + [1, 2i]"));
    assert!(!is_warned_of("x * 2") && !is_warned_of("(x + 1i) * conj(x + 1i) range 1 2"));
}

#[test]
fn no_preset_is_offered_for_a_bootstrap() {
    let folder = copy_of("fixed");
    folder.write("p.kl", "input x\nz = bootstrap x\noutput z");
    folder.assert_refused(
        &format!("cost p.kl --hw small-wide {PARAMS}"),
        &["EvalBootstrap"],
    );
}

//! `params`, `keygen`, `encrypt` and `decrypt`.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use keyloom::ckks::Params;
use keyloom::{Benchmark, Trial};
use sha2::{Digest, Sha256};

use crate::fixtures::{self, recompress};
use crate::folder::Folder;

const ENCRYPT: &str = "encrypt x.csv --params toy --key keys/public.key --out x.ct";
const DECRYPT: &str = "decrypt x.ct --params toy --key keys/secret.key";

fn with_keys() -> Folder {
    let folder = Folder::new();
    folder.run("keygen --params toy --out keys --rotations -3,1,512 --conjugation");
    folder.write("x.csv", "1.5\n-2");
    folder
}

#[test]
fn numbers_come_back_from_a_spreadsheets_file() {
    let folder = with_keys();
    let text = "\u{FEFF}Größe;Preis\r\n\r\n1,5;-2\r\n1.000,25;0\r\n";
    folder.write(
        "x.csv",
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    assert_eq!(
        folder.run(&format!("{ENCRYPT} --level 2 --scale-bits 40"))["count"],
        4
    );
    let printed = folder.run(&format!("{DECRYPT} --count 5 --digits 6 --out y.csv"));
    assert_eq!(folder.read("y.csv"), b"1.5\n-2\n1000.25\n0\n0\n");
    assert_eq!(
        (printed["level"].as_u64(), printed["scale"].as_f64()),
        (Some(2), Some(2f64.powi(40)))
    );

    folder.write("x.csv", "0.5-1i\n");
    folder.run(ENCRYPT);
    folder.run(&format!(
        "{DECRYPT} --count 1 --digits 4 --complex --out y.csv"
    ));
    assert_eq!(folder.read("y.csv"), folder.read("x.csv"));
}

#[test]
fn wide_primes_keep_more_digits() {
    let folder = Folder::new();
    let wide = |words: &str| folder.run(&words.replace("toy", "toy-wide"));
    folder.write("x.csv", "12345.6789012\n-2");
    wide("keygen --params toy --out keys");
    wide("keygen --params toy --out keys --rotations 1 --extend");
    wide(ENCRYPT);
    wide(&format!("{DECRYPT} --count 3 --digits 7 --out y.csv"));
    assert_eq!(folder.read("y.csv"), b"12345.6789012\n-2\n0\n");
}

#[test]
fn a_result_is_hashed_in_words_as_wide_as_its_parameters_need() {
    let judged = |name| {
        let params = Params::load(name).unwrap();
        let trial = Trial::new(Benchmark::Mult, &params, params.top_level(), Some(1)).unwrap();
        let result = &trial.program.evaluate(&trial.keys, &trial.inputs).unwrap()["z"];
        (trial.judge(result).unwrap(), result.clone())
    };
    // What the first release printed.
    assert_eq!(
        judged("toy").0.output_sha256,
        "b26a4da17e5897209a712edddee4828594cfba318f6b990a3181d38ac884cb15"
    );

    let (verdict, result) = judged("toy-wide");
    let limbs = result
        .polys()
        .iter()
        .flat_map(|poly| (0..poly.limb_count()).map(|index| poly.wide_limb(index).into_owned()));
    let bytes: Vec<u8> = limbs.flatten().flat_map(u64::to_le_bytes).collect();
    assert_eq!(
        verdict.output_sha256,
        format!("{:x}", Sha256::digest(bytes))
    );
    assert!(verdict.precision_bits > 25.0, "{verdict:?}");
}

#[test]
fn only_a_seed_makes_a_ciphertext_repeat() {
    let folder = with_keys();
    let encrypt = |options: &str| {
        folder.run(&format!("{ENCRYPT} {options}"));
        folder.read("x.ct")
    };
    assert!(encrypt("") != encrypt(""));
    assert!(encrypt("--seed 1") == encrypt("--seed 1"));
}

#[test]
fn a_secret_key_is_private_and_nothing_overwrites_it() {
    let folder = with_keys();
    let mode = fs::metadata(folder.path("keys/secret.key"))
        .unwrap()
        .permissions()
        .mode();
    assert_eq!(mode & 0o777, 0o600);
    let read_all =
        || ["secret", "public", "eval"].map(|name| folder.read(&format!("keys/{name}.key")));
    let before = read_all();
    folder.run(ENCRYPT);
    folder.assert_refused(
        "keygen --params toy --out keys",
        &["keys/secret.key", "--extend"],
    );
    folder.assert_refused(
        &ENCRYPT.replace("x.ct", "keys/secret.key"),
        &["overwrite a secret key"],
    );
    folder.assert_refused(
        &format!("{DECRYPT} --out keys/secret.key"),
        &["overwrite a secret key"],
    );
    folder.assert_refused(
        &ENCRYPT.replace("x.ct", "keys/eval.key"),
        &["overwrite evaluation keys"],
    );
    folder.assert_refused(
        &ENCRYPT.replace("x.ct", "./x.csv"),
        &["overwrite the numbers"],
    );
    folder.assert_refused(
        &format!("{DECRYPT} --out x.ct"),
        &["overwrite the ciphertext"],
    );
    assert!(read_all() == before);

    let printed = folder.run("keygen --params toy --out keys --rotations 2 --extend");
    let mut names: Vec<String> = serde_json::from_value(printed["keys"].clone()).unwrap();
    names.sort();
    assert_eq!(
        names,
        [
            "conjugation",
            "relinearisation",
            "rotation by -3",
            "rotation by 1",
            "rotation by 2"
        ]
    );
    assert!(read_all()[..2] == before[..2]);
}

#[test]
fn bad_numbers_and_keys_are_refused() {
    let folder = with_keys();
    folder.run(ENCRYPT);
    let good = folder.read("x.ct");
    for (numbers, causes) in [
        (
            "1\n1e60\n2".to_owned(),
            ["x.csv:2", "overflows the modulus"],
        ),
        ("1\n".repeat(600), ["x.csv:513", "512 slots"]),
        ("1,5\n2,5".to_owned(), ["x.csv:1", "ambiguous"]),
    ] {
        folder.write("x.csv", numbers);
        folder.assert_refused(ENCRYPT, &causes);
    }
    folder.run("keygen --params toy --out other");
    for (words, causes) in [
        (
            DECRYPT.replace("keys/", "other/"),
            ["x.ct", "different secret keys"],
        ),
        (
            DECRYPT.replace("toy", "set-1"),
            ["keys/secret.key", "N = 2^10, not 2^14"],
        ),
        (
            DECRYPT.replace("secret", "public"),
            ["keys/public.key", "holds a public key"],
        ),
        (
            DECRYPT.replace("x.ct", "x.csv"),
            ["x.csv", "keyloom encrypt"],
        ),
        (DECRYPT.replace("x.ct", "absent"), ["absent", "can't read"]),
        (DECRYPT.replace("x.ct", "keys"), ["keys", "can't read"]),
        (format!("{DECRYPT} --count 513"), ["513", "512"]),
        (format!("{ENCRYPT} --level 6"), ["no level 6", "0 to 5"]),
        (
            ENCRYPT.replace("x.csv", "keys/eval.key"),
            ["keys/eval.key", "expected numbers"],
        ),
        (
            ENCRYPT.replace("x.ct", "absent/x.ct"),
            ["absent", "doesn't exist"],
        ),
    ] {
        folder.assert_refused(&words, &causes);
    }
    assert!(folder.read("x.ct") == good);
}

#[test]
fn params_describes_a_set_or_refuses_it() {
    let folder = Folder::new();
    let printed = folder.run("params set-2");
    assert_eq!(
        [&printed["dnum"], &printed["gamma"], &printed["alpha_prime"]],
        [3, 9, 12]
    );

    let (set_1, set_2) = (
        include_str!("../../../configs/params/set-1.toml"),
        include_str!("../../../configs/params/set-2.toml"),
    );
    for (toml, causes) in [
        (
            format!("{set_2}alpha_prime = 2"),
            ["my.toml:17", "KLSS would overflow", "alpha_prime = 12"],
        ),
        (
            set_1.replace("dnum = 9", "dnum = 1"),
            ["my.toml:5", "P has 32 bits", "dnum = 9"],
        ),
        (
            set_1.replace("14", "13"),
            ["my.toml:3", "128-bit", "log_n = 14"],
        ),
        (
            set_1.replace("dnum", "dnun"),
            ["my.toml:5", "unknown key", "`dnum`"],
        ),
    ] {
        folder.write("my.toml", toml);
        folder.assert_refused("params my.toml", &causes);
    }
    folder.assert_refused("params set2", &["did you mean `set-2`"]);

    folder.write("parms", recompress(&fixtures::bytes("tenseal/parms"), 1));
    folder.assert_refused("params parms", &["128-bit", "--insecure"]);
    assert_eq!(folder.run("params parms --insecure")["conventions"], "seal");
}

//! Against the real Microsoft SEAL, through `seal-python`. `make seal` runs more of this in RTL.

use std::process::Command;

use serde_json::json;

use crate::folder::Folder;
use crate::tools::{in_repository, install, succeed};

/// Python with SEAL, about to run one of the repository's scripts.
pub fn python(script: &str) -> Command {
    let mut command = Command::new("python3");
    command
        .arg("-B")
        .arg(in_repository(script))
        .env("PYTHONPATH", install("seal"));
    command
}

/// What compare.py prints: a line for each method.
fn compare(options: &str) -> Vec<String> {
    let mut command = python("host/tests/seal/compare.py");
    let printed = succeed(
        command
            .arg(env!("CARGO_BIN_EXE_keyloom"))
            .args(options.split(' ')),
    );
    let lines: Vec<String> = printed.lines().map(String::from).collect();
    assert_eq!(lines.len(), 3, "{printed}");
    assert!(
        lines[0].contains(" and 0 KLSS") && lines[1].contains(", 0 HKS"),
        "{printed}"
    );
    lines
}

#[test]
fn every_operation_gives_seals_bytes_in_rtl() {
    compare("--on rtl --log-n 12 --bits 31 22 24 32");
}

#[test]
fn every_operation_gives_seals_bytes_on_its_usual_chain_in_rtl() {
    compare("--hw small-wide --on rtl --log-n 13 --bits 60 40 40 60");
}

#[test]
fn every_operation_gives_seals_bytes_on_primes_of_any_size() {
    for chain in [
        "--log-n 13 --bits 58 17 33 18 31 60",
        "--log-n 13 --bits 60 59 37 60 --distant",
        "--log-n 12 --bits 60 --scale-bits 25",
    ] {
        compare(&format!("--hw small-wide --on emulator {chain}"));
    }
}

#[test]
fn a_client_with_seal_4_1_loads_our_results() {
    let (folder, mut client) = (Folder::new(), python("host/tests/seal/older_client.py"));
    client.env("PYTHONPATH", install("tenseal"));
    let printed = succeed(
        client
            .arg(env!("CARGO_BIN_EXE_keyloom"))
            .current_dir(folder.path("")),
    );
    assert!(printed.ends_with("3.000\n-8.000\n150.000\n"), "{printed}");
}

#[test]
fn a_chain_of_one_prime_does_all_that_needs_no_key() {
    let folder = Folder::new();
    succeed(python("host/tests/seal/samples.py").current_dir(folder.path("")));
    let params = "--params single/parms";
    let run = format!("run p.kl --hw small-wide --on emulator {params} --input x=y --output z=z");
    assert_eq!(
        folder.run(&format!("keygen {params} --out keys"))["keys"],
        json!([])
    );
    folder.write("y.csv", "1\n4");
    folder.write("p.kl", "input x\nd = add x x\nz = mul d 0.25\noutput z");
    for (public, secret) in [
        ("single/public", "single/secret"),
        ("keys/public.key", "keys/secret.key"),
    ] {
        folder.run(&format!(
            "encrypt y.csv {params} --key {public} --out y --scale-bits 26"
        ));
        folder.run(&run);
        let printed = folder.run(&format!(
            "decrypt z {params} --key {secret} --count 2 --digits 1"
        ));
        assert_eq!(printed["values"], json!([0.5, 2.0]));
    }
    folder.write("p.kl", "input x\nz = rotate x 1\noutput z");
    folder.assert_refused(&run, &["p.kl:2", "one prime"]);
    for keys in ["--rotations 1", "--for p.kl"] {
        folder.assert_refused(
            &format!("keygen {params} --out more {keys}"),
            &["one prime"],
        );
    }
}

#[test]
fn every_operation_gives_seals_bytes_on_larger_rings() {
    compare("--on emulator --log-n 13 --bits 32 20 27 25 32");
    let lines = compare(
        "--on emulator --hw u280 --log-n 15 --bits 32 24 31 25 30 26 29 27 28 28 28 28 28 28 28 28 32",
    );
    assert!(
        !lines[2].contains(" 0 "),
        "adaptive used one method: {}",
        lines[2]
    );
}

#[test]
fn seals_keys_serve_our_client_and_its_bad_files_are_refused() {
    let folder = Folder::new();
    succeed(python("host/tests/seal/samples.py").current_dir(folder.path("")));
    folder.write("y.csv", "0.5\n4");
    folder.run("encrypt y.csv --params parms --key public --out y");
    folder.write(
        "p.kl",
        "input x\ninput y\np = mul x y\nz = rotate p 1\noutput z",
    );
    let run = "run p.kl --hw small --on emulator --params parms --keys relin --keys galois --input x=x --input y=y --output z=z";
    folder.run(run);
    assert_eq!(
        folder.run("decrypt z --params parms --key secret --count 2 --digits 1")["values"],
        json!([-8.0, 0.0])
    );

    assert_eq!(
        folder.run("decrypt unrelinearised --params parms --key secret --count 2 --digits 2")["values"],
        json!([2.25, 4.0])
    );

    let (good, galois) = (folder.read("z"), folder.read("galois"));
    folder.write("cut", &galois[..galois.len() / 2]);
    for (old, new, causes) in [
        (" --keys galois", "", ["p.kl:4", "rotation by 1"]),
        (" --keys relin", "", ["p.kl:3", "relinearisation"]),
        ("galois", "cut", ["--> cut", "truncated"]),
        (
            "galois",
            "other/galois",
            ["--> other/galois", "other parameters"],
        ),
        (
            "galois",
            "secret",
            ["--> secret", "never needs the secret key"],
        ),
        ("galois", "public", ["--> public", "holds a public key"]),
        ("x=x", "x=other/x", ["--> other/x", "other parameters"]),
        (
            "x=x",
            "x=unrelinearised",
            ["--> unrelinearised", "relinearize it"],
        ),
        (
            "x=x",
            "x=plaintext",
            ["--> plaintext", "an encoded plaintext"],
        ),
        ("z=z", "z=secret", ["--> secret", "overwrite a secret key"]),
        ("parms", "bfv", ["--> bfv", "BFV"]),
        ("parms", "relin", ["--> relin", "expected parameters"]),
        (
            "parms",
            "set-1",
            ["--> relin", "pass that file as --params"],
        ),
    ] {
        folder.assert_refused(&run.replace(old, new), &causes);
    }
    folder.write("p.kl", "input x\ninput y\nz = add x y\noutput z");
    folder.assert_refused(&run.replace("y=y", "y=coarse"), &["p.kl:3", "scales"]);
    assert!(folder.read("z") == good);
}

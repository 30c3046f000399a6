//! Files of different secrets, in both versions of the format.

use std::fs;

use keyloom::files::{self, Fingerprint, Lengths, Provenance};
use serde_json::json;

use crate::command::keyloom;
use crate::fixtures::{self, as_version_1};
use crate::folder::Folder;

const RUN: &str = "run p.kl --hw small --on emulator --params p.toml --keys a/eval.key \
                   --input x=a.ct --input y=a.ct --output z=z.ct";
const DECRYPT: &str = "decrypt z.ct --params p.toml --key a/secret.key --digits 2";
const EXTEND: &str = "keygen --params p.toml --out a --extend --conjugation";

/// The folders `a` and `b` hold two secrets' keys, and `a.ct` and `b.ct` the numbers 1.5 and -2.
fn two_secrets() -> Folder {
    let folder = Folder::new();
    folder.write("p.toml", fixtures::bytes("keyloom-1/params.toml"));
    folder.write("p.kl", "input x\ninput y\nz = mul x y\noutput z");
    folder.write("x.csv", "1.5\n-2");
    for (seed, name) in ["a", "b"].into_iter().enumerate() {
        let common = format!("--params p.toml --seed {}", 10 + seed);
        folder.run(&format!("keygen {common} --out {name} --rotations 1"));
        folder.run(&format!(
            "encrypt x.csv {common} --key {name}/public.key --out {name}.ct"
        ));
    }
    folder
}

#[test]
fn files_of_different_secrets_are_refused_by_name() {
    let folder = two_secrets();
    for (old, new, names) in [
        ("a/eval", "b/eval", "`a.ct` and `b/eval.key`"),
        ("y=a", "y=b", "`a.ct` and `b.ct`"),
        (
            "--keys",
            "--keys b/eval.key --keys",
            "`b/eval.key` and `a/eval.key`",
        ),
    ] {
        folder.assert_refused(&RUN.replace(old, new), &[names, "different secret keys"]);
    }
    assert!(!folder.path("z.ct").exists());

    folder.run(RUN);
    assert_eq!(
        folder.run(&format!("{DECRYPT} --count 2"))["values"],
        json!([2.25, 4.0])
    );
    folder.assert_refused(&DECRYPT.replace("a/", "b/"), &["`b/secret.key` and `z.ct`"]);
}

#[test]
fn keys_that_a_program_never_reads_only_draw_a_warning() {
    let folder = two_secrets();
    folder.write("p.kl", "input x\ninput y\nz = add x y\noutput z");
    let mut run = keyloom(&RUN.replace("a/eval", "b/eval"));
    let output = run.current_dir(folder.path("")).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("warning: `a.ct` and `b/eval.key`"));
    assert_eq!(
        folder.run(&format!("{DECRYPT} --count 2"))["values"],
        json!([3.0, -4.0])
    );
}

#[test]
fn a_result_takes_its_fingerprint_from_whichever_file_has_one() {
    for old in ["a.ct", "a/eval.key"] {
        let folder = two_secrets();
        for name in [old, "a/secret.key", "b/secret.key"] {
            folder.write(name, as_version_1(&folder.read(name)));
        }
        folder.run(RUN);
        folder.run(DECRYPT);
        folder.assert_refused(&DECRYPT.replace("a/", "b/"), &["`b/secret.key` and `z.ct`"]);
        folder.write("z.ct", as_version_1(&folder.read("z.ct")));
        folder.assert_refused(
            &DECRYPT.replace("a/", "b/"),
            &["noise under `b/secret.key`", "z.ct"],
        );
    }
}

#[test]
fn extending_checks_each_key_against_the_secret() {
    let folder = two_secrets();
    for name in ["eval.key", "public.key"] {
        let (path, theirs) = (format!("a/{name}"), folder.read(&format!("b/{name}")));
        for foreign in [as_version_1(&theirs), theirs] {
            folder.write(&path, &foreign);
            folder.assert_refused(
                EXTEND,
                &[&format!("`a/secret.key` and `{path}`"), "move it"],
            );
            assert!(folder.read(&path) == foreign);
        }
        fs::remove_file(folder.path(&path)).unwrap();
        folder.run(EXTEND);
    }

    // A file whose last key alone is another secret's.
    let params = fixtures::native_params();
    let read = |name| files::read_keys(&[folder.path(name)], &params).unwrap();
    let mut keys = read("a/eval.key");
    let (last, _) = keys.pop_last().unwrap();
    keys.insert(last, read("b/eval.key").pop_last().unwrap().1);
    files::write_keys(&folder.path("a/eval.key"), &params, keys.into_iter()).unwrap();
    folder.assert_refused(EXTEND, &["different secret keys"]);

    let mut damaged = folder.read("b/eval.key");
    damaged[1000] ^= 1;
    folder.write("a/eval.key", damaged);
    folder.assert_refused(EXTEND, &["checksum"]);
}

#[test]
fn extensions_at_the_same_time_keep_each_others_keys() {
    let folder = two_secrets();
    std::thread::scope(|scope| {
        for steps in 2..8 {
            let (folder, words) = (
                &folder,
                format!("keygen --params p.toml --out a --extend --rotations {steps}"),
            );
            scope.spawn(move || folder.run(&words));
        }
    });
    let keys = files::read_keys(&[folder.path("a/eval.key")], &fixtures::native_params());
    assert_eq!(keys.unwrap().len(), 8);
}

#[test]
fn a_version_1_folder_is_extended_and_used() {
    let folder = two_secrets();
    for name in ["secret.key", "public.key", "eval.key"] {
        folder.write(
            &format!("a/{name}"),
            fixtures::bytes(&format!("keyloom-1/{name}")),
        );
    }
    folder.write("a.ct", fixtures::bytes("keyloom-1/x.ct"));
    let extended = folder.run(&format!("{EXTEND} --seed 1"));
    assert!(folder.read("a/secret.key") == fixtures::bytes("keyloom-1/secret.key"));

    // The fixtures came from this seed too, so all the keys made at once must be the same.
    let fresh = folder.run("keygen --params p.toml --out c --rotations 1 --conjugation --seed 1");
    assert_eq!(extended["fingerprint"], fresh["fingerprint"]);
    assert!(folder.read("a/eval.key") == folder.read("c/eval.key"));

    folder.write(
        "p.kl",
        "input x\ninput y\nr = rotate x 1\nc = conjugate y\nz = mul r c\noutput z",
    );
    folder.run(RUN);
    assert_eq!(
        folder.run(&format!("{DECRYPT} --count 2"))["values"],
        json!([-3.0, -0.5])
    );
}

#[test]
fn a_ciphertext_records_its_secret_and_its_length() {
    let (folder, params) = (two_secrets(), fixtures::native_params());
    let mut files = Provenance::default();
    let (x, lengths) = files
        .read_ciphertext(&folder.path("a.ct"), &params)
        .unwrap();
    let secret = files::read_secret_key(&folder.path("a/secret.key"), &params).unwrap();
    assert_eq!(files.fingerprint(), Some(Fingerprint::of(&params, &secret)));
    assert_eq!(lengths, Lengths::new(Some(2), None));

    // Only a length that a program declared cuts the output short.
    let printed = folder.run(&DECRYPT.replace("z.ct", "a.ct"));
    assert_eq!(printed["values"].as_array().unwrap().len(), 512);
    assert_eq!(printed["length"], 2);
    let write = |length| {
        files.write_ciphertext(
            &folder.path("z.ct"),
            &params,
            &x,
            Lengths::new(None, Some(length)),
        )
    };
    assert!(write(0).is_err() && write(513).is_err());
    write(1).unwrap();
    assert_eq!(folder.run(DECRYPT)["values"], json!([1.5]));
    assert_eq!(
        folder.run(&format!("{DECRYPT} --count 3"))["values"],
        json!([1.5, -2.0, 0.0])
    );
}

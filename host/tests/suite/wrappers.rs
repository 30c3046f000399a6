//! SEAL's objects as TenSEAL, Pyfhel and node-seal wrap them.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::json;

use crate::fixtures;
use crate::folder::Folder;
use crate::seal::python;
use crate::tools::{install, succeed};

#[test]
fn tenseal_goes_on_with_our_results_and_its_other_files_are_refused() {
    let (folder, mut user) = (Folder::new(), python("host/tests/seal/vectors.py"));
    user.env("PYTHONPATH", install("tenseal"));
    let printed = succeed(
        user.arg(env!("CARGO_BIN_EXE_keyloom"))
            .current_dir(folder.path("")),
    );
    assert!(printed.contains("0.25\n0.0625\n1\n"), "{printed}");

    let x = folder.read("x");
    folder.write("cut", &x[..x.len() - 9]);
    folder.write("p.kl", "input x\nz = x + 1\noutput z");
    let run = "run p.kl --params context --input x=x --output z=z";
    for (old, new, cause) in [
        ("context", "private", "save_secret_key=False"),
        ("context", "context --keys private", "save_secret_key=False"),
        ("context", "bfv", "BFV"),
        ("x=x", "x=long", "several ciphertexts"),
        ("x=x", "x=tensor", "a tensor"),
        ("x=x", "x=batch", "a tensor"),
        ("x=x", "x=cut", "truncated"),
        ("z=z", "z=private", "overwrite"),
    ] {
        folder.assert_refused(&run.replace(old, new), &[cause]);
    }
    folder.assert_refused(
        "decrypt x --params context --key context",
        &["save_secret_key=True"],
    );
}

/// SEAL's fixtures, each as `wrap` gives it.
fn wrapped(wrap: impl Fn(&str, Vec<u8>) -> Vec<u8>) -> Folder {
    let folder = Folder::new();
    for path in fixtures::SEAL {
        let name = path.rsplit('/').next().unwrap();
        folder.write(name, wrap(name, fixtures::bytes(path)));
    }
    folder.write("p.kl", "input x\np = square x\nz = rotate p 1\noutput z");
    folder.run(
        "run p.kl --params parms --insecure --keys relin --keys galois --input x=x --output z=z",
    );
    let printed =
        folder.run("decrypt z --params parms --insecure --key secret --count 2 --digits 1");
    assert_eq!(printed["values"], json!([4.0, 0.1]));
    folder
}

#[test]
fn base64_is_answered_in_base64() {
    let expected = STANDARD.encode(wrapped(|_, bytes| bytes).read("z"));
    let spellings: [fn(String) -> Vec<u8>; 3] = [
        String::into_bytes,
        |text| format!("\"{}\"\n", text.trim_end_matches('=')).into(),
        |text| {
            text.as_bytes()
                .chunks(76)
                .collect::<Vec<_>>()
                .join(&b"\r\n"[..])
        },
    ];
    for spell in spellings {
        let folder = wrapped(|_, bytes| spell(STANDARD.encode(bytes)));
        assert!(folder.read("z") == expected.as_bytes());
    }
}

#[test]
fn pyfhels_prefix_gives_the_scale() {
    let prefix = [
        &0u32.to_le_bytes()[..],
        &3u64.to_le_bytes(),
        [32u32, 26, 32].map(u32::to_le_bytes).as_flattened(),
        &24f64.exp2().to_le_bytes(),
    ]
    .concat();
    let folder = wrapped(|name, bytes| match name {
        "parms" => [prefix.clone(), bytes].concat(),
        _ => bytes,
    });
    assert_eq!(folder.run("params parms --insecure")["scale_bits"], 24);
}

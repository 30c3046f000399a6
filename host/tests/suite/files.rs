//! Key and ciphertext files, through the library.

use std::fs;
use std::path::{Path, PathBuf};

use keyloom::files::{self, Lengths, Provenance};
use keyloom_ckks::{Context, KeyId, Params, Randomness};
use keyloom_input::Diagnostic;

use crate::fixtures::{self, NATIVE, SEAL, WIDE, as_version_1, recompress, reseal, wrap};

/// Encrypts, multiplies by the stored [1.5, -2, 0.25], rotates and decrypts, so that every file is used.
fn assert_work_together(params: &Params, secret: &Path, public: &Path, keys: &[PathBuf], x: &Path) {
    let context = Context::new(params.clone());
    let (keys, x) = (
        files::read_keys(keys, params).unwrap(),
        files::read_ciphertext(x, params).unwrap(),
    );
    let plaintext = context
        .encode(&[1.0, 2.0, 4.0], x.level(), x.scale())
        .unwrap();
    let public = files::read_public_key(public, params).unwrap();
    let y = context.encrypt(&public, &plaintext, &mut Randomness::from_seed(1));
    let product = context.mul(&x, &y, &keys[&KeyId::Relinearise]);
    let result = context.rotate(
        &product,
        1,
        &keys[&KeyId::Galois(params.rotation_element(1))],
    );
    let values =
        context.decode(&context.decrypt(&files::read_secret_key(secret, params).unwrap(), &result));
    for (value, expected) in values.iter().zip([-4.0, 1.0, 0.0]) {
        assert!((value - expected).abs() < 1e-3, "{value} for {expected}");
    }
}

#[test]
fn version_1_files_open_and_are_written_back_with_the_same_contents() {
    let params = fixtures::native_params();
    let [secret, public, keys, x] = NATIVE.map(fixtures::path);
    assert_work_together(&params, &secret, &public, std::slice::from_ref(&keys), &x);

    let work = tempfile::tempdir().unwrap();
    let copies = ["0", "1", "2", "3"].map(|name| work.path().join(name));
    files::write_secret_key(
        &copies[0],
        &params,
        &files::read_secret_key(&secret, &params).unwrap(),
    )
    .unwrap();
    files::write_public_key(
        &copies[1],
        &params,
        &files::read_public_key(&public, &params).unwrap(),
    )
    .unwrap();
    files::write_keys(
        &copies[2],
        &params,
        files::read_keys(&[keys], &params).unwrap().into_iter(),
    )
    .unwrap();
    let x = files::read_ciphertext(&x, &params).unwrap();
    files::write_ciphertext(&copies[3], &params, &x).unwrap();
    assert!(
        copies.map(|copy| as_version_1(&fs::read(copy).unwrap())) == NATIVE.map(fixtures::bytes)
    );
}

#[test]
fn version_2_files_open_and_name_their_secret() {
    let params = fixtures::wide_params();
    let [secret, public, keys, x] = WIDE.map(fixtures::path);
    assert_work_together(&params, &secret, &public, std::slice::from_ref(&keys), &x);

    let mut files = Provenance::default();
    let (ciphertext, lengths) = files.read_ciphertext(&x, &params).unwrap();
    assert_eq!(lengths, Lengths::new(Some(3), None));
    assert_eq!(
        files.fingerprint().unwrap().to_string(),
        "e01349b95dcd9f2f99963be314b10b8b"
    );
    // This hashes the secret again, and would refuse it had the recipe changed.
    files.read_secret_key(&secret, &params).unwrap();
    let copy = tempfile::NamedTempFile::new().unwrap();
    files
        .write_ciphertext(copy.path(), &params, &ciphertext, lengths)
        .unwrap();
    assert!(fs::read(copy.path()).unwrap() == fs::read(x).unwrap());
}

#[test]
fn seals_seeded_files_open_in_every_mode_and_version() {
    let work = tempfile::tempdir().unwrap();
    for (mode, minor) in [(2, 3), (0, 0), (1, 1), (2, 2), (0, 4)] {
        let [parms, secret, public, relin, galois, x] = SEAL.map(|name| {
            let (mut bytes, copy) = (
                recompress(&fixtures::bytes(name), mode),
                work.path().join(name.replace('/', "-")),
            );
            bytes[4] = minor;
            fs::write(&copy, bytes).unwrap();
            copy
        });
        let params = files::load_params(parms.to_str().unwrap(), true).unwrap();
        assert_work_together(&params, &secret, &public, &[galois, relin], &x);
    }
}

fn refusal<T>(bytes: &[u8], read: impl Fn(&Path) -> Result<T, Diagnostic>) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    let error = read(file.path()).map(drop).unwrap_err();
    assert_eq!(error.file(), file.path().to_str());
    error.message().to_owned()
}

fn patched(mut bytes: Vec<u8>, at: usize, new: &[u8]) -> Vec<u8> {
    bytes[at..at + new.len()].copy_from_slice(new);
    bytes
}

#[test]
fn our_own_files_say_what_is_wrong_with_them() {
    let (params, x) = (fixtures::native_params(), fixtures::bytes("keyloom-1/x.ct"));
    let with_header = |at, new: &[u8]| reseal(patched(x.clone(), at, new));
    for (bytes, cause) in [
        (Vec::new(), "is empty"),
        (x[..30].to_vec(), "truncated"),
        (x[..1000].to_vec(), "truncated: it has 1000 of 16456 bytes"),
        ([&x[..], b"\n"].concat(), "has 16457 bytes"),
        (patched(x.clone(), 20, b"??"), "checksum"),
        (patched(x.clone(), 2000, b"??"), "checksum"),
        (with_header(8, &[3]), "format version 3"),
        (with_header(20, b"??"), "other parameters"),
        (with_header(52, &[0xFF; 4]), "claims 4294967295 primes"),
        (
            fixtures::bytes("keyloom-1/public.key"),
            "holds a public key",
        ),
        (fixtures::bytes("tenseal/x"), "the file is SEAL's"),
    ] {
        let message = refusal(&bytes, |path| files::read_ciphertext(path, &params));
        assert!(message.contains(cause), "{message}");
    }
    let (wide, x) = (fixtures::wide_params(), fixtures::bytes("keyloom-2/x.ct"));
    for (bytes, cause) in [
        (patched(x.clone(), 70, b"??"), "checksum"),
        (reseal(patched(x.clone(), 88, &[1, 2])), "a length of 513"),
        (
            reseal(patched(x.clone(), 96, &wide.wide_q()[0].to_le_bytes())),
            "not below its prime",
        ),
    ] {
        let message = refusal(&bytes, |path| files::read_ciphertext(path, &wide));
        assert!(message.contains(cause), "{message}");
    }
    let endless = reseal(patched(
        fixtures::bytes("keyloom-1/eval.key"),
        52,
        &[0xFF; 4],
    ));
    let message = refusal(&endless, |path| files::read_keys(&[path], &params));
    assert!(message.contains("the limit is 16 GiB"), "{message}");
}

#[test]
fn a_file_for_seal_takes_the_version_of_those_that_it_was_made_from() {
    let work = tempfile::tempdir().unwrap();
    let copy = |name: &str, minor| {
        let path = work.path().join(name);
        fs::write(
            &path,
            patched(fixtures::bytes(&format!("tenseal/{name}")), 4, &[minor]),
        )
        .unwrap();
        path
    };
    let mut files = Provenance::default();
    let params = files
        .load_params(copy("parms", 0).to_str().unwrap(), true)
        .unwrap();
    let x = files::read_ciphertext(&copy("x", 3), &params).unwrap();
    let assert_writes = |files: &Provenance, minor| {
        let out = work.path().join("out");
        files
            .write_ciphertext(&out, &params, &x, Lengths::default())
            .unwrap();
        let bytes = fs::read(out).unwrap();
        // The array of residues has a header of its own.
        assert_eq!([bytes[4], bytes[89 + 4]], [minor; 2]);
    };
    assert_writes(&Provenance::default(), 3);
    assert_writes(&files, 0);
    files.read_public_key(&copy("public", 1), &params).unwrap();
    assert_writes(&files, 1);
    for (input, result) in [(4, 4), (2, 2), (3, 2)] {
        files.read_ciphertext(&copy("x", input), &params).unwrap();
        assert_writes(&files, result);
    }
}

#[test]
fn seals_files_say_what_is_wrong_with_them() {
    let params = fixtures::seal_params();
    let plain = |name| recompress(&fixtures::bytes(name), 0);
    let (x, huge) = (plain("tenseal/x"), (1u64 << 60).to_le_bytes());
    let zlib = wrap(&x[..16], &x[16..], 1);
    for (bytes, cause) in [
        (x[..1000].to_vec(), "truncated"),
        (wrap(&x[..16], &x[16..1000], 1), "truncated"),
        (patched(zlib.clone(), zlib.len() - 4, b"????"), "corrupt"),
        (
            wrap(&x[..16], &[&x[16..], &[0; 1 << 22]].concat(), 1),
            "after the end",
        ),
        (patched(x.clone(), 3, &[3, 6]), "SEAL 3.6"),
        (patched(x.clone(), 4, &[5]), "SEAL 4.5"),
        (patched(x.clone(), 5, &[7]), "compression mode 7"),
        (patched(x.clone(), 8, &huge), "the limit is 16 GiB"),
        (patched(x.clone(), 16, b"????"), "other parameters"),
        (patched(x.clone(), 49, &[3]), "claims 2048 residues"),
        (patched(x.clone(), 49, &[17]), "17 polynomials"),
        (
            patched(x.clone(), 73, &f64::NAN.to_le_bytes()),
            "scale is NaN",
        ),
        (
            patched(x.clone(), 105, &huge),
            "claims 1152921504606846976 residues",
        ),
        (
            patched(x.clone(), 113, &params.wide_q()[0].to_le_bytes()),
            "not below its prime",
        ),
        (plain("tenseal/public"), "holds a public key"),
        (plain("tenseal/secret"), "holds a secret key"),
        (plain("tenseal/galois"), "holds evaluation keys"),
    ] {
        let message = refusal(&bytes, |path| files::read_ciphertext(path, &params));
        assert!(message.contains(cause), "{message}");
    }

    // Key after key of zeros: valid residues that shrink a thousandfold.
    let relin = plain("tenseal/relin");
    let (head, key) = relin.split_at(56);
    let digit_bytes = (key.len() - 8) / 2;
    let hollow = (0..2).fold(key.to_vec(), |key, digit| {
        patched(key, 8 + digit * digit_bytes + 113, &[0; 3 * 8192])
    });
    let bomb = wrap(
        &head[..16],
        &[&head[16..48], &1024u64.to_le_bytes(), &hollow.repeat(1024)].concat(),
        1,
    );
    assert!(refusal(&bomb, |path| files::read_keys(&[path], &params)).contains("past the limit"));
}

#[test]
fn a_failed_write_leaves_the_old_file() {
    let (params, work) = (fixtures::native_params(), tempfile::tempdir().unwrap());
    let out = work.path().join("out");
    fs::write(&out, "old").unwrap();
    let keys = files::read_keys(&[fixtures::path("keyloom-1/eval.key")], &params).unwrap();
    let interrupted = keys
        .into_iter()
        .inspect(|(id, _)| assert_eq!(*id, KeyId::Relinearise));
    assert!(std::panic::catch_unwind(|| files::write_keys(&out, &params, interrupted)).is_err());
    assert_eq!(fs::read(&out).unwrap(), b"old");
    assert_eq!(fs::read_dir(&work).unwrap().count(), 1);
}

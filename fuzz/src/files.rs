//! The readers of other libraries' parameters, keys and ciphertexts. The tests' fixtures are the seeds.

use std::io::Read;
use std::sync::{Arc, LazyLock};

use keyloom::files::Origin;
use keyloom::keys::{EvalKeys, PublicKey, SecretKey};
use keyloom::{Encrypted, Setup, SetupOptions};

use crate::rows::{abridge, abridge_json, expand};

fn fixture(name: &str) -> Vec<u8> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../host/tests/fixtures");
    std::fs::read(format!("{folder}/{name}")).expect("the fixtures are in the repository")
}

fn unpacked(mut decoder: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    decoder
        .read_to_end(&mut bytes)
        .expect("the fixtures are sound");
    bytes
}

fn params_in(file: Arc<[u8]>) -> Option<Setup> {
    let mut options = SetupOptions::default();
    options.insecure = true;
    Setup::read(Origin::bytes("input", file), &options).ok()
}

pub fn openfhe_params(set: &str) -> Setup {
    params_in(fixture(&format!("openfhe/{set}/relin")).into()).expect("the fixtures are sound")
}

pub fn tenseal_params() -> Setup {
    params_in(context(&[]).into()).expect("the fixtures are sound")
}

pub fn openfhe_seeds() -> Vec<Vec<u8>> {
    let kinds = ["context", "x", "public", "secret", "relin", "rotation"];
    let names = ["manual", "1.2.3", "1.3.0"].map(|set| kinds.map(|kind| format!("{set}/{kind}")));
    let others = ["contexts/bootstrapping", "three-digits/x"].map(str::to_owned);
    let names = names.as_flattened().iter().chain(&others);
    names
        .map(|name| abridge(&fixture(&format!("openfhe/{name}"))))
        .collect()
}

pub fn json_seeds() -> Vec<Vec<u8>> {
    let seed = |kind| {
        let packed = fixture(&format!("openfhe/manual/{kind}.json.gz"));
        let text = unpacked(flate2::read::GzDecoder::new(&packed[..]));
        abridge_json(&String::from_utf8_lossy(&text))
    };
    ["context", "x", "relin"].map(seed).into()
}

/// One of SEAL's objects, without its compression.
fn seal(name: &str) -> Vec<u8> {
    let file = fixture(&format!("tenseal/{name}"));
    let body = unpacked(ruzstd::decoding::StreamingDecoder::new(&file[16..]).expect("it is zstd"));
    [&file[..5], &[0; 3], &(16 + body.len()).to_le_bytes(), &body].concat()
}

/// A field of a protocol buffer, with a length of three bytes.
fn field(number: u8, bytes: &[u8]) -> Vec<u8> {
    let [low, middle, high] = [0, 7, 14].map(|shift| (bytes.len() >> shift) as u8);
    [&[8 * number + 2, low | 0x80, middle | 0x80, high], bytes].concat()
}

fn scale_field() -> Vec<u8> {
    [&[8 * 3 + 1][..], &26f64.exp2().to_le_bytes()].concat()
}

/// TenSEAL's, with these fields in its public part.
fn context(public: &[Vec<u8>]) -> Vec<u8> {
    let public = [public.concat(), scale_field()].concat();
    [field(1, &seal("parms")), field(2, &public)].concat()
}

pub fn seal_seeds() -> Vec<Vec<u8>> {
    let bare = ["parms", "secret", "public", "relin", "galois", "x"].map(seal);
    let wrapped = [
        fixture("tenseal/parms"),
        fixture("node-seal/parms"),
        // Pyfhel's prefix, with no sizes in it.
        [&[0; 12][..], &26f64.exp2().to_le_bytes(), &seal("parms")].concat(),
        context(&[field(1, &seal("public")), field(4, &seal("relin"))]),
        [context(&[]), field(3, &field(1, &seal("secret")))].concat(),
        [field(1, &[3]), field(2, &seal("x")), scale_field()].concat(),
    ];
    bare.iter()
        .chain(&wrapped)
        .map(|file| abridge(file))
        .collect()
}

pub fn accepts_as_openfhe(input: &[u8]) -> bool {
    static USUAL: LazyLock<Setup> = LazyLock::new(|| openfhe_params("manual"));
    static FLEXIBLE: LazyLock<Setup> = LazyLock::new(|| openfhe_params("1.3.0"));
    accepts(input, &[&USUAL, &FLEXIBLE])
}

pub fn accepts_as_seal(input: &[u8]) -> bool {
    static USUAL: LazyLock<Setup> = LazyLock::new(tenseal_params);
    accepts(input, &[&USUAL])
}

/// Reads the file as every kind: under its own parameters if it has any, and otherwise under the usual ones.
fn accepts(input: &[u8], usual: &[&Setup]) -> bool {
    let file: Arc<[u8]> = expand(input).into();
    let Some(own) = params_in(file.clone()) else {
        return usual.iter().any(|params| has_contents(&file, params));
    };
    assert!(!own.params().report().to_string().is_empty());
    has_contents(&file, &own);
    true
}

fn has_contents(file: &Arc<[u8]>, setup: &Setup) -> bool {
    let origin = || Origin::bytes("input", file.clone());
    let others = [
        EvalKeys::read([origin()], setup).is_ok(),
        PublicKey::read(origin(), setup).is_ok(),
        SecretKey::read(origin(), setup).is_ok(),
    ];
    let Ok(encrypted) = Encrypted::read(origin(), setup) else {
        return others.contains(&true);
    };
    let mut answer = Vec::new();
    encrypted
        .write(&mut answer)
        .expect("what was read can be written");
    let again = Encrypted::read(Origin::bytes("answer", answer), setup);
    assert!(again.expect("what was written can be read").ciphertexts() == encrypted.ciphertexts());
    true
}

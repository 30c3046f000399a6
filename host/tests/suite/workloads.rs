//! The networks and the logistic regression, on ciphertexts, against the same in the clear.

use std::path::PathBuf;

use keyloom::ckks::{Level, Params};
use keyloom::datasets::{Images, Weights};
use keyloom::workloads::{LOGITS, Lola, Network, ResNet, predict};
use keyloom::{
    Client, Emulator, Hardware, Plain, Program, Session, Shape, Slots, Source, Strategy,
};

use crate::tensors::{random_resnet, safetensors};
use crate::tools::in_repository;

#[path = "../../examples/logistic_regression/training.rs"]
mod training;

/// A file of the public data sets, if they are at hand.
fn data(name: &str) -> Option<PathBuf> {
    let folder = std::env::var_os("KEYLOOM_DATA");
    if folder.is_none() {
        // Straight to the stream, which the harness does not capture.
        let skipped = format!("skipped a test on {name}: KEYLOOM_DATA is not set\n");
        std::io::Write::write_all(&mut std::io::stderr(), skipped.as_bytes()).unwrap();
    }
    folder.map(|folder| PathBuf::from(folder).join(name))
}

/// A preset on a ring of 2^10, which protects nothing.
pub fn shrunk(preset: &str) -> Params {
    Params::parse(&Source::new(preset, shrunk_text(preset))).unwrap()
}

pub fn shrunk_text(preset: &str) -> String {
    let text = std::fs::read_to_string(in_repository(&format!("configs/params/{preset}.toml")));
    let text = text
        .unwrap()
        .replace("hamming_weight = 1024", "hamming_weight = 128");
    let kept = text.lines().filter(|line| !line.starts_with("log_n"));
    let lines: Vec<&str> = ["log_n = 10", "insecure = true"]
        .into_iter()
        .chain(kept)
        .collect();
    lines.join("\n")
}

/// The decrypted output, from the emulator.
fn run(program: &Program, inputs: &Slots, output: &str) -> Vec<f64> {
    let hardware = Hardware::load("small").unwrap();
    let executable = program.compile(&hardware, Strategy::Adaptive).unwrap();
    let (mut client, mut device) = (
        Client::new(program, Some(1)).unwrap(),
        Emulator::new(&hardware),
    );
    let mut session = Session::load(&mut device, &executable, &client).unwrap();
    let outcome = session
        .run(&client.encrypt(inputs).unwrap(), &mut |_| {})
        .unwrap();
    client.decrypt(&outcome.outputs[output])
}

fn assert_within(obtained: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(obtained.len(), expected.len());
    let mut errors = obtained.iter().zip(expected).map(|(a, b)| (a - b).abs());
    assert!(
        errors.all(|error| error < tolerance),
        "{obtained:?} for {expected:?}"
    );
    let largest = expected.iter().fold(0.0, |most, x| x.abs().max(most));
    assert!(
        largest > 10.0 * tolerance,
        "{expected:?} is too small to tell"
    );
}

fn noise(bytes: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(2);
    (0..bytes).map(|_| random.u8(..)).collect()
}

fn small_resnet(deviations: f64) -> ResNet {
    let weights = Weights::parse("small", &safetensors(&random_resnet()));
    ResNet::new(weights.unwrap(), 8, deviations).unwrap()
}

#[test]
fn lola_packs_for_any_number_of_slots() {
    let (network, image) = (Lola::trained(), noise(28 * 28));
    for (log_n, trims) in [(11, false), (12, false), (11, true), (12, true)] {
        let toml = format!(
            "log_n = {log_n}\nq_bits = {:?}\np_bits = [32, 32, 32]\ndnum = 4\nscale_bits = 32\ntrim_p = {trims}\ninsecure = true",
            [32; 7]
        );
        let params = Params::parse(&Source::new("test", toml)).unwrap();
        let inputs = network.pack(&params, &image).unwrap();
        let slots = run(&network.program(&params).unwrap(), &inputs, LOGITS);
        assert_within(
            &network.unpack(&slots),
            &network.plain(&image).unwrap(),
            1e-2,
        );
    }
}

#[test]
fn lola_meets_its_cycle_targets() {
    for (hardware, params, target) in [("u280", "set-1", 340_000), ("u280-fast", "lola", 180_000)] {
        let program = Lola::trained()
            .program(&Params::load(params).unwrap())
            .unwrap();
        let executable = program.compile(&Hardware::load(hardware).unwrap(), Strategy::Adaptive);
        let cycles = keyloom::cost(&executable.unwrap()).unwrap().cycles;
        assert!(cycles < target, "{cycles} on {hardware}");
    }
}

#[test]
fn the_shipped_lola_weights_classify_mnist() {
    let Some(path) = data("mnist-t10k-images-idx3-ubyte.gz") else {
        return;
    };
    let labels = path.with_file_name("mnist-t10k-labels-idx1-ubyte.gz");
    let images = Images::digits(&path).unwrap().labelled(&labels).unwrap();
    let network = Lola::trained();
    let is_right =
        |&(image, label): &(&[u8], _)| Some(predict(&network.plain(image).unwrap())) == label;
    assert!(images.iter().take(2000).filter(is_right).count() >= 1950);
}

/// One block in each stage, so every layout, both strides and three bootstraps.
#[test]
fn a_small_resnet_matches_its_plain_and_its_polynomial_form() {
    let (network, image) = (small_resnet(8.0), noise(3 * 8 * 8));
    for params in ["resnet", "resnet-fast"].map(shrunk) {
        let inputs = network.pack(&params, &image).unwrap();
        let logits = network.unpack(&run(&network.program(&params).unwrap(), &inputs, LOGITS));
        assert_within(&logits, &network.plain(&image).unwrap(), 0.03);
        let polynomial = network.polynomial(&params, &image).unwrap().unwrap();
        assert_within(&logits, &polynomial.logits.unwrap(), 5e-4);
    }
}

#[test]
fn resnet_refuses_what_it_would_get_wrong() {
    let fault = small_resnet(1.0)
        .pack(&shrunk("resnet"), &noise(3 * 8 * 8))
        .unwrap_err();
    assert!(fault.message().contains("of its range"), "{fault}");
    let polynomial = small_resnet(1.0).polynomial(&shrunk("resnet"), &noise(3 * 8 * 8));
    assert_eq!(polynomial.unwrap().unwrap().logits, None);
    for params in [
        Params::load("resnet").unwrap(),
        shrunk("boot"),
        shrunk("set-3"),
    ] {
        let fault = small_resnet(8.0).program(&params).unwrap_err();
        assert!(
            fault.message().contains("512 slots and at least 17 levels"),
            "{fault}"
        );
    }
}

/// The expected logits come from a forward pass in NumPy.
#[test]
fn resnet20_in_the_clear_gives_the_known_logits() {
    let Some(path) = data("resnet20-cifar10.safetensors") else {
        return;
    };
    let network = ResNet::new(Weights::read(&path).unwrap(), 32, ResNet::DEVIATIONS).unwrap();
    let images = Images::photos(&path.with_file_name("cifar10-test1000.bin")).unwrap();
    let (image, label) = images.iter().next().unwrap();
    let expected = [
        -5.310, -0.496, 0.877, 23.731, -4.105, 4.464, -0.234, -5.418, -3.712, -9.882,
    ];
    assert_within(&network.plain(image).unwrap(), &expected, 1e-3);
    assert_eq!(label, Some(3));
}

#[test]
fn logistic_regression_learns_as_in_the_clear() {
    let training = training::Training::new(&shrunk("set-3"), 64);
    let mut random = fastrand::Rng::with_seed(3);
    let mut sample = || {
        (0..64)
            .map(|i| random.f64() - 0.5 + f64::from(i % 3 - 1) / 8.0)
            .collect()
    };
    let samples: Vec<Vec<f64>> = (0..training.steps() * training.batch())
        .map(|_| sample())
        .collect();
    let slots = run(
        &training.program().unwrap(),
        &training.pack(&samples),
        "weights",
    );
    let weights = training.unpack(&slots);
    assert_within(&weights, &training.plain(&samples), 1e-3);
    let right = samples
        .iter()
        .filter(|sample| training::margin(&weights, sample) > 0.0);
    assert!(right.count() > samples.len() * 9 / 10);
}

/// More terms than one step takes, of two scales and two levels.
#[test]
fn a_weighted_sum_meets_at_its_own_shape() {
    let params = Params::load("toy").unwrap();
    let mut program = Program::new(&params);
    let shape = |level, bits: f64| Shape {
        level: Level(level),
        scale: bits.exp2(),
    };
    let x = program.input_of("x", shape(5, 32.0)).unwrap();
    let y = program.input_of("y", shape(3, 28.0)).unwrap();
    let term = |k: u8| {
        (
            [x, y][usize::from(k % 2)],
            Plain::from_iter([f64::from(k), 1.0]),
        )
    };
    let terms: Vec<_> = (0..60).map(term).collect();
    assert!(program.weighted_sum(&terms, shape(4, 60.0)).is_err());
    assert!(program.weighted_sum(&[], shape(2, 60.0)).is_err());
    let sum = program.weighted_sum(&terms, shape(2, 60.0)).unwrap();
    program.output("sum", sum).unwrap();
    let inputs = Slots::from([("x".into(), vec![1.0; 3]), ("y".into(), vec![-0.5; 3])]);
    assert_within(
        &run(&program, &inputs, "sum")[..3],
        &[420.0, 15.0, 0.0],
        1e-2,
    );
}

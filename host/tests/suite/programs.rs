//! Whole programs on a device, through the Rust interface.

use std::collections::BTreeMap;

use keyloom::ckks::{Ciphertext, HybridKey, KeyId, Level, Method, Params, Randomness, SecretKey};
use keyloom::{
    DeviceError, Emulator, Hardware, MethodTable, Plain, Program, RtlDevice, Session, Source,
    Strategy,
};
use keyloom_machine::registers::Status;

use crate::cycles::{HKS, KLSS, cost};

struct Client {
    secret: SecretKey,
    keys: BTreeMap<KeyId, HybridKey>,
    inputs: BTreeMap<String, Ciphertext>,
}

fn slot(index: usize) -> f64 {
    (index as f64).sin()
}

impl Client {
    /// Every input holds `slot`.
    fn new(program: &Program) -> Self {
        let (context, mut randomness) = (program.context(), Randomness::from_seed(3));
        let secret = context.secret_key(&randomness);
        let public = context.public_key(&secret, &randomness);
        let keys = program
            .keys()
            .into_iter()
            .map(|id| (id, context.hybrid_key(&secret, id, &randomness)))
            .collect();
        let values: Vec<f64> = (0..program.params().slots()).map(slot).collect();
        let inputs = program.inputs().map(|(name, shape)| {
            let plaintext = context.encode(&values, shape.level, shape.scale).unwrap();
            (
                name.to_owned(),
                context.encrypt(&public, &plaintext, &mut randomness),
            )
        });
        Self {
            inputs: inputs.collect(),
            secret,
            keys,
        }
    }

    fn assert_decrypts_to(
        &self,
        program: &Program,
        result: &Ciphertext,
        expected: impl Fn(usize) -> f64,
    ) {
        let context = program.context();
        for (index, value) in context
            .decode(&context.decrypt(&self.secret, result))
            .into_iter()
            .enumerate()
        {
            assert!(
                (value - expected(index)).abs() < 1e-3,
                "slot {index}: {value}, not {}",
                expected(index)
            );
        }
    }
}

fn toy() -> Program {
    Program::new(&Params::load("toy").unwrap())
}

/// Squares at levels 5, 4 and 3, and rotates at level 2.
fn eighth_power() -> Program {
    let mut program = toy();
    let mut x = program.input("x").unwrap();
    for _ in 0..3 {
        x = program
            .square(x)
            .and_then(|square| program.rescale(square))
            .unwrap();
    }
    let y = program.rotate(x, -1).unwrap();
    program.output("y", y).unwrap();
    program
}

#[test]
fn one_image_follows_whatever_table_the_scheduler_is_given() {
    let (program, hardware) = (eighth_power(), Hardware::load("small").unwrap());
    let (client, executable) = (
        Client::new(&program),
        program.compile(&hardware, Strategy::AnyTable).unwrap(),
    );
    let golden = program.evaluate(&client.keys, &client.inputs).unwrap();
    client.assert_decrypts_to(&program, &golden["y"], |index| {
        slot((index + 511) % 512).powi(8)
    });

    let mut device = RtlDevice::new(&hardware).unwrap();
    let mut session = Session::load(&mut device, &executable, &client.keys).unwrap();
    for (table, klss) in [(0b00_0011, 0), (0b10_0000, 1), (0b01_1100, 3)] {
        session.set_table(MethodTable(table));
        let outcome = session.run(&client.inputs, &mut |_| {}).unwrap();
        let counters = outcome.report.counters;
        assert_eq!(
            (counters.hks_switches, counters.klss_switches),
            (4 - klss, klss)
        );
        assert_eq!(outcome.outputs, golden);
    }
}

#[test]
fn only_the_key_forms_that_are_read_are_loaded() {
    let (program, hardware) = (eighth_power(), Hardware::load("small").unwrap());
    let forms = |strategy| -> Vec<_> {
        let forms = program.compile(&hardware, strategy).unwrap().key_forms();
        forms.iter().map(|form| (form.method, form.level)).collect()
    };
    assert_eq!(
        forms(KLSS),
        [(Method::Klss, Level(5)), (Method::Klss, Level(2))]
    );
    assert_eq!(
        forms(Strategy::Adaptive),
        [(Method::Hks, Level(5)), (Method::Hks, Level(2))]
    );

    let (client, executable) = (
        Client::new(&program),
        program.compile(&hardware, HKS).unwrap(),
    );
    // Two digits of two polynomials, over three primes of Q and two of P.
    assert_eq!(executable.key_forms()[1].bytes, 2 * 2 * 5 * 4096);
    let mut device = Emulator::new(&hardware);
    let mut session = Session::load(&mut device, &executable, &client.keys).unwrap();
    session.set_table(MethodTable::KLSS);
    let fault = session.run(&client.inputs, &mut |_| {}).unwrap_err();
    assert!(matches!(
        fault,
        DeviceError::Fault {
            status: Status::MissingSequence,
            ..
        }
    ));
}

#[test]
fn values_stay_on_chip_where_they_fit() {
    let program = eighth_power();
    let tight = Hardware::parse(&Source::new(
        "tight",
        "units = 16\nmax_log_n = 10\ndata_rows = 1024",
    ))
    .unwrap();
    assert_eq!(cost(&program, &Hardware::load("small").unwrap(), HKS).1, 0);
    assert_eq!(cost(&program, &tight, HKS).1, 2 * (5 + 4 + 3) * 4096);
}

#[test]
fn every_operation_means_what_it_says_on_both_kinds_of_core() {
    let mut program = toy();
    let weights: Plain = (0..512).map(|index| slot(3 * index)).collect();
    let mut build = || {
        let (x, unused) = (program.input("x")?, program.input("unused")?);
        program.rotate(unused, 7)?;
        let shifted = program.sub(x, weights.clone())?;
        let turned = program.rotate(shifted, 3)?;
        let mirrored = program.conjugate(x)?;
        let product = program.mul(turned, mirrored)?;
        let weighted = program.mul(x, weights.clone())?;
        let halved = program.mul(x, -0.5)?;
        let lower = program.drop_level(halved)?;
        let sum = program.sub(product, weighted)?;
        let sum = program.add(sum, lower)?;
        let sum = program.rescale(sum)?;
        let sum = program.neg(sum)?;
        let y = program.add(sum, 2.0)?;
        [("y", y), ("again", y), ("x", x), ("shifted", shifted)]
            .into_iter()
            .try_for_each(|(name, value)| program.output(name, value))
    };
    build().unwrap();
    assert_eq!(program.keys().len(), 3);
    let client = Client::new(&program);
    let golden = program.evaluate(&client.keys, &client.inputs).unwrap();
    client.assert_decrypts_to(&program, &golden["y"], |i| {
        let turned = (i + 3) % 512;
        2.0 - slot(i) * (slot(turned) - slot(3 * turned) - slot(3 * i) - 0.5)
    });
    assert_eq!(golden["y"].level(), Level(3));

    for text in [
        "units = 4",
        "units = 256",
        "units = 32\ncores = 2",
        "units = 256\ncores = 2",
    ] {
        let hardware = Hardware::parse(&Source::new("hw", text)).unwrap();
        for strategy in [HKS, KLSS] {
            let (executable, mut device) = (
                program.compile(&hardware, strategy).unwrap(),
                Emulator::new(&hardware),
            );
            let mut session = Session::load(&mut device, &executable, &client.keys).unwrap();
            assert_eq!(
                session.run(&client.inputs, &mut |_| {}).unwrap().outputs,
                golden,
                "{text}"
            );
        }
    }
}

#[test]
fn a_long_program_reuses_its_sequences_and_its_room() {
    let hardware = Hardware::load("small").unwrap();
    let rounds = |count: usize| {
        let mut program = toy();
        let x = program.input("x").unwrap();
        let y = (0..count).try_fold(x, |y, _| {
            program.rotate(y, 1).and_then(|y| program.sub(x, y))
        });
        program.output("y", y.unwrap()).unwrap();
        program.compile(&hardware, HKS).unwrap()
    };
    let (short, long) = (rounds(200), rounds(20_000));
    assert_eq!(short.arena_rows(), long.arena_rows());
    assert!(long.instructions() - short.instructions() < 4 * 20_000);

    // It has more values than the scheduler has level registers.
    let (client, mut device) = (Client::new(short.program()), Emulator::new(&hardware));
    let outcome = Session::load(&mut device, &short, &client.keys)
        .unwrap()
        .run(&client.inputs, &mut |_| {});
    assert_eq!(
        outcome.unwrap().outputs,
        short
            .program()
            .evaluate(&client.keys, &client.inputs)
            .unwrap()
    );
}

#[test]
fn changing_constants_do_not_copy_a_key_switch_without_end() {
    let mut program = Program::new(&Params::load("set-1").unwrap());
    let x = program.input("x").unwrap();
    let y = (0..3000).try_fold(x, |y, round| {
        program
            .rotate(y, 1)
            .and_then(|y| program.add(y, f64::from(round)))
    });
    program.output("y", y.unwrap()).unwrap();
    let executable = program
        .compile(&Hardware::load("u280").unwrap(), HKS)
        .unwrap();
    assert!(
        executable.instructions() < 3000 * 50,
        "{}",
        executable.instructions()
    );
}

#[test]
fn what_does_not_belong_together_is_refused() {
    let (program, hardware) = (eighth_power(), Hardware::load("small").unwrap());
    let (client, executable) = (
        Client::new(&program),
        program.compile(&hardware, HKS).unwrap(),
    );
    let refusal = |device: &mut Emulator, keys: &BTreeMap<_, _>, inputs: &BTreeMap<_, _>| {
        let outcome = Session::load(device, &executable, keys)
            .and_then(|mut session| session.run(inputs, &mut |_| {}));
        let Err(DeviceError::Refused(why)) = outcome else {
            panic!("it was not refused")
        };
        why.message().to_owned()
    };
    let mut device = Emulator::new(&hardware);
    let mut other = Program::new(&Params::load("set-1").unwrap());
    let x = other.input("x").unwrap();
    let y = other.square(x).unwrap();
    other.output("y", y).unwrap();
    let stranger = Client::new(&other);
    let lower = BTreeMap::from([(
        "x".to_owned(),
        program.context().drop_level(&client.inputs["x"]).unwrap(),
    )]);
    for (message, phrase) in [
        (
            refusal(
                &mut Emulator::new(&Hardware::with_units(8).unwrap()),
                &client.keys,
                &client.inputs,
            ),
            "compiled for `small`",
        ),
        (
            refusal(&mut device, &BTreeMap::new(), &client.inputs),
            "relinearisation is missing",
        ),
        (
            refusal(&mut device, &stranger.keys, &client.inputs),
            "other parameters",
        ),
        (
            refusal(&mut device, &client.keys, &BTreeMap::new()),
            "`x` is missing",
        ),
        (refusal(&mut device, &client.keys, &lower), "has level 4"),
        (
            toy().neg(x).unwrap_err().message().to_owned(),
            "another program",
        ),
    ] {
        assert!(message.contains(phrase), "{message}");
    }
}

#[test]
fn keys_that_do_not_fit_in_hbm_are_refused_before_any_is_made() {
    let mut program = Program::new(&Params::load("set-2").unwrap());
    let x = program.input("x").unwrap();
    let y = (1..=40)
        .try_fold(x, |y, steps| program.rotate(y, steps))
        .unwrap();
    program.output("y", y).unwrap();
    let hardware = Hardware::load("u280").unwrap();
    let executable = program.compile(&hardware, KLSS).unwrap();
    let Err(DeviceError::Refused(why)) =
        Session::load(&mut Emulator::new(&hardware), &executable, &BTreeMap::new())
    else {
        panic!("it was not refused")
    };
    assert!(
        why.message().contains("does not fit in HBM") && why.message().contains("8192 MiB"),
        "{why}"
    );
}

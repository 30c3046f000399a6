//! What the command line does, through the Rust interface.

use std::collections::BTreeMap;
use std::fs::File;

use keyloom::ckks::{Level, Params};
use keyloom::figures::Cost;
use keyloom::files::{NumberOptions, Origin};
use keyloom::keys::{Entropy, EvalKeys, PublicKey};
use keyloom::{
    Arguments, Client, Data, Emulator, Encrypted, Encryptor, Hardware, Program, ProgramFile,
    Session, Setup, SetupOptions, Shape, Strategy, TableReader,
};

use crate::folder::Folder;

#[test]
fn rust_gives_the_command_lines_files_and_figures() -> anyhow::Result<()> {
    let folder = Folder::new();
    folder.write(
        "p.kl",
        "input a length 2 range 0 5\ninput b length 2 range 0 5\ny = rotate(a * b, -1)\noutput y",
    );
    folder.write("t.csv", "b,a\n2,2.5\n4,1.75");
    folder.run("keygen --params toy --for p.kl --out keys --seed 1");
    folder.run("encrypt t.csv --params toy --for p.kl --key keys/public.key --out in --seed 2");
    let (options, setup) = (
        NumberOptions::default(),
        Setup::read("toy", &SetupOptions::default())?,
    );
    let graph = ProgramFile::read(&folder.path("p.kl"), &options)?.graph;
    let usual = graph.program(setup.params())?;
    let client = Client::new(&usual, Some(1))?;
    client.save(&folder.path("ours"))?;
    for name in ["secret.key", "public.key", "eval.key"] {
        assert!(folder.read(&format!("ours/{name}")) == folder.read(&format!("keys/{name}")));
    }

    let key = PublicKey::read(folder.path("keys/public.key"), &setup)?;
    let data = TableReader::new(&usual, &[])?.read(&folder.path("t.csv"), &options)?;
    let encryptor = Encryptor::new(usual.clone(), key.clone(), Entropy::new(Some(2))?)?;
    let mut inputs = encryptor.encrypt(&data)?.collect::<Result<Vec<_>, _>>()?;
    assert!(bytes(&inputs[1].1) == folder.read("in/b.ct"));

    // An input at a lower level needs another program.
    let low = Shape {
        level: Level(2),
        scale: setup.params().scale(),
    };
    inputs[0].1 = key.encrypt(&Data::new([2.5, 1.75]), low, &Entropy::new(Some(3))?)?;
    keyloom::files::save(&folder.path("in/a.ct"), |out| inputs[0].1.write(out))?;
    let stream = Origin::stream("a socket", File::open(folder.path("keys/eval.key"))?);
    let keys = EvalKeys::read([stream.clone()], &setup)?;
    assert!(EvalKeys::read([stream], &setup).is_err());
    let arguments = Arguments::new(Some(keys.clone()), inputs);
    let program = arguments.fit(&graph, setup.params())?;
    assert!(arguments.suit(&program) && !arguments.suit(&usual));

    let hardware = Hardware::load("small")?;
    let executable = keyloom::compile_to_fit(&program, &hardware, Strategy::Adaptive)?;
    let (admitted, mut device) = (arguments.admit(&program)?, Emulator::new(&hardware));
    let outcome =
        Session::load(&mut device, &executable, &keys)?.run(&admitted.inputs, &mut |_| {})?;
    let y = &admitted.results(outcome.outputs)["y"];
    let slots = client.secret_key().decrypt(y)?;
    assert!((slots[1].re - 5.0).abs() < 1e-3 && (slots[2].re - 7.0).abs() < 1e-3);
    let given = "p.kl --params toy --hw small --keys keys/eval.key --inputs in";
    folder.run(&format!("run {given} --output y=y.ct"));
    assert!(bytes(y) == folder.read("y.ct"));
    assert_eq!(
        serde_json::to_value(Cost::of(&executable)?)?["cycles"],
        folder.run(&format!("cost {given}"))["cycles"]
    );
    Ok(())
}

fn bytes(encrypted: &Encrypted) -> Vec<u8> {
    let mut bytes = Vec::new();
    encrypted.write(&mut bytes).unwrap();
    bytes
}

#[test]
fn the_client_forecasts_a_program_that_was_built_by_hand() -> anyhow::Result<()> {
    let params = Params::load("toy")?;
    let mut program = Program::new(&params);
    let x = program.input_of(
        "x",
        Shape {
            level: Level(2),
            scale: params.scale(),
        },
    )?;
    let y = program.mul_rescale(x, x)?;
    program.output("y", y)?;
    let room = program.forecast("y").unwrap().room;
    let mut client = Client::new(&program, Some(1))?;
    let mut encrypt = |value: f64, count: usize| {
        let done = client.encrypt(&BTreeMap::from([("x".to_owned(), vec![value; count])]));
        done.map(|_| client.warnings().len())
    };
    assert_eq!(encrypt(room.sqrt() / 2.0, 512), Ok(0));
    assert_eq!(encrypt(room.sqrt() * 2.0, 1), Ok(1));
    assert!(
        encrypt(room.sqrt() * 2.0, 512)
            .unwrap_err()
            .message()
            .contains("an overflow is certain")
    );
    Ok(())
}

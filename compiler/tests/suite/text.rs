//! The text format of programs.

use keyloom_ckks::{KeyId, Level, Params};
use keyloom_compiler::{Plain, Program, Shape, Strategy, Surroundings};
use keyloom_input::{Diagnostic, Source};
use keyloom_machine::Hardware;
use proptest::prelude::{ProptestConfig, prop, proptest};
use proptest::test_runner::RngSeed;

const SAMPLE: &str = "input x\ninput y\np = mul x y\nr = rescale p\ns = rotate r -3\nz = add r s\nz = mul z 0.5\noutput z\n";

struct Files;

impl Surroundings for Files {
    fn input(&mut self, name: &str) -> Result<Option<Shape>, Diagnostic> {
        Ok((name == "given").then_some(Shape {
            level: Level(2),
            scale: 1e9,
        }))
    }

    fn plaintext(&mut self, path: &str) -> Result<Plain, Diagnostic> {
        match path {
            "my #1 weights.csv" => Ok([1.0, 2.0].into_iter().collect()),
            "long.csv" => Ok([1.0; 513].into_iter().collect()),
            _ => Err(Diagnostic::new("not a number").in_file(path).at_line(9)),
        }
    }
}

fn toy() -> Params {
    static TOY: std::sync::OnceLock<Params> = std::sync::OnceLock::new();
    TOY.get_or_init(|| Params::load("toy").unwrap()).clone()
}

fn parse(bytes: &[u8]) -> Result<Program, Diagnostic> {
    Program::new(&toy()).parse(&Source::from_bytes("p.txt", bytes)?, &mut Files)
}

fn image(program: &Program) -> Vec<u8> {
    program
        .compile(&Hardware::load("small").unwrap(), Strategy::Adaptive)
        .unwrap()
        .image()
}

#[test]
fn a_program_is_the_same_however_it_was_saved_or_typed() {
    let utf16 = |text: &str| -> Vec<u8> {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect()
    };
    let texts = [
        format!("\u{feff}{}", SAMPLE.replace('\n', "\r\n")),
        SAMPLE.replace('\n', "\r"),
        SAMPLE.replace(' ', "\t ").replace('\n', " # why\n\n"),
        SAMPLE
            .replace(" = ", "=")
            .replace("mul", "MUL")
            .replace("input", "Input"),
        SAMPLE
            .replace("x y", "x, y")
            .replace('\n', ";\n")
            .replace('-', "−")
            .replace(' ', "\u{a0}"),
        SAMPLE
            .replace("z = mul z 0.5", "half = const 2^-1\nz = mul half z")
            .trim_end()
            .to_owned(),
    ];
    let expected = image(&parse(SAMPLE.as_bytes()).unwrap());
    for bytes in texts
        .map(String::into_bytes)
        .into_iter()
        .chain([utf16(SAMPLE)])
    {
        assert!(
            image(&parse(&bytes).unwrap()) == expected,
            "{}",
            String::from_utf8_lossy(&bytes)
        );
    }
    assert!(image(&parse(SAMPLE.replace("0.5", "0.25").as_bytes()).unwrap()) != expected);
}

#[test]
fn levels_and_scales_come_from_the_line_or_the_ciphertext() {
    let text = "input a level 3 scale 2^20\ninput given\nw = plain \"my #1 weights.csv\" scale 2^10\na = mul a w\ngiven = sub 1 given\noutput a\noutput given";
    let program = parse(text.as_bytes()).unwrap();
    let shapes: Vec<_> = program
        .outputs()
        .map(|(_, shape)| (shape.level.0, shape.scale))
        .collect();
    assert_eq!(shapes, [(3, 2_f64.powi(30)), (2, 1e9)]);
}

#[test]
fn a_rotation_is_composed_from_the_keys_at_hand() {
    let key = |steps| KeyId::Galois(toy().rotation_element(steps));
    let with_keys = |text: &str| {
        Program::with_keys(&toy(), [-1, 4, 5].map(key)).parse(&Source::new("p", text), &mut Files)
    };
    let keys = |steps| {
        with_keys(&format!("input x\ny = rotate x {steps}\noutput y")).map(|program| program.keys())
    };
    assert_eq!(keys(5).unwrap(), [key(5)].into());
    assert_eq!(keys(3).unwrap(), [key(-1), key(4)].into());
    assert_eq!(keys(512).unwrap(), [].into());
    assert_eq!(
        keys(2).unwrap_err().message(),
        "the key for a rotation by 2 is missing"
    );
}

#[test]
fn refusals_name_the_line_and_the_cause() {
    let programs = [
        "y = rotat x 1",
        "ouput x",
        "y = add x xx",
        "y = add x",
        "y = neg x x",
        "y = mul x 0,5",
        "y = mul x 1e999",
        "y = mul x 1e60",
        "y = rotate x 1.5",
        "2y = neg x",
        "input x",
        "input z level 6",
        "input given level 3",
        "y = add 1 2",
        "c = const 1\noutput c",
        "w = plain \"open",
        "w = plain bad.csv",
        "w = plain long.csv\ny = add x w",
        "y = square x\nz = add x y",
        "y = square x\ny = rescale y\nz = add x y",
        "y = square x\ny = square y\ny = square y",
        "input z level 0\nz = rescale z",
        "output x\noutput x",
        "y = neg x",
    ];
    let refusal = |lines| {
        format!(
            "{lines}\n{}\n",
            parse(format!("input x\n{lines}").as_bytes()).unwrap_err()
        )
    };
    insta::assert_snapshot!(programs.map(refusal).join("\n"));
}

const WORDS: &str = "a a a b b = add sub mul neg square rescale drop rotate conjugate const plain input output level scale \
    0 1 -1 0.5 1e308 -1e308 5e-324 2^1023 2^-1074 nan inf 9223372036854775807 -9223372036854775808 long.csv \" # , é ^";

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_words_are_refused_with_a_place_or_compile(
        lines in prop::collection::vec((0..10_usize, prop::collection::vec(prop::sample::select(WORDS.split(' ').collect::<Vec<_>>()), 0..4)), 1..3)
    ) {
        let starts = ["", "input c", "a =", "a = add a", "a = mul a", "a = mul a 3 scale", "a = rotate a", "b = const", "a = sub", "a = rescale"];
        let lines: Vec<String> = lines.iter().map(|(start, words)| format!("{} {}", starts[*start], words.join(" "))).collect();
        match parse(format!("input a level 1\ninput b\n{}\noutput a", lines.join("\n")).as_bytes()) {
            Ok(program) => assert!(!image(&program).is_empty()),
            Err(refusal) => assert!(refusal.file().is_some() && refusal.line().is_some(), "{refusal}"),
        }
    }

    #[test]
    fn a_damaged_file_is_refused_with_its_name_or_read(changes in prop::collection::vec((0..SAMPLE.len(), 0..=255_u8), 1..4)) {
        let mut bytes = SAMPLE.as_bytes().to_vec();
        changes.into_iter().for_each(|(place, byte)| bytes[place] = byte);
        match parse(&bytes) {
            Ok(program) => assert_eq!(program.outputs().count(), 1),
            Err(refusal) => assert_eq!(refusal.file(), Some("p.txt")),
        }
    }
}

//! The text of programs. An input's first byte chooses the parameters.

use std::sync::LazyLock;

use keyloom::ckks::{Complex64, Params};
use keyloom::{Diagnostic, Plain, Program, Shape, Source, Surroundings};

use crate::files::{openfhe_params, tenseal_params};

static SETS: LazyLock<[Params; 5]> = LazyLock::new(|| {
    [
        Params::load("toy").expect("it is a preset"),
        openfhe_params("three-digits").params().clone(),
        openfhe_params("fixed").params().clone(),
        openfhe_params("manual").params().clone(),
        tenseal_params().params().clone(),
    ]
});

/// Every file holds the same few numbers.
struct Files;

impl Surroundings for Files {
    fn input(&mut self, _: &str) -> Result<Option<Shape>, Diagnostic> {
        Ok(None)
    }

    fn plaintext(&mut self, _: &str) -> Result<Plain, Diagnostic> {
        Ok([0.5, -1.0, 0.25].map(Complex64::from).into_iter().collect())
    }

    fn matrix(&mut self, _: &str) -> Result<Vec<Vec<Complex64>>, Diagnostic> {
        Ok(vec![[0.5, -1.0, 0.25].map(Complex64::from).into(); 2])
    }
}

pub fn seeds() -> Vec<Vec<u8>> {
    let shallow = [
        "input x length 3 range -1 1\nw = plain \"w\"\ny = dot(x, w) + 2^-2 # note\noutput y",
        "input x length 3\nW = matrix W\ny = W @ x - [1, 2i]\noutput y",
        "input x level 1\nc = const 0.5\np = mul x c\nr = rescale p\ny = add r -3e-2\noutput y",
        "input x\ny = square x\nrepeat 2\ny = rotate y -1\nend\nz = conjugate y\nz = neg z\nz = sub z y\noutput z",
        "input x\nd = drop x\ny = conj(x) * rotate(x, 2)\noutput y\noutput d",
    ];
    let deep = [
        "input T columns a b length 3\ny = T @ [1, 2] + mean(T.a) range 0 9\noutput y",
        "input x range 1 2\ny = sigmoid(x, degree=3) - sum(x**2) / 7\noutput y",
    ];
    let sets = (0..SETS.len() as u8).flat_map(|set| shallow.map(|text| (set, text)));
    let seeds = sets.chain(deep.map(|text| (1, text)));
    seeds
        .map(|(set, text)| [&[set], text.as_bytes()].concat())
        .collect()
}

pub fn accepts(input: &[u8]) -> bool {
    let Some((&set, text)) = input.split_first().filter(|(_, text)| !repeats_much(text)) else {
        return false;
    };
    let Ok(source) = Source::from_bytes("input".to_owned(), text) else {
        return false;
    };
    match Program::new(&SETS[usize::from(set) % SETS.len()]).parse(&source, &mut Files) {
        Ok(program) => {
            for (name, _) in program.outputs() {
                let forecast = program.forecast(name).expect("it is an output");
                assert!(forecast.precision_bits.is_finite());
            }
            program.check().is_ok()
        }
        Err(refusal) => {
            assert!(refusal.file().is_some(), "{refusal}");
            false
        }
    }
}

/// A program may repeat a million lines, which would be taken for a hang.
fn repeats_much(text: &[u8]) -> bool {
    let text = String::from_utf8_lossy(text).to_lowercase();
    let counts: Vec<&str> = text
        .split("repeat")
        .skip(1)
        .filter_map(|rest| rest.lines().next())
        .collect();
    counts.len() > 2 || counts.iter().any(|count| count.len() > " 9".len())
}

//! Parses a program, and runs it on the golden model with a secret of its own.

use std::collections::BTreeMap;

use keyloom_ckks::{
    Complex64, Conventions, KeyId, OpenFheContext, Params, Randomness, Technique, modular,
};
use keyloom_compiler::{Plain, Program, Shape, Surroundings};
use keyloom_input::{Diagnostic, Source};

pub type Slots = BTreeMap<String, Vec<Complex64>>;

/// A file named `RxC` holds the matrix of that size that [`entry`] gives.
pub struct Files;

pub fn entry(row: usize, column: usize) -> f64 {
    ((7 * row + 13 * column + row * column) % 17) as f64 / 32.0 - 0.25
}

impl Surroundings for Files {
    fn input(&mut self, _: &str) -> Result<Option<Shape>, Diagnostic> {
        Ok(None)
    }

    fn plaintext(&mut self, path: &str) -> Result<Plain, Diagnostic> {
        Ok(self.matrix(path)?.concat().into_iter().collect())
    }

    fn matrix(&mut self, path: &str) -> Result<Vec<Vec<Complex64>>, Diagnostic> {
        let (rows, columns) = path.split_once('x').unwrap();
        let [rows, columns] = [rows, columns].map(|count| count.parse().unwrap());
        let row = |row| {
            (0..columns)
                .map(|column| entry(row, column).into())
                .collect()
        };
        Ok((0..rows).map(row).collect())
    }
}

/// A preset, or the keys of an insecure set with 512 slots.
pub fn params(text: &str) -> Params {
    if !text.contains('=') {
        return Params::load(text).unwrap();
    }
    let text = format!("log_n = 10\ninsecure = true\n{}", text.replace(';', "\n"));
    Params::parse(&Source::new("custom", text)).unwrap()
}

/// A small ring with so many levels of so many bits, above a first prime that leaves room.
pub fn chain(levels: usize, bits: u32) -> Params {
    let large = if bits > 32 { 60 } else { 32 };
    let q = [vec![large], vec![bits; levels]].concat();
    params(&format!(
        "q_bits = {q:?}; p_bits = [{large}, {large}, {large}]; scale_bits = {bits}"
    ))
}

/// A `;` ends a line.
pub fn source(text: &str) -> Source {
    Source::new("p.kl", text.replace("; ", "\n"))
}

pub fn parse(params: &Params, text: &str) -> Result<Program, Diagnostic> {
    Program::new(params).parse(&source(text), &mut Files)
}

pub fn real(inputs: &[(&str, &[f64])]) -> Slots {
    let slots = |values: &[f64]| values.iter().map(Complex64::from).collect();
    inputs
        .iter()
        .map(|(name, values)| (name.to_string(), slots(values)))
        .collect()
}

/// All the slots of each output.
pub fn run(program: &Program, inputs: &Slots) -> Slots {
    let (context, mut randomness) = (program.context(), Randomness::new(Some(1)).unwrap());
    let secret = context.secret_key(&randomness);
    let public = context.public_key(&secret, &randomness);
    let key = |(id, level)| {
        (
            id,
            context.hybrid_key_up_to(level, &secret, id, &randomness),
        )
    };
    let keys: BTreeMap<_, _> = program.key_levels().into_iter().map(key).collect();
    let ciphertexts = program.inputs().map(|(name, shape)| {
        let plaintext = context.encode_input(&inputs[name], shape.level, shape.scale);
        (
            name.to_owned(),
            context.encrypt(&public, &plaintext.unwrap(), &mut randomness),
        )
    });
    let outputs = program.evaluate(&keys, &ciphertexts.collect()).unwrap();
    let decrypt = |(name, output)| {
        (
            name,
            context.decode_complex(&context.decrypt(&secret, &output)),
        )
    };
    outputs.into_iter().map(decrypt).collect()
}

/// The bits that the worst of the first slots has right, in its real part or in its imaginary one.
pub fn precision<T: Copy + Into<Complex64>>(obtained: &[Complex64], expected: &[T]) -> f64 {
    let errors = obtained.iter().zip(expected).map(|(a, &b)| a - b.into());
    let errors = errors.map(|error| error.re.abs().max(error.im.abs()));
    -errors.max_by(f64::total_cmp).unwrap().log2()
}

/// Checks the output `y` against what is expected and what was predicted, and gives the levels spent.
#[track_caller]
pub fn assert_gives(program: &Program, inputs: &[(&str, &[f64])], expected: &[f64]) -> usize {
    let bits = precision(&run(program, &real(inputs))["y"], expected);
    let predicted = program.forecast("y").unwrap().precision_bits;
    assert!(
        bits > 10.0 && bits > predicted - 2.0,
        "{bits:.1} bits, and {predicted:.1} were predicted"
    );
    let (_, shape) = program.outputs().find(|(name, _)| *name == "y").unwrap();
    program
        .params()
        .fresh_level()
        .0
        .saturating_sub(shape.level.0)
}

/// SEAL's usual shape, with more levels.
pub fn seal() -> Params {
    let like = chain(10, 40);
    let primes = [like.wide_q(), &like.wide_p()[..1]].concat();
    Params::from_seal("seal", 1024, &primes, true).unwrap()
}

/// OpenFHE's usual shape, with three digits.
pub fn openfhe(technique: Technique, release: Conventions) -> Params {
    let extra = (technique == Technique::FlexibleAutoExt).then_some(786_433);
    let primes = chain(12, 50).wide_q().to_vec().into_iter().chain(extra);
    let with_root = |prime| (prime, modular::smallest_root(prime, 10));
    let context = OpenFheContext {
        n: 1024,
        q: primes.map(with_root).collect(),
        dnum: 3,
        p_bits: 60,
        technique,
        scale_bits: 50,
        slots: 512,
        is_sparse: false,
        is_complex: true,
        claims_security: false,
    };
    Params::from_openfhe("openfhe", &context, release, true).unwrap()
}

/// Those of a context that has had `generate_galois_keys()`.
pub fn tenseals_keys(params: &Params) -> Vec<KeyId> {
    let steps = (0..params.slots().ilog2()).flat_map(|bit| [1 << bit, -1 << bit]);
    let elements = steps
        .map(|steps| params.rotation_element(steps))
        .chain([params.conjugation_element()]);
    elements
        .map(KeyId::Galois)
        .chain([KeyId::Relinearise])
        .collect()
}

//! Random formulas against floating point, and the precision that was predicted for them.

use std::collections::BTreeMap;

use fastrand::Rng;
use keyloom_ckks::{Complex64, Conventions, Params, Technique};
use keyloom_compiler::{Program, Shape};
use keyloom_input::Diagnostic;

use crate::golden::{
    Files, Slots, chain, entry, openfhe, params, precision, run, seal, source, tenseals_keys,
};

const SLOTS: usize = 512;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Kind {
    Number,
    Vector,
    /// Rotated, so that all its slots count.
    Open,
}

#[derive(Clone)]
struct Known {
    text: String,
    kind: Kind,
    slots: Vec<Complex64>,
}

struct Writer {
    random: Rng,
    length: usize,
    names: Vec<Known>,
}

impl Writer {
    fn known(&self, text: String, kind: Kind, slot: impl Fn(usize) -> Complex64) -> Known {
        let is_padding = |index| kind == Kind::Vector && index >= self.length;
        let slots = (0..SLOTS).map(|index| {
            if is_padding(index) {
                Complex64::ZERO
            } else {
                slot(index)
            }
        });
        Known {
            text,
            kind,
            slots: slots.collect(),
        }
    }

    fn constant(&mut self) -> Known {
        let real = match self.random.usize(0..8) {
            0 => self.random.i32(-3..4).into(),
            1 => 10_f64.powi(self.random.i32(-8..3)),
            _ => 4.0 * self.random.f64() - 2.0,
        };
        let imaginary = if self.random.usize(0..12) == 0 {
            0.5
        } else {
            0.0
        };
        self.known(format!("({real:e} + {imaginary}i)"), Kind::Number, |_| {
            Complex64::new(real, imaginary)
        })
    }

    fn binary(&mut self, a: &Known, b: &Known) -> Known {
        let operator = self.random.usize(0..3);
        let is_cleared = operator == 2 && [a.kind, b.kind].contains(&Kind::Vector);
        let wider = if a.kind > b.kind { a.kind } else { b.kind };
        let text = format!("({} {} {})", a.text, ["+", "-", "*"][operator], b.text);
        self.known(
            text,
            if is_cleared { Kind::Vector } else { wider },
            |index| {
                let (a, b) = (a.slots[index], b.slots[index]);
                [a + b, a - b, a * b][operator]
            },
        )
    }

    fn function(&mut self, a: &Known) -> Known {
        type Row = (&'static str, fn(f64) -> f64);
        let functions: [Row; 6] = [
            ("sigmoid(#)", |x| 1.0 / (1.0 + (-x).exp())),
            ("tanh(#, degree=11)", f64::tanh),
            ("exp(# / 4)", |x| (x / 4.0).exp()),
            ("sqrt(#^2 + 1)", |x| x.hypot(1.0)),
            ("inverse(#^2 + 2)", |x| 1.0 / (x * x + 2.0)),
            ("relu(#, degree=14)", |x| x.max(0.0)),
        ];
        let (text, function) = functions[self.random.usize(0..functions.len())];
        let text = text.replace('#', &format!("({})", a.text));
        self.known(text, a.kind, |index| function(a.slots[index].re).into())
    }

    fn formula(&mut self, depth: usize) -> Known {
        if depth == 0 {
            return self.names[self.random.usize(0..self.names.len())].clone();
        }
        let (a, length) = (self.formula(depth - 1), self.length);
        let total: Complex64 = a.slots.iter().sum();
        match (self.random.usize(0..14), a.kind) {
            (0..=2, _) => {
                let constant = self.constant();
                self.binary(&constant, &a)
            }
            (3, _) => {
                let exponent = self.random.u32(2..6);
                self.known(format!("({})^{exponent}", a.text), a.kind, |index| {
                    a.slots[index].powu(exponent)
                })
            }
            (4, _) => self.function(&a),
            (5, Kind::Vector | Kind::Open) => {
                self.known(format!("sum({})", a.text), Kind::Number, |_| total)
            }
            (6, Kind::Vector) => self.known(format!("mean({})", a.text), Kind::Number, |_| {
                total / length as f64
            }),
            (7, Kind::Vector | Kind::Open) => {
                let steps = [1, 2, 5, SLOTS - 1][self.random.usize(0..4)];
                self.known(
                    format!("rotate({}, {steps})", a.text),
                    Kind::Open,
                    |index| a.slots[(index + steps) % SLOTS],
                )
            }
            (8, Kind::Vector) if length < 50 => {
                self.known(format!("(W @ {})", a.text), Kind::Vector, |row| {
                    (0..length)
                        .map(|column| entry(row, column) * a.slots[column])
                        .sum()
                })
            }
            (9, _) => {
                let weights =
                    self.known("w".to_owned(), Kind::Vector, |index| entry(0, index).into());
                self.binary(&a, &weights)
            }
            (10, _) => self.known(format!("conj({})", a.text), a.kind, |index| {
                a.slots[index].conj()
            }),
            _ => {
                let depth = self.random.usize(0..depth);
                let b = self.formula(depth);
                self.binary(&a, &b)
            }
        }
    }
}

/// A program whose output is `y`, its inputs, and the slots of `y` that count.
fn program(seed: u64) -> (String, Slots, Vec<Complex64>) {
    let mut random = Rng::with_seed(seed);
    let length = [2, 7, 20, 300, SLOTS][random.usize(0..5)];
    let mut writer = Writer {
        random,
        length,
        names: Vec::new(),
    };
    let (mut text, mut inputs) = (
        format!("w = plain 1x{length}; W = matrix {0}x{0}", length.min(50)),
        BTreeMap::new(),
    );
    for name in ["a", "b"] {
        let (low, high) =
            [(-1.0, 1.0), (0.0, 1.0), (-3.0, 2.0), (0.5, 0.75)][writer.random.usize(0..4)];
        // The ends of a range are where errors grow most.
        let value = |_| {
            Complex64::from((low - 0.3 + (high - low + 0.6) * writer.random.f64()).clamp(low, high))
        };
        let values: Vec<Complex64> = (0..length).map(value).collect();
        writer
            .names
            .push(writer.known(name.to_owned(), Kind::Vector, |index| values[index]));
        inputs.insert(name.to_owned(), values);
        text += &format!("; input {name} length {length} range {low} {high}");
    }
    for name in ["c", "d", "y"] {
        let mut known = writer.formula(2 + usize::from(name == "y"));
        text += &format!(
            "; {name} = {}",
            std::mem::replace(&mut known.text, name.to_owned())
        );
        writer.names.push(known);
    }
    let mut y = writer.names.pop().unwrap();
    y.slots.truncate(match y.kind {
        Kind::Number => 1,
        Kind::Vector => length,
        Kind::Open => SLOTS,
    });
    (text + "; output y", inputs, y.slots)
}

/// `make formulas` tries `KEYLOOM_FORMULAS` times as many.
fn try_formulas(params: &Params, first_seed: u64, count: u64) {
    let count = count * std::env::var("KEYLOOM_FORMULAS").map_or(1, |times| times.parse().unwrap());
    let (mut surpluses, mut warned, mut refused) = (Vec::new(), 0, 0);
    for seed in first_seed..first_seed + count {
        let (text, inputs, expected) = program(seed);
        let (start, has_copies) = match params.is_for_vectors() {
            true => (
                Program::with_keys(params, tenseals_keys(params)),
                expected.len() > 1,
            ),
            false => (Program::new(params), false),
        };
        // These tests read every slot, and don't go on computing in TenSEAL.
        let is_harmless = |warning: &Diagnostic| {
            ["but no length", "a level lower than TenSEAL"]
                .iter()
                .any(|words| warning.message().contains(words))
        };
        let program = match start.parse(&source(&text), &mut Files) {
            Ok(program) if program.check().unwrap().iter().all(is_harmless) => program,
            Ok(_) => {
                warned += 1;
                continue;
            }
            Err(refusal) => {
                assert!(refusal.line().is_some(), "{text}\n{refusal}");
                refused += 1;
                continue;
            }
        };
        let (_, Shape { level, scale }) = program.outputs().next().unwrap();
        assert!(
            params
                .scaling()
                .is_none_or(|scaling| scaling.degree(level, scale).is_some()),
            "OpenFHE couldn't go on from seed {seed}\n{text}"
        );
        let copies = if has_copies {
            SLOTS / expected.len()
        } else {
            1
        };
        let bits = precision(&run(&program, &inputs)["y"], &expected.repeat(copies));
        let forecast = program.forecast("y").unwrap();
        let surplus = bits - forecast.precision_bits;
        assert!(
            surplus > -2.0,
            "seed {seed} has {bits:.1} bits, and {forecast:?}\n{text}"
        );
        let (low, high) = forecast.range.into_inner();
        let slack = 1e-9 * (1.0 + low.abs() + high.abs());
        assert!(
            expected
                .iter()
                .all(|value| (low - slack..=high + slack).contains(&value.re)),
            "seed {seed}: {text}"
        );
        surpluses.push(surplus);
    }
    surpluses.sort_by(f64::total_cmp);
    let [least, median, ninth] = [0, 5, 9].map(|tenths| surpluses[surpluses.len() * tenths / 10]);
    println!(
        "{} ran, {warned} drew warnings, {refused} were refused. Bits beyond the prediction: \
         at least {least:.1}, median {median:.1}, nine in ten below {ninth:.1}",
        surpluses.len()
    );
    assert!(2 * surpluses.len() as u64 > count && median < 4.0);
}

#[test]
fn on_narrow_primes() {
    try_formulas(&chain(12, 32), 0, 40);
}

#[test]
fn on_wide_primes() {
    try_formulas(&chain(12, 40), 1 << 20, 40);
}

#[test]
fn on_the_widest_primes() {
    try_formulas(&chain(12, 54), 2 << 20, 40);
}

#[test]
fn with_bootstraps() {
    try_formulas(&params("toy-boot"), 4 << 20, 8);
}

/// SEAL's digits aren't centred, which puts far more noise in slot 0.
#[test]
fn under_seals_conventions() {
    try_formulas(&seal(), 5 << 20, 40);
}

#[test]
fn under_openfhes_conventions() {
    use Technique::{FixedAuto, FixedManual, FlexibleAuto, FlexibleAutoExt};
    for (technique, release) in [
        (FlexibleAutoExt, Conventions::OpenFhe16),
        (FlexibleAuto, Conventions::OpenFhe15),
        (FixedAuto, Conventions::OpenFhe16),
        (FixedManual, Conventions::OpenFhe12),
    ] {
        try_formulas(
            &openfhe(technique, release),
            (6 + technique as u64) << 20,
            10,
        );
    }
}

/// TenSEAL's vectors have copies of their values where others have zeros, and so must the results.
#[test]
fn on_tenseals_vectors() {
    try_formulas(&seal().wrapped(40f64.exp2(), true), 10 << 20, 40);
}

#[test]
fn on_primes_of_mixed_sizes() {
    let q_bits = [
        60, 50, 17, 45, 30, 25, 40, 61, 20, 36, 36, 28, 44, 33, 36, 52,
    ];
    try_formulas(
        &params(&format!(
            "q_bits = {q_bits:?}; p_bits = [61, 61]; scale_bits = 36"
        )),
        3 << 20,
        40,
    );
}

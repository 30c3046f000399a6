//! LoLa, the network of Brutzkus, Gilad-Bachrach and Elisha for MNIST digits.
//!
//! The slots are cut into runs of 1,024. Each run of the input holds, for all 845 outputs of the
//! convolution, the pixel under one kernel position. Adding the runs leaves the convolution in every
//! one, and each run then computes its own share of the hidden layer.

use keyloom_ckks::{Level, Params};
use keyloom_compiler::{Plain, Program, Shape, Value};
use keyloom_input::Diagnostic;

use super::convolution::{Convolution, Term, Window};
use super::diagonals::{Diagonals, doublings, fold, unscaled};
use super::{LOGITS, Network, intensities};
use crate::Slots;
use crate::datasets::Weights;

const WINDOW: Window = Window {
    input_side: 28,
    kernel: 5,
    stride: 2,
    padding: 1,
};
const MAPS: usize = 5;
const HIDDEN: usize = 100;
const CLASSES: usize = 10;
const RUN: usize = 1024;
const DEPTH: usize = 5;
/// Room above the scale, for the logits.
const LOGIT_BITS: f64 = 12.0;

/// Five 5 x 5 convolutions of stride 2, a square, 100 hidden values, a square, and 10 logits.
pub struct Lola {
    convolution: Convolution,
    hidden: Convolution,
    output: Convolution,
}

impl Lola {
    /// With the weights that the `train_lola` example made.
    pub fn trained() -> Self {
        let weights = Weights::parse("lola", include_bytes!("../../weights/lola.safetensors"));
        weights
            .and_then(Self::new)
            .expect("the shipped weights fit")
    }

    /// With the `weight` and `bias` of `conv`, `fc1` and `fc2`, shaped as PyTorch has them.
    pub fn new(mut weights: Weights) -> Result<Self, Diagnostic> {
        let mut layer = |name: &str, window, shape: &[usize]| {
            Ok::<_, Diagnostic>(Convolution {
                window,
                weights: weights.take(&format!("{name}.weight"), shape)?,
                biases: weights.take(&format!("{name}.bias"), &shape[..1])?,
            })
        };
        let (kernel, side) = (WINDOW.kernel, WINDOW.output_side());
        let network = Self {
            convolution: layer("conv", WINDOW, &[MAPS, 1, kernel, kernel])?,
            hidden: layer("fc1", Window::covering(side), &[HIDDEN, MAPS * side * side])?,
            output: layer("fc2", Window::covering(1), &[CLASSES, HIDDEN])?,
        };
        weights.finish().map(|()| network)
    }

    /// Lays out a number for each product of the convolution, as the inputs are laid out.
    fn by_tap(&self, slots: usize, number: impl Fn(&Term) -> f64) -> Slots {
        let mut runs = vec![0.0; WINDOW.kernel.pow(2) * RUN];
        self.convolution.for_each_term(|term| {
            runs[term.tap * RUN + term.to.index(WINDOW.output_side())] = number(&term);
        });
        let input = |(index, slots): (usize, &[f64])| (format!("pixels{index}"), slots.to_vec());
        runs.chunks(slots).enumerate().map(input).collect()
    }

    fn convolve(&self, program: &mut Program, level: Level) -> Result<Value, Diagnostic> {
        let (slots, scale) = (program.params().slots(), program.params().scale());
        let mut terms = Vec::new();
        for (name, weights) in self.by_tap(slots, |term| term.weight) {
            let pixels = program.input_of(&name, Shape { level, scale })?;
            terms.push((pixels, Plain::from_iter(weights)));
        }
        let products = program.weighted_sum(&terms, unscaled(program.params(), level))?;
        let mut biases = self.convolution.offsets();
        biases.resize(RUN, 0.0);
        let biases = biases.repeat(slots / RUN);
        let products = program.rescale(products)?;
        gather(program, products, doublings(RUN, slots), &biases)
    }
}

impl Network for Lola {
    fn program(&self, params: &Params) -> Result<Program, Diagnostic> {
        let (mut program, slots) = (Program::new(params), params.slots());
        let x = self.convolve(&mut program, input_level(params)?)?;
        let x = program.mul_rescale(x, x)?;

        // A run's hidden values take turns along it, and are gathered at its start.
        let share = HIDDEN.next_power_of_two() * RUN / slots;
        let start = |hidden: usize| hidden / share * RUN;
        let (mut matrix, mut biases) = (Diagonals::new(slots), vec![0.0; slots]);
        self.hidden.for_each_term(
            |Term {
                 to, from, weight, ..
             }| {
                let from = from.index(WINDOW.output_side());
                let offset = (from + share - to.channel % share) % share;
                let slot = start(to.channel) + (from + RUN - offset) % RUN;
                matrix.add(slot, offset as i64, weight);
            },
        );
        for (hidden, &bias) in self.hidden.biases.iter().enumerate() {
            biases[start(hidden) + hidden % share] = bias;
        }
        let x = dense(&mut program, matrix, x)?;
        let x = gather(&mut program, x, doublings(share, RUN), &biases)?;
        let x = program.mul_rescale(x, x)?;

        let mut matrix = Diagonals::new(slots);
        self.output.for_each_term(
            |Term {
                 to, from, weight, ..
             }| {
                let offset = (from.channel % share) as i64 - to.channel as i64;
                matrix.add(start(from.channel) + to.channel, offset, weight);
            },
        );
        let x = dense(&mut program, matrix, x)?;
        let x = gather(&mut program, x, doublings(RUN, slots), &self.output.biases)?;
        program.output(LOGITS, x)?;
        Ok(program)
    }

    fn pack(&self, params: &Params, image: &[u8]) -> Result<Slots, Diagnostic> {
        let side = WINDOW.input_side;
        let pixels = intensities(image, side * side)?;
        Ok(self.by_tap(params.slots(), |term| pixels[term.from.index(side)]))
    }

    fn unpack(&self, slots: &[f64]) -> Vec<f64> {
        slots.iter().copied().take(CLASSES).collect()
    }

    fn plain(&self, image: &[u8]) -> Result<Vec<f64>, Diagnostic> {
        let square = |values: Vec<f64>| values.iter().map(|x| x * x).collect::<Vec<_>>();
        let pixels = intensities(image, WINDOW.input_side.pow(2))?;
        let maps = square(self.convolution.apply(&pixels));
        Ok(self.output.apply(&square(self.hidden.apply(&maps))))
    }
}

/// The lowest that will do, since every prime costs time.
fn input_level(params: &Params) -> Result<Level, Diagnostic> {
    let mut missing_bits = params.scale().log2() + LOGIT_BITS;
    let last = params.wide_q().iter().position(|&prime| {
        missing_bits -= (prime as f64).log2();
        missing_bits <= 0.0
    });
    let level = Level(last.unwrap_or(params.wide_q().len()) + DEPTH);
    if level <= params.top_level() && params.slots() >= RUN {
        return Ok(level);
    }
    Err(Diagnostic::new(format!(
        "LoLa needs {RUN} slots and {} primes, and `{}` has {} and {}",
        level.limbs(),
        params.name(),
        params.slots(),
        params.wide_q().len()
    ))
    .help("use the preset `lola`"))
}

/// Ends a layer: adds up its products, and adds the biases.
fn gather(
    program: &mut Program,
    products: Value,
    steps: impl Iterator<Item = i64>,
    biases: &[f64],
) -> Result<Value, Diagnostic> {
    let sums = fold(program, products, steps)?;
    program.add(sums, biases)
}

/// Trimmed keys are small enough to have one for each hoisted rotation.
fn dense(program: &mut Program, matrix: Diagonals, x: Value) -> Result<Value, Diagnostic> {
    if program.params().trims_p() {
        return matrix.times_hoisted(program, x);
    }
    let products = matrix.times(program, x)?;
    program.rescale(products)
}

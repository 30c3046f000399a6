//! Gradient descent for logistic regression, on ciphertexts and in the clear.
//!
//! A sample is its features times its label, which is 1 or -1. A ciphertext holds a run of slots for
//! each feature, with one slot for each of its samples. The weights fill their runs.

use keyloom::ckks::Params;
use keyloom::{Diagnostic, Plain, Program, Shape, Slots, Value};

/// The ciphertexts that each step learns from.
const PARTS: usize = 2;
/// The levels that each step spends.
const DEPTH: usize = 4;
const RATE: f64 = 1.0;
/// The least-squares cubic for the sigmoid of `-s`, on [-8, 8]: the factors of 1, `s` and `s^3`.
const SIGMOID: [f64; 3] = [0.5, -0.15012, 0.001593];

/// As many steps as the parameters have levels for.
pub struct Training {
    params: Params,
    /// The samples in a ciphertext.
    run: usize,
}

impl Training {
    /// The features are a power of two, and no more than the slots.
    pub fn new(params: &Params, features: usize) -> Self {
        Self {
            params: params.clone(),
            run: params.slots() / features,
        }
    }

    /// Level 0 has no room for the weights, so the last step ends above it.
    pub fn steps(&self) -> usize {
        self.params.top_level().0.saturating_sub(1) / DEPTH
    }

    /// The samples in a step.
    pub fn batch(&self) -> usize {
        PARTS * self.run
    }

    /// From the inputs that `pack` gives to the output `weights`.
    pub fn program(&self) -> Result<Program, Diagnostic> {
        let mut program = Program::new(&self.params);
        let mut weights = program.input("weights")?;
        for step in 0..self.steps() {
            let shape = Shape {
                level: weights.level(),
                scale: self.params.scale(),
            };
            let mut gradient = None;
            for part in 0..PARTS {
                let samples = program.input_of(&input_name(step * PARTS + part), shape)?;
                let terms = self.gradient_terms(&mut program, weights, samples)?;
                gradient = Some(gradient.map_or(Ok(terms), |sum| program.add(terms, sum))?);
            }
            let change = self.average(&mut program, gradient.expect("a batch has parts"))?;
            weights = program.add(weights, change)?;
        }
        program.output("weights", weights)?;
        Ok(program)
    }

    /// Weights of zero, and the first `steps() * batch()` samples.
    pub fn pack(&self, samples: &[Vec<f64>]) -> Slots {
        let mut inputs = Slots::from([("weights".to_owned(), Vec::new())]);
        for (index, part) in samples
            .chunks_exact(self.run)
            .take(self.steps() * PARTS)
            .enumerate()
        {
            let slots = (0..self.params.slots()).map(|slot| part[slot % self.run][slot / self.run]);
            inputs.insert(input_name(index), slots.collect());
        }
        inputs
    }

    /// The weights, from the decrypted output.
    pub fn unpack(&self, slots: &[f64]) -> Vec<f64> {
        slots.iter().copied().step_by(self.run).collect()
    }

    /// The same steps on the same samples, in the clear.
    pub fn plain(&self, samples: &[Vec<f64>]) -> Vec<f64> {
        let mut weights = vec![0.0; self.params.slots() / self.run];
        for batch in samples.chunks(self.batch()).take(self.steps()) {
            let before = weights.clone();
            for sample in batch {
                let s = margin(&before, sample);
                let sigmoid = SIGMOID[0] + SIGMOID[1] * s + SIGMOID[2] * s.powi(3);
                for (weight, feature) in weights.iter_mut().zip(sample) {
                    *weight += RATE / self.batch() as f64 * sigmoid * feature;
                }
            }
        }
        weights
    }

    /// Each sample `z` times the sigmoid of its margin `s`, over the cubic's leading factor:
    /// `(z s) (s^2 + b) + a z`.
    fn gradient_terms(
        &self,
        program: &mut Program,
        weights: Value,
        z: Value,
    ) -> Result<Value, Diagnostic> {
        let s = program.mul_rescale(z, weights)?;
        let s = add_rotations(program, s, self.run, self.params.slots())?;
        let (zs, square) = (program.mul_rescale(z, s)?, program.mul_rescale(s, s)?);
        let square = program.add(square, SIGMOID[1] / SIGMOID[2])?;
        let odd = program.mul(zs, square)?;
        let shape = Shape {
            level: odd.level(),
            scale: odd.scale(),
        };
        let even = program.weighted_sum(&[(z, Plain::from(SIGMOID[0] / SIGMOID[2]))], shape)?;
        let sum = program.add(odd, even)?;
        program.rescale(sum)
    }

    /// Fills each run with its mean, times the learning rate and the cubic's leading factor.
    fn average(&self, program: &mut Program, terms: Value) -> Result<Value, Diagnostic> {
        let sums = add_rotations(program, terms, 1, self.run)?;
        // Each sum is right only at the start of its run. From the end, the same keys spread it.
        let sums = program.rotate(sums, 1 - self.run as i64)?;
        let factor = RATE / self.batch() as f64 * SIGMOID[2];
        let ends =
            (1..=self.params.slots()).map(|slot| if slot % self.run == 0 { factor } else { 0.0 });
        let level = sums.level();
        let shape = Shape {
            level,
            scale: self.params.scale() * self.params.wide_q()[level.0] as f64,
        };
        let means = program.weighted_sum(&[(sums, ends.collect())], shape)?;
        // Before the rescale, the noise of these rotations is lost in the larger scale.
        let means = add_rotations(program, means, 1, self.run)?;
        program.rescale(means)
    }
}

/// Positive if the weights classify the sample rightly.
pub fn margin(weights: &[f64], sample: &[f64]) -> f64 {
    weights.iter().zip(sample).map(|(w, z)| w * z).sum()
}

/// Adds to each slot those that follow it at multiples of `first`, up to but without `end`.
fn add_rotations(
    program: &mut Program,
    mut x: Value,
    first: usize,
    end: usize,
) -> Result<Value, Diagnostic> {
    for bit in first.ilog2()..end.ilog2() {
        let rotated = program.rotate(x, 1 << bit)?;
        x = program.add(x, rotated)?;
    }
    Ok(x)
}

fn input_name(index: usize) -> String {
    format!("samples{index}")
}

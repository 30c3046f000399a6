//! ResNet's layers, from its weights, with each batch normalisation folded into its convolution.

use keyloom_input::Diagnostic;

use crate::datasets::Weights;
use crate::workloads::convolution::{Convolution, Window};

pub(super) const COLOURS: usize = 3;
const STAGES: usize = 3;
const EPSILON: f64 = 1e-5;
/// Keeps a channel whose weights have all decayed to zero off the edge of its range.
const LEAST_RANGE: f64 = 0.01;

/// What the batch normalisations tell of one channel at a ReLU's input.
#[derive(Clone, Copy, Default)]
struct Moments {
    mean: f64,
    variance: f64,
}

/// A convolution that feeds a ReLU.
pub(super) struct Layer {
    pub name: String,
    pub convolution: Convolution,
    moments: Vec<Moments>,
}

/// `relu(second(relu(first(x))) + shortcut(x))`.
pub(super) struct Block {
    pub stage: usize,
    pub first: Layer,
    pub second: Layer,
    pub shortcut: Convolution,
}

pub(super) struct Layers {
    pub stem: Layer,
    pub blocks: Vec<Block>,
    /// The mean of each map, and the linear layer.
    pub head: Convolution,
}

impl Layer {
    /// For each channel, the magnitude that lies this many standard deviations beyond its mean.
    pub fn ranges(&self, deviations: f64) -> Vec<f64> {
        let range = |moments: &Moments| {
            moments.mean.abs() + deviations * moments.variance.sqrt() + LEAST_RANGE
        };
        self.moments.iter().map(range).collect()
    }

    fn take(
        weights: &mut Weights,
        (prefix, number): (&str, usize),
        [outputs, inputs]: [usize; 2],
        (input_side, stride): (usize, usize),
    ) -> Result<Self, Diagnostic> {
        let (name, norm) = (
            format!("{prefix}conv{number}"),
            format!("{prefix}bn{number}"),
        );
        let mut kernels = weights.take(&format!("{name}.weight"), &[outputs, inputs, 3, 3])?;
        let [gains, shifts, means, variances] = ["weight", "bias", "running_mean", "running_var"]
            .map(|part| weights.take(&format!("{norm}.{part}"), &[outputs]));
        let (gains, shifts, means, variances) = (gains?, shifts?, means?, variances?);
        if variances.iter().any(|&variance| variance < 0.0) {
            return Err(weights.refuse(format!("`{norm}.running_var` has a negative variance")));
        }
        let (mut biases, mut moments) = (Vec::new(), Vec::new());
        for (channel, kernels) in kernels.chunks_mut(9 * inputs).enumerate() {
            let factor = gains[channel] / (variances[channel] + EPSILON).sqrt();
            kernels.iter_mut().for_each(|weight| *weight *= factor);
            biases.push(shifts[channel] - factor * means[channel]);
            moments.push(Moments {
                mean: shifts[channel],
                variance: gains[channel].powi(2),
            });
        }
        let window = Window {
            input_side,
            kernel: 3,
            stride,
            padding: 1,
        };
        let convolution = Convolution {
            window,
            weights: kernels,
            biases,
        };
        Ok(Self {
            name,
            convolution,
            moments,
        })
    }
}

impl Block {
    fn take(
        weights: &mut Weights,
        (stage, index): (usize, usize),
        before: &Layer,
    ) -> Result<Self, Diagnostic> {
        let prefix = format!("layer{}.{index}.", stage + 1);
        let stride = if stage > 0 && index == 0 { 2 } else { 1 };
        let (inputs, input_side) = (
            before.moments.len(),
            before.convolution.window.output_side(),
        );
        let (outputs, side) = (inputs * stride, input_side / stride);
        let first = Layer::take(
            weights,
            (&prefix, 1),
            [outputs, inputs],
            (input_side, stride),
        )?;
        let mut second = Layer::take(weights, (&prefix, 2), [outputs; 2], (side, 1))?;

        // The shortcut has no weights: it puts its channels in the middle of the outputs.
        let mut ones = vec![0.0; outputs * inputs];
        for (input, moments) in before.moments.iter().enumerate() {
            let output = input + (outputs - inputs) / 2;
            ones[output * inputs + input] = 1.0;
            second.moments[output].mean += moments.mean.max(0.0);
            second.moments[output].variance += moments.variance;
        }
        let window = Window {
            input_side,
            kernel: 1,
            stride,
            padding: 0,
        };
        let shortcut = Convolution {
            window,
            weights: ones,
            biases: vec![0.0; outputs],
        };
        Ok(Self {
            stage,
            first,
            second,
            shortcut,
        })
    }
}

impl Layers {
    pub fn take(mut weights: Weights, side: usize) -> Result<Self, Diagnostic> {
        let leading = |name| {
            weights
                .shape(name)
                .map(|shape| shape.first().copied().unwrap_or(0))
        };
        let (width, classes) = (leading("conv1.weight")?, leading("linear.weight")?);
        if !width.is_power_of_two() || width < 4 || !(1..=2 * width).contains(&classes) {
            return Err(weights
                .refuse(format!("the network has {width} channels and {classes} classes"))
                .help("the channels must be a power of two, at least 4, and at least half the classes"));
        }
        let stem = Layer::take(&mut weights, ("", 1), [width, COLOURS], (side, 1))?;
        let mut blocks: Vec<Block> = Vec::new();
        for stage in 0..STAGES {
            for index in 0.. {
                let kernels = format!("layer{}.{index}.conv1.weight", stage + 1);
                if index > 0 && weights.shape(&kernels).is_err() {
                    break;
                }
                let before = blocks.last().map_or(&stem, |block| &block.second);
                blocks.push(Block::take(&mut weights, (stage, index), before)?);
            }
        }
        let (channels, side) = (width << (STAGES - 1), side >> (STAGES - 1));
        let (linear, area) = (
            weights.take("linear.weight", &[classes, channels])?,
            side * side,
        );
        let means = linear
            .iter()
            .flat_map(|weight| vec![weight / area as f64; area]);
        let head = Convolution {
            window: Window::covering(side),
            weights: means.collect(),
            biases: weights.take("linear.bias", &[classes])?,
        };
        weights.finish().map(|()| Self { stem, blocks, head })
    }
}

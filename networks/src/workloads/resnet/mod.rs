//! The residual networks of He, Zhang, Ren and Sun for CIFAR-10, such as ResNet-20.

mod circuit;
mod layers;
mod layout;
mod relu;

use keyloom_ckks::Params;
use keyloom_compiler::Program;
use keyloom_input::Diagnostic;

use self::layers::{COLOURS, Layer, Layers};
use self::layout::Planes;
use super::{Approximation, Network, intensities};
use crate::Slots;
use crate::datasets::Weights;

const INPUT: &str = "image";
/// The mean and standard deviation that each colour was normalised by in training.
const NORMALISATION: [(f64, f64); COLOURS] = [(0.485, 0.229), (0.456, 0.224), (0.406, 0.225)];
/// A value may reach this share of its ReLU's range, which leaves room for noise.
const LARGEST_SHARE: f64 = 0.99;

/// Which of the network's ReLUs.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    First,
    InBlock,
    AfterBlock,
}

/// Three stages of residual blocks, whose shortcuts have no weights.
///
/// On ciphertexts, each ReLU is a polynomial, which holds only within a range. The ranges come from
/// the statistics in the batch normalisations, so no images are needed to find them.
pub struct ResNet {
    layers: Layers,
    planes: Planes,
    deviations: f64,
}

impl ResNet {
    /// How many standard deviations a ReLU's range usually reaches beyond its input's mean.
    pub const DEVIATIONS: f64 = 14.0;

    /// For square images of that side. The tensors are `conv1.weight`, `bn1.*`, `layer1.0.conv1.weight`
    /// and so on, up to `linear.*`. A wider range admits more images, and is less precise.
    pub fn new(weights: Weights, side: usize, deviations: f64) -> Result<Self, Diagnostic> {
        if !side.is_power_of_two() || !(8..=256).contains(&side) {
            return Err(Diagnostic::new(format!(
                "the images' side is {side}, and must be a power of two from 8 to 256"
            )));
        }
        if !(1.0..=1000.0).contains(&deviations) {
            return Err(Diagnostic::new(format!(
                "the range is {deviations} standard deviations, and must be from 1 to 1000"
            )));
        }
        let layers = Layers::take(weights, side)?;
        let count = 2 * layers.stem.convolution.outputs();
        Ok(Self {
            layers,
            planes: Planes { side, count },
            deviations,
        })
    }

    fn normalise(&self, image: &[u8]) -> Result<Vec<f64>, Diagnostic> {
        let area = self.planes.side.pow(2);
        let pixels = intensities(image, COLOURS * area)?;
        let colours = pixels.chunks(area).zip(NORMALISATION);
        let normalised = colours
            .flat_map(|(map, (mean, deviation))| map.iter().map(move |x| (x - mean) / deviation));
        Ok(normalised.collect())
    }

    /// `relu` is given the input of each ReLU, to replace by its output.
    fn forward(&self, pixels: &[f64], mut relu: impl FnMut(Place, &Layer, &mut [f64])) -> Vec<f64> {
        let mut activate = |place, layer: &Layer, x: &[f64], shortcut: Vec<f64>| {
            let mut sums = layer.convolution.apply(x);
            sums.iter_mut()
                .zip(shortcut)
                .for_each(|(sum, term)| *sum += term);
            relu(place, layer, &mut sums);
            sums
        };
        let mut x = activate(Place::First, &self.layers.stem, pixels, Vec::new());
        for block in &self.layers.blocks {
            let y = activate(Place::InBlock, &block.first, &x, Vec::new());
            x = activate(
                Place::AfterBlock,
                &block.second,
                &y,
                block.shortcut.apply(&x),
            );
        }
        self.layers.head.apply(&x)
    }

    /// Past its range a polynomial grows so fast that every slot is lost.
    fn check_ranges(&self, pixels: &[f64]) -> Result<(), Diagnostic> {
        let mut worst = (0.0, String::new());
        self.forward(pixels, |_, layer, sums| {
            let ranges = layer.ranges(self.deviations);
            let maps = sums.chunks(sums.len() / ranges.len()).zip(ranges);
            let shares = maps.flat_map(|(map, range)| map.iter().map(move |sum| sum.abs() / range));
            let share = shares.fold(0.0, f64::max);
            if share > worst.0 {
                worst = (share, layer.name.clone());
            }
            rectify(sums);
        });
        let (share, layer) = worst;
        if share < LARGEST_SHARE {
            return Ok(());
        }
        Err(Diagnostic::new(format!(
            "the image takes the ReLU after `{layer}` to {:.0}% of its range",
            100.0 * share
        ))
        .help(format!(
            "widen the ranges, at some cost in precision: try --range {:.0}",
            (1.1 * share * self.deviations).ceil()
        )))
    }
}

impl Network for ResNet {
    fn program(&self, params: &Params) -> Result<Program, Diagnostic> {
        circuit::build(self, params)
    }

    fn pack(&self, _: &Params, image: &[u8]) -> Result<Slots, Diagnostic> {
        let pixels = self.normalise(image)?;
        self.check_ranges(&pixels)?;
        let slots = self.planes.image().arrange(&pixels);
        Ok(Slots::from([(INPUT.to_owned(), slots)]))
    }

    fn unpack(&self, slots: &[f64]) -> Vec<f64> {
        let firsts = slots.iter().copied().step_by(self.planes.side.pow(2));
        firsts.take(self.layers.head.outputs()).collect()
    }

    fn plain(&self, image: &[u8]) -> Result<Vec<f64>, Diagnostic> {
        Ok(self.forward(&self.normalise(image)?, |_, _, sums| rectify(sums)))
    }

    fn polynomial(
        &self,
        params: &Params,
        image: &[u8],
    ) -> Result<Option<Approximation>, Diagnostic> {
        let series = circuit::relu_depths(self, params)?.map(relu::magnitude_series);
        let (bootstrap, slope) = Program::bootstrap_curve(params).expect("the set bootstraps");
        let mut is_in_range = true;
        let logits = self.forward(&self.normalise(image)?, |place, layer, sums| {
            let ranges = layer.ranges(self.deviations);
            for (map, mut unit) in sums.chunks_mut(sums.len() / ranges.len()).zip(ranges) {
                map.iter_mut().for_each(|x| *x /= unit);
                is_in_range &= map.iter().all(|x| x.abs() < LARGEST_SHARE);
                if place == Place::AfterBlock {
                    map.iter_mut().for_each(|x| *x = bootstrap(*x));
                    unit /= slope;
                }
                relu::apply(&series[place as usize], map);
                map.iter_mut().for_each(|x| *x *= unit);
            }
        });
        let logits = is_in_range.then_some(logits);
        Ok(Some(Approximation { logits }))
    }
}

fn rectify(values: &mut [f64]) {
    values.iter_mut().for_each(|x| *x = x.max(0.0));
}

//! ResNet on ciphertexts, with one bootstrap for each residual block.
//!
//! Every channel is counted in units of its range, so that polynomials and bootstraps see [-1, 1].

use keyloom_ckks::{Level, Params};
use keyloom_compiler::{Plain, Program, Shape, Value};
use keyloom_input::Diagnostic;

use super::layers::{Block, COLOURS};
use super::layout::Layout;
use super::relu::magnitude_series;
use super::{INPUT, ResNet};
use crate::workloads::LOGITS;
use crate::workloads::convolution::Convolution;
use crate::workloads::diagonals::{fold, unscaled};

/// A block's two convolutions, and the mask between them.
const LINEAR_DEPTH: usize = 3;
/// Less than this misses the logits by more than a half, and more gains little.
const RELU_DEPTHS: [usize; 2] = [7, 8];

/// Feature maps in a ciphertext, and the unit of each channel.
struct Maps {
    value: Value,
    layout: Layout,
    units: Vec<f64>,
}

struct Circuit<'a> {
    network: &'a ResNet,
    program: Program,
}

pub(super) fn build(network: &ResNet, params: &Params) -> Result<Program, Diagnostic> {
    let [stem, inner, outer] = relu_depths(network, params)?;
    let (planes, layers) = (network.planes, &network.layers);
    let mut program = Program::new(params);
    let image = Maps {
        value: program.input(INPUT)?,
        layout: planes.image(),
        units: vec![1.0; COLOURS],
    };
    let mut circuit = Circuit { network, program };

    let units = layers.stem.ranges(network.deviations);
    let x = circuit.convolve(
        &[(&layers.stem.convolution, &image)],
        planes.periodic(0),
        units,
    )?;
    let mut x = circuit.relu(x, stem)?;
    let (_, slope) = Program::bootstrap_curve(params).expect("the set bootstraps");
    for block in &layers.blocks {
        x = circuit.block(block, &x, inner)?;
        // The later stages repeat sooner, but a single size lets all share keys and plaintexts.
        x.value = circuit
            .program
            .bootstrap_real(x.value, planes.slots() / 2)?;
        // Most values are small, so the bootstrap's slope at 0 is the one to undo.
        x.units.iter_mut().for_each(|unit| *unit /= slope);
        x = circuit.relu(x, outer)?;
    }

    x.value = circuit.lower(x.value, Level(2))?;
    let units = vec![1.0; layers.head.outputs()];
    let logits = circuit.convolve(&[(&layers.head, &x)], planes.logits(), units)?;
    circuit.program.output(LOGITS, logits.value)?;
    Ok(circuit.program)
}

/// The levels for the first ReLU, for the one inside a block, and for the one after it, whose range is wider.
pub(super) fn relu_depths(network: &ResNet, params: &Params) -> Result<[usize; 3], Diagnostic> {
    let ([least, most], slots) = (RELU_DEPTHS, network.planes.slots());
    let fresh = Shape::fresh(params).level.0;
    let levels = params
        .bootstrap()
        .map_or(0, |layout| fresh - layout.input_level().0);
    let spare = levels.saturating_sub(LINEAR_DEPTH);
    if spare >= 2 * least && params.slots() == slots {
        let [inner, outer] = [spare / 2, spare.div_ceil(2)].map(|depth| depth.min(most));
        return Ok([outer - 1, inner, outer]);
    }
    Err(Diagnostic::new(format!(
        "this ResNet needs exactly {slots} slots and at least {} levels after a bootstrap, and `{}` has {} and {levels}",
        2 * least + LINEAR_DEPTH,
        params.name(),
        params.slots(),
    ))
    .help("ResNet-20 takes the preset `resnet-fast` or `resnet`"))
}

impl Circuit<'_> {
    /// All of a block but its last ReLU.
    fn block(&mut self, block: &Block, x: &Maps, relu_depth: usize) -> Result<Maps, Diagnostic> {
        let ResNet {
            planes, deviations, ..
        } = *self.network;
        let (first, second) = (&block.first, &block.second);
        let layout = planes.spread(block.stage);
        let mut y = self.convolve(&[(&first.convolution, x)], layout, first.ranges(deviations))?;
        y.value = self.copy_first(&y)?;
        let y = self.relu(y, relu_depth)?;
        let sources = [(&second.convolution, &y), (&block.shortcut, x)];
        self.convolve(
            &sources,
            planes.periodic(block.stage),
            second.ranges(deviations),
        )
    }

    /// The sum of these convolutions, with the biases of the first, one level below its input.
    fn convolve(
        &mut self,
        sources: &[(&Convolution, &Maps)],
        layout: Layout,
        units: Vec<f64>,
    ) -> Result<Maps, Diagnostic> {
        self.program.set_stage(Some("convolutions"));
        let (level, mut sum) = (sources[0].1.value.level(), None);
        let mut biases = None;
        for (convolution, x) in sources {
            let convolution = convolution.in_units(&x.units, &units);
            let value = self.lower(x.value, level)?;
            let products = x.layout.products(&convolution, &layout);
            let products = products.times(&mut self.program, value)?;
            sum = Some(sum.map_or(Ok(products), |sum| self.program.add(products, sum))?);
            biases.get_or_insert_with(|| layout.arrange(&convolution.offsets()));
        }
        let (sum, biases) = sum.zip(biases).expect("there is a source");
        let sum = self.program.rescale(sum)?;
        let conjugate = self.program.conjugate(sum)?;
        let sum = self.program.add(sum, conjugate)?;
        let sum = fold(&mut self.program, sum, layout.copy_steps())?;
        Ok(Maps {
            value: self.program.add(sum, &biases[..])?,
            layout,
            units,
        })
    }

    /// Replaces the other copies by the first.
    fn copy_first(&mut self, x: &Maps) -> Result<Value, Diagnostic> {
        let shape = unscaled(self.program.params(), x.value.level());
        let mask = Plain::from_iter(x.layout.mask());
        let first = self.program.weighted_sum(&[(x.value, mask)], shape)?;
        let first = self.program.rescale(first)?;
        fold(
            &mut self.program,
            first,
            x.layout.copy_steps().map(|step| -step),
        )
    }

    /// `x + |x|`, in units that are half as large.
    fn relu(&mut self, x: Maps, depth: usize) -> Result<Maps, Diagnostic> {
        self.program.set_stage(Some("ReLUs"));
        let program = &mut self.program;
        let doubled = program.add(x.value, x.value)?;
        let t2 = program.mul_rescale(x.value, doubled)?;
        let t2 = program.sub(t2, 1.0)?;
        let magnitude = program.polynomial(t2, &magnitude_series(depth))?;

        // The square has moved the scale a little, and `x` must follow.
        let level = Level(magnitude.level().0 + 1);
        let scale = magnitude.scale() * program.params().wide_q()[level.0] as f64;
        let linear =
            program.weighted_sum(&[(x.value, Plain::from(1.0))], Shape { level, scale })?;
        let linear = program.rescale(linear)?;
        Ok(Maps {
            value: program.add(magnitude, linear)?,
            units: x.units.iter().map(|unit| unit / 2.0).collect(),
            layout: x.layout,
        })
    }

    fn lower(&mut self, x: Value, level: Level) -> Result<Value, Diagnostic> {
        if x.level() <= level {
            return Ok(x);
        }
        let scale = x.scale();
        self.program
            .weighted_sum(&[(x, Plain::from(1.0))], Shape { level, scale })
    }
}

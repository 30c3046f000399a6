//! Convolutions. A dense layer is one whose kernel covers its input.

/// A place in a stack of square maps.
#[derive(Clone, Copy, Debug)]
pub(super) struct Point {
    pub channel: usize,
    pub row: usize,
    pub column: usize,
}

impl Point {
    /// Its place when maps of that side are laid end to end.
    pub fn index(self, side: usize) -> usize {
        (self.channel * side + self.row) * side + self.column
    }
}

/// `output[to] += weight * input[from]`.
pub(super) struct Term {
    pub to: Point,
    pub from: Point,
    /// The place of the weight in its kernel.
    pub tap: usize,
    pub weight: f64,
}

/// How a kernel moves over a square map.
#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    pub input_side: usize,
    pub kernel: usize,
    pub stride: usize,
    pub padding: usize,
}

impl Window {
    pub fn covering(side: usize) -> Self {
        Self {
            input_side: side,
            kernel: side,
            stride: 1,
            padding: 0,
        }
    }

    pub fn output_side(self) -> usize {
        (self.input_side + 2 * self.padding - self.kernel) / self.stride + 1
    }

    /// The output and input coordinates that one coordinate of the kernel joins.
    fn pairs(self, tap: usize) -> impl Iterator<Item = (usize, usize)> {
        (0..self.output_side()).filter_map(move |to| {
            let from = (to * self.stride + tap).checked_sub(self.padding)?;
            (from < self.input_side).then_some((to, from))
        })
    }
}

#[derive(Clone, Debug)]
pub(super) struct Convolution {
    pub window: Window,
    /// By output channel, input channel, row and column.
    pub weights: Vec<f64>,
    pub biases: Vec<f64>,
}

impl Convolution {
    pub fn outputs(&self) -> usize {
        self.biases.len()
    }

    pub fn for_each_term(&self, mut visit: impl FnMut(Term)) {
        let (window, taps) = (self.window, self.window.kernel.pow(2));
        let inputs = self.weights.len() / taps / self.outputs();
        let pairs: Vec<Vec<_>> = (0..window.kernel)
            .map(|tap| window.pairs(tap).collect())
            .collect();
        let point = |channel, row, column| Point {
            channel,
            row,
            column,
        };
        let weights = self.weights.iter().copied().enumerate();
        for (index, weight) in weights.filter(|&(_, weight)| weight != 0.0) {
            let (output, input, tap) = (index / taps / inputs, index / taps % inputs, index % taps);
            for &(to_row, from_row) in &pairs[tap / window.kernel] {
                for &(to_column, from_column) in &pairs[tap % window.kernel] {
                    visit(Term {
                        to: point(output, to_row, to_column),
                        from: point(input, from_row, from_column),
                        tap,
                        weight,
                    });
                }
            }
        }
    }

    /// The bias of every output.
    pub fn offsets(&self) -> Vec<f64> {
        let area = self.window.output_side().pow(2);
        let maps = self.biases.iter().map(|&bias| vec![bias; area]);
        maps.flatten().collect()
    }

    /// Works on all the output channels of a pixel at once, which vectorises.
    pub fn apply(&self, input: &[f64]) -> Vec<f64> {
        let (window, outputs) = (self.window, self.outputs());
        let (input_side, side) = (window.input_side, window.output_side());
        let (taps, kernels) = (window.kernel.pow(2), self.weights.len() / outputs);
        let mut pixels = self.biases.repeat(side * side);
        for index in 0..kernels {
            let weights = self.weights[index..].iter().step_by(kernels);
            let weights: Vec<f64> = weights.copied().collect();
            let (map, tap) = (&input[index / taps * input_side.pow(2)..], index % taps);
            for (to_row, from_row) in window.pairs(tap / window.kernel) {
                for (to_column, from_column) in window.pairs(tap % window.kernel) {
                    let value = map[from_row * input_side + from_column];
                    let sums = &mut pixels[(to_row * side + to_column) * outputs..];
                    for (sum, weight) in sums.iter_mut().zip(&weights) {
                        *sum += weight * value;
                    }
                }
            }
        }
        let map = |channel| pixels[channel..].iter().step_by(outputs).copied();
        (0..outputs).flat_map(map).collect()
    }

    /// The same map, where each channel of the input and of the output is counted in its own unit.
    pub fn in_units(&self, inputs: &[f64], outputs: &[f64]) -> Self {
        let kernels = self.weights.chunks(self.window.kernel.pow(2)).enumerate();
        let weights = kernels.flat_map(|(index, kernel)| {
            let factor = inputs[index % inputs.len()] / outputs[index / inputs.len()];
            kernel.iter().map(move |weight| weight * factor)
        });
        let biases = self.biases.iter().zip(outputs);
        Self {
            window: self.window,
            weights: weights.collect(),
            biases: biases.map(|(bias, unit)| bias / unit).collect(),
        }
    }
}

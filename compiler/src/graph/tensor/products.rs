//! Matrix products, convolutions and pools of tensors.

use std::sync::Arc;

use keyloom_ckks::Complex64;
use keyloom_input::Diagnostic;

use super::{Built, Index, Linear, Map, Sparse, Table, attempt, broadcast_shapes};
use crate::graph::Formula;
use crate::graph::formula::Kind;
use crate::graph::operation::MATCH_THE_SIDES;
use crate::layout::{MOST_VALUES, NONE, size_of_shape};

/// The most entries in the matrix of a convolution, which take 1.5 GiB.
const MOST_ENTRIES: usize = 1 << 27;

/// How a kernel moves over an image. Each pair is for the height and then the width, as in PyTorch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Window {
    /// How far it moves at a time.
    pub stride: [usize; 2],
    /// How far it reaches beyond each edge.
    pub padding: [usize; 2],
    /// The distance between its taps.
    pub dilation: [usize; 2],
}

impl Default for Window {
    fn default() -> Self {
        Self {
            stride: [1; 2],
            padding: [0; 2],
            dilation: [1; 2],
        }
    }
}

/// A window's positions along one side of an image.
struct Side {
    length: usize,
    outputs: usize,
    kernel: usize,
    stride: usize,
    padding: usize,
    dilation: usize,
}

impl Side {
    fn pair(image: &[usize], kernel: [usize; 2], window: Window) -> Result<[Self; 2], Diagnostic> {
        let &[.., _, height, width] = image else {
            return Err(Diagnostic::new(format!(
                "an image has channels, a height and a width, and this has the shape {image:?}"
            )));
        };
        let side = |axis: usize, length: usize| {
            let (kernel, stride, padding, dilation) = (
                kernel[axis],
                window.stride[axis],
                window.padding[axis],
                window.dilation[axis],
            );
            let is_sensible = [kernel, stride, dilation, padding.max(1)]
                .iter()
                .all(|count| (1..=MOST_VALUES).contains(count));
            let spare = is_sensible
                .then(|| (length + 2 * padding).checked_sub(dilation * (kernel - 1) + 1))??;
            Some(Self {
                length,
                outputs: spare / stride + 1,
                kernel,
                stride,
                padding,
                dilation,
            })
        };
        let sides = side(0, height).zip(side(1, width)).map(<[_; 2]>::from);
        sides.ok_or_else(|| {
            Diagnostic::new(format!("a kernel of {kernel:?} doesn't fit an image of {height} by {width}"))
                .help("the kernel, the stride and the dilation must be at least 1, and the dilated kernel must fit in the padded image")
        })
    }

    /// The taps that fall inside the image at one position, and where they fall.
    fn taps(&self, output: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
        let inside = move |tap: usize| {
            (output * self.stride + tap * self.dilation)
                .checked_sub(self.padding)
                .filter(|&at| at < self.length)
        };
        (0..self.kernel).filter_map(move |tap| Some((tap, inside(tap)?)))
    }
}

impl Formula {
    /// A sparse matrix in the clear, for `@`. Entries at one row and column add up.
    pub fn sparse(
        height: usize,
        width: usize,
        entries: impl IntoIterator<Item = (usize, usize, f64)>,
    ) -> Self {
        attempt(|| {
            size_of_shape(&[height]).and(size_of_shape(&[width]))?;
            let entries: Vec<_> = entries.into_iter().collect();
            if !entries
                .iter()
                .all(|&(row, column, weight)| row < height && column < width && weight.is_finite())
            {
                return Err(Diagnostic::new(format!(
                    "an entry of the {height} by {width} matrix lies outside it, or is not finite"
                )));
            }
            Ok(Self(Kind::Sparse(
                Sparse::from_entries(height, width, entries).into(),
            )))
        })
    }

    /// PyTorch's `conv2d`, for an image of `[channels, height, width]` or a batch of them.
    ///
    /// The `weights` are in the clear, with the shape `[outputs, channels / groups, height, width]`.
    #[must_use]
    pub fn conv2d(&self, weights: &Self, window: Window, groups: usize) -> Self {
        attempt(|| {
            let (image, shape) = (self.known_shape()?, weights.known_shape()?);
            let (&[outputs, inputs, height, width], Some(weights)) =
                (&shape[..], weights.flat_constant())
            else {
                return Err(Diagnostic::new(format!(
                    "a convolution's weights must be in the clear and have four axes, and these are {}",
                    weights.describe()
                )));
            };
            let sides = Side::pair(&image, [height, width], window)?;
            let channels = image[image.len() - 3];
            if inputs.saturating_mul(groups) != channels || !outputs.is_multiple_of(groups) {
                return Err(Diagnostic::new(format!(
                    "weights of the shape {shape:?} in {groups} groups don't go with an image of {channels} channels"
                )));
            }
            let weights = real(weights.values())?;
            self.slide(
                &sides,
                [outputs, inputs, groups],
                |output, input, tap, _| weights[(output * inputs + input) * height * width + tap],
            )
        })
    }

    /// PyTorch's `avg_pool2d`. With `counts_padding`, the zeros beyond the edges count towards each mean.
    #[must_use]
    pub fn avg_pool2d(&self, kernel: [usize; 2], window: Window, counts_padding: bool) -> Self {
        attempt(|| {
            let image = self.known_shape()?;
            let sides = pool_sides(&image, kernel, window)?;
            let channels = image[image.len() - 3];
            self.slide(&sides, [channels, 1, channels], |_, _, _, inside| {
                1.0 / if counts_padding {
                    kernel[0] * kernel[1]
                } else {
                    inside
                } as f64
            })
        })
    }

    /// PyTorch's `max_pool2d`, by rounds of [`Formula::maximum`]. Each round may be off by `error`.
    #[must_use]
    pub fn max_pool2d(&self, kernel: [usize; 2], window: Window, error: Option<f64>) -> Self {
        attempt(|| {
            let (image, mut pooled) = (self.known_shape()?, self.clone());
            for (axis, side) in
                (image.len().saturating_sub(2)..).zip(pool_sides(&image, kernel, window)?)
            {
                // A tap beyond the edge takes one that is inside, which changes no maximum.
                let at = |tap: usize, output: usize| {
                    Some(
                        side.taps(output)
                            .min_by_key(|(inside, _)| inside.abs_diff(tap))?
                            .1 as i64,
                    )
                };
                let view = |tap| {
                    Some(
                        pooled.along(
                            axis,
                            Index::Each(
                                (0..side.outputs)
                                    .map(|output| at(tap, output))
                                    .collect::<Option<_>>()?,
                            ),
                        ),
                    )
                };
                let views: Option<Vec<Self>> = (0..side.kernel).map(view).collect();
                let mut views = views.ok_or_else(|| {
                    Diagnostic::new("a window of this pool lies wholly outside the image")
                })?;
                while views.len() > 1 {
                    views = views
                        .chunks(2)
                        .map(|pair| {
                            pair.get(1)
                                .map_or(pair[0].clone(), |second| pair[0].maximum(second, error))
                        })
                        .collect();
                }
                pooled = views.remove(0);
            }
            Ok(pooled)
        })
    }

    /// `weight` gets the output channel, the input channel within its group, the tap, and how many taps are inside the image.
    fn slide(
        &self,
        [rows, columns]: &[Side; 2],
        [outputs, inputs, groups]: [usize; 3],
        weight: impl Fn(usize, usize, usize, usize) -> f64,
    ) -> Built {
        let (mut shape, area) = (self.known_shape()?, rows.length * columns.length);
        shape.splice(shape.len() - 3.., [outputs, rows.outputs, columns.outputs]);
        size_of_shape(&shape)?;
        let entries = [
            outputs,
            rows.outputs,
            columns.outputs,
            inputs,
            rows.kernel,
            columns.kernel,
        ]
        .into_iter()
        .fold(1, usize::saturating_mul);
        if entries > MOST_ENTRIES {
            return Err(Diagnostic::new(format!(
                "this takes {entries} products for one image, and the limit is {MOST_ENTRIES}"
            )));
        }
        let pixels = || {
            (0..rows.outputs).flat_map(|row| (0..columns.outputs).map(move |column| (row, column)))
        };
        let mut matrix = Sparse::new(inputs * groups * area);
        for output in 0..outputs {
            let first = output / (outputs / groups) * inputs;
            for (row, column) in pixels() {
                let across = |(down, y): (usize, usize)| {
                    columns
                        .taps(column)
                        .map(move |(tap, x)| (down * columns.kernel + tap, y * columns.length + x))
                };
                let taps: Vec<(usize, usize)> = rows.taps(row).flat_map(across).collect();
                let terms = (0..inputs)
                    .flat_map(|input| taps.iter().map(move |&(tap, pixel)| (input, tap, pixel)));
                matrix.push_row(terms.map(|(input, tap, pixel)| {
                    (
                        (first + input) * area + pixel,
                        weight(output, input, tap, taps.len()),
                    )
                }));
            }
        }
        let anchor =
            |(row, column): (usize, usize)| match (row * rows.stride, column * columns.stride) {
                (y, x) if y < rows.length && x < columns.length => (y * columns.length + x) as u32,
                _ => NONE,
            };
        self.map(Map::Linear(Linear {
            matrix: matrix.into(),
            inner: 1,
            area,
            anchors: pixels().map(anchor).collect(),
            shape,
        }))
    }

    /// NumPy's `matmul`.
    pub(in crate::graph) fn tensor_product(&self, other: &Self) -> Built {
        let (left, right) = (self.known_shape()?, other.known_shape()?);
        let inner = right
            .len()
            .checked_sub(2)
            .or(right.len().checked_sub(1))
            .map(|axis| right[axis]);
        if inner.is_none() || left.last().copied() != inner {
            return Err(Diagnostic::new(format!(
                "`@` can't multiply the shapes {left:?} and {right:?}"
            ))
            .help(MATCH_THE_SIDES));
        }
        // A vector is a row on the left and a column on the right, and that axis is gone from the result.
        let (rows, columns) = (
            left.iter().rev().nth(1).copied(),
            right.last().copied().filter(|_| right.len() > 1),
        );
        let batch = broadcast_shapes(
            &left[..left.len().saturating_sub(2)],
            &right[..right.len().saturating_sub(2)],
        )?;
        let shape: Vec<usize> = batch.into_iter().chain(rows).chain(columns).collect();
        let linear = |matrix, inner| {
            Map::Linear(Linear {
                matrix,
                inner,
                area: 1,
                anchors: vec![0],
                shape: shape.clone(),
            })
        };
        if let Some(matrix) = self.as_sparse(false)? {
            return other.map(linear(matrix, columns.unwrap_or(1)));
        }
        if let Some(matrix) = other.as_sparse(true)? {
            return self.map(linear(matrix, 1));
        }
        // Otherwise every product gets a slot, in a tensor of [.., rows, inner, columns].
        let right = if right.len() == 1 {
            vec![right[0], 1]
        } else {
            right
        };
        let (batch, matrix) = right.split_at(right.len() - 2);
        let a = self.gather(Table::identity(&[&left[..], &[1]].concat()))?;
        let b = other.gather(Table::identity(&[batch, &[1], matrix].concat()))?;
        (a * b)
            .sum_over(Some(&[-2]), false)
            .known()?
            .gather(Table::identity(&shape))
    }

    fn known(self) -> Built {
        self.check().map(|()| self)
    }

    /// A vector or a matrix in the clear, with a row for each value that it gives from the left or from the right.
    fn as_sparse(&self, is_on_the_right: bool) -> Result<Option<Arc<Sparse>>, Diagnostic> {
        let from_rows = |rows: &[&[Complex64]]| {
            let mut matrix = Sparse::new(rows[0].len());
            rows.iter()
                .try_for_each(|row| {
                    real(row).map(|row| matrix.push_row(row.into_iter().enumerate()))
                })
                .map(|()| Arc::new(matrix))
        };
        let matrix = match &self.0 {
            Kind::Clear(clear) => return from_rows(&[clear.values()]).map(Some),
            Kind::Matrix(rows) => from_rows(&rows.iter().map(Vec::as_slice).collect::<Vec<_>>())?,
            Kind::Sparse(matrix) => matrix.clone(),
            _ => return Ok(None),
        };
        Ok(Some(if is_on_the_right {
            matrix.transposed().into()
        } else {
            matrix
        }))
    }
}

fn pool_sides(
    image: &[usize],
    kernel: [usize; 2],
    window: Window,
) -> Result<[Side; 2], Diagnostic> {
    if (0..2).any(|axis| window.padding[axis] > kernel[axis] / 2) {
        return Err(Diagnostic::new(
            "a pool's padding can be at most half its kernel",
        ));
    }
    Side::pair(image, kernel, window)
}

fn real(values: &[Complex64]) -> Result<Vec<f64>, Diagnostic> {
    let parts: Option<Vec<f64>> = values
        .iter()
        .map(|value| (value.im == 0.0).then_some(value.re))
        .collect();
    parts.ok_or_else(|| {
        Diagnostic::new("a tensor's matrix or kernel must be real")
            .help("multiply by its real and its imaginary part in turn")
    })
}

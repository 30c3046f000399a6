//! Sums along axes, and what is built on them.

use keyloom_input::Diagnostic;

use super::{Index, Map, Table, attempt, distinct_axes};
use crate::graph::{Formula, Function};
use crate::layout::size_of_shape;

/// With no axes, these take all of them. With `keep_axes`, each of those stays with a length of 1.
impl Formula {
    /// The total along these axes.
    #[must_use]
    pub fn sum_over(&self, axes: Option<&[i64]>, keep_axes: bool) -> Self {
        attempt(|| {
            let (shape, axes) = self.shape_and_axes(axes)?;
            let kept = reduced(&shape, &axes, true);
            let mut table = Table::identity(&kept);
            axes.iter()
                .for_each(|&axis| table.0[axis] = vec![0; shape[axis]]);
            self.map(Map::Sum(table, reduced(&shape, &axes, keep_axes)))
        })
    }

    /// The mean along these axes.
    #[must_use]
    pub fn mean_over(&self, axes: Option<&[i64]>, keep_axes: bool) -> Self {
        attempt(|| Ok(self.sum_over(axes, keep_axes) / self.count(axes)? as f64))
    }

    /// The sum of the squared distances from the mean, over the count less `correction`.
    #[must_use]
    pub fn variance(&self, axes: Option<&[i64]>, keep_axes: bool, correction: usize) -> Self {
        attempt(|| {
            let squares = (self - self.mean_over(axes, true)).pow(2.0);
            Ok(squares.sum_over(axes, keep_axes)
                / self.count(axes)?.saturating_sub(correction) as f64)
        })
    }

    /// The largest value along these axes, by rounds of [`Formula::maximum`]. Each round may be off by `error`.
    #[must_use]
    pub fn max_over(&self, axes: Option<&[i64]>, keep_axes: bool, error: Option<f64>) -> Self {
        attempt(|| {
            let ((shape, axes), mut largest) = (self.shape_and_axes(axes)?, self.clone());
            for &axis in &axes {
                let mut length = shape[axis] as i64;
                while length > 1 {
                    // With an odd length, the middle value meets itself.
                    let half = (length + 1) / 2;
                    let [first, second] = [0, length - half].map(|start| {
                        largest.along(axis, Index::Slice(Some(start), Some(start + half), None))
                    });
                    (largest, length) = (first.maximum(second, error), half);
                }
            }
            largest.gather(Table::identity(&reduced(&shape, &axes, keep_axes)))
        })
    }

    /// The position of the largest value along an axis, or with none in the flat tensor.
    ///
    /// It is right where each other value is smaller by at least `gap`, or equal and later. With no gap, it takes
    /// that of [`Formula::greater`] and warns, and no value may equal the largest.
    #[must_use]
    pub fn argmax(&self, axis: Option<i64>, keep_axes: bool, gap: Option<f64>) -> Self {
        attempt(|| {
            let (shape, axes) = self.shape_and_axes(axis.as_ref().map(std::slice::from_ref))?;
            let others = (0..shape.len()).filter(|other| !axes.contains(other));
            let order: Vec<i64> = others
                .chain(axes.iter().copied())
                .map(|axis| axis as i64)
                .collect();
            let count: usize = axes.iter().map(|&axis| shape[axis]).product();
            size_of_shape(&[shape.iter().product(), count])?;
            let rows = self.transpose(Some(&order)).reshape(&[-1, count as i64, 1]);
            // A value beats itself, and with a gap also its equals after it, by half of that.
            let range = self.range()?;
            let favour = |pair: usize| match (gap, pair / count <= pair % count) {
                (Some(gap), true) => gap / 2.0,
                (Some(gap), false) => -gap / 2.0,
                (None, _) if pair / count == pair % count => (range.end() - range.start()) / 64.0,
                (None, _) => 0.0,
            };
            let favour = Self::array(&[count, count], (0..count * count).map(favour));
            let lead = &rows - rows.transpose(Some(&[0, 2, 1])) + favour;
            let wins = lead
                .greater(0.0, gap.map(|gap| gap / 2.0))
                .sum_over(Some(&[2]), false);
            let is_largest = wins.greater(count as f64 - 0.5, Some(0.25));
            let position = (is_largest
                * Self::array(&[count], (0..count).map(|position| position as f64)))
            .sum_over(Some(&[1]), false);
            position.gather(Table::identity(&reduced(&shape, &axes, keep_axes)))
        })
    }

    /// `exp(x) / sum(exp(x))` along an axis. Both `exp` and the quotient are polynomials, so a narrow range matters.
    #[must_use]
    pub fn softmax(&self, axis: i64) -> Self {
        attempt(|| {
            let range = self.range()?;
            let powers = (self - range.start().midpoint(*range.end())).apply(Function::Exp, None);
            Ok((&powers / powers.sum_over(Some(&[axis]), true)).within(0.0..=1.0))
        })
    }

    /// `(x - mean) / sqrt(variance + epsilon)` over the last `axes` axes.
    ///
    /// The root is approximated over the variance's range. That starts at 0 unless `least_variance` promises more.
    #[must_use]
    pub fn layer_norm(&self, axes: usize, epsilon: f64, least_variance: f64) -> Self {
        attempt(|| {
            let axes = Vec::from_iter((1..=axes.min(64) as i64).map(|axis| -axis));
            let (centred, bound) = (
                self - self.mean_over(Some(&axes), true),
                (self.count(Some(&axes))? as f64).sqrt(),
            );
            // No values in a range have a variance above the square of its half.
            let range = self.range()?;
            let most = ((range.end() - range.start()) / 2.0)
                .powi(2)
                .max(least_variance);
            let variance = centred
                .pow(2.0)
                .mean_over(Some(&axes), true)
                .within(least_variance..=most);
            Ok(
                (centred * (variance + epsilon).apply(Function::Rsqrt, None))
                    .within(-bound..=bound),
            )
        })
    }

    pub(super) fn along(&self, axis: usize, index: Index) -> Self {
        self.index(&[vec![Index::Slice(None, None, None); axis], vec![index]].concat())
    }

    fn shape_and_axes(&self, axes: Option<&[i64]>) -> Result<(Vec<usize>, Vec<usize>), Diagnostic> {
        let shape = self.known_shape()?;
        let axes = axes.map_or(Ok((0..shape.len()).collect()), |axes| {
            distinct_axes(axes, &shape)
        })?;
        Ok((shape, axes))
    }

    fn count(&self, axes: Option<&[i64]>) -> Result<usize, Diagnostic> {
        let (shape, axes) = self.shape_and_axes(axes)?;
        Ok(axes.iter().map(|&axis| shape[axis]).product())
    }
}

fn reduced(shape: &[usize], axes: &[usize], keep_axes: bool) -> Vec<usize> {
    let length = |(axis, &length): (usize, &usize)| {
        if axes.contains(&axis) {
            keep_axes.then_some(1)
        } else {
            Some(length)
        }
    };
    shape.iter().enumerate().filter_map(length).collect()
}

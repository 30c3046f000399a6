//! The packings of a matrix product or a convolution.
//!
//! The pixels and the batch make up a *plane*, which keeps its slots. The channels lie a whole plane apart, so
//! the product needs a diagonal only for each tap and each distance between channels.

use keyloom_input::Diagnostic;

use super::diagonals::Source;
use super::{Packer, Part, packings};
use crate::graph::Linear;
use crate::layout::{NONE, Packing};

/// With fewer diagonals than this, one more copy of the operand saves less than its rotation costs.
const DIAGONALS_WORTH_A_COPY: usize = 32;

/// Splits the index of an operand or a result.
#[derive(Clone, Copy)]
struct Axes {
    channels: usize,
    area: usize,
    inner: usize,
    batch: usize,
}

impl Axes {
    fn new(rows: usize, area: usize, linear: &Linear) -> Self {
        let size: usize = linear.shape.iter().product();
        Self {
            channels: rows / area,
            area,
            inner: linear.inner,
            batch: size / linear.matrix.height(),
        }
    }

    fn index(self, channel: usize, pixel: usize, sample: usize) -> usize {
        ((sample / self.inner * self.channels + channel) * self.area + pixel) * self.inner
            + sample % self.inner
    }

    /// The channel, the pixel and the sample.
    fn split(self, index: usize) -> (usize, usize, usize) {
        let (rest, inner) = (index / self.inner, index % self.inner);
        let (rest, pixel) = (rest / self.area, rest % self.area);
        (
            rest % self.channels,
            pixel,
            rest / self.channels * self.inner + inner,
        )
    }
}

impl Packer<'_> {
    pub(super) fn linear(
        &mut self,
        operand: usize,
        linear: &Linear,
    ) -> Result<Vec<Part>, Diagnostic> {
        let from = Axes::new(linear.matrix.width, linear.area, linear);
        let to = Axes::new(linear.matrix.height(), linear.anchors.len(), linear);
        let chosen = self.tensors[operand]
            .is_free
            .then(|| for_product(from, to, self.slots));
        let mut parts = self.parts(operand, chosen)?;
        let (targets, plane) = beside(&parts, [from, to], &linear.anchors, self.slots);
        let period = packings::period(&targets);
        if let [part] = &parts[..] {
            parts = vec![self.with_copies(part, period, plane)];
        }
        let source = Source::new(&parts, period);
        let product = |packing: Packing| {
            Ok(Part {
                entry: self.product(&source, &packing, |index| linear.terms(index))?,
                packing,
            })
        };
        targets.into_iter().map(product).collect()
    }

    /// Fills an operand's spare slots with copies of it, each of which halves the diagonals.
    fn with_copies(&mut self, part: &Part, period: usize, plane: usize) -> Part {
        let (mut packing, mut shifts) = (part.packing.to_vec(), Vec::new());
        let mut span = packing
            .iter()
            .rposition(|&index| index != NONE)
            .map_or(1, |last| last + 1);
        // How far a value may be from the slot that needs it.
        let mut distance = period.min(span.next_power_of_two());
        loop {
            let shift = match span.next_power_of_two() {
                width if width < period && period / plane >= DIAGONALS_WORTH_A_COPY / 2 => width,
                _ if distance / plane >= DIAGONALS_WORTH_A_COPY => {
                    distance /= 2;
                    span.next_multiple_of(period) + distance
                }
                _ => break,
            };
            if shift + span > self.slots {
                break;
            }
            packing.copy_within(..span, shift);
            shifts.push(-(shift as i64));
            span += shift;
        }
        Part {
            packing: packing.into(),
            entry: self.fold(part.entry, shifts),
        }
    }
}

/// The packing of an operand that the client can pack in any way. Each repetition of the result gets a few
/// of its channels, again and again, and so takes only a few diagonals.
fn for_product(from: Axes, to: Axes, slots: usize) -> Vec<Packing> {
    let plane = packings::room(from.area * from.batch, slots);
    if plane >= slots {
        let position = |index| {
            let (channel, pixel, sample) = from.split(index);
            channel * plane + pixel * from.batch + sample
        };
        return packings::by_position(from.channels * from.area * from.batch, slots, position);
    }
    let rows = to.channels.next_power_of_two().min(slots / plane);
    let repetitions = slots / plane / rows;
    let share = from
        .channels
        .div_ceil(repetitions)
        .next_power_of_two()
        .min(rows);
    let used = from
        .channels
        .div_ceil(share)
        .next_power_of_two()
        .min(repetitions);
    let part = |first: usize| {
        let index = |slot: usize| {
            let (row, within) = (slot / plane, slot % plane);
            let channel = first + row % share + share * (row / rows % used);
            let is_used = channel < from.channels && within < from.area * from.batch;
            if is_used {
                from.index(channel, within / from.batch, within % from.batch) as u32
            } else {
                NONE
            }
        };
        (0..slots).map(index).collect()
    };
    (0..from.channels).step_by(share * used).map(part).collect()
}

/// The packing of the result, with each pixel where the operand's first channel has its anchor, and the size of its plane.
fn beside(
    parts: &[Part],
    [from, to]: [Axes; 2],
    anchors: &[u32],
    slots: usize,
) -> (Vec<Packing>, usize) {
    let mut first_channel = vec![usize::MAX; from.area * from.batch];
    for (position, &index) in parts
        .iter()
        .flat_map(|part| part.packing.iter())
        .enumerate()
        .filter(|(_, index)| **index != NONE)
    {
        if let (0, pixel, sample) = from.split(index as usize) {
            let known = &mut first_channel[pixel * from.batch + sample];
            *known = position.min(*known);
        }
    }
    let anchored = |within: usize| {
        let anchor = Some(anchors[within / to.batch]).filter(|&anchor| anchor != NONE)?;
        Some(first_channel[anchor as usize * to.batch + within % to.batch])
            .filter(|&position| position != usize::MAX)
    };
    let all = 0..to.area * to.batch;
    let mut positions = all
        .clone()
        .map(anchored)
        .collect::<Option<Vec<_>>>()
        .unwrap_or_default();
    if positions
        .iter()
        .collect::<std::collections::HashSet<_>>()
        .len()
        < all.len()
    {
        positions = all.collect();
    }
    let (first, last) = (
        *positions.iter().min().unwrap_or(&0),
        *positions.iter().max().unwrap_or(&0),
    );
    let plane = packings::room(last - first + 1, slots);
    let position = |index| {
        let (channel, pixel, sample) = to.split(index);
        channel * plane + positions[pixel * to.batch + sample] - first
    };
    (
        packings::by_position(to.channels * positions.len(), slots, position),
        plane,
    )
}

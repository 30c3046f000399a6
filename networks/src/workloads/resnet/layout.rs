//! Where feature maps lie in the slots, and convolutions as maps from one layout to another.
//!
//! A slot's index has the bits of a column, then of a row, then of a plane. A stride leaves pixels
//! where they were, so each stage frees one low bit of the row and one of the column. Of the bits
//! that no pixel needs, some number the channels, and the rest number copies of the whole.
//!
//! A convolution computes each product in just one copy of its output, and then adds the copies.
//! That takes few diagonals only if the input's copies lie along other bits than the output's, so a
//! residual block goes from the periodic layout to the spread one, and back.

use crate::workloads::convolution::{Convolution, Point};
use crate::workloads::diagonals::Diagonals;

/// The slots: twice as many planes as the first stage has channels, each the size of an image.
#[derive(Clone, Copy)]
pub(super) struct Planes {
    pub side: usize,
    pub count: usize,
}

pub(super) struct Layout {
    planes: Planes,
    stage: usize,
    /// The first slot of each channel.
    channels: Vec<usize>,
    /// The bits that number the copies.
    copies: usize,
}

impl Planes {
    pub fn slots(self) -> usize {
        self.count * self.area()
    }

    /// The copies follow each other, so one cyclic sum fills them all, and a bootstrap needs only one.
    pub fn periodic(self, stage: usize) -> Layout {
        let copies = self.slots() - (self.slots() >> (stage + 1));
        self.layout(stage, self.free_bits(stage) & !copies)
    }

    /// The copies lie in the lowest free bits. After a sum, only the first of them is right.
    pub fn spread(self, stage: usize) -> Layout {
        let copies: usize = bits(self.free_bits(stage)).take(stage + 1).sum();
        self.layout(stage, self.free_bits(stage) & !copies)
    }

    /// A quarter of the planes for each colour.
    pub fn image(self) -> Layout {
        self.layout(0, self.slots() - self.slots() / 4)
    }

    /// A plane for each class. Every slot in it counts as a copy.
    pub fn logits(self) -> Layout {
        self.layout(self.side.ilog2() as usize, self.slots() - self.area())
    }

    fn area(self) -> usize {
        self.side * self.side
    }

    fn free_bits(self, stage: usize) -> usize {
        self.slots() - self.area() + ((1 << stage) - 1) * (self.side + 1)
    }

    /// Channels count through the planes first, so that a shortcut's new channels stay in their planes.
    fn layout(self, stage: usize, channel_bits: usize) -> Layout {
        let within = channel_bits % self.area();
        Layout {
            planes: self,
            stage,
            channels: subset_sums(bits(channel_bits - within).chain(bits(within))),
            copies: self.free_bits(stage) & !channel_bits,
        }
    }
}

impl Layout {
    /// In the first copy.
    fn slot(&self, point: Point) -> usize {
        self.channels[point.channel] + ((point.row * self.planes.side + point.column) << self.stage)
    }

    /// The rotations that add up the copies.
    pub fn copy_steps(&self) -> impl Iterator<Item = i64> {
        bits(self.copies).map(|bit| bit as i64)
    }

    /// Puts maps that are laid end to end into every copy.
    pub fn arrange(&self, maps: &[f64]) -> Vec<f64> {
        let (side, copies) = (
            self.planes.side >> self.stage,
            subset_sums(bits(self.copies)),
        );
        let mut slots = vec![0.0; self.planes.slots()];
        for (index, &value) in maps.iter().enumerate() {
            let slot = self.slot(Point {
                channel: index / side / side,
                row: index / side % side,
                column: index % side,
            });
            copies.iter().for_each(|copy| slots[slot + copy] = value);
        }
        slots
    }

    /// Ones in the first copy, and zeros in the others.
    pub fn mask(&self) -> Vec<f64> {
        let slots = 0..self.planes.slots();
        slots
            .map(|slot| f64::from(slot & self.copies == 0))
            .collect()
    }

    /// The products of a convolution from this layout. Adding the conjugate, and then the copies of
    /// `output`, completes it.
    pub fn products(&self, convolution: &Convolution, output: &Layout) -> Diagonals {
        let (slots, area) = (self.planes.slots() as i64, self.planes.area() as i64);
        let period = self.period().min(output.period()) as i64;
        let output_repeats = output.period() as i64 == period;
        let mut diagonals = Diagonals::new(self.planes.slots());
        convolution.for_each_term(|term| {
            // Take the copies that are nearest to each other.
            let (from, to) = (self.slot(term.from), output.slot(term.to));
            let (from, to) = (
                (from | (to & self.copies)) as i64,
                (to | (from & output.copies)) as i64,
            );
            let within = (from & (area - 1)) - (to & (area - 1));
            let offset = ((from - to - within) & (period - 1)) + within;
            let slot = if output_repeats {
                (from - offset) & (slots - 1)
            } else {
                to
            };
            diagonals.add(slot as usize, offset, term.weight / 2.0);
        });
        diagonals.paired(period / 2)
    }

    fn period(&self) -> usize {
        let distinct = (self.planes.slots() - 1) & !self.copies;
        (distinct + 1).next_power_of_two()
    }
}

/// The powers of two in `mask`, from the lowest.
fn bits(mask: usize) -> impl Iterator<Item = usize> {
    (0..usize::BITS)
        .map(|bit| 1 << bit)
        .filter(move |bit| mask & bit != 0)
}

fn subset_sums(bits: impl Iterator<Item = usize>) -> Vec<usize> {
    bits.fold(vec![0], |sums, bit| {
        let with_bit = sums.iter().map(|sum| sum + bit);
        sums.iter().copied().chain(with_bit).collect()
    })
}

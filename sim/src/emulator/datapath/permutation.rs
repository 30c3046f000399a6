//! Where each value of a permutation's result comes from.

use std::collections::HashMap;
use std::sync::Arc;

use keyloom_machine::isa::Permute;

const MOST_CACHED: usize = 64;

/// A permutation apart from its rows.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Shape(Permute);

impl Shape {
    /// The slot and lane that end up at these.
    fn source(self, lane_bits: u32, slot: usize, lane: usize) -> (usize, usize) {
        let low = |number: usize, bits: u32| number & ((1 << bits) - 1);
        let (slot_bits, field_bits) = (u32::from(self.0.slot_bits), u32::from(self.0.field_bits));
        let (block, within) = (slot >> slot_bits, low(slot, slot_bits));
        if field_bits == 0 {
            // Position p holds the value at the root of unity to the power 2 reversed(p) + 1.
            let bits = u32::from(self.0.log_rows) + u32::from(!self.0.wide) + lane_bits;
            let reversed = |position: usize| position.reverse_bits() >> (usize::BITS - bits);
            let position = (block << lane_bits | lane) << slot_bits | within;
            let source = reversed(self.0.galois as usize * (2 * reversed(position) + 1) / 2);
            let slot = source >> (lane_bits + slot_bits) << slot_bits | low(source, slot_bits);
            return (slot, low(source >> slot_bits, lane_bits));
        }
        let (rest_bits, in_lane) = (
            slot_bits - field_bits,
            low(lane >> self.0.field_shift, field_bits),
        );
        let (within, in_slot) = match self.0.inverse {
            false => (
                in_lane << rest_bits | within >> field_bits,
                low(within, field_bits),
            ),
            true => (
                low(within, rest_bits) << field_bits | in_lane,
                within >> rest_bits,
            ),
        };
        (
            block << slot_bits | within,
            lane ^ (in_lane ^ in_slot) << self.0.field_shift,
        )
    }
}

/// For both halves of each word of a result, the half that it comes from. Both count group after group.
pub(super) struct Routes {
    lanes: usize,
    width: usize,
    cache: HashMap<Shape, Arc<[[u32; 2]]>>,
}

impl Routes {
    pub fn new(lanes: usize, width: usize) -> Self {
        Self {
            lanes,
            width,
            cache: HashMap::new(),
        }
    }

    pub fn of(&mut self, permute: Permute) -> Arc<[[u32; 2]]> {
        let Permute { log_rows, wide, .. } = permute;
        let shape = Shape(Permute {
            target: 0,
            source: 0,
            ..permute
        });
        if self.cache.len() == MOST_CACHED {
            self.cache.clear();
        }
        let (lanes, width) = (self.lanes, self.width);
        let word = |index: usize| {
            let (row, lane) = (
                index / width % (1 << log_rows),
                ((index / width) >> log_rows) * width + index % width,
            );
            [0, 1].map(|half| {
                let (slot, lane) =
                    shape.source(lanes.ilog2(), if wide { row } else { 2 * row + half }, lane);
                let (row, half) = if wide {
                    (slot, half)
                } else {
                    (slot / 2, slot % 2)
                };
                (2 * ((((lane / width) << log_rows) + row) * width + lane % width) + half) as u32
            })
        };
        let route = self.cache.entry(shape);
        route
            .or_insert_with(|| (0..lanes << log_rows).map(word).collect())
            .clone()
    }
}

pub(super) fn gather(source: &[u64], route: &[[u32; 2]], target: &mut [u64]) {
    let half = |index: u32| u64::from((source[index as usize / 2] >> (index % 2 * 32)) as u32);
    for (word, &[low, high]) in target.iter_mut().zip(route) {
        *word = half(low) | half(high) << 32;
    }
}

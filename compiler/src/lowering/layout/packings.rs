//! Ways to pack a tensor into slots, and the regularities that a packing has.

use crate::layout::{NONE, Packing};

/// The ciphertexts of a tensor whose value `index` lies at `position(index)`, counting through one ciphertext
/// after another. A tensor that needs less than one ciphertext is repeated to fill it.
pub(super) fn by_position(
    size: usize,
    slots: usize,
    position: impl Fn(usize) -> usize,
) -> Vec<Packing> {
    let mut parts = std::collections::BTreeMap::new();
    let mut last = 0;
    for index in 0..size {
        let position = position(index);
        parts
            .entry(position / slots)
            .or_insert_with(|| vec![NONE; slots])[position % slots] = index as u32;
        last = last.max(position);
    }
    let period = (last + 1).next_power_of_two().min(slots);
    parts
        .into_values()
        .map(|part| part[..period].repeat(slots / period).into())
        .collect()
}

/// The room for a run of values: a power of two within a ciphertext, and whole ciphertexts beyond.
pub(super) fn room(length: usize, slots: usize) -> usize {
    if length <= slots {
        length.next_power_of_two()
    } else {
        length.next_multiple_of(slots)
    }
}

/// The usual packing. The longest axis lies in neighbouring slots, so that tensors which share it line up.
///
/// The axes in `summed` come last instead, where a sum over them needs no mask, unless one of them is long.
pub(super) fn usual(shape: &[usize], summed: &[usize], slots: usize) -> Vec<Packing> {
    let mut order: Vec<usize> = (0..shape.len()).rev().collect();
    order.sort_by_key(|&axis| {
        (
            summed.contains(&axis) && shape[axis] < slots / 2,
            std::cmp::Reverse(shape[axis]),
        )
    });
    let (mut strides, mut stride) = (vec![0; shape.len()], 1);
    for axis in order {
        strides[axis] = stride;
        stride = room(stride * shape[axis], slots);
    }
    let position = |mut index: usize| {
        let mut position = 0;
        for (length, stride) in shape.iter().zip(&strides).rev() {
            position += index % length * stride;
            index /= length;
        }
        position
    };
    by_position(shape.iter().product(), slots, position)
}

/// The least power of two after which every one of these repeats.
pub(super) fn period(parts: &[Packing]) -> usize {
    let mut period = parts[0].len();
    while period > 1
        && parts
            .iter()
            .all(|part| part[..period / 2] == part[period / 2..period])
    {
        period /= 2;
    }
    period
}

/// The powers of two below a count of slots.
pub(super) fn strides(slots: usize) -> impl DoubleEndedIterator<Item = usize> {
    (0..slots.ilog2()).map(|bit| 1 << bit)
}

/// Whether slots that differ only in this bit hold the same.
pub(super) fn repeats_across(packing: &[u32], bit: usize) -> bool {
    (0..packing.len()).all(|slot| packing[slot] == packing[slot ^ bit])
}

/// What two slots can be merged to, if they hold the same or one is empty.
pub(super) fn merged(a: u32, b: u32) -> Option<u32> {
    (a == b || a.max(b) == NONE).then_some(a.min(b))
}

/// The packing with each slot that has this bit merged into the slot that hasn't, and whether any two were both in use.
pub(super) fn merged_across(packing: &[u32], bit: usize) -> Option<(Vec<u32>, bool)> {
    let slots = 0..packing.len();
    let merge = |slot: usize| {
        if slot & bit == 0 {
            merged(packing[slot], packing[slot | bit])
        } else {
            Some(NONE)
        }
    };
    let result = slots.clone().map(merge).collect::<Option<_>>()?;
    Some((
        result,
        slots
            .into_iter()
            .any(|slot| packing[slot] != NONE && packing[slot ^ bit] != NONE),
    ))
}

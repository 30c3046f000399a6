//! The slots of one memory. A limb takes one slot or, if it is wider than a ciphertext's, an aligned pair.

use crate::passes::Limb;

/// More than any sequence gains from. It bounds the searches below.
const MOST_SLOTS: u32 = 512;

#[derive(Clone, Copy, Default)]
struct Slot {
    holder: Option<Limb>,
    last_used: usize,
}

pub(super) struct Pool {
    first_row: u32,
    slot_rows: u32,
    slots: Vec<Slot>,
    pub free: u32,
    /// Whether limbs of one slot should leave pairs for larger ones.
    keeps_pairs: bool,
}

impl Pool {
    pub fn new(first_row: u32, slots: u32, slot_rows: u32, keeps_pairs: bool) -> Self {
        let free = slots.min(MOST_SLOTS) & !u32::from(keeps_pairs);
        Self {
            first_row,
            slot_rows,
            slots: vec![Slot::default(); free as usize],
            free,
            keeps_pairs,
        }
    }

    pub fn size(&self) -> u32 {
        self.slots.len() as u32
    }

    pub fn row(&self, slot: u32) -> u32 {
        self.first_row + slot * self.slot_rows
    }

    pub fn slot(&self, row: u32) -> u32 {
        (row - self.first_row) / self.slot_rows
    }

    /// The free place that has rested longest, whose next writer is least likely to wait for a reader.
    pub fn find(&self, size: u32) -> Option<u32> {
        let places = (0..)
            .step_by(size as usize)
            .zip(self.slots.chunks(size as usize));
        let free = places.filter(|(_, slots)| slots.iter().all(|slot| slot.holder.is_none()));
        let scarce = self.keeps_pairs && self.free_pairs() < self.size() / 16 + 2;
        let cost = |&(first, slots): &(u32, &[Slot])| {
            let splits_pair = scarce && self.holder(first ^ 1).is_none();
            (splits_pair, slots.iter().map(|slot| slot.last_used).max())
        };
        free.min_by_key(cost).map(|(first, _)| first)
    }

    pub fn holder(&self, slot: u32) -> Option<Limb> {
        self.slots[slot as usize].holder
    }

    pub fn holders(&self) -> impl Iterator<Item = Limb> {
        self.slots.iter().filter_map(|slot| slot.holder)
    }

    /// The limbs that are alone in their pair, each with the free slot beside it.
    pub fn loners(&self) -> impl Iterator<Item = (Limb, u32)> {
        let free = (0..self.size()).filter(|&slot| self.holder(slot).is_none());
        free.filter_map(|slot| Some((self.holder(slot ^ 1)?, slot)))
    }

    pub fn occupy(&mut self, first: u32, size: u32, limb: Limb) {
        self.place(first, size)
            .iter_mut()
            .for_each(|slot| slot.holder = Some(limb));
        self.free -= size;
    }

    pub fn release(&mut self, first: u32, size: u32) {
        self.place(first, size)
            .iter_mut()
            .for_each(|slot| slot.holder = None);
        self.free += size;
    }

    pub fn touch(&mut self, first: u32, size: u32, now: usize) {
        self.place(first, size)
            .iter_mut()
            .for_each(|slot| slot.last_used = now);
    }

    fn place(&mut self, first: u32, size: u32) -> &mut [Slot] {
        &mut self.slots[first as usize..][..size as usize]
    }

    fn free_pairs(&self) -> u32 {
        let pairs = self.slots.chunks(2);
        pairs
            .filter(|pair| pair.iter().all(|slot| slot.holder.is_none()))
            .count() as u32
    }
}

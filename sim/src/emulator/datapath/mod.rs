//! The scratchpad, the arena, and what instructions do to them.
//!
//! Only a permutation moves data between lanes. So the lanes are kept in groups, which run all the
//! instructions between two permutations on their own, in parallel and within the cache.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;
mod passes;
mod permutation;
mod wide_words;
mod words;

use std::sync::Arc;

use keyloom_machine::Hardware;
use keyloom_machine::isa::Operation;
use rayon::prelude::*;

use self::passes::Lanes;
use self::permutation::Routes;
use super::decoder::Work;

/// Bounds the time between two reports of progress.
const MOST_PENDING: usize = 512;

/// The second half of a permutation, whose source has been set aside.
struct Arrival {
    target: usize,
    route: Arc<[[u32; 2]]>,
}

pub(super) struct Datapath {
    groups: Vec<Lanes>,
    /// Lanes in a group.
    width: usize,
    routes: Routes,
    arrival: Option<Arrival>,
    /// The sources of the last permutation and of the next one, group after group.
    set_aside: [Vec<u64>; 2],
    pending: Vec<Work>,
}

impl Datapath {
    pub fn new(hardware: &Hardware) -> Self {
        let width = (hardware.units() / 2).clamp(4, 32);
        Self {
            groups: (0..hardware.units() / width)
                .map(|_| Lanes::new(hardware, width))
                .collect(),
            width,
            routes: Routes::new(hardware.units(), width),
            arrival: None,
            set_aside: Default::default(),
            pending: Vec::new(),
        }
    }

    pub fn allocate(&mut self, rows: usize) {
        for group in &mut self.groups {
            group.arena = vec![0; rows * self.width];
        }
    }

    pub fn write_rows(&mut self, first_row: usize, words: &[u64]) {
        for (index, part) in words.chunks_exact(self.width).enumerate() {
            self.arena_part(first_row, index).copy_from_slice(part);
        }
    }

    pub fn read_rows(&mut self, first_row: usize, words: &mut [u64]) {
        for (index, part) in words.chunks_exact_mut(self.width).enumerate() {
            part.copy_from_slice(self.arena_part(first_row, index));
        }
    }

    /// It may take effect as late as [`Datapath::finish`].
    pub fn execute(&mut self, work: &Work) {
        if let Operation::Permute(permute) = work.operation {
            self.run_pending(
                permute.source as usize * self.width,
                self.width << permute.log_rows,
            );
            self.arrival = Some(Arrival {
                target: permute.target as usize * self.width,
                route: self.routes.of(permute),
            });
            return;
        }
        self.pending.push(*work);
        if self.pending.len() == MOST_PENDING {
            self.finish();
        }
    }

    pub fn finish(&mut self) {
        self.run_pending(0, 1);
    }

    /// Ends by setting aside these words of each group.
    fn run_pending(&mut self, first: usize, words: usize) {
        let (arrival, count) = (self.arrival.take(), self.groups.len());
        let [arriving, leaving] = &mut self.set_aside;
        leaving.resize(words * count, 0);
        let groups = self
            .groups
            .par_iter_mut()
            .zip(leaving.par_chunks_mut(words));
        groups.enumerate().for_each(|(index, (group, leaving))| {
            if let Some(Arrival { target, route }) = &arrival {
                let share = route.len() / count;
                permutation::gather(
                    arriving,
                    &route[index * share..][..share],
                    &mut group.data[*target..],
                );
            }
            self.pending.iter().for_each(|work| group.execute(work));
            leaving.copy_from_slice(&group.data[first..][..words]);
        });
        self.set_aside.swap(0, 1);
        self.pending.clear();
    }

    fn arena_part(&mut self, first_row: usize, index: usize) -> &mut [u64] {
        let count = self.groups.len();
        &mut self.groups[index % count].arena[(first_row + index / count) * self.width..]
            [..self.width]
    }
}

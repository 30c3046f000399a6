//! The scratchpad, the arena, and what instructions do to them.
//!
//! Only a permutation moves data between lanes. So the lanes are kept in groups, which run all the
//! instructions between two permutations on their own, in parallel and within the cache.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;
mod conversion;
mod passes;
mod permutation;
mod wide_words;
mod words;

use std::sync::Arc;

use keyloom_machine::Hardware;
use keyloom_machine::isa::{Memory, Operation, TABLE_WORDS};
use rayon::prelude::*;

use self::conversion::Sums;
use self::passes::Lanes;
use self::permutation::Routes;
use super::decoder::{Job, Work};

/// Bounds the time between two reports of progress.
const MOST_PENDING: usize = 512;

/// The second half of a permutation, whose source has been set aside.
struct Arrival {
    target: usize,
    route: Arc<[[u32; 2]]>,
}

/// What each group of lanes can do without the others.
enum Pending {
    Single(Work),
    Conversion(Sums),
}

pub(super) struct Datapath {
    groups: Vec<Lanes>,
    /// Lanes in a group.
    width: usize,
    routes: Routes,
    arrival: Option<Arrival>,
    /// The sources of the last permutation and of the next one, group after group.
    set_aside: [Vec<u64>; 2],
    pending: Vec<Pending>,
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
    pub fn execute(&mut self, job: &Job) {
        let pending = match job {
            Job::Conversion(job) => Pending::Conversion(Sums::of(&self.groups[0].lane, job)),
            Job::Single(Work {
                operation: Operation::Permute(permute),
                ..
            }) => {
                self.run_pending(
                    permute.source as usize * self.width,
                    self.width << permute.log_rows,
                );
                self.arrival = Some(Arrival {
                    target: permute.target as usize * self.width,
                    route: self.routes.of(*permute),
                });
                return;
            }
            Job::Single(work) if work.usage.target.memory == Memory::Table => {
                return self.load_table(work);
            }
            Job::Single(work) => Pending::Single(*work),
        };
        self.pending.push(pending);
        if self.pending.len() == MOST_PENDING {
            self.finish();
        }
    }

    /// Every group keeps a copy of the table, which comes from the first few lanes of the arena.
    fn load_table(&mut self, load: &Work) {
        self.finish();
        let (target, kept) = (load.usage.target, TABLE_WORDS as usize);
        let mut row = vec![0; self.groups.len() * self.width];
        for index in 0..1 << target.log_rows {
            self.read_rows(load.hbm_row + index, &mut row);
            for group in &mut self.groups {
                group.table[(target.first as usize + index) * kept..][..kept]
                    .copy_from_slice(&row[..kept]);
            }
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
            for pending in &self.pending {
                match pending {
                    Pending::Single(work) => group.execute(work),
                    Pending::Conversion(sums) => group.convert(sums),
                }
            }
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

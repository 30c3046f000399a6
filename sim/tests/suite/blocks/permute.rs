//! The permute engine under random grants: automorphisms against the golden model, and exchanges
//! against their definition.

use std::collections::BTreeMap;

use fastrand::Rng;
use keyloom_ckks::{Ciphertext, Context, Params, Poly};
use keyloom_generator::Hardware;
use keyloom_machine::isa::{Instruction, Operation, Permute};
use keyloom_machine::timing::Timing;

use super::Bench;

const JOBS: usize = 60;

/// An operation, and for each slot and lane of its result, the ones that it comes from.
/// Both are numbered `slot * lanes + lane`.
struct Job {
    operation: Operation,
    wide: bool,
    source: usize,
    target: usize,
    origins: Vec<usize>,
}

/// The number whose bit `places[i]` is bit `i` of `number`.
fn scatter(number: usize, places: &[u32]) -> usize {
    places
        .iter()
        .enumerate()
        .map(|(bit, place)| (number >> bit & 1) << place)
        .sum()
}

impl Job {
    /// Any shape that the decoder allows, on a limb of the golden model's degree.
    fn random(context: &Context, lane_bits: u32, first_row: usize, random: &mut Rng) -> Self {
        let (log_n, wide) = (context.params().log_n(), random.bool());
        let slot_bits = random.u32(1..=lane_bits.min(log_n - lane_bits));
        let field_bits = if random.u8(..3) == 0 {
            0
        } else {
            random.u32(1..=slot_bits)
        };
        let (field_shift, inverse) = (random.u32(..=lane_bits - field_bits), random.bool());
        let (lanes, block) = (lane_bits as usize, slot_bits as usize);
        let mut places: Vec<_> = (0..log_n).collect();
        let mut origins = vec![0; 1 << log_n];
        let mut galois = 1;
        if field_bits == 0 {
            galois = 2 * random.u32(..1 << log_n) + 1;
            // In NTT form, the low bits of a position are the slot within a block.
            places[..lanes + block].rotate_left(block);
            let position = |index| scatter(index, &places);
            let mut indices = vec![0; 1 << log_n];
            (0..1 << log_n).for_each(|index| indices[position(index)] = index as u32);
            let poly = Poly::from_limbs(vec![indices]);
            let moved = context.automorphism(&Ciphertext::new([poly.clone(), poly], 1.0), galois);
            let moved = moved.polys()[0].wide_limb(0);
            (0..1 << log_n).for_each(|index| origins[index] = moved[position(index)] as usize);
        } else {
            // The top bits of the slot within a block go to its bottom, and change places with the lane's field.
            let (lane, slot) = places.split_at_mut(lanes);
            slot[..block].rotate_right(field_bits as usize);
            slot[..field_bits as usize]
                .swap_with_slice(&mut lane[field_shift as usize..][..field_bits as usize]);
            for index in 0..1 << log_n {
                match inverse {
                    false => origins[index] = scatter(index, &places),
                    true => origins[scatter(index, &places)] = index,
                }
            }
        }
        let in_place = field_bits > 0 && random.bool();
        let (source, target) = (
            first_row,
            first_row + (usize::from(!in_place) << (log_n - lane_bits)),
        );
        let operation = Operation::Permute(Permute {
            log_rows: (log_n - lane_bits) as u8 - u8::from(!wide),
            target: target as u32,
            source: source as u32,
            wide,
            slot_bits: slot_bits as u8,
            field_bits: field_bits as u8,
            field_shift: if field_bits == 0 {
                0
            } else {
                field_shift as u8
            },
            inverse: inverse && field_bits > 0,
            galois,
        });
        Self {
            operation,
            wide,
            source,
            target,
            origins,
        }
    }

    /// A value of the limb at `first_row`. The memory is a list of half rows.
    fn value(&self, memory: &[Vec<u32>], first_row: usize, index: usize) -> [u32; 2] {
        let (slot, lane) = (index / memory[0].len(), index % memory[0].len());
        let halves = if self.wide {
            [2 * slot, 2 * slot + 1]
        } else {
            [slot; 2]
        };
        halves.map(|half| memory[2 * first_row + half][lane])
    }
}

/// Runs the jobs back to back.
fn run(
    bench: &mut Bench,
    timing: Timing,
    jobs: &[Job],
    memory: &mut [Vec<u32>],
    mut is_free: impl FnMut() -> bool,
) {
    let (mut arriving, mut leaving) = (BTreeMap::new(), BTreeMap::new());
    let (mut taken, mut done, mut steady, mut rows_written) = (0, 0, 0, Vec::new());
    let rows = |job: &Job| (job.origins.len() / memory[0].len()) >> usize::from(!job.wide);
    let ends: Vec<_> = jobs
        .iter()
        .scan(0, |sum, job| {
            *sum += rows(job);
            Some(*sum)
        })
        .collect();
    for cycle in 0..1_000_000 {
        if done == jobs.len() && leaving.is_empty() {
            return;
        }
        if let Some(job) = jobs.get(taken) {
            bench.set_bytes(
                "instruction_i",
                0,
                &Instruction::from(job.operation).encode(),
            );
        }
        bench.set("ready_i", taken < jobs.len() && steady >= 2);
        bench.set("read_free_i", is_free());
        bench.set("write_free_i", is_free());
        let words: Vec<u32> = arriving.remove(&cycle).unwrap_or_default();
        bench.set_bytes(
            "data_i",
            0,
            &words
                .iter()
                .flat_map(|word| word.to_le_bytes())
                .collect::<Vec<_>>(),
        );
        bench.settle();

        steady += 1;
        if bench.is_high("take_o") {
            assert!(bench.is_high("legal_o"), "{:?}", jobs[taken].operation);
            (taken, steady) = (taken + 1, 0);
        }
        for half in 0..2 {
            let half_row = |name| 2 * bench.get(name) as usize + half as usize;
            if bench.is_high("read_o") {
                arriving.insert(
                    cycle + bench.get("fill_latency_o") as u32 + half,
                    memory[half_row("read_row_o")].clone(),
                );
            }
            if bench.is_high("write_o") {
                leaving.insert(
                    cycle + timing.write_lead + 1 + half,
                    half_row("write_row_o"),
                );
            }
        }
        rows_written.extend(bench.is_high("write_o").then_some(cycle));
        if let Some(half_row) = leaving.remove(&cycle) {
            memory[half_row] = bench
                .bytes("data_o", 0)
                .as_chunks()
                .0
                .iter()
                .map(|&bytes| u32::from_le_bytes(bytes))
                .collect();
        }
        if bench.is_high("done_o") {
            assert!(
                cycle >= rows_written[ends[done] - 1] + timing.booking_to_done,
                "job {done} is done early"
            );
            done += 1;
        }
        bench.tick();
    }
    panic!("stuck after {done} jobs");
}

#[test]
fn every_shape_is_right_whenever_the_banks_are_free() {
    let context = Context::new(Params::load("toy").unwrap());
    for units in [8, 64] {
        let hardware = Hardware::with_units(units).unwrap();
        let limb_rows = context.params().n() / units;
        for free_share in [1.0, 0.4] {
            let mut random = Rng::with_seed(units as u64 + (10.0 * free_share) as u64);
            let job =
                |index| Job::random(&context, units.ilog2(), 2 * index * limb_rows, &mut random);
            let jobs: Vec<_> = (0..JOBS).map(job).collect();
            let half_row = |_| (0..units).map(|_| random.u32(..)).collect();
            let before: Vec<Vec<u32>> = (0..4 * JOBS * limb_rows).map(half_row).collect();

            let mut bench = Bench::new(&hardware, include_str!("permute.sv"), random.u64(..));
            bench.reset(&["ready_i"]);
            let mut after = before.clone();
            run(&mut bench, Timing::of(&hardware), &jobs, &mut after, || {
                random.f64() < free_share
            });
            for job in &jobs {
                let mut origins = job.origins.iter().enumerate();
                let wrong = origins.find(|&(index, &origin)| {
                    job.value(&after, job.target, index) != job.value(&before, job.source, origin)
                });
                assert_eq!(wrong, None, "{units} units, {:?}", job.operation);
            }
        }
    }
}

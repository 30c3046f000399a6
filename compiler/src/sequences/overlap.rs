//! The order of KLSS's work. It changes no result: it keeps both HBM and the compute array busy.

use keyloom_ckks::Level;

use crate::model::{early_sums, primes_raised_together};
use crate::target::Target;

/// The inner product of the digits with one chunk of one key polynomial.
#[derive(Clone, Copy)]
pub(super) struct Job {
    pub half: usize,
    pub chunk: usize,
    /// Whether it is summed while the digits are raised, when HBM would otherwise be idle.
    pub is_early: bool,
}

pub(super) struct Overlap {
    /// In the order in which they are finished: first one output polynomial's, then the other's.
    pub jobs: Vec<Job>,
    /// How many primes of T each digit is raised to before the next digit.
    pub primes_together: usize,
    /// How many digits' inverse NTTs are under way at once, from the one that is being raised.
    pub digits_ahead: usize,
}

impl Overlap {
    pub fn new(target: &Target, level: Level, room: u32) -> Self {
        let chunks = target.params.chunks(level);
        // ModDown needs the chunks of P first, and a rescale those of Q from the top down.
        let of_p = chunks.partition_point(|chunk| chunk.start < target.p().len());
        let order = (0..of_p).chain((of_p..chunks.len()).rev());
        let jobs = (0..2).flat_map(|half| order.clone().map(move |chunk| (half, chunk)));
        let (early, all) = (early_sums(target, level, room), 2 * chunks.len());
        let job = |(index, (half, chunk))| Job {
            half,
            chunk,
            is_early: is_evenly_chosen(index, early, all),
        };
        Self {
            jobs: jobs.enumerate().map(job).collect(),
            primes_together: primes_raised_together(target, level),
            digits_ahead: 3,
        }
    }
}

/// Spreads `chosen` evenly over `all`. While an early job is recovered, the next one's key streams in.
fn is_evenly_chosen(index: usize, chosen: usize, all: usize) -> bool {
    index * chosen % all < chosen
}

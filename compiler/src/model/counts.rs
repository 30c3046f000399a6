//! What each operation asks of the engines. This follows the sequences, step for step.
//!
//! Each comes in two parts: all that precedes the first limb of the result, and the rest.

use keyloom_ckks::{Level, Method};
use keyloom_machine::lane::Width;

use super::footprint::{
    auxiliary_slots, early_sums, footprint, is_cramped, primes_raised_together,
};
use super::work::Primitive::{BaseConversion, InverseNtt, KeyProduct, Ntt, Other};
use super::work::{GROUP, Work};
use crate::Benchmark;
use crate::target::Target;

pub(super) struct Counts<'a> {
    target: &'a Target,
    level: Level,
    /// That of a ciphertext's limbs, and that of those modulo T.
    width: Width,
    auxiliary: Width,
    /// The paper's l + 1, k, β and α, and its α' and number of key chunks.
    limbs: usize,
    p: usize,
    digits: usize,
    digit_limbs: usize,
    t: usize,
    chunks: usize,
    /// Limbs of a remainder modulo P, with its overflow count.
    remainder: usize,
}

impl<'a> Counts<'a> {
    pub fn new(target: &'a Target, level: Level) -> Self {
        let (digits, p) = (target.params.digits(level), target.p().len());
        Self {
            target,
            level,
            width: target.width(),
            auxiliary: target.auxiliary_width(),
            limbs: level.limbs(),
            p,
            digits: digits.len(),
            digit_limbs: digits[0].len(),
            t: target.t().len(),
            chunks: target.params.chunks(level).len(),
            remainder: p + usize::from(p > 1),
        }
    }

    pub fn lead_in(&self, work: &mut Work, benchmark: Benchmark, method: Method) {
        let limbs = self.limbs;
        match benchmark {
            Benchmark::Add | Benchmark::Ntt => return,
            Benchmark::Rescale => {
                work.load(Other, self.width, 2);
                return self.shares(work, 2, 1);
            }
            Benchmark::Mult => {
                work.load(Other, self.width, limbs);
                // Undoing the radix takes no pass here: it joins the shares' factors.
                work.sums(Other, self.width, limbs, 1);
                work.wait_for_sum(self.width, 1);
            }
            Benchmark::Rotate => {
                work.permute(self.width, limbs);
                work.wait_for_permutation(self.width);
            }
            _ => {}
        }
        work.load(Other, self.width, limbs);
        self.shares(work, limbs, limbs);
        match method {
            Method::Hks => self.hybrid_modulo_p(work),
            Method::Klss => self.klss_raise(work),
        }
    }

    pub fn rest(&self, work: &mut Work, benchmark: Benchmark, method: Method) {
        let limbs = self.limbs - usize::from(benchmark == Benchmark::Rescale);
        work.store(self.width, 2 * limbs);
        match benchmark {
            Benchmark::Add => {
                work.load(Other, self.width, 4 * limbs);
                work.sums(Other, self.width, 2 * limbs, 1);
                return work.wait_for_sum(self.width, 1);
            }
            Benchmark::Ntt | Benchmark::Rescale => {
                work.load(Other, self.width, 2 * limbs);
                work.transforms(Ntt, self.width, 2 * limbs, limbs);
                if benchmark == Benchmark::Rescale {
                    work.conversions(self.width, 2, limbs, 1);
                    work.sums(BaseConversion, self.width, 2 * limbs, 1);
                    (0..2).for_each(|_| work.wait_for_sum(self.width, 1));
                }
                return work.wait_for_transform(self.width);
            }
            Benchmark::Mult => {
                work.load(Other, self.width, 4 * limbs);
                work.sums(Other, self.width, limbs, 1);
                work.sums(Other, self.width, limbs, 2);
                work.sums(Other, self.width, 2 * self.radix_passes() * limbs, 1);
            }
            _ => {
                work.load(Other, self.width, limbs);
                work.sums(Other, self.width, limbs, 1);
                work.permute(
                    self.width,
                    if benchmark == Benchmark::Rotate {
                        limbs
                    } else {
                        0
                    },
                );
            }
        }
        match method {
            Method::Hks => self.hybrid_modulo_q(work),
            Method::Klss => self.klss_recover(work),
        }
        work.conversions(self.width, 2, limbs, self.remainder);
        work.wait_for_sum(self.width, self.remainder + 1);
        work.wait_for_transform(self.width);
    }

    /// The moduli that the entry code loads.
    pub fn moduli(&self, benchmark: Benchmark, method: Method) -> usize {
        match (benchmark, method) {
            (Benchmark::Add | Benchmark::Ntt | Benchmark::Rescale, _) => self.limbs,
            (_, Method::Hks) => self.limbs + self.p,
            (_, Method::Klss) => self.limbs + self.p + self.t,
        }
    }

    /// The passes that undo a Montgomery core's division, after a sum of products of ciphertexts.
    fn radix_passes(&self) -> usize {
        usize::from(self.target.arithmetic(self.width).radix_bits() > 0)
    }

    /// The passes that take a limb modulo T to the ciphertexts' width, or `None` if it has that already.
    fn repacks(&self) -> Option<usize> {
        Some(auxiliary_slots(self.target)).filter(|&pieces| pieces > 1)
    }

    fn shares(&self, work: &mut Work, count: usize, primes: usize) {
        work.transforms(InverseNtt, self.width, count, primes);
        work.sums(BaseConversion, self.width, count, 1);
        work.wait_for_transform(self.width);
        work.wait_for_sum(self.width, 1);
    }

    /// The limbs that HKS spills: first those read once more, and then those that every prime reads.
    fn hybrid_spill(&self) -> (usize, usize) {
        let excess = (footprint(self.target, Method::Hks, self.level) + 4)
            .saturating_sub(self.target.data_limbs()) as usize;
        let read_once = excess.min(self.limbs);
        let often = (excess - read_once).min(self.limbs + 2 * self.remainder);
        if !is_cramped(self.target, self.level, self.target.data_limbs()) {
            return (read_once, often);
        }
        // One remainder and one half's sums wait in HBM for the second round.
        (
            read_once + self.limbs + self.remainder,
            often.saturating_sub(self.remainder),
        )
    }

    /// How often a spilled source is loaded for that many primes. A conversion serves several.
    fn reloads(&self, primes: usize) -> usize {
        if self.target.hardware.has_converter() {
            primes.div_ceil(GROUP)
        } else {
            primes
        }
    }

    fn hybrid_modulo_p(&self, work: &mut Work) {
        let (once, often) = self.hybrid_spill();
        work.spill(self.width, once + often);
        work.load(Other, self.width, once + self.reloads(self.p) * often);
        for digit in self.target.params.digits(self.level) {
            work.conversions(self.width, 1, self.p, digit.len());
        }
        work.transforms(Ntt, self.width, self.p * self.digits, self.p);
        work.wait_for_sum(self.width, self.digit_limbs);
        work.wait_for_transform(self.width);
        self.key_products(work, 2 * self.p);
        if self.p == 1 {
            self.shares(work, 2, 1);
        } else {
            // With no offset to add, the shares' factors are folded into the digits' weights.
            work.transforms(InverseNtt, self.width, 2 * self.p, self.p);
            work.wait_for_transform(self.width);
        }
        self.overflow_counts(work);
    }

    fn hybrid_modulo_q(&self, work: &mut Work) {
        work.load(
            Other,
            self.width,
            self.reloads(self.limbs) * self.hybrid_spill().1 * 4 / 5,
        );
        for digit in self.target.params.digits(self.level) {
            work.conversions(self.width, 1, self.limbs - digit.len(), digit.len());
        }
        work.transforms(Ntt, self.width, self.limbs * (self.digits + 1), self.limbs);
        self.key_products(work, 2 * self.limbs);
    }

    fn key_products(&self, work: &mut Work, sums: usize) {
        work.sums(KeyProduct, self.width, sums, self.digits);
        work.load(KeyProduct, self.width, sums * self.digits);
        work.wait_for_sum(self.width, self.digits);
    }

    fn overflow_counts(&self, work: &mut Work) {
        if self.p > 1 {
            let passes = self
                .p
                .div_ceil(self.target.terms_a_pass_modulo(self.target.plain()));
            work.sums(BaseConversion, self.width, 2 * (passes + 1), 1);
            (0..self.remainder).for_each(|_| work.wait_for_sum(self.width, 1));
        }
    }

    /// The raised limbs that KLSS spills.
    fn klss_spill(&self) -> usize {
        let excess = (footprint(self.target, Method::Klss, self.level) + 4)
            .saturating_sub(self.target.data_limbs());
        (excess as usize / auxiliary_slots(self.target)).min(self.digits * self.t)
    }

    fn early(&self) -> usize {
        early_sums(self.target, self.level, self.target.data_limbs())
    }

    /// Whether that many limbs modulo T, and that many others, stay in the stream banks from use to use.
    fn stays(&self, auxiliary: usize, others: usize) -> bool {
        2 * (auxiliary * auxiliary_slots(self.target) + others)
            <= self.target.stream_limbs() as usize
    }

    fn klss_raise(&self, work: &mut Work) {
        let (t, phases) = (self.t, self.target.geometry.phases.len());
        let together = primes_raised_together(self.target, self.level);
        let widenings = self
            .repacks()
            .map_or(0, |_| self.limbs * t.div_ceil(together));
        work.sums(BaseConversion, self.width, widenings, 1);
        for digit in self.target.params.digits(self.level) {
            work.conversions(self.auxiliary, 1, t, digit.len());
        }
        let tables = if self.digit_limbs <= 2 || self.stays(t * phases, 0) {
            t
        } else {
            t * self.digits
        };
        work.transforms(Ntt, self.auxiliary, t * self.digits, tables);
        work.spill(self.auxiliary, self.klss_spill());
        work.wait_for_sum(self.width, 1);
        work.wait_for_sum(self.auxiliary, self.digit_limbs + self.digits);
        work.wait_for_transform(self.auxiliary);
    }

    fn klss_recover(&self, work: &mut Work) {
        let (t, jobs, phases) = (self.t, 2 * self.chunks, self.target.geometry.phases.len());
        let late = jobs - self.early();
        work.sums(KeyProduct, self.auxiliary, jobs * t, self.digits);
        work.load(KeyProduct, self.auxiliary, jobs * t * self.digits);
        // A spilled limb comes back for every job, and too late to hide behind other work.
        work.load(Other, self.auxiliary, late * self.klss_spill() * 7 / 4);
        let tables_stay = self.stays(t * phases, 2 * self.limbs * phases + late * t * self.digits);
        work.transforms(
            InverseNtt,
            self.auxiliary,
            jobs * t,
            if tables_stay { t } else { jobs * t },
        );
        let (repacks, terms) = (
            self.repacks().unwrap_or(0),
            auxiliary_slots(self.target) * t + 1,
        );
        work.sums(
            BaseConversion,
            self.width,
            jobs * ((repacks + 1) * t + 1),
            1,
        );
        for chunk in self.target.params.chunks(self.level) {
            work.conversions(self.width, 2, chunk.len(), terms);
        }
        work.transforms(
            Ntt,
            self.width,
            2 * self.limbs,
            if tables_stay {
                self.limbs
            } else {
                2 * self.limbs
            },
        );
        self.overflow_counts(work);
        work.wait_for_transform(self.auxiliary);
        work.wait_for_sum(self.width, terms + 1);
    }
}

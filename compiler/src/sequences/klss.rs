//! KLSS key switching. It takes one key chunk at a time through inner product, recovery and ModDown,
//! and finishes one output polynomial before the other.
//!
//! The stored key is already multiplied by `(N T/t)^-1`, so an inverse NTT of a sum gives its share.

use std::collections::HashMap;

use keyloom_ckks::{Level, OverflowCount};
use keyloom_machine::lane::Width;
use num_bigint::BigInt;

use super::builder::Builder;
use super::ending::Ending;
use super::lift::{Digit, one_half};
use super::overlap::{Job, Overlap};
use crate::block::Key;
use crate::integers::product;
use crate::ir::{Factor, Limb, Sum};
use crate::target::Modulus;

/// The digits modulo each prime of T, and the inner products that were taken as they were made.
struct Raised {
    /// By prime, and then by digit.
    digits: Vec<Vec<Limb>>,
    /// By the job's half and chunk, and then by prime.
    early: HashMap<(usize, usize), Vec<Sum>>,
}

/// A residue that recovery builds up: `sum + x * factor` modulo `prime`.
struct Recovered {
    prime: Modulus,
    factor: u64,
    sum: Sum,
}

impl Recovered {
    /// Recovery goes straight to what a division needs: a share of the remainder modulo one of the
    /// divisors, and the inner product over their product modulo any other prime.
    fn for_division(prime: Modulus, divisors: &[Modulus], ending: Ending) -> Self {
        let Sum::Scalar(offset) = ending.offset(divisors) else {
            unreachable!("an offset is a scalar")
        };
        let (factor, start) = if divisors.contains(&prime) {
            (prime.inverse(&(product(divisors) / prime.value)), offset)
        } else {
            let factor = prime.inverse(&product(divisors));
            (factor, prime.mul(offset, factor))
        };
        Self {
            prime,
            factor,
            sum: Sum::Scalar(start),
        }
    }
}

impl Builder<'_> {
    pub(super) fn klss_switch(
        &mut self,
        poly: &[Limb],
        key: Key,
        ending: Ending,
    ) -> [Vec<Limb>; 2] {
        self.klss_switch_to(Level(poly.len() - 1), poly, key, ending, |_, _, _| None)
    }

    /// The switched polynomial plus an addend, rescaled to `level` by the same division as ModDown's.
    /// `addend` gives a limb in NTT form, by its half and its prime of Q.
    ///
    /// Recovery gives coefficients, and the division works on those, so each result takes one NTT.
    pub(super) fn klss_switch_to(
        &mut self,
        level: Level,
        poly: &[Limb],
        key: Key,
        ending: Ending,
        mut addend: impl FnMut(&mut Self, usize, usize) -> Option<Limb>,
    ) -> [Vec<Limb>; 2] {
        let (target, from) = (self.target, Level(poly.len() - 1));
        let (p, chunks) = (target.p(), target.params.chunks(from));
        let dropped = &target.q(from)[level.limbs()..];
        let divisors = [p, dropped].concat();
        let overlap = Overlap::new(target, from, self.room);
        let raised = self.raise_digits(poly, key, &overlap);

        let mut outputs = [(); 2].map(|()| poly[..level.limbs()].to_vec());
        for (half, jobs) in overlap.jobs.chunks(chunks.len()).enumerate() {
            let (mut divided_by, mut shares) = (Vec::new(), Vec::new());
            // A kept prime waits for the remainder if its chunk comes before that of a divisor.
            let (mut waiting, mut remainder) = (Vec::new(), None);
            for job in jobs {
                let primes = chunks[job.chunk].clone();
                let residues = primes.clone().map(|index| {
                    let mut residue =
                        Recovered::for_division(target.pq(from)[index], &divisors, ending);
                    if index >= p.len() + level.limbs()
                        && let Some(limb) = addend(self, half, index - p.len())
                    {
                        residue.sum = self.share(dropped, residue.prime, limb, residue.sum).into();
                    }
                    residue
                });
                let residues = residues.collect();
                for (index, residue) in
                    primes.zip(self.recover(job, &raised, key, ending.element, residues))
                {
                    if divisors.contains(&residue.prime) {
                        divided_by.push(residue.prime);
                        shares.push(self.ir.settle(residue.sum.limb()));
                    } else {
                        waiting.push((index - p.len(), residue));
                    }
                    if shares.len() < divisors.len() {
                        continue;
                    }
                    for (own, Recovered { prime, factor, sum }) in waiting.drain(..) {
                        let remainder = remainder
                            .get_or_insert_with(|| ending.remainder(self, &divided_by, &shares));
                        let quotient =
                            self.convert(remainder, prime, prime.value - factor, Some(sum.limb()));
                        let mut limb = self.ntt(prime, quotient);
                        if let Some(addend) = addend(self, half, own) {
                            let rescale = Factor::Scalar(prime.inverse(&product(dropped)));
                            limb = self.mul_add(prime, limb, addend, rescale);
                        }
                        outputs[half][own] = self.ir.settle(limb);
                    }
                }
            }
        }
        outputs
    }

    /// For each Galois element and key, the inner products before ModDown: in NTT form, and divided
    /// by P modulo each prime of Q.
    pub(super) fn klss_products(
        &mut self,
        poly: &[Limb],
        keys: &[(u32, Key)],
    ) -> Vec<[Vec<Limb>; 2]> {
        let Some(&(_, any_key)) = keys.first() else {
            return Vec::new();
        };
        let (target, level) = (self.target, Level(poly.len() - 1));
        let overlap = Overlap {
            jobs: Vec::new(),
            ..Overlap::new(target, level, self.room)
        };
        let raised = self.raise_digits(poly, any_key, &overlap);
        let start = |index: usize| {
            let prime = target.pq(level)[index];
            let factor = if index < target.p().len() {
                1
            } else {
                prime.inverse(&product(target.p()))
            };
            Recovered {
                prime,
                factor,
                sum: Sum::ZERO,
            }
        };
        let products = keys.iter().map(|&(element, key)| {
            let [before, after] = target.params.rules().around_key(element);
            let moved = raised
                .digits
                .iter()
                .map(|limbs| limbs.iter().map(|&limb| self.moved(limb, before)).collect());
            let moved = Raised {
                digits: moved.collect(),
                early: HashMap::new(),
            };
            [0, 1].map(|half| {
                let mut limbs = Vec::new();
                for (chunk, primes) in target.params.chunks(level).into_iter().enumerate() {
                    let job = Job {
                        half,
                        chunk,
                        is_early: false,
                    };
                    for residue in
                        self.recover(&job, &moved, key, after, primes.map(start).collect())
                    {
                        let limb = self.ntt(residue.prime, residue.sum.limb());
                        limbs.push(self.ir.settle(limb));
                    }
                }
                limbs
            })
        });
        products.collect()
    }

    /// ModUp: each digit modulo each prime of T, and its terms of the early jobs.
    fn raise_digits(&mut self, poly: &[Limb], key: Key, overlap: &Overlap) -> Raised {
        let (t, together) = (self.target.t(), overlap.primes_together);
        let digits = self.digits(poly);
        let early_jobs = overlap.jobs.iter().filter(|job| job.is_early);
        let mut early: Vec<_> = early_jobs
            .map(|job| ((job.half, job.chunk), vec![Sum::ZERO; t.len()]))
            .collect();
        let mut raised = vec![Vec::new(); t.len()];
        for (group, primes) in t.chunks(together).enumerate() {
            for (number, digit) in digits.iter().enumerate() {
                self.start_short_digits(digits[number..].iter().take(overlap.digits_ahead));
                let lift = self.lift_in_width(&digit.lift, t[0].width);
                for (index, &prime) in (group * together..).zip(primes) {
                    let limb = self.residue(&lift, prime, 1);
                    raised[index].push(self.ir.settle(limb));
                    for ((half, chunk), sums) in &mut early {
                        let factor = key.limb(*chunk * t.len() + index, number, *half);
                        let sum = self.mul_add(prime, sums[index], limb, factor);
                        sums[index] = self.ir.settle(sum).into();
                    }
                }
            }
        }
        Raised {
            digits: raised,
            early: early.into_iter().collect(),
        }
    }

    /// A short digit is too little work to hide its own inverse NTTs, so they begin ahead of need.
    fn start_short_digits<'d>(&mut self, digits: impl Iterator<Item = &'d Digit>) {
        for digit in digits.filter(|digit| digit.primes.len() <= 2) {
            for &(share, _) in &digit.lift.terms {
                self.ir.settle(share);
            }
        }
    }

    /// Converts a job's inner product exactly, one prime of T at a time, after the automorphism of `element`.
    fn recover(
        &mut self,
        job: &Job,
        raised: &Raised,
        key: Key,
        element: u32,
        mut residues: Vec<Recovered>,
    ) -> Vec<Recovered> {
        let (t, plain) = (self.target.t(), self.target.plain());
        let base = product(t);
        // T leaves a margin for the error of this count.
        let count = OverflowCount::of(&t.iter().map(|prime| prime.value).collect::<Vec<_>>());
        let (mut fractions, mut terms) = (one_half(count.fraction_bits), Vec::new());
        for (index, &prime) in t.iter().enumerate() {
            let sum = match raised.early.get(&(job.half, job.chunk)) {
                Some(sums) => sums[index].limb(),
                None => {
                    let group = job.chunk * t.len() + index;
                    let limbs = raised.digits[index].iter().enumerate();
                    let pairs =
                        limbs.map(|(digit, &limb)| (limb, key.limb(group, digit, job.half)));
                    self.dot(prime, Sum::ZERO, pairs)
                }
            };
            let sum = self.moved(sum, element);
            let share = self.unscaled_inverse_ntt(prime, sum);
            let pieces = self.in_width(share, plain.width);
            let &(top, place) = pieces.last().expect("a share has a piece");
            let fraction = match prime.width {
                // It is so near 2^62 that share / t is the share's top bits.
                Width::Wide => {
                    let shift =
                        count.fraction_bits + plain.width.bits() + place - prime.width.bits();
                    (top, Factor::Scalar(1 << shift))
                }
                Width::Narrow => self.fraction(count, share, prime.value),
            };
            let sum = self.dot(plain, fractions, [fraction]);
            fractions = self.ir.settle(sum).into();
            for (piece, place) in pieces {
                terms.push((piece, (&base / prime.value) << place));
                // The compute array takes each term as it comes, which frees its limb. The converter takes whole sums.
                if !self.target.hardware.has_converter() {
                    self.accumulate(&mut residues, &std::mem::take(&mut terms));
                }
            }
        }
        terms.push((
            self.whole_part(fractions.limb(), count.fraction_bits),
            -base,
        ));
        self.accumulate(&mut residues, &terms);
        residues
    }

    fn accumulate(&mut self, residues: &mut [Recovered], terms: &[(Limb, BigInt)]) {
        for Recovered { prime, factor, sum } in residues {
            let term = |(limb, weight): &(Limb, BigInt)| {
                (
                    *limb,
                    Factor::Scalar(prime.mul(prime.residue(weight), *factor)),
                )
            };
            let limb = self.dot(*prime, *sum, terms.iter().map(term));
            *sum = self.ir.settle(limb).into();
        }
    }
}

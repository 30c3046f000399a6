//! Finds the shortest chain of primes on which a program has the levels, room and precision that it needs.

use keyloom_ckks::Params;
use keyloom_compiler::Program;
use keyloom_input::Diagnostic;

use super::Builder;
use super::candidate::{Candidate, Word};

/// With a prime for P, as many as a set may have.
const MOST_PRIMES: usize = 94;
/// Floats hold no more precision than this scale gives.
const LARGEST_SCALE_BITS: u32 = 64;
/// From this ring degree on, the primes below that size may run out before security does.
const SCARCE_FROM_LOG_N: u32 = 15;
const PLENTIFUL_BITS: u32 = 29;

pub(super) struct Search<'a> {
    pub build: Builder<'a>,
    pub bits: f64,
    /// The best precision of any secure set on which the program fitted, and the operation that loses the most there.
    pub best_bits: Option<(f64, Option<String>)>,
    /// Why the program didn't fit on the last set that was tried.
    pub objection: Option<Diagnostic>,
    /// The levels of the last chain that was found. The next usually needs as many.
    pub levels: usize,
}

/// What is to spare in the tightest output, in bits.
#[derive(Clone, Copy)]
struct Margins {
    room: f64,
    precision: f64,
}

impl Search<'_> {
    /// The program, if these parameters give it all that it needs.
    pub fn accept(&mut self, params: &Params) -> Option<Program> {
        let (program, margins) = self.fit(params)?;
        (margins.precision >= 0.0).then_some(program)
    }

    /// The smallest scale and the fewest primes, for one ring and one word.
    pub fn shortest(&mut self, log_n: u32, word: Word) -> Option<Candidate> {
        // A fresh ciphertext's worst slot has about log N bits of noise, so no smaller scale can do.
        let (mut scale_bits, mut last_margin) =
            (self.bits.ceil() as u32 + log_n, f64::NEG_INFINITY);
        while scale_bits <= LARGEST_SCALE_BITS {
            let first = Candidate::new(log_n, word, scale_bits);
            let Some((mut candidate, margins)) = self.fewest_primes(first) else {
                if log_n < SCARCE_FROM_LOG_N || first.prime_bits >= PLENTIFUL_BITS {
                    return None;
                }
                scale_bits = first.scale_bits() + 1;
                continue;
            };
            if margins.precision >= 0.0 {
                let spare = (margins.room as u32).min(candidate.first_bits - word.least);
                let (roomy, least) = (candidate, candidate.first_bits - spare);
                let mut sizes = (least..=least + 1).filter(|&bits| bits < roomy.first_bits);
                let is_enough = |&bits: &u32| {
                    candidate.first_bits = bits;
                    candidate
                        .params()
                        .is_some_and(|params| self.accept(&params).is_some())
                };
                return Some(if sizes.find(is_enough).is_some() {
                    candidate
                } else {
                    roomy
                });
            }
            // Approximations, which no scale improves, have taken over.
            if margins.precision < last_margin + 0.01 {
                return None;
            }
            last_margin = margins.precision;
            scale_bits = candidate.scale_bits() + (-margins.precision).ceil().min(8.0) as u32;
        }
        None
    }

    /// From the likely length by doubling, and then by bisection.
    fn fewest_primes(&mut self, candidate: Candidate) -> Option<(Candidate, Margins)> {
        let with = |primes| Candidate {
            primes,
            ..candidate
        };
        let is_worth_trying = |&primes: &usize| {
            let first_bits = candidate.word.least;
            Candidate {
                first_bits,
                ..with(primes)
            }
            .secure_params()
            .is_some()
        };
        let least = candidate.primes_in_scale as usize - 1;
        let counts: Vec<usize> = (least..=MOST_PRIMES).collect();
        // The first prime is at its smallest here, so a chain of only that one is too short for its scale.
        let most = least + counts[1..].partition_point(is_worth_trying);
        let likely = (least + self.levels * candidate.primes_in_scale as usize).min(most);
        let mut fit = |primes| Some((with(primes), self.fit(&with(primes).params()?)?.1));
        let (mut low, mut high) = (least, likely);
        let mut found = loop {
            match fit(high) {
                Some(found) => break found,
                None if high == most => return None,
                None => (low, high) = (high + 1, most.min(2 * high + 1)),
            }
        };
        while low < high {
            let middle = if high == likely {
                high - 1
            } else {
                low.midpoint(high)
            };
            match fit(middle) {
                Some(shorter) => (found, high) = (shorter, middle),
                None => low = middle + 1,
            }
        }
        self.levels = (high - least) / candidate.primes_in_scale as usize;
        Some(found)
    }

    /// The program, if it has the levels and the room that it needs.
    fn fit(&mut self, params: &Params) -> Option<(Program, Margins)> {
        let built =
            (self.build)(params).and_then(|program| program.check_space().map(|()| program));
        let program = built
            .map_err(|objection| self.objection = Some(objection))
            .ok()?;
        let forecasts = program
            .outputs()
            .filter_map(|(name, _)| program.forecast(name));
        let (room, bits) =
            forecasts.fold((f64::INFINITY, f64::INFINITY), |(room, bits), output| {
                (
                    room.min((output.room / output.room_needed).log2()),
                    bits.min(output.precision_bits),
                )
            });
        if !params.is_insecure() && self.best_bits.as_ref().is_none_or(|(best, _)| bits > *best) {
            let mut forecasts = program
                .outputs()
                .filter_map(|(name, _)| program.forecast(name));
            let worst = forecasts.find(|output| output.precision_bits == bits);
            self.best_bits = Some((bits, worst.and_then(|output| output.weakest_operation)));
        }
        let precision = bits - self.bits;
        Some((program, Margins { room, precision }))
    }
}

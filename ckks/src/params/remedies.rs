//! The search for changes that mend a parameter file. Each is checked, and says what it costs.

use super::chain::GOOD_PRECISION;
use super::primes::BITS;
use super::spec::{LOG_N, MAX_PRIMES, Modulus, Spec};

/// What becomes of a file, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    Refused(u32),
    Imprecise,
    Accepted,
}

/// Changes to a file, each with its description, that improve on its outcome. Only the best are kept.
pub(super) struct Remedies<'a> {
    pub spec: &'a Spec,
    pub outcome: Outcome,
    pub found: Vec<String>,
}

impl Remedies<'_> {
    /// Offers the first of `values` that does best. `edit` applies a value and says what it did.
    pub fn offer<T>(
        &mut self,
        values: impl IntoIterator<Item = T>,
        edit: impl Fn(&mut Spec, T) -> String,
    ) {
        let mut may_tie = !self.found.is_empty();
        for value in values {
            let mut spec = self.spec.clone();
            let description = edit(&mut spec, value);
            let outcome = match spec.check() {
                Ok((chain, _)) if chain.precision_bits() < GOOD_PRECISION => Outcome::Imprecise,
                Ok(_) => Outcome::Accepted,
                Err(fault) => Outcome::Refused(fault.stage()),
            };
            let describe = || description + &cost(self.spec, &spec);
            if outcome > self.outcome {
                (self.outcome, self.found, may_tie) = (outcome, vec![describe()], false);
            } else if outcome == self.outcome && may_tie {
                self.found.push(describe());
                may_tie = false;
            }
            if outcome == Outcome::Accepted {
                return;
            }
        }
    }

    pub fn set<T: std::fmt::Debug + Clone>(
        &mut self,
        key: &str,
        values: impl IntoIterator<Item = T>,
        field: fn(&mut Spec) -> &mut Option<T>,
    ) {
        self.offer(values, |spec, value| {
            *field(spec) = Some(value.clone());
            format!("set {key} = {value:?}")
        });
    }

    pub fn log_n(&mut self, values: impl IntoIterator<Item = u32>) {
        self.offer(values, |spec, log_n| {
            spec.log_n = log_n;
            format!("set log_n = {log_n}")
        });
    }

    pub fn dnum(&mut self) {
        self.set("dnum", 1..=self.spec.count(Modulus::Q), |spec| {
            &mut spec.dnum
        });
    }

    /// The size of Q's largest prime, or 32 if that is more. Advice keeps a narrow set narrow.
    pub fn word_bits(&self) -> u32 {
        let largest = self.spec.sizes(Modulus::Q).into_iter().fold(32, u32::max);
        largest.min(*BITS.end())
    }

    pub fn larger_p(&mut self) {
        let bits = self.word_bits();
        self.offer(1..=self.spec.count(Modulus::Q) + 1, |spec, count| {
            set_sizes(spec, Modulus::P, vec![bits; count])
        });
    }

    pub fn shorter_q(&mut self) {
        let key = self.spec.key(Modulus::Q);
        self.offer(
            (1..self.spec.count(Modulus::Q).min(MAX_PRIMES)).rev(),
            |spec, count| {
                spec.q_bits
                    .iter_mut()
                    .for_each(|sizes| sizes.truncate(count));
                spec.q.iter_mut().for_each(|primes| primes.truncate(count));
                let too_many_digits = spec.dnum.take_if(|dnum| *dnum > count).is_some();
                format!(
                    "keep the first {count} of {key}{}",
                    if too_many_digits {
                        " and remove dnum"
                    } else {
                        ""
                    }
                )
            },
        );
    }

    /// Rewrites the lists of sizes, with no prime below each floor in turn.
    pub fn usable_sizes(&mut self) {
        self.offer(BITS, |spec, floor| {
            let edits = [Modulus::Q, Modulus::P].map(|modulus| {
                let old = spec.lists(modulus).0;
                let new: Vec<u32> = old
                    .iter()
                    .map(|&bits| bits.clamp(floor, *BITS.end()))
                    .collect();
                (new != old).then(|| set_sizes(spec, modulus, new))
            });
            edits
                .into_iter()
                .flatten()
                .collect::<Vec<_>>()
                .join(" and ")
        });
    }
}

fn set_sizes(spec: &mut Spec, modulus: Modulus, sizes: Vec<u32>) -> String {
    let description = format!("set {} = {sizes:?}", modulus.sizes_key());
    let (old_sizes, listed) = match modulus {
        Modulus::Q => (&mut spec.q_bits, &mut spec.q),
        Modulus::P => (&mut spec.p_bits, &mut spec.p),
    };
    *old_sizes = Some(sizes);
    match listed.take() {
        Some(_) => format!("{description} and remove {}", modulus.primes_key()),
        None => description,
    }
}

/// Values at level 0 must stay below 2 to this power, going by the primes' sizes.
fn range_bits(spec: &Spec) -> Option<i64> {
    let sizes = spec.sizes(Modulus::Q);
    let chain = LOG_N
        .contains(&spec.log_n)
        .then(|| spec.chain().ok())
        .flatten();
    let scale_bits = chain.map(|chain| chain.scale_bits).or(spec.scale_bits);
    Some(i64::from(*sizes.first()?) - i64::from(scale_bits.unwrap_or(*sizes.last()?)) - 1)
}

/// What a change takes from the user, in brackets, or nothing.
pub(super) fn cost(before: &Spec, after: &Spec) -> String {
    let levels = match before
        .count(Modulus::Q)
        .saturating_sub(after.count(Modulus::Q))
    {
        0 => None,
        1 => Some("1 level fewer".to_owned()),
        lost => Some(format!("{lost} levels fewer")),
    };
    let range = range_bits(after)
        .filter(|&bits| Some(bits) < range_bits(before))
        .map(|bits| format!("values at level 0 must then stay below 2^{bits}"));
    let costs: Vec<String> = levels.into_iter().chain(range).collect();
    if costs.is_empty() {
        return String::new();
    }
    format!(" ({})", costs.join(", and "))
}

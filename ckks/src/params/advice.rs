//! The way out of each fault. A value is suggested only after the file has been checked with it.

use keyloom_input::{Diagnostic, Source};

use super::chain::{Chain, GOOD_PRECISION};
use super::fault::Fault;
use super::primes::{self, BITS, bit_length};
use super::remedies::{Outcome, Remedies, cost};
use super::security::Standard;
use super::spec::{LOG_N, Modulus, Spec};

pub(super) fn explain(spec: &Spec, fault: &Fault, source: &Source) -> Diagnostic {
    let diagnostic = Diagnostic::new(fault.describe(spec));
    source.blame(
        fault.key(spec),
        diagnostic.help(help(spec, fault, Outcome::Refused(fault.stage()))),
    )
}

pub(super) fn warnings(spec: &Spec, chain: &Chain, source: &Source) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    if chain.is_insecure() {
        let message = format!("insecure parameters, {}", chain.describe_insecurity());
        warnings.push(source.blame("insecure", Diagnostic::new(message)));
    }
    if chain.precision_bits() < GOOD_PRECISION {
        let fault = Fault::Noise(chain.clone().into());
        let message = format!(
            "only about {:.1} bits of precision: {}",
            chain.precision_bits(),
            chain.describe_noise()
        );
        warnings.push(source.blame(
            fault.key(spec),
            Diagnostic::new(message).help(help(spec, &fault, Outcome::Imprecise)),
        ));
    }
    warnings
}

fn help(spec: &Spec, fault: &Fault, outcome: Outcome) -> String {
    let mut remedies = Remedies {
        spec,
        outcome,
        found: Vec::new(),
    };
    match *fault {
        Fault::LogN if spec.log_n < *LOG_N.start() => remedies.log_n(LOG_N),
        // Probably N itself.
        Fault::LogN if spec.log_n >= 1 << LOG_N.start() => {
            remedies.log_n([spec.log_n.ilog2()].into_iter().chain(LOG_N))
        }
        Fault::LogN => remedies.log_n(LOG_N.rev()),
        Fault::TooManyPrimes => remedies.shorter_q(),
        Fault::Missing(Modulus::Q) => {
            return "list a size for each prime, such as q_bits = [32, 32, 32]".to_owned();
        }
        Fault::Missing(Modulus::P) => remedies.larger_p(),
        Fault::GivenTwice(modulus) => return format!("remove {}", modulus.sizes_key()),
        Fault::Size { .. } | Fault::Scarce { .. } => remedies.usable_sizes(),
        Fault::Prime { value, .. } => return replacement(spec, value),
        Fault::Dnum(0) => remedies.dnum(),
        Fault::Dnum(_) => remedies.set("dnum", (1..=spec.count(Modulus::Q)).rev(), |spec| {
            &mut spec.dnum
        }),
        Fault::Scale { most, .. } => {
            let last = spec.sizes(Modulus::Q).pop();
            remedies.set("scale_bits", last.into_iter().chain([most]), |spec| {
                &mut spec.scale_bits
            });
        }
        Fault::HammingWeight(_) => return "remove hamming_weight".to_owned(),
        Fault::Bootstrap(ref objection) => return objection.help.clone(),
        Fault::Noise(ref chain) => {
            remedies.dnum();
            remedies.larger_p();
            remedies.set(
                "scale_bits",
                chain.scale_bits + 1..=remedies.word_bits(),
                |spec| &mut spec.scale_bits,
            );
        }
        Fault::Insecure(_) => {
            remedies.log_n(spec.log_n + 1..=*LOG_N.end());
            remedies.shorter_q();
            remedies.offer(spec.hamming_weight, |spec, _| {
                spec.hamming_weight = None;
                "remove hamming_weight".to_owned()
            });
            remedies.offer([Standard::Of2018], |spec, standard| {
                spec.security_standard = standard;
                "set security_standard = 2018 (SEAL's older and looser limits)".to_owned()
            });
            remedies
                .found
                .push("set insecure = true (for experiments only)".to_owned());
        }
        Fault::Gamma { .. } | Fault::AlphaPrime(_) | Fault::Overflow { .. } => {
            remedies.offer(spec.klss.alpha_prime, |spec, _| {
                spec.klss.alpha_prime = None;
                let chosen = spec.check().map_or(0, |(_, klss)| klss.alpha_prime);
                format!("remove alpha_prime (it is then {chosen})")
            });
            let alpha_primes = spec
                .klss
                .alpha_prime
                .into_iter()
                .flat_map(|_| 1..=primes::auxiliary().len());
            remedies.set("alpha_prime", alpha_primes, |spec| {
                &mut spec.klss.alpha_prime
            });
            remedies.offer(spec.klss.gamma, |spec, _| {
                spec.klss.gamma = None;
                "remove gamma".to_owned()
            });
            if remedies.found.is_empty() {
                remedies.dnum();
            }
        }
    }
    if remedies.found.is_empty() {
        return "no one change is enough: start again from a preset, such as set-1".to_owned();
    }
    remedies.found.join(", or ")
}

fn replacement(spec: &Spec, value: u64) -> String {
    let listed = [spec.lists(Modulus::Q).1, spec.lists(Modulus::P).1].concat();
    let sizes = bit_length(value).clamp(*BITS.start(), *BITS.end())..=*BITS.end();
    let prime = sizes
        .flat_map(|bits| primes::friendly(bits, spec.log_n))
        .find(|prime| !listed.contains(prime))
        .expect("there are more primes of the largest size than a file may list");
    let mut mended = spec.clone();
    let places = mended.q.iter_mut().chain(&mut mended.p).flatten();
    if let Some(place) = places.filter(|place| **place == value).last() {
        *place = prime;
    }
    format!("replace it with {prime}{}", cost(spec, &mended))
}

//! The numbers that each reduction is built from, for `make prove`.
//!
//! A new reduction takes an entry here, and a function of its `kind` in scripts/proofs/reductions.py.

use keyloom_machine::lane::{Converter, Lane, Reducer, SOLINAS_DELTA_BITS, Width};
use keyloom_machine::reduction::{MU, Reduction, SHIFT};
use serde_json::{Value, json};

use super::unit::{CENTRING_BIT, MONTGOMERY, NARROW, SPARED_BITS};
use super::{Barrett, Montgomery, converter::sum_bits, solinas};

/// The widths at which the stand-alone blocks are proved.
const BLOCK_BITS: [u32; 4] = [16, 32, 48, 64];

/// Every reduction in the lanes, and those of the stand-alone blocks.
pub fn reductions() -> Vec<Value> {
    let (wide, wide_bits) = (Lane::WIDE.primes, Width::Wide.bits());
    let mut all = vec![
        barrett("narrow lanes", NARROW, |q| {
            let word = Reduction::Narrow(q.try_into().ok()?).encode(&Lane::BARRETT)?;
            let [mu, shift] = [MU, SHIFT].map(|field| (word % (1 << field.end)) >> field.start);
            Some((mu, shift as u32))
        }),
        json!({
            "kind": "solinas", "of": "narrow lanes",
            "width": wide_bits, "delta_bits": SOLINAS_DELTA_BITS, "spared_bits": SPARED_BITS,
            "fold_bits": solinas::first_fold_bits(wide_bits, SOLINAS_DELTA_BITS, SPARED_BITS),
        }),
        montgomery("lanes of two cores", MONTGOMERY),
        json!({
            "kind": "montgomery_centred", "of": "lean lanes",
            "width": MONTGOMERY.width(), "digit_bits": MONTGOMERY.word_bits(),
            "radix_bits": Lane::CONVERTING.primes.radix_bits(), "centring_bit": CENTRING_BIT,
        }),
    ];
    all.extend(Lane::ALL.iter().filter_map(wide_rounds));
    all.extend(Lane::ALL.iter().filter_map(converter));
    for bits in BLOCK_BITS {
        let of = &format!("blocks of {bits} bits");
        all.extend(Barrett::new(3..=bits).map(|block| {
            barrett(of, block, |q| {
                let constants = block.constants(q)?;
                Some((constants.mu, constants.shift))
            })
        }));
        all.extend(Montgomery::general(bits).map(|block| montgomery(of, block)));
        let word_level = Montgomery::word_level(bits, wide.digit_bits());
        all.extend(word_level.map(|block| montgomery(of, block)));
    }
    all
}

fn wide_rounds(lane: &Lane) -> Option<Value> {
    let (Width::Wide, Reducer::Montgomery { rounds, .. }) =
        (lane.primes.width, lane.primes.reducer)
    else {
        return None;
    };
    Some(json!({
        "kind": "montgomery_owing", "of": format!("wide lanes of {rounds} rounds"),
        "width": Width::Wide.bits(), "digit_bits": lane.primes.digit_bits(),
        "radix_bits": lane.primes.radix_bits(), "rounds": rounds,
    }))
}

fn converter(lane: &Lane) -> Option<Value> {
    let converter = lane.converter?;
    let (width, pairs, steps) = (converter.width.bits(), converter.pairs, converter.steps);
    Some(json!({
        "kind": "converter", "of": format!("lanes of {width} bits"),
        "width": width, "digit_bits": lane.primes.digit_bits(),
        "radix_bits": converter.radix_bits, "rounds": converter.rounds,
        "pairs": pairs, "steps": steps, "parts": converter.digits(),
        "half_bits": Converter::ADDEND_SHIFT, "sum_bits": sum_bits(pairs, steps),
    }))
}

/// `constants` gives the reciprocal and the shift that the host would load for a modulus.
fn barrett(of: &str, barrett: Barrett, constants: impl Fn(u64) -> Option<(u128, u32)>) -> Value {
    let cuts = barrett.cuts();
    let extremes = |bits: u32| [(1 << (bits - 1)) + 1, u64::MAX >> (u64::BITS - bits)];
    let loaded = |q| constants(q).map(|(mu, shift)| json!([q, mu.to_string(), shift]));
    let samples: Vec<_> = barrett.sizes().flat_map(extremes).map(loaded).collect();
    json!({
        "kind": "barrett", "of": of,
        "least_bits": barrett.least_bits(), "width": barrett.sizes().end(),
        "dropped_bits": cuts.dropped, "leading_bits": cuts.leading, "mu_bits": cuts.mu,
        "slack_bits": cuts.slack, "scale_bits": cuts.scale, "samples": samples,
    })
}

fn montgomery(of: &str, montgomery: Montgomery) -> Value {
    let (width, radix_bits) = (montgomery.width(), montgomery.radix_bits());
    match montgomery.word_bits() {
        1 => json!({
            "kind": "montgomery_general", "of": of, "width": width, "radix_bits": radix_bits,
        }),
        digit_bits => json!({
            "kind": "montgomery", "of": of,
            "width": width, "digit_bits": digit_bits, "radix_bits": radix_bits,
        }),
    }
}

//! CPU time of the golden model on one thread: `cargo bench -p keyloom-ckks [-- [--json] PARAMS...]`.
//!
//! With `--json`, each set gives one line, which scripts/time_seal.py reads.

use std::error::Error;
use std::time::Duration;

use cpu_time::ProcessTime;
use keyloom_ckks::{Context, KeyId, KlssKey, Params, Randomness};
use serde_json::{Map, json};

const SETS: [&str; 5] = ["set-1", "set-2", "set-3", "wide-1", "wide-2"];
/// scripts/time_seal.py gives SEAL as many tries.
const MULTIPLICATIONS: usize = 7;

/// Each step's name and milliseconds.
#[derive(Default)]
struct Timings(Vec<(&'static str, f64)>);

impl Timings {
    /// Keeps the best of `runs` timings, which leaves out the tables that the first run builds.
    fn measure<T>(&mut self, what: &'static str, runs: usize, mut work: impl FnMut() -> T) -> T {
        let (mut best, mut result) = (Duration::MAX, None);
        for _ in 0..runs {
            let start = ProcessTime::now();
            result = Some(work());
            best = best.min(start.elapsed());
        }
        self.0.push((what, best.as_secs_f64() * 1e3));
        result.expect("there is a run")
    }
}

/// Times each step from keys to a decrypted product. Gives the bits left in its worst slot.
fn multiply(params: &Params, timings: &mut Timings) -> Result<f64, Box<dyn Error>> {
    let (context, mut randomness) = (Context::new(params.clone()), Randomness::from_seed(1));
    let secret = context.secret_key(&randomness);
    let public = context.public_key(&secret, &randomness);
    let hybrid = timings.measure("hybrid key", 2, || {
        context.hybrid_key(&secret, KeyId::Relinearise, &randomness)
    });
    let klss = timings.measure("KLSS key from it", 2, || KlssKey::derive(&context, &hybrid));
    let values: Vec<f64> = (0..params.slots())
        .map(|slot| (slot as f64).sin())
        .collect();
    let plaintext = timings.measure("encode", 3, || {
        context.encode(&values, params.top_level(), params.scale())
    })?;
    let mut encrypt = || context.encrypt(&public, &plaintext, &mut randomness);
    let (x, y) = (encrypt(), timings.measure("encrypt", 3, encrypt));
    let product = timings.measure("multiply, HKS", MULTIPLICATIONS, || {
        context.mul(&x, &y, &hybrid)
    });
    let by_klss = timings.measure("multiply, KLSS", MULTIPLICATIONS, || {
        context.mul(&x, &y, &klss)
    });
    assert_eq!(product, by_klss);
    let product = timings.measure("rescale", 3, || context.rescale(&product))?;
    let slots = timings.measure("decrypt, decode", 3, || {
        context.decode(&context.decrypt(&secret, &product))
    });
    let errors = slots
        .iter()
        .zip(&values)
        .map(|(slot, x)| (slot - x * x).abs());
    Ok(-errors.fold(0.0, f64::max).log2())
}

fn main() -> Result<(), Box<dyn Error>> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build_global()?;
    let (flags, mut names): (Vec<_>, Vec<_>) = std::env::args()
        .skip(1)
        .partition(|word| word.starts_with('-'));
    if names.is_empty() {
        names = SETS.map(String::from).into();
    }
    for name in names {
        let (params, mut timings) = (Params::load(&name)?, Timings::default());
        let bits = multiply(&params, &mut timings)?;
        if flags.iter().any(|flag| flag == "--json") {
            let steps = timings.0.into_iter();
            let ms: Map<_, _> = steps.map(|(what, ms)| (what.into(), ms.into())).collect();
            let line = json!({ "params": params.report(), "tries": MULTIPLICATIONS, "ms": ms, "worst_slot_bits": bits });
            println!("{line}");
        } else {
            println!("{name}");
            for (what, ms) in timings.0 {
                println!("  {what:18}{ms:8.1} ms");
            }
            println!("  {:18}{bits:8.1} bits", "worst slot");
        }
    }
    Ok(())
}

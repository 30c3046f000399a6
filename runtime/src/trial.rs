//! A benchmark with keys and random inputs, and the checks of its result.

use std::collections::BTreeMap;

use keyloom_ckks::{Ciphertext, HybridKey, KeyId, Level, Params};
use keyloom_compiler::{Benchmark, Keys, Program};
use keyloom_input::Diagnostic;
use serde::Serialize;
use sha2::{Digest, Sha256};

use crate::{Client, Slots, memory};

/// One operation, ready to run on any device.
#[non_exhaustive]
pub struct Trial {
    /// The operation, as a program whose output is `z`.
    pub program: Program,
    /// The keys that it needs.
    pub keys: BTreeMap<KeyId, HybridKey>,
    /// Encryptions of `values`.
    pub inputs: BTreeMap<String, Ciphertext>,
    /// The slots of each input, uniform in [-1, 1].
    pub values: Vec<Vec<f64>>,
    /// What the operation gives on those, in the clear.
    pub expected: Vec<f64>,
    client: Client,
}

/// How good a result is.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether it equals the golden model's.
    pub bit_exact: bool,
    /// -log2 of the worst slot's error after decryption.
    pub precision_bits: f64,
    /// Of the residues, as little-endian words: each limb of c0 in NTT form, then those of c1.
    /// A word has 32 bits if every prime of the parameters fits in that, and otherwise 64.
    pub output_sha256: String,
    /// The decrypted slots.
    #[serde(skip)]
    pub obtained: Vec<f64>,
}

impl Verdict {
    /// Why the run does not count, if it doesn't.
    pub fn failure(&self) -> Option<&'static str> {
        if !self.bit_exact {
            return Some("the result differs from the golden model's");
        }
        (self.precision_bits <= 0.0)
            .then_some("the result does not decrypt: noise or overflow has drowned it")
    }
}

impl Trial {
    /// The same seed gives the same keys and inputs. With none, the operating system gives one.
    pub fn new(
        benchmark: Benchmark,
        params: &Params,
        level: Level,
        seed: Option<u64>,
    ) -> anyhow::Result<Self> {
        let program = benchmark.program(params, level)?;
        let mut client = Client::new(&program, seed)?;
        memory::for_all_keys(&program)?;
        let key = |id| Some((id, client.key(id)?.into_owned()));
        let keys = program.keys().into_iter().filter_map(key).collect();

        let mut random = seed.map_or_else(fastrand::Rng::new, fastrand::Rng::with_seed);
        let mut uniform = || {
            (0..params.slots())
                .map(|_| 2.0 * random.f64() - 1.0)
                .collect()
        };
        let slots: Slots = program
            .inputs()
            .map(|(name, _)| (name.to_owned(), uniform()))
            .collect();
        let mut inputs = client.encrypt(&slots)?;
        if benchmark == Benchmark::KeySwitch {
            // This leaves it under the other secret that the switch starts from.
            for input in inputs.values_mut() {
                *input = program
                    .context()
                    .automorphism(input, params.rotation_element(1));
            }
        }
        let values: Vec<_> = slots.into_values().collect();
        let slot = |index: usize| match benchmark {
            Benchmark::Add => values[0][index] + values[1][index],
            Benchmark::Mult => values[0][index] * values[1][index],
            Benchmark::Rotate | Benchmark::KeySwitch => values[0][(index + 1) % params.slots()],
            _ => values[0][index],
        };
        Ok(Self {
            expected: (0..params.slots()).map(slot).collect(),
            program,
            keys,
            inputs,
            values,
            client,
        })
    }

    /// Compares a device's result with the golden model's, and decrypts it.
    pub fn judge(&self, result: &Ciphertext) -> Result<Verdict, Diagnostic> {
        let obtained = self.client.decrypt(result);
        let errors = obtained
            .iter()
            .zip(&self.expected)
            .map(|(got, want)| (got - want).abs());
        let worst = errors
            .map(|error| error.min(f64::MAX))
            .fold(f64::MIN_POSITIVE, f64::max);
        Ok(Verdict {
            bit_exact: self.program.evaluate(&self.keys, &self.inputs)?["z"] == *result,
            precision_bits: -worst.log2(),
            output_sha256: sha256(self.program.params(), result),
            obtained,
        })
    }
}

fn sha256(params: &Params, ciphertext: &Ciphertext) -> String {
    let width = if params.is_narrow() { 4 } else { 8 };
    let mut hash = Sha256::new();
    for poly in ciphertext.polys() {
        for index in 0..poly.limb_count() {
            for residue in poly.wide_limb(index).iter() {
                hash.update(&residue.to_le_bytes()[..width]);
            }
        }
    }
    format!("{:x}", hash.finalize())
}

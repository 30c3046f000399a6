//! A parameter set, described for people and for JSON.

use std::fmt;

use serde::Serialize;

use super::klss::needed_bits;
use super::primes::log_product;
use super::security::Standard;
use crate::{Conventions, Level, Params, Scaling, Technique};

/// What `keyloom params` prints.
#[derive(Clone, Debug, Serialize)]
pub struct Report {
    name: String,
    conventions: Conventions,
    #[serde(skip_serializing_if = "Option::is_none")]
    scaling_technique: Option<Technique>,
    log_n: u32,
    slots: usize,
    scale_bits: u32,
    hamming_weight: Option<usize>,
    /// The levels that a bootstrap goes from and to.
    bootstrap_levels: Option<[Level; 2]>,
    q: Vec<u64>,
    p: Vec<u64>,
    t: Vec<u64>,
    log_q: f64,
    log_p: f64,
    dnum: usize,
    alpha: usize,
    /// The number of primes in each digit.
    digits: Vec<usize>,
    digit_bits: f64,
    gamma: usize,
    alpha_prime: usize,
    chunks: usize,
    /// The number of primes in each chunk.
    chunk_primes: Vec<usize>,
    t_bits_needed: u32,
    ciphertext_bytes: usize,
    hks_key_bytes: usize,
    klss_key_bytes: usize,
    predicted_precision_bits: f64,
    modulus_bits: u32,
    secure_modulus_bits: u32,
    security_standard: Standard,
    secure_modulus_bits_2024: u32,
    insecure: bool,
    warnings: Vec<String>,
}

impl Params {
    /// The primes, digits, key sizes and security of this set.
    #[doc(hidden)]
    pub fn report(&self) -> Report {
        let (chain, top) = (&self.0.chain, self.top_level());
        let (digits, chunks) = (self.digits(top), self.chunks(top));
        let word = if self.is_narrow() {
            size_of::<u32>()
        } else {
            size_of::<u64>()
        };
        // Without a P there are no switching keys.
        let key_digits = if chain.p.is_empty() { 0 } else { digits.len() };
        let pair = 2 * self.n();
        Report {
            name: self.name().to_owned(),
            conventions: chain.conventions,
            scaling_technique: self.scaling().map(Scaling::technique),
            log_n: chain.log_n,
            slots: self.slots(),
            scale_bits: chain.scale_bits,
            hamming_weight: chain.hamming_weight,
            bootstrap_levels: self
                .bootstrap()
                .map(|layout| [layout.input_level(), self.fresh_level()]),
            q: chain.q.clone(),
            p: chain.p.clone(),
            t: self.t().to_vec(),
            log_q: log_product(&chain.q),
            // An empty sum is -0.
            log_p: log_product(&chain.p).abs(),
            dnum: digits.len(),
            alpha: chain.alpha,
            digits: digits.iter().map(|digit| digit.len()).collect(),
            digit_bits: chain.largest_digit_bits(),
            gamma: self.gamma(),
            alpha_prime: self.t().len(),
            chunks: chunks.len(),
            chunk_primes: chunks.iter().map(|chunk| chunk.len()).collect(),
            t_bits_needed: needed_bits(chain, &chunks).ceil() as u32,
            ciphertext_bytes: pair * top.limbs() * word,
            hks_key_bytes: pair * key_digits * (chain.p.len() + chain.q.len()) * word,
            klss_key_bytes: pair * key_digits * chunks.len() * size_of_val(self.t()),
            predicted_precision_bits: chain.precision_bits(),
            modulus_bits: chain.modulus_bits(),
            secure_modulus_bits: chain.secure_bits(),
            security_standard: chain.standard,
            secure_modulus_bits_2024: chain.secure_bits_by(Standard::Of2024),
            insecure: chain.is_insecure(),
            warnings: self
                .warnings()
                .iter()
                .map(|warning| warning.message().to_owned())
                .collect(),
        }
    }
}

impl Report {
    fn ring(&self) -> String {
        let bootstrap = self
            .bootstrap_levels
            .map_or_else(String::new, |[from, to]| {
                format!(
                    "\na bootstrap goes from level {from} to level {to}, where fresh values start"
                )
            });
        format!(
            "N = 2^{}, {} slots, scale 2^{}, levels 0 to {}{bootstrap}",
            self.log_n,
            self.slots,
            self.scale_bits,
            self.q.len() - 1
        )
    }

    fn security(&self) -> String {
        let (bits, limit) = (self.modulus_bits, self.secure_modulus_bits);
        let verdict = if self.insecure {
            "INSECURE"
        } else {
            "128 bits"
        };
        let line = format!("{verdict}: Q and P have {bits} bits, and the limit is {limit}");
        match self.secure_modulus_bits_2024 {
            later if !self.insecure && bits > later => format!(
                "{line}\nthat is by the 2018 standard, which SEAL follows; the 2024 guidelines allow only {later}"
            ),
            _ => line,
        }
    }

    fn klss(&self) -> String {
        let plural = if self.chunks == 1 { "" } else { "s" };
        let whole = &self.chunk_primes[..self.chunks - 1];
        let lengths = if whole.iter().all(|&primes| primes == self.gamma) {
            String::new()
        } else {
            format!(" of {:?} primes", self.chunk_primes)
        };
        format!(
            "gamma = {}, alpha' = {}, {} chunk{plural}{lengths}; T needs {} bits",
            self.gamma, self.alpha_prime, self.chunks, self.t_bits_needed
        )
    }

    fn precision(&self, step: &str) -> String {
        let bits = self.predicted_precision_bits;
        format!("{bits:.1} bits in a typical slot after {step} (model)")
    }

    /// The rows that depend on whether there is a P.
    fn switching_rows(&self) -> Vec<(&str, String)> {
        let mib = |bytes: usize| format!("{:.2} MiB", bytes as f64 / f64::from(1 << 20));
        let ciphertext = format!("ciphertext {}", mib(self.ciphertext_bytes));
        let q = ("Q", list(&self.q, self.log_q));
        if self.p.is_empty() {
            let p = "none, so nothing can rotate or multiply two ciphertexts";
            return vec![
                ("precision", self.precision("encryption")),
                ("sizes", ciphertext),
                q,
                ("P", p.to_owned()),
            ];
        }
        let digits = format!(
            "dnum = {}, alpha = {}, up to {:.1} bits each",
            self.dnum, self.alpha, self.digit_bits
        );
        let (hks, klss) = (mib(self.hks_key_bytes), mib(self.klss_key_bytes));
        vec![
            ("digits", digits),
            ("KLSS", self.klss()),
            ("precision", self.precision("a key switch")),
            (
                "sizes",
                format!("{ciphertext}, HKS key {hks}, KLSS key {klss}"),
            ),
            q,
            ("P", list(&self.p, self.log_p)),
            ("T", list(&self.t, 62.0 * self.t.len() as f64)),
        ]
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let secret = self.hamming_weight.map_or_else(
            || "uniform ternary".to_owned(),
            |weight| format!("ternary, of weight {weight}"),
        );
        let library = self.conventions.rules().library;
        let origin = match (self.conventions, self.scaling_technique) {
            (Conventions::Keyloom, _) => String::new(),
            (_, None) => format!(" ({library}'s conventions)"),
            (_, Some(technique)) => {
                let technique = format!("{technique:?}").to_uppercase();
                format!(" ({library}'s conventions, {technique})")
            }
        };
        let rows = [
            ("parameters", format!("{}{origin}", self.name)),
            ("ring", self.ring()),
            ("secret", secret),
            ("security", self.security()),
        ];
        let lines = rows
            .into_iter()
            .chain(self.switching_rows())
            .map(|(label, text)| {
                format!("{label:12}{}", text.replace('\n', &format!("\n{:12}", "")))
            });
        f.write_str(&lines.collect::<Vec<_>>().join("\n"))
    }
}

fn list(primes: &[u64], bits: f64) -> String {
    let narrow = primes.iter().all(|&prime| prime < 1 << 32);
    let lines = primes.chunks(if narrow { 6 } else { 3 }).map(|line| {
        line.iter()
            .map(ToString::to_string)
            .collect::<Vec<_>>()
            .join(" ")
    });
    let plural = if primes.len() == 1 { "" } else { "s" };
    format!(
        "{} prime{plural}, {bits:.1} bits\n{}",
        primes.len(),
        lines.collect::<Vec<_>>().join("\n")
    )
}

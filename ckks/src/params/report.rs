//! A parameter set, described for people and for JSON.

use std::fmt;

use serde::Serialize;

use super::klss::needed_bits;
use super::primes::log_product;
use crate::{Conventions, Level, Params};

/// What `keyloom params` prints.
#[derive(Clone, Debug, Serialize)]
pub struct Report {
    name: String,
    conventions: Conventions,
    log_n: u32,
    slots: usize,
    scale_bits: u32,
    hamming_weight: Option<usize>,
    /// The levels that a bootstrap goes from and to.
    bootstrap_levels: Option<[Level; 2]>,
    q: Vec<u32>,
    p: Vec<u32>,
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
    t_bits_needed: u32,
    ciphertext_bytes: usize,
    hks_key_bytes: usize,
    klss_key_bytes: usize,
    predicted_precision_bits: f64,
    modulus_bits: u32,
    secure_modulus_bits: u32,
    insecure: bool,
    warnings: Vec<String>,
}

impl Params {
    /// The primes, digits, key sizes and security of this set.
    #[doc(hidden)]
    pub fn report(&self) -> Report {
        let (chain, top) = (&self.0.chain, self.top_level());
        let (digits, chunks) = (self.digits(top), self.chunks(top).len());
        let pair = 2 * self.n();
        Report {
            name: self.name().to_owned(),
            conventions: chain.conventions,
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
            log_p: log_product(&chain.p),
            dnum: digits.len(),
            alpha: chain.alpha,
            digits: digits.iter().map(|digit| digit.len()).collect(),
            digit_bits: chain.largest_digit_bits(),
            gamma: self.gamma(),
            alpha_prime: self.t().len(),
            chunks,
            t_bits_needed: needed_bits(chain, self.gamma()).ceil() as u32,
            ciphertext_bytes: pair * top.limbs() * size_of::<u32>(),
            hks_key_bytes: pair * digits.len() * (chain.p.len() + chain.q.len()) * size_of::<u32>(),
            klss_key_bytes: pair * digits.len() * chunks * size_of_val(self.t()),
            predicted_precision_bits: chain.precision_bits(),
            modulus_bits: chain.modulus_bits(),
            secure_modulus_bits: chain.secure_bits(),
            insecure: chain.is_insecure(),
            warnings: self
                .warnings()
                .iter()
                .map(|warning| warning.message().to_owned())
                .collect(),
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mib = |bytes: usize| format!("{:.2} MiB", bytes as f64 / f64::from(1 << 20));
        let secret = self.hamming_weight.map_or_else(
            || "uniform ternary".to_owned(),
            |weight| format!("ternary, of weight {weight}"),
        );
        let verdict = if self.insecure {
            "INSECURE"
        } else {
            "128 bits"
        };
        let origin = if self.conventions == Conventions::Seal {
            " (SEAL's conventions)"
        } else {
            ""
        };
        let bootstrap = self
            .bootstrap_levels
            .map_or_else(String::new, |[from, to]| {
                format!(
                    "\na bootstrap goes from level {from} to level {to}, where fresh values start"
                )
            });
        let rows = [
            ("parameters", format!("{}{origin}", self.name)),
            (
                "ring",
                format!(
                    "N = 2^{}, {} slots, scale 2^{}, levels 0 to {}{bootstrap}",
                    self.log_n,
                    self.slots,
                    self.scale_bits,
                    self.q.len() - 1
                ),
            ),
            ("secret", secret),
            (
                "security",
                format!(
                    "{verdict}: Q and P have {} bits, and the limit is {}",
                    self.modulus_bits, self.secure_modulus_bits
                ),
            ),
            (
                "digits",
                format!(
                    "dnum = {}, alpha = {}, up to {:.1} bits each",
                    self.dnum, self.alpha, self.digit_bits
                ),
            ),
            (
                "KLSS",
                format!(
                    "gamma = {}, alpha' = {}, {} chunks; T needs {} bits",
                    self.gamma, self.alpha_prime, self.chunks, self.t_bits_needed
                ),
            ),
            (
                "precision",
                format!(
                    "{:.1} bits in a typical slot after a key switch (model)",
                    self.predicted_precision_bits
                ),
            ),
            (
                "sizes",
                format!(
                    "ciphertext {}, HKS key {}, KLSS key {}",
                    mib(self.ciphertext_bytes),
                    mib(self.hks_key_bytes),
                    mib(self.klss_key_bytes)
                ),
            ),
            ("Q", list(&self.q, self.log_q, 6)),
            ("P", list(&self.p, self.log_p, 6)),
            ("T", list(&self.t, 62.0 * self.t.len() as f64, 3)),
        ];
        let lines = rows.map(|(label, text)| {
            format!("{label:12}{}", text.replace('\n', &format!("\n{:12}", "")))
        });
        f.write_str(&lines.join("\n"))
    }
}

fn list(primes: &[impl ToString], bits: f64, per_line: usize) -> String {
    let lines = primes.chunks(per_line).map(|line| {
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

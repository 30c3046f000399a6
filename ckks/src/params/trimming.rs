//! Key switches that use only the last primes of P, where the digits are short enough for that.

use std::sync::Arc;

use super::primes::log_product;
use super::{Checked, Params};
use crate::Level;

#[doc(hidden)]
impl Params {
    /// Whether each key switch uses only as many primes of P as it needs.
    pub fn trims_p(&self) -> bool {
        self.0.spec.trim_p
    }

    /// How many primes of P a key switch at `level` uses.
    ///
    /// A trimmed key's noise is that of rounding. Times the digits and over P, it must stay below half
    /// of ModDown's own rounding, times `2^slack_bits`: what the operation divides it by afterwards.
    pub fn special_primes(&self, level: Level, slack_bits: f64) -> usize {
        let p = self.wide_p();
        if !self.trims_p() {
            return p.len();
        }
        let digits = self.digits(level);
        let is_enough = |&count: &usize| {
            let bits = log_product(&p[p.len() - count..]) + slack_bits;
            let variances = digits.iter().map(|digit| {
                let excess = log_product(&self.wide_q()[digit.clone()]) - bits;
                (self.n() * digit.len()) as f64 / 12.0 * (2.0 * excess).exp2()
            });
            variances.sum::<f64>() < 0.25
        };
        (1..p.len()).find(is_enough).unwrap_or(p.len())
    }

    /// The same set with only the last `count` primes of P. Ciphertexts carry over.
    pub fn with_last_of_p(&self, count: usize) -> Self {
        let dropped = self.wide_p().len() - count;
        if dropped == 0 {
            return self.clone();
        }
        let mut set = Checked::clone(&self.0);
        set.chain.p.drain(..dropped);
        if let [_, Some(p)] = &mut set.narrow {
            p.drain(..dropped);
        }
        set.klss.chunks.retain(|chunk| chunk.end > dropped);
        for chunk in &mut set.klss.chunks {
            *chunk = chunk.start.saturating_sub(dropped)..chunk.end - dropped;
        }
        Self(Arc::new(set))
    }
}

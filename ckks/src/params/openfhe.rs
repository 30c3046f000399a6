//! Parameter sets that come from OpenFHE.

use keyloom_input::Diagnostic;

use super::Params;
use super::chain::Chain;
use super::fault::Fault;
use super::klss::{Cut, Klss};
use super::primes::{BITS, friendly, product_bits};
use super::scaling::{Scaling, Technique};
use super::security::Standard;
use super::spec::{LOG_N, MAX_PRIMES, Spec};
use crate::{Conventions, Level, modular};

/// The weight of OpenFHE's sparse secrets.
const SPARSE_WEIGHT: usize = 192;

/// What OpenFHE's context says of its arithmetic. P is not part of it.
#[derive(Clone, Debug, PartialEq)]
pub struct OpenFheContext {
    /// The ring degree.
    pub n: u64,
    /// Each prime of Q, with the root of its NTT.
    pub q: Vec<(u64, u64)>,
    /// The number of digits.
    pub dnum: usize,
    /// The size of P's primes, or 0 if keys are switched by BV, which has no P.
    pub p_bits: u32,
    /// The scaling technique.
    pub technique: Technique,
    /// The size of the scale.
    pub scale_bits: u32,
    /// The batch size.
    pub slots: usize,
    /// Whether the secret is sparse.
    pub is_sparse: bool,
    /// Whether OpenFHE decrypts imaginary parts.
    pub is_complex: bool,
    /// Whether OpenFHE was asked to hold the set to a security level.
    pub claims_security: bool,
}

impl Params {
    /// OpenFHE's parameters, with the P that this release derives.
    ///
    /// A set below 128-bit security needs `insecure`, unless OpenFHE passed it: that draws a warning.
    #[doc(hidden)]
    pub fn from_openfhe(
        name: &str,
        context: &OpenFheContext,
        release: Conventions,
        insecure: bool,
    ) -> Result<Self, Diagnostic> {
        let (spec, chain, klss) = context
            .check(release)
            .map_err(|error| error.in_file(name))?;
        let insecurity = chain.is_insecure().then(|| chain.describe_insecurity());
        if let Some(cause) = &insecurity
            && !(insecure || context.claims_security)
        {
            return Err(Diagnostic::new(format!("the set is {cause}"))
                .in_file(name)
                .help("make the context again without HEStd_NotSet, or pass --insecure (for experiments only)"));
        }
        let warn = |cause| Diagnostic::new(format!("insecure parameters, {cause}")).in_file(name);
        let warnings = insecurity.into_iter().map(warn).collect();
        Ok(Self::new(name, spec, chain, klss, warnings))
    }
}

impl OpenFheContext {
    /// The primes of Q.
    pub fn primes(&self) -> Vec<u64> {
        self.q.iter().map(|&(prime, _)| prime).collect()
    }

    /// How many primes this release gives P.
    pub fn p_count(&self, release: Conventions) -> usize {
        if self.p_bits == 0 {
            return 0;
        }
        let q = self.primes();
        let alpha = q.len().div_ceil(self.dnum.max(1)).max(1);
        let digit_bits = q.chunks(alpha).map(product_bits).fold(0, u32::max);
        (digit_bits + release.rules().spare_p_bits).div_ceil(self.p_bits) as usize
    }

    fn check(&self, release: Conventions) -> Result<(Spec, Chain, Klss), Diagnostic> {
        let spec = self.spec(release)?;
        let explain = |fault: Fault| {
            let refusal = Diagnostic::new(fault.describe(&spec));
            match fault {
                Fault::TooManyPrimes | Fault::Overflow { .. } => {
                    refusal.help("lower the depth, or raise SetNumLargeDigits")
                }
                _ => refusal,
            }
        };
        let mut chain = spec.chain().map_err(explain)?;
        let has_other_root =
            |&&(prime, root): &&(u64, u64)| root != modular::smallest_root(prime, spec.log_n);
        if let Some((prime, root)) = self.q.iter().find(has_other_root) {
            return Err(Diagnostic::new(format!(
                "the NTT modulo {prime} has the root {root}, and not the smallest"
            )));
        }
        let scaling = Scaling::new(self.technique, self.scale_bits, &chain.q);
        let strays = |level| {
            let level = Level(level);
            let bits = scaling.scale(level, 1).log2();
            !(1.0..=f64::from(*BITS.end())).contains(&bits)
        };
        if (0..chain.q.len()).any(strays) {
            return Err(Diagnostic::new(
                "the scales of its levels stray far from its primes",
            ));
        }
        chain.is_for_real_numbers = !self.is_complex;
        (chain.slots, chain.scaling) = (self.slots, Some(scaling));
        let klss = Klss::choose(&chain, spec.klss, Cut::of(&chain, spec.klss)).map_err(explain)?;
        Ok((spec, chain, klss))
    }

    fn spec(&self, release: Conventions) -> Result<Spec, Diagnostic> {
        let (n, q) = (self.n, self.primes());
        let Some(log_n) = LOG_N.into_iter().find(|log_n| 1 << log_n == n) else {
            let help = if n > 1 << LOG_N.end() {
                "lower the depth or the scale's size until OpenFHE chooses 65536 or less"
            } else {
                "call SetRingDim with a power of two in that range"
            };
            let cause = format!("the ring dimension is {n}, and Keyloom takes 1024 to 65536");
            return Err(Diagnostic::new(cause).help(help));
        };
        let least_primes = 1 + usize::from(self.technique == Technique::FlexibleAutoExt);
        let fields = [
            (
                "batch size",
                self.slots.is_power_of_two() && self.slots as u64 <= n / 2,
            ),
            ("count of primes", q.len() >= least_primes),
            (
                "size of scale",
                (1..=*BITS.end()).contains(&self.scale_bits),
            ),
            (
                "size for P's primes",
                self.p_bits == 0 || (20..=*BITS.end()).contains(&self.p_bits),
            ),
        ];
        if let Some((field, _)) = fields.iter().find(|(_, is_sound)| !is_sound) {
            return Err(Diagnostic::new(format!(
                "the context has an impossible {field}"
            )));
        }
        let unused = friendly(self.p_bits.max(20), log_n).filter(|prime| !q.contains(prime));
        Ok(Spec {
            log_n,
            p: Some(unused.take(self.p_count(release).min(MAX_PRIMES)).collect()),
            dnum: Some(self.dnum),
            scale_bits: Some(self.scale_bits),
            hamming_weight: self.is_sparse.then_some(SPARSE_WEIGHT),
            security_standard: Standard::Of2018,
            conventions: release,
            q: Some(q),
            ..Spec::default()
        })
    }
}

//! Parameter sets. One that would give wrong results can't be constructed.

mod advice;
mod bootstrap;
mod chain;
mod fault;
mod klss;
mod primes;
mod report;
mod rotations;
mod seal;
mod security;
mod spec;

use std::ops::Range;
use std::sync::Arc;

use keyloom_input::{Diagnostic, Source};

pub use self::bootstrap::BootstrapLayout;
pub(crate) use self::bootstrap::{SPARSE_P_PRIMES, SPARSE_WEIGHT};
pub use self::report::Report;
pub(crate) use self::spec::Spec;
use self::{chain::Chain, klss::Klss};
use crate::{Conventions, Level};

macro_rules! presets {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../presets/", $name, ".toml")))),*]
    };
}

const PRESETS: &[(&str, &str)] = presets!(
    "toy", "set-1", "set-2", "set-3", "toy-boot", "boot", "resnet"
);

/// A checked parameter set. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Params(Arc<Checked>);

#[derive(Clone, Debug)]
struct Checked {
    name: String,
    spec: Spec,
    chain: Chain,
    wide_q: Vec<u64>,
    wide_p: Vec<u64>,
    klss: Klss,
    warnings: Vec<Diagnostic>,
}

impl Params {
    /// A preset, or the TOML file at that path.
    pub fn load(name_or_path: impl AsRef<str>) -> Result<Self, Diagnostic> {
        Self::parse(&Source::preset_or_file(
            "parameter",
            name_or_path.as_ref(),
            PRESETS,
        )?)
    }

    /// The names that [`Params::load`] knows.
    pub fn presets() -> impl Iterator<Item = &'static str> {
        PRESETS.iter().map(|(name, _)| *name)
    }

    /// Checks the text of a parameter file.
    pub fn parse(source: &Source) -> Result<Self, Diagnostic> {
        let spec: Spec = source.parse_toml()?;
        let (chain, klss) = spec
            .check()
            .map_err(|fault| advice::explain(&spec, &fault, source))?;
        let warnings = advice::warnings(&spec, &chain, source);
        Ok(Self(Arc::new(Checked {
            name: source.name().to_owned(),
            wide_q: chain.q.iter().copied().map(u64::from).collect(),
            wide_p: chain.p.iter().copied().map(u64::from).collect(),
            spec,
            chain,
            klss,
            warnings,
        })))
    }

    /// The same set with `gamma` primes in a KLSS key chunk. Ciphertexts and hybrid keys carry over.
    #[doc(hidden)]
    pub fn with_gamma(&self, gamma: usize) -> Result<Self, Diagnostic> {
        let mut spec = self.0.spec.clone();
        spec.klss.gamma = Some(gamma);
        let klss = Klss::choose(&self.0.chain, spec.klss)
            .map_err(|fault| advice::explain(&spec, &fault, &Source::new(self.name(), "")))?;
        Ok(Self(Arc::new(Checked {
            spec,
            klss,
            ..Checked::clone(&self.0)
        })))
    }

    /// The preset's name, or the file's path.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// A hash of all that keys and ciphertexts depend on: N, the primes, the digits and the conventions.
    #[doc(hidden)]
    pub fn identity(&self) -> [u8; 32] {
        self.0.chain.identity()
    }

    /// log2 of the ring degree.
    pub fn log_n(&self) -> u32 {
        self.0.chain.log_n
    }

    /// The ring degree N.
    pub fn n(&self) -> usize {
        1 << self.log_n()
    }

    /// The number of values in a ciphertext, N/2.
    pub fn slots(&self) -> usize {
        self.n() / 2
    }

    /// The primes of the ciphertext modulus Q. Rescaling drops the last.
    pub fn q(&self) -> &[u32] {
        &self.0.chain.q
    }

    /// The primes of the key-switching modulus P.
    pub fn p(&self) -> &[u32] {
        &self.0.chain.p
    }

    /// The primes of keys: those of P, then those of Q.
    pub fn key_primes(&self) -> Vec<u32> {
        [self.p(), self.q()].concat()
    }

    /// The primes of Q, whatever their size.
    pub fn wide_q(&self) -> &[u64] {
        &self.0.wide_q
    }

    /// The primes of P, whatever their size.
    pub fn wide_p(&self) -> &[u64] {
        &self.0.wide_p
    }

    /// The primes of keys, whatever their size: those of P, then those of Q.
    pub fn wide_key_primes(&self) -> Vec<u64> {
        [self.wide_p(), self.wide_q()].concat()
    }

    /// Whether every prime fits in 32 bits.
    pub fn is_narrow(&self) -> bool {
        self.wide_key_primes().iter().all(|&prime| prime < 1 << 32)
    }

    /// log2 of the modulus at `level`.
    pub fn modulus_bits(&self, level: Level) -> f64 {
        let primes = self.q().iter().take(level.limbs());
        primes.map(|&prime| f64::from(prime).log2()).sum()
    }

    /// The α' primes of KLSS's auxiliary modulus T.
    pub fn t(&self) -> &[u64] {
        &primes::wide()[..self.0.klss.alpha_prime]
    }

    /// The scale of fresh values: `2^scale_bits`, unless the set bootstraps.
    ///
    /// Then it is the nearby scale that squaring and rescaling take to exactly that at the last of
    /// the application's levels. Any other start would drift away, twice as far at each level.
    pub fn scale(&self) -> f64 {
        let nominal = f64::from(self.0.chain.scale_bits).exp2();
        let Some(layout) = self.bootstrap() else {
            return nominal;
        };
        let primes = &self.q()[layout.input_level().limbs()..self.fresh_level().limbs()];
        primes
            .iter()
            .fold(nominal, |scale, &prime| (scale * f64::from(prime)).sqrt())
    }

    /// The level of fresh values: the top, or that of a bootstrap's result if the set bootstraps.
    pub fn fresh_level(&self) -> Level {
        Level(self.top_level().0 - self.bootstrap().map_or(0, BootstrapLayout::upper_primes))
    }

    /// Which primes a bootstrap spends, if the set has any for that.
    pub fn bootstrap(&self) -> Option<&BootstrapLayout> {
        self.0.chain.bootstrap.as_ref()
    }

    /// The number of nonzero coefficients in a sparse secret.
    pub fn hamming_weight(&self) -> Option<usize> {
        self.0.chain.hamming_weight
    }

    /// The level that has every prime of Q.
    pub fn top_level(&self) -> Level {
        Level(self.q().len() - 1)
    }

    /// Refuses a level above the top.
    pub fn check_level(&self, level: Level) -> Result<(), Diagnostic> {
        let top = self.top_level();
        if level <= top {
            return Ok(());
        }
        Err(
            Diagnostic::new(format!("`{}` has no level {level}", self.name()))
                .help(format!("choose a level from 0 to {top}")),
        )
    }

    /// The ciphertext digits at `level`, as indices into [`Params::q`].
    pub fn digits(&self, level: Level) -> Vec<Range<usize>> {
        runs(level.limbs(), self.0.chain.alpha)
    }

    /// KLSS's key chunks at `level`, as indices into `[P..., q_0, ..., q_level]`.
    #[doc(hidden)]
    pub fn chunks(&self, level: Level) -> Vec<Range<usize>> {
        runs(self.p().len() + level.limbs(), self.gamma())
    }

    /// The number of primes in a whole key chunk.
    pub fn gamma(&self) -> usize {
        self.0.klss.gamma
    }

    /// Whether the file set γ. If not, a performance model is free to choose it.
    #[doc(hidden)]
    pub fn gamma_is_fixed(&self) -> bool {
        self.0.spec.klss.gamma.is_some()
    }

    /// Whose conventions the operations follow.
    pub fn conventions(&self) -> Conventions {
        self.0.chain.conventions
    }

    /// Whether ModUp centres its terms.
    #[doc(hidden)]
    pub fn centres_digits(&self) -> bool {
        self.0.chain.centres_digits()
    }

    /// What the user should be told whenever the set is used.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    /// Whether the set is below 128-bit security.
    pub fn is_insecure(&self) -> bool {
        self.0.chain.is_insecure()
    }

    /// A set that skips the checks, so that tests can use tiny rings and show what the checks prevent.
    #[cfg(test)]
    pub(crate) fn unchecked(spec: Spec) -> Self {
        let chain = spec.chain().unwrap();
        let klss = match (spec.klss.gamma, spec.klss.alpha_prime) {
            (Some(gamma), Some(alpha_prime)) => Klss { gamma, alpha_prime },
            _ => Klss::choose(&chain, spec.klss).unwrap(),
        };
        Self(Arc::new(Checked {
            name: "unchecked".to_owned(),
            wide_q: chain.q.iter().copied().map(u64::from).collect(),
            wide_p: chain.p.iter().copied().map(u64::from).collect(),
            spec,
            chain,
            klss,
            warnings: Vec::new(),
        }))
    }
}

/// Cuts `0..count` into runs of `length`, the last of which may be shorter.
fn runs(count: usize, length: usize) -> Vec<Range<usize>> {
    (0..count)
        .step_by(length)
        .map(|start| start..count.min(start + length))
        .collect()
}

//! Parameter sets. One that would give wrong results can't be constructed.

mod advice;
mod bootstrap;
mod chain;
mod fault;
mod klss;
mod openfhe;
mod primes;
mod remedies;
mod report;
mod rotations;
mod scaling;
mod seal;
mod security;
mod spec;
mod trimming;

use std::ops::Range;
use std::sync::Arc;

use keyloom_input::{Diagnostic, Source};

pub use self::bootstrap::BootstrapLayout;
pub(crate) use self::bootstrap::{SPARSE_P_PRIMES, SPARSE_WEIGHT};
use self::chain::Chain;
use self::klss::{Cut, Klss};
pub use self::openfhe::OpenFheContext;
pub use self::report::Report;
pub use self::scaling::{Scaling, Technique};
pub(crate) use self::spec::Spec;
use crate::ring::Width;
use crate::{Conventions, Level, Rules};

macro_rules! presets {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../presets/", $name, ".toml")))),*]
    };
}

const PRESETS: &[(&str, &str)] = presets!(
    "toy",
    "set-1",
    "set-2",
    "set-3",
    "toy-wide",
    "wide-1",
    "wide-2",
    "toy-boot",
    "boot",
    "boot-fast",
    "boot-wide",
    "resnet",
    "resnet-fast",
    "lola"
);

/// A checked parameter set. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Params(Arc<Checked>);

#[derive(Clone, Debug)]
struct Checked {
    name: String,
    spec: Spec,
    chain: Chain,
    /// Q and P again, each if its primes fit 32 bits.
    narrow: [Option<Vec<u32>>; 2],
    /// The file decides this, whatever γ is tried later.
    cut: Cut,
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

    /// A preset's file.
    #[doc(hidden)]
    pub fn preset_text(name: &str) -> Option<&'static str> {
        let preset = PRESETS.iter().find(|(preset, _)| *preset == name);
        preset.map(|(_, text)| *text)
    }

    /// Checks the text of a parameter file.
    pub fn parse(source: &Source) -> Result<Self, Diagnostic> {
        let spec: Spec = source.parse_toml()?;
        let (chain, klss) = spec
            .check()
            .map_err(|fault| advice::explain(&spec, &fault, source))?;
        let warnings = advice::warnings(&spec, &chain, source);
        Ok(Self::new(source.name(), spec, chain, klss, warnings))
    }

    fn new(name: &str, spec: Spec, chain: Chain, klss: Klss, warnings: Vec<Diagnostic>) -> Self {
        let narrow = |primes: &[u64]| primes.iter().map(|&prime| prime.try_into().ok()).collect();
        Self(Arc::new(Checked {
            name: name.to_owned(),
            narrow: [narrow(&chain.q), narrow(&chain.p)],
            cut: Cut::of(&chain, spec.klss),
            spec,
            chain,
            klss,
            warnings,
        }))
    }

    /// The same set with `gamma` primes in a KLSS key chunk. Ciphertexts and hybrid keys carry over.
    ///
    /// Where chunks may be uneven, it takes the cheapest that have at most `gamma`.
    #[doc(hidden)]
    pub fn with_gamma(&self, gamma: usize) -> Result<Self, Diagnostic> {
        let mut spec = self.0.spec.clone();
        spec.klss.gamma = Some(gamma);
        let klss = Klss::choose(&self.0.chain, spec.klss, self.0.cut)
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

    /// The number of values in a ciphertext: N/2, or OpenFHE's batch size.
    pub fn slots(&self) -> usize {
        self.0.chain.slots
    }

    /// The primes of the ciphertext modulus Q. Rescaling drops the last.
    pub fn wide_q(&self) -> &[u64] {
        &self.0.chain.q
    }

    /// The primes of the key-switching modulus P. A SEAL chain of one prime has none.
    pub fn wide_p(&self) -> &[u64] {
        &self.0.chain.p
    }

    /// The primes of keys: those of P, then those of Q.
    pub fn wide_key_primes(&self) -> Vec<u64> {
        self.0.chain.key_primes()
    }

    /// Whether every prime fits 32 bits, so that the accessors that give `u32` work.
    pub fn is_narrow(&self) -> bool {
        self.0.narrow.iter().all(Option::is_some)
    }

    pub(crate) fn width(&self) -> Width {
        if self.is_narrow() {
            Width::Narrow
        } else {
            Width::Wide
        }
    }

    /// The primes of Q, in 32 bits.
    ///
    /// # Panics
    /// If one has more: use [`Params::wide_q`].
    #[deprecated(note = "it panics on primes of over 32 bits: use `wide_q`")]
    pub fn q(&self) -> &[u32] {
        let [q, _] = &self.0.narrow;
        q.as_ref()
            .expect("a prime of Q has over 32 bits: use `Params::wide_q`")
    }

    /// The primes of P, in 32 bits.
    ///
    /// # Panics
    /// If one has more: use [`Params::wide_p`].
    #[deprecated(note = "it panics on primes of over 32 bits: use `wide_p`")]
    pub fn p(&self) -> &[u32] {
        let [_, p] = &self.0.narrow;
        p.as_ref()
            .expect("a prime of P has over 32 bits: use `Params::wide_p`")
    }

    /// The primes of P and then those of Q, in 32 bits.
    ///
    /// # Panics
    /// If one has more: use [`Params::wide_key_primes`].
    #[deprecated(note = "it panics on primes of over 32 bits: use `wide_key_primes`")]
    pub fn key_primes(&self) -> Vec<u32> {
        assert!(
            self.is_narrow(),
            "a prime has over 32 bits: use `Params::wide_key_primes`"
        );
        let primes = self.wide_key_primes().into_iter();
        primes.map(|prime| prime as u32).collect()
    }

    /// log2 of the modulus at `level`.
    pub fn modulus_bits(&self, level: Level) -> f64 {
        primes::log_product(self.wide_q().iter().take(level.limbs()))
    }

    /// The primes of a T for lanes that take only 32 bits, which are 1 modulo 2^17. At most `most_new` of
    /// them are not the set's own.
    #[doc(hidden)]
    pub fn narrow_t(&self, most_new: usize) -> Vec<u64> {
        self.0.klss.narrow_primes(&self.0.chain, most_new)
    }

    /// The α' primes of KLSS's auxiliary modulus T.
    pub fn t(&self) -> &[u64] {
        &primes::auxiliary()[..self.0.klss.alpha_prime]
    }

    /// The scale of fresh values: `2^scale_bits`, unless the set is OpenFHE's or bootstraps.
    ///
    /// If it bootstraps, it is the nearby scale that squaring and rescaling take to exactly that at the last of
    /// the application's levels. Any other start would drift away, twice as far at each level.
    pub fn scale(&self) -> f64 {
        self.scale_at(self.fresh_level())
    }

    /// The scale of a value that is encrypted at `level`. Only OpenFHE's depends on the level.
    pub fn scale_at(&self, level: Level) -> f64 {
        if let Some(scaling) = self.scaling() {
            let level = level.min(self.top_level());
            return scaling.scale(level, scaling.fresh_degree(level));
        }
        let nominal = f64::from(self.0.chain.scale_bits).exp2();
        let Some(layout) = self.bootstrap() else {
            return nominal;
        };
        let primes = &self.wide_q()[layout.input_level().limbs()..self.fresh_level().limbs()];
        primes
            .iter()
            .fold(nominal, |scale, &prime| (scale * prime as f64).sqrt())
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
        Level(self.wide_q().len() - 1)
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

    /// Refuses a set that can switch no key. `need` says what asks for one.
    #[doc(hidden)]
    pub fn require_switching(&self, need: &str) -> Result<(), Diagnostic> {
        let (cause, help) = match self.scaling() {
            _ if !self.wide_p().is_empty() => return Ok(()),
            Some(_) => (
                "switches keys by BV, where Keyloom runs HYBRID",
                "make the context and the keys again with SetKeySwitchTechnique(HYBRID); BV",
            ),
            None => (
                "has no special prime to make keys with",
                "use a chain of two primes or more; one prime",
            ),
        };
        Err(
            Diagnostic::new(format!("{need}, and `{}` {cause}", self.name())).help(format!(
                "{help} allows only sums, and products with plaintexts"
            )),
        )
    }

    /// The ciphertext digits at `level`, as indices into [`Params::wide_q`].
    pub fn digits(&self, level: Level) -> Vec<Range<usize>> {
        runs(level.limbs(), self.0.chain.alpha)
    }

    /// KLSS's key chunks at `level`, as indices into `[P..., q_0, ..., q_level]`.
    ///
    /// They are the top level's, cut short. Their lengths may differ.
    #[doc(hidden)]
    pub fn chunks(&self, level: Level) -> Vec<Range<usize>> {
        let limbs = self.wide_p().len() + level.limbs();
        let chunks = self
            .0
            .klss
            .chunks
            .iter()
            .filter(|chunk| chunk.start < limbs);
        chunks
            .map(|chunk| chunk.start..chunk.end.min(limbs))
            .collect()
    }

    /// The most primes in a key chunk.
    pub fn gamma(&self) -> usize {
        self.0.klss.gamma()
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

    /// What those conventions amount to.
    #[doc(hidden)]
    pub fn rules(&self) -> &'static Rules {
        self.conventions().rules()
    }

    /// The scales that the library prescribes, if it does.
    #[doc(hidden)]
    pub fn scaling(&self) -> Option<&Scaling> {
        self.0.chain.scaling.as_ref()
    }

    /// Whether the set is a TenSEAL context's. Its vectors repeat through the slots, and keep one scale.
    #[doc(hidden)]
    pub fn is_for_vectors(&self) -> bool {
        self.0.chain.is_for_vectors
    }

    /// Whether the set's library takes an imaginary part for noise, and refuses to decrypt a large one.
    #[doc(hidden)]
    pub fn is_for_real_numbers(&self) -> bool {
        self.0.chain.is_for_real_numbers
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
            (Some(gamma), Some(alpha_prime)) => Klss {
                chunks: runs(chain.key_primes().len(), gamma),
                alpha_prime,
            },
            _ => Klss::choose(&chain, spec.klss, Cut::of(&chain, spec.klss)).unwrap(),
        };
        Self::new("unchecked", spec, chain, klss, Vec::new())
    }
}

/// Cuts `0..count` into runs of `length`, the last of which may be shorter.
fn runs(count: usize, length: usize) -> Vec<Range<usize>> {
    (0..count)
        .step_by(length)
        .map(|start| start..count.min(start + length))
        .collect()
}

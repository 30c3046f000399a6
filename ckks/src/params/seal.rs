//! Parameter sets that come from Microsoft SEAL.

use keyloom_input::Diagnostic;

use super::chain::{Chain, GOOD_PRECISION};
use super::fault::Fault;
use super::klss::{Cut, Klss};
use super::primes::{BITS, bit_length};
use super::remedies::cost;
use super::security::Standard;
use super::spec::{LOG_N, MAX_PRIMES, Spec};
use super::{Checked, Params};
use crate::Conventions;

/// The largest primes that SEAL makes.
const LARGEST_BITS: u32 = 60;
/// The chain of SEAL's own examples.
const USUAL: [u32; 4] = [60, 40, 40, 60];

impl Params {
    /// SEAL's parameters: its ring degree and its `coeff_modulus`, whose last prime is P.
    /// A chain of one prime has no P.
    ///
    /// The set is held to SEAL's own security limits unless `insecure` is set. Noise only draws a
    /// warning, since SEAL would run the set. Its parameters have no scale, so the default is taken.
    #[doc(hidden)]
    pub fn from_seal(
        name: &str,
        n: u64,
        primes: &[u64],
        insecure: bool,
    ) -> Result<Self, Diagnostic> {
        check(name, n, primes, insecure).map_err(|error| error.in_file(name))
    }

    /// The same set, as a wrapper around SEAL has it. Its scale is taken if that is a power of two
    /// that the chain can carry.
    #[doc(hidden)]
    #[must_use]
    pub fn wrapped(&self, scale: f64, is_for_vectors: bool) -> Self {
        let mut set = Checked::clone(&self.0);
        let bits = scale.log2();
        if bits.fract() == 0.0
            && (1.0..=64f64.min(self.modulus_bits(self.top_level()))).contains(&bits)
        {
            set.chain.scale_bits = bits as u32;
        }
        set.chain.is_for_vectors = is_for_vectors;
        Self(set.into())
    }
}

fn check(name: &str, n: u64, primes: &[u64], insecure: bool) -> Result<Params, Diagnostic> {
    let Some(log_n) = LOG_N.into_iter().find(|log_n| 1 << log_n == n) else {
        return Err(Diagnostic::new(format!("poly_modulus_degree is {n}"))
            .help("use a power of two from 1024 to 65536"));
    };
    let refuse = |cause: String| Diagnostic::new(cause).help(suggest_chain(log_n, primes));
    if !(1..=MAX_PRIMES).contains(&primes.len()) {
        return Err(refuse(format!(
            "coeff_modulus must have 1 to {MAX_PRIMES} primes, and it has {}",
            primes.len()
        )));
    }
    let (q, p) = split(primes);
    let spec = Spec {
        q,
        p,
        insecure,
        ..blank(log_n)
    };
    let explain = |fault| match fault {
        Fault::Prime {
            value, objection, ..
        } => refuse(format!("{value} in coeff_modulus {objection}")),
        other => refuse(other.describe(&spec)),
    };
    let chain = spec.chain().map_err(explain)?;
    let klss = Klss::choose(&chain, spec.klss, Cut::of(&chain, spec.klss)).map_err(explain)?;
    if chain.is_insecure() && !insecure {
        let help = format!(
            "{}; or pass --insecure (for experiments only)",
            suggest_chain(log_n, primes)
        );
        return Err(explain(Fault::Insecure(chain.into())).help(help));
    }
    let warnings = warnings(&chain)
        .map(|warning| warning.in_file(name))
        .collect();
    Ok(Params::new(name, spec, chain, klss, warnings))
}

fn warnings(chain: &Chain) -> impl Iterator<Item = Diagnostic> {
    let insecure = chain.is_insecure().then(|| {
        Diagnostic::new(format!(
            "insecure parameters, {}",
            chain.describe_insecurity()
        ))
    });
    let noisy = (chain.has_small_p() && chain.precision_bits() < GOOD_PRECISION).then(|| {
        Diagnostic::new(format!(
            "rotations will be imprecise: {}",
            chain.describe_noise()
        ))
        .help("make the last prime of coeff_modulus the largest")
    });
    insecure.into_iter().chain(noisy)
}

/// A set in SEAL's conventions that has no primes yet.
fn blank(log_n: u32) -> Spec {
    Spec {
        log_n,
        security_standard: Standard::Of2018,
        conventions: Conventions::Seal,
        ..Spec::default()
    }
}

/// Q's and P's parts of a chain.
fn split<T: Clone>(chain: &[T]) -> (Option<Vec<T>>, Option<Vec<T>>) {
    let (q, p) = chain.split_at(if chain.len() > 1 {
        chain.len() - 1
    } else {
        chain.len()
    });
    (Some(q.to_vec()), Some(p.to_vec()))
}

/// The secure chain that is nearest the user's, and what it costs.
///
/// The ring grows first, then the smallest primes, and only then are levels given up.
fn suggest_chain(log_n: u32, primes: &[u64]) -> String {
    let sized = |log_n, sizes: &[u32]| {
        let (q_bits, p_bits) = split(sizes);
        Spec {
            q_bits,
            p_bits,
            ..blank(log_n)
        }
    };
    let given: Vec<u32> = match primes {
        [] => USUAL.into(),
        _ => primes.iter().map(|&prime| bit_length(prime)).collect(),
    };
    let (&special, levels) = given.split_last().expect("the chain has a prime");
    let shapes = (0..=levels.len().min(MAX_PRIMES - 1))
        .rev()
        .flat_map(|kept| {
            let floors = *BITS.start()..=32;
            floors.flat_map(move |floor| {
                (log_n..=*LOG_N.end()).map(move |log_n| (kept, floor, log_n))
            })
        });
    let mut chains = shapes.filter_map(|(kept, floor, log_n)| {
        let sizes = levels[..kept].iter().chain([&special]);
        let sizes: Vec<u32> = sizes.map(|&bits| bits.clamp(floor, LARGEST_BITS)).collect();
        // SEAL's primes of a size may be larger than those found here, so go by the sizes.
        let secure = sizes.iter().sum::<u32>() <= Standard::Of2018.limit(log_n);
        (secure && sized(log_n, &sizes).chain().is_ok()).then_some((log_n, sizes))
    });
    let (new_log_n, sizes) = chains
        .next()
        .expect("one prime is secure at the largest degree");
    format!(
        "make the parameters and keys again with CoeffModulus.Create({}, {sizes:?}){}",
        1 << new_log_n,
        cost(&sized(log_n, &given), &sized(new_log_n, &sizes))
    )
}
